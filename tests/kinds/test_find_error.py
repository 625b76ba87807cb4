from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from pydantic import ValidationError
from sheets import PROBLEM

from lpexam.generator.constructions.flawed_runs import CHOICES, SLIPS, Flaw
from lpexam.generator.kind import Unsatisfiable
from lpexam.generator.kinds.find_error import MISTAKES, FindErrorInstance, FindErrorOptions
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.find_error import case_of
from lpexam.grader.kinds.simplex import check_task
from lpexam.grader.marking import Task
from lpexam.grader.tableau_runs import worked_answer
from lpexam.solver.notation import PRESETS
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages
from lpexam.templates.render.terminal import render

KIND = "find-error"


def textbook(mistake, flaw, notation="classic"):
    instance = FindErrorInstance(outcome=mistake, problem=PROBLEM, flaw=flaw)
    return Task(KIND, instance, Setting(PRESETS[notation]))


SLIP = "arithmetic", Flaw(1, 0, -1, F(13))
RATIO = "leaving-ratio", Flaw(0, 1, 0)


@pytest.mark.parametrize("mistake", [m for m in MISTAKES if m != "conclusion"])
def test_the_marker_of_simplex_runs_finds_that_mistake_and_no_other(mistake):
    for seed, notation in enumerate(PRESETS):
        task = make_task(KIND, seed, notation, outcome=mistake, sense=("max", "min")[seed % 2])
        case = case_of(task.instance, task.setting)
        solving = check_task(task.instance.problem, "dantzig", "two-phase", task.setting)
        result = mark_filled(solving, worked_answer(case.view, case.run))
        found = [f for f in result.findings if f.code != "follow-through" and f.part == "steps"]
        assert {(f.code, f.tableau) for f in found} == {
            (mistake, case.number + (mistake in CHOICES))
        }
        if mistake in SLIPS:
            assert case.cells[0] in [(f.row, f.column) for f in found]
            assert {f.column for f in found} == {case.cells[0][1]}
        assert len(case.run) == 4


def test_a_misread_conclusion_differs_from_the_optimum_in_one_entry():
    task = textbook("conclusion", Flaw(2, 2, -1, F(9)))
    paper = render(pages(KIND).statement(task.instance, task.setting, Speaker("en")), "en")
    assert "x = (9, 2), with the value 28" in " ".join(paper.split())
    assert mark_text(task, "step: 3\nmistake: reading\nrow: x1\nvalue: 6").score == 1


def test_the_key_works_the_cell_out():
    task = textbook(*SLIP)
    key = render(pages(KIND).key(task.instance, task.setting, Speaker("en")), "en")
    assert "9 − (−1)·5 = 14" in " ".join(key.split())


def test_variants_ask_for_the_same_work_and_fields():
    tasks = [make_task(KIND, seed) for seed in range(10)]
    works = [task.instance.work() for task in tasks]
    assert max(works) - min(works) <= 0.3 * max(works)
    assert len({task.fields for task in tasks}) == 1
    assert len({task.instance.outcome for task in tasks}) == 5


@pytest.mark.parametrize(
    ("case", "sheet", "score"),
    [
        (SLIP, "step: 2\nmistake: arithmetic\nrow: x3\ncolumn: b\nvalue: 14", 1),
        (SLIP, "tabulka: 2.\nchyba: výpočet\nřádek: x_3\nsloupec: pravá strana\nhodnota: 14", 1),
        (SLIP, "step: 2\nmistake: arithmetic\nrow: x3\ncolumn: b\nvalue: 15", F(3, 4)),
        (SLIP, "step: 2\nmistake: setup\nrow: x3\ncolumn: b\nvalue: 14", F(7, 8)),
        (SLIP, "step: 1\nmistake: arithmetic\nrow: x3\ncolumn: b\nvalue: 14", F(3, 4)),
        (SLIP, "step: 3\nmistake: arithmetic\nrow: x3\ncolumn: b\nvalue: 9", 0),
        (SLIP, "mistake: arithmetic", 0),
        (RATIO, "krok: 1\nbłąd: iloraz\nwiersz: x5\nkolumna: x1", 1),
        (RATIO, "step: 2\nmistake: ratio\nrow: x5", 1),
        (RATIO, "step: Step 1\ntype: ratio\nrow: row x5 (10/2)\ncolumn: x1\nvalue: -", 1),
        (RATIO, "step: 1 -> 2\ndruh: podíl\nrow: x1\ncolumn: x5", 1),
        (RATIO, "step: 1 or 2\nmistake: ratio\nrow: x5", F(3, 4)),
        (RATIO, "step: 1\nmistake: ratio\nrow: x3\ncolumn: x1", F(1, 2)),
        (RATIO, "step: 2\nmistake: arithmetic\nrow: x5\ncolumn: b\nvalue: 8", 0),
    ],
)
def test_sheets_as_typed(case, sheet, score):
    assert mark_text(textbook(*case), sheet).score == score


def test_a_bare_number_names_a_row_only_where_rows_go_by_index():
    sheet = "step: 1\nmistake: ratio\nrow: 5\ncolumn: 1"
    assert mark_text(textbook(*RATIO, "rohn"), sheet).score == 1
    assert "unreadable" in codes(mark_text(textbook(*RATIO, "hlineny"), sheet))


def test_a_slip_in_the_objective_row_may_be_mended_in_the_row_of_sums():
    task = textbook("arithmetic", Flaw(2, -1, 3, F(2)), "cj-zj")
    for row, value in (("cj - zj", -1), ("z_j", 1)):
        sheet = f"step: 3\nmistake: arithmetic\nrow: {row}\ncolumn: x4\nvalue: {value}"
        assert mark_text(task, sheet).score == 1


def test_impossible_requests_name_what_to_change():
    with pytest.raises(ValidationError, match="no mistake"):
        FindErrorOptions(rule="any", outcome="entering-rule")
    assert "entering-rule" not in FindErrorOptions(rule="any").mistakes
    with pytest.raises(Unsatisfiable, match="another pivot"):
        make_task(KIND, outcome="pivot-not-positive", pivots=1)


@pytest.mark.parametrize(("mistake", "places"), [("entering-rule", 2), ("leaving-ratio", 3)])
def test_no_step_is_a_safe_guess(mistake, places):
    steps = [make_task(KIND, seed, outcome=mistake).instance.flaw.step for seed in range(30)]
    assert len(set(steps)) == places
    assert max(map(steps.count, steps)) <= 22
