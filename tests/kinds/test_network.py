from fractions import Fraction as F
from itertools import combinations

import pytest
from contract import codes, make_task, mark_text
from highs import agrees_with_highs

from lpexam.generator.kinds.network import OUTCOMES, NetworkInstance
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.templates.blocks import Beside
from lpexam.templates.catalogue import Speaker
from lpexam.templates.figures import Figure, Label
from lpexam.templates.kind import pages
from lpexam.templates.pictures.labels import box_of, overlap, size_of

ARCS = ((1, 2, 5), (1, 3, 2), (2, 3, 1), (2, 4, 2), (3, 4, 6))
GRAPHS = {
    "shortest-path": ((1, 2, 1), (1, 3, 5), (2, 3, 2), (2, 4, 5), (3, 4, 3)),
    "flow": ARCS,
    "matching": ((1, 4, 1), (1, 5, 1), (1, 6, 1), (2, 4, 1), (3, 4, 1)),
}
PRIMALS = {
    "shortest-path": "min x12 + 5x13 + 2x23 + 5x24 + 3x34; x12 + x13 = 1; x12 = x23 + x24;"
    "x13 + x23 = x34; x24 + x34 = 1; x >= 0",
    "flow": "max x24 + x34; x12 = x23 + x24; x13 + x23 = x34; 0 <= x12 <= 5; 0 <= x13 <= 2;"
    "0 <= x23 <= 1; 0 <= x24 <= 2; 0 <= x34 <= 6",
    "matching": "max x14 + x15 + x16 + x24 + x34; x14 + x15 + x16 <= 1; x14 + x24 + x34 <= 1;"
    "x_ij >= 0",
}
RISES = "y2 - y1 <= 1; y3 - y1 <= 5; y3 - y2 <= 2; y4 - y2 <= 5; y4 - y3 <= 3"
CUT = "min 5z12 + 2z13 + z23 + 2z24 + 6z34; z12, z13, z23, z24, z34 >= 0;"
DROPS = "z12 >= y1 - y2; z13 >= y1 - y3; z23 >= y2 - y3; z24 >= y2 - y4; z34 >= y3 - y4"
INNER = "z12 + y2 >= 1; z13 + y3 >= 1; z23 >= y2 - y3; z24 >= y2; z34 >= y3"
COVER = "min y1+y2+y3+y4+y5+y6; y1+y4 >= 1; y1+y5 >= 1; y1+y6 >= 1; y2+y4 >= 1; y3+y4 >= 1; y >= 0"


def marked(outcome, text, *parts):
    instance = NetworkInstance(outcome=outcome, arcs=GRAPHS[outcome])
    return mark_text(Task("network", instance, Setting(parts=parts)), text)


def program(key, text):
    return f"{key}:\n" + text.replace(";", "\n") + "\n"


def subsets(items):
    return (set(c) for k in range(len(items) + 1) for c in combinations(items, k))


def by_brute_force(task):
    arcs, last = task.arcs, task.vertices
    if task.outcome == "matching":
        covers = subsets(range(1, last + 1))
        return min(len(c) for c in covers if all(i in c or j in c for i, j, _ in arcs))
    if task.outcome == "flow":
        sides = (side | {1} for side in subsets(range(2, last)))
        return min(sum(c for i, j, c in arcs if i in side and j not in side) for side in sides)

    def onwards(v):
        return min((length + onwards(j) for i, j, length in arcs if i == v), default=0)

    return onwards(1)


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("vertices", [None, 6, 7])
def test_both_programs_have_the_value_that_brute_force_finds(outcome, vertices):
    for seed in range(15):
        task = make_task("network", seed, outcome=outcome, vertices=vertices).instance
        pair = task.programs
        assert pair.value == by_brute_force(task)
        assert all(agrees_with_highs(p, "optimal", pair.value) for p in (pair.primal, pair.dual))
        assert vertices or 33 <= task.work() <= 40


@pytest.mark.parametrize("vertices", [None, 6, 7])
def test_no_label_covers_another_or_an_edge(vertices):
    page = pages("network")
    for seed in range(12):
        task = make_task("network", seed, vertices=vertices)
        arguments = task.instance, task.setting, Speaker("en")
        blocks = [*page.statement(*arguments), *page.key(*arguments)]
        blocks += [inner for b in blocks if isinstance(b, Beside) for inner in b.blocks]
        figures = [block for block in blocks if isinstance(block, Figure)]
        assert len(figures) == 2
        for figure in figures:
            labels = [shape for shape in figure.shapes if isinstance(shape, Label)]
            boxes = [box_of(label.at, size_of(label.content)) for label in labels]
            assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
            assert not any(label.backed for label in labels)


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_a_program_as_a_student_writes_it_is_right(outcome):
    assert marked(outcome, program("LP", PRIMALS[outcome]), "primal").findings == ()


