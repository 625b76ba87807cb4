"""A tableau that a task gives: how to read it, and how to show it with letters in its cells."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ...grader.vocabulary import spell
from ...solver.phrases import Linear, Name, Phrase, Sign
from ...solver.view import Cell as Place
from ...solver.view import Grid, View
from ..blocks import Cell, Content, Dictionary, Table, Text, code, text
from ..catalogue import Speaker
from ..maths import Atom, Maths, as_maths, is_sum, maths, term
from .conventions import sense_word
from .grids import grid_block

_SIGNS = {False: Maths((Atom("symbol", "+"),)), True: Maths((Atom("symbol", "−"),))}


def reading_text(view: View, say: Speaker) -> Text:
    """The sense and the signs, where no problem on the paper tells them."""
    notation, z = view.notation, Name(view.z)
    sentences = [say(f"given_tableau.goal_{sense_word(view)}", z=z)]
    if not notation.is_dictionary:
        layout = "costs" if notation.cost_rows else notation.objective_row
        entries = maths("z_j - c_j" if notation.row_sign == "z-c" else "c_j - z_j")
        corner = maths("{z}" if notation.corner == "z" else "-{z}", z=z)
        sentences.append(say(f"rules.row_{layout}", entries=entries, corner=corner))
        if notation.columns == "nonbasic":
            sentences.append(say("given_tableau.condensed"))
    return text(*sentences, between=" ")


def options_text(options: Iterable[tuple[str, Phrase]], say: Speaker) -> Text:
    """Each word of a choice with what it means."""
    parts = (
        text(code(spell(word, say.language)), " (", say(sense), ")") for word, sense in options
    )
    return text(*parts, between="; ")


def lettered_block(
    grid: Grid, formulas: Mapping[Place, Linear | None], boxed: bool = False
) -> Table | Dictionary:
    """`formulas` stand in place of their cells, and None leaves one empty."""
    if not grid.notation.is_dictionary:
        contents = {at: Cell(f, "gap" if f and boxed else None) for at, f in formulas.items()}
        return grid_block(grid, contents=contents)
    rows: list[list[Content | None]] = []
    for row in grid.rows:
        line: list[Content | None] = [Name(row.label), Sign("=")]
        for column in grid.columns:
            value, formula = grid.cells[row.label, column], formulas.get((row.label, column))
            if column == grid.side:
                line.append(formula or value)
            elif formula:
                line += _lettered_term(formula, column)
            else:
                negative, body = term(value, column)
                line += [_SIGNS[negative], body] if value else [None, None]
        rows.append(line)
    rule = 1 if grid.notation.objective_row == "top" else len(rows) - 1
    return Table(rows, header_columns=1, row_rules=[rule], align="rcr" + "cr" * len(grid.columns))


def _lettered_term(formula: Linear, variable: str) -> list[Content | None]:
    factor = as_maths(formula)
    plain = not is_sum(factor.nodes) and formula.terms[0][0] == 1
    if not plain:
        factor = Maths((Atom("open", "("), *factor.nodes, Atom("close", ")")))
    return [_SIGNS[False], factor + as_maths(Name(variable))]
