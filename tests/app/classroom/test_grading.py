"""The commands `grade` and `override`, and the files that they write."""

import csv
import io
import json
import zipfile
from fractions import Fraction

import pytest
from classes import PHOTO, TWO_TASKS, built_exam, hand_in, sheet_text, zipped
from openpyxl import load_workbook

from lpexam.app.classroom.csv_text import csv_bytes, guarded, unguarded
from lpexam.app.classroom.grading import grade
from lpexam.app.classroom.overrides import Override, overrides_path, read_decisions, record
from lpexam.app.cli import main
from lpexam.solver.errors import InputError


@pytest.fixture
def inbox(exam, tmp_path):
    return hand_in(tmp_path / "in", {f"{s.id}.txt": sheet_text(exam, s) for s in exam.students[:2]})


@pytest.fixture
def command(exam, capsys):
    def run(name, *arguments, status=0):
        assert main([name, str(exam.layout.root), *map(str, arguments)]) == status
        return capsys.readouterr()

    return run


def outline(done):
    return [(mark.status, mark.points) for mark in done.marks.students]


def gradebook(exam, separator=","):
    text = exam.layout.grades_csv.read_text(encoding="utf-8-sig")
    return list(csv.DictReader(io.StringIO(text), delimiter=separator))


def page(exam, student="00101"):
    return (exam.layout.feedback / f"{student}.html").read_text(encoding="utf-8")


def test_json_lists_the_students_and_other_files_apart(inbox, command):
    data = json.loads(command("grade", hand_in(inbox, {"x.jpg": PHOTO}), "--json").out)
    assert [[s[k] for k in ("id", "points", "max_points", "status")] for s in data["students"]] == [
        ["00101", 15, 15, "graded"],
        ["00102", 15, 15, "graded"],
        ["00103", 0, 15, "missing"],
    ]
    assert [file["file"] for file in data["other_files"]] == ["in/x.jpg"]


def test_a_missing_student_has_no_points_in_the_gradebook(exam, inbox):
    grade(exam.layout.root, inbox)
    rows = [(r["id"], r["task_1"], r["points"], r["grade"]) for r in gradebook(exam)]
    assert rows == [("00101", "10", "15", "A"), ("00102", "10", "15", "A"), ("00103", "", "", "")]
    assert sorted(path.stem for path in exam.layout.feedback.iterdir()) == ["00101", "00102"]


def test_a_late_sheet_alone_drops_the_rest_loudly_and_keeps_a_backup(
    exam, inbox, command, tmp_path
):
    command("grade", inbox)
    before = exam.layout.grades_csv.read_bytes()
    late = hand_in(tmp_path, {"late.txt": sheet_text(exam, exam.students[2])}) / "late.txt"
    assert (
        "WARNING: this run dropped the earlier marks of 00101, 00102" in command("grade", late).err
    )
    assert [row["status"] for row in gradebook(exam)] == ["missing", "missing", "graded"]
    assert (exam.layout.private / "grading/backups/001/grades.csv").read_bytes() == before
    assert not (exam.layout.feedback / "00101.html").exists()
    assert "WARNING" not in command("grade", inbox, "--add").err
    assert [row["status"] for row in gradebook(exam)] == ["graded"] * 3


def test_a_rerun_without_files_repeats_the_last_and_a_named_folder_counts_as_it_is(exam, inbox):
    first = grade(exam.layout.root, [hand_in(inbox, {"00103.jpg": PHOTO})])
    (inbox / "00102.txt").unlink()
    again = grade(exam.layout.root)
    assert (again.to_json(), again.changes) == (first.to_json(), ())
    assert outline(grade(exam.layout.root, [inbox], add=True))[1] == ("missing", 0)


def test_the_exams_own_sheets_are_not_taken_for_submissions(exam, inbox):
    assert outline(grade(exam.layout.root, [inbox.parent]))[2] == ("missing", 0)


