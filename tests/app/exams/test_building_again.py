"""A later build reuses what it can, and must come to the same files as one that reuses nothing."""

import json
import os
import sys

import pytest
from exam_files import SMALL_TASK, files_in, lpexam, roster_of, write_exam
from tex import needs_tex

from lpexam.app import InputError, build, verify
from lpexam.app.exams import publishing, summary
from lpexam.app.pdf import engines, tex, typesetting

pytestmark = needs_tex
posix = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for TeX is a shell script")

# More tasks than the summary has columns, and papers of an odd number of pages.
TASKS = (SMALL_TASK + "grids = 1\n") * 5


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def rebuild(tmp_path, out):
    def run(ids, head="", tasks=TASKS, **options):
        return build(write_exam(tmp_path, head, tasks, roster_of(ids)), out, **options)

    return run


def made_afresh(rebuild, out, *arguments, **options):
    """The folder once every file but the manifest has been made again."""
    for name in files_in(out).keys() - {"private/exam.json"}:
        (out / name).unlink()
    rebuild(*arguments, **options)
    return files_in(out)


@pytest.mark.parametrize("engine", ["pdflatex", "typst"])
def test_joined_files_and_summary_are_those_of_a_build_from_the_manifest(rebuild, out, engine):
    for ids in ("bd", "bcd", "acd", "abcde"):
        rebuild(ids, engine=engine)
    assert files_in(out) == made_afresh(rebuild, out, "abcde", engine=engine)


def test_only_a_new_students_problems_are_solved_for_the_summary(rebuild, monkeypatch):
    rebuild("abc", engine="none")
    solved, answer = [], summary.paper.answer
    monkeypatch.setattr(summary.paper, "answer", lambda *a: solved.append(a) or answer(*a))
    rebuild("abcd", engine="none")
    assert len(solved) == 5


@pytest.mark.parametrize(
    "change", [{"head": 'language = "pl"'}, {"tasks": TASKS + 'sense = "min"'}], ids=str
)
def test_no_earlier_answer_outlives_a_forced_change(rebuild, out, change):
    rebuild("ab", engine="none")
    before = files_in(out)["private/tex/summary.tex"]
    rebuild("ab", **change, engine="none", force=True)
    assert files_in(out)["private/tex/summary.tex"] != before
    assert files_in(out) == made_afresh(rebuild, out, "ab", **change, engine="none")


def test_nothing_is_taken_from_a_joined_file_that_was_edited(rebuild, out):
    rebuild("ab")
    papers = out / "handout/papers.pdf"
    edited = papers.read_bytes().replace(b"/MediaBox [ 0 0", b"/MediaBox [ 9 9")
    assert edited != papers.read_bytes()
    papers.write_bytes(edited)
    rebuild("abc")
    assert b"/MediaBox [ 9 9" not in papers.read_bytes()
    assert list(files_in(out / "private/replaced").values()) == [edited]


def test_the_command_builds_again_with_one_tex_and_no_trial(tmp_path, out, monkeypatch):
    arguments = "build", write_exam(tmp_path, roster=roster_of("ab")), "--out", out, "--jobs", 1
    assert lpexam(*arguments).status == 0
    write_exam(tmp_path, roster=roster_of("abc"))
    started, child = [], tex.child
    monkeypatch.setattr(tex, "child", lambda *a: started.append(a) or child(*a))
    monkeypatch.delattr(engines, "_working")
    monkeypatch.delattr(typesetting, "run_tex")
    assert lpexam(*arguments).status == 0
    assert (len(started), verify(out).ok) == (1, True)


@pytest.fixture
def break_tex(tmp_path, monkeypatch):
    def run():
        folder = tmp_path / "bin"
        folder.mkdir()
        for name in ("pdflatex", "lualatex"):
            (folder / name).write_text("#!/bin/sh\necho '! LaTeX Error: no article.cls'\nexit 1\n")
            (folder / name).chmod(0o755)
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")

    return run


@posix
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_tex_that_broke_since_the_last_build_gives_way_to_typst(rebuild, out, break_tex, jobs):
    assert rebuild("ab").engine == "pdflatex"
    break_tex()
    built = rebuild("abc", jobs=jobs)
    assert (built.engine, verify(out).ok) == ("typst", True)
    assert "no article.cls" in built.notes[0]


@posix
def test_a_named_tex_that_broke_since_the_last_build_loses_nothing(rebuild, out, break_tex):
    rebuild("ab")
    before = files_in(out)
    break_tex()
    with pytest.raises(InputError, match=r"no article\.cls"):
        rebuild("abc", engine="pdflatex")
    assert files_in(out) == before


def edit_in_place(file):
    """Its size and its time of writing stay the same."""
    before = file.stat()
    file.write_bytes(file.read_bytes().swapcase())
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


@posix
def test_an_edit_that_keeps_size_and_time_is_mended(rebuild, out):
    rebuild("ab", engine="none")
    edit_in_place(out / "handout/a.txt")
    assert not verify(out).ok
    rebuild("ab", engine="none")
    assert verify(out).ok


@pytest.mark.parametrize(
    ("edit", "force"), [(lambda file: file.write_text("shorter"), False), (edit_in_place, True)]
)
def test_an_edit_older_than_the_record_is_found_by_size_or_by_force(rebuild, out, edit, force):
    rebuild("ab", engine="none")
    edit(out / "handout/a.txt")
    record = out / "private/files.json"
    while record.stat().st_ctime_ns <= (out / "handout/a.txt").stat().st_ctime_ns:
        record.touch()  # As copying the folder may do.
    rebuild("ab", engine="none", force=force)
    assert verify(out).ok


@posix
def test_the_command_gives_way_to_typst_when_its_workers_tex_fails(
    tmp_path, out, break_tex, monkeypatch
):
    arguments = "build", write_exam(tmp_path, roster=roster_of("a")), "--out", out, "--jobs", 2
    assert "set by pdflatex" in lpexam(*arguments).out
    break_tex()
    write_exam(tmp_path, roster=roster_of("abc"))
    monkeypatch.setattr(publishing, "_BATCH", 1)
    assert "set by typst" in lpexam(*arguments).out


def test_answers_that_the_record_has_lost_are_worked_out_again(rebuild, out):
    rebuild("ab", engine="none")
    record = json.loads((out / "private/files.json").read_bytes())
    record["answers"] = {mark: cells[:2] for mark, cells in record["answers"].items()}
    (out / "private/files.json").write_text(json.dumps(record))
    rebuild("abc", engine="none")
    assert files_in(out) == made_afresh(rebuild, out, "abc", engine="none")
