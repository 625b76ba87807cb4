from fractions import Fraction as F
from itertools import combinations

import pytest
import sympy
from contract import codes, make_task, mark_text
from highs import highs_verdict

from lpexam.generator.kinds.vertices import OUTCOMES, VerticesInstance
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.vertices import anatomy_of
from lpexam.grader.marking import Task
from lpexam.solver.problem import Problem

# Both have the point (3, 1). The first is bounded; the second has the directions (1, 0), (1, 1).
BOX = Problem.of("max", [0, 0], [[1, 2], [1, 0]], "<=", [8, 4])
OPEN = Problem.of("max", [0, 0], [[1, 1], [-1, 1]], [">=", "<="], [2, 2])
ANSWERS = {
    BOX: {
        "basic": "(0,0), (0,4), (8,0), (4,0), (4,2)",
        "vertices": "A = (0,0), B = (4,0), C = (4,2), D = (0,4)",
        "combination": "1/4 (0,0) + 1/4 (4,0) + 1/2 (4,2)",
    },
    OPEN: {
        "basic": "(0,0), (0,2), (2,0), (-2,0)",
        "vertices": "(0,2), (2,0)",
        "degenerate": "(0,2)",
        "directions": "(1,0), (1,1)",
        "combination": "(2,0) + (1,1)",
    },
}


def marked(problem, **changes):
    instance = VerticesInstance(outcome="bounded", problem=problem, point=(3, 1))
    text = "\n".join(f"{key}: {value}" for key, value in (ANSWERS[problem] | changes).items())
    return mark_text(Task("vertices", instance, Setting()), text)


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("rows", [2, 3])
def test_the_key_agrees_with_sympy_and_highs(outcome, rows):
    for seed in range(3):
        task = make_task("vertices", seed, outcome=outcome, rows=rows).instance
        problem, truth = task.problem, anatomy_of(task)
        slacks = sympy.diag(*(1 if sign == "<=" else -1 for sign in problem.relations))
        matrix, basic, feasible = sympy.Matrix(problem.A).row_join(slacks), set(), []
        for basis in combinations(range(rows + 2), rows):
            if (square := matrix[:, list(basis)]).det():
                values = dict(zip(basis, square.solve(sympy.Matrix(problem.b)), strict=True))
                basic.add(x := tuple(F(str(values.get(j, 0))) for j in (0, 1)))
                feasible += [x] if min(values.values()) >= 0 else []
        assert (set(truth.basic), set(truth.shape.points)) == (basic, set(feasible))
        assert set(truth.degenerate) == {x for x in feasible if feasible.count(x) > 1}
        assert len(truth.degenerate) == outcome.endswith("degenerate")
        farthest = Problem.of("max", [1, 1], problem.A, problem.relations, problem.b)
        assert (highs_verdict(farthest)[0] == "unbounded") == outcome.startswith("un")
        assert len(truth.shape.rays) == 2 * outcome.startswith("un")
        assert tuple(sum(w * v[j] for w, v in truth.terms) for j in (0, 1)) == task.point
        assert (len(truth.terms), sum(w for w, _ in truth.vertex_terms)) == (3, 1)


def test_variants_have_the_same_fields_and_work():
    tasks = [make_task("vertices", outcome=outcome) for outcome in OUTCOMES]
    assert all(task.fields == tasks[0].fields for task in tasks)
    assert len({task.instance.work() for task in tasks}) == 1


