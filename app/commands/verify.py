"""`lpexam verify`."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from .. import console
from ..exams.verifying import verify
from ..workers import all_cores


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    jobs: Annotated[
        int | None, Option(metavar="N", min=1, help="Processes to use. [default: all cores]")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Check every key afresh, and every file against the build's record.

    The exit status is 1 when a key fails or a file is missing or changed.
    """
    with console.progress() as progress:
        found = verify(folder, jobs=jobs or all_cores(), progress=progress)
    if json:
        console.show_json({"ok": found.ok} | asdict(found))
    else:
        for note in found.notes:
            console.note(f"Note: {note}")
        for line in (*found.faults, *found.drift):
            console.show(line)
        keys = f"{len(found.faults)} failed" if found.faults else "all hold"
        files = f"{len(found.drift)} drifted" if found.drift else "all as built"
        console.show(f"Keys: {found.keys} checked, {keys}. Files: {found.files} checked, {files}.")
        if found.drift:
            console.show("`lpexam build` writes missing and changed files again.")
    if not found.ok:
        raise Exit(1)