def test_regrading_tells_who_changed_and_why(exam, inbox, command):
    command("grade", inbox)
    command("override", "102", "1", "7,5", "--comment", "Untidy <b>", "--later")
    hand_in(inbox, {"00101.txt": sheet_text(exam, exam.students[0], {2: []})})
    told = command("grade", inbox).out
    assert "00101: 15 (A) -> 10 (B)\n    task 2: 5 -> 0, the answer changed" in told
    assert "task 1: 10 -> 7.5, override: set to 7.5 (Untidy <b>)" in told
    assert "Untidy &lt;b&gt;" in page(exam, "00102")
    assert "Changed" not in command("grade", inbox).out
    assert "the override was removed" in command("override", "00102", "1", "--remove").out


def test_points_by_hand_settle_a_photo_once_every_task_has_them(exam, inbox, command):
    command("grade", hand_in(inbox, {"00103.jpg": PHOTO}))
    command("override", "00103", "1", "8")
    assert gradebook(exam)[2]["status"] == "review"
    command("override", exam.students[2].code, "2", "0")
    assert outline(grade(exam.layout.root, inbox))[2] == ("graded", 8)


def test_keeping_the_marks_settles_a_review_but_invents_no_zero(exam, inbox, command):
    hand_in(
        inbox, {"00101.txt": "Hello\n" + sheet_text(exam, exam.students[0]), "00103.jpg": PHOTO}
    )
    command("grade", inbox)
    for student in ("00101", "00103"):
        command("override", student, "total", "keep")
    assert outline(grade(exam.layout.root)) == [("graded", 15), ("graded", 15), ("review", 0)]


def test_a_file_can_be_chosen_assigned_or_ignored(exam, inbox, command):
    first, spare = exam.students[0], exam.students[3]
    more = {"old.txt": sheet_text(exam, first, {1: []}), "x.jpg": PHOTO}
    command("grade", hand_in(inbox, more | {"who.txt": sheet_text(exam, spare, head="")}))
    command("override", "00101", "--file", "old.txt")
    command("override", "00103", "--file", inbox / "who.txt", "--paper", spare.code)
    command("override", "ignore", "--file", "x.jpg")
    done = grade(exam.layout.root, inbox)
    assert outline(done) == [("graded", 5), ("graded", 15), ("graded", 15)]
    assert not any(stray.reason for stray in done.marks.strays)
    assert "not among" in command("override", "00101", "--file", "no.txt", status=2).err


def test_overrides_come_back_from_a_czech_spreadsheet(exam):
    text = "# format 1;;;\r\nStudent;Úloha;Body;Komentář\r\n;;;\r\n101;2;2,5;Špatně\r\n"
    overrides_path(exam).write_bytes(text.encode("windows-1250"))
    record(exam, Override("00102", None, Fraction(10, 3), "=SUM(A1); -2"))
    assert read_decisions(exam) == (
        Override("00101", 2, Fraction(5, 2), "Špatně"),
        Override("00102", None, Fraction(10, 3), "=SUM(A1); -2"),
    )


@pytest.mark.parametrize(
    ("rows", "cause", "line"),
    [
        ("00109,1,5,", "no student", 2),
        ("00101,3,5,", "no task", 2),
        ("00101,2,6,", "out of range", 2),
        ("00101,1,07.V,", "not a number", 2),
        ("00101,1,,fine", "missing", 2),
        ("00101,1,7,5,", "comma", 2),
        ("00101,1,5,\n101,1,6,", "contradicts line 2", 3),
    ],
)
def test_a_bad_override_stops_the_run_at_its_line(exam, inbox, rows, cause, line):
    overrides_path(exam).write_text(f"student,task,points,comment\n{rows}\n")
    with pytest.raises(InputError, match=cause) as error:
        grade(exam.layout.root, inbox)
    assert error.value.line == line
    assert not exam.layout.grades_csv.exists()


def test_overrides_of_a_newer_format_are_refused(exam):
    overrides_path(exam).write_text("# lpexam overrides format 2\nstudent,task,points\n")
    with pytest.raises(InputError, match="format 2"):
        read_decisions(exam)


def test_the_total_is_rounded_once_and_the_grade_follows_it(exam):
    record(exam, Override("00101", 1, Fraction(25, 3)))
    record(exam, Override("00101", 2, Fraction(10, 3)))
    record(exam, Override("00102", None, Fraction(13499, 1000)))
    grade(exam.layout.root)
    rows = [(r["task_1"], r["task_2"], r["points"], r["grade"]) for r in gradebook(exam)]
    assert rows[:2] == [("8.33", "3.33", "11.67", "B"), ("", "", "13.5", "A")]


