"""A student's pages, all behind her link."""

from __future__ import annotations

import asyncio
import json
from functools import partial
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from ...classroom.submission import MAX_FILE_BYTES
from .. import student_work as work
from ..refusal import refuse
from ..standing import standing, unsent_sheet
from ..store import Store, as_submission
from ..times import shown_time
from .incoming import site_of
from .replies import download, page, redirect, version_download
from .visit import Visit, visit_after_start, visit_of

router = APIRouter(prefix="/s/{token}")


@router.get("")
async def paper_page(request: Request) -> Response:
    visit = await visit_of(request)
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
    visit = await visit_of(request)
    return JSONResponse(standing(visit.access, visit.language))


@router.get("/print")
async def printable_paper(request: Request) -> Response:
    visit = await visit_after_start(request)
    return _document(
        request, visit, await site_of(request).lanes.exam.run(work.paper_html, *visit.job)
    )


@router.get("/paper.pdf")
async def paper_pdf(request: Request) -> Response:
    access = (await visit_after_start(request)).access
    return await _file(access.exam.layout.paper_pdf(access.student.stem))


@router.get("/sheet.xlsx")
async def workbook(request: Request) -> Response:
    access = (await visit_after_start(request)).access
    return await _file(access.exam.layout.workbook(access.student.stem))


@router.get("/sheet.txt")
async def text_sheet(request: Request) -> Response:
    visit = await visit_after_start(request)
    sheet = await site_of(request).lanes.exam.run(work.blank_sheet, *visit.job)
    return download(sheet, f"{visit.access.student.stem}.txt")


@router.get("/versions/{number}")
async def own_version(request: Request, number: int) -> Response:
    visit = await visit_of(request)
    if not 1 <= number <= len(visit.access.record.versions):
        raise refuse(404, "not_found")
    data = await visit.served.stored(Store.content, visit.who, number)
    return version_download(data or b"", visit.access.student.stem, number)


@router.get("/feedback")
async def feedback_page(request: Request) -> Response:
    visit = await visit_of(request)
    if not visit.access.sees_feedback:
        raise refuse(403, "no_feedback")
    last = visit.access.record.versions[-1]
    sent = await visit.served.stored(as_submission, visit.access.student, last)
    html = await site_of(request).lanes.marking.run(work.feedback_html, *visit.job, sent)
    return _document(request, visit, html)


@router.get("/key")
async def key_page(request: Request) -> Response:
    visit = await visit_of(request)
    if not visit.access.sees_key:
        raise refuse(403, "no_key")
    return _document(
        request, visit, await site_of(request).lanes.marking.run(work.key_html, *visit.job)
    )


@router.post("/finish")
async def trade_attempts_for_key(request: Request) -> Response:
    visit = await visit_of(request)
    if visit.access.may_trade_for_key:
        await visit.served.stored(Store.finish, visit.who, visit.access.now.timestamp())
    elif not visit.access.sees_key:
        raise refuse(403, "no_key")
    return redirect(request, f"s/{request.path_params['token']}/key")


def _document(request: Request, visit: Visit, html: str) -> Response:
    title, back = visit.access.exam.title(visit.language), f"s/{request.path_params['token']}"
    return page(request, "document", title=title, html=html, back=back)


async def _file(path: Path) -> Response:
    try:
        return download(await asyncio.to_thread(path.read_bytes), path.name)
    except FileNotFoundError:
        raise refuse(404, "not_found") from None
