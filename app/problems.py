"""A problem from whatever a caller has: a Problem, a file, its text or its JSON data."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping
from pathlib import Path

from ..solver.problem import Problem
from ..solver.readers import detect
from ..solver.readers.reading import Reading

Source = Problem | Path | str | Mapping[str, object]


def read_problem(source: Source) -> Problem:
    """Read a JSON, text, LP or MPS file. A string of several lines is the text itself.

    Whatever had to be assumed, such as nonnegativity, is issued as a warning.
    """
    from ..templates.catalogue import Speaker

    reading = reading_of(source)
    for note in reading.notes:
        warnings.warn(Speaker("en").text(note), stacklevel=2)
    return reading.problem


def reading_of(source: Source) -> Reading:
    if isinstance(source, Problem):
        return Reading(source)
    if isinstance(source, Mapping):
        return detect.parse_problem(json.dumps(dict(source), default=_listed))
    if isinstance(source, str) and "\n" in source:
        return detect.parse_problem(source)
    return detect.read_problem(source)


def _listed(value: object) -> object:
    """A numpy array as a list, and a Fraction as its text."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
