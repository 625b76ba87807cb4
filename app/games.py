"""Solves a matrix game."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..solver.notation import Notation, notation_from
from .choices import language_from
from .worked import Worked

if TYPE_CHECKING:
    from ..solver.analyses.games import Game
    from ..templates.analyses.offer import Report
    from ..templates.blocks import Document


@dataclass(frozen=True)
class GameSolution(Worked):
    """`game` has the `value`, and the row and column players' strategies `p` and `q`."""

    game: Game
    notation: Notation

    def to_json(self, language: str = "en") -> dict[str, Any]:
        return dict(self._report(language).data)

    def document(self, language: str = "en", picture: bool = False) -> Document:
        from ..templates.blocks import Document
        from ..templates.catalogue import Speaker

        say = Speaker(language_from(language))
        return Document(say.text("commands.solution"), say.language, self._report(language).blocks)

    def _report(self, language: str) -> Report:
        from ..templates.analyses.games import solved_game_report
        from ..templates.catalogue import Speaker

        return solved_game_report(self.game, self.notation, Speaker(language_from(language)))


def solve_game(
    payoffs: Path | str | Iterable[Iterable[object]],
    *,
    notation: str | Mapping[str, object] = "classic",
) -> GameSolution:
    """`payoffs` are the row player's: a matrix, or a file with one row a line."""
    from ..solver.analyses import games
    from ..solver.readers.matrices import read_payoffs

    matrix = read_payoffs(payoffs) if isinstance(payoffs, Path | str) else payoffs
    return GameSolution(games.solve_game(matrix), notation_from(notation))
