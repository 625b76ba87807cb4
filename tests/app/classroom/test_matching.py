"""Whose a file is, and when a person must decide."""

import os

import pytest
from classes import PHOTO, filled_workbook, hand_in, online_text, saved, sheet_text, zipped

from lpexam.app.classroom import containers, lookalikes
from lpexam.app.classroom.class_marks import mark_class, read_all
from lpexam.app.classroom.containers import collect
from lpexam.grader.marking import Task
from lpexam.solver.errors import InputError


@pytest.fixture
def run(issued, tmp_path):
    return lambda files: mark_class(issued, read_all(collect([hand_in(tmp_path / "in", files)])))


@pytest.fixture
def first(issued):
    return issued.students[0]


def statuses(marks):
    return [mark.status for mark in marks.students]


def reasons(mark):
    return [r.values.get("reason", r).key.removeprefix("submission.") for r in mark.reasons]


@pytest.mark.parametrize(
    "head",
    [
        "paper: {code}\nstudent: 101\n",
        "PAPER: {loose}\n",
        "Student: 00101\n",
        "zadání: {code}\nstudent: 00101 (Student 01)\njméno: Student 01\n",
    ],
)
def test_either_code_or_id_names_the_student(issued, first, run, head):
    head = head.format(code=first.code, loose=first.code.lower().replace("-", " "))
    marks = run({"a.txt": sheet_text(issued, first, head=head)})
    assert statuses(marks) == ["graded", "missing", "missing"]
    assert marks.students[0].points == 15


@pytest.mark.parametrize(
    ("head", "reason"),
    [
        ("paper: {code}\nstudent: 99999\n", "unknown_student"),
        ("paper: AAA-AAA\nstudent: 00101\n", "unknown_paper"),
        ("", "no_identity"),
        ("paper: {code}\nformat: 2\n", "newer_format"),
        ("paper: {code}\nvalue: 7\n", "outside"),
        ("paper: {code}\n[3]\nvalue: 7\n", "unknown_task"),
    ],
)
def test_a_doubtful_sheet_waits_for_review(issued, first, run, head, reason):
    marks = run({"00101.txt": sheet_text(issued, first, head=head.format(code=first.code))})
    assert statuses(marks) == ["review", "missing", "missing"]
    assert reasons(marks.students[0]) == [reason]
    assert marks.students[0].points == (0 if reason == "newer_format" else 15)


def test_a_mismatch_holds_up_only_those_without_a_sheet_of_their_own(issued, first, run):
    mixed = {"a.txt": sheet_text(issued, first, head=f"paper: {first.code}\nstudent: 00102\n")}
    assert statuses(run(mixed)) == ["review", "review", "missing"]
    marks = run({"b.txt": sheet_text(issued, issued.students[1])})
    assert statuses(marks) == ["review", "graded", "missing"]
    assert reasons(marks.students[0]) == ["mismatch"]


def test_a_sheet_sent_from_a_classmates_moodle_account_is_reviewed(issued, first, run):
    marks = run({"Student 02_7_assignsubmission_file/a.txt": sheet_text(issued, first)})
    assert statuses(marks) == ["review", "review", "missing"]


def test_copies_are_one_submission_and_different_sheets_are_two(issued, first, run):
    text = sheet_text(issued, first)
    copies = {"a.txt": text, "b.txt": text.encode("utf-16"), "c.html": online_text(text)}
    copies["d.xlsx"] = saved(filled_workbook(issued, first))
    copies["blank.txt"] = issued.layout.blank_sheet(first.stem).read_bytes()
    mark = run(copies).students[0]
    assert (mark.status, mark.points) == ("graded", 15)
    assert reasons(run({"e.txt": sheet_text(issued, first, {2: []})}).students[0]) == ["several"]


