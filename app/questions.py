"""What can be asked of a solved problem beyond its optimum."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..solver.notation import Notation
from ..solver.numbers import vector
from ..solver.records import record
from ..solver.trace import Trace
from .choices import choice, language_from

if TYPE_CHECKING:
    from ..templates.analyses.offer import Report

Numbers = str | Iterable[object]


@record
class Questions:
    """Each as it is typed on the command line."""

    show: tuple[str, ...] = ()
    point: str | None = None
    dual_point: str | None = None
    changes: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()

    def reports(self, trace: Trace, notation: Notation, language: str) -> dict[str, Report]:
        if self == _NO_QUESTIONS:
            return {}
        from ..templates.analyses import offer
        from ..templates.catalogue import Speaker

        say = Speaker(language_from(language))
        names = [choice("analysis", name, [*offer.ANALYSES, "all"]) for name in self.show]
        if "all" in names:
            reports = offer.every_report(trace, notation, say)
        else:
            reports = {name: offer.ANALYSES[name](trace, notation, say) for name in names}
        if self.point is not None:
            reports["point"] = offer.point_report(trace, self.point, notation, say)
        if self.dual_point is not None:
            reports["dual-point"] = offer.dual_point_report(trace, self.dual_point, notation, say)
        if self.changes or self.rows or self.columns:
            reports["change"] = offer.change_report(
                trace, notation, say, changes=self.changes, rows=self.rows, columns=self.columns
            )
        return reports


_NO_QUESTIONS = Questions()


def listed(typed: str | Sequence[str]) -> tuple[str, ...]:
    return (typed,) if isinstance(typed, str) else tuple(typed)


def typed_vector(numbers: Numbers) -> str:
    return numbers if isinstance(numbers, str) else "; ".join(map(str, vector(numbers)))
