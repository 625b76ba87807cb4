import math
import random
from fractions import Fraction as F
from itertools import combinations, pairwise

import pytest
from sample_document import GENERAL, PROBLEM, pictures

from lpexam.solver.errors import InputError
from lpexam.solver.problem import Problem
from lpexam.templates.blocks import Beside
from lpexam.templates.figures import Figure, Label, Line, Polygon
from lpexam.templates.pictures.charts import bar_chart, histogram
from lpexam.templates.pictures.graph import Edge, Vertex, graph
from lpexam.templates.pictures.labels import box_of, overlap, size_of
from lpexam.templates.pictures.plane import empty_grid, region
from lpexam.templates.pictures.window import clipped, fitting, half_planes, vertices
from lpexam.templates.render.plain import plain_text


def random_problem(seed):
    draw = random.Random(seed)
    m, scale = draw.randint(1, 5), draw.choice([1, 1, 1, 100, F(1, 10)])
    return Problem.of(
        draw.choice(["max", "min"]),
        [draw.randint(-5, 5) for _ in range(2)],
        [[draw.randint(-4, 6) for _ in range(2)] for _ in range(m)],
        [draw.choice(["<="] * 5 + [">=", ">=", "="]) for _ in range(m)],
        [scale * draw.randint(-4, 20) for _ in range(m)],
        [draw.choice([(0, None)] * 4 + [(None, None), (None, 0), (1, 4)]) for _ in range(2)],
    )


def assert_labels_are_apart_and_inside(figure):
    boxes = [box_of(s.at, size_of(s.content)) for s in figure.shapes if isinstance(s, Label)]
    assert boxes
    assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
    for left, bottom, right, top in boxes:
        assert min(left, bottom, figure.width - right, figure.height - top) >= -0.01


@pytest.mark.parametrize("seed", range(60))
def test_labels_of_a_region_never_overlap(seed):
    problem = random_problem(seed)
    corners = vertices(half_planes(problem))
    level = problem.value(corners[-1]) if corners else None
    assert_labels_are_apart_and_inside(region(problem, corners[-2:], level=level, path=corners))
    assert_labels_are_apart_and_inside(empty_grid(problem))


def test_labels_of_the_other_pictures_never_overlap():
    blocks = [
        b for block in pictures() for b in (block.blocks if isinstance(block, Beside) else [block])
    ]
    lying = bar_chart([("a mistake with a long name", 3), ("another", 0)] * 4)
    for figure in [lying, *(block for block in blocks if isinstance(block, Figure))]:
        assert_labels_are_apart_and_inside(figure)


@pytest.mark.parametrize("seed", range(30))
def test_the_window_holds_every_vertex_and_the_grey_is_feasible(seed):
    problem = random_problem(seed)
    window, planes = fitting(problem), half_planes(problem)
    shown = clipped(window.corners(), planes)
    assert set(vertices(planes)) <= set(shown)
    for x in shown:
        for row, relation, side in zip(problem.A, problem.relations, problem.b, strict=True):
            left = row[0] * x[0] + row[1] * x[1]
            assert {"<=": left <= side, ">=": left >= side, "=": left == side}[relation]


def test_the_textbook_region_is_a_pentagon():
    figure = region(PROBLEM)
    assert [len(s.points) for s in figure.shapes if isinstance(s, Polygon)] == [5]
    assert "(0, 0), (0, 3), (3, 4), (5, 0) and (6, 2)" in plain_text(figure.alt, "en")


def test_ticks_point_into_the_feasible_side():
    for relation, sign in (("<=", -1), (">=", 1)):
        figure = region(Problem.of("max", [1, 1], [[1, 1]], relation, [4]))
        ticks = [s.points for s in figure.shapes if isinstance(s, Line) and s.width == 0.2]
        assert ticks
        assert all(sign * (sum(tip) - sum(foot)) > 0 for foot, tip in ticks)


def test_an_empty_region_has_no_grey():
    figure = region(Problem.of("max", [1, 1], [[1, 1], [1, 2]], ["<=", ">="], [1, 6]))
    assert not any(isinstance(shape, Polygon) for shape in figure.shapes)
    assert "no point in common" in plain_text(figure.alt, "en")


def test_only_two_variables_can_be_drawn():
    with pytest.raises(InputError, match="two variables"):
        region(GENERAL)


def test_an_edge_bends_round_a_vertex_in_its_way():
    figure = graph([Vertex(name, (k, 0)) for k, name in enumerate("abc")], [Edge("a", "c")])
    middle = next(s.at for s in figure.shapes if isinstance(s, Label) and s.content == "b")
    route = figure.shapes[0].points
    assert min(math.dist(p, middle) for p in route) > 3
    assert max(math.dist(p, q) for p, q in pairwise(route)) < 8


def test_a_histogram_counts_full_marks_in_its_last_range():
    assert (
        plain_text(histogram([0, 4.9, 5, 10], 10, 2).alt, "en")
        == "A bar chart: 0–5: 2 and 5–10: 2."
    )
