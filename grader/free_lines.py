"""Finds the field that a line answers where no plain keyword says so: `a) ...`, `z = 28`.

A line is claimed only for a field that has no keyword of its own on the sheet, and only where no
other field fits as well. All else is left to be flagged.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from .fields import Field
from .typed.choices import choices_among, read_choice
from .typed.clauses import OBJECTIVE, clauses
from .typed.numbers import label_form
from .vocabulary import recognise, simplify

Piece = tuple[Field, str]

LETTER = re.compile(r"(?:ad\.? ?)?(?:\(([a-f])\)|([a-f])\)|([a-f])[.:](?= |$))[.:]? *", re.I)
_NUMBERED = re.compile(r"[0-9][.)] (?=([^:]{1,40}):)")
_MOST_WORDS = 5
_WORDS = re.compile(r"[^\s:=≈∈?]+")
_MARK = re.compile(r"\s*(?:[:=≈∈?]|[-–] |(?:is|are|equals|je|jsou|jest|są|to|wynosi)\b:?)?\s*")
_PROSE = re.compile(r"=|[^\W\d_]{3}|^[^\W\d_]+[).]|^\(")
_NAMED = re.compile(r"([^\W\d][\w{}]*)\*? ?[:=] ?")
_NUMBER = re.compile(r"[-+]? ?\.?\d")
_VECTOR = re.compile(r"[(\[]? ?[-+]?\.?\d")
_VARIABLE = re.compile(r"[<>]|(?<![^\W\d_])(?<!\^)[a-zA-Z](?![^\W\d_])")
_SENSE = re.compile(r"^(?:\(?\w\) ?|\w ?= ?)?(?:max|min)|(?:->|→) ?(?:max|min)", re.IGNORECASE)


@dataclass
class FreeLines:
    """`keyed` gives the line of each key that has a keyword, and `line` is the one being read.

    `item` is the letter in force, as in `b)`, and `is_fresh` holds until it has had an answer.
    """

    fields: Sequence[Field]
    known: Mapping[str, Field]
    keyed: Callable[[], Mapping[str, int]]
    line: int = 0
    item: str = ""
    is_fresh: bool = False

    def after_letter(self, text: str, block: Field | None) -> str | None:
        """The rest of a line that opens with the letter of a part. None for any other line."""
        if not (match := LETTER.match(text)):
            number = _NUMBERED.match(text)
            return text[number.end() :] if number and self._field(number[1]) else None
        letter, rest = (match[1] or match[2] or match[3]).lower(), text[match.end() :]
        if not any(field.item == letter for field in self.fields):
            is_keyword = not match[3] and ":" in rest and self._field(rest.partition(":")[0])
            return rest if is_keyword else None
        in_system = block is not None and block.widget == "system"
        if in_system and re.search("[<>]=|[-+] ?[0-9]*[a-z].*=", rest) and not _SENSE.search(rest):
            return None  # Constraints are lettered too.
        self.item, self.is_fresh = letter, True
        return rest

    def opened(self, field: Field) -> Field:
        """The field that a keyword stands for here: under (c), `x` may be the integer one."""
        field, self.is_fresh = self._twin(field, self.item) or field, False
        self.item = self.item if field.item == self.item else ""
        return field

    def pieces(self, text: str, current: Field | None, held: Sequence[str]) -> list[Piece]:
        """The answers in a line without a keyword. `held` are the current field's lines so far."""
        block = current if current and current.is_block else None
        if opening := self._tableau(text, block):
            return [opening]
        if (title := text.partition(":"))[2] and self._is_heading(title[0]):
            text = title[2].strip()
        end = next(clauses(text))[1]
        if block and _is_dictionary_row(text, end, block, held):
            return []
        if block and (solution := self._after_signs(text, block, held)):
            return self.divided(solution, text)
        found = None if block else self._program(text)
        found = (found[0], text[:end]) if found else self._claim(text[:end], text, current)
        if found is None and self.is_fresh:
            found = self._by_letter(text[:end])
        if found is None or found[0] is block:
            return []
        self.is_fresh = False
        return self.divided(found[0], found[1] + text[end:])

    def hints_at(self, text: str) -> list[Field]:
        """The choices whose words a line of prose uses."""
        words = [] if re.search(r"[\d=]", text) else re.findall(r"\w+", text[:200])
        return [field for field in self._choices if choices_among(words, field.labels)[0]]

    def is_objective(self, text: str) -> bool:
        """`z = 7 x1 + 6 x2 -> min` opens a program, though `z` is a keyword for its value."""
        return self._program(text) is not None

    def divided(self, field: Field, text: str) -> list[Piece]:
        """`optimal, x = (6, 2), z = 28` answers three fields."""
        if field.widget in ("system", "tableau", "grid") or not re.search(r"[^\W\d_]", text):
            return [(field, text)]
        pieces, last = [(field, "")], 0
        for start, end in clauses(text):
            owner, said = pieces[-1]
            found = self._claim(text[start:end], text, owner, True) if start else None
            if (
                found
                and found[0] is not owner
                and (not owner.is_block or found[0].widget != "vector")
            ):
                pieces.append(found)
            else:
                pieces[-1] = owner, said + text[last:end]
            last = end
        return pieces

    def _is_heading(self, word: str) -> bool:
        return bool(recognise(word, ("heading", "optimal"))) and not self._field(word)

    def _claim(
        self, clause: str, line: str, owner: Field | None, is_later: bool = False
    ) -> Piece | None:
        clause = clause.strip().removeprefix("- ").rstrip(".")
        in_system = owner is not None and owner.widget == "system"
        found = None if in_system or ":" in clause else self._by_cue(clause)
        found = found or self._by_keyword(clause, in_system) or self._within(clause, in_system)
        found = found or self._by_entry(clause, line, owner, is_later)
        if not in_system:
            found = found or self._by_sentence(clause)
        found = found or (self._program(clause) if owner and owner.cue and owner.is_block else None)
        if found is None:
            return None
        field = self._twin(found[0], self.item) or found[0]
        if not self._is_open(field) and owner:
            field = self._twin(field, owner.item) or field
        return (field, found[1]) if self._is_open(field) else None

    def _by_keyword(self, clause: str, in_system: bool) -> Piece | None:
        """`new value: 48`, `z* = 3`, `step 2`, `the vertices are ...`."""
        for word in reversed([*_WORDS.finditer(clause[:80])][:_MOST_WORDS]):
            if field := self._field(clause[: word.end()]):
                mark = _MARK.match(clause, word.end())
                rest = clause[mark.end() if mark else word.end() :]
                is_plain = bool(mark and ":" in mark[0]) and not in_system
                is_named = (
                    field.widget == "vector" and mark and mark[0].strip() and _NAMED.match(rest)
                )
                if is_plain or is_named or (rest and _fits(field, rest, in_system)):
                    return field, rest
        return None

    def _within(self, clause: str, in_system: bool) -> Piece | None:
        """Under a letter, its own keywords may follow other words: `the pivot is in row x5`."""
        for word in islice(_WORDS.finditer(clause), 2 * _MOST_WORDS if self.item else 0):
            if not word[0].isalpha() or recognise(word[0], ("negation", "or")):
                break
            found = self._by_keyword(clause[word.end() :].lstrip(), in_system)
            if found and found[0].item == self.item:
                return found
        return None

    def _after_signs(self, text: str, block: Field, held: Sequence[str]) -> Field | None:
        """`x1 = 6` below the sign conditions begins the solution, and is no further constraint."""
        if block.widget != "system" or not held or not re.search(r">= ?0\.?$", held[-1]):
            return None
        found = self._by_entry(text[: next(clauses(text))[1]], text, None, False)
        is_solution = found and found[0].labels == block.labels and self._is_open(found[0])
        return found[0] if found and is_solution else None

    def _by_entry(
        self, clause: str, line: str, owner: Field | None, is_later: bool
    ) -> Piece | None:
        """`y1 = 3` opens the vector y. Among constraints only a whole vector does."""
        if not (named := _NAMED.match(clause)) or not _NUMBER.match(clause, named.end()):
            return None
        name = label_form(named[1])
        if owner and owner.widget in ("vector", "lines") and name in map(label_form, owner.labels):
            return None
        vectors = [f for f in self.fields if f.widget == "vector" and f.repeat == 1]
        vectors = [f for f in vectors if name in map(label_form, f.labels)]
        vectors = [f for f in vectors if f.key == name[0]] or vectors
        if len(vectors) != 1 or _VARIABLE.search(clause, named.end()):
            return None
        names = {label_form(entry[1]) for entry in _NAMED.finditer(line)}
        count = sum(label_form(label) in names for label in vectors[0].labels)
        least = len(vectors[0].labels) if owner and owner.widget == "system" else 1 + is_later
        return (vectors[0], clause) if count >= least else None

    def _by_cue(self, clause: str) -> Piece | None:
        cued = [field for field in self.fields if field.cue and re.search(field.cue, clause)]
        return (cued[0], clause) if len(cued) == 1 else None

    def _by_sentence(self, clause: str) -> Piece | None:
        """`x3 enters`, `it is not degenerate`, `the problem is infeasible`."""
        words = re.findall(r"\w+", clause[:200])
        if not words or len(words) > 2 * _MOST_WORDS or re.search("[=?]", clause):
            return None
        said = [word for word in words if not recognise(word, ("filler", "sentence"))]
        asserted = [word for word in said if not recognise(word, ("negation", "no-value"))]
        if len(asserted) == 1 and not self._field(asserted[0]):
            asserted = [re.sub("(?i)^(?:non|nie|ne)", "", asserted[0])]
        if (field := self._field(" ".join(said[1:]))) and not field.is_block:
            is_name = field.widget != "vector" and field.labels != ("yes", "no")
            if is_name and label_form(said[0]) in map(label_form, field.labels):
                return field, said[0]
        if field := self._field(" ".join(asserted)):
            if field.labels == ("yes", "no"):
                return field, "yes" if asserted == said else "no"
            if field.widget == "lines" and len(asserted) < len(said):
                return field, "none"
        verdicts = []
        for field in self._choices:
            named, rest = choices_among(words, field.labels)
            if len(named) == 1 and not set(rest) & set(said):
                verdicts.append(field)
        return (verdicts[0], clause) if len(verdicts) == 1 else None

    def _by_letter(self, clause: str) -> Piece | None:
        """The part's only field, or the only one that an answer of this shape can be for."""
        scope = [field for field in self.fields if field.item == self.item]
        if {field.widget for field in scope} == {"text"} and recognise(clause, ["no-value"]):
            return None if scope[1:] and scope[0].cue else (scope[0], clause)
        if len(scope) > 1:
            is_list = len(re.findall(r"[\d.,/]*\d", clause)) > 1 or clause[:1] in "(["
            widget = "choice" if clause[:1].isalpha() else "vector" if is_list else ""
            scope = [field for field in scope if field.widget == widget]
            read = [field for field in scope if read_choice(clause, field.labels)]
            scope = read or scope[:1] if widget == "choice" else scope
        return (scope[0], clause) if len(scope) == 1 else None

    def _program(self, text: str) -> Piece | None:
        systems = [field for field in self.fields if field.widget == "system"]
        is_sole = len(systems) == 1 and _SENSE.search(text) and self._is_open(systems[0])
        return (systems[0], text) if is_sole else None

    def _tableau(self, text: str, block: Field | None) -> Piece | None:
        """A tableau opens under a heading such as `Iteration 2`, or with its own header."""
        field = next((field for field in self.fields if field.widget == "tableau"), None)
        if field is None or "=" in text:
            return None
        words = [word for word in re.findall(r"[^\W\d]+", text) if not recognise(word, ["which"])]
        if recognise("".join(words), ("tableau", "dictionary", "step", "iteration")):
            return field, ""
        names = sum(word in field.labels for word in text.split())
        return (field, text) if not block and names > 2 else None

    def _field(self, head: str) -> Field | None:
        """The field of a keyword, with words such as "the" and "new" before it."""
        words = re.sub(r"\^?[Tᵀ]$", "", head.strip()).split() if len(head) > 1 else [head]
        while words:
            # In Polish the adjective comes last.
            has_last = len(words) > 1 and recognise(words[-1], ["qualifier"])
            for own in (words, words[:-1])[: 1 + bool(has_last)]:
                if field := self.known.get(simplify("".join(own))):
                    return field
            # `point x` says it twice.
            both = [self.known.get(simplify(word)) for word in words] if len(words) == 2 else []
            if both and both[0] and both[0] is both[1]:
                return both[0]
            if OBJECTIVE.fullmatch(" ".join(words)):
                return self.known.get("value")
            words = words[1:] if recognise(words[0], ["qualifier"]) else []
        return None

    def _twin(self, field: Field, item: str) -> Field | None:
        twins = (f for f in self.fields if f.item == item and f.key.endswith(f"-{field.key}"))
        return next(twins, None) if item and field.item != item else None

    def _is_open(self, field: Field) -> bool:
        is_asked = bool(self.item) and field.item == self.item
        return field.repeat == 1 and (
            is_asked or self._keyed.get(field.key, self.line) == self.line
        )

    @cached_property
    def _keyed(self) -> Mapping[str, int]:
        return self.keyed()

    @cached_property
    def _choices(self) -> list[Field]:
        """A bare "no" could answer anything."""
        choices = (field for field in self.fields if field.widget == "choice")
        return [field for field in choices if not read_choice("no", field.labels)]


