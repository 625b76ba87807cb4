"""Finds a roster's header, and which of its columns hold the id, name, group and language."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...solver.decoding import fold
from ...solver.errors import InputError
from ...solver.records import record
from ..choices import suggestion
from .settings import Columns

Rows = Sequence[Sequence[str]]

_HEADER_DEPTH = 30
_EMAIL = """email, email address, mail, emailova adresa, adres email, adres mailowy, adres poczty"""
# For each role, its headers in ranks. Two columns in the best rank that is present are ambiguous.
_HEADERS = {
    "id": (
        """id, student id, id number, student number, student no, matriculation number, ukco, uco,
        os cislo, osobni cislo, cislo studenta, cislo osoby, id studenta, id cislo, id osoby,
        identifikacni cislo, studijni cislo, indeks, index, nr indeksu, numer indeksu, album,
        nr albumu, numer albumu, numer id, numer identyfikacyjny, numer studenta""",
        "os id",
        """login, user name, user id, uzivatelske jmeno, prihlasovaci jmeno, nazwa uzytkownika""",
        "identifier, identifikator, identyfikator",
        _EMAIL,
    ),
    "full": (
        """full name, student name, name and surname, surname and name, surname name, name surname,
        cele jmeno, jmeno a prijmeni, prijmeni a jmeno, prijmeni jmeno, jmeno prijmeni,
        jmeno studenta, imie i nazwisko, nazwisko i imie, imie nazwisko, nazwisko imie,
        nazwisko i imiona, pelna nazwa""",
        "student, studentka, osoba",
    ),
    "given": (
        "given name, given names, first name, forename, krestni jmeno, krestni, imie",
        "name, jmeno, imiona",
    ),
    "family": ("family name, last name, surname, prijmeni, nazwisko",),
    "group": (
        "group, groups, skupina, skupiny, studijni skupina, grupa, grupy, nr grupy, numer grupy",
        "section, krouzek, kruh, paralelka, seminar, cviceni",
    ),
    "language": ("language, lang, preferred language, jazyk, jezyk",),
    "email": (_EMAIL,),
}
_NAME_THEM = 'Name the columns in the exam file: columns = { id = "...", name = "..." }.'


@record
class Mapping:
    """The students start in row `first`. Columns count from 0."""

    first: int
    id: int
    name: tuple[int, ...] = ()
    group: int | None = None
    language: int | None = None
    email: int | None = None
    note: str | None = None


def find_columns(rows: Rows, lines: Sequence[int], named: Columns) -> Mapping:
    """`rows` holds no empty row. A title may stand above the header."""
    wanted = [named.id, named.group, named.language, named.email, *_names(named)]
    words = {_key(word) for word in wanted if isinstance(word, str)}
    known = words.union(*(rank for role in _HEADERS for rank in _ranks(role)))
    hits = [sum(_key(cell) in known for cell in row) for row in rows[:_HEADER_DEPTH]]
    top = hits.index(max(hits))
    # One such word beside a number is a title ("Group: 3") or a student, not a header.
    if not hits[top] or (hits[top] == 1 and any(cell.isdigit() for cell in rows[top])):
        if not words:
            return _without_header(rows, lines, named)
        top = max(range(len(hits)), key=lambda k: len(rows[k]))
    try:
        return _by_header(rows, top, named)
    except InputError as error:
        raise error.at(line=lines[top]) from None


def _by_header(rows: Rows, top: int, named: Columns) -> Mapping:
    header = rows[top]
    used = [k for k in range(len(header)) if any(any(row[k : k + 1]) for row in rows[top + 1 :])]
    if not used:
        raise InputError("the roster has a header but no students")

    def ranked(role: str) -> list[list[int]]:
        found = ([k for k in used if _key(header[k]) in rank] for rank in _ranks(role))
        return [columns for columns in found if columns]

    def column(role: str, wish: str | int | None = None) -> int | None:
        if wish is not None:
            return _named(header, wish)
        best = next(iter(ranked(role)), [])
        contents = {tuple(tuple(row[k : k + 1]) for row in rows[top + 1 :]) for k in best}
        if len(contents) > 1:
            key = "name" if role in ("full", "given", "family") else role
            rivals = " and ".join(f"{header[k]!r} (column {k + 1})" for k in best)
            hint = f"Choose in the exam file: columns = {{ {key} = {best[0] + 1} }}."
            raise InputError(f"{rivals} could each be the {key}", hint=hint)
        return best[0] if best else None

    identifier = column("id", named.id)
    if identifier is None:
        cause = f"none of the columns {', '.join(repr(c) for c in header if c)} is known as the id"
        raise InputError(cause, hint=_NAME_THEM)
    name = [_named(header, wish) for wish in _names(named)]
    if not name:
        given, family = column("given"), column("family")
        full = column("full") if given is None or family is None else None
        name = [k for k in ((given, family) if full is None else (full,)) if k is not None]
    note = None
    if not name:
        note = f"no column is known as the name, so papers have a line for it. {_NAME_THEM}"
    elif named.id is None and _key(header[identifier]) not in _ranks("id")[0]:
        note = f"ids were taken from the column {header[identifier]!r}"
    others = (column(role, getattr(named, role)) for role in ("group", "language", "email"))
    group, language, email = others
    return Mapping(top + 1, identifier, tuple(name), group, language, email, note)


def _without_header(rows: Rows, lines: Sequence[int], named: Columns) -> Mapping:
    """As IS MU lists them: perhaps a running number, then the id, then the name."""

    def number(wish: str | int | None) -> int | None:
        return wish - 1 if isinstance(wish, int) else None

    def holds(pattern: str, k: int) -> bool:
        return all(re.fullmatch(pattern, "".join(row[k : k + 1])) for row in body)

    an_id, a_name = r"[\w.-]*\d[\w.-]*", r"[^\d@]+"
    identifier = number(named.id) or 0
    starts = (k for k, row in enumerate(rows) if re.fullmatch(an_id, "".join(row[identifier:][:1])))
    first = next(starts, 0)
    body = rows[first:]
    if named.id is None:
        counted = all(row[0].rstrip(".") == str(k) for k, row in enumerate(body, 1))
        identifier = 1 if counted and holds(an_id, 1) else 0
        titled = all(sum(map(bool, row)) == 1 for row in rows[:first])
        if not holds(an_id, identifier) or not titled:
            cells = ", ".join(repr(cell[:30]) for cell in rows[0][:8] if cell)
            cause = f"no header names the column of ids; the first row is {cells}"
            raise InputError(cause, line=lines[0], hint=_NAME_THEM)
    name = [k for wish in _names(named) if (k := number(wish)) is not None]
    if not name and holds(a_name, identifier + 1):
        split = not holds(r".*\s.*", identifier + 1) and holds(a_name, identifier + 2)
        name = [identifier + 1, identifier + 2] if split else [identifier + 1]
    note = f"there is no header, so column {identifier + 1} was read as the id"
    note += f" and {' and '.join(str(k + 1) for k in name)} as the name" if name else ""
    group, language, email = number(named.group), number(named.language), number(named.email)
    return Mapping(
        first, identifier, tuple(name), group, language, email, None if named.id else note
    )


def _named(header: Sequence[str], wish: str | int) -> int:
    if isinstance(wish, int):
        if wish > len(header):
            raise InputError(f"there is no column {wish}: the header has {len(header)}")
        return wish - 1
    found = [k for k, cell in enumerate(header) if cell == wish]
    found = found or [k for k, cell in enumerate(header) if _key(cell) == _key(wish)]
    if not found:
        hint = suggestion(wish, filter(None, header))
        raise InputError(f"there is no column {wish!r}", hint=hint)
    if len(found) > 1:
        cause = f"columns {' and '.join(str(k + 1) for k in found)} are each called {wish!r}"
        raise InputError(cause, hint="Give the column's number in place of its name.")
    return found[0]


def _names(named: Columns) -> tuple[str | int, ...]:
    return named.name if isinstance(named.name, tuple) else (named.name,) if named.name else ()


def _ranks(role: str) -> list[set[str]]:
    return [set(map(_key, rank.split(","))) for rank in _HEADERS[role]]


def _key(header: str) -> str:
    return re.sub(r"[\W_]", "", fold(header))
