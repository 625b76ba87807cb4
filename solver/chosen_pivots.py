"""Pivots that the user chose: allowed whenever the method's invariant survives them."""

from __future__ import annotations

from .decoding import fold
from .dual_rules import dual_ratio_test
from .equations import Equations
from .errors import InputError
from .numbers import plain
from .rules import ratio_test
from .trace import Step


def column_index(equations: Equations, name: str) -> int:
    if name in equations.names:
        return equations.names.index(name)
    for j, known in enumerate(equations.names):
        if fold(known).replace("_", "") == fold(plain(name)).replace("_", ""):
            return j
    hint = f"The variables are {', '.join(equations.names)}."
    raise InputError(f"there is no variable {name!r}", hint=hint)


def chosen_step(
    equations: Equations, planned: Step, names: tuple[str, str], number: int, dual: bool
) -> Step:
    """The step that pivots on (entering, leaving) in place of `planned`, the rule's own."""
    tableau, policy = planned.tableau, planned.policy
    column, leaving = (column_index(equations, name) for name in names)
    basis = ", ".join(equations.names[j] for j in tableau.basis)

    def refuse(cause: str, hint: str = f"The basis there is {basis}.") -> InputError:
        return InputError(f"pivot {number} ({names[0]}:{names[1]}): {cause}", hint=hint)

    if column in tableau.basis:
        raise refuse(f"{names[0]} is basic already")
    if leaving not in tableau.basis:
        raise refuse(f"{names[1]} is not basic")
    row = tableau.basis.index(leaving)
    if column >= tableau.width or not tableau.rows[row].nums[column]:
        raise refuse("there is no nonzero entry to pivot on")
    if planned.pivot == (row, column):
        return planned
    if dual:
        test = dual_ratio_test(tableau, row, policy)
        if column not in test.tied:
            right = ", ".join(equations.names[j] for j in test.tied) or "nothing"
            raise refuse("it loses dual feasibility", f"The ratio test lets {right} enter.")
        return Step(tableau, "dual-pivot", policy, row, column, test, chosen=True)
    test = ratio_test(tableau, column, policy)
    if not tableau.pivot(row, column).is_feasible:
        right = ", ".join(equations.names[tableau.basis[i]] for i in test.tied) or "nothing"
        raise refuse("it makes a variable negative", f"The ratio test lets {right} leave.")
    if planned.action == "auxiliary":
        return Step(tableau, "auxiliary", policy, row, column, chosen=True)
    return Step(tableau, "pivot", policy, row, column, test, chosen=True)
