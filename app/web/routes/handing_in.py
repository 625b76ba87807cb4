"""A student's drafts and submissions."""

from __future__ import annotations

import asyncio
import json
import logging
from collections.abc import Awaitable
from dataclasses import asdict, replace
from typing import Annotated

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from ....templates.catalogue import Speaker
from ...classroom.submission import MAX_FILE_BYTES
from .. import student_work as work
from ..forms.entries import Answers, Model
from ..forms.sheet_text import sheet_text
from ..lanes import Lane
from ..refusal import refuse
from ..standing import standing
from ..store import Origin, Store
from ..times import shown_time
from .incoming import body_of, json_of, site_of
from .visit import Visit, visit_after_start, visit_of

router = APIRouter(prefix="/s/{token}")

_REVIEW_SECONDS = 15
_USUAL_SIZE = 10_000


class Sent(Model):
    paper: str
    answers: Answers


class SentDraft(Sent):
    """`base` is the revision that the page started from, and `writer` names that page."""

    base: Annotated[int, Field(ge=0, lt=2**53)]
    writer: Annotated[str, Field(min_length=1, max_length=40)]


@router.put("/draft")
async def save_draft(request: Request) -> Response:
    visit = await visit_of(request)
    visit.access.require_open()
    sent = await json_of(request, SentDraft)
    visit = _on_arrival(request, visit, sent.paper)
    visit.access.require_open()
    answers, now = sent.answers.model_dump_json(), visit.access.now.timestamp()
    revision = await visit.served.stored(
        Store.save_draft, visit.who, sent.paper, answers, sent.base, sent.writer, now
    )
    if revision is not None:
        return JSONResponse({"revision": revision})
    other = await visit.served.stored(Store.draft, visit.who, sent.paper)
    assert other is not None
    return JSONResponse({"revision": other.revision, "answers": json.loads(other.answers)}, 409)


@router.post("/check")
async def check_form(request: Request) -> Response:
    visit = await _submitting(request)
    visit.access.require_open()
    sent = await json_of(request, Sent)
    review = await _lane(request, sent).run(work.review_form, *visit.job, sent.answers)
    return JSONResponse(asdict(review))


@router.post("/submit")
async def submit_form(request: Request) -> Response:
    visit = await _submitting(request)
    sent = await json_of(request, Sent)
    visit = _on_arrival(request, visit, sent.paper)
    text = await asyncio.to_thread(
        sheet_text, sent.answers, sent.paper, visit.access.student.language
    )
    data = text.encode(errors="replace")
    if _needs_review(request, visit, data):
        lane = _lane(request, sent)
        if held := await _held_back(lane.run(work.review_form, *visit.job, sent.answers)):
            return held
    return await _store(visit, data, "form")


@router.post("/upload")
async def submit_file(request: Request) -> Response:
    visit = await _submitting(request)
    data = await body_of(request, MAX_FILE_BYTES)
    visit = _on_arrival(request, visit, visit.access.student.code)
    if _needs_review(request, visit, data):
        lane = site_of(request).lanes.marking
        if held := await _held_back(lane.run(work.review_file, *visit.job, data)):
            return held
    return await _store(visit, data, "file")


async def _submitting(request: Request) -> Visit:
    visit = await visit_after_start(request)
    site_of(request).rates.submitting.spend(visit.who)
    return visit


def _on_arrival(request: Request, visit: Visit, paper: str) -> Visit:
    """Work counts as of the moment when all of it has come, however long it then waits here."""
    if paper != visit.access.student.code:
        raise refuse(409, "paper_changed")
    return replace(visit, access=replace(visit.access, now=site_of(request).clock()))


def _lane(request: Request, sent: Sent) -> Lane:
    """A form of an unusual size must not keep the rest of the class waiting."""
    entries = [entry for entries in sent.answers.tasks.values() for entry in entries]
    size = sum(len(e.text) + sum(len(row.cells) for row in e.rows) for e in entries)
    lanes = site_of(request).lanes
    return lanes.exam if size <= _USUAL_SIZE else lanes.marking


def _needs_review(request: Request, visit: Visit, data: bytes) -> bool:
    if visit.access.record.repeated_by(data):
        return False
    visit.access.require_open()
    return "anyway" not in request.query_params


async def _held_back(reviewing: Awaitable[work.Review]) -> Response | None:
    try:
        review = await asyncio.wait_for(reviewing, _REVIEW_SECONDS)
    except Exception as error:  # The check is a courtesy: its failure must not cost her the work.
        logging.getLogger("lpexam").warning("A submission is stored unchecked: %r", type(error))
        return None
    return JSONResponse(asdict(review), 422) if review.faults else None


async def _store(visit: Visit, data: bytes, origin: Origin) -> Response:
    access = visit.access
    version = await visit.served.stored(
        Store.submit,
        visit.who,
        data,
        origin,
        access.now.timestamp(),
        lambda record: replace(access, record=record).require_open(),
    )
    access = replace(access, record=await visit.served.stored(Store.record, visit.who))
    time = shown_time(version.received, access.exam, visit.language)
    message = Speaker(visit.language).text("web.received", time=time, receipt=version.receipt)
    told = {"receipt": version.receipt, "sha256": version.digest, "message": message}
    return JSONResponse(told | {"standing": standing(access, visit.language)})
