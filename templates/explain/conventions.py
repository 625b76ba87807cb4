"""The sentences that tell a student which rule, signs and names to use."""

from __future__ import annotations

from dataclasses import field
from typing import TYPE_CHECKING

from ...solver.phrases import Linear, Name, Phrase, linear, phrase
from ...solver.records import record
from ...solver.rules import FINITE_RULES, Rule
from ...solver.tableau import Stage
from ...solver.view import View
from ..blocks import Text, text
from ..catalogue import Speaker
from ..maths import maths

if TYPE_CHECKING:  # It would make `lpexam solve` load pydantic.
    from ...grader.kind import Setting


_SIGN_WORDS = {
    1: {"improving": phrase("rules.negative"), "best": phrase("rules.least")},
    -1: {"improving": phrase("rules.positive"), "best": phrase("rules.largest")},
}


@record
class Wording:
    """A view as a cache's key: equal to any other of which this module says the same."""

    view: View = field(compare=False)
    shape: tuple[object, ...]

    @staticmethod
    def of(view: View) -> Wording:
        equations = view.equations
        shape = view.notation, equations.problem.sense, equations.start, equations.columns
        return Wording(view, shape)


def sign_words(view: View, stage: Stage = "two") -> dict[str, Phrase]:
    """The words for an `improving` entry of the objective row, and for the `best` one."""
    return _SIGN_WORDS[view.entry_sign(stage)].copy()


def sense_word(view: View, stage: Stage = "two") -> str:
    return "max" if view.direction(stage) > 0 else "min"


def first_phase_objective(view: View) -> Linear:
    return linear(view.costs("one"), view.names)


def notation_text(view: View, say: Speaker) -> Text:
    """The form of the objective, the signs of its row, and how variables are named."""
    notation, z = view.notation, Name(view.z)
    sentences = []
    if view.direction() != view.equations.problem.direction:
        sentences.append(say(f"rules.form_{sense_word(view)}", z=z))
    layout = "costs" if notation.cost_rows else notation.objective_row
    entries = maths("z_j - c_j" if notation.row_sign == "z-c" else "c_j - z_j")
    corner = maths("{z}" if notation.corner == "z" else "-{z}", z=z)
    if notation.is_dictionary:
        sentences.append(say("rules.row_dictionary", z=z))
    else:
        sentences.append(say(f"rules.row_{layout}", entries=entries, corner=corner))
        if notation.columns == "nonbasic":
            sentences.append(say("rules.condensed"))
    slacks = [column.name for column in view.equations.columns if column.role == "slack"]
    if slacks and slacks[0][0] == "x":
        sentences.append(say("rules.numbering", first=Name(slacks[0])))
    elif slacks:
        sentences.append(say("rules.numbering_rows", name=Name(f"{slacks[0][0]}_i")))
    return text(*sentences, between=" ")


def start_text(view: View, say: Speaker) -> Text | None:
    """None where the first basis is feasible as it stands."""
    equations, w = view.equations, Name(view.w)
    if not equations.has_artificials:
        return None
    sentences = [say("rules.start", start=phrase(f"rules.start_{equations.start}"))]
    if equations.start == "auxiliary":
        goal = {"sense": sense_word(view, "one"), "objective": first_phase_objective(view)}
        return text(*sentences, say("rules.first_phase_auxiliary", w=w, **goal), between=" ")
    letter = view.names[-1][0]
    by_row = say("rules.artificials_rows", name=Name(f"{letter}_i"))
    sentences.append(say("rules.artificials_next") if letter == "x" else by_row)
    if equations.start != "big-m":
        sentences.append(say(f"rules.first_phase_{sense_word(view, 'one')}", w=w))
    return text(*sentences, between=" ")


def rule_text(view: View, rule: Rule, say: Speaker, may_cycle: bool = True) -> Text:
    """The primal rule. The word on cycles depends on the rule alone, so it reveals nothing."""
    words = sign_words(view)
    if rule == "any":
        sentences = [say("rules.rule_any", **words)]
    else:
        own = rule in ("bland", "largest-increase", "steepest-edge")
        entering = phrase(f"rules.entering_{rule if own else 'best'}", **words)
        tie = phrase(f"rules.tie_{'index' if own or rule == 'dantzig' else rule}")
        sentences = [
            say("rules.rule", name=phrase(f"rules.name_{rule}"), entering=entering, tie=tie)
        ]
    if (
        view.equations.has_artificials
        and view.equations.start != "big-m"
        and words != sign_words(view, "one")
    ):
        sentences.append(say("rules.first_phase_signs", **sign_words(view, "one")))
    if rule == "dantzig-row":
        sentences.append(say("rules.same_row"))
    if may_cycle and rule not in FINITE_RULES:
        sentences.append(say("rules.cycle"))
    return text(*sentences, between=" ")


def dual_rule_text(rule: Rule, say: Speaker) -> Text:
    if rule == "any":
        return say("rules.dual_rule_any")
    tie = phrase("rules.dual_tie_row" if rule == "dantzig-row" else "rules.dual_tie_index")
    leaving = say("rules.dual_rule_bland") if rule == "bland" else say("rules.dual_rule", tie=tie)
    return text(leaving, say("rules.dual_entering"), between=" ")


def answer_text(setting: Setting, say: Speaker) -> Text:
    """What to hand in beside the tableaus."""
    asked = {"answer": setting.asks("result"), "proof": setting.asks("certificate")}
    asked["fractions"] = setting.fractions
    return text(*(say(f"rules.{key}") for key, wanted in asked.items() if wanted), between=" ")