@pytest.mark.parametrize(
    ("outcome", "dual"),
    [
        ("shortest-path", f"max y4 - y1; {RISES}"),
        ("shortest-path", f"max y4; {RISES}; y1 = 0"),
        ("shortest-path", f"max y4 - y1; {RISES}; y1 = 0"),
        ("shortest-path", f"max y4; {RISES.replace(' - y1', '')}"),
        ("shortest-path", "max y1; y1 <= y2 + 1; y1 <= y3 + 5; y2 <= y3 + 2; y2 <= 5; y3 <= 3"),
        ("shortest-path", f"max y1 + y4; {RISES.replace('- y1', '+ y1')}"),
        ("shortest-path", f"max d4 - d1; {RISES.replace('y', 'd')}"),
        ("flow", CUT + INNER),
        ("flow", CUT + "z12 - y2 >= 1; z13 - y3 >= 1; z23 >= y3 - y2; z24 >= -y2; z34 >= -y3"),
        ("flow", CUT + "z12 >= y2; z13 >= y3; z23 >= y3 - y2; z24 + y2 >= 1; z34 + y3 >= 1"),
        ("flow", f"{CUT}{DROPS}; y1 - y4 = 1"),
        ("flow", f"{CUT}{DROPS}; y1 - y4 >= 1; y1, y2, y3, y4 >= 0"),
        ("flow", f"{CUT}{DROPS}; y1 = 1; y4 = 0"),
        ("flow", f"{CUT}{DROPS}; y1 - y4 >= 1; y4 = 0"),
        ("matching", COVER),
    ],
)
def test_every_usual_form_of_the_dual_is_right(outcome, dual):
    assert marked(outcome, program("dual", dual), "dual").findings == ()


@pytest.mark.parametrize(
    ("outcome", "dual", "least"),
    [
        ("shortest-path", f"min y4 - y1; {RISES}", F(3, 4)),
        ("shortest-path", f"max y4; {RISES}", F(3, 4)),
        ("shortest-path", f"max y4; {RISES}; y1 = 0; y2, y3, y4 >= 0", F(5, 6)),
        ("flow", CUT + DROPS, F(1, 2)),
        ("flow", f"{CUT}{INNER}; y2, y3 >= 0", F(5, 6)),
        ("matching", COVER.replace("; y >= 0", ""), F(3, 4)),
        ("matching", COVER + "; y1 = 0", F(1, 2)),
    ],
)
def test_one_mistake_in_the_dual_costs_a_part_of_it(outcome, dual, least):
    result = marked(outcome, program("dual", dual), "dual")
    assert codes(result) == ["setup"] and least <= result.score < 1


def test_reversing_every_capacity_is_one_mistake_even_where_one_is_redundant():
    primal = "max x12 + x13; x12 = x23 + x24; x13 + x23 = x34; x >= 0;"
    primal += "x12 >= 5; x13 >= 2; x23 >= 1; x24 >= 2; x34 >= 6"
    assert codes(marked("flow", program("primal", primal), "primal")) == ["setup"]


def test_the_dual_of_her_own_wrong_program_follows_through():
    primal = program(
        "primal", PRIMALS["flow"].replace("<= 5", "<= 2").replace("x24 + x34;", "x12 + x13;")
    )
    dual = program("dual", CUT.replace("5z12", "2z12") + INNER)
    result = marked("flow", primal + dual, "primal", "dual")
    assert [finding.code for finding in result.findings] == ["setup", "follow-through"]


def test_the_dual_of_her_own_right_program_is_right():
    dual = "min y1 + y4; y1 + y4 >= 1; y1 >= 1; y4 >= 1; y1, y4 >= 0"
    text = program("primal", PRIMALS["matching"]) + program("dual", dual)
    assert marked("matching", text, "primal", "dual").findings == ()


