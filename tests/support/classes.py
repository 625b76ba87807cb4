"""Small built exams, and submissions for them in each format."""

import io
import zipfile
from dataclasses import replace
from html import escape

from openpyxl import load_workbook

from lpexam.app.classroom.marks import mark_pile
from lpexam.app.classroom.matching import Pile, sort_submissions
from lpexam.app.classroom.reading import read_submission
from lpexam.app.classroom.workbook import blank_workbook
from lpexam.app.exams.building import build
from lpexam.app.exams.dealing import deal
from lpexam.app.exams.exam_file import read_exam_file
from lpexam.app.exams.manifest import Manifest, load_exam
from lpexam.app.exams.seating import seat
from lpexam.grader.vocabulary import spell
from lpexam.grader.writing import write_answer, write_value
from lpexam.solver.view import Grid

TWO_TASKS = """
[[task]]
kind = "simplex"
points = 10
rows = 3
variables = 2
pivots = 2

[[task]]
kind = "simplex"
points = 5
outcome = ["optimal", "infeasible", "unbounded"]
form = "mixed"
rows = 2
variables = 2
"""
PHOTO = b"\xff\xd8\xff\xe0\x00\x10JFIF" + bytes(200)


def built_exam(folder, count=3, head="", tasks=TWO_TASKS, printed=True):
    """Ids run from 00101, and the students speak English, Czech and Polish in turn.

    Unless it is `printed`, only the manifest is written, which is all that grading reads.
    """
    folder.mkdir(parents=True, exist_ok=True)
    rows = [
        f"{101 + k:05},Student {k + 1:02},s{k + 1}@example.org,{('en', 'cs', 'pl')[k % 3]}\n"
        for k in range(count)
    ]
    (folder / "roster.csv").write_text("id,name,email,language\n" + "".join(rows))
    settings = f'name = "quiz"\nseed = "tests"\nroster = "roster.csv"\n{head}\n{tasks}'
    (folder / "exam.toml").write_text(settings, encoding="utf-8")
    if printed:
        build(folder / "exam.toml", folder / "quiz", engine="none")
    else:
        file = read_exam_file(folder / "exam.toml")
        seated = seat(file.settings, file.people, (), False)
        students = deal(file, seated, None, 1, lambda *_: None, lambda: None)
        manifest = Manifest(settings=file.settings, students=students)
        hand_in(folder, {"quiz/private/exam.json": manifest.to_text()})
    return load_exam(folder / "quiz")


def answers_of(exam, student, changes=None):
    """The model answer of each task by number, but for `changes`."""
    return {own.number: own.task.model() for own in exam.tasks(student)} | (changes or {})


def sheet_text(exam, student, changes=None, head=None):
    answers = answers_of(exam, student, changes)
    text = f"paper: {student.code}\nstudent: {student.id}\n" if head is None else head
    for own in exam.tasks(student):
        text += f"\n[{own.number}]\n"
        text += write_answer(own.task.all_fields, answers[own.number], student.language)
    return text


def filled_workbook(exam, student, changes=None):
    """The blank workbook, typed into as a student would. None if it has too few grids."""
    book = load_workbook(io.BytesIO(blank_workbook(exam, student)))
    sheet, answers = book.active, answers_of(exam, student, changes)
    firsts = [None, *(cell.value for cell in sheet["A"])]
    for own in exam.tasks(student):
        fields = {field.key: field for field in own.task.fields}
        start = firsts.index(f"[{own.number}]")
        end = next(k for k, v in enumerate([*firsts, "["]) if k > start and str(v)[0] == "[")
        for key, value in answers[own.number]:
            keyword = f"{spell(key, student.language)}:"
            if keyword not in firsts[start:end]:
                return None
            row = firsts.index(keyword, start, end)
            firsts[row], start = None, row if fields[key].repeat > 1 else start
            _type(sheet, row, fields[key], value, student.language)
    return book


def _type(sheet, row, field, value, language):
    if isinstance(value, Grid) and not value.notation.is_dictionary:
        header = [cell.value for cell in sheet[row + 1]]
        for i, line in enumerate(value.rows, row + 2):
            sheet.cell(i, 1).value = value.printed_label(line) or None
            for k, (name, number) in enumerate(zip(value.columns, line.cells, strict=True)):
                if name not in header:
                    free = k + 1 if value.notation.z_column else header.index(None, k + 1)
                    header[free] = sheet.cell(row + 1, free + 1).value = name
                sheet.cell(i, header.index(name) + 1).value = (
                    None if number is None else str(number)
                )
    elif field.widget == "grid":
        for i, line in enumerate(value, row + 2):
            for k, number in enumerate(line, 2):
                sheet.cell(i, k).value = str(number)
    elif field.widget == "vector" and field.labels:
        for k, number in enumerate(value, 2):
            sheet.cell(row, k).value = str(number)
    else:
        for i, line in enumerate(write_value(field, value, language).split("\n")):
            sheet.cell(row + field.is_block + i, 2).value = line


def saved(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def online_text(text):
    """As Moodle stores a sheet that was pasted into its editor."""
    lines = (escape(line).replace("  ", "&nbsp; ") for line in text.split("\n"))
    body = "".join(f'<p dir="ltr">{line or "<br>"}</p>\n' for line in lines)
    return f'<!DOCTYPE html><html><head><meta charset="UTF-8"></head><body>{body}</body></html>'


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def hand_in(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def mark_student(exam, student, submissions):
    """The marks of one student, who is known to have sent these."""
    readings = [read_submission(replace(sent, sender=student.id)) for sent in submissions]
    piles = sort_submissions(exam, readings, ()).piles
    pile = next((pile for pile in piles if pile.student.id == student.id), Pile(student, student))
    return mark_pile(exam, pile, ())
