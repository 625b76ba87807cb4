"""Each kind goes through the workbook, the feedback page, the report and both exports."""

import re
import zipfile
from xml.etree import ElementTree

import pytest
from classes import built_exam, filled_workbook, hand_in, mark_student, saved, sheet_text

from lpexam.app.classroom.grading import grade
from lpexam.app.classroom.pages import feedback_document
from lpexam.app.classroom.readability import readability_of
from lpexam.app.classroom.reading import read_submission
from lpexam.app.classroom.submission import Submission
from lpexam.app.classroom.workbook import blank_workbook
from lpexam.app.exports.autograder import results
from lpexam.app.exports.targets import export
from lpexam.generator.registry import KINDS
from lpexam.grader.kind import marker
from lpexam.templates.render.html import page

# It keeps a Moodle export from being empty where the first task cannot be expressed.
LAST_TASK = '[[task]]\nkind = "simplex"\npoints = 0\nrows = 2\nvariables = 2\nparts = ["result"]\n'


@pytest.fixture(scope="module", params=KINDS)
def quiz(request, tmp_path_factory):
    tasks = f'[[task]]\nkind = "{request.param}"\npoints = 10\n{LAST_TASK}'
    return built_exam(tmp_path_factory.mktemp(request.param), tasks=tasks)


def is_by_hand(exam):
    return exam.tasks(exam.students[0])[0].task.mark(()).marking.by_hand


def marked(exam, student, data):
    return mark_student(exam, student, [Submission("a", data)])


def test_the_model_answer_earns_all_in_a_workbook_and_a_blank_one_nothing(quiz):
    due = (None, "review") if is_by_hand(quiz) else (10, "graded")
    for student in quiz.students:
        full = marked(quiz, student, saved(filled_workbook(quiz, student)))
        assert (full.tasks[0].points, full.status) == due, (full.reasons, full.tasks[0].result)
        for data in (
            blank_workbook(quiz, student),
            quiz.layout.blank_sheet(student.stem).read_bytes(),
        ):
            blank = marked(quiz, student, data)
            assert (blank.points, blank.status) == (0, due[1]), blank.reasons


def test_right_and_blank_sheets_are_called_readable(quiz):
    for student in quiz.students:
        right = sheet_text(quiz, student).encode(), saved(filled_workbook(quiz, student))
        for data in (*right, blank_workbook(quiz, student)):
            assert readability_of(read_submission(Submission("a", data))).problems == ()


def test_feedback_accounts_for_every_planted_mistake(quiz):
    for k, student in enumerate(quiz.students):
        task = quiz.tasks(student)[0].task
        for specimen in list(marker(task.kind).specimens(task.instance, task.setting))[k::3]:
            mark = marked(quiz, student, sheet_text(quiz, student, {1: specimen.filled}).encode())
            html = page(feedback_document(quiz, mark, answers=True))
            assert ("<strong>(−" in html) == (specimen.code is not None), specimen.name


def test_a_class_of_right_answers_gets_pages_and_no_suspicion(quiz, tmp_path):
    sheets = {student.id: sheet_text(quiz, student) for student in quiz.students}
    done = grade(quiz.layout.root, hand_in(tmp_path, sheets), jobs=1)
    assert done.marks.lookalikes == ()
    assert len(list(quiz.layout.feedback.iterdir())) == len(sheets)
    assert "</html>" in (quiz.layout.private / "report.html").read_text(encoding="utf-8")


def test_moodle_gets_a_pool_or_the_reason_for_none(quiz, tmp_path):
    note = export(quiz.layout.root, "moodle", tmp_path / "pool.xml")[0]
    questions = ElementTree.parse(tmp_path / "pool.xml").findall("question[@type='cloze']")
    pool = [
        q.findtext("questiontext/text") for q in questions if "Task 1" in q.findtext("name/text")
    ]
    assert note.startswith(f"Task 1 ({quiz.settings.tasks[0].kind})")
    assert bool(pool) != ("cannot be expressed" in note)
    for text in pool:
        gaps = re.findall(r"\{\d+:(?:SHORTANSWER|MULTICHOICE):(.*?)(?<!\\)\}", text)
        assert gaps and all(re.search("(^|~)=.", gap) for gap in gaps) and "⟦" not in text


def test_gradescope_marks_it_or_leaves_it_to_a_person(quiz, tmp_path):
    notes = export(quiz.layout.root, "gradescope", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extract("exam/private/exam.json", tmp_path / "source")
    result = results(hand_in(tmp_path, {"submission/a": sheet_text(quiz, quiz.students[1])}))
    assert result["score"] == (0 if is_by_hand(quiz) else 10)
    assert sum(test["max_score"] for test in result["tests"]) == result["score"]
    assert any("cannot be marked automatically" in note for note in notes) == is_by_hand(quiz)
