"""`lpexam serve` as a process, and its workers."""

import asyncio
import os
import re
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import httpx
import pytest
from exam_files import lpexam
from web_site import JSON, link, model_form, online_exam, secret

from lpexam.app.web.lanes import Lane
from lpexam.app.web.refusal import Refusal
from lpexam.app.web.secret_files import web_folder


@contextmanager
def running(exam):
    command = [sys.executable, "-m", "lpexam.app", "serve", exam.layout.root, "--port", "0"]
    pipe = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, **pipe) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            with httpx.Client(base_url=url, headers=JSON, timeout=60, trust_env=False) as client:
                yield server, client
        finally:
            server.kill()


def test_a_killed_server_has_lost_no_receipt_and_logged_no_secret(tmp_path):
    ids = [f"s{k}" for k in range(8)]
    exam = online_exam(tmp_path, "attempts = 1", ids=ids, times="")
    with running(exam) as (server, client), ThreadPoolExecutor(8) as threads:
        client.post("/instructor/sign-in", data={"secret": secret(exam)})

        def submit(name, form):
            return client.post(f"{link(exam, name)}/submit", json=form).json().get("receipt")

        # Each student sends two different answers at once, and has one attempt.
        names = [name for name in ids for _ in range(2)]
        forms = [model_form(exam, name, value=str(k)) for k, name in enumerate(names)]
        receipts = [
            pair for pair in zip(names, threads.map(submit, names, forms), strict=True) if pair[1]
        ]
        server.kill()
        log = server.stdout.read()  # It ends only when the workers have gone too.
    assert [name for name, _ in receipts] == ids
    assert secret(exam) not in log and not any(link(exam, name) in log for name in ids)
    with running(exam) as (_, client):
        for name, receipt in receipts:
            versions = client.get(f"{link(exam, name)}/standing").json()["versions"]
            assert [version["receipt"] for version in versions] == [receipt]
    files = [path for path in web_folder(exam.layout).iterdir() if path.stat().st_size]
    assert {path.stat().st_mode & 0o077 for path in files} == {0}


def test_a_taken_port_and_a_folder_without_an_exam_are_bad_input(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = lpexam("serve", "--port", taken.getsockname()[1])
    assert (ran.status, "another --port" in ran.err) == (2, True)
    ran = lpexam("serve", tmp_path, "--port", 0)
    assert (ran.status, "no built exam" in ran.err, os.listdir(tmp_path)) == (2, True, [])


def test_a_lane_stops_a_runaway_job_outlives_a_dead_worker_and_blocks_no_other():
    async def scenario(lane, other):
        waiting = asyncio.ensure_future(other.run(time.sleep, 600))
        for job, status in ((partial(exec, "while True: pass"), 422), (partial(os._exit, 1), 503)):
            with pytest.raises(Refusal) as refused:
                await lane.run(job)
            assert refused.value.status == status
        assert await lane.run(os.getpid) != os.getpid()
        assert not waiting.done()
        waiting.cancel()

    lanes = Lane(1, 0.2), Lane(1, 0.2)
    try:
        asyncio.run(scenario(*lanes))
    finally:
        for lane in lanes:
            lane.close()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot ask a process to stop")
def test_sigterm_stops_the_server_and_its_workers_without_a_word(tmp_path):
    exam = online_exam(tmp_path, times="")
    with running(exam) as (server, client):
        assert client.get("/").status_code == 200
        server.terminate()
        log = server.stdout.read()  # It ends only when the workers have gone too.
        assert [line.split()[0] for line in log.splitlines()] == ["Instructor:", "Students'"]
        assert server.wait() == 0
