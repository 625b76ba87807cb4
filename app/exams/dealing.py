"""Gives each paper its problems: outcomes dealt evenly, and no problem twice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from ...solver.errors import InputError
from ..console import Progress
from ..workers import run_all
from .changes import same_problems
from .drawing import Drawn, Order, draw, draw_all
from .exam_file import ExamFile
from .manifest import Exam, Issued, Student
from .names import digest, paper_code
from .settings import Settings

_BATCH = 16


def deal(
    file: ExamFile,
    students: Sequence[Student],
    issued: Exam | None,
    jobs: int,
    report: Progress,
    meanwhile: Callable[[], object],
) -> tuple[Student, ...]:
    """The students with all their problems and codes. Problems that still fit are kept.

    `meanwhile` is other work, which may be done while the problems are made.
    """
    settings = file.settings
    problems: dict[tuple[str, int], Issued] = {}
    orders: list[Order] = []
    for k, task in enumerate(settings.tasks):
        keep = issued is not None and same_problems(issued.settings, settings, k)
        held = {s.id: s.problems[k] for s in students if keep and s.problems}
        problems |= {(name, k): problem for name, problem in held.items()}
        shares = file.options[k].deal()
        kept = {name: problem.share for name, problem in held.items()}
        for name, share in deal_shares(settings.seed, k + 1, len(shares), students, kept).items():
            orders.append(Order(settings.seed, name, k, task.kind, share, shares[share]))
    # Whoever comes first keeps a problem that two drew. Spares come last, so that their number
    # changes nobody's paper.
    spares = {student.id for student in students if student.status == "spare"}
    orders.sort(key=lambda order: (order.student in spares, order.student, order.task))
    taken = {problem.fingerprint for problem in problems.values()}
    size = _BATCH if len(orders) <= _BATCH else max(1, min(_BATCH, len(orders) // (4 * jobs)))
    batches = [orders[start : start + size] for start in range(0, len(orders), size)]
    drawn = chain.from_iterable(run_all(draw_all, batches, jobs, meanwhile))
    for done, (order, problem) in enumerate(zip(orders, drawn, strict=True), 1):
        if isinstance(problem, Drawn) and problem.fingerprint in taken and not order.options.shared:
            problem = draw(order, taken)
        if isinstance(problem, InputError):
            raise file.task_error(order.task, problem)
        taken.add(problem.fingerprint)
        problems[order.student, order.task] = Issued(share=order.share, **problem._asdict())
        report("Problems", done, len(orders))
    return _with_codes(settings, students, problems, issued)


def deal_shares(
    seed: str, task: int, count: int, students: Sequence[Student], kept: Mapping[str, int]
) -> dict[str, int]:
    """For each student who is not in `kept`, which of `count` shares she gets.

    Students draw lots for their turn, and each takes the share that is rarest so far. The class
    is balanced by itself first, since spares may never be used.
    """
    spares = {student.id for student in students if student.status == "spare"}
    present = {student.id for student in students if student.status != "left"}
    everyone = Counter(share for name, share in kept.items() if name in present)
    in_class = Counter(share for name, share in kept.items() if name in present - spares)
    waiting = [student.id for student in students if student.id not in kept]
    waiting.sort(key=lambda name: (name in spares, digest(seed, str(task), name)))
    preference = sorted(range(count), key=lambda k: digest(seed, str(task), "share", str(k)))
    dealt = {}
    for name in waiting:
        counts = everyone if name in spares else in_class
        dealt[name] = min((counts[k], everyone[k], rank, k) for rank, k in enumerate(preference))[3]
        everyone[dealt[name]] += 1
        in_class[dealt[name]] += name not in spares
    return dealt


def _with_codes(
    settings: Settings,
    students: Sequence[Student],
    problems: Mapping[tuple[str, int], Issued],
    issued: Exam | None,
) -> tuple[Student, ...]:
    """A code changes with the questions, so that a sheet for an old paper is noticed."""
    asked = _asked(settings)
    same = issued is not None and _asked(issued.settings) == asked
    new = {s.id: tuple(problems[s.id, k] for k in range(len(settings.tasks))) for s in students}
    codes = {s.id: s.code for s in students if same and s.problems == new[s.id]}
    taken = set(codes.values())
    for name in sorted(new.keys() - codes.keys()):
        content = digest(settings.seed, name, asked, *(p.model_dump_json() for p in new[name]))
        codes[name] = paper_code(content, taken)
        taken.add(codes[name])
    return tuple(
        s.model_copy(update={"problems": new[s.id], "code": codes[s.id]}) for s in students
    )


def _asked(settings: Settings) -> str:
    shown = settings.model_dump(mode="json")
    return repr([(t["notation"] or shown["notation"], t["parts"]) for t in shown["tasks"]])
