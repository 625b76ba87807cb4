"""One small problem, its tableaus as a student types them, and a way to mark typed text."""

from lpexam.grader.kind import Setting
from lpexam.grader.kinds.simplex import check_task
from lpexam.grader.sheet import read_sheet
from lpexam.grader.writing import write_answer
from lpexam.solver.notation import notation_from
from lpexam.solver.problem import Problem

PROBLEM = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
MIXED = Problem.of("max", [2, 3], [[1, 2], [2, 1], [1, 3]], ["<=", ">=", ">="], [8, 4, 3])
CHVATAL = Problem.of(
    "max",
    [10, -57, -9, -24],
    [["1/2", "-11/2", "-5/2", 9], ["1/2", "-3/2", "-1/2", 1], [1, 0, 0, 0]],
    "<=",
    [0, 0, 1],
)


def tableau(rows, header="x1 x2 x3 x4 x5 | b"):
    """Rows are separated by semicolons."""
    return "\n".join(["tableau:", header, *rows.split("; ")]) + "\n"


FIRST = tableau("x3 -1 3 1 0 0 9; x4 2 3 0 1 0 18; x5 2 -1 0 0 1 10; z -4 -2 0 0 0 0")
SECOND = tableau("x3 0 5/2 1 0 1/2 14; x4 0 4 0 1 -1 8; x1 1 -1/2 0 0 1/2 5; z 0 -4 0 0 2 20")
THIRD = tableau("x3 0 0 1 -5/8 9/8 9; x2 0 1 0 1/4 -1/4 2; x1 1 0 0 1/8 3/8 6; z 0 0 0 1 1 28")
ENDING = "result: optimal\nvalue: 28\nx: 6; 2\ny: 0; 1; 1\n"
RIGHT = FIRST + SECOND + THIRD + ENDING


def check(text, problem=PROBLEM, rule="dantzig", notation="classic", start=None, **more):
    rubric = more.pop("rubric", None)
    task = check_task(problem, rule, start, Setting(notation_from(notation), **more))
    return task.mark(read_sheet(text).tasks[0], rubric)


def model(problem=PROBLEM, rule="dantzig", notation="classic", start=None):
    task = check_task(problem, rule, start, Setting(notation_from(notation)))
    return write_answer(task.fields, task.model())


def steps(text, problem, **more):
    return check(text, problem, parts=("steps",), **more)


def places(result):
    """Where the real mistakes are."""
    found = [f for f in result.findings if f.code != "follow-through"]
    return [(f.code, f.tableau, f.row, f.column) for f in found]


def diagnoses(result):
    return {f.diagnosis.key.removeprefix("diagnosis.") for f in result.findings if f.diagnosis}


def charged(result):
    return [f.code for f, cost in zip(result.findings, result.charges, strict=True) if cost]
