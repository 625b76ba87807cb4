from dataclasses import replace
from fractions import Fraction as F

import pytest
import sympy
from contract import codes, make_task, mark_filled, mark_text
from pydantic import ValidationError
from sheets import PROBLEM
from sympy_tableau import sympy_tableau

from lpexam.generator.constructions.tableau_identities import Spot
from lpexam.generator.kind import Unsatisfiable
from lpexam.generator.kinds.fill_tableau import FillTableauInstance, FillTableauOptions
from lpexam.grader.kind import Setting, marker
from lpexam.grader.marking import Task
from lpexam.solver.notation import PRESETS
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages
from lpexam.templates.render.terminal import render

KIND = "fill-tableau"
BUILT = """tableau:
   x1 x2 x3   x4   x5 | b
x3  0  0  1 -5/8  9/8 | 9
x2  0  1  0  1/4 -1/4 | 2
x1  1  0  0  1/8  3/8 | 6
z   0  0  0    1    1 | 28
optimal: yes
"""
# g = b_2 = 18, h = -5/8 in B⁻¹, k = x1 = 6 and p = z = 28.
GAPS = Spot(False, 1, -1), Spot(True, 0, 3), Spot(True, 2, -1), Spot(True, -1, -1)


def textbook(gaps=(), notation="classic", **setting):
    instance = FillTableauInstance(outcome="optimal", problem=PROBLEM, basis=(2, 1, 0), gaps=gaps)
    return Task(KIND, instance, Setting(PRESETS[notation], **setting))


def all_solutions(instance):
    """The gaps' values that make the later tableau the first one's at the basis, by sympy."""
    problem, basis = instance.problem, list(instance.basis)
    m, n = problem.m, problem.n
    first, later = (
        body.row_join(values).col_join(prices.row_join(sympy.Matrix([value])))
        for body, values, prices, value in (
            sympy_tableau(problem, b) for b in (range(n, n + m), basis)
        )
    )
    unknowns = sympy.symbols(f"u:{len(instance.gaps)}")
    for unknown, gap in zip(unknowns, instance.gaps, strict=True):
        (later if gap.later else first)[gap.row, gap.column] = unknown
    rows = first[:m, basis] * later[:m, :] - first[:m, :]
    prices = first[m, :] - first[m, basis] * later[:m, :] - later[m, :]
    found = sympy.solve([*rows, *prices], unknowns, dict=True)
    return [[solution.get(unknown) for unknown in unknowns] for solution in found]


@pytest.mark.parametrize(
    "options", [{}, {"gaps": 10}, {"gaps": 4, "data_gaps": 4}, {"rows": 2, "gaps": 5}]
)
def test_the_gaps_have_one_solution_and_it_is_the_keys(options):
    for seed in range(4):
        task = make_task(KIND, seed, **options)
        assert len(task.fields) == options.get("gaps", 6)
        assert all_solutions(task.instance) == [[value for _, value in task.model()]]


def test_undetermined_gaps_are_never_keyed():
    column = tuple(Spot(later, i, -1) for later in (False, True) for i in range(3))
    with pytest.raises(ArithmeticError):
        textbook(column).instance.steps()


@pytest.mark.parametrize("mode", ["gaps", "basis"])
def test_variants_ask_for_the_same_work_and_have_their_outcome(mode):
    instances = [make_task(KIND, seed, mode=mode).instance for seed in range(16)]
    works = [instance.work() for instance in instances]
    assert max(works) - min(works) <= max(4, 0.3 * max(works))
    for instance in instances:
        _, values, prices, _ = sympy_tableau(instance.problem, instance.basis)
        assert min(values) > 0
        assert (min(prices) >= 0) == (instance.outcome == "optimal")


@pytest.mark.parametrize("notation", PRESETS)
def test_a_whole_tableau_is_keyed_and_marked_in_every_notation(notation):
    for seed, sense in enumerate(("max", "min")):
        task = make_task(KIND, seed, notation, mode="basis", sense=sense, inverse=bool(seed))
        assert mark_filled(task, task.model(), "cs").score == 1
        for specimen in marker(KIND).specimens(task.instance, task.setting):
            assert codes(mark_filled(task, specimen.filled)) == [specimen.code] * bool(
                specimen.code
            )
        other = make_task(KIND, seed + 9, notation, mode="basis", sense=sense)
        assert mark_filled(task, other.model()).score <= F(1, 4)
        key = render(pages(KIND).key(task.instance, task.setting, Speaker("pl")), "pl")
        assert str(task.instance.tableau().b[0]) in key


def test_the_rows_of_costs_do_not_give_a_gap_away():
    task = textbook((Spot(False, -1, 0),), "cj-zj")
    task = replace(
        task,
        instance=task.instance.model_copy(update={"problem": replace(PROBLEM, c=(F(37), F(2)))}),
    )
    assert "37" not in render(
        pages(KIND).statement(task.instance, task.setting, Speaker("en")), "en"
    )


