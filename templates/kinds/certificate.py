"""Prove a bound, infeasibility or unboundedness, or which primal and dual case holds."""

from __future__ import annotations

from ...generator.kinds.certificate import CLAIMS, CertificateInstance
from ...grader.kind import Setting
from ...grader.kinds.certificate import MARKER, status_phrase, verdicts_of
from ...solver.numbers import Vector, dot
from ...solver.phrases import Linear, Name, Sign, products
from ..blocks import Block, Content, Items, Paragraph, Space, System, text
from ..catalogue import Speaker
from ..explain.proofs import (
    combination,
    dual_point_blocks,
    farkas_blocks,
    point_blocks,
    ray_blocks,
)
from ..kind import Pages
from ..maths import maths


def _statement(task: CertificateInstance, setting: Setting, say: Speaker) -> list[Block]:
    bound = {"sign": _bound_sign(task), "bound": task.bound}
    question: list[Block]
    if task.asks_cases:
        keys = [field.key for field in MARKER.fields(task, setting) if field.widget == "vector"]
        lead = (
            say("proving.prove_case", **_statuses(task)) if task.reveal else say("proving.classify")
        )
        vectors = Items([say(f"proving.vector_{key}") for key in keys])
        question = [Paragraph(lead, keep_with_next=True), vectors]
    elif task.reveal:
        question = [Paragraph(say(f"proving.prove_{task.outcome}", **bound))]
    else:
        claims = Items([say(f"proving.claim_{claim}", **bound) for claim in CLAIMS])
        question = [say.paragraph("proving.choose", keep_with_next=True), claims]
    return [
        say.paragraph("proving.statement", keep_with_next=True),
        System.of(task.problem),
        *question,
        say.paragraph("proving.note", style="note"),
    ]


def _bound_sign(task: CertificateInstance) -> Sign:
    return Sign("<=" if task.problem.sense == "max" else ">=")


def _statuses(task: CertificateInstance) -> dict[str, object]:
    return {key: status_phrase(word) for key, word in verdicts_of(task).items()}


def _answer(task: CertificateInstance, say: Speaker) -> Content:
    if task.asks_cases:
        return say("proving.answer_case", **_statuses(task))
    return say("proving.answer_claim", status=_statuses(task)["result"])


def _key(task: CertificateInstance, setting: Setting, say: Speaker) -> list[Block]:
    proof = _case_blocks(task, say) if task.asks_cases else _claim_blocks(task, say)
    return [Paragraph(_answer(task, say)), *proof, say.paragraph("proving.others", style="note")]


def _claim_blocks(task: CertificateInstance, say: Speaker) -> list[Block]:
    problem, x, y = task.problem, task.x or (), task.y or ()
    if task.farkas:
        return farkas_blocks(problem, task.farkas, "y", say)
    if task.ray:
        value = _along(problem.c, x, task.ray)
        return [
            *point_blocks(problem, x, say),
            *ray_blocks(problem, task.ray, say),
            say.paragraph("proving.so_unbounded", value=value),
        ]
    numbers = {"left": combination(problem, y), "value": dot(y, problem.b), "bound": task.bound}
    return [
        *([] if task.reveal else point_blocks(problem, x, say)),
        *dual_point_blocks(problem, y, say),
        Paragraph(say("proving.so_bound", sign=_bound_sign(task), **numbers)),
    ]


def _case_blocks(task: CertificateInstance, say: Speaker) -> list[Block]:
    problem, x, y, farkas = task.problem, task.x or (), task.y or (), task.farkas or ()
    key = f"proving.so_{task.outcome}"
    if x and y:
        return [
            *point_blocks(problem, x, say),
            *dual_point_blocks(problem, y, say),
            say.paragraph(key, sum=products(problem.c, x), value=problem.value(x)),
        ]
    if x:
        return [*_claim_blocks(task, say), say.paragraph(key)]
    blocks = farkas_blocks(problem, farkas, "r", say)
    if task.ray:
        end = say.paragraph(key, sign=_bound_sign(task), value=dot(problem.c, task.ray))
        return [*blocks, *ray_blocks(problem, task.ray, say), end]
    way = maths("y + tr" if problem.sense == "max" else "y - tr")
    value = _along(problem.b, y, tuple(problem.direction * v for v in farkas))
    return [*blocks, *dual_point_blocks(problem, y, say), say.paragraph(key, way=way, value=value)]


def _along(costs: Vector, point: Vector, ray: Vector) -> Linear:
    return Linear(((dot(costs, ray), "t"),), dot(costs, point), constant_first=True)


def _summary(task: CertificateInstance, setting: Setting, say: Speaker) -> Content:
    vectors = [
        maths("{name} = {vector}", name=Name("d" if key == "ray" else key), vector=vector)
        for key, vector in MARKER.model(task, setting)
        if isinstance(vector, tuple)
    ]
    return text(_answer(task, say), " ", text(*vectors, between=", "))


PAGES = Pages[CertificateInstance](
    title="proving.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(70),),
)
