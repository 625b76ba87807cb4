"""Pure mathematics: problems, exact methods, traces, certificates, notations and readers."""

from .errors import InputError
from .problem import Problem

__all__ = ["InputError", "Problem"]
