"""HiGHS as an independent judge of verdicts and optimal values."""

import highspy
import numpy as np

INFINITY = highspy.kHighsInf


def highs_verdict(problem):
    """(status, value). Feasibility is asked first: HiGHS may say "unbounded or infeasible"."""
    if _run(problem, [0] * problem.n)[0] == highspy.HighsModelStatus.kInfeasible:
        return "infeasible", None
    status, value = _run(problem, [-problem.direction * v for v in problem.c])
    if status == highspy.HighsModelStatus.kOptimal:
        return "optimal", -problem.direction * value + float(problem.constant)
    assert status.name in ("kUnbounded", "kUnboundedOrInfeasible"), f"HiGHS says {status.name}"
    return "unbounded", None


def agrees_with_highs(problem, status, objective):
    their_status, value = highs_verdict(problem)
    if their_status != status:
        return False
    return value is None or abs(value - float(objective)) <= 1e-6 * (1 + abs(value))


def _run(problem, costs):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("presolve", "off")
    model.setOptionValue("threads", 1)
    for cost, (low, high) in zip(costs, problem.bounds, strict=True):
        low = -INFINITY if low is None else float(low)
        model.addCol(float(cost), low, INFINITY if high is None else float(high), 0, [], [])
    columns = np.arange(problem.n, dtype=np.int32)
    for row, relation, b in zip(problem.A, problem.relations, problem.b, strict=True):
        low = -INFINITY if relation == "<=" else float(b)
        high = INFINITY if relation == ">=" else float(b)
        model.addRow(low, high, problem.n, columns, np.array(row, dtype=float))
    model.run()
    if model.getModelStatus() == highspy.HighsModelStatus.kUnknown:
        model.setOptionValue("simplex_strategy", 4)  # Its primal method settles what the dual left.
        model.clearSolver()
        model.run()
    return model.getModelStatus(), model.getObjectiveValue()
