"""Decides whose each submission is. Whatever is not certain is left to the instructor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...grader.typed.numbers import excerpt
from ...solver.errors import InputError
from ...solver.phrases import Phrase, phrase
from ..exams.manifest import Exam, Student
from .directory import Directory, moodle_folder
from .overrides import Decision, FileChoice
from .submission import Reading, answer_words


@dataclass(frozen=True)
class Pile:
    """What one student handed in. `reading` is the sheet to mark, against the problems of `paper`.

    `doubts` concern whose the files are and which counts; they may name other students.
    """

    student: Student
    paper: Student
    reading: Reading | None = None
    files: tuple[str, ...] = ()
    doubts: tuple[Phrase, ...] = ()


@dataclass(frozen=True)
class Stray:
    """A file that is nobody's, or without a `reason` one that the instructor has set aside."""

    name: str
    reason: Phrase | None


@dataclass(frozen=True)
class Sorted:
    """`piles` leaves out unassigned spares. `participants` maps Moodle's numbers to ids."""

    piles: tuple[Pile, ...]
    strays: tuple[Stray, ...]
    participants: Mapping[str, str]


@dataclass(frozen=True)
class _Claim:
    """A reading, the students whose it may be, and why that is not certain."""

    reading: Reading
    students: tuple[Student, ...]
    doubt: Phrase | None = None


def sort_submissions(
    exam: Exam, readings: Sequence[Reading], decisions: Sequence[Decision] = ()
) -> Sorted:
    directory = Directory(exam)
    chosen, strays, rest = _apply_choices(exam, readings, decisions)
    claims = [_claim(directory, reading) for reading in rest]
    certain = [claim for claim in claims if claim.doubt is None]
    decided = [_Claim(pile.reading, (pile.student,)) for pile in chosen.values() if pile.reading]
    senders: dict[str, set[str]] = {}
    for claim in (*certain, *decided):
        if folder := moodle_folder(claim.reading.name):
            senders.setdefault(folder[1], set()).add(claim.students[0].id)
    participants = {number: min(ids) for number, ids in senders.items() if len(ids) == 1}
    served = {claim.students[0].id for claim in (*certain, *decided)}
    held: dict[str, list[_Claim]] = {}
    for claim in claims:
        students = claim.students or _hinted(directory, claim.reading, participants)
        # One who has a sheet of her own is not held up by a classmate's typing mistake.
        for student in [s for s in students if s.id not in served] or students:
            if student.id in chosen:
                strays.append(Stray(claim.reading.name, None))
            else:
                held.setdefault(student.id, []).append(claim)
        if not students:
            strays.append(Stray(claim.reading.name, claim.doubt))
    piles = [
        chosen.get(student.id) or _pile(student, held.get(student.id, []))
        for student in exam.students
        if student.status != "spare"
    ]
    return Sorted(tuple(piles), tuple(strays), participants)


def is_blank(reading: Reading) -> bool:
    tasks = reading.sheet.tasks.values()
    return not (reading.fault or reading.doubts or any(map(answer_words, tasks)))


def named_by(choice: FileChoice, names: Sequence[str]) -> str | None:
    """The submission that a choice means."""
    fitting = [name for name in dict.fromkeys(names) if choice.names(name)]
    if len(fitting) > 1 and choice.file not in fitting:
        hint = f"Give more of its path, such as {fitting[0]!r}."
        raise InputError(f"{len(fitting)} submissions are called {choice.file!r}", hint=hint)
    return choice.file if choice.file in fitting else next(iter(fitting), None)


def _apply_choices(
    exam: Exam, readings: Sequence[Reading], decisions: Sequence[Decision]
) -> tuple[dict[str, Pile], list[Stray], list[Reading]]:
    by_name = {reading.name: reading for reading in readings}
    chosen, ignored, used = {}, [], set()
    for choice in (d for d in decisions if isinstance(d, FileChoice)):
        if (name := named_by(choice, list(by_name))) is None:
            continue
        used.add(name)
        if student := exam.by_id(choice.student or ""):
            pile = _pile(student, [_Claim(by_name[name], (student,))])
            chosen[student.id] = replace(pile, paper=exam.by_code(choice.paper or "") or student)
        else:
            ignored.append(Stray(name, None))
    return chosen, ignored, [reading for reading in readings if reading.name not in used]


def _claim(directory: Directory, reading: Reading) -> _Claim:
    exam, sheet = directory.exam, reading.head
    owner = exam.by_code(sheet.paper or "")
    writer = directory.by_id(sheet.student or "")
    sender = exam.by_id(reading.sender or "")
    doubt = None
    if owner and owner.status == "spare":
        doubt = phrase("submission.spare", code=owner.code)
    elif sheet.paper and not owner:
        doubt = phrase("submission.unknown_paper", text=excerpt(sheet.paper))
    elif sheet.student and not writer and not sender:
        doubt = phrase("submission.unknown_student", text=excerpt(sheet.student))
    elif owner and writer and owner.id != writer.id:
        doubt = phrase("submission.mismatch", student=writer.id, code=owner.code, owner=owner.id)
    elif not (owner or writer or sender):
        has_tasks = len(reading.sheet.tasks) > 1 or len(exam.settings.tasks) == 1
        doubt = reading.fault or phrase(f"submission.no_{'identity' if has_tasks else 'tasks'}")
    named = owner or writer
    folder = moodle_folder(reading.name)
    account = sender or (directory.by_name(folder[0]) if folder else None)
    if named and account and named.id != account.id:
        doubt = doubt or phrase("submission.other_sender", sender=account.id, owner=named.id)
    found = [sender] if sender else [writer, owner, account if named else None]
    students = {s.id: s for s in found if s and s.status != "spare"}
    if not students and doubt is None:
        doubt = phrase("submission.spare", code=named.code if named else "CODE")
    return _Claim(reading, tuple(students.values()), doubt)


def _hinted(
    directory: Directory, reading: Reading, participants: Mapping[str, str]
) -> tuple[Student, ...]:
    folder = moodle_folder(reading.name)
    student = None
    if folder:
        student = directory.by_name(folder[0]) or directory.by_id(participants.get(folder[1], ""))
    student = student or directory.by_file_name(reading.name)
    return (student,) if student and student.status != "spare" else ()


def _pile(student: Student, claims: Sequence[_Claim]) -> Pile:
    """Copies of one sheet are one submission, and an untouched blank beside it is none."""
    files = tuple(claim.reading.name for claim in claims)
    has_rivals = len(claims) > 1
    if has_rivals:
        claims = [claim for claim in claims if not is_blank(claim.reading)] or claims
    doubts = [
        phrase("submission.in_file", file=claim.reading.name, reason=reason)
        for claim in claims
        if (reason := claim.reading.fault or claim.doubt)
    ]
    usable = [claim for claim in claims if not claim.reading.fault]
    best = [claim for claim in usable if claim.doubt is None] or usable
    sheets = {claim.reading.digest if has_rivals else "": claim.reading for claim in best}
    if len(sheets) > 1:
        doubts.append(phrase("submission.several", files=[r.name for r in sheets.values()]))
    return Pile(student, student, [None, *sheets.values()][-1], files, tuple(doubts))
