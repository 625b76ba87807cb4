"""Random problems in every notation: the model earns all, and each mistake is found in place."""

from fractions import Fraction
from itertools import islice, permutations
from typing import get_args

from contract import make_task, mark_filled
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems

from lpexam.grader.kind import Setting
from lpexam.grader.kinds.simplex import check_task, key_of
from lpexam.grader.planting import planted_choices, planted_slips
from lpexam.grader.sheet import read_sheet
from lpexam.grader.tableau_runs import worked_answer
from lpexam.grader.writing import write_answer
from lpexam.solver.equations import Start
from lpexam.solver.notation import PRESETS, notation_from
from lpexam.solver.rules import Rule
from lpexam.solver.view import view_of
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json

MIXES = [
    {"preset": "classic", "slack_name": "s", "artificial_name": "a", "b_side": "left"},
    {"preset": "cj-zj", "row_sign": "z-c", "both_objectives": True, "objective_name": "f"},
    {"preset": "chvatal", "slack_name": "w", "form": "max"},
    {"preset": "row-zero", "both_objectives": True, "first_phase": "min"},
]
NOTATIONS = st.sampled_from([*PRESETS.values(), *map(notation_from, MIXES)])


@st.composite
def tasks(draw):
    rule, start = draw(st.sampled_from(get_args(Rule))), draw(st.sampled_from(get_args(Start)))
    return check_task(draw(problems()), rule, start, Setting(draw(NOTATIONS)))


def mark(task, filled, language="en"):
    text = write_answer(task.fields, filled, language)
    result = task.mark(read_sheet(text).tasks[0])
    worded = result_json(result, Speaker(language))["findings"]
    return result, "\n".join([text, *map(str, worded)])


@settings(max_examples=400)
@given(tasks(), st.sampled_from(LANGUAGES))
def test_model_sheet_has_no_findings_and_a_blank_one_earns_nothing(task, language):
    result, shown = mark(task, task.model(), language)
    assert (result.score, result.findings) == (1, ()), shown
    assert task.mark(()).score == 0


@settings(max_examples=250)
@given(tasks(), st.integers(0, 50), st.integers(0, 12), st.sampled_from(LANGUAGES))
def test_a_slip_is_found_at_its_cell_and_charged_once(task, step, cell, language):
    key = key_of(task.instance, task.setting)
    view = view_of(key, task.setting.notation)
    slips = list(islice(planted_slips(key, view, step % len(key.steps) + 1), cell + 1))
    for planted in slips[-1:]:
        result, shown = mark(task, worked_answer(view, planted.steps), language)
        found = [f for f in result.findings if f.code != "follow-through"]
        assert [(f.code, f.tableau, f.column) for f in found] == [
            (planted.code, planted.tableau, planted.column)
        ], shown
        assert found[0].row in (planted.row, "zj"), shown
        assert result.score < 1
        if len(planted.steps) > 1 and planted.tableau > 1:
            assert result.score > Fraction(1, 2), shown


@settings(max_examples=200)
@given(tasks(), st.integers(0, 12), st.sampled_from(LANGUAGES))
def test_a_wrong_choice_is_reported_on_the_tableau_that_it_produced(task, index, language):
    key = key_of(task.instance, task.setting)
    view = view_of(key, task.setting.notation)
    for planted in list(islice(planted_choices(key, view), index + 1))[-1:]:
        result, shown = mark(task, worked_answer(view, planted.steps), language)
        found = [(f.code, f.tableau) for f in result.findings if f.code != "follow-through"]
        assert found == [(planted.code, planted.tableau)], shown
        assert 0 < result.score < 1


def test_a_classmates_work_earns_nothing_for_the_steps():
    class_ = [make_task("simplex", seed, "rohn", outcome="degenerate") for seed in range(8)]
    for mine, hers in permutations(class_, 2):
        result = mark_filled(mine, hers.model())
        paid = zip(result.findings, result.charges, strict=True)
        assert sum(cost for finding, cost in paid if finding.part == "steps") == Fraction(3, 5)
