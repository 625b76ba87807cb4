import io
import zipfile
from contextlib import suppress

import pytest
from classes import (
    PHOTO,
    filled_workbook,
    hand_in,
    mark_student,
    online_text,
    saved,
    sheet_text,
    zipped,
)
from contract import make_task
from hypothesis import given
from hypothesis import strategies as st
from sheets import RIGHT

from lpexam.app.classroom.containers import collect
from lpexam.app.classroom.html_text import html_text
from lpexam.app.classroom.overrides import parse_decisions
from lpexam.app.classroom.pages import feedback_document
from lpexam.app.classroom.readability import readability, readability_of
from lpexam.app.classroom.reading import read_submission
from lpexam.app.classroom.submission import Submission
from lpexam.app.classroom.worksheet import parse_worksheet
from lpexam.app.exams.tables import parse_table
from lpexam.generator.kind import recipe
from lpexam.generator.registry import KINDS
from lpexam.grader.kind import amended
from lpexam.grader.writing import write_answer
from lpexam.solver.errors import InputError
from lpexam.templates.catalogue import LANGUAGES
from lpexam.templates.render.html import page

SHEET = "paper: ABC-DEF\n[1]\n" + RIGHT


def checked(text):
    return readability_of(read_submission(Submission("a", text.encode())))


def test_right_and_wrong_answers_read_alike():
    assert checked(SHEET).is_readable
    assert checked(SHEET.replace("28", "29").replace("optimal", "unbounded")) == checked(SHEET)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x: 6; 2", "x: (x1 = 6, x2 = 2)"),
        ("x: 6; 2", "x: 1,5 2"),
        ("tableau:", "Tableau 2:"),
        ("x3 -1 3", "x3: -1 3"),
        ("y: 0; 1; 1", "range c1: [2; 5]\nbasis: x1 x2"),
        ("x3 -1 3 1 0 0 9", "3 -1 3 1 0 0 9"),
    ],
)
def test_other_ways_to_write_it_are_readable(old, new):
    assert checked(SHEET.replace(old, new)).problems == ()


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("5/2", "5//2", 11, "5//2"),
        ("x4 2 3 0 1 0 18", "x4 2 3 0 1 18", 6, "should be 6"),
        ("value: 28", "value: about 28", 22, "about 28"),
        ("value: 28", "valeu: 28", 22, "Did you mean"),
        ("result: optimal", "result: perhaps", 21, "perhaps"),
        ("y: 0; 1; 1", "y: 0; 1/0; 1", 24, "1/0"),
        ("[1]", "Dear teacher\n[1]", 2, "before the first task"),
    ],
)
def test_what_cannot_be_read_is_placed(old, new, line, words):
    (problem,) = checked(SHEET.replace(old, new)).problems
    assert problem.line == line
    assert words in problem.message


def test_a_blank_sheet_and_a_photo_are_told_in_the_students_language(issued, tmp_path):
    blank = readability(issued.layout.workbook("00101"), "cs")
    assert blank.is_readable and "Úlohy bez odpovědi: 1" in blank.to_text()
    photo = readability(hand_in(tmp_path, {"a.txt": PHOTO}) / "a.txt", "pl")
    assert not photo.to_json()["readable"] and "zdjęcie" in photo.to_text()


def test_an_editors_table_becomes_rows():
    html = "<p>tableau:<br />\nnote</p><table>\n<tr>\n"
    html += "<td><p>x<sub>1</sub></p></td>\n<td>&minus;2</td></tr>"
    assert html_text(html + "<tr><th>z<td>3</table><img src='a'>") == (
        "tableau:\nnote\n\tx1\t−2\n\tz\t3\n",
        True,
    )


EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 12),
        st.binary(max_size=6) | st.text('<>/"=!-[]#:;,019x \n\t', max_size=6).map(str.encode),
    ),
    max_size=5,
)


def edited(data, edits):
    for where, cut, new in edits:
        start = int(where * len(data))
        data = data[:start] + new + data[start + cut :]
    return data


@pytest.fixture(scope="module")
def samples(issued):
    text = sheet_text(issued, issued.students[0])
    book = saved(filled_workbook(issued, issued.students[0]))
    return [b"", text.encode(), text.encode("utf-16"), online_text(text).encode(), book]


def survives(exam, data):
    """Every message can be worded, and no task's marking has failed."""
    mark = mark_student(exam, exam.students[0], [Submission("a", data)])
    assert 0 <= mark.points <= 15 and mark.status != "missing"
    assert not any(d.key == "submission.failed" for task in mark.tasks for d in task.doubts)
    assert "</html>" in page(feedback_document(exam, mark))
    assert readability_of(read_submission(Submission("a", data))).to_text()


@given(st.integers(0, 4), EDITS)
def test_no_bytes_crash_the_marking(issued, samples, which, edits):
    survives(issued, edited(samples[which], edits))


@given(st.sampled_from(["xl/worksheets/sheet1.xml", "xl/styles.xml", "xl/workbook.xml"]), EDITS)
def test_no_damage_inside_a_workbook_crashes_the_marking(issued, samples, name, edits):
    archive = zipfile.ZipFile(io.BytesIO(samples[-1]))
    parts = {part: archive.read(part) for part in archive.namelist()}
    survives(issued, zipped(parts | {name: edited(parts[name], edits)}))


@given(EDITS)
def test_a_damaged_archive_is_never_passed_over_in_silence(tmp_path_factory, edits):
    data = edited(zipped({"a/é.txt": SHEET, "b.zip": zipped({"c": SHEET})}), edits)
    assert collect([hand_in(tmp_path_factory.getbasetemp() / "damaged", {"all.zip": data})])


@given(EDITS)
def test_tables_are_read_or_refused_with_a_message(issued, edits):
    overrides = edited(b"student,task,points,comment,file\n00101,1,5,a,\n00102,,,,a.txt\n", edits)
    worksheet = edited(b"Id,Name,State,Grade,Most,Open,Time\nP 1,A,b,,10.00,Yes,-\n", edits)
    with suppress(InputError):
        assert len(parse_decisions(issued, parse_table(overrides), "file")) <= 2
    with suppress(InputError):
        sheet = parse_worksheet(worksheet)
        assert all(len(row) > sheet.column + 1 for row in sheet.rows)


@pytest.mark.parametrize("word", ["yes", "tableau", "segment", "ratio", "jméno", "many optima"])
def test_a_known_word_is_no_verdict_of_a_run_for_that(word):
    (problem,) = checked(SHEET.replace("optimal", word)).problems
    assert "none of the answers on offer" in problem.message


@pytest.mark.parametrize("kind", KINDS)
def test_each_kinds_choices_are_readable_and_no_other_word_is(kind):
    for seed, outcome in enumerate(recipe(kind).outcomes or [None]):
        task = make_task(kind, seed, **({"outcome": outcome} if outcome else {}))
        model, language = task.model(), LANGUAGES[seed % len(LANGUAGES)]
        assert checked(write_answer(task.fields, model, language)).problems == ()
        for field in (field for field in task.fields if field.widget == "choice"):
            for word in (*field.labels, "tableau"):
                text = write_answer(task.fields, amended(model, {field.key: word}), language)
                assert checked(text).is_readable == (word != "tableau"), text


def test_the_letters_of_the_parts_may_stand_for_keywords():
    assert checked("a) t >= -1\nb) t >= 2\n(c) degenerate: no").problems == ()
