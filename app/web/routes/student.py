"""A student's pages, all behind her link."""

from __future__ import annotations

import asyncio
import json
import logging
from collections.abc import Awaitable
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from pydantic import Field

from ....templates.catalogue import Speaker
from ...classroom.submission import MAX_FILE_BYTES
from .. import student_work as work
from ..access import Access
from ..forms.entries import Answers, Model
from ..forms.sheet_text import sheet_text
from ..links import holder
from ..refusal import refuse
from ..served_exam import Edition, ServedExam
from ..standing import standing, unsent_sheet
from ..store import Origin, Store, as_submission
from ..times import shown_time
from .incoming import address_of, body_of, json_of, language_of, served_exam, site_of
from .replies import download, page, redirect, version_download

router = APIRouter(prefix="/s/{token}")

_REVIEW_SECONDS = 15


class Sent(Model):
    paper: str
    answers: Answers


class SentDraft(Sent):
    """`base` is the revision that the page started from, and `writer` names that page."""

    base: Annotated[int, Field(ge=0, lt=2**53)]
    writer: Annotated[str, Field(min_length=1, max_length=40)]


@dataclass(frozen=True)
class Visit:
    served: ServedExam
    access: Access
    language: str

    @property
    def who(self) -> str:
        return holder(self.access.student)

    @property
    def job(self) -> tuple[Edition, str, str]:
        """The first arguments of every job in `student_work`."""
        return self.served.edition, self.access.student.id, self.language


@router.get("")
async def paper_page(request: Request) -> Response:
    visit = await _visit(request)
    exam, student, language = visit.access.exam, visit.access.student, visit.language
    values: dict[str, Any] = {"title": exam.title(language), "student": student}
    if not visit.access.sees_paper:
        opens = exam.settings.online.opening() or visit.access.now
        wait = (opens - visit.access.now).total_seconds()
        return page(
            request, "waiting", opens=shown_time(opens, exam, language), wait=wait, **values
        )
    tasks = await site_of(request).lanes.exam.run(work.paper_tasks, *visit.job)
    draft = await visit.served.stored(Store.draft, visit.who, student.code)
    unsent = await asyncio.to_thread(unsent_sheet, draft, student, visit.access.record)
    data = {
        "isUnsent": unsent is not None,
        "paper": student.code,
        "forms": {task["number"]: task["form"] for task in tasks},
        "draft": draft and {"revision": draft.revision, "answers": json.loads(draft.answers)},
        "standing": standing(visit.access, language),
        "maxFileBytes": MAX_FILE_BYTES,
    }
    wording = partial(exam.settings.wording, language=language)
    return page(
        request,
        "paper",
        subtitle=wording(exam.settings.subtitle),
        instructions=wording(exam.settings.instructions),
        tasks=tasks,
        data=data,
        token=request.path_params["token"],
        has_pdf=exam.layout.paper_pdf(student.stem).is_file(),
        has_workbook=exam.layout.workbook(student.stem).is_file(),
        **values,
    )


@router.get("/standing")
async def read_standing(request: Request) -> Response:
    visit = await _visit(request)
    return JSONResponse(standing(visit.access, visit.language))


@router.get("/print")
async def printable_paper(request: Request) -> Response:
    visit = await _open_paper(request)
    return _document(
        request, visit, await site_of(request).lanes.exam.run(work.paper_html, *visit.job)
    )


@router.get("/paper.pdf")
async def paper_pdf(request: Request) -> Response:
    access = (await _open_paper(request)).access
    return await _file(access.exam.layout.paper_pdf(access.student.stem))


@router.get("/sheet.xlsx")
async def workbook(request: Request) -> Response:
    access = (await _open_paper(request)).access
    return await _file(access.exam.layout.workbook(access.student.stem))


@router.get("/sheet.txt")
async def text_sheet(request: Request) -> Response:
    visit = await _open_paper(request)
    sheet = await site_of(request).lanes.exam.run(work.blank_sheet, *visit.job)
    return download(sheet, f"{visit.access.student.stem}.txt")


