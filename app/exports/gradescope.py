"""A Gradescope autograder. It carries lpexam's own source, and takes only libraries from PyPI."""

from __future__ import annotations

from collections.abc import Iterator
from importlib.metadata import requires
from importlib.resources import files
from importlib.resources.abc import Traversable

from ..classroom.xlsx import zip_bytes
from ..exams.manifest import Exam

_LAYERS = ("solver", "generator", "grader", "templates", "app")

_SETUP = """\
#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
[ -f requirements.txt ] || cd /autograder/source

new_enough() { "$1" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; }

if ! new_enough python3 && ! new_enough python3.11; then
    export DEBIAN_FRONTEND=noninteractive
    apt-get update
    apt-get install -y python3-venv
    new_enough python3 || apt-get install -y python3.11 python3.11-venv
fi
python=python3
new_enough python3 || python=python3.11
"$python" -m venv venv
venv/bin/python -m pip install --no-cache-dir -r requirements.txt
"""

_RUN = """\
#!/usr/bin/env bash
set -euo pipefail
# Gradescope runs a copy of this script in /autograder. A folder laid out like that one works too.
root="$(cd "$(dirname "$0")" && pwd)"
[ -d "$root/source" ] || root="$(dirname "$root")"
[ -d "$root/source/lpexam" ] || root=/autograder
python="$root/source/venv/bin/python"
[ -x "$python" ] || python=python3
cd "$root/source"
exec "$python" -m lpexam.app.exports.autograder "$root"
"""


def gradescope_zip(exam: Exam) -> tuple[bytes, list[str]]:
    """The archive, and what the instructor must know of it."""
    needed = [line for line in requires("lpexam") or () if "extra ==" not in line]
    content: dict[str, bytes | str] = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN,
        "requirements.txt": "".join(f"{line}\n" for line in needed),
        "exam/private/exam.json": exam.layout.manifest.read_bytes(),
    }
    for layer in _LAYERS:
        content.update(_source(files(f"lpexam.{layer}"), f"lpexam/{layer}"))
    tasks = exam.tasks(exam.students[0])
    by_hand = [own for own in tasks if own.task.mark(()).marking.by_hand]
    automatic = exam.max_points - sum(own.points for own in by_hand)
    notes = [f"Set the assignment's autograder points to {float(automatic):g}."]
    notes += [
        f"Task {own.number} ({own.task.kind}) cannot be marked automatically: "
        f"add a question for manual grading, worth {float(own.points):g}."
        for own in by_hand
    ]
    notes.append("The archive holds every student's problems: give it to nobody but Gradescope.")
    if any(s.status == "enrolled" and not s.email for s in exam.students):
        notes.append("Students without an e-mail in the roster are recognised by name or by sheet.")
    return zip_bytes(content, ("setup.sh", "run_autograder")), notes


def _source(folder: Traversable, name: str) -> Iterator[tuple[str, bytes]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: entry.name):
        if entry.name.startswith(".") or entry.name == "__pycache__":
            continue
        if entry.is_dir():
            yield from _source(entry, f"{name}/{entry.name}")
        else:
            yield f"{name}/{entry.name}", entry.read_bytes()
