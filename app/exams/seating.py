"""Who has a paper: the roster matched against the papers that were issued before."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .manifest import Student
from .names import file_stem, natural
from .roster import Person
from .settings import Settings


def seat(
    settings: Settings, people: Sequence[Person], issued: Sequence[Student], prune: bool
) -> list[Student]:
    """Every paper in the order of printing. A new one has no problems and no code yet.

    Papers that nobody needs any more are kept, unless `prune` is set.
    """
    before = {student.id: student for student in issued}
    wanted: dict[str, dict[str, object]] = {
        person.id: {
            "name": person.name,
            "group": person.group,
            "email": person.email,
            "language": person.language or settings.language,
            "status": "variant" if settings.variants else "enrolled",
        }
        for person in people
    }
    for student in (student for student in issued if student.id not in wanted):
        if student.status == "late":
            wanted[student.id] = {}
        elif student.status == "spare" and (student.spare or 0) <= settings.spares:
            wanted[student.id] = {"language": settings.language}
        elif not prune:
            wanted[student.id] = {"status": "spare" if student.status == "spare" else "left"}
    made = {student.spare for student in issued if student.id in wanted}
    for number in sorted(set(range(1, settings.spares + 1)) - made):
        name = f"spare-{number}"
        while name in wanted:
            name += "s"
        wanted[name] = {"language": settings.language, "status": "spare", "spare": number}
    stems = {student.stem.casefold() for student in issued if student.id in wanted}
    students = []
    for name, details in sorted(wanted.items()):
        if name in before:
            students.append(before[name].model_copy(update=details))
            continue
        stem = file_stem(name, stems)
        stems.add(stem.casefold())
        blank = {"id": name, "stem": stem, "code": "", "problems": ()}
        students.append(Student.model_validate(blank | details))
    return in_print_order(students)


def in_print_order(students: Iterable[Student]) -> list[Student]:
    """By group and id. Spares follow, and then the papers of those who left."""
    rank = {"spare": 1, "left": 2}
    return sorted(students, key=lambda s: (rank.get(s.status, 0), natural(s.group), natural(s.id)))