@pytest.mark.parametrize(
    ("name", "data", "reason"),
    [
        ("00101.jpg", PHOTO, "photo"),
        ("scan_101/101.pdf", b"%PDF-1.7\n", "pdf"),
        ("test 00101 final.txt", b"", "empty"),
        ("01 Student/IMG_0102.txt", PHOTO, "photo"),
        ("00101.xlsx", b"PK\x03\x04 cut short", "damaged"),
        (
            "00101.docx",
            zipped({"[Content_Types].xml": "", "word/document.xml": ""}),
            "other_format",
        ),
        ("00101.txt", b"1 " * 600_000, "too_large"),
        ("00101.txt", b"Sorry, I was ill.", "no_tasks"),
        ("all.zip", zipped({"Student 01_102_assignsubmission_file_p.jpg": PHOTO}), "photo"),
        ("00101.zip", zipped({"a.zip": zipped({"b.zip": zipped({"c": "1"})})}), "nested"),
        ("00101.zip", zipped({"a.txt": bytes(6_000_000)}), "too_large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_name_tells_whose_an_unmarkable_file_is(issued, run, name, data, reason):
    marks = run({name: data, "good.txt": sheet_text(issued, issued.students[2])})
    assert statuses(marks) == ["review", "missing", "graded"]
    assert set(reasons(marks.students[0])) == {reason}


def test_files_of_nobody_and_of_a_spare_are_reported_apart(issued, run):
    spare = issued.students[3]
    marks = run({"x.jpg": PHOTO, "y.txt": sheet_text(issued, spare, head=f"paper: {spare.code}\n")})
    assert statuses(marks) == ["missing"] * 3
    assert [s.reason.key for s in marks.strays] == ["submission.photo", "submission.spare"]


def test_clutter_is_ignored(run):
    clutter = dict.fromkeys([".DS_Store", "__MACOSX/._00101.txt", "~$00101.xlsx", "Thumbs.db"], "x")
    marks = run(clutter | {"a.zip": zipped(clutter | {"x.jpg": PHOTO})})
    assert [stray.name for stray in marks.strays] == ["in/a.zip/x.jpg"]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes here")
def test_a_pipe_or_a_dead_link_in_a_folder_is_reported_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to("nowhere")
    assert [found.fault.key for found in collect([tmp_path])] == ["submission.damaged"] * 2


def test_limits_on_count_and_size_are_stated(tmp_path, monkeypatch):
    monkeypatch.setattr(containers, "MAX_ARCHIVE_BYTES", 10)
    hand_in(tmp_path, {"a.zip": zipped({"a": "123456", "b": "123456"}), "b": "1", "c": "1"})
    assert collect([tmp_path])[0].fault.key == "submission.too_large"
    monkeypatch.setattr(containers, "MAX_FILES", 2)
    with pytest.raises(InputError, match="at most 2 files"):
        collect([tmp_path])


def test_an_unreadable_task_costs_only_itself(issued, first, run):
    mark = run(
        {"a.txt": sheet_text(issued, first, {1: []}).replace("[1]", "[1]\n%%% ???")}
    ).students[0]
    assert (mark.status, [task.points for task in mark.tasks]) == ("review", [0, 5])


def test_a_crash_in_marking_flags_one_task(issued, first, run, monkeypatch):
    real = Task.mark

    def mark(task, lines, rubric):
        return 1 / 0 if task.instance.problem.m == 3 else real(task, lines, rubric)

    monkeypatch.setattr(Task, "mark", mark)
    marked = run({"a.txt": sheet_text(issued, first)}).students[0]
    assert (reasons(marked), [task.points for task in marked.tasks]) == (["failed"], [None, 5])


def test_workers_find_the_same_lookalikes_in_the_same_order(issued, tmp_path, monkeypatch):
    monkeypatch.setattr(lookalikes, "_BATCH", 1)
    one, two = issued.students[:2]
    sheets = {
        f"{own.id}.txt": sheet_text(issued, own, {1: issued.tasks(other)[0].task.model()})
        for own, other in ((one, two), (two, one))
    }
    readings = read_all(collect([hand_in(tmp_path / "in", sheets)]))
    alone, shared = (mark_class(issued, readings, jobs=jobs).lookalikes for jobs in (1, 2))
    assert len(alone) == 2
    assert shared == alone


def test_an_answer_to_a_classmates_problem_is_noticed(issued, first, run):
    other = issued.students[1]
    copied = sheet_text(issued, first, {1: issued.tasks(other)[0].task.model()})
    found = run({"a.txt": copied}).lookalikes
    assert [(a.student.id, a.task, a.other.id, a.score) for a in found] == [
        ("00101", 1, "00102", 1)
    ]
