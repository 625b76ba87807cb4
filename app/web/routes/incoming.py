"""Reads a request: its language, its sender's address, and its body within a limit."""

from __future__ import annotations

import asyncio
import re
from typing import TypeVar
from urllib.parse import parse_qsl

from fastapi import Request
from pydantic import BaseModel, ValidationError
from starlette.requests import ClientDisconnect

from ....templates.catalogue import LANGUAGES
from ..limits import BODY_SECONDS, MAX_FORM_BYTES, MAX_POST_BYTES
from ..refusal import refuse
from ..served_exam import ServedExam
from ..site import Site

M = TypeVar("M", bound=BaseModel)


def site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


async def served_exam(request: Request) -> ServedExam:
    served = site_of(request).served
    if served is None:
        raise refuse(404, "no_exam")
    await served.refresh()
    return served


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def language_of(request: Request) -> str:
    """The one asked for, else the one that a route has set as usual, else the browser's."""
    accepted = re.findall(r"(?:^|,)\s*([a-z]{2})", request.headers.get("accept-language", ""))
    wishes = [request.query_params.get("lang"), getattr(request.state, "language", None), *accepted]
    return next((str(wish) for wish in wishes if wish in LANGUAGES), LANGUAGES[0])


async def body_of(request: Request, limit: int) -> bytes:
    too_large = refuse(413, "too_large", limit=str(limit // 1000))
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limit:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(BODY_SECONDS):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
    except (TimeoutError, ClientDisconnect):
        raise refuse(408, "incomplete") from None
    return bytes(body)


async def json_of(request: Request, model: type[M]) -> M:
    try:
        return model.model_validate_json(await body_of(request, MAX_FORM_BYTES))
    except ValidationError:
        raise refuse(400, "malformed") from None


async def form_of(request: Request) -> dict[str, str]:
    body = await body_of(request, MAX_POST_BYTES)
    return dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True))
