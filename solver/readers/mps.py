"""Fixed and free MPS."""

from __future__ import annotations

import re
from fractions import Fraction

from ..errors import InputError
from ..numbers import ONE, ZERO, parse_number
from .expressions import nonlinear
from .limits import check_size, within_digits
from .reading import Draft, Reading, at_line, excerpt
from .solver_files import add_range, limit_number, note_negative_uppers, set_bound

_FIELDS = ((1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61))
_GAPS = ((0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49), (61, 72))
_WITH_ARGUMENT = ("NAME", "OBJSENSE", "OBJSENS", "OBJNAME")
_SECTIONS = (*_WITH_ARGUMENT, "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_QUADRATIC = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION")
_NOT_LINEAR = ("SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS")
_VALUED = {"UP": (1,), "UI": (1,), "LO": (-1,), "LI": (-1,), "FX": (-1, 1)}
_UNVALUED = {"FR": (-1, 1), "MI": (-1,), "PL": (1,), "BV": (-1, 1)}


def parse_mps(text: str) -> Reading:
    """Only fixed columns can hold names with spaces, so they are tried first."""
    try:
        return _Reader(fixed=True).read(text)
    except InputError as fixed_error:
        try:
            return _Reader(fixed=False).read(text)
        except InputError as error:
            raise error if (error.line or 0) >= (fixed_error.line or 0) else fixed_error from None


