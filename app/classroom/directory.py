"""Finds a student by what people type, and by the names of files and of Moodle's folders."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from ...solver.decoding import fold
from ..exams.manifest import Exam, Student

_MOODLE = re.compile(r"([^/]*)_(\d+)_assignsubmission_")
_LONGEST_NAME = 6


def moodle_folder(name: str) -> tuple[str, str] | None:
    """The sender's name and participant number.

    >>> moodle_folder("all.zip/Student 01_4711_assignsubmission_file/a.txt")
    ('Student 01', '4711')
    """
    match = _MOODLE.search(name) if "_assignsubmission_" in name else None
    return (match[1], match[2]) if match else None


class Directory:
    """Whatever fits two students finds neither."""

    def __init__(self, exam: Exam) -> None:
        self.exam = exam

    def by_id(self, typed: str) -> Student | None:
        """Also without its leading zeros, which spreadsheets drop, and with a name after it."""
        typed = typed.strip().strip("'\"")
        for text in (typed, *re.split(r"[\s,;(]", typed)[:1]):
            if found := self.exam.by_id(text) or self._bare_ids.get(_bare(text)):
                return found
        return None

    def by_name(self, name: str) -> Student | None:
        """In any order of its words, with or without diacritics."""
        return self._names.get(" ".join(sorted(_words(name))))

    def by_email(self, address: str) -> Student | None:
        return self._emails.get(address.strip().lower())

    def by_file_name(self, path: str) -> Student | None:
        """The one student whom the innermost telling part of the path names."""
        for part in reversed(path.split("/")):
            named = {student.id: student for student in self._named_in(part[:300])}
            if named:
                return named.popitem()[1] if len(named) == 1 else None
        return None

    def _named_in(self, part: str) -> Iterator[Student]:
        stem = re.sub(r"\.\w{1,4}$", "", part)
        if whole := self._stems.get(stem.lower()) or self._bare_ids.get(_bare(stem)):
            yield whole
            return
        # A participant number is not a student's id.
        stem = _MOODLE.sub(r"\1 ", stem)
        words = _words(stem)
        for start, word in enumerate(words):
            found = [self.exam.by_id(word) if len(word) > 2 else None, self.exam.by_code(word)]
            found.append(self.exam.by_code("".join(words[start : start + 2])))
            found += [
                self.by_name(" ".join(words[start : start + n])) for n in range(2, _LONGEST_NAME)
            ]
            yield from filter(None, found)

    @cached_property
    def _bare_ids(self) -> dict[str, Student]:
        return _unique((_bare(s.id), s) for s in self.exam.students)

    @cached_property
    def _stems(self) -> dict[str, Student]:
        return _unique((s.stem.lower(), s) for s in self.exam.students)

    @cached_property
    def _names(self) -> dict[str, Student]:
        return _unique((" ".join(sorted(_words(s.name))), s) for s in self.exam.students)

    @cached_property
    def _emails(self) -> dict[str, Student]:
        return _unique((s.email.lower(), s) for s in self.exam.students)


def _unique(pairs: Iterable[tuple[str, Student]]) -> dict[str, Student]:
    found: dict[str, list[Student]] = {}
    for key, student in pairs:
        found.setdefault(key, []).append(student)
    return {key: students[0] for key, students in found.items() if key and len(students) == 1}


def _bare(text: str) -> str:
    return re.sub(r"^0+(?=.)", "", "".join(fold(text).split()))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", fold(text))