@pytest.mark.parametrize(
    "sheet",
    ["g: 18\nh: -5/8\nk: 6\np: 28", "P = 28, g = 18; h = -0,625, k=6", "g=18\nh=-0.63\nk=6\np=28"],
)
def test_gaps_as_typed(sheet):
    assert mark_text(textbook(GAPS), sheet).score == 1


def test_a_slip_in_one_gap_is_charged_once():
    result = mark_text(textbook(GAPS), "g: 18\nh: -5/8\nk: 7\np: 32")
    assert (codes(result), result.score) == (["arithmetic"], F(3, 4))
    assert mark_text(textbook(GAPS), "g: 18\nh: -5/8\nk: 7\np: 31").score == F(1, 2)


def test_a_dictionarys_gap_is_the_coefficient_as_it_stands():
    assert mark_text(textbook(GAPS, "chvatal"), "g: 18\nh: 5/8\nk: 6\np: 28").score == 1


def test_rounding_costs_only_where_fractions_are_asked_for():
    result = mark_text(textbook(GAPS, fractions=True), "g=18\nh=-0.63\nk=6\np=28")
    assert result.score == F(7, 8)


@pytest.mark.parametrize("guess", [0, 1])
def test_one_number_for_every_gap_earns_little(guess):
    tasks = [make_task(KIND, seed) for seed in range(12)]
    scores = [mark_filled(t, [(f.key, F(guess)) for f in t.fields]).score for t in tasks]
    assert sum(scores) / len(scores) < F(1, 4)


def test_rows_in_another_order_or_as_a_dictionary_are_right():
    head, header, first, second, *rest = BUILT.split("\n")
    assert mark_text(textbook(), "\n".join([head, header, second, first, *rest])).score == 1
    dictionary = "x1 = 6 - 1/8 x4 - 3/8 x5\nx2 = 2 - x4/4 + x5/4\nx3 = 9 + 5/8 x4 - 9/8 x5"
    sheet = f"słownik:\nz = 28 - x4 - x5\n{dictionary}\noptimal: tak"
    assert mark_text(textbook(notation="kowalik"), sheet).score == 1


def test_a_corner_priced_from_a_wrong_value_costs_nothing_more():
    result = mark_text(textbook(), BUILT.replace("| 6", "| 7").replace("28", "32"))
    assert [(f.code, f.row, f.column) for f in result.findings] == [
        ("arithmetic", "x1", "b"),
        ("follow-through", None, None),
    ]
    assert result.score == 1 - F(7, 8) / 6


def test_the_other_sign_convention_is_one_mistake_and_the_verdict_follows():
    result = mark_text(textbook(), BUILT.replace("1    1 |", "-1 -1 |").replace("yes", "no"))
    assert (codes(result), result.score) == (["arithmetic"], 1 - F(7, 8) / 6)


def test_an_empty_cell_loses_only_its_share():
    result = mark_text(textbook(), BUILT.replace("28", "?"))
    assert (codes(result), result.score) == (["missing"], 1 - F(7, 8) / 6)


def test_the_first_tableau_earns_nothing():
    rows = "x3 -1 3 1 0 0 9\nx4 2 3 0 1 0 18\nx5 2 -1 0 0 1 10\nz -4 -2 0 0 0 0"
    result = mark_text(textbook(), f"tableau:\n{rows}\noptimal: no")
    assert (codes(result), result.score) == (["setup", "conclusion"], 0)


def test_impossible_requests_name_what_to_change():
    with pytest.raises(ValidationError, match="mode basis"):
        FillTableauOptions(mode="basis", gaps=3)
    with pytest.raises(Unsatisfiable, match="uniquely determined"):
        make_task(KIND, rows=2, variables=2, gaps=10)


@pytest.mark.parametrize("row", ["", "z -4 -2 0 0 0 0\n"])
def test_an_objective_row_left_out_or_copied_loses_just_its_cells(row):
    result = mark_text(textbook(), BUILT.replace("z   0  0  0    1    1 | 28\n", row))
    assert (codes(result), result.score) == (["missing"], 1 - F(7, 8) / 2)


def test_a_gap_struck_out_is_missing_and_a_verdict_may_be_a_sentence():
    assert codes(mark_text(textbook(GAPS), "g: 18\nh: ?\nk: -\np: 28")) == ["missing"] * 2
    assert mark_text(textbook(), BUILT.replace("yes", "it is optimal")).findings == ()


def test_the_sheet_of_a_dictionary_asks_for_a_dictionary():
    assert textbook(notation="kowalik").fields[0].key == "dictionary"