class _Reader:
    def __init__(self, fixed: bool) -> None:
        self.fixed = fixed
        self.draft = Draft()
        self.line = 0
        self.types: dict[str, str] = {}
        self.terms: dict[str, dict[str, Fraction]] = {}
        self.values: dict[str, dict[str, Fraction]] = {"RHS": {}, "RANGES": {}}
        self.sets: dict[str, str] = {}
        self.objective = self.column = self.sense = ""
        self.marked = False
        self.bounded: set[tuple[str, int]] = set()

    def read(self, text: str) -> Reading:
        section = ""
        for number, line in enumerate(text.rstrip().split("\n"), 1):
            self.line = number
            if not line.strip() or line[0] == "*" or line.lstrip().startswith("$ "):
                continue
            with at_line(number):
                if header := _header(line):
                    section = header
                    if section == "ENDATA":
                        return self.finish(text)
                    line = " ".join(line.split()[1:]) if section in _WITH_ARGUMENT else ""
                if line and header != "NAME":
                    self.entry(section, line)
        hint = "The file may be cut short. Its last line must be ENDATA."
        raise InputError("ENDATA is missing", line=self.line, hint=hint)

    def entry(self, section: str, line: str) -> None:
        if section in ("OBJSENSE", "OBJSENS"):
            self.sense = line.strip().upper()
            if not re.fullmatch(r"(?:MAX|MIN)(?:IMI[SZ]E|IMUM)?", self.sense):
                raise InputError(f"the sense {excerpt(line)} is neither MAX nor MIN")
            self.draft.sense = "max" if self.sense.startswith("MAX") else "min"
        elif section == "OBJNAME":
            self.objective = line.strip()
        elif section == "ROWS":
            self.row(self.fields(line, section))
        elif section == "COLUMNS":
            self.coefficients(line)
        elif section in self.values:
            self.sides(section, self.fields(line, section))
        elif section == "BOUNDS":
            self.bound(self.fields(line, section))
        else:
            hint = "Section headers such as ROWS start in the first column."
            raise InputError(f"{excerpt(line)} stands outside every section", hint=hint)

    def fields(self, line: str, section: str) -> list[str]:
        """The fields that the section uses, with "" for a name that was left blank."""
        typed = section in ("ROWS", "BOUNDS")
        if self.fixed:
            line = next((line[:at] for at in (14, 39) if line[at : at + 1] == "$"), line)
            fields = [line[start:end].strip() for start, end in _FIELDS]
            if any(line[a:b].strip() for a, b in _GAPS) or "\t" in line or typed != bool(fields[0]):
                raise InputError("the line does not keep to the columns of fixed MPS")
            while fields and not fields[-1]:
                fields.pop()
            return fields if typed else fields[1:]
        fields = line.split()
        for position, word in enumerate(fields[2:], 2):
            if word[0] == "$" and word not in self.types and word not in self.draft.bounds:
                del fields[position:]
                break
        if section == "BOUNDS":
            valued = fields[0].upper() in _VALUED
            if len(fields) == 2 or (
                len(fields) == 3 and (valued or fields[2] not in self.draft.bounds)
            ):
                fields.insert(1, "")
        return ["", *fields] if not typed and len(fields) % 2 == 0 else fields

    def row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError("a line of ROWS needs a type (N, L, G or E) and a name")
        kind, name = fields[0].upper(), fields[1]
        if name in self.types:
            raise InputError(f"there are two rows named {excerpt(name)}")
        self.types[name], self.terms[name] = kind, {}
        check_size(len(self.types) - 1, 0)
        if kind == "N":
            self.objective = self.objective or name
            if name != self.objective:
                self.draft.note("second_objective", text=name)

    def pairs(self, fields: list[str]) -> list[tuple[str, str]]:
        if len(fields) not in (3, 5):
            raise InputError("the line needs a name, then one or two rows, each with a number")
        for row in fields[1::2]:
            if row not in self.types:
                raise InputError(f"the row {excerpt(row)} is not listed under ROWS")
        return list(zip(fields[1::2], fields[2::2], strict=True))

    def coefficients(self, line: str) -> None:
        if marker := re.search(r"(?i)(?<!\S)'?MARKER'?\s+'?(INTORG|INTEND|SOSORG)", line):
            if marker[1].upper() == "SOSORG":
                raise InputError("special ordered sets are no part of a linear program")
            self.marked = marker[1].upper() == "INTORG"
            return
        fields = self.fields(line, "COLUMNS")
        pairs = self.pairs(fields)
        name = self.column = fields[0] or self.column
        if not name:
            raise InputError("the first column has no name")
        self.draft.declare(name)
        if self.marked:
            self.draft.integers[name] = None
        for row, number in pairs:
            terms = self.terms[row]
            if name in terms:
                self.draft.note("repeated_entry", line=self.line, name=name, row=row)
            terms[name] = within_digits(terms.get(name, ZERO) + parse_number(number))

    def note_set(self, section: str, name: str) -> None:
        if name and self.sets.setdefault(section, name) != name:
            self.draft.note("two_sets", line=self.line, section=section)

    def sides(self, section: str, fields: list[str]) -> None:
        for row, number in self.pairs(fields):
            self.note_set(section, fields[0])
            value = limit_number(number)
            if self.values[section].setdefault(row, value) != value:
                self.draft.note("repeated_side", line=self.line, row=row)

    def bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind in ("SC", "SI"):
            raise InputError("semi-continuous variables are no part of a linear program")
        sides = _VALUED.get(kind) or _UNVALUED.get(kind)
        if sides is None:
            known = ", ".join((*_VALUED, *_UNVALUED))
            raise InputError(f"{excerpt(kind)} is not a type of bound", hint=f"Use {known}.")
        if len(fields) != 4 and (kind in _VALUED or len(fields) != 3):
            raise InputError("a bound needs a type, a set, a column and a number")
        name = fields[2]
        if name not in self.draft.bounds:
            raise InputError(f"the column {excerpt(name)} is not listed under COLUMNS")
        self.note_set("BOUNDS", fields[1])
        if kind in ("BV", "LI", "UI"):
            self.draft.integers[name] = None
        for side in sides:
            if (name, side) in self.bounded:
                self.draft.note("repeated_bound", line=self.line, name=name)
            self.bounded.add((name, side))
            value = limit_number(fields[3]) if kind in _VALUED else None
            set_bound(self.draft, name, side, Fraction(side > 0) if kind == "BV" else value)

    def finish(self, text: str) -> Reading:
        draft, sides, ranges = self.draft, self.values["RHS"], self.values["RANGES"]
        if self.objective and self.types.get(self.objective) != "N":
            raise InputError(f"the objective {excerpt(self.objective)} is not a row of type N")
        draft.costs = self.terms.get(self.objective, {})
        draft.constant = -sides.get(self.objective, ZERO)
        if draft.constant:
            draft.note("objective_side", side=-draft.constant, constant=draft.constant)
        if not self.sense and re.search(
            r"(?im)^\*.*(?:sense|problem|objective)(?: is|:) ?max", text
        ):
            draft.note("minimised")
        for row, kind in self.types.items():
            b, width = sides.get(row, ZERO), ranges.get(row)
            if kind == "E":
                ends = sorted((b, b + (width or 0)))
                add_range(draft, self.terms[row], ends[0], ends[1])
            elif kind == "G":
                add_range(draft, self.terms[row], b, None if width is None else b + abs(width))
            elif kind == "L":
                add_range(draft, self.terms[row], None if width is None else b - abs(width), b)
        named = {name for name, _ in self.bounded}
        binary = [name for name in draft.integers if name not in named]
        draft.bounds.update(dict.fromkeys(binary, (ZERO, ONE)))
        draft.note_names("marked_binary", binary)
        draft.note_names(
            "marked_unbounded",
            [n for n in draft.integers if n in named and (n, 1) not in self.bounded],
        )
        note_negative_uppers(draft, {name for name, side in self.bounded if side < 0})
        return draft.finish()


def _header(line: str) -> str | None:
    """An indented RHS is a name; so is one in the first column that has data after it."""
    if line[0].isspace():
        return None
    first, *rest = line[:72].upper().split()
    if first in _QUADRATIC and len(rest) < 2:
        raise nonlinear(f"the section {first} is quadratic")
    if first in _NOT_LINEAR and not rest:
        raise InputError(f"the section {first} is no part of a linear program")
    if first in _SECTIONS and (first in _WITH_ARGUMENT or len(rest) < 2 or rest[0][0] == "$"):
        return first
    return None