def test_czech_gradebooks_keep_zeros_and_run_no_formula(tmp_path):
    built_exam(tmp_path, 1, 'language = "cs"')
    roster = tmp_path / "roster.csv"
    roster.write_text(roster.read_text().replace("Student 01", "=1+1"))
    assert (
        main(
            ["build", str(tmp_path / "exam.toml"), "--out", str(tmp_path / "b"), "--engine", "none"]
        )
        == 0
    )
    assert main(["override", str(tmp_path / "b"), "00101", "total", "7.5"]) == 0
    exam = grade(tmp_path / "b").exam
    assert exam.layout.grades_csv.read_bytes().startswith(b"\xef\xbb\xbfid;")
    assert [gradebook(exam, ";")[0][k] for k in ("id", "name", "points")] == [
        "00101",
        "'=1+1",
        "7,5",
    ]
    row = load_workbook(exam.layout.private / "grades.xlsx").active[2]
    assert [(c.value, c.data_type) for c in (row[0], row[1], row[6])] == [
        ("00101", "s"),
        ("=1+1", "s"),
        (7.5, "n"),
    ]


@pytest.mark.parametrize("text", ["=A1", "+1+1", "-A1", "@x", " =1", "a;=1", "a\n@b", "-2+3"])
def test_no_separator_lets_a_cell_start_a_formula(text):
    written = csv_bytes([[text]], "en").decode("utf-8-sig")
    pieces = written.replace(";", "\n").split("\n")
    assert not any(piece.strip('" ').startswith(tuple("=+-@")) for piece in pieces)
    assert unguarded(guarded(text)) == text


def test_feedback_marks_the_wrong_cell_in_the_students_language(exam, tmp_path):
    from lpexam.grader.kind import marker

    student = exam.students[1]
    task = exam.tasks(student)[0].task
    specimens = marker(task.kind).specimens(task.instance, task.setting)
    slip = next(specimen for specimen in specimens if specimen.code == "arithmetic")
    grade(
        exam.layout.root,
        hand_in(tmp_path / "in", {"a": sheet_text(exam, student, {1: slip.filled})}),
    )
    html = page(exam, student.id)
    assert html.count("<del>") == html.count("<ins>") == 1
    assert 'lang="cs"' in html and "Početní chyba" in html
    assert "<script" not in html and "<link" not in html and "00101" not in html
    assert "Arithmetic" in (exam.layout.private / "report.html").read_text(encoding="utf-8")


ENGLISH = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",'
    '"Last modified (submission)","Last modified (grade)","Feedback comments"\n'
    '"Participant 7","Other Spelling",S1@example.org,Submitted,,15.00,Yes,"Monday, 4 May",-,\n'
    '"Participant 8","02 Student",,Submitted,3.00,15.00,Yes,-,-,"Good, but\nlate"\n'
    '"Participant 9","Student 03",,"No submission",,15.00,Yes,-,-,\n'
)


def filled_worksheet(exam):
    text = (exam.layout.private / "moodle-worksheet.csv").read_text(encoding="utf-8-sig")
    return list(csv.reader(io.StringIO(text)))


def test_the_worksheet_changes_only_in_its_grades_and_follows_later_overrides(exam, inbox, command):
    command("grade", inbox, "--worksheet", hand_in(inbox.parent, {"w.csv": ENGLISH}) / "w.csv")
    expected = list(csv.reader(io.StringIO(ENGLISH)))
    expected[1][4] = expected[2][4] = "15.00"
    assert filled_worksheet(exam) == expected
    command("override", "00103", "total", "4")
    assert filled_worksheet(exam)[3][4] == "4.00"


