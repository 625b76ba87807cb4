"""The three forms of a problem, and the way back from each."""

from __future__ import annotations

from ...solver.analyses.forms import FORMS, Conversion, convert
from ...solver.analyses.optimal_basis import naming_of
from ...solver.notation import Notation
from ...solver.phrases import Name
from ...solver.trace import Trace
from ..blocks import Block, Heading, Items, System
from ..catalogue import Speaker
from ..maths import maths
from .report import Report, lead, report, sentences


def forms_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    blocks: list[Block] = []
    data = {}
    for form in FORMS:
        conversion = convert(trace.problem, form, naming=naming_of(trace.equations))
        blocks += [Heading(say(f"analysis.form_{form}"), 3), *conversion_blocks(conversion, say)]
        data[form] = {
            "problem": conversion.problem.to_json(),
            "substitution": conversion.substitution,
            "shifts": conversion.shifts,
            "objective_negated": conversion.problem.sense != trace.problem.sense,
        }
    return report(say, "forms", blocks, **data)


def conversion_blocks(conversion: Conversion, say: Speaker) -> list[Block]:
    if not conversion.steps:
        return [say.paragraph("analysis.form_already")]
    original, new = conversion.original, conversion.problem
    changed = [
        maths("{x} = {value}", x=Name(name), value=conversion.expression(j))
        for j, name in enumerate(original.names)
        if name not in new.names
    ]
    back = [say("analysis.back_substitute", formulas=changed)] if changed else []
    if conversion.form == "equation" and set(original.relations) - {"="}:
        back.append(say("analysis.back_slacks"))
    back = back or [say("analysis.back_same")]
    if new.sense != original.sense:
        back.append(say("analysis.back_negate"))
    steps = Items([say(step) for step in conversion.steps], "number")
    return [steps, lead(say, "form_result"), System.of(new), sentences(back)]
