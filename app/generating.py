"""Problems on request, outside any exam."""

from __future__ import annotations

from pathlib import Path

from ..generator.distinct import generate_distinct
from ..generator.kind import Instance, recipe
from ..generator.registry import DEFAULT_KIND, KINDS
from ..generator.stream import Stream
from ..solver.errors import InputError
from .choices import choice
from .validation import BadKey, validate

MAX_COUNT = 100_000


def generate(
    kind: str = DEFAULT_KIND, /, *, seed: str | int, count: int = 1, **options: object
) -> list[Instance]:
    """Distinct tasks under a kind's options. A longer run with one seed extends a shorter one.

    >>> [task] = generate(seed=1, outcome="unbounded", rows=2, variables=3)
    >>> task.outcome, task.problem.m
    ('unbounded', 2)
    """
    if not 1 <= count <= MAX_COUNT:
        raise InputError(f"the count must be from 1 to {MAX_COUNT:,}")
    own = recipe(choice("kind", kind, KINDS))
    try:
        shares = validate(own.options, options).with_files(Path()).deal()
    except BadKey as bad:
        raise InputError(bad.cause, hint=bad.hint or "`lpexam kinds KIND` lists them.") from None
    taken: set[str] = set()
    return [
        generate_distinct(own, shares[k % len(shares)], Stream(seed, k + 1, 1), taken)
        for k in range(count)
    ]
