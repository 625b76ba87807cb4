"""Three hundred students hand in what real ones do, and each gets exactly what was planted."""

from itertools import cycle

from classes import (
    PHOTO,
    built_exam,
    filled_workbook,
    hand_in,
    online_text,
    saved,
    sheet_text,
    zipped,
)

from lpexam.app.classroom.grading import grade
from lpexam.grader.kind import marker

# With a price for each finding, the marks can be worked out here without the grader.
COSTS = {"setup": 2, "arithmetic": 1, "entering-rule": 3, "leaving-ratio": 4, "conclusion": 2}
RUBRIC = "[rubric.costs]\n" + "".join(f'"{code}" = {n / 20}\n' for code, n in COSTS.items())


def typographic(text):
    head, _, body = text.partition("[1]")
    return head + "[1]" + body.replace("-", "−").replace("x1", "x₁").replace("  ", "\u00a0 ")


ENCODINGS = [
    lambda text: text.encode(),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.encode("windows-1250"),
    lambda text: typographic(text).encode(),
    lambda text: text.upper().encode(),
    lambda text: online_text(text).encode(),
]


def planted(task, code):
    """Not a mistake that shortens the work, since that also forfeits what it spares."""
    specimens = marker(task.kind).specimens(task.instance, task.setting) if code in COSTS else ()
    return next(
        (s for s in specimens if s.code == code and steps(s.filled) >= steps(task.model())), None
    )


def steps(filled):
    return sum(key == "tableau" for key, _ in filled)


def test_a_class_of_three_hundred_gets_the_expected_findings_and_marks(tmp_path):
    exam = built_exam(tmp_path, 300, RUBRIC, printed=False)
    loose, moodle, expected = {}, {}, {}
    plans = zip(exam.students, cycle([*COSTS, None]), cycle(ENCODINGS), strict=False)
    for k, (student, code, encode) in enumerate(plans):
        specimen = planted(exam.tasks(student)[0].task, code)
        changes = {1: specimen.filled} if specimen else {}
        places = [(code, specimen.tableau, specimen.row, specimen.column)] if specimen else []
        expected[student.id] = ("graded", 15 - COSTS[code] / 2 if specimen else 15, places)
        book = filled_workbook(exam, student, changes) if k % 11 == 0 else None
        data = saved(book) if book else encode(sheet_text(exam, student, changes))
        if k % 29 == 1:
            data, expected[student.id] = PHOTO, ("review", 0, [])
        if k % 31 == 2:
            expected[student.id] = ("missing", 0, [])
        elif k % 4:
            moodle[f"{student.name}_{5000 + k}_assignsubmission_file/answers"] = data
        else:
            loose[f"mail/{student.id}.txt"] = data
    inbox = hand_in(tmp_path / "in", loose | {"moodle.zip": zipped(moodle)})

    marks = grade(exam.layout.root, [inbox], jobs=2).marks

    def mistakes(mark):
        findings = [f for task in mark.tasks if task.result for f in task.result.findings]
        return [
            (f.code, f.tableau, f.row, f.column) for f in findings if f.code != "follow-through"
        ]

    assert {m.student.id: (m.status, m.points, mistakes(m)) for m in marks.students} == expected
    assert {place[0] for _, _, places in expected.values() for place in places} == set(COSTS)
    assert (marks.strays, marks.lookalikes) == ((), ())
    handed_in = {name for name, (status, _, _) in expected.items() if status != "missing"}
    assert {path.stem for path in exam.layout.feedback.iterdir()} == handed_in
