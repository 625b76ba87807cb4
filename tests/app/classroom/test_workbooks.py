import csv
import io
import re
import shutil
import subprocess
import zipfile
from datetime import datetime
from fractions import Fraction

import pytest
from classes import built_exam, filled_workbook, hand_in, mark_student, saved, sheet_text, zipped
from openpyxl import Workbook, load_workbook

from lpexam.app.classroom.grading import grade
from lpexam.app.classroom.ods_cells import MIME_TYPE
from lpexam.app.classroom.overrides import Override, record
from lpexam.app.classroom.readability import readability_of
from lpexam.app.classroom.reading import read_submission
from lpexam.app.classroom.submission import Submission
from lpexam.app.classroom.workbook import blank_workbook
from lpexam.app.classroom.workbook_text import number_text
from lpexam.app.exams.building import build
from lpexam.solver.notation import PRESETS


def marked(exam, data, student=None):
    return mark_student(exam, student or exam.students[0], [Submission("a.xlsx", data)])


def reasons(mark):
    return [reason.values.get("reason", reason).key for reason in mark.reasons]


def number_cells(book):
    rows = book.active.iter_rows(min_row=7, min_col=2)
    return [c for row in rows for c in row if re.fullmatch(r"-?\d+(/\d+)?", str(c.value))]


def a_fraction(book):
    return next(cell for cell in number_cells(book) if "/" in cell.value)


@pytest.mark.parametrize("notation", PRESETS)
def test_filled_workbook_earns_all_and_blank_one_nothing(tmp_path, notation):
    exam = built_exam(tmp_path, head=f'notation = "{notation}"')
    for student in exam.students:
        data = saved(filled_workbook(exam, student))
        full, blank = (marked(exam, d, student) for d in (data, blank_workbook(exam, student)))
        assert (full.points, full.status) == (15, "graded")
        assert (blank.points, blank.status, blank.is_blank) == (0, "graded", True)
        for sheet in (data, sheet_text(exam, student).encode()):
            assert readability_of(read_submission(Submission("a", sheet))).problems == ()


def test_blank_workbook_is_all_text_and_holds_no_clock(issued):
    data = blank_workbook(issued, issued.students[0])
    cells = [cell for row in load_workbook(io.BytesIO(data)).active.iter_rows() for cell in row]
    assert {cell.number_format for cell in cells if cell.border.left} >= {"@"}
    assert all(c.number_format == "@" for c in cells if c.fill.fgColor.rgb == "FFFFFDF2")
    assert {e.date_time for e in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {
        (1980, 1, 1, 0, 0, 0)
    }


def test_numbers_stored_as_floats_are_read_as_their_fractions(issued):
    book = filled_workbook(issued, issued.students[0])
    for cell in number_cells(book):
        cell.value, cell.number_format = float(f"{float(Fraction(cell.value)):.15g}"), "General"
    book.active["B3"] = 101
    assert marked(issued, saved(book)).points == 15


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.333333333333333, "1/3"), (0.1 + 0.2, "3/10"), (1.667, "1.667"), (-4e-16, "0"), (3.0, "3")],
)
def test_a_typed_decimal_stays_and_a_computed_one_is_made_exact(value, text):
    assert number_text(value) == text


@pytest.mark.parametrize(
    ("value", "form", "reason"),
    [
        (datetime(2027, 2, 1), "d-mmm", "cell_date"),
        (46419, "@", "cell_serial"),
        ("=1/2", "General", "cell_formula"),
        ("#DIV/0!", "General", "cell_error"),
        (None, "@", "cell_empty"),
    ],
)
def test_a_spoilt_cell_is_flagged_by_its_address(issued, value, form, reason):
    book = filled_workbook(issued, issued.students[0])
    cell = a_fraction(book)
    cell.value, cell.number_format = value, form
    mark = marked(issued, saved(book))
    assert (mark.status, reasons(mark)) == ("review", [f"submission.{reason}"])
    assert mark.tasks[0].doubts[0].values["cell"] == cell.coordinate
    assert mark.tasks[1].points == 5


def test_ratios_in_the_margin_and_a_scratch_tab_do_no_harm(issued):
    book = filled_workbook(issued, issued.students[0])
    book.active.cell(number_cells(book)[0].row, 9).value = "9/2"
    book.create_sheet("scratch", 0)["A1"] = 7
    mark = marked(issued, saved(book))
    assert (mark.points, mark.status) == (15, "graded")


def test_answers_on_an_unread_tab_are_not_a_silent_zero(issued):
    book = load_workbook(io.BytesIO(blank_workbook(issued, issued.students[0])))
    book.create_sheet("mine")["A1"] = "value: 7"
    assert reasons(marked(issued, saved(book))) == ["submission.other_tab"]


