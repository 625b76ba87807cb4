"""Write the linear programs of a matrix game, and give its value and both strategies."""

from __future__ import annotations

from ...generator.kinds.game import GameInstance
from ...grader.kind import Setting
from ...grader.kinds.game import PARTS, game_of
from ...solver.problem import default_names
from ..analyses.games import solved_game_report
from ..analyses.report import variables
from ..blocks import Block, Content, Items, Space, Table
from ..catalogue import Speaker
from ..kind import Pages


def _statement(task: GameInstance, setting: Setting, say: Speaker) -> list[Block]:
    m, n = len(task.payoffs), len(task.payoffs[0])
    letters = ("I", "A") if task.story == "yao" else ("", "")
    rows, columns = variables(default_names(m, letters[0])), variables(default_names(n, letters[1]))
    table: list[list[Content | None]] = [[None, *columns]]
    table += [[label, *row] for label, row in zip(rows, task.payoffs, strict=True)]
    p, q = (tuple(variables(default_names(*size))) for size in ((m, "p"), (n, "q")))
    asked = [part.name for part in PARTS if setting.asks(part.name)]
    return [
        say.paragraph(
            f"game.story_{task.story}", keep_with_next=True, inputs=rows, algorithms=columns
        ),
        Table(table, 1, 1, (1,), (1,)),
        Items([say(f"game.do_{part}_{task.story}", p=p, q=q) for part in asked], "letter"),
        *([say.paragraph("game.note", style="note")] if "programs" in asked else []),
    ]


def _key(task: GameInstance, setting: Setting, say: Speaker) -> list[Block]:
    game = game_of(task)
    _heading, *blocks = solved_game_report(game, setting.notation, say).blocks
    if task.story == "plain":
        return blocks
    conclusion = say.paragraph("game.yao_conclusion", value=game.value)
    return [say.paragraph("game.yao_as_game"), *blocks, conclusion]


def _summary(task: GameInstance, setting: Setting, say: Speaker) -> Content:
    game = game_of(task)
    return say("game.summary", value=game.value, p=game.p, q=game.q)


PAGES = Pages[GameInstance](
    title="game.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(70),),
)
