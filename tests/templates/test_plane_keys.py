"""The pictures in the keys of two-variable problems."""

import math
from itertools import combinations

import pytest
from contract import make_task

from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import Speaker
from lpexam.templates.explain.path import path_blocks
from lpexam.templates.figures import THICK, Circle, Figure, Label, Line
from lpexam.templates.kind import pages
from lpexam.templates.pictures.labels import box_of, overlap, size_of

ROWS = [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10]


def shapes(figure, sort):
    return [shape for shape in figure.shapes if isinstance(shape, sort)]


@pytest.mark.parametrize("kind", ["graphical", "vertices", "optimal-set", "simplex"])
def test_no_label_of_a_key_covers_another_or_a_point(kind):
    for seed in range(15):
        task = make_task(kind, seed, variables=2)
        key = pages(kind).key(task.instance, task.setting, Speaker("en"))
        [figure] = [block for block in key if isinstance(block, Figure)]
        boxes = [box_of(label.at, size_of(label.content)) for label in shapes(figure, Label)]
        dots = [box_of(circle.centre, (1, 1)) for circle in shapes(figure, Circle)]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
        assert not any(overlap(box, dot) for box in boxes for dot in dots)


def test_the_path_has_an_arrow_for_each_pivot_and_ends_at_the_ringed_optimum():
    [figure] = path_blocks(solve(Problem.of("max", [4, 2], *ROWS)))
    arrows = [line for line in shapes(figure, Line) if line.arrow and line.width == THICK]
    [ring] = [circle for circle in shapes(figure, Circle) if circle.grey == 1]
    assert len(arrows) == 2 and math.dist(arrows[-1].points[-1], ring.centre) < 1.5


def test_an_optimal_edge_is_ringed_at_both_ends_and_gets_a_second_level_line():
    [figure] = path_blocks(solve(Problem.of("max", [2, 3], *ROWS)))
    assert sum(circle.grey == 1 for circle in shapes(figure, Circle)) == 2
    assert sum(line.dash == "dashed" for line in shapes(figure, Line)) == 2
