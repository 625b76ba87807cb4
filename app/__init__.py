"""The command line, exam files, builds, gradebooks, exports and the web server.

The names below are lpexam's public API, which docs/api.md describes. Each is imported on first
use, so that a command loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..solver.errors import InputError
    from ..solver.problem import Problem
    from .checking import check
    from .classroom.grading import grade
    from .classroom.overriding import override
    from .describing import kinds
    from .exams.building import assign, build
    from .exams.keys import key
    from .exams.starter import init
    from .exams.verifying import verify
    from .exports.targets import export
    from .games import solve_game
    from .generating import generate
    from .problems import read_problem
    from .solving import solve
    from .web.links import links
    from .web.server import serve

__all__ = [
    "InputError",
    "Problem",
    "assign",
    "build",
    "check",
    "export",
    "generate",
    "grade",
    "init",
    "key",
    "kinds",
    "links",
    "override",
    "read_problem",
    "serve",
    "solve",
    "solve_game",
    "verify",
]

_HOMES = {
    "InputError": "..solver.errors",
    "Problem": "..solver.problem",
    "assign": ".exams.building",
    "build": ".exams.building",
    "check": ".checking",
    "export": ".exports.targets",
    "generate": ".generating",
    "grade": ".classroom.grading",
    "init": ".exams.starter",
    "key": ".exams.keys",
    "kinds": ".describing",
    "links": ".web.links",
    "override": ".classroom.overriding",
    "read_problem": ".problems",
    "serve": ".web.server",
    "solve": ".solving",
    "solve_game": ".games",
    "verify": ".exams.verifying",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return list(__all__)
