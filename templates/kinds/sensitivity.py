"""Give shadow prices and ranges from an optimal tableau, and re-optimise after a change."""

from __future__ import annotations

from ...generator.kinds.sensitivity import SensitivityInstance
from ...grader.answers.range_check import change_range
from ...grader.kind import Setting
from ...grader.kinds.sensitivity import Key, key_of, moved_name
from ...solver.analyses.ranging import Condition, Range
from ...solver.numbers import dot
from ...solver.phrases import Linear, Name, Sign, linear, products
from ...solver.view import view_of
from ..analyses.report import sentences, variables
from ..blocks import Block, Content, Heading, Items, Paragraph, Space, System, Table, text
from ..catalogue import Speaker
from ..explain.conventions import notation_text
from ..explain.grids import grid_block
from ..explain.solution import step_blocks
from ..kind import Pages
from ..maths import interval, maths


def _statement(task: SensitivityInstance, setting: Setting, say: Speaker) -> list[Block]:
    key = key_of(task, setting)
    view = view_of(key.before, setting.notation)
    names = task.problem.names
    numbers = [
        say("sensitivity.the_cost", name=Name(f"c{j + 1}"), x=Name(names[j]))
        for j in sorted(task.costs)
    ]
    numbers += [
        say("sensitivity.the_side", name=Name(f"b{i + 1}"), row=i + 1) for i in sorted(task.sides)
    ]
    steps = {
        "prices": say("sensitivity.do_prices"),
        "ranges": say("sensitivity.do_ranges", numbers=numbers),
        "change": text(_change(task, key, say), " ", say("sensitivity.do_change")),
    }
    return [
        say.paragraph("sensitivity.statement", keep_with_next=True),
        System.of(task.problem),
        say.paragraph(f"sensitivity.optimal_{setting.notation.layout}", keep_with_next=True),
        grid_block(view.grid(key.before.final)),
        Items([step for part, step in steps.items() if setting.asks(part)], "letter"),
        Paragraph(notation_text(view, say), "note"),
    ]


def _change(task: SensitivityInstance, key: Key, say: Speaker) -> Content:
    if name := moved_name(task):
        old = key.ranges[name].current
        return say("sensitivity.change_number", name=Name(name), old=old, new=task.number)
    changed = key.change.trace.problem
    if task.change == "row":
        left, sign = linear(task.line, changed.names), Sign(changed.relations[-1])
        return say("sensitivity.change_row", left=left, sign=sign, side=task.number)
    new = Name(changed.names[-1])
    return say("sensitivity.change_column", name=new, cost=task.number, column=task.line)


def _key(task: SensitivityInstance, setting: Setting, say: Speaker) -> list[Block]:
    key = key_of(task, setting)
    parts = {
        "prices": _price_blocks(key, setting, say),
        "ranges": [
            b for name, own in key.ranges.items() for b in _range_blocks(task, key, name, own, say)
        ],
        "change": _change_blocks(task, key, setting, say),
    }
    return [
        block
        for part, blocks in parts.items()
        if setting.asks(part)
        for block in (Heading(say(f"sensitivity.part_{part}"), 3), *blocks)
    ]


def _slacks(key: Key) -> list[str]:
    return [column.name for column in key.before.equations.columns if column.role == "slack"]


def _price_blocks(key: Key, setting: Setting, say: Speaker) -> list[Block]:
    """In both senses a tight row's price is what the objective loses per unit of its slack."""
    negated = view_of(key.before, setting.notation).entry_sign() < 0
    read = "sensitivity.read_prices_negated" if negated else "sensitivity.read_prices"
    b = key.before.problem.b
    check = say("sensitivity.check_prices", sum=products(key.y, b), value=dot(key.y, b))
    return [sentences([say(read, names=variables(_slacks(key)), y=key.y), check])]


def _range_blocks(
    task: SensitivityInstance, key: Key, name: str, own: Range, say: Speaker
) -> list[Block]:
    k = int(name[1:]) - 1
    sort, x = "side", _slacks(key)[k] if name[0] == "b" else task.problem.names[k]
    if name[0] == "c":
        sort = "basic" if task.x[k] else "nonbasic"
    lead = say(
        f"sensitivity.range_{sort}", name=Name(name), value=own.current, x=Name(x), row=k + 1
    )
    [steps] = change_range(own).intervals
    change, ends = interval(steps.low, steps.high), interval(own.low, own.high)
    return [
        Paragraph(lead, keep_with_next=True),
        Table([_condition_line(condition) for condition in own.conditions], align="lrl"),
        say.paragraph("sensitivity.range_found", name=Name(name), change=change, range=ends),
    ]


def _condition_line(condition: Condition) -> list[Content | None]:
    left = Linear(((condition.slope, "delta"),), condition.value, constant_first=True)
    sign = Sign(">=" if condition.slope > 0 else "<=")
    return [
        text(Name(condition.name), ":"),
        maths("{left} >= 0", left=left),
        maths("<=> delta {sign} {limit}", sign=sign, limit=condition.limit),
    ]


def _change_blocks(
    task: SensitivityInstance, key: Key, setting: Setting, say: Speaker
) -> list[Block]:
    trace, parts = key.change.trace, []
    names = tuple(variables(trace.problem.names))
    if name := moved_name(task):
        place = "within" if task.outcome == "stays" else "beyond"
        parts.append(say(f"sensitivity.{place}", name=Name(name), value=task.number))
    parts.append(say(f"sensitivity.update_{task.change}", **_update(task, key)))
    parts.append(say(f"sensitivity.in_fact_{task.outcome}"))
    if trace.pivots:
        parts.append(say(f"sensitivity.go_on_{trace.method}"))
    return [
        sentences(parts),
        *step_blocks(trace, view_of(trace, setting.notation), say),
        say.paragraph("sensitivity.new_optimum", names=names, x=key.x, value=key.value),
    ]


def _update(task: SensitivityInstance, key: Key) -> dict[str, object]:
    """The one calculation that tells whether the basis stays."""
    if name := moved_name(task):
        return {"delta": task.number - key.ranges[name].current}
    point = task.x if task.change == "row" else key.y
    value = dot(task.line, point)
    sign = Sign("<" if value < task.number else ">")
    return {"sum": products(task.line, point), "value": value, "sign": sign, "number": task.number}


def _summary(task: SensitivityInstance, setting: Setting, say: Speaker) -> Content:
    key = key_of(task, setting)
    ranges = [
        maths("{name} in {range}", name=Name(name), range=interval(own.low, own.high))
        for name, own in key.ranges.items()
    ]
    after = [maths("x = {x}", x=key.x), maths("c^T x = {value}", value=key.value)]
    basis = say(f"sensitivity.summary_{task.outcome}")
    return text(maths("y = {y}", y=key.y), *ranges, basis, *after, between=", ")


PAGES = Pages[SensitivityInstance](
    title="sensitivity.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(65),),
)
