"""The instructor's pages. A student is named in their addresses by her paper's code."""

from __future__ import annotations

import asyncio
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response

from ...exams.manifest import Student
from .. import instructor_work as work
from ..links import holder, links_csv, student_links
from ..refusal import refuse
from ..served_exam import ServedExam
from ..standing import unsent_sheet
from ..store import Store
from ..times import shown_time
from .incoming import language_of, site_of
from .practice import SWITCH, is_practice_on
from .replies import download, page, redirect, version_download
from .sign_in import signed_form, signed_in

router = APIRouter(prefix="/instructor")


@router.get("/submissions")
async def submissions_page(request: Request) -> Response:
    served = await signed_in(request)
    last, drafts = await served.stored(Store.last_versions), await served.stored(Store.draft_times)
    rows = [
        (student, last.get(holder(student)), drafts.get((holder(student), student.code)))
        for student in served.exam.students
    ]
    rows = [row for row in rows if row[0].status not in ("spare", "left") or any(row[1:])]
    online, practice = served.exam.settings.online, await is_practice_on(served)
    show = partial(
        _page, request, served, "submissions", rows=rows, online=online, practice=practice
    )
    return await asyncio.to_thread(show)


@router.get("/marks")
async def marks_page(request: Request) -> Response:
    served = await signed_in(request)
    lane = site_of(request).lanes.instructor
    table = await lane.run(work.marks_table, served.edition, language_of(request))
    return await asyncio.to_thread(partial(_page, request, served, "marks", **table))


@router.get("/report")
async def report_page(request: Request) -> Response:
    served = await signed_in(request)
    lane = site_of(request).lanes.instructor
    html = await lane.run(work.report_html, served.edition, language_of(request))
    return _page(request, served, "report", html=html)


@router.get("/downloads/{file}")
async def class_download(request: Request, file: str) -> Response:
    served = await signed_in(request)
    if file == "links.csv":
        return download(
            await asyncio.to_thread(links_csv, served.exam, _base(request, served)), file
        )
    if file not in work.GRADEBOOKS:
        raise refuse(404, "not_found")
    return download(
        await site_of(request).lanes.instructor.run(work.gradebook, served.edition, file), file
    )


@router.get("/papers/{code}")
async def sheet_page(request: Request, code: str) -> Response:
    return await _sheet_page(request, await signed_in(request), code)


@router.post("/papers/{code}/points")
async def set_points(request: Request, code: str) -> Response:
    served, form = await signed_form(request)
    student, lane = _student(served, code), site_of(request).lanes.instructor
    if not await lane.run(work.set_points, served.edition, student.id, form):
        return await _sheet_page(request, served, code, form)
    anchor = "total" if not form["task"].isdecimal() else f"task-{form['task']}"
    return redirect(request, f"instructor/papers/{student.code}", anchor)


@router.get("/papers/{code}/versions/{number}")
async def any_version(request: Request, code: str, number: int) -> Response:
    served = await signed_in(request)
    student = _student(served, code)
    if not 1 <= number <= len((await served.stored(Store.record, holder(student))).versions):
        raise refuse(404, "not_found")
    data = await served.stored(Store.content, holder(student), number)
    return version_download(data or b"", student.stem, number)


@router.post("/papers/{code}/accept-draft")
async def accept_draft(request: Request, code: str) -> Response:
    """For the student who typed everything and never pressed the button."""
    served, _ = await signed_form(request)
    student = _student(served, code)
    if draft := await _unsent_draft(served, student):
        now = site_of(request).clock().timestamp()
        await served.stored(Store.submit, holder(student), draft[1], "draft", now, lambda _: None)
    return redirect(request, f"instructor/papers/{student.code}")


@router.post("/practice")
async def switch_practice(request: Request) -> Response:
    served, form = await signed_form(request)
    await served.stored(Store.turn, SWITCH, form.get("practice") == "on")
    return redirect(request, "instructor/submissions")


async def _sheet_page(
    request: Request, served: ServedExam, code: str, rejected: dict[str, str] | None = None
) -> Response:
    """`rejected` is a form with invalid points, to be shown again as it was typed."""
    student, lane = _student(served, code), site_of(request).lanes.instructor
    shown = await lane.run(work.sheet_beside_key, served.edition, student.id, language_of(request))
    record = await served.stored(Store.record, holder(student))
    links = await asyncio.to_thread(student_links, served.exam, _base(request, served))
    return _page(
        request,
        served,
        "sheet",
        422 if rejected else 200,
        student=student,
        versions=record.versions,
        draft=await _unsent_draft(served, student),
        link=links.get(student.id),
        rejected=rejected or {},
        **shown,
    )


async def _unsent_draft(served: ServedExam, student: Student) -> tuple[float, bytes] | None:
    """When it was saved, and its sheet."""
    record = await served.stored(Store.record, holder(student))
    draft = await served.stored(Store.draft, holder(student), student.code)
    sheet = await asyncio.to_thread(unsent_sheet, draft, student, record)
    return (draft.saved, sheet) if draft and sheet else None


def _student(served: ServedExam, code: str) -> Student:
    if student := served.exam.by_code(code):
        return student
    raise refuse(404, "not_found")


def _base(request: Request, served: ServedExam) -> str:
    return served.exam.settings.online.base_url or str(request.base_url)


def _page(
    request: Request, served: ServedExam, template: str, status: int = 200, **values: Any
) -> Response:
    exam, language = served.exam, language_of(request)
    return page(
        request,
        template,
        status,
        title=exam.title(language),
        tab=template,
        form_token=request.state.session.form_token,
        time=partial(shown_time, exam=exam, language=language),
        **values,
    )
