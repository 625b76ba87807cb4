"""`lpexam serve`."""

from __future__ import annotations

import signal
import sys
from ipaddress import ip_address
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..exams.layout import Layout
from ..web.links import DEFAULT_PORT
from ..web.secret_files import instructor_secret_file


def run(
    folder: Annotated[
        Path | None,
        Argument(metavar="[DIR]", help="A built exam. Without it there is only practice."),
    ] = None,
    port: Annotated[
        int, Option(metavar="P", min=0, max=65535, help="The port; 0 takes a free one.")
    ] = DEFAULT_PORT,
    host: Annotated[str, Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
) -> None:
    """Run the web page for practice and, with DIR, for an exam's students and its instructor."""
    from ..web.server import serve

    def announce(bound: str, port: int) -> None:
        url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
        console.show(f"Serving at {url}/ until Ctrl-C.")
        if folder:
            secret = instructor_secret_file(Layout(folder))
            console.show(f"Instructor: {url}/instructor, with the secret in {secret}")
            console.show(f"Students' links: lpexam links {console.quoted(folder)}")
        if not ip_address(bound).is_loopback:
            console.note(
                "Note: this is plain HTTP. Without a TLS proxy, the network sees the links."
            )
        sys.stdout.flush()

    # uvicorn raises the signal again once it has stopped. Dying of it would skip Python's own
    # cleanup, and leave the workers' semaphores behind.
    before = signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        serve(folder, port=port, host=host, ready=announce)
    finally:
        signal.signal(signal.SIGTERM, before)
