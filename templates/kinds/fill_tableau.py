"""Fill the gaps in two tableaus of one problem, or build the tableau of a given basis."""

from __future__ import annotations

from fractions import Fraction

from ...generator.constructions.tableau_identities import OBJECTIVE, SIDE, Identity, Spot
from ...generator.kinds.fill_tableau import FillTableauInstance
from ...grader.answers.filled_cells import Cells
from ...grader.kind import Setting
from ...grader.kinds.fill_tableau import cells_of, letters_of, verdict_reason
from ...grader.vocabulary import spell
from ...solver.phrases import Linear, Name
from ...solver.revised import revised_at
from ...solver.tableau import first_tableau
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW
from ...solver.view import Cell as Place
from ..blocks import Block, Content, Formula, Paragraph, Space, System, Table, strong, text
from ..catalogue import Speaker
from ..explain.conventions import notation_text
from ..explain.conversion import conversion_blocks
from ..explain.given_tableau import lettered_block, reading_text
from ..explain.grids import grid_block
from ..kind import Pages
from ..maths import DOT, MINUS, PLUS, Maths, as_maths, maths, matrix, operand

# Each law for a variable's column, and for the right-hand side.
_LAWS = {
    "inverse": ("bar(A)_{j} = B^-1 A_{j}", "x_B = B^-1 b"),
    "basis": ("A_{j} = B bar(A)_{j}", "b = B x_B"),
    "costs": ("z_{j} - c_{j} = c_B^T bar(A)_{j} - c_{j}", "{z} = c_B^T x_B"),
    "prices": ("z_{j} - c_{j} = y^T A_{j} - c_{j}", "{z} = y^T b"),
}


def _statement(task: FillTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    cells = cells_of(task, setting)
    view, layout = cells.view, cells.view.notation.layout
    basis = tuple(Name(view.names[j]) for j in task.basis)
    if task.gaps:
        letters = [Name(letter) for letter in letters_of(task).values()]
        opening = say(f"fill_tableau.gaps_{layout}", basis=basis, letters=letters)
        return [
            Paragraph(text(opening, " ", reading_text(view, say)), keep_with_next=True),
            *(_with_gaps(cells, later) for later in (False, True)),
        ]
    inverse: list[Block] = [
        say.paragraph("fill_tableau.inverse", keep_with_next=True),
        _inverse(cells),
    ]
    return [
        say.paragraph(f"fill_tableau.build_{layout}", basis=basis, keep_with_next=True),
        System.of(task.problem),
        *(inverse if task.gives_inverse else ()),
        Paragraph(notation_text(view, say), "note"),
    ]


def _inverse(cells: Cells) -> Block:
    inverse = revised_at(cells.view.equations, cells.task.basis).inverse
    return Formula(maths("B^-1 = {inverse}", inverse=matrix(inverse)))


def _with_gaps(cells: Cells, later: bool) -> Block:
    """Where a notation repeats a cost or adds it to z_j, that must not give the gap away."""
    view, formulas = cells.view, dict[Place, Linear | None]()
    for spot, letter in letters_of(cells.task).items():
        row, column = cells.place(spot)
        if spot.later == later:
            formulas[row, column] = _letter(letter)
        if later and spot.row == OBJECTIVE and spot.column != SIDE:
            formulas[SUMS_ROW, column] = None
        if spot.is_cost:
            cost = _letter(letter, cells.sign(spot) * view.direction())
            formulas[COSTS_ROW, column] = formulas[column, COSTS_COLUMN] = cost
    tableau = cells.task.tableau() if later else first_tableau(view.equations)
    return lettered_block(view.grid(tableau), formulas, boxed=True)


def _letter(letter: str, sign: int = 1) -> Linear:
    return Linear(((Fraction(sign), letter),))


def _key(task: FillTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    cells = cells_of(task, setting)
    view, sentences = cells.view, [say("fill_tableau.symbols")]
    if view.notation.row_sign == "c-z":
        sort = "dictionary" if view.notation.is_dictionary else "row"
        sentences.append(say(f"fill_tableau.signs_{sort}"))
    if task.gaps:
        sentences.append(say("fill_tableau.one_by_one"))
    lines = [_line(cells, spot, identity, say) for spot, identity in task.steps()]
    working: list[Block] = [
        Paragraph(text(*sentences, between=" "), keep_with_next=True),
        Table(lines, align="l"),
    ]
    if task.gaps:
        return [*working, Paragraph(strong(_summary(task, setting, say)))]
    return [
        *conversion_blocks(view, say),
        *([] if task.gives_inverse else [_inverse(cells)]),
        *working,
        grid_block(view.grid(task.tableau())),
        Paragraph(say(verdict_reason(task, view))),
    ]


def _line(cells: Cells, unknown: Spot, identity: Identity, say: Speaker) -> list[Content | None]:
    """The law, the same with the numbers put in, and what that gives."""
    view, target, letter = cells.view, identity.target, letters_of(cells.task).get(unknown)

    def written(spot: Spot) -> Maths:
        turn = view.direction() if spot.row == OBJECTIVE else 1
        if spot == unknown and letter:
            return as_maths(_letter(letter, turn * cells.sign(spot)))
        return as_maths(turn * cells.numbers[spot])

    terms = [(PLUS, *operand(written(a)), DOT, *operand(written(b))) for a, b in identity.products]
    if identity.cost:
        terms.append((MINUS, *operand(written(identity.cost))))
    total = Maths(tuple(node for term in terms for node in term)[1:])
    law = maths(_LAWS[identity.law][target.column == SIDE], j=target.column + 1, z=Name(view.z))
    label = text(law, ":")
    if target.row != OBJECTIVE:
        label = say("fill_tableau.in_row", law=law, row=target.row + 1)
    equation = maths("{total} = {target}", total=total, target=written(target))
    if letter is None:
        return [label, equation]
    return [label, equation, maths("{x} = {value}", x=Name(letter), value=cells.shown(unknown))]


def _summary(task: FillTableauInstance, setting: Setting, say: Speaker) -> Content:
    cells, tableau = cells_of(task, setting), task.tableau()
    if task.gaps:
        pairs = letters_of(task).items()
        return text(
            *(maths("{x} = {v}", x=Name(c), v=cells.shown(s)) for s, c in pairs), between=", "
        )
    return say(
        "fill_tableau.summary",
        values=tableau.b,
        z=Name(cells.view.z),
        value=cells.view.direction() * tableau.z[-1],
        verdict=spell("yes" if task.outcome == "optimal" else "no", say.language),
    )


PAGES = Pages[FillTableauInstance](
    title="fill_tableau.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(40),),
)