@pytest.mark.parametrize(
    ("most", "earlier", "due"), [('"100,00"', '"100,00"', "66,67"), ('"F\nB\nA"', "", "B")]
)
def test_an_anonymous_worksheet_in_any_language_is_filled(exam, tmp_path, most, earlier, due):
    sheet = "Tunniste,Tila,Arvosana,Enintään,Muutos,Aika,Aika 2\n"
    sheet += f"Osallistuja 44,x,{earlier},{most},Kyllä,-,-\n"
    text = sheet_text(exam, exam.students[0], {2: []})
    archive = zipped({"Osallistuja_44_assignsubmission_file/a.txt": text})
    done = grade(exam.layout.root, hand_in(tmp_path / "in", {"all.zip": archive, "w.csv": sheet}))
    assert (filled_worksheet(exam)[1][2], done.marks.strays) == (due, ())


def test_bad_arguments_change_nothing(exam, inbox, command):
    assert "no such file" in command("grade", inbox / "absent", status=2).err
    assert "worksheet" in command("grade", inbox, "--worksheet", inbox / "00101.txt", status=2).err
    assert not exam.layout.grades_csv.exists()


def test_an_editors_text_in_the_worksheet_does_not_hide_its_commas(exam, inbox):
    rows = list(csv.reader(io.StringIO(ENGLISH)))
    rows[1][-1] = "x1 1 0 | 4\nx: 1; 2\n" * 8000
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    grade(exam.layout.root, hand_in(inbox, {"w.csv": text.getvalue()}))
    assert filled_worksheet(exam)[1] == [*rows[1][:4], "15.00", *rows[1][5:]]


def test_settled_feedback_is_packed_under_moodles_numbers(exam, tmp_path):
    first, second, _ = exam.students[:3]
    moodle = {"Student 01_7_assignsubmission_file/a.txt": sheet_text(exam, first)}
    moodle["Student 03_9_assignsubmission_file/a.jpg"] = PHOTO
    files = {"all.zip": zipped(moodle), "mail.txt": sheet_text(exam, second), "w.csv": ENGLISH}
    grade(exam.layout.root, hand_in(tmp_path / "in", files))
    with zipfile.ZipFile(exam.layout.private / "moodle-feedback.zip") as archive:
        assert {name: archive.read(name).decode() for name in archive.namelist()} == {
            "00101_7_assignsubmission_file_/feedback.html": page(exam, "00101"),
            "00102_8_assignsubmission_file_/feedback.html": page(exam, "00102"),
        }
    grade(exam.layout.root, hand_in(tmp_path / "other", {"00103.jpg": PHOTO}))
    assert not (exam.layout.private / "moodle-feedback.zip").exists()


def test_prepared_rows_decide_nothing_until_they_are_filled_in(exam, inbox, command):
    command("grade", hand_in(inbox, {"00103.jpg": PHOTO}))
    command("override", "--prepare")
    assert "overrides.csv: 0." in command("override", "--prepare").out
    text = overrides_path(exam).read_text(encoding="utf-8-sig")
    assert text.splitlines()[2:] == ["00103,1,?,,,,Student 03", "00103,2,?,,,,Student 03"]
    assert outline(grade(exam.layout.root))[2] == ("review", 0)
    overrides_path(exam).write_text(text.replace("?", "6.5", 1))
    command("override", "00103", "2", "3")
    assert outline(grade(exam.layout.root))[2] == ("graded", Fraction(19, 2))
    assert "?" not in overrides_path(exam).read_text(encoding="utf-8")


def test_the_command_keeps_the_instructors_own_remarks_and_columns(exam, command):
    own = ["# checked twice", "Marker;Id;Úloha;Body", "A;00101;1;7,5"]
    overrides_path(exam).write_bytes("\n".join(own).encode("windows-1250"))
    command("override", "00102", "2", "1.5", "--comment", "a; b")
    assert overrides_path(exam).read_text(encoding="utf-8-sig").splitlines() == [
        own[0],
        own[1] + ";comment",
        own[2],
        ';00102;2;1,5;"a; b"',
    ]


def test_a_proof_to_be_read_is_one_entry_and_hides_no_other_figures(tmp_path):
    exam = built_exam(tmp_path, tasks=TWO_TASKS + '[[task]]\nkind = "manual"\n')
    grade(exam.layout.root, exam.layout.private / "answers")
    report = (exam.layout.private / "report.html").read_text(encoding="utf-8")
    assert report.count("entered by hand") == 1
    assert "Task 1: 100 and Task 2: 100" in report
