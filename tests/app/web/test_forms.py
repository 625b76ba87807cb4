"""Forms are drawn from any kind's fields, and what is typed into them is marked as a file is."""

from dataclasses import replace
from functools import cache
from itertools import cycle

import pytest
from contract import make_task, mark_filled
from hypothesis import given
from hypothesis import strategies as st

from lpexam.app.web.forms.blanks import blank_entry, filled_entries
from lpexam.app.web.forms.description import describe_form
from lpexam.app.web.forms.entries import Answers, Entry, Row
from lpexam.app.web.forms.legibility import unreadable_parts
from lpexam.app.web.forms.remarks import unreadable_remark
from lpexam.app.web.forms.sheet_text import sheet_text, task_lines, write_entries
from lpexam.app.web.practice.offer import offers
from lpexam.grader.kind import marker
from lpexam.grader.sheet import read_sheet
from lpexam.solver.notation import PRESETS
from lpexam.templates.catalogue import LANGUAGES, Speaker

OFFERS = {offer.kind: offer for offer in offers()}
every_kind = pytest.mark.parametrize("kind", OFFERS)


@cache
def cases(kind):
    settings = [{"outcome": outcome} for outcome in OFFERS[kind].outcomes] or [{}]
    turns = zip(range(len(PRESETS)), cycle(settings), PRESETS, cycle(LANGUAGES))
    return [(make_task(kind, k, n, **options), language) for k, options, n, language in turns]


def lines_of(entries, language="en"):
    return task_lines(write_entries(entries, language))


def with_cell(entry, i, j, text):
    changed = entry.model_copy(deep=True)
    changed.rows[i].cells[j] = text
    return changed


def typed_into_blanks(task, language):
    """The model answer in the blanks that the page is given, which have a shape of their own."""
    form = describe_form(task, Speaker(language))
    blanks = {f["blank"]["key"]: Entry(**f["blank"]) for s in form["sections"] for f in s["fields"]}
    for entry in filled_entries(task.fields, task.model(), language):
        if entry.key in blanks and (entry.widget != "tableau" or entry.round == 0):
            shape = [[cell is None for cell in row.cells] for row in entry.rows]
            assert shape == [[c is None for c in row.cells] for row in blanks[entry.key].rows]
        if entry.key in blanks:
            yield entry


@every_kind
def test_the_model_answer_in_the_form_earns_everything_and_can_be_read(kind):
    for task, language in cases(kind):
        answers = Answers(tasks={1: list(typed_into_blanks(task, language))})
        lines = read_sheet(sheet_text(answers, "ABC-DEF", language)).tasks[1]
        assert (task.mark(lines).score, task.mark(lines).findings) == (1, ())
        assert unreadable_parts(task, lines) == []


@every_kind
def test_a_form_and_a_file_with_the_same_answer_get_the_same_marks(kind):
    for task, language in cases(kind)[::2]:
        for specimen in marker(kind).specimens(task.instance, task.setting):
            lines = lines_of(filled_entries(task.all_fields, specimen.filled, language), language)
            in_file = mark_filled(task, specimen.filled, language)
            assert task.mark(lines).charges == in_file.charges, specimen.name
            if not in_file.needs_review:
                assert unreadable_parts(task, lines) == [], specimen.name


@every_kind
def test_an_untouched_form_is_no_answer(kind):
    task, _ = cases(kind)[0]
    assert write_entries([blank_entry(field) for field in task.fields], "en") == []


@every_kind
def test_junk_is_pointed_out_alike_whatever_the_right_answer_is(kind):
    """Else a student could learn the outcome by typing junk into one field after another."""
    told = {}
    for task, _ in cases(kind):
        choices = [field for field in task.fields if field.widget == "choice"][:1]
        claims = [[Entry(key=f.key, widget="choice", text=w)] for f in choices for w in f.labels]
        for claim in ([], *claims):
            for field in (field for field in task.fields if field not in choices):
                junk = Entry(key=field.key, widget=field.widget, text="@@ (")
                faults = unreadable_parts(task, lines_of([*claim, junk]))
                case = tuple(f.key for f in task.fields), field.key, *(c.text for c in claim)
                assert told.setdefault(case, bool(faults)) == bool(faults), case
    assert any(told.values())