@pytest.mark.parametrize(
    ("outcome", "text"),
    [
        ("shortest-path", "path: 1 -> 2 -> 3 -> 4\npotentials: 0; 1; 3; 6\nvalue: 6"),
        ("shortest-path", "cesta: 1→2→4\npotenciály: 10 11 13 16\nhodnota: 6"),
        ("shortest-path", "path: (1,2), (2,4)\npotentials: 6, 5, 3, 0\nvalue: 6"),
        ("shortest-path", "x: x12 = 1, x24 = 1\ny: y2 = 1, y3 = 3, y4 = 6\nvalue: 6"),
        ("shortest-path", "x: 1; 0; 1/2; 1/2; 1/2\ny: 1; 3; 6\nvalue: 6"),
        ("flow", "flow: 3 2 1 2 3\ncut: V1 = {1, 2}\nvalue: 5"),
        ("flow", "tok: x12=3, x13=2, x23=1, x24=2, x34=3\nřez: {1,2} | {3,4}\nhodnota: 5"),
        ("flow", "flow: 3/5; 2/2; 1/1; 2/2; 3/6\ncut: S = {1, 2}, T = {3, 4}\nvalue: 5"),
        ("flow", "flow: 3 2 1 2 3\ncut: 3 and 4\nvalue: 5"),
        ("flow", "flow: 3 2 1 2 3\ncut: 1-3, 2-3, 2-4\nvalue: 5"),
        ("flow", "flow: 3 2 1 2 3\ny: z13 = 1, z23 = 1, z24 = 1\nvalue: 5"),
        ("matching", "matching: {6,1}, {3,4}\ncover: {1; 4}\nvalue: 2"),
        ("matching", "skojarzenie: x15, x24\npokrycie: y1, y4\nwartość: 2"),
        ("matching", "x: 0; 0.5; 0.5; 1; 0\ny: 1 0 0 1 0 0\nvalue: 2"),
    ],
)
def test_any_optimum_in_any_notation_is_right(outcome, text):
    assert marked(outcome, text, "optima").findings == ()


@pytest.mark.parametrize(
    ("outcome", "text", "reason"),
    [
        ("shortest-path", "path: 1 3 4", "not_optimal"),
        ("shortest-path", "path: 1 3 2 4", "backwards"),
        ("shortest-path", "path: 1 2 3", "breaks"),
        ("shortest-path", "potentials: 0 1 5 6", "breaks"),
        ("shortest-path", "potentials: 0 0 0 0", "not_optimal"),
        ("flow", "flow: 5 2 1 2 3", "breaks"),
        ("flow", "cut: 1", "not_optimal"),
        ("flow", "cut: 1 2 3 4", "cut_both"),
        ("flow", "cut: 1-3, 2-4", "cut_open"),
        ("matching", "matching: 1-4, 2-4", "breaks"),
        ("matching", "matching: 1-4, 2-5", "no_edge"),
        ("matching", "cover: 1 2 3", "not_optimal"),
        ("matching", "cover: 1 9", "no_vertex"),
    ],
)
def test_a_wrong_optimum_is_refuted(outcome, text, reason):
    result = marked(outcome, text, "optima")
    assert result.score == 0 and f"network.{reason}" in [f.reason.key for f in result.findings]


CAPACITIES = "x12 <= 5; x13 <= 2; x23 <= 1; x24 <= 2; x34 <= 6; x >= 0"
BALANCES = "x12 = x23 + x24; x13 + x23 = x34"


@pytest.mark.parametrize(
    "primal",
    [
        f"max v; x12 + x13 = v; {BALANCES}; x24 + x34 = v; {CAPACITIES}",
        f"max x41; x12 + x13 = x41; {BALANCES}; x24 + x34 = x41; {CAPACITIES}",
        f"max x12 + x13; {BALANCES}; {CAPACITIES}".replace("ax x", "ax f").replace(" x", " f"),
    ],
)
def test_the_value_of_a_flow_may_have_a_variable_and_the_arcs_another_letter(primal):
    assert marked("flow", program("primal", primal), "primal").findings == ()


def test_a_mistyped_arc_is_left_to_a_person():
    primal = f"max x12 + x13; {BALANCES.replace('x34', 'x43')}; {CAPACITIES}"
    assert codes(marked("flow", program("primal", primal), "primal")) == ["unreadable"]


def test_a_sum_may_have_dots():
    dual = COVER.replace("y1+y2+y3+y4+y5+y6", "y1 + ... + y6")
    assert marked("matching", program("dual", dual), "dual").findings == ()


def test_one_bound_on_every_variable_is_one_mistake():
    result = marked("matching", program("dual", COVER.replace("y >= 0", "0 <= y <= 1")), "dual")
    assert (codes(result), result.score) == (["setup"], F(3, 4))


@pytest.mark.parametrize(
    ("outcome", "text"),
    [
        ("shortest-path", "path: 1-2-4 (length 6)\npotentials: 0 1 3 6\nvalue: 6"),
        ("flow", "flow: 3 2 1 2 3\ncut: {1, 2}, kapacita 5\nvalue: 5"),
        ("matching", "matching: edges 1-5 and 2-4\ncover: wierzchołki 1 i 4\nvalue: 2"),
    ],
)
def test_an_optimum_may_come_with_words_and_its_measure(outcome, text):
    assert marked(outcome, text, "optima").findings == ()


def test_a_reversed_capacity_is_not_taken_for_a_sign_condition():
    primal = f"max x12 + x13; {BALANCES}; {CAPACITIES.replace('<=', '>=').removesuffix('; x >= 0')}"
    result = marked("flow", program("primal", primal), "primal")
    assert {f.diagnosis.key for f in result.findings if f.diagnosis} == {"formulation.reversed"}
