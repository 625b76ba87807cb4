"""What users install is whole, and runs the main job away from the checkout."""

import json
import os
import shutil
import site
import subprocess
import sys

import pytest
from exam_files import write_exam
from shared_files import LAYERS, ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **more):
    done = subprocess.run(command, capture_output=True, text=True, **more)
    assert done.returncode == 0, done.stderr
    return done.stdout


def files_of(folder):
    found = (file for layer in LAYERS for file in (folder / layer).rglob("*") if file.is_file())
    return {file.relative_to(folder) for file in found if "__pycache__" not in file.parts}


def wheel_of(source):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", source.parent, source)
    [wheel] = source.parent.glob("*.whl")
    return wheel


def git_url_of(source):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "All"]):
        run("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel_of, git_url_of])
def test_an_install_holds_every_file_and_runs_the_main_job(package, tmp_path):
    source, installed, work = (tmp_path / name for name in ("source", "installed", "work"))
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, source / layer, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    run(*PIP, "install", *OFFLINE, "--no-compile", "--target", installed, package(source))
    assert files_of(installed / "lpexam") == files_of(source)
    assert not any((installed / layer).exists() for layer in LAYERS)

    write_exam(work)
    (work / "solver.py").write_text("raise SystemExit('a student has her own solver.py')")
    # -S leaves out the editable install, and PYTHONPATH brings back only the dependencies.
    path = os.pathsep.join([str(installed), *site.getsitepackages()])
    lpexam = [sys.executable, "-S", installed / "bin" / "lpexam"]
    place = {"cwd": work, "env": {**os.environ, "PYTHONPATH": path}}
    run(*lpexam, "build", "exam.toml", "--engine", "typst", **place)
    marks = run(*lpexam, "grade", "out/midterm", "out/midterm/private/answers", "--json", **place)
    assert [student["points"] for student in json.loads(marks)["students"]] == [10, 10, 10]
    assert (work / "out/midterm/handout/papers.pdf").read_bytes().startswith(b"%PDF")
