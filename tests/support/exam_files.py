"""Exam files to build in tests, and the command line to build them with."""

import contextlib
import io
from dataclasses import dataclass

from lpexam.app.cli import main

ROSTER = "id,name\n00101,Příliš Žluťoučký\n00102,Zażółć Gęślą\nA23B0103P,O'Test & 100% _Name_ #3\n"

FOUR_TASKS = """
[[task]]
kind = "simplex"
points = 10
rows = 3
variables = 3
pivots = 3
rule = "bland"
max_denominator = 6

[[task]]
kind = "simplex"
points = 10
outcome = ["optimal", "infeasible", "unbounded"]
form = "mixed"
rows = 3
variables = 2

[[task]]
kind = "simplex"
points = 5
outcome = "degenerate"

[[task]]
kind = "simplex"
points = 5
outcome = "unbounded"
pivots = 2
"""

SMALL_TASK = """
[[task]]
kind = "simplex"
outcome = ["optimal", "unbounded"]
rows = 2
variables = 3
"""


def roster_of(ids):
    return "id,name\n" + "".join(f"{name},Student {name}\n" for name in ids)


def write_exam(folder, head="", tasks=SMALL_TASK, roster=ROSTER, seed="test"):
    """Returns the exam file. `head` holds top-level keys beyond the name, seed and roster."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "students.csv").write_text(roster, encoding="utf-8")
    text = f'name = "midterm"\nseed = "{seed}"\nroster = "students.csv"\n{head}\n{tasks}'
    (folder / "exam.toml").write_text(text, encoding="utf-8")
    return folder / "exam.toml"


def files_in(folder):
    files = (file for file in folder.rglob("*") if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


@dataclass
class Ran:
    status: int
    out: str
    err: str


def lpexam(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    return Ran(status, out.getvalue(), err.getvalue())
