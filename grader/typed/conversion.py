"""A converted problem and its substitutions, in variables that the student names herself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ...solver.errors import InputError
from ...solver.numbers import ONE
from ...solver.phrases import phrase
from ...solver.problem import Problem
from ...solver.readers.expressions import Expression, parse_linear
from ...solver.readers.keywords import SENSE
from ...solver.readers.tokens import tidy
from ..fields import Field
from ..findings import Unreadable
from ..programs.equivalence import MAX_CONSTRAINTS
from ..sheet import Entry, Line
from ..vocabulary import recognise
from .numbers import excerpt
from .unanswered import is_none
from .values import system_in
from .wording import in_plain_terms

Substitution = dict[str, Expression]

# The readers take no sign into a name that they were not told of, so `x2+` goes in disguise.
_DISGUISES = {"+": "_plus", "-": "_minus", "*": "_star"}
_SIGNED = re.compile(r"([^\W\d]\w*)([-+*])(?= ?(?:$|[-+<=,;)]|>=| [^\W\d_]{3})| ?->)")
_NEGATED_SENSE = re.compile(rf"^(?:[^=]*= ?){{0,2}}- ?(?={SENSE})", re.IGNORECASE)
_NEGATED_LABEL = re.compile(
    rf"(^\(?{SENSE}\)?:? ?|^(?=.*{SENSE}))\(?- ?[zfw](?:\(x\))?\)? ?=", re.IGNORECASE
)
_SEPARATOR = re.compile(r";|,(?![0-9])|(?<![0-9]),|(?<=[\w',]) [ai] (?=\S+ ?:?=)")
_SIGNS_IN_BRACKETS = re.compile(r"\(([^()]*[<>]=[^()]*)\)")
_REPLACED = re.compile(
    r"(?:\b(?:replace|nahradíme|nahradím|zastępujemy|zastępuję) )?\b(x_?[0-9]+) "
    r"(?:by|with|za|výrazem|przez) (?=-?[a-z][\w']{0,3}(?![^\W\d]))",
    re.IGNORECASE,
)
# Words on the slacks, or on the objective: no substitution, and no harm.
_REMARK = re.compile(rf"[^=>]*[^\W\d_]{{4}}[^=>]*|.*\b{SENSE}\b.*", re.IGNORECASE)
_OBJECTIVE = re.compile(rf"{SENSE}|^-? ?[zfw]'?(?:\(x\))? ?=", re.IGNORECASE | re.MULTILINE)


def conversion_in(
    entry: Entry, field: Field, originals: Sequence[str]
) -> tuple[Problem, Substitution]:
    """The problem, and any substitutions that stand among its lines."""
    lines = _disguised(entry.lines)
    kept: list[Line] = []
    inline: Substitution = {}
    for line in lines:
        others = " ".join(other.text for other in lines if other is not line)
        found = _side_note(line.text, originals, others)
        inline |= found
        text = _NEGATED_LABEL.sub(r"\1 z =", _NEGATED_SENSE.sub("", line.text))
        kept += [] if found else [Line(line.number, in_plain_terms(text, entry.text))]
    if not kept:
        raise Unreadable(phrase("convert.not_problem"))
    if "=" in kept[0].text and not _OBJECTIVE.search(entry.text):
        kept.insert(0, Line(kept[0].number - 1, "max 0"))  # The constraints still earn their share.
    try:
        problem = system_in(Entry(entry.key, tuple(kept)), field)
    except Unreadable as error:
        typed = next((line.text for line in entry.lines if line.number == error.line), "")
        raise Unreadable(phrase("convert.not_line", text=excerpt(typed)), error.line) from None
    if max(problem.m, problem.n) > MAX_CONSTRAINTS // 2:
        raise Unreadable(phrase("equivalence.too_large", limit=MAX_CONSTRAINTS // 2))
    return replace(problem, names=tuple(map(_revealed, problem.names))), inline


def substitution_in(entry: Entry, originals: Sequence[str]) -> tuple[Substitution, set[str]]:
    """`x2 = u - v` or `u = -x1`, and the new variables that are said there to be nonnegative."""
    found: Substitution = {}
    signed: set[str] = set()
    said = [replace(line, text=_REPLACED.sub(r"\1 = ", line.text)) for line in entry.lines]
    lines = [line for line in said if not _REMARK.fullmatch(line.text)] or said
    # One dash may be a minus, but one on each of several lines makes a list.
    dash = "|- " if lines[1:] and all(line.text.startswith("- ") for line in lines) else ""
    for line in () if is_none(entry.text) else _disguised(lines):
        try:
            text = re.sub(rf"^(?:[0-9][.)] |[^=]*:(?!=){dash})", "", line.text)
            equations, names = _clauses(_SIGNS_IN_BRACKETS.sub(r", \1,", text), originals)
        except InputError:
            reason = phrase("convert.not_substitution", text=excerpt(_revealed(line.text)))
            raise Unreadable(reason, line.number) from None
        if twice := [
            name for name in equations if found.get(name, equations[name]) != equations[name]
        ]:
            raise Unreadable(phrase("sheet.twice", word=twice[0]), line.number)
        found |= equations
        signed |= names
    return found, signed


def _clauses(text: str, originals: Sequence[str]) -> tuple[Substitution, set[str]]:
    text = re.sub(r"\w+", lambda m: "," if recognise(m[0], ("where", "hence")) else m[0], text)
    found: Substitution = {}
    signed: set[str] = set()
    waiting: list[str] = []
    for clause in filter(None, map(str.strip, _SEPARATOR.split(text.rstrip(".")))):
        sides = re.split(r"(>=|<=|:=|->|=)", clause, maxsplit=1)
        left = _expression(sides[0])
        if len(sides) == 1:
            waiting += left.coefficients
            continue
        right = _expression(sides[2].removesuffix(">= 0").removesuffix(">=0"))
        if sides[1] == ">=" and right == Expression({}):
            signed |= {*waiting, *left.coefficients}
        elif sides[1] not in (">=", "<="):
            found |= _solved(left, right, originals)
        waiting = []
    if waiting:
        raise InputError("no equation")
    return found, signed


def _solved(left: Expression, right: Expression, originals: Sequence[str]) -> Substitution:
    """Nothing for the definition of a slack, or for `z' = -z`."""
    for name in originals:
        if left == Expression({name: ONE}):
            return {name: right}
    rest = dict((whole := left.minus(right)).coefficients)
    named = [name for name in originals if rest.get(name)]
    if len(named) != 1:
        return {}
    factor = rest.pop(named[0])
    return {named[0]: Expression(rest, whole.constant).times(-1 / factor)}


def _side_note(text: str, originals: Sequence[str], others: str) -> Substitution:
    """A line such as `where x2 = u - v` is no constraint if x2 stands nowhere else."""
    try:
        found, signed = _clauses(text.strip("()"), originals)
    except InputError:
        return {}
    is_used = any(re.search(rf"(?<![^\W\d]){name}(?![\w'])", others, re.I) for name in found)
    return {} if is_used or signed or re.search("[<>]", text) else found


def _expression(text: str) -> Expression:
    found = parse_linear(re.sub(r"(?<![^\W\d])X(?=[0-9])", "x", text))
    return replace(found, coefficients={_revealed(n): a for n, a in found.coefficients.items()})


def _disguised(lines: Sequence[Line]) -> list[Line]:
    texts = [tidy(line.text.replace('"', "''")) for line in lines]
    texts = [re.sub(r"(?<=[^\W\d])('+)([0-9]+)", r"\2\1", text) for text in texts]
    minus = {m[1] for text in texts for m in _SIGNED.finditer(text) if m[2] == "-"}

    def disguise(match: re.Match[str]) -> str:
        # Without an x1- anywhere, `x1+ -3x2` is a sum.
        before_minus = match.string[match.end() :].lstrip()[:1] == "-"
        is_sum = match[2] == "+" and match[1] not in minus and before_minus
        return match[0] if is_sum else match[1] + _DISGUISES[match[2]]

    pairs = zip(lines, texts, strict=True)
    return [Line(line.number, _SIGNED.sub(disguise, text)) for line, text in pairs]


def _revealed(text: str) -> str:
    for sign, disguise in _DISGUISES.items():
        text = text.replace(disguise, sign)
    return text
