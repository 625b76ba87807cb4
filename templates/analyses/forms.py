"""The three forms of a problem, and the way back from each."""

from __future__ import annotations

from ...solver.analyses.forms import FORMS, Conversion, convert
from ...solver.analyses.optimal_basis import naming_of
from ...solver.notation import Notation
from ...solver.phrases import Name
from ...solver.problem import Relation, Sense
from ...solver.trace import Trace
from ..blocks import Block, Heading, Items, System
from ..catalogue import Speaker
from ..maths import maths
from .report import Report, lead, report, sentences


def forms_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    """The forms maximise, unless the notation is one of a course that always minimises."""
    blocks: list[Block] = []
    data = {}
    sense: Sense = "min" if notation.form == "min" else "max"
    relation: Relation = ">=" if sense == "min" else "<="
    formulas = {"objective": maths(f"{sense} c^T x"), "rows": maths(f"Ax {relation} b")}
    for form in FORMS:
        conversion = convert(trace.problem, form, sense, relation, naming_of(trace.equations))
        heading = Heading(say(f"forms.form_{form}", **formulas), 3)
        blocks += [heading, *conversion_blocks(conversion, say)]
        data[form] = {
            "problem": conversion.problem.to_json(),
            "substitution": conversion.substitution,
            "shifts": conversion.shifts,
            "objective_negated": conversion.problem.sense != trace.problem.sense,
        }
    return report(say, "forms", blocks, **data)


def conversion_blocks(conversion: Conversion, say: Speaker) -> list[Block]:
    if not conversion.steps:
        return [say.paragraph("forms.form_already")]
    original, new = conversion.original, conversion.problem
    changed = [
        maths("{x} = {value}", x=Name(name), value=conversion.expression(j))
        for j, name in enumerate(original.names)
        if name not in new.names
    ]
    back = [say("forms.back_substitute", formulas=changed)] if changed else []
    if conversion.form == "equation" and set(original.relations) - {"="}:
        back.append(say("forms.back_slacks"))
    back = back or [say("forms.back_same")]
    if new.sense != original.sense:
        back.append(say("forms.back_negate"))
    steps = Items([say(step) for step in conversion.steps], "number")
    return [steps, lead(say, "forms.form_result"), System.of(new), sentences(back)]