@pytest.mark.parametrize(
    ("problem", "changes"),
    [
        (BOX, {}),
        (BOX, {"directions": "none", "degenerate": "žádné"}),
        (BOX, {"directions": "none, P is bounded", "degenerate": "nie ma żadnych"}),
        (BOX, {"basic": "\nx1=x2=0: (0,0)\nx1=x4=0: no solution\n(0,4), (8,0), (4,0), (4,2)"}),
        (BOX, {"basic": "\nx1 + 2x2 + x3 = 8\nx1 + x4 = 4\n" + ANSWERS[BOX]["basic"]}),
        (BOX, {"combination": "3/4 x (4,0) + 1/4 x (0,4)"}),
        (BOX, {"combination": "x = 3/4 B + 1/4 D"}),
        (BOX, {"combination": "(3; 1) = 0,125 A + 0,5 B + 0,25 C + 0,125 D"}),
        (BOX, {"combination": "0.17A + 0.42B + 0.33C + 0.08D = (3, 1)"}),
        (BOX, {"combination": "(3 (4,0) + (0,4)) / 4"}),
        (BOX, {"combination": r"\frac{3}{4} \cdot (4,0)^T + \frac{1}{4} \cdot (0,4)^T"}),
        (BOX, {"combination": "0 (0;0) + (3/4)*(4;0) + (1/4)*(0;4)"}),
        (
            BOX,
            {
                "basic": "\n{x3, x4}: P1 = (0,0,8,4) feasible\n(x2, x4): P2 = (0,4,0,4)\n"
                "x1, x4: P3 = (8,0,0,-4) not feasible\n{1,3}: P4 = (4,0,4,0)\nP5 = (4,2,0,0)\n"
                "x2, x3: singular",
                "vertices": "P1, P2, P4, P5",
                "combination": "3/4 P4 + 1/4 P2",
            },
        ),
        (OPEN, {}),
        (OPEN, {"basic": "(0,0), (0,2), (0,2), (0,2), (2,0), (-2,0)"}),
        (OPEN, {"directions": "(0.71; 0.71), (5; 0)"}),
        (OPEN, {"combination": "1/2 v1 + 1/2 v2 + 2 d1"}),
        (OPEN, {"combination": "1/2 (0,2) + 1/2 (2,0) + (2,0)"}),
        (OPEN, {"combination": "(2,0) + 1/3 (3,3)"}),
    ],
)
def test_every_right_description_earns_all(problem, changes):
    assert marked(problem, **changes).findings == ()


@pytest.mark.parametrize(
    ("problem", "key", "text", "reason"),
    [
        (BOX, "basic", "(0,0), (0,4), (4,0), (4,2)", "vertices.lacks_basic"),
        (BOX, "vertices", "(0,0), (0,4), (4,0), (4,2), (8,0)", "points.outside"),
        (BOX, "vertices", "(0,0), (0,4), (4,0), (4,2), (2,0)", "points.on_edge"),
        (BOX, "degenerate", "(0,0)", "vertices.not_degenerate"),
        (BOX, "directions", "(1,0)", "points.leaves"),
        (BOX, "combination", "1/2 (4,0) + 1/2 (2,2)", "vertices.stranger"),
        (BOX, "combination", "1/2 (4,0) + 1/2 (0,4)", "vertices.other_sum"),
        (BOX, "combination", "5/4 B - 1/2 C + 1/2 D - 1/4 A", "vertices.negative"),
        (BOX, "combination", "1/4 B + 1/2 C", "vertices.not_convex"),
        (OPEN, "degenerate", "none", "vertices.lacks_degenerate"),
        (OPEN, "directions", "(1,0), (1,1), (2,1)", "vertices.not_extreme"),
        (OPEN, "combination", "2 (1,0) + (1,1)", "vertices.not_convex"),
    ],
)
def test_a_mistake_is_named_and_charged_once(problem, key, text, reason):
    result = marked(problem, **{key: text})
    assert [finding.reason.key for finding in result.findings] == [reason]
    assert F(3, 4) <= result.score < 1


def test_a_miscalculated_basic_solution_is_paid_for_once():
    result = marked(
        BOX,
        basic="(0,0), (0,4), (8,0), (4,0), (4,1)",
        vertices="(0,0), (0,4), (4,0), (4,1)",
        combination="1/16 (0,4) + 3/4 (4,1) + 3/16 (0,0)",
    )
    assert (codes(result), len(result.findings), result.score) == (["conclusion"], 3, F(37, 40))


def test_guessing_earns_nothing():
    grid = ", ".join(f"({x},{y})" for x in range(0, 9, 2) for y in range(0, 9, 2))
    guesses = {"directions": "none", "degenerate": "none", "combination": "(3,1)"}
    assert marked(BOX, basic=grid, vertices=grid, **guesses).score == 0


def test_guessed_directions_cost_their_share_and_found_no_combination():
    result = marked(BOX, directions="(1,0), (0,1)", combination="A + 3 (1,0) + (0,1)")
    assert result.score == 1 - F(1, 8) - F(1, 4)