@pytest.mark.parametrize("notation", PRESETS)
@pytest.mark.parametrize("start", ["two-phase", "big-m", "auxiliary"])
def test_both_phases_go_through_the_form_in_every_notation(notation, start):
    task = make_task("simplex", 1, notation, form="mixed", start=start, rows=2, variables=2)
    assert task.mark(lines_of(list(typed_into_blanks(task, "en")))).findings == ()


@pytest.mark.parametrize("notation", ["classic", "chvatal"])
@pytest.mark.parametrize(
    ("typed", "value"),
    [("1 1/2", "3/2"), (" −3 / 2", "-3/2"), ("1,5", "3/2"), ("[7]", "7"), ("- 0,25", "-1/4")],
)
def test_a_cell_is_one_number_however_it_is_typed(notation, typed, value):
    task = make_task("simplex", 0, notation)
    first, *_ = filled_entries(task.fields, task.model(), "en")
    grid = task.mark(lines_of([with_cell(first, 0, 1, typed)])).marking.grids[1]
    assert str(grid.cells[first.rows[0].label, first.columns[1]]) == value


@pytest.mark.parametrize("notation", ["classic", "hlineny", "cj-zj", "chvatal"])
@pytest.mark.parametrize("typed", ["1+2", "1 2 3", "3 # 4", "x2", "1;2", "-", "1/0", "2 | 3"])
def test_a_cell_that_is_no_number_is_pointed_at_and_never_guessed(notation, typed):
    task = make_task("simplex", 0, notation)
    entries = [with_cell(filled_entries(task.fields, task.model(), "en")[0], 2, 2, typed)]
    written = write_entries(entries, "en")
    [fault] = unreadable_parts(task, task_lines(written))
    told = unreadable_remark(fault.reason, fault.line, entries, written, Speaker("en"))
    assert (told.entry, told.cells) == (0, ((2, 2),))


def test_an_empty_cell_is_a_hole_in_a_tableau_and_a_zero_in_a_dictionary():
    for notation, faults in (("classic", 1), ("chvatal", 0)):
        task = make_task("simplex", 0, notation)
        first, *_ = filled_entries(task.fields, task.model(), "en")
        assert len(unreadable_parts(task, lines_of([with_cell(first, 0, 1, "")]))) == faults


def test_a_row_and_columns_that_are_left_empty_are_dropped():
    task = make_task("simplex", 0, trap="redundant-row")
    entries = filled_entries(task.fields, task.model(), "en")
    first, *_, last = (entry for entry in entries if entry.widget == "tableau")
    spare = first.columns[len(last.columns) - 1 : -1]
    assert spare and len(last.rows) < len(first.rows)
    last.columns[-1:-1] = spare
    for row in last.rows:
        row.cells[-1:-1] = [""] * len(spare)
    last.rows.insert(1, Row(label=spare[0], role="basic", cells=[""] * len(last.columns)))
    assert task.mark(lines_of(entries)).findings == ()


def test_a_long_paragraph_is_broken_into_lines_and_a_long_list_of_points_is_not():
    for text, is_broken in (("a long proof " * 400, True), ("(1; 2; 3), " * 50, False)):
        _, *lines = lines_of([Entry(key="x", widget="lines", text=text)])
        assert (len(lines) > 1, " ".join(line.text for line in lines)) == (is_broken, text.strip())


def test_parts_that_are_not_asked_have_no_field():
    task = make_task("simplex")
    asked = replace(task, setting=replace(task.setting, parts=("result",)))
    [section] = describe_form(asked, Speaker("en"))["sections"]
    assert [field["blank"]["key"] for field in section["fields"]] == ["result", "value", "x"]


@given(
    st.sampled_from(["text", "lines", "system"]),
    st.lists(st.sampled_from(["[2]", "\n", "\r", "#", "paper: X", " ", "*", "[task 3]", "a"])),
)
def test_typed_text_stays_in_its_task_and_loses_no_letter(widget, pieces):
    text = "".join(pieces)
    answers = Answers(tasks={1: [Entry(key="x", widget=widget, text=text)]})
    sheet = read_sheet(sheet_text(answers, "ABC-DEF", "en"))
    assert (sheet.paper, list(sheet.tasks)) == ("ABC-DEF", [0, 1])
    assert "".join(line.text for line in sheet.tasks[1]).count("a") == text.count("a")