def is_plain_row(text: str, block: Field | None) -> bool:
    """Most lines are rows of numbers, which need no second look."""
    return block is not None and block.widget in ("tableau", "grid") and not _PROSE.search(text)


def _fits(field: Field, text: str, in_system: bool) -> bool:
    """Whether the text has the shape of the field's answer."""
    if field.widget == "number":
        return bool(_NUMBER.match(text)) and not _VARIABLE.search(text)
    if field.widget == "vector":
        is_list = _VECTOR.match(text) and (text[0] in "([" or not in_system)
        return bool(is_list) and not _VARIABLE.search(text)
    if field.widget == "choice":
        return read_choice(text, field.labels) is not None
    if field.widget == "system":
        return bool(_SENSE.search(text))
    if text[0] in "<>" and "=" in text[:2]:
        return False  # In `x >= 0` the keyword is a variable.
    return not in_system and bool(re.search(r"\d", text) or recognise(text, ["no-value"]))


def _is_dictionary_row(text: str, end: int, block: Field, held: Sequence[str]) -> bool:
    """`z = 28` is a row of the dictionary above it, unless that has such a row already."""
    left, sign, right = (part.strip() for part in text.partition("="))
    if (
        block.widget != "tableau"
        or not sign
        or end < len(text)
        or re.fullmatch(r"[(\[].*[,;].*", right)
    ):
        return False
    rows = [line.partition("=")[0].strip() for line in held if "=" in line]
    return len(rows) == len(held) and left.rstrip("*") not in rows
