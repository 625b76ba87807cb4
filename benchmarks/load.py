"""A class on one server: 500 students open their papers, autosave and submit within a minute.

python benchmarks/load.py [STUDENTS]

The minute is run twice. The second time the server is killed once half of the receipts are out.
"""

from __future__ import annotations

import asyncio
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from statistics import median, quantiles

from building import fresh_build
from measuring import show

from lpexam.app.exams.manifest import Exam, load_exam
from lpexam.app.web.database import database_file
from lpexam.app.web.forms.blanks import filled_entries
from lpexam.app.web.forms.entries import Answers
from lpexam.app.web.links import student_tokens
from lpexam.generator.stream import Stream

STUDENTS = 500
# Students come at random within ARRIVAL seconds, and save as the page does under constant typing.
ARRIVAL, SAVES, PAUSE = 20, 12, 3
TARGET_MS = 300
PATIENCE = 30


@dataclass
class Server:
    folder: Path
    port: int = 0
    process: subprocess.Popen[str] | None = None

    def start(self) -> None:
        command = [Path(sys.executable).with_name("lpexam"), "serve", self.folder]
        # Python's resource tracker warns of whatever a killed process has left to it.
        quiet = os.environ | {"PYTHONWARNINGS": "ignore::UserWarning"}
        self.process = subprocess.Popen(
            [*command, "--port", str(self.port)], stdout=subprocess.PIPE, text=True, env=quiet
        )
        self.port = int(re.search(r":(\d+)/", self.process.stdout.readline())[1])

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    async def ask(self, method: str, path: str, body: bytes = b"") -> tuple[int, bytes]:
        """A bare client, which leaves the cores to the server. Each request has a connection."""
        async with asyncio.timeout(PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
            try:
                head = f"{method} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
                writer.write(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
                reply = await reader.read()
            finally:
                writer.close()
        top, _, content = reply.partition(b"\r\n\r\n")
        length = re.search(rb"content-length: (\d+)", top)
        if length is None or int(length[1]) != len(content):
            raise ConnectionError("the reply was cut off")
        return int(top.split()[1]), content


@dataclass
class Minute:
    """`receipts` and `drafts` hold what the server has acknowledged, by link."""

    server: Server
    waits: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    receipts: dict[str, dict[str, str]] = field(default_factory=dict)
    drafts: dict[str, int] = field(default_factory=dict)
    failures: int = 0

    async def send(self, what: str, due: float, method: str, path: str, body: bytes = b"") -> bytes:
        """The wait counts from when the request was due. A failed one is repeated."""
        await asyncio.sleep(due - time.monotonic())
        for _ in range(PATIENCE):
            try:
                status, content = await self.server.ask(method, path, body)
                if status < 400:
                    self.waits[what].append(1000 * (time.monotonic() - due))
                    return content
            except OSError:
                pass
            self.failures += 1
            await asyncio.sleep(1)
        raise ConnectionError(f"{what} failed {PATIENCE} times")

    async def sit(self, link: str, sheet: dict[str, object], arrives: float) -> None:
        await self.send("opening the paper", arrives, "GET", link)
        draft = json.dumps(sheet | {"base": 0, "writer": "load"}).encode()
        for k in range(1, SAVES + 1):
            saved = await self.send("autosave", arrives + k * PAUSE, "PUT", f"{link}/draft", draft)
            self.drafts[link] = json.loads(saved)["revision"]
        due, body = arrives + SAVES * PAUSE + 1, json.dumps(sheet).encode()
        self.receipts[link] = json.loads(
            await self.send("submit", due, "POST", f"{link}/submit", body)
        )

    async def practise(self) -> None:
        """Someone asks for new practice problems all the while."""
        for seed in count():
            await self.send("practice", time.monotonic() + 0.5, "GET", f"/practice?seed={seed}")

    async def crash(self, after: int) -> int:
        """Returns how many receipts were out."""
        while len(self.receipts) < after:
            await asyncio.sleep(0.003)
        self.server.kill()
        issued = len(self.receipts)
        await asyncio.to_thread(self.server.start)
        return issued

    async def lost(self) -> int:
        """Students whose one submission, or whose last acknowledged draft, is not there whole."""
        lost = 0
        for link, told in self.receipts.items():
            page = (await self.server.ask("GET", link))[1].decode()
            data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
            sheet = (await self.server.ask("GET", f"{link}/versions/1"))[1]
            lost += (
                [version["receipt"] for version in data["standing"]["versions"]]
                != [told["receipt"]]
                or hashlib.sha256(sheet).hexdigest() != told["sha256"]
                or data["draft"]["revision"] < self.drafts[link]
            )
        return lost


def model_sheets(exam: Exam) -> dict[str, dict[str, object]]:
    """What each student's page sends, by her link. Every save holds the whole answer."""
    tokens, sheets = student_tokens(exam), {}
    for student in exam.students:
        tasks = {
            own.number: filled_entries(own.task.fields, own.task.model(), student.language)
            for own in exam.tasks(student)
        }
        answers = Answers(tasks=tasks).model_dump(mode="json")
        sheets[f"/s/{tokens[student.id]}"] = {"paper": student.code, "answers": answers}
    return sheets


async def run_minute(server: Server, sheets: dict[str, dict[str, object]], kill: bool) -> None:
    minute = Minute(server)
    await server.ask("GET", "/practice?seed=first")
    started = time.monotonic() + 1
    practice = asyncio.create_task(minute.practise())
    crash = asyncio.create_task(minute.crash(len(sheets) // 2)) if kill else None
    stream = Stream("arrivals")
    arrivals = (started + stream.below(1000 * ARRIVAL) / 1000 for _ in sheets)
    await asyncio.gather(
        *(
            minute.sit(*pair, arrives)
            for pair, arrives in zip(sheets.items(), arrivals, strict=True)
        )
    )
    seconds = time.monotonic() - started
    practice.cancel()
    lost = await minute.lost()
    if crash:
        told = f"killed with {await crash} receipts out; {len(minute.receipts)} in the end"
        show("lost or doubled after a kill and a restart", str(lost), told, not lost)
        return
    show(f"{len(sheets)} students, all submitted in", f"{seconds:.0f} s", met=seconds <= 60)
    for what in ("autosave", "submit", "opening the paper", "practice"):
        waits = minute.waits[what]
        slow = quantiles(waits, n=20)[-1]
        more = f"{len(waits)} requests, median {median(waits):.0f} ms, most {max(waits):.0f} ms"
        met = slow < TARGET_MS if what in ("autosave", "submit") else None
        show(f"{what}, 95th percentile", f"{slow:.0f} ms", more, met)
    show("lost", str(lost), f"{minute.failures} requests failed", not lost and not minute.failures)


def class_load(folder: Path, students: int = STUDENTS) -> None:
    fresh_build(folder, students, "none")
    exam = load_exam(folder / "out" / "midterm")
    for kill in (False, True):
        shutil.rmtree(database_file(exam.layout).parent, ignore_errors=True)
        sheets, server = model_sheets(exam), Server(exam.layout.root)
        os.sync()
        server.start()
        try:
            asyncio.run(run_minute(server, sheets, kill))
        finally:
            server.kill()


def main(students: int = STUDENTS) -> None:
    with tempfile.TemporaryDirectory() as folder:
        class_load(Path(folder), students)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
