"""A student's own tableaus, with her pivots boxed, wrong cells struck out and findings beside."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import repeat

from ..grader.findings import Finding
from ..solver.view import Grid
from .blocks import Beside, Block, Content, Items, Together, strong, text
from .catalogue import Speaker
from .explain.cell_working import cell_working, pivot_between
from .explain.grids import grid_block
from .findings import finding_text

Priced = tuple[Finding, Fraction]

# Widths are counted in digits.
_HALF_LINE = 41
_MOST_CELLS_TOLD = 4
_CHOICES = (
    "entering-not-improving",
    "entering-rule",
    "pivot-not-positive",
    "leaving-ratio",
    "leaving-rule",
)


def marked_steps(
    grids: Mapping[int, Grid], priced: Sequence[Priced], say: Speaker
) -> Iterator[Block]:
    """Costs are in points. Narrow steps without a finding stand two in a line."""
    waiting: list[Block] = []
    for number, grid in grids.items():
        own = [(finding, cost) for finding, cost in priced if step_of(finding, grids) == number]
        wrong = {(f.row, f.column): f.right for f, _ in own if f.row and f.column and _is_cell(f)}
        after = grids.get(number + 1)
        pivot = pivot_between(grid, after) if after else None
        shown = grid_block(grid, say("feedback.step", number=number), wrong, pivot)
        is_narrow = _width(grid, {column for _, column in wrong}) <= _HALF_LINE
        if is_narrow and not own:
            waiting.append(shown)
            if len(waiting) == 2:
                yield Beside(waiting)
                waiting = []
            continue
        yield from [Beside([*waiting, Together([])])] if waiting else []
        waiting = []
        if own:
            both = [shown, Items(list(_remarks(own, grids.get(number - 1), grid, say)))]
            yield Together([Beside(both)] if is_narrow else both)
        else:
            yield shown
    yield from [Beside([*waiting, Together([])])] if waiting and len(grids) > 1 else waiting


def step_of(finding: Finding, grids: Mapping[int, Grid]) -> int | None:
    """Where it is shown, if at any step. A wrong choice belongs where its pivot is boxed."""
    number = finding.tableau
    if number is None or number not in grids:
        return None
    return number - 1 if finding.code in _CHOICES and number - 1 in grids else number


def told(finding: Finding, cost: Fraction, say: Speaker, working: Content | None = None) -> Content:
    parts: list[Content] = [finding_text(finding, say)]
    if working is not None:
        parts.append(say("feedback.working", working=working))
    if cost:
        parts.append(strong("(−", say.points(cost), ")"))
    elif finding.code == "follow-through":
        parts.append(text("(", say("feedback.free"), ")"))
    return text(*parts, between=" ")


def _remarks(
    own: Sequence[Priced], before: Grid | None, grid: Grid, say: Speaker
) -> Iterator[Content]:
    """Of many wrong cells, those that cost nothing more are left to the marks in the tableau."""
    cells = untold = 0
    for finding, cost in own:
        cells += _is_cell(finding)
        if _is_cell(finding) and not cost and cells > _MOST_CELLS_TOLD:
            untold += 1
            continue
        working = None
        if before and finding.row and finding.column and finding.right is not None:
            working = cell_working(before, grid, (finding.row, finding.column), finding.right)
        # The caption has said which step it is.
        yield told(replace(finding, tableau=None, line=None), cost, say, working)
    if untold:
        yield say("feedback.more_cells", count=untold)


def _width(grid: Grid, corrected: Collection[str]) -> float:
    """An estimate from above. A corrected column holds two numbers and a frame."""
    width = 9.0 if grid.notation.cost_rows else 4.5
    around = 4.6 if grid.notation.is_dictionary else 2.2
    sizes = [
        [_digits(v.as_integer_ratio()) if type(v) is Fraction else _letters(v) for v in row.cells]
        for row in grid.rows
    ]
    for column, digits in zip(grid.columns, map(max, repeat(1.8), *sizes), strict=True):
        width += around + (2 * digits + 2 if column in corrected else digits)
    return width


def _letters(value: object) -> float:
    return 0 if value is None else 1.2 * len(str(value))


@lru_cache(maxsize=4096)
def _digits(ratio: tuple[int, int]) -> float:
    top, bottom = ratio
    return len(str(max(abs(top), bottom))) + 1.5 * (top < 0)


def _is_cell(finding: Finding) -> bool:
    return finding.right is not None and finding.code != "follow-through"
