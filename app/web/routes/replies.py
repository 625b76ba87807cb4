"""Pages, downloads and refusals as responses.

Every address in a page is relative, so the server works under any path of a proxy.
"""

from __future__ import annotations

from functools import cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import jinja2
from fastapi import Request, Response
from fastapi.responses import HTMLResponse, JSONResponse, RedirectResponse
from markupsafe import Markup

from ....templates.catalogue import LANGUAGES, Speaker, slots, topic
from ....templates.render.html import inline
from ..refusal import Refusal
from .incoming import language_of


def page(request: Request, template: str, status: int = 200, **values: Any) -> Response:
    say = Speaker(language_of(request))
    query = dict(request.query_params)
    html = _templates().get_template(f"{template}.j2")
    return HTMLResponse(
        html.render(
            say=say.text,
            rich=partial(_rich, say),
            language=say.language,
            languages={code: "?" + urlencode(query | {"lang": code}) for code in LANGUAGES}
            if request.method == "GET"
            else {},
            language_name=lambda code: Speaker(code).text("web.language_name"),
            words=partial(_script_words, say),
            root=_root(request),
            **values,
        ),
        status,
    )


def redirect(request: Request, path: str, anchor: str = "", **query: str) -> Response:
    """`path` starts at the server's root. The language goes along."""
    target = f"{_root(request)}{path}?{urlencode(query | {'lang': language_of(request)})}"
    return RedirectResponse(f"{target}#{anchor}" if anchor else target, 303)


def download(data: bytes, name: str) -> Response:
    """Never shown in place: it may be a page or a picture that a student has uploaded."""
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(data, 200, {"Content-Disposition": disposition}, "application/octet-stream")


def version_download(data: bytes, stem: str, number: int) -> Response:
    marks = {b"PK\x03\x04": "xlsx", b"%PDF": "pdf", b"\xff\xd8\xff": "jpg", b"\x89PNG": "png"}
    ending = next((ending for mark, ending in marks.items() if data.startswith(mark)), "txt")
    return download(data, f"{stem}-{number}.{ending}")


def refusal_reply(request: Request, refusal: Refusal) -> Response:
    """A page for a browser that navigates, and JSON for a script."""
    message = Speaker(language_of(request)).text(refusal.reason)
    name = refusal.reason.key.partition(".")[2]
    if "application/json" in request.headers.get("accept", ""):
        reply: Response = JSONResponse({"refusal": name, "message": message}, refusal.status)
    else:
        told = {"message": message, "detail": refusal.detail, "needs_sign_in": name == "sign_in"}
        reply = page(request, "refusal", refusal.status, **told)
    if refusal.status in (429, 503):
        reply.headers["Retry-After"] = "5"
    return reply


def _root(request: Request) -> str:
    return "../" * (request.scope["path"].count("/") - 1) or "./"


def _rich(say: Speaker, message: Any, /, **values: object) -> Markup:
    return Markup(inline(say(message, **values), say.language))


@cache
def _script_words(say: Speaker) -> dict[str, str]:
    """The scripts' wording, with its placeholders left for them to fill."""
    return {
        name: say.text(f"web_form.{name}", **{s: f"{{{s}}}" for s in slots(str(entry["en"]))})
        for name, entry in topic("web_form").items()
    }


@cache
def _templates() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parents[1] / "pages"),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
