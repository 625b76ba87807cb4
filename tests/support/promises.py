"""What the generator promises of a problem, checked without any of the search's code."""

import json
from itertools import combinations

from exam_files import lpexam

from lpexam.solver.big_m import split_m
from lpexam.solver.notation import Notation
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.solver.view import View


def flags(**options):
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]


def generated(count=1, seed=1, **options):
    """The problems that `lpexam generate --json` prints."""
    ran = lpexam("generate", "--json", *flags(count=count, seed=seed, **options))
    assert ran.status == 0, ran.err
    problems = [Problem.of(**data) for data in json.loads(ran.out)]
    assert len(problems) == count
    return problems


def parallel(u, v):
    return all(u[j] * v[k] == u[k] * v[j] for j, k in combinations(range(len(u)), 2))


def largest_numbers(trace):
    """The largest denominator and numerator of any cell, with the z_j row and both objectives."""
    views = [
        View(trace.equations, Notation(both_objectives=True)),
        View(trace.equations, Notation(cost_rows=True)),
    ]
    cells = [
        part
        for view in views
        for step in trace.steps
        for value in view.grid(step.tableau).cells.values()
        for part in split_m(value)
    ]
    return max(v.denominator for v in cells), max(abs(v.numerator) for v in cells)


def assert_form(problem, form):
    assert all(bound == (0, None) for bound in problem.bounds)
    if form == "standard":
        assert set(problem.relations) == {"<="} and min(problem.b) >= 0
    elif form == "equality":
        assert set(problem.relations) == {"="}
    else:
        assert any(r != "<=" and b > 0 for r, b in zip(problem.relations, problem.b, strict=True))


def assert_nothing_shows_at_a_glance(problem):
    assert all(map(any, problem.A)) and any(problem.c)
    assert not any(parallel(u, v) for u, v in combinations(problem.A, 2))
    assert problem.n == 2 or not any(parallel(problem.c, row) for row in problem.A)
    assert sum(v == 0 for row in problem.A for v in row) <= problem.m * problem.n / 4
    assert all(max(row) > 0 for row in problem.A)
    for j in range(problem.n):
        column = problem.column(j)
        assert any(column)
        if problem.direction * problem.c[j] > 0:
            pairs = zip(problem.relations, column, strict=True)
            assert max(column) > 0
            assert any({"<=": v > 0, ">=": v < 0, "=": v != 0}[r] for r, v in pairs)


def assert_outcome(instance):
    trace = solve(instance.problem, instance.rule, instance.start)
    outcome = instance.outcome
    assert (trace.cycle is not None) == (outcome == "cycling")
    degenerate = any(0 in step.tableau.b for step in trace.steps)
    if outcome in ("infeasible", "unbounded"):
        assert trace.status == outcome
    elif outcome != "cycling":
        assert trace.status == "optimal"
        assert outcome == "alternative" or degenerate == (outcome == "degenerate")
    return trace
