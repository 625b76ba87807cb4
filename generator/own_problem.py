"""The option `problem`, with which an instructor sets her own problem for the whole class."""

from __future__ import annotations

from dataclasses import field
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, PlainSerializer, PlainValidator

from ..solver.phrases import Phrase
from ..solver.problem import Problem
from ..solver.records import record
from .kind import Options
from .stored import problem_from


@record
class OwnProblem:
    """The instructor's problem. It is stored as a problem file is, without the reader's notes."""

    problem: Problem
    notes: tuple[Phrase, ...] = field(default=(), compare=False)


def _own_problem(value: object) -> OwnProblem | str:
    if isinstance(value, str | Path):
        return str(value)
    return value if isinstance(value, OwnProblem) else OwnProblem(problem_from(value))


ProblemSource = Annotated[
    OwnProblem | str,
    PlainValidator(_own_problem, json_schema_input_type=str),
    PlainSerializer(lambda own: own if isinstance(own, str) else own.problem.to_json()),
]


class OwnProblemOptions(Options):
    problem: ProblemSource | None = Field(
        None, description="Your own problem file, which every student then gets."
    )

    @property
    def shared(self) -> bool:
        return self.problem is not None

    @property
    def notes(self) -> tuple[Phrase, ...]:
        """What was assumed in reading the instructor's problem."""
        return self.problem.notes if isinstance(self.problem, OwnProblem) else ()

    def with_files(self, folder: Path) -> Self:
        if not isinstance(self.problem, str):
            return self
        from ..solver.readers.detect import read_problem

        reading = read_problem(folder / self.problem)
        return self.model_copy(update={"problem": OwnProblem(reading.problem, reading.notes)})

    def own_problem(self) -> Problem | None:
        """A file that has not been read yet is looked for in the working folder."""
        own = self.with_files(Path()).problem
        return own.problem if isinstance(own, OwnProblem) else None
