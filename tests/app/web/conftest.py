from contextlib import ExitStack

import pytest
from fastapi.testclient import TestClient
from web_site import Clock

from lpexam.app.web.lanes import Lane
from lpexam.app.web.server import create_app


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def serve(clock, monkeypatch):
    """Starts a server without sockets or worker processes. test_server.py has the real ones."""

    async def run_here(lane, job, *args, **kwargs):
        return job(*args, **kwargs)

    monkeypatch.setattr(Lane, "run", run_here)
    with ExitStack() as stack:
        yield lambda exam=None: stack.enter_context(
            TestClient(create_app(exam and exam.layout.root, clock))
        )
