"""A problem in disguise is the same problem, and a class never gets one twice."""

from fractions import Fraction
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st
from promises import generated

from lpexam.generator.distinct import generate_distinct
from lpexam.generator.fingerprint import fingerprint
from lpexam.generator.kind import Instance, Options, Recipe, Unsatisfiable, recipe
from lpexam.generator.stream import Stream
from lpexam.solver.problem import Problem

TURNED = {"<=": ">=", ">=": "<=", "=": "="}


def lists(elements, size):
    return st.lists(elements, min_size=size, max_size=size)


@given(st.integers(1, 4), st.integers(2, 4), st.data())
def test_permuting_and_scaling_keep_the_fingerprint(m, n, data):
    *lines, costs = data.draw(lists(lists(st.integers(-4, 4), n + 1), m + 1))
    relations = data.draw(lists(st.sampled_from(sorted(TURNED)), m))
    *factors, gain = data.draw(lists(st.sampled_from([1, 2, -1, -3, Fraction(1, 2)]), m + 1))
    units = data.draw(lists(st.integers(1, 3), n))
    rows, columns = (data.draw(st.permutations(range(size))) for size in (m, n))
    plain = Problem.of("max", costs[:n], [a[:n] for a in lines], relations, [a[n] for a in lines])
    disguised = Problem.of(
        "max" if gain > 0 else "min",
        [gain * units[j] * costs[j] for j in columns],
        [[factors[i] * units[j] * lines[i][j] for j in columns] for i in rows],
        [relations[i] if factors[i] > 0 else TURNED[relations[i]] for i in rows],
        [factors[i] * lines[i][n] for i in rows],
    )
    assert fingerprint(disguised) == fingerprint(plain)


@pytest.mark.parametrize(
    "change",
    [{"c": [4, 3]}, {"b": [9, 11]}, {"A": [[1, 3], [2, 1]]}, {"relations": ["<=", ">="]}],
    ids=str,
)
def test_one_change_makes_another_problem(change):
    data = {"sense": "max", "c": [4, 2], "A": [[1, 3], [2, -1]], "relations": "<=", "b": [9, 10]}
    assert fingerprint(Problem.of(**data)) != fingerprint(Problem.of(**data | change))


def test_infeasible_tasks_with_the_same_rows_are_one_task():
    def task(c):
        problem = Problem.of("max", c, [[1, 2], [1, 1]], ["<=", ">="], [2, 5])
        return recipe("simplex").instance(outcome="infeasible", problem=problem)

    assert task([1, 3]).fingerprint() == task([5, -2]).fingerprint()


def test_small_problems_differ_even_when_permuted_and_scaled():
    def shape(problem):
        """Each row as its intercepts, and the objective as its slope, the lesser way round."""
        rows = [[v / side for v in row] for row, side in zip(problem.A, problem.b, strict=True)]
        turns = [
            (problem.c[k] / problem.c[1 - k], [(r[k], r[1 - k]) for r in rows]) for k in (0, 1)
        ]
        return min((slope, tuple(sorted(lines))) for slope, lines in turns)

    assert len(set(map(shape, generated(150, rows=2, variables=2)))) == 150


def test_a_class_that_has_used_up_the_small_numbers_gets_larger_ones():
    simplex = recipe("simplex")
    [options] = simplex.options(rows=2, variables=2, outcome="degenerate").deal()
    stream = Stream("crowded")
    small = {simplex.generate(options, stream).fingerprint() for _ in range(60)}
    task = generate_distinct(simplex, options, Stream("crowded"), set(small))
    assert task.fingerprint() not in small


def test_too_few_different_problems_are_refused_and_never_repeated():
    draws = count()
    three = Recipe("", Options, Instance, (), lambda *_: Instance(outcome=str(next(draws) % 3)))
    taken = set()
    made = [generate_distinct(three, Options(), Stream(1), taken).outcome for _ in range(3)]
    assert made == ["0", "1", "2"]
    with pytest.raises(Unsatisfiable, match="after 3"):
        generate_distinct(three, Options(), Stream(1), taken)
