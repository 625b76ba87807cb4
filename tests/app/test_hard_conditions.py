"""The real command on an unkind machine: each trouble gets a clear message and loses nothing."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from exam_files import files_in, roster_of, write_exam

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they need Linux's processes")

LPEXAM = [sys.executable, "-m", "lpexam.app"]
BUILD = [*LPEXAM, "build", "exam.toml", "--out", "výstup č. 1"]
QUICK = [*BUILD, "--engine", "none"]


@pytest.fixture
def out(tmp_path, monkeypatch):
    """A built exam, in a path with spaces and diacritics, whose roster has since grown."""
    folder = tmp_path / "zkouška z programowania liniowego – żółć"
    write_exam(folder, roster=roster_of(range(3)))
    monkeypatch.chdir(folder)
    assert run(*QUICK).returncode == 0
    write_exam(folder, roster=roster_of(range(60)))
    return folder / BUILD[-1]


def run(*command, **more):
    return subprocess.run(command, capture_output=True, timeout=200, **more)


def assert_refused(ran, words):
    assert (ran.returncode, words in ran.stderr, b"Traceback" in ran.stderr) == (2, True, False)


def test_a_killed_build_leaves_the_last_one_and_the_next_succeeds(out):
    before = files_in(out)
    build = subprocess.Popen([*BUILD, "--engine", "typst"], start_new_session=True)
    while build.poll() is None and not any(out.glob(".build/new/*")):
        time.sleep(0.01)
    os.killpg(build.pid, signal.SIGKILL)
    assert build.wait() == -signal.SIGKILL
    assert before.items() <= files_in(out).items()
    assert [run(*command).returncode for command in (QUICK, [*LPEXAM, "verify", out])] == [0, 0]


def test_two_builds_at_once_leave_one_whole_exam(out):
    builds = [subprocess.Popen(QUICK, stderr=subprocess.PIPE) for _ in range(2)]
    told = sorted((b"another build" in build.communicate()[1], build.wait()) for build in builds)
    assert told in ([(False, 0), (False, 0)], [(False, 0), (True, 2)])
    assert b"60 checked, all hold" in run(*LPEXAM, "verify", out).stdout


def test_no_room_for_the_engines_files_is_named(out):
    import resource

    before = files_in(out)
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))  # noqa: E731
    write_exam(out.parent, roster=roster_of(range(3)))
    assert_refused(run(*BUILD, "--engine", "typst", preexec_fn=limit), b"has no room")
    assert files_in(out) == before


def test_a_read_only_folder_is_named(out):
    before = files_in(out)
    out.chmod(0o555)
    # The superuser ignores permissions unless that power is dropped.
    drop = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if drop and not (shutil.which("setpriv") and run(*drop, "true").returncode == 0):
        pytest.skip("the superuser can write anywhere")
    ran = run(*drop, *QUICK)
    out.chmod(0o755)
    assert_refused(ran, b"permission denied")
    assert files_in(out) == before


def test_a_console_in_a_code_page_keeps_the_letters_that_it_has(out):
    (out.parent / "p.txt").write_text("max x1 + x2\n2x1 + x2 <= 4\nx1 + 3x2 <= 7\n")
    console = os.environ | {"PYTHONIOENCODING": "cp852"}
    shown = run(*LPEXAM, "solve", "p.txt", "--lang", "cs", env=console).stdout.decode("cp852")
    assert ("Optimální řešení" in shown, "<=" in shown, "?" in shown) == (True, True, False)


def test_an_ascii_locale_builds_and_grades_in_any_folder(out):
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert BUILD[-1].encode() in run(*QUICK, env=locale).stdout
    assert b"60 graded" in run(*LPEXAM, "grade", out, out / "private/answers", env=locale).stdout