@router.put("/draft")
async def save_draft(request: Request) -> Response:
    visit = await _visit(request)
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
    review = await site_of(request).lanes.exam.run(work.review_form, *visit.job, sent.answers)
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
        lane = site_of(request).lanes.exam
        if held := await _held_back(lane.run(work.review_form, *visit.job, sent.answers)):
            return held
    return await _store(visit, data, "form")


@router.post("/upload")
async def submit_file(request: Request) -> Response:
    visit = await _submitting(request)
    data = await body_of(request, MAX_FILE_BYTES)
    visit = _on_arrival(request, visit, visit.access.student.code)
    if _needs_review(request, visit, data):
        lane = site_of(request).lanes.exam
        if held := await _held_back(lane.run(work.review_file, *visit.job, data)):
            return held
    return await _store(visit, data, "file")


@router.get("/versions/{number}")
async def own_version(request: Request, number: int) -> Response:
    visit = await _visit(request)
    if not 1 <= number <= len(visit.access.record.versions):
        raise refuse(404, "not_found")
    data = await visit.served.stored(Store.content, visit.who, number)
    return version_download(data or b"", visit.access.student.stem, number)


@router.get("/feedback")
async def feedback_page(request: Request) -> Response:
    visit = await _visit(request)
    if not visit.access.sees_feedback:
        raise refuse(403, "no_feedback")
    last = visit.access.record.versions[-1]
    sent = await visit.served.stored(as_submission, visit.access.student, last)
    html = await site_of(request).lanes.exam.run(work.feedback_html, *visit.job, sent)
    return _document(request, visit, html)


@router.get("/key")
async def key_page(request: Request) -> Response:
    visit = await _visit(request)
    if not visit.access.sees_key:
        raise refuse(403, "no_key")
    return _document(
        request, visit, await site_of(request).lanes.exam.run(work.key_html, *visit.job)
    )


@router.post("/finish")
async def trade_attempts_for_key(request: Request) -> Response:
    visit = await _visit(request)
    if visit.access.may_trade_for_key:
        await visit.served.stored(Store.finish, visit.who, visit.access.now.timestamp())
    elif not visit.access.sees_key:
        raise refuse(403, "no_key")
    return redirect(request, f"s/{request.path_params['token']}/key")


async def _visit(request: Request) -> Visit:
    site, served = site_of(request), await served_exam(request)
    student = served.student(request.path_params["token"])
    if student is None:
        site.rates.wrong_secret.spend(address_of(request))
        raise refuse(404, "unknown_link")
    request.state.language = student.language
    site.rates.student.spend(holder(student))
    exam, record = served.exam, await served.stored(Store.record, holder(student))
    return Visit(served, Access(exam, student, record, site.clock()), language_of(request))


async def _open_paper(request: Request) -> Visit:
    visit = await _visit(request)
    if not visit.access.sees_paper:
        raise refuse(403, "not_open")
    return visit


async def _submitting(request: Request) -> Visit:
    visit = await _open_paper(request)
    site_of(request).rates.submitting.spend(visit.who)
    return visit


def _on_arrival(request: Request, visit: Visit, paper: str) -> Visit:
    """Work counts as of the moment when all of it has come, however long it then waits here."""
    if paper != visit.access.student.code:
        raise refuse(409, "paper_changed")
    return replace(visit, access=replace(visit.access, now=site_of(request).clock()))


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


def _document(request: Request, visit: Visit, html: str) -> Response:
    title, back = visit.access.exam.title(visit.language), f"s/{request.path_params['token']}"
    return page(request, "document", title=title, html=html, back=back)


async def _file(path: Path) -> Response:
    try:
        return download(await asyncio.to_thread(path.read_bytes), path.name)
    except FileNotFoundError:
        raise refuse(404, "not_found") from None