@pytest.mark.parametrize("split", [lambda line: [line], str.split])
def test_a_text_sheet_pasted_into_a_workbook_is_read(issued, split):
    book = Workbook()
    for line in sheet_text(issued, issued.students[0]).replace("|", "").split("\n"):
        book.active.append(split(line.replace("; ", " ")))
    mark = marked(issued, saved(book))
    assert (mark.points, mark.status) == (15, "graded")


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    """Opens the files, by name, and saves each in another format."""
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={tmp_path_factory.mktemp('profile').as_uri()}"

    def convert(files, target, *options):
        folder = hand_in(tmp_path_factory.mktemp("calc"), files)
        command = ["soffice", profile, "--headless", *options, "--convert-to", target]
        subprocess.run([*command, "--outdir", "out", *files], cwd=folder, check=True, timeout=300)
        return [
            next((folder / "out").glob(name.split(".")[0] + ".*")).read_bytes() for name in files
        ]

    return convert


@pytest.mark.parametrize("target", ["xlsx", "ods"])
def test_libreoffice_round_trip_keeps_text_and_works_out_formulas(issued, libreoffice, target):
    student = issued.students[1]
    book, dated, failed = (filled_workbook(issued, student) for _ in range(3))
    for cell in number_cells(book)[::2]:
        cell.value, cell.number_format = f"={cell.value}*7/7", "General"
    for spoilt, value, form in ((dated, datetime(2027, 2, 1), "d-mmm"), (failed, "=1/0", "0")):
        cell = number_cells(spoilt)[0]
        cell.value, cell.number_format = value, form
    files = {"a.xlsx": saved(book), "b.xlsx": blank_workbook(issued, student)}
    files |= {"c.xlsx": saved(dated), "d.xlsx": saved(failed)}
    filled, blank, *others = (marked(issued, data, student) for data in libreoffice(files, target))
    assert (filled.points, filled.status) == (15, "graded")
    assert (blank.points, blank.status) == (0, "graded")
    assert list(map(reasons, others)) == [["submission.cell_date"], ["submission.cell_error"]]


def test_libreoffice_reads_czech_gradebooks_as_numbers_and_text(tmp_path, libreoffice):
    exam = built_exam(tmp_path, 1, 'language = "cs"')
    record(exam, Override("00101", None, Fraction(15, 2), "x;=1+1"))
    roster = tmp_path / "roster.csv"
    roster.write_text(roster.read_text().replace("Student 01", "=2+2"))
    build(tmp_path / "exam.toml", exam.layout.root, engine="none", force=True)
    grade(exam.layout.root)
    czech = "--infilter=CSV:59,34,76,1,,1029"
    (table,) = libreoffice({"a.csv": exam.layout.grades_csv.read_bytes()}, "xlsx", czech)
    (book,) = libreoffice({"a.xlsx": (exam.layout.private / "grades.xlsx").read_bytes()}, "xlsx")
    rows = [load_workbook(io.BytesIO(data)).active[2] for data in (table, book)]
    assert [(row[1].value, row[6].value) for row in rows] == [("'=2+2", 7.5), ("=2+2", 7.5)]
    assert rows[1][0].value == "00101"
    assert not any(cell.data_type == "f" for row in rows for cell in row)


@pytest.mark.parametrize("separator", "\t;,")
def test_a_workbook_saved_as_csv_or_pasted_as_text_is_read(issued, separator):
    for student in issued.students[:3]:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(
            filled_workbook(issued, student).active.values
        )
        mark = marked(issued, text.getvalue().encode(), student)
        assert (mark.points, mark.status) == (15, "graded")


@pytest.mark.parametrize(("rows", "columns"), [(10**9, 1), (1, 10**9), (5000, 5000)])
def test_a_cell_that_an_ods_file_repeats_without_end_is_refused(rows, columns):
    space = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0"'
    spaces = " ".join(map(space.format, ("table", "text")))
    content = f'<table:table {spaces}><table:table-row table:number-rows-repeated="{rows}">'
    content += f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>1</text:p>'
    content += "</table:table-cell></table:table-row></table:table>"
    data = zipped({"mimetype": MIME_TYPE, "content.xml": content})
    assert read_submission(Submission("a", data)).fault.key == "submission.too_large"


@pytest.mark.parametrize(
    "rows",
    [
        " " * 11_000_000,
        '<row r="99999999999"><c r="A99999999999"><v>1</v></c></row>',
        "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(1, 500)),
    ],
    ids=["unpacks far", "far row", "far columns"],
)
def test_a_workbook_beyond_the_limits_is_refused(issued, rows):
    archive = zipfile.ZipFile(io.BytesIO(blank_workbook(issued, issued.students[0])))
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
    name = "xl/worksheets/sheet1.xml"
    parts[name] = re.sub("(?<=<sheetData>).*(?=</sheetData>)", rows, parts[name])
    assert read_submission(Submission("a", zipped(parts))).fault.key == "submission.too_large"
