"""How large a problem file may be. The limits on one numeral are in `numbers.py`."""

from __future__ import annotations

from fractions import Fraction

from ..errors import InputError

MAX_BYTES = 2_000_000
MAX_ROWS = 1_000
MAX_COLUMNS = 1_000
MAX_LINE = 50_000
MAX_LINES = 10_000
MAX_DEPTH = 40
MAX_RESULT_DIGITS = 1_000

_TOO_LARGE = 10**MAX_RESULT_DIGITS


def check_size(rows: int, columns: int) -> None:
    for count, limit, what in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "variables")):
        if count > limit:
            raise InputError(
                f"the problem has more than the limit of {limit:,} {what}",
                hint="Use a production solver such as HiGHS for a problem of this size.",
            )


def within_digits(value: Fraction) -> Fraction:
    """Sums and products of legal numerals can still grow without end."""
    if abs(value.numerator) >= _TOO_LARGE or value.denominator >= _TOO_LARGE:
        raise InputError(f"a coefficient grows beyond the limit of {MAX_RESULT_DIGITS:,} digits")
    return value
