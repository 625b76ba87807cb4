"""A basis's tableau by sympy's linear algebra, for problems whose rows are all ≤."""

import sympy


def sympy_tableau(problem, basis):
    """(body, values, z_j - c_j, objective value), all for the maximised objective."""
    matrix = sympy.Matrix(problem.A).row_join(sympy.eye(problem.m))
    costs = sympy.Matrix([[*(problem.direction * c for c in problem.c), *[0] * problem.m]])
    inverse, basic = matrix[:, list(basis)].inv(), costs[:, list(basis)]
    body, values = inverse * matrix, inverse * sympy.Matrix(problem.b)
    return body, values, basic * body - costs, (basic * values)[0]
