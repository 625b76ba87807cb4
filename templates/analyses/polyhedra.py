"""Basic solutions, vertices and directions, the optimal set, and a point written by vertices."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...solver.analyses.basic_solutions import BasicSolutions, basic_solutions
from ...solver.analyses.optimal_basis import naming_of
from ...solver.analyses.optimal_set import optimal_set
from ...solver.analyses.polyhedra import (
    Decomposition,
    Polyhedron,
    TooLarge,
    polyhedron,
)
from ...solver.notation import Notation
from ...solver.numbers import Vector, dot
from ...solver.phrases import Name, linear
from ...solver.problem import FREE, Problem, default_names
from ...solver.trace import Trace
from ..blocks import Block, Content, Formula, Heading, LongTable, System
from ..catalogue import Speaker
from ..maths import joined, maths
from .report import Report, lead, report, sentences, variables

_MOST_BASES_SHOWN = 130
_MOST_TERMS_SHOWN = 4


def vertices_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    problem = trace.problem
    shape = polyhedron(problem)
    try:
        found = basic_solutions(problem, naming_of(trace.equations))
    except TooLarge:
        found = None
    blocks = [Heading(say("polyhedra.bases"), 3), *_basis_blocks(found, say)]
    blocks.append(Heading(say("polyhedra.feasible_set"), 3))
    if shape.points:
        blocks += [
            *generator_blocks(problem, shape, say),
            lead(say, "polyhedra.all_feasible"),
            *_formula(shape, say),
        ]
    else:
        blocks.append(say.paragraph("polyhedra.empty"))
    bases = found and [
        {
            "basis": [found.form.problem.names[j] for j in solution.basis],
            "values": solution.values,
            "x": solution.x,
            "feasible": solution.is_feasible,
            "degenerate": solution.is_degenerate,
        }
        for solution in found.solutions
    ]
    return report(say, "vertices", blocks, basic_solutions=bases, **shape_data(shape))


def optimal_set_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    if trace.status != "optimal":
        blocks: list[Block] = [say.paragraph(f"analysis.no_optimum_{trace.status}")]
        return report(say, "optimal-set", blocks, unique=None, **shape_data(Polyhedron(())))
    found = optimal_set(trace)
    zeros = variables(found.zero_costs)
    parts = [say("polyhedra.zeros", names=zeros) if zeros else say("polyhedra.no_zeros")]
    if found.is_unique:
        parts += [say("polyhedra.zeros_blocked")] if zeros else []
        blocks = [sentences([*parts, say("polyhedra.unique", x=found.x)])]
    else:
        parts.append(say("polyhedra.not_unique", x=found.x, other=found.other, value=found.value))
        face = System.of(found.face)
        rows = [replace(row, label=None) for row in face.rows[1:]]
        blocks = [sentences(parts)]
        if rows:
            blocks += [lead(say, "polyhedra.face"), System(rows, face.conditions, face.variables)]
        if found.shape is None:
            blocks.append(say.paragraph("polyhedra.too_many_optima"))
        else:
            blocks += generator_blocks(trace.problem, found.shape, say)
            blocks += [lead(say, "polyhedra.all_optima"), *_formula(found.shape, say)]
    data = shape_data(found.shape) if found.shape else dict.fromkeys(shape_data(Polyhedron(())))
    return report(say, "optimal-set", blocks, unique=found.is_unique, other=found.other, **data)


def shape_data(shape: Polyhedron) -> dict[str, Any]:
    return {
        "vertices": shape.vertices,
        "points": shape.points,
        "rays": shape.rays,
        "lines": shape.lines,
    }


def generator_blocks(problem: Problem, shape: Polyhedron, say: Speaker) -> list[Block]:
    kinds = ("point", "direction", "line") if shape.lines else ("vertex", "ray", "line")
    rows: list[list[Content | None]] = [
        [
            say(f"polyhedra.is_{kind}"),
            maths("{name} = {value}", name=Name(f"{letter}{k}"), value=member),
            problem.value(member) if letter == "v" else dot(problem.c, member),
        ]
        for kind, letter, members in zip(
            kinds, "vdl", (shape.points, shape.rays, shape.lines), strict=True
        )
        for k, member in enumerate(members, 1)
    ]
    key = "shape_lines" if shape.lines else "shape_rays" if shape.rays else "shape_bounded"
    header: list[Content] = [
        "",
        maths("{x}", x=tuple(variables(problem.names))),
        say("polyhedra.objective_or_gain" if shape.rays or shape.lines else "polyhedra.objective"),
    ]
    return [lead(say, f"polyhedra.{key}"), LongTable(header, rows, (1, 2, 2))]


def decomposition_blocks(
    x: Vector, shape: Polyhedron, parts: Decomposition, say: Speaker
) -> list[Block]:
    members = (*shape.points, *shape.rays, *shape.lines)
    names = [*default_names(len(shape.points), "v"), *default_names(len(shape.rays), "d")]
    names += default_names(len(shape.lines), "l")
    weights = (*parts.points, *parts.rays, *parts.lines)
    used = [
        maths("{name} = {value}", name=Name(name), value=member)
        for name, member, weight in zip(names, members, weights, strict=True)
        if weight
    ]
    return [
        Heading(say("polyhedra.decomposition"), 3),
        Formula(maths("{x} = {sum}", x=x, sum=linear(weights, names))),
        say.paragraph(
            "polyhedra.decomposed" if shape.is_bounded else "polyhedra.decomposed_rays",
            members=used,
        ),
    ]


def _formula(shape: Polyhedron, say: Speaker) -> list[Block]:
    terms = []
    for factor, letter, count in (
        ("lambda", "v", len(shape.points)),
        ("mu", "d", len(shape.rays)),
        ("nu", "l", len(shape.lines)),
    ):
        own = [maths(f"{factor}_{k} {letter}_{k}") for k in range(1, count + 1)]
        terms += own if count <= _MOST_TERMS_SHOWN else [own[0], maths("..."), own[-1]]
    conditions: list[Content] = [say("polyhedra.weights_convex")]
    if len(shape.points) == 1:
        terms[0], conditions = maths("v_1"), []
    conditions += [say("polyhedra.weights_rays")] if shape.rays else []
    conditions += [say("polyhedra.weights_lines")] if shape.lines else []
    blocks: list[Block] = [Formula(maths("x = {sum}", sum=joined(terms, "+")))]
    return [*blocks, sentences(conditions)] if conditions else blocks


def _basis_blocks(found: BasicSolutions | None, say: Speaker) -> list[Block]:
    if found is None or len(found.solutions) + len(found.singular) > _MOST_BASES_SHOWN:
        return [say.paragraph("polyhedra.too_many_bases")]
    form = found.form.problem
    if not found.solutions:
        return [say.paragraph("polyhedra.no_bases")]
    rows: dict[tuple[int, ...], list[Content | None]] = {
        basis: [None, say("polyhedra.basis_singular")] for basis in found.singular
    }
    for solution in found.solutions:
        key = "degenerate" if solution.is_degenerate else "feasible"
        key = key if solution.is_feasible else "infeasible"
        rows[solution.basis] = [solution.values, say(f"polyhedra.basis_{key}")]
    header: list[Content] = [
        say("polyhedra.basis"),
        maths("{x}", x=tuple(variables(form.names))),
        "",
    ]
    table = [
        [maths("{x}", x=variables(form.names[j] for j in basis)), *rows[basis]]
        for basis in sorted(rows)
    ]
    blocks: list[Block] = [
        lead(say, "polyhedra.bases_form"),
        System.of(form),
        lead(say, "polyhedra.bases_lead", rank=found.rank, total=form.n),
        LongTable(header, table, (2, 3, 3)),
    ]
    if FREE in found.form.original.bounds:
        blocks.append(say.paragraph("polyhedra.bases_free", style="note"))
    return blocks
