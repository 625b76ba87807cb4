"""Sheets typed as students type them, and what their feedback pages then say."""

import re
from fractions import Fraction
from html import unescape

import pytest
from classes import built_exam, hand_in, mark_student
from contract import make_task
from sheets import RIGHT

from lpexam.app.classroom.pages import feedback_document
from lpexam.app.classroom.submission import Submission
from lpexam.solver.notation import PRESETS
from lpexam.solver.view import Grid
from lpexam.templates.catalogue import Speaker
from lpexam.templates.explain.cell_working import cell_working, pivot_between
from lpexam.templates.render.html import page

PROBLEMS = {
    "plain": "max 4x1 + 2x2\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\n2x1 - x2 <= 10",
    "zero": "max x1 + x2\nx1 - x2 <= 0\nx1 + x2 <= 4",
    "tie": "max x1 + 2x2\n2x1 + x2 <= 4\nx1 + x2 <= 4\nx1 <= 1",
    "ray": "max 2x1 + x2\nx2 <= 3\n-x1 + x2 <= 1",
}


def tableaus(*blocks):
    """Rows are parted by commas."""
    count = len(blocks[0].split(",")[0].split()) - 2
    header = " ".join(f"x{k + 1}" for k in range(count)) + " b\n"
    return "".join("tableau:\n" + header + block.replace(", ", "\n") + "\n" for block in blocks)


START = "x3 -1 3 1 0 0 9, x4 2 3 0 1 0 18, x5 2 -1 0 0 1 10, z -4 -2 0 0 0 0"
SECOND = "x3 0 5/2 1 0 1/2 14, x4 0 4 0 1 -1 8, x1 1 -1/2 0 0 1/2 5, z 0 -4 0 0 2 20"
MISCONCEPTIONS = {
    "negative_entry": (
        "plain",
        tableaus(START, "x1 1 -3 -1 0 0 -9, x4 0 9 2 1 0 36, x5 0 5 2 0 1 28, z 0 -14 -4 0 0 -36"),
    ),
    "zero_ratio_skipped": (
        "zero",
        tableaus(
            "x3 1 -1 1 0 0, x4 1 1 0 1 4, z -1 -1 0 0 0",
            "x3 0 -2 1 -1 -4, x1 1 1 0 1 4, z 0 0 0 1 4",
        ),
    ),
    "pivot_row_not_divided": (
        "plain",
        tableaus(START, SECOND.replace("1 -1/2 0 0 1/2 5", "2 -1 0 0 1 10")),
    ),
    "objective_row_not_updated": (
        "plain",
        tableaus(START, SECOND.replace("0 -4 0 0 2 20", "-4 -2 0 0 0 0")),
    ),
    "sign_flipped": ("plain", tableaus(START, SECOND.replace("1 -1 8", "1 1 8"))),
    "tie_by_row": (
        "tie",
        tableaus(
            "x3 2 1 1 0 0 4, x4 1 1 0 1 0 4, x5 1 0 0 0 1 1, z -1 -2 0 0 0 0",
            "x3 0 1 1 0 -2 2, x4 0 1 0 1 -1 3, x1 1 0 0 0 1 1, z 0 -2 0 0 1 1",
            "x2 0 1 1 0 -2 2, x4 0 0 -1 1 1 1, x1 1 0 0 0 1 1, z 0 0 2 0 -3 5",
            "x2 0 1 -1 2 0 4, x5 0 0 -1 1 1 1, x1 1 0 1 -1 0 0, z 0 0 -1 3 0 8",
        ),
    ),
    "zero_in_unbounded_column": (
        "ray",
        tableaus(
            "x3 0 1 1 0 3, x4 -1 1 0 1 1, z -2 -1 0 0 0",
            "x3 1 0 1 -1 2, x2 -1 1 0 1 1, z -3 0 0 1 1",
        ),
    ),
    "value_sign": ("plain", RIGHT.replace("value: 28", "value: -28")),
    "dual_sign": ("plain", RIGHT.replace("y: 0; 1; 1", "y: 0; -1; -1")),
}


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    """Marks an answer to one of PROBLEMS, and gives its marks and the words of its page."""
    folder = hand_in(tmp_path_factory.mktemp("own"), {f"{k}.txt": v for k, v in PROBLEMS.items()})
    task = '[[task]]\nkind = "simplex"\npoints = 5\nrule = "bland"\nproblem = "{}.txt"\n'
    exam = built_exam(folder, 1, tasks="".join(map(task.format, PROBLEMS)))

    def run(problem, text, answers=False):
        k = list(PROBLEMS).index(problem)
        mark = mark_student(
            exam, exam.students[0], [Submission("a", f"[{k + 1}]\n{text}".encode())]
        )
        html = page(feedback_document(exam, mark, answers)).split("<h2>")[k + 1]
        return mark.tasks[k], " ".join(unescape(re.sub("<[^>]*>", "", html)).split())

    return run


@pytest.mark.parametrize("name", MISCONCEPTIONS)
def test_the_page_names_the_misconception(answer, name):
    mark, words = answer(*MISCONCEPTIONS[name])
    first = mark.result.findings[0]
    assert first.diagnosis.key == f"diagnosis.{name}"
    assert " ".join(Speaker("en").text(first.diagnosis).split()) in words


def test_a_wrong_cell_comes_with_its_calculation_and_the_points_add_up(answer):
    _, words = answer("plain", RIGHT.replace("2 20", "2 21"))
    assert "From the step before: 0−(−4)·5=20. (−0.37 points)" in words
    assert "Points for the task5 Arithmetic−0.37 Earned4.63" in words


def test_the_right_answer_is_shown_only_where_that_is_asked_for(answer):
    assert "28" not in answer("plain", "result: unbounded")[1]
    assert "A right answer: optimum 28" in answer("plain", "result: unbounded", True)[1]


@pytest.mark.parametrize("notation", PRESETS)
def test_every_cell_of_a_pivot_has_a_calculation_and_a_wrong_value_none(notation):
    grids = [v for _, v in make_task("simplex", 1, notation).model() if isinstance(v, Grid)]
    before, after = grids[1:3]
    assert pivot_between(before, after)
    cells = {c: v for c, v in after.cells.items() if c[0] != "cj" and c[1] not in ("cB", "z")}
    unexplained = [c for c, v in cells.items() if cell_working(before, after, c, v) is None]
    assert {row for row, _ in unexplained} <= {"zj"}
    assert not any(cell_working(before, after, c, v + Fraction(1, 97)) for c, v in cells.items())


def markdown(text):
    return re.sub(r"(?m)^(?!.*:)(.+)$", lambda row: f"| {' | '.join(row[1].split())} |", text)


@pytest.mark.parametrize(
    "retype",
    [
        markdown,
        lambda text: re.sub(r"(?m)^(?!.*:).+$", lambda row: "\t".join(row[0].split()), text),
        lambda text: re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text),
        lambda text: text.replace("-", "−").replace("x1", "x₁").replace(" ", "\u00a0").upper(),
        lambda text: text.replace("0; 1; 1", "(0, 1, 1)").replace("6; 2", "[6,0; 2]"),
    ],
)
def test_every_way_of_typing_earns_all(answer, retype):
    assert retype(RIGHT) != RIGHT
    mark, words = answer("plain", retype(RIGHT))
    assert mark.points == 5 and "Everything is right." in words


def test_commas_that_the_length_cannot_settle_wait_for_a_person(answer):
    mark, words = answer("plain", RIGHT.replace("0; 1; 1", "0,1,1,5"))
    assert not mark.is_settled and "comma" in words
