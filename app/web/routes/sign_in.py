"""The instructor signs in with her secret, and every later request is checked here."""

from __future__ import annotations

from fastapi import APIRouter, Request, Response

from ..refusal import refuse
from ..served_exam import ServedExam
from ..sessions import COOKIE, Session, is_same_secret
from .incoming import address_of, form_of, served_exam, site_of
from .replies import page, redirect

router = APIRouter(prefix="/instructor")


@router.get("")
async def sign_in_page(request: Request) -> Response:
    await _exam(request)
    if _session(request):
        return redirect(request, "instructor/submissions")
    return page(request, "sign_in", is_wrong=False)


@router.post("/sign-in")
async def sign_in(request: Request) -> Response:
    site, served = site_of(request), await _exam(request)
    _require_own_site(request)
    if not is_same_secret((await form_of(request)).get("secret", ""), served.instructor_secret):
        site.rates.wrong_secret.spend(address_of(request))
        return page(request, "sign_in", 403, is_wrong=True)
    reply = redirect(request, "instructor/submissions")
    # Without a path the cookie goes to this folder only, wherever a proxy has put it.
    cookie, is_tls = site.sessions.start(site.clock()).cookie, request.url.scheme == "https"
    reply.set_cookie(COOKIE, cookie, path=None, secure=is_tls, httponly=True, samesite="strict")
    return reply


@router.post("/sign-out")
async def sign_out(request: Request) -> Response:
    await signed_form(request)
    site_of(request).sessions.end(request.state.session)
    return redirect(request, "instructor")


async def signed_in(request: Request) -> ServedExam:
    served = await _exam(request)
    if (session := _session(request)) is None:
        raise refuse(403, "sign_in")
    request.state.session = session
    return served


async def signed_form(request: Request) -> tuple[ServedExam, dict[str, str]]:
    """A form that was sent from one of the instructor's own pages."""
    served = await signed_in(request)
    _require_own_site(request)
    form = await form_of(request)
    if not is_same_secret(form.get("token", ""), request.state.session.form_token):
        raise refuse(403, "cross_site")
    return served, form


async def _exam(request: Request) -> ServedExam:
    served = await served_exam(request)
    request.state.language = served.exam.settings.language
    return served


def _session(request: Request) -> Session | None:
    site = site_of(request)
    return site.sessions.find(request.cookies.get(COOKIE, ""), site.clock())


def _require_own_site(request: Request) -> None:
    # `Origin` is of no use: with no referrers, browsers send it as `null`.
    if request.headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        raise refuse(403, "cross_site")
