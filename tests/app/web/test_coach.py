"""Going through a run of tableaus step by step."""

import re
from fractions import Fraction

import pytest
from contract import make_task, mark_filled

from lpexam.app.web.forms.blanks import grid_entry
from lpexam.app.web.forms.description import run_of
from lpexam.app.web.practice import coach
from lpexam.app.web.practice.cell_checks import cell_remarks, working
from lpexam.app.web.practice.run import SECOND_PHASE, STOP, replay
from lpexam.app.web.refusal import Refusal
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.simplex import check_task
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.render.plain import plain_text

PROBLEM = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
EN = Speaker("en")
RUNS = [
    ("simplex", {"outcome": "cycling"}),
    ("simplex", {"outcome": "unbounded", "variables": 2}),
    ("simplex", {"outcome": "infeasible", "start": "auxiliary", "variables": 2}),
    ("simplex", {"form": "mixed", "start": "big-m"}),
    ("simplex", {"form": "mixed", "rule": "lexicographic"}),
    ("simplex", {"trap": "redundant-row"}),
    ("simplex", {"trap": "artificial-stays"}),
    ("dual-simplex", {"outcome": "optimal"}),
    ("dual-simplex", {"outcome": "infeasible"}),
]


def task_of(rule="dantzig", notation="classic"):
    return check_task(PROBLEM, rule, "two-phase", Setting(PRESETS[notation]))


def told(reply):
    return " ".join(re.sub("<.*?>", "", remark["html"]) for remark in reply["remarks"])


@pytest.mark.parametrize(("case", "notation"), list(zip(RUNS, PRESETS, strict=True)))
def test_the_hints_lead_through_the_key_and_each_of_its_tableaus_is_accepted(case, notation):
    task, moves = make_task(case[0], 3, notation, **case[1]), []
    while not (run := replay(task, moves)).is_over:
        language = LANGUAGES[len(moves) % 3]
        assert cell_remarks(run, grid_entry(run.key, run.grids[-1]), EN) == []
        hints = [coach.choice_hint(task, moves, stage, language) for stage in (1, 2, 3)]
        more = [coach.tableau_hint(task, moves, stage, language) for stage in (1, 2, 3)]
        assert len({hint["html"] for hint in (*hints, *more)}) == 6
        assert ["move" in hint for hint in hints] == [False, False, True]
        assert coach.try_move(task, moves, hints[2]["move"], language)["remarks"] == []
        moves.append(hints[2]["move"])
    assert [step.tableau for step in run.steps] == [step.tableau for step in run_of(task)[1].steps]


@pytest.mark.parametrize(("kind", "options"), RUNS[1:5] + RUNS[7:])
def test_a_pivot_is_accepted_exactly_when_the_grader_accepts_it(kind, options):
    task = make_task(kind, 5, **options)
    run = replay(task, [])
    first, names = run.due.tableau, run.view.names
    for i, row in enumerate(first.rows):
        for j in (j for j in first.nonbasic if row.nums[j]):
            grids = run.view.grids([first, first.pivot(i, j)])
            codes = {f.code for f in mark_filled(task, [("tableau", g) for g in grids]).findings}
            is_faulty = any(code.startswith(("entering", "leaving", "pivot")) for code in codes)
            assert bool(run.faults((names[first.basis[i]], names[j]))) == is_faulty


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (("x4", "x1"), "least ratio is 5"),
        (("x3", "x1"), "must be positive"),
        (("x3", "x2"), "Dantzig's rule chooses"),
        (("x3", "x3"), "already basic"),
        (STOP, "still has an improving entry"),
    ],
)
def test_a_wrong_move_is_refused_with_its_reason(move, reason):
    reply = coach.try_move(task_of(), [], move, "en")
    assert "position" not in reply
    assert reason in told(reply).replace("&#39;", "'").replace("&#x27;", "'")


def test_under_rule_any_her_own_path_is_followed_and_drawn():
    moves = [("x3", "x2"), ("x4", "x1"), ("x5", "x3"), STOP]
    position = coach.position(task_of("any"), moves, "en")
    assert position["isOver"] and position["steps"][-1]["entry"]["rows"][-1]["cells"][-1] == "28"
    path = re.sub(r"<.*?>|\s", "", position["picture"].rpartition("Your path")[2])
    assert path == "sofar:(0,0),(0,3),(3,4)and(6,2)."


@pytest.mark.parametrize("moves", [[("x4", "x1")], [SECOND_PHASE], [("z", "x1")], [("x5", "b")]])
def test_a_history_that_no_page_could_have_made_is_refused(moves):
    with pytest.raises(Refusal):
        replay(task_of(), moves)


def test_wrong_and_empty_cells_are_marked_and_a_misconception_is_named():
    run = replay(task_of(), [("x5", "x1")])
    entry = grid_entry(run.key, run.grids[-1])
    entry.rows[2].cells[:] = ["1", "-1", "0", "0", "1", "10"]
    remarks = cell_remarks(run, entry, EN)
    assert [remark.cells for remark in remarks] == [((2, 1),), ((2, 4),), ((2, 5),)]
    assert "not divided by the pivot" in remarks[0].html
    entry.rows[2].cells[:] = ["1", "-0,5", "0", "", "0.50", "5"]
    assert [remark.cells for remark in cell_remarks(run, entry, EN)] == [((2, 3),)]


@pytest.mark.parametrize("notation", PRESETS)
def test_the_working_that_is_shown_for_a_cell_gives_that_cell(notation):
    run = replay(task_of(notation=notation), [("x5", "x1"), ("x4", "x2")])
    shown = 0
    for cell, value in run.grids[-1].cells.items():
        if formula := working(run, cell).values.get("formula"):
            text = plain_text(formula, "en").replace("−", "-")
            a, sign, b, c = re.fullmatch(
                r"(\S+?) ?([-+:]) ?(-?[\d/]+)(?:·(\S+))?", re.sub("[()]", "", text)
            ).groups()
            a, b, c = Fraction(a), Fraction(b), Fraction(c or 1)
            assert value == (a / b if sign == ":" else a + int(f"{sign}1") * b * c), text
            shown += 1
    assert shown >= 12
