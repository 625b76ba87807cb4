"""What runs inside Gradescope: marks the one submission under a folder such as /autograder."""

from __future__ import annotations

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...solver.errors import InputError
from ...solver.numbers import ZERO
from ...templates.catalogue import Speaker
from ...templates.feedback import task_feedback
from ...templates.render.terminal import render
from ..atomic import write_atomically
from ..classroom.containers import collect
from ..classroom.directory import Directory
from ..classroom.marks import StudentMark, mark_pile, number
from ..classroom.matching import sort_submissions
from ..classroom.pages import marked_paper
from ..classroom.reading import read_submission
from ..exams.manifest import Exam, Student, load_exam

# With "hidden" tests Gradescope would still show the total.
_VISIBILITY = {"on-submit": "visible", "after-close": "after_due_date", "never": "after_published"}


def results(root: Path) -> dict[str, Any]:
    exam = load_exam(root / "source" / "exam")
    account = _account(exam, root / "submission_metadata.json")
    say = Speaker(account.language if account else exam.settings.language)
    try:
        files = collect([root / "submission"])
    except InputError:
        return _unmarked([say.text("submission.too_large")], say)
    readings = [read_submission(replace(f, sender=account.id if account else None)) for f in files]
    found = sort_submissions(exam, readings)
    piles = [pile for pile in found.piles if pile.files]
    if len(piles) != 1:
        reasons = [
            f"{stray.name}: {say.text(stray.reason)}" for stray in found.strays if stray.reason
        ]
        unknown = "export.not_yours" if piles else "submission.empty"
        return _unmarked(reasons or [say.text(unknown)], say)
    return _marked(exam, mark_pile(exam, piles[0]))


def _account(exam: Exam, metadata: Path) -> Student | None:
    """Gradescope tells the e-mail address and the name, and no student number."""
    users = json.loads(metadata.read_bytes()).get("users", []) if metadata.is_file() else []
    directory = Directory(exam)
    by_email = (directory.by_email(user.get("email") or "") for user in users)
    by_name = (directory.by_name(user.get("name") or "") for user in users)
    return next(filter(None, (*by_email, *by_name)), None)


def _unmarked(reasons: list[str], say: Speaker) -> dict[str, Any]:
    output = "\n".join([say.text("export.not_marked"), *reasons])
    return {"score": 0, "output": output, "output_format": "text", "tests": []}


def _marked(exam: Exam, mark: StudentMark) -> dict[str, Any]:
    """What cannot be read is told at once, and the marks when the exam file allows."""
    say = Speaker(mark.student.language)
    tests = [
        {
            "name": say.text("core.task", number=task.number),
            "score": number(own.points or ZERO),
            "max_score": number(own.max_points),
            "status": "passed" if own.points == own.max_points else "failed",
            "output": render(list(task_feedback(task, say, statement=False))[1:], say.language),
            "output_format": "text",
            "visibility": _VISIBILITY[exam.settings.online.feedback],
        }
        for task, own in zip(marked_paper(exam, mark).tasks, mark.tasks, strict=True)
        if not (own.result and own.result.marking.by_hand)
    ]
    lines = [say.text("export.received")]
    if reasons := [say.text(reason) for reason in mark.reasons]:
        lines += [say.text("export.look_at"), *reasons]
    return {
        "score": number(mark.points),
        "output": "\n".join(lines),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": {"student": mark.student.id, "status": mark.status},
        "tests": tests,
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    write_atomically(folder / "results" / "results.json", json.dumps(results(folder), indent=2))
