"""Runs a simplex method from the first tableau to a verified verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from .certificates import Certificate, violation
from .chosen_pivots import chosen_step, column_index
from .equations import DEFAULT_NAMING, Equations, Naming, Opening, Start, to_equations
from .errors import InputError
from .problem import Problem
from .proofs import farkas_proof, optimum_proof, ray_proof
from .rules import Policy, Rule
from .stepping import dual_step, follow, primal_step, with_dual_start
from .tableau import Tableau, first_tableau, tableau_for
from .trace import Cycle, Method, Step, Trace

_RULES, _METHODS, _STARTS = get_args(Rule), get_args(Method), get_args(Start)
_OTHER_OPENINGS = get_args(get_args(Opening)[1])


def solve(
    problem: Problem,
    rule: Rule = "dantzig",
    start: Opening = "two-phase",
    method: Method = "primal",
    *,
    basis: Sequence[str] | None = None,
    pivots: Sequence[tuple[str, str]] = (),
    naming: Naming = DEFAULT_NAMING,
    keep_tableaus: bool = True,
) -> Trace:
    """Solve exactly. `pivots` (entering, leaving) are made first; the rule then takes over.

    The dual method starts from the slack basis, so `start` does not matter to it. Rule `any`
    makes Dantzig's choices.

    >>> problem = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
    >>> trace = solve(problem)
    >>> trace.status, trace.objective, trace.pivots
    ('optimal', Fraction(28, 1), (('x1', 'x5'), ('x2', 'x4')))
    """
    _require("rule", rule, _RULES)
    _require("method", method, _METHODS)
    if start not in _OTHER_OPENINGS:
        _require("start", start, _STARTS)
    if basis is None:
        equations = to_equations(problem, "slack" if method == "dual" else start, naming)
        tableau = first_tableau(equations)
    else:
        equations = to_equations(problem, "two-phase", naming)
        tableau = tableau_for(equations, [column_index(equations, name) for name in basis])
        if method != "dual" and not tableau.is_feasible:
            name, value = min(zip(basis, tableau.b, strict=True), key=lambda pair: pair[1])
            hint = "Choose a feasible basis, or the dual method."
            raise InputError(f"the basis is not feasible: {name} = {value}", hint=hint)
    return solve_from(equations, tableau, rule, method, pivots, keep_tableaus)


def solve_from(
    equations: Equations,
    tableau: Tableau,
    rule: Rule = "dantzig",
    method: Method = "primal",
    pivots: Sequence[tuple[str, str]] = (),
    keep_tableaus: bool = True,
) -> Trace:
    """Go on from a tableau of `equations`: a feasible one, or any one under the dual method."""
    policy = first_policy(equations, tableau, rule)
    steps: list[Step] = []
    made: list[tuple[str, str]] = []
    reached: dict[frozenset[int], int] = {}
    cycle, names = None, equations.names
    for step in walk(equations, tableau, policy, method, pivots):
        key = frozenset(step.tableau.basis)
        if step.repeats and cycle is None:
            cycle = Cycle(reached[key], len(made) - reached[key])
        reached[key] = len(made)
        if pivot := step.pivot:
            row, column = pivot
            made.append((names[column], names[step.tableau.basis[row]]))
        if not keep_tableaus:
            steps.clear()
        steps.append(step)
    certificate = _certificate(equations, steps[-1])
    if fault := violation(equations.problem, certificate):
        raise ArithmeticError(f"the solver's own certificate is invalid: {fault}")
    return Trace(equations, method, rule, tuple(steps), tuple(made), cycle, certificate)


def first_policy(equations: Equations, tableau: Tableau, rule: Rule) -> Policy:
    auxiliary = equations.start == "auxiliary" and tableau.stage == "one"
    return Policy(rule, first_out=equations.real if auxiliary else None).starting_at(tableau)


def walk(
    equations: Equations,
    tableau: Tableau,
    policy: Policy,
    method: Method = "primal",
    pivots: Sequence[tuple[str, str]] = (),
) -> Iterator[Step]:
    """The steps from `tableau` on. When a basis repeats, Bland's rule takes over for good."""
    dual = method == "dual"
    if dual:
        tableau = with_dual_start(tableau)
    waiting = list(pivots)
    seen: set[frozenset[int]] = set()
    while True:
        key = frozenset(tableau.basis)
        repeats = key in seen and not policy.after_cycle
        if repeats:
            policy = policy.on_cycle()
        seen.add(key)
        step = (dual_step if dual else primal_step)(tableau, policy)
        if waiting and step.action != "feasible":
            own = chosen_step(equations, step, waiting.pop(0), len(pivots) - len(waiting), dual)
            if own.chosen:
                seen.clear()  # A basis that the user leads back to is no cycle of the rule.
            step = own
        yield replace(step, repeats=True) if repeats else step
        following = follow(step)
        if following is None:
            return
        tableau, policy = following
        if step.chosen:
            policy = policy.starting_at(tableau)
        if step.action in ("feasible", "drive-out"):
            seen.clear()
            dual = False


def _certificate(equations: Equations, last: Step) -> Certificate:
    if last.action == "infeasible":
        return farkas_proof(equations, last.tableau, last.row)
    if last.column is not None:
        return ray_proof(equations, last.tableau, last.column)
    return optimum_proof(equations, last.tableau)


def _require(what: str, name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise InputError(f"there is no {what} {name!r}", hint=f"Choose from {', '.join(known)}.")
