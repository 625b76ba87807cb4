"""Puts the application together, and runs it."""

from __future__ import annotations

import asyncio
import gc
import logging
import re
import socket
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from ...solver.errors import InputError
from ...templates.render.html import stylesheet
from .headers import HEADERS, SecurityHeaders
from .links import DEFAULT_PORT
from .refusal import Refusal, refuse
from .routes import handing_in, instructor, practice, sign_in, student
from .routes.replies import redirect, refusal_reply
from .served_exam import ServedExam
from .site import Site
from .student_work import warm_up

_OPEN_FILES = 10_000
_stylesheet = cache(stylesheet)


def create_app(
    folder: Path | None = None, clock: Callable[[], datetime] = lambda: datetime.now(UTC)
) -> FastAPI:
    """Without the `folder` of a built exam there is only practice."""
    site = Site(ServedExam(folder) if folder else None, clock)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            if site.served:
                with suppress(InputError):  # A damaged paper is one student's trouble.
                    lane, edition = site.lanes.exam, site.served.edition
                    await asyncio.gather(*(lane.run(warm_up, edition) for _ in range(lane.workers)))
            yield
        finally:
            site.close()

    app = FastAPI(lifespan=lifespan, openapi_url=None, redirect_slashes=False)
    app.state.site = site
    for module in (student, handing_in, practice, sign_in, instructor):
        app.include_router(module.router)
    app.add_api_route("/static/blocks.css", _block_styles)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    app.add_middleware(SecurityHeaders)
    for fault in (Refusal, InputError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(fault, _turn_down)
    return app


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = f"cannot listen on {host}, port {port}: {(error.strerror or '').split(' (')[0]}"
        raise InputError(cause, hint="Choose another --port or --host.") from None
    # Connections inherit it. Without it each reply's body waits 40 ms for its head's receipt.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(
    folder: Path | str | None = None,
    *,
    port: int = DEFAULT_PORT,
    host: str = "127.0.0.1",
    ready: Callable[[str, int], object] = lambda *_: None,
) -> None:
    """Run the web page until it is interrupted. `ready` gets the address and port that it has."""
    with listen(host, port) as listener:
        app = create_app(None if folder is None else Path(folder))
        ready(*listener.getsockname()[:2])
        _run(app, listener)


def _run(app: FastAPI, listener: socket.socket) -> None:
    import uvicorn

    _allow_many_connections()
    gc.freeze()  # Else each full collection walks the whole manifest, and every request waits.
    # An access log would hold every student's link.
    config = uvicorn.Config(
        app,
        access_log=False,
        log_level="warning",
        server_header=False,
        timeout_graceful_shutdown=10,
    )
    uvicorn.Server(config).run([listener])


def _allow_many_connections() -> None:
    """The usual limit on open files, 256 or 1,024, is less than a large class's browsers need."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = _OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, _OPEN_FILES)
        if 0 <= soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


async def _block_styles() -> Response:
    return Response(_stylesheet(), media_type="text/css")


async def _turn_down(request: Request, error: Exception) -> Response:
    path = request.scope["path"]
    if isinstance(error, HTTPException) and re.fullmatch(r"/(instructor|s/\w+)/", path):
        return redirect(request, path.strip("/"))
    if isinstance(error, Refusal):
        refusal = error
    elif isinstance(error, HTTPException):
        refusal = refuse(error.status_code, "not_found")
    elif isinstance(error, RequestValidationError):
        refusal = refuse(404, "not_found")
    elif isinstance(error, InputError) and hasattr(request.state, "session"):
        refusal = refuse(409, "exam_files", str(error))
    else:
        # Only the instructor may read an error: it can name files and other students.
        refusal = refuse(500, "failed")
        if isinstance(error, InputError):  # The server itself logs all others.
            logging.getLogger("lpexam").warning("Error: %s", error)
    reply = refusal_reply(request, refusal)
    reply.headers.update(HEADERS)  # The reply to an unforeseen error passes no middleware.
    return reply
