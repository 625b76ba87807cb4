"""Finds the student behind a link, and what she may do just now."""

from __future__ import annotations

from dataclasses import dataclass

from fastapi import Request

from ..access import Access
from ..links import holder
from ..refusal import refuse
from ..served_exam import Edition, ServedExam
from ..store import Store
from .incoming import address_of, language_of, served_exam, site_of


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


async def visit_of(request: Request) -> Visit:
    site, served = site_of(request), await served_exam(request)
    student = served.student(request.path_params["token"])
    if student is None:
        site.rates.wrong_secret.spend(address_of(request))
        raise refuse(404, "unknown_link")
    request.state.language = student.language
    site.rates.student.spend(holder(student))
    exam, record = served.exam, await served.stored(Store.record, holder(student))
    return Visit(served, Access(exam, student, record, site.clock()), language_of(request))


async def visit_after_start(request: Request) -> Visit:
    visit = await visit_of(request)
    if not visit.access.sees_paper:
        raise refuse(403, "not_open")
    return visit
