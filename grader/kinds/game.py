"""Write the linear programs of a matrix game, and give its value and both strategies."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from ...generator.kinds.game import GameInstance
from ...solver.analyses.duality import dual_of
from ...solver.analyses.games import Game, scaled_problem, solve_game
from ...solver.linear_algebra import transpose, unit_vector
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Name, Phrase, phrase, products
from ...solver.problem import Problem
from ..answers.rounded_answers import fault_in, is_right
from ..fields import Field, lettered
from ..findings import Code, Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..programs.game_programs import Judged, Player, judge_program, program_of
from ..programs.mistakes import charge_all
from ..scorecard import Scorecard
from ..sheet import Entry
from ..typed.numbers import Typed, matches_all
from ..typed.programs import program_in
from ..typed.values import number_in, vector_in

PARTS = (
    Part("programs", Fraction(2), phrase("game.part_programs")),
    Part("value", ONE, phrase("game.part_value")),
    Part("strategies", Fraction(2), phrase("game.part_strategies")),
)
_LETTERS: dict[Player, str] = {"row": "p", "column": "q"}
_OTHER: dict[Player, Player] = {"row": "column", "column": "row"}
_HALF = Fraction(1, 2)
_PURE = re.compile(r"(?:[^\W\d]+ ){0,3}[^\W\d]{0,12}([1-9])\.?(?: [^\W\d]+)?")
_RECIPROCAL = re.compile(r"(?<=[a-z] )1/[a-zA-Z] ?= ?")
_WAY_BACK = re.compile(r"[^<>=]*=[^<>]*/[ (]*[a-zA-Z][^<>]*")


@lru_cache(maxsize=64)
def game_of(task: GameInstance) -> Game:
    return solve_game(task.payoffs)


def _fields(task: GameInstance, setting: Setting) -> list[Field]:
    programs, strategies = [], []
    for player, letter in _LETTERS.items():
        names = program_of(task.payoffs, player).names
        ask = phrase("game.ask_program", p=Name(letter))
        programs.append(Field(f"{player}-program", "system", ask, "programs", _HALF, names))
        ask, also = phrase(f"game.ask_{letter}_{task.story}"), (f"{player}-strategy",)
        strategies.append(
            Field(letter, "vector", ask, "strategies", _HALF, names[:-1], aliases=also)
        )
    ask = phrase(f"game.ask_value_{task.story}")
    return [*programs, Field("value", "number", ask, "value", aliases=("game-value",)), *strategies]


def _model(task: GameInstance, setting: Setting) -> Filled:
    game = game_of(task)
    programs = [(f"{player}-program", program_of(task.payoffs, player)) for player in _LETTERS]
    return [*programs, ("value", game.value), ("p", game.p), ("q", game.q)]


def _mark(task: GameInstance, setting: Setting, card: Scorecard) -> None:
    game = game_of(task)
    judged = {player: _mark_program(card, game, player) for player in _LETTERS}
    _mark_value(card, game, list(judged.values()))
    for player, own in judged.items():
        _mark_strategy(card, game, player, own.strategy)


def _mark_program(card: Scorecard, game: Game, player: Player) -> Judged:
    """A habit that the other program has paid for costs nothing more."""
    key = f"{player}-program"
    paid = {_habit(finding.reason, finding.diagnosis) for finding in card.findings} - {None}
    judge = partial(judge_program, game.payoffs, game.value, player)
    judged = card.read(key, lambda entry, field: judge(_program_in(entry, field))) or Judged(())
    mistakes = [replace(m, follows=_habit(m.reason, m.diagnosis) in paid) for m in judged.mistakes]
    charge_all(card, key, mistakes, "conclusion")
    return judged


def _program_in(entry: Entry, field: Field) -> Problem:
    """A normalised program may say what it stands for: `min 1/v = ...`, `where p = x/(x1+x2)`."""
    lines = [replace(line, text=_RECIPROCAL.sub("", line.text)) for line in entry.lines]
    kept = tuple(line for line in lines if not _WAY_BACK.fullmatch(line.text))
    return program_in(Entry(entry.key, kept) if kept else entry, field)


def _habit(reason: Phrase, diagnosis: Phrase | None) -> str | None:
    if reason.key in ("game.other_player", "game.transposed", "game.not_positive"):
        return reason.key
    return diagnosis.key if diagnosis and diagnosis.key.startswith("game.why_") else None


def _mark_value(card: Scorecard, game: Game, programs: Sequence[Judged]) -> None:
    typed = card.read("value", number_in)
    if typed is None or is_right(card, "value", [typed], (game.value,)):
        return
    if any(own.value is not None and typed.matches(own.value) for own in programs):
        card.charge("value", "follow-through", phrase("result.follows_value"))
        return
    reason = phrase("game.value", right=game.value, found=typed.value)
    shifts = [*(own.shift for own in programs), scaled_problem(game.payoffs)[0]]
    slips = [(game.value + k, phrase("game.still_shifted", shift=k)) for k in shifts if k]
    slips += [(1 / (game.value + k), phrase("game.reciprocal")) for k in shifts if game.value + k]
    slips.append((-game.value, phrase("diagnosis.value_sign")))
    if typed.value in (max(game.row_minima), min(game.column_maxima)):
        card.charge("value", "conclusion", reason, diagnosis=phrase("game.pure_value"))
        return
    slip = next((why for value, why in slips if typed.matches(value)), None)
    card.charge("value", "conclusion", reason, _HALF if slip else ONE, diagnosis=slip)


def _strategy_in(entry: Entry, field: Field) -> tuple[Typed, ...]:
    """A pure strategy may be given by its number: `2`, `row 2`, `A2`."""
    size = len(field.labels)
    if (pure := _PURE.fullmatch(entry.text)) and 1 <= int(pure[1]) <= size:
        return tuple(map(Typed, unit_vector(size, int(pure[1]) - 1)))
    return vector_in(entry, field)


def _mark_strategy(card: Scorecard, game: Game, player: Player, own: Vector | None) -> None:
    key, check = _LETTERS[player], partial(strategy_fault, game, player)
    typed = card.read(key, _strategy_in)
    if typed is None or not (fault := fault_in(card, key, typed, check, [game.p, game.q])):
        return
    if own is not None and matches_all(typed, own):
        card.charge(key, "follow-through", phrase("game.strategy_follows", p=Name(key)))
        return
    found = tuple(entry.simplest() for entry in typed)
    total, slip = sum(found, ZERO), None
    if total > 0 and check(tuple(v / total for v in found)) is None:
        slip = phrase("game.not_normalised")
    elif found == tuple(filter(None, game.p if player == "row" else game.q)):
        slip = phrase("game.zeros_left_out")
    elif max(found, default=ONE) < 1 and strategy_fault(game, _OTHER[player], found) is None:
        slip = phrase("game.other_strategy")
    paid = slip is not None and any(finding.diagnosis == slip for finding in card.findings)
    code: Code = "follow-through" if paid else "conclusion"
    card.charge(key, code, fault, _HALF / 2 if slip else _HALF, diagnosis=slip)


def strategy_fault(game: Game, player: Player, strategy: Vector) -> Phrase | None:
    """None for every optimal strategy."""
    lines = transpose(game.payoffs) if player == "row" else game.payoffs
    name, direction = Name(_LETTERS[player]), 1 if player == "row" else -1
    if len(strategy) != len(lines[0]):
        return phrase("certificate.length", found=len(strategy), wanted=len(lines[0]))
    if min(strategy) < 0:
        return phrase("game.negative", p=name, value=min(strategy))
    if sum(strategy) != 1:
        return phrase("game.sum", p=name, value=sum(strategy))
    k = min(range(len(lines)), key=lambda k: direction * dot(lines[k], strategy))
    if (value := dot(lines[k], strategy)) == game.value:
        return None
    numbers = {"sum": products(strategy, lines[k]), "value": value, "right": game.value}
    return phrase(f"game.beaten_{player}", number=k + 1, **numbers)


def _specimens(task: GameInstance, setting: Setting) -> Iterator[Specimen]:
    game, model = game_of(task), _model(task, setting)
    shift, scaled = scaled_problem(task.payoffs)
    normalised = {"row-program": dual_of(scaled).problem, "column-program": scaled}
    yield Specimen("shifted and normalised", amended(model, {**normalised}))
    others = {"p": game.other_p or game.p, "q": game.other_q or game.q}
    yield Specimen("other strategies", amended(model, {**others}))
    row = program_of(task.payoffs, "row")
    no_sum: Problem = replace(row, A=row.A[:-1], relations=row.relations[:-1], b=row.b[:-1])
    wrong: dict[str, Filled] = {
        "no sum": amended(model, {"row-program": no_sum}),
        "wrong sense": amended(model, {"row-program": replace(row, sense="min")}),
        "shift not undone": amended(model, {"value": game.value + (shift or 1)}),
        "not normalised": amended(model, {"q": tuple(2 * v for v in game.q)}),
    }
    yield from (Specimen(name, filled, "conclusion") for name, filled in wrong.items())


def _unique(task: GameInstance) -> list[str]:
    game = game_of(task)
    return ["value", *(k for k, other in (("p", game.other_p), ("q", game.other_q)) if not other)]


MARKER = Marker[GameInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=_unique,
)
