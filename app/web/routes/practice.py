"""Practice, open to everyone."""

from __future__ import annotations

import secrets
from dataclasses import replace
from typing import Annotated, Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from ....grader.marking import Task
from ....solver.notation import PRESETS
from ....templates.catalogue import Speaker, has_message
from ..access import is_over
from ..forms.entries import Entries, Entry, Label, Model
from ..limits import MAX_MOVES, MAX_PROBLEM_CHARACTERS
from ..practice import checks, coach
from ..practice.exam_problems import permitted_task
from ..practice.exercise import Exercise, exercise_from
from ..practice.offer import CHOICES, Offer, offers
from ..refusal import Refusal, refuse
from ..served_exam import ServedExam
from ..site import Site
from ..store import Store
from .incoming import address_of, json_of, language_of, served_exam, site_of
from .replies import page, redirect

router = APIRouter()

SWITCH = "practice"
_KEPT_TASKS = 2000
_DRAWS = 5

Move = Annotated[tuple[Label, ...], Field(min_length=1, max_length=2)]


class Progress(Model):
    """The moves made so far, and whatever else the request is about."""

    moves: tuple[Move, ...] = ()
    move: Move = ("",)
    entries: Entries = Field(default_factory=list)
    about: Literal["choice", "tableau", "answer"] = "answer"
    stage: Annotated[int, Field(ge=1, le=3)] = 1


@router.get("/")
async def start_page(request: Request) -> Response:
    return _start_page(request, await _admitted(request))


@router.get("/practice")
async def exercise_page(request: Request) -> Response:
    site, language = await _admitted(request), language_of(request)
    try:
        exercise = exercise_from(request.query_params, site.offers)
        if not exercise.seed:
            return redirect(request, "practice", **(await _drawn(site, exercise)).query)
        task = await _task(site, exercise)
        shown = await site.lanes.practice.run(
            checks.exercise_page, task, exercise.problem, language
        )
    except Refusal as refusal:
        return _start_page(request, site, refusal)  # Her choices and her text are still there.
    another = replace(exercise, seed="").query | {"lang": language}
    return page(request, "exercise", another=another, is_own=bool(exercise.problem), **shown)


@router.post("/practice/{action}")
async def work_on_exercise(
    request: Request, action: Literal["position", "move", "tableau", "check", "hint"]
) -> Response:
    site, language = await _admitted(request), language_of(request)
    sent = await json_of(request, Progress)
    if len(sent.moves) > MAX_MOVES:
        raise refuse(413, "too_many_moves", limit=MAX_MOVES)
    task, run = (
        await _task(site, exercise_from(request.query_params, site.offers)),
        site.lanes.practice.run,
    )
    if action == "position":
        reply = run(coach.position, task, sent.moves, language)
    elif action == "move":
        reply = run(coach.try_move, task, sent.moves, sent.move, language)
    elif action == "tableau":
        reply = run(coach.check_tableau, task, sent.moves, _only(sent.entries), language)
    elif action == "check":
        reply = run(checks.check_answer, task, sent.entries, language)
    elif sent.about == "answer":
        reply = run(checks.answer_hint, task, sent.entries, sent.stage, language)
    else:
        hint = coach.choice_hint if sent.about == "choice" else coach.tableau_hint
        reply = run(hint, task, sent.moves, sent.stage, language)
    return JSONResponse(await reply)


async def is_practice_on(served: ServedExam) -> bool:
    return served.exam.settings.online.practice and await served.stored(Store.is_on, SWITCH)


async def _admitted(request: Request) -> Site:
    site = site_of(request)
    site.rates.practice.spend(address_of(request))
    if site.served and not await is_practice_on(await served_exam(request)):
        raise refuse(403, "no_practice")
    site.offers = site.offers or await site.lanes.practice.run(offers)
    return site


async def _task(site: Site, exercise: Exercise) -> Task:
    served = site.served
    edition = served.edition if served and not is_over(served.exam, site.clock()) else None
    key = exercise, edition
    if key not in site.tasks:
        offer = next(offer for offer in site.offers if offer.kind == exercise.kind)
        site.tasks[key] = await site.lanes.generating.run(permitted_task, exercise, offer, edition)
        if len(site.tasks) > _KEPT_TASKS:
            site.tasks.popitem(last=False)
    site.tasks.move_to_end(key)
    return site.tasks[key]


async def _drawn(site: Site, exercise: Exercise) -> Exercise:
    """With a new seed. A kind that has few problems may well draw one of the exam's."""
    if exercise.problem:
        return replace(exercise, seed="0")
    for _ in range(_DRAWS):
        exercise = replace(exercise, seed=str(secrets.randbelow(10**8)))
        try:
            await _task(site, exercise)
            break
        except Refusal as refusal:
            if refusal.status != 403:
                raise
    return exercise


def _only(entries: list[Entry]) -> Entry:
    if len(entries) != 1:
        raise refuse(400, "malformed")
    return entries[0]


def _start_page(request: Request, site: Site, refusal: Refusal | None = None) -> Response:
    say = Speaker(language_of(request))
    return page(
        request,
        "start",
        refusal.status if refusal else 200,
        refusal=refusal,
        chosen=request.query_params,
        kinds={offer.kind: say.text(offer.title) for offer in site.offers},
        notations={name: _named(say, name, f"web.notation_{name}") for name in PRESETS},
        choices={
            name: {value: _named(say, value, f"web.{name}_{value}") for value in values}
            for name, values in CHOICES.items()
        },
        longest=MAX_PROBLEM_CHARACTERS,
        data={offer.kind: _offer_data(offer, say) for offer in site.offers},
    )


def _offer_data(offer: Offer, say: Speaker) -> dict[str, object]:
    outcomes = [
        (name, _named(say, name, f"report.outcome_{name}", f"web_outcomes.{name}"))
        for name in offer.outcomes
    ]
    return {"outcomes": outcomes, "choices": offer.choices, "takesProblem": offer.takes_problem}


def _named(say: Speaker, name: str, *keys: str) -> str:
    return next((say.text(key) for key in keys if has_message(key)), name)
