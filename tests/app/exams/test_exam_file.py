from datetime import UTC, datetime
from fractions import Fraction

import pytest
from exam_files import SMALL_TASK, write_exam

from lpexam.app.exams.exam_file import read_exam_file
from lpexam.app.exams.manifest import Manifest
from lpexam.solver.errors import InputError
from lpexam.solver.notation import PRESETS

FULL = """
format = 1
title = { en = "Test", CZ = "Písemka" }
date = 2027-01-15
language = "CS"
notation = { preset = "rohn", slack_name = "s" }

[rubric]
weights = { steps = 2 }
costs = { arithmetic = 0.1 }
follow_through = false
grades = { F = 0, A = 90, B = 75.5 }

[online]
timezone = "europe/prague"
opens = 2027-03-28T01:00:00
closes = 2027-03-28T01:30:00
extensions = { 00101 = 60, 00102 = 2027-04-01 }
feedback = "On_Submit"

[[task]]
kind = "Simplex"
points = 2.5
parts = "Steps, result"
notation = "Kowalik"
rubric = { costs = { setup = "1/5" }, follow_through = true }

[[task]]
kind = "simplex"
"""


@pytest.fixture
def settings(tmp_path):
    return read_exam_file(write_exam(tmp_path, FULL, "")).settings


def test_values_are_read_in_any_case_and_exactly(settings):
    task = settings.tasks[0]
    assert (task.kind, task.points, task.parts) == ("simplex", Fraction(5, 2), ("steps", "result"))
    assert (task.notation, settings.notation.slack_name) == (PRESETS["kowalik"], "s")
    assert [settings.wording(settings.title, code) for code in ("en", "pl")] == ["Test", "Písemka"]
    assert (settings.date, settings.online.feedback) == ("2027-01-15", "on-submit")


def test_a_task_rubric_amends_the_exam_rubric(settings):
    own, plain = map(settings.task_rubric, settings.tasks)
    assert own.costs == {"arithmetic": Fraction(1, 10), "setup": Fraction(1, 5)}
    assert (own.weights, own.follow_through, plain.follow_through) == ({"steps": 2}, True, False)


def test_a_boundary_belongs_to_the_better_grade(settings):
    assert [settings.rubric.grade(points, 200) for points in (180, 179, 151, 150)] == [*"ABBF"]


def test_extensions_are_real_minutes_across_a_change_of_clocks(settings):
    online = settings.online
    assert online.closing() == datetime(2027, 3, 28, 0, 30, tzinfo=UTC)
    assert online.closing("00101") == datetime(2027, 3, 28, 1, 30, tzinfo=UTC)
    assert online.closing("00102") == datetime(2027, 4, 1, 22, tzinfo=UTC)


def test_every_setting_survives_the_manifest(settings):
    text = Manifest(settings=settings, students=()).to_text()
    assert Manifest.model_validate_json(text).settings == settings


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "windows-1250"])
def test_encoding_and_line_ends_change_nothing(tmp_path, settings, encoding):
    file = tmp_path / "exam.toml"
    text = file.read_text("utf-8").replace("\n", "\r\n").replace("points =", "points\u00a0=")
    file.write_bytes(text.encode(encoding))
    assert read_exam_file(file).settings == settings


@pytest.mark.parametrize(
    ("head", "task", "words"),
    [
        ('titel = "A" #!', "", "Did you mean 'title'?"),
        ("", "outcom = 1 #!", "Did you mean 'outcome'?"),
        ("", "ponts = 1 #!", "task 2: there is no key 'ponts'\nHint: Did you mean 'points'?"),
        ("", 'rule = "blant" #!', "Did you mean 'bland'?"),
        ("", 'outcome = ["optimal", "unbound"] #!', "'unbounded'"),
        ("", 'rows = "many" #!', "rows must be a whole number, not 'many'"),
        ("", "rows = 0 #!", "at least 1"),
        ("", "points = -1 #!", "cannot be negative"),
        ("", "points = 2,5 #!", "with a point"),
        ("", 'parts = ["step"] #!', "Did you mean 'steps'?"),
        ("", "spares = 2 #!", "above the first [[task]]"),
        ("", "[task.rubric]\ncosts = { aritmetic = 0.1 } #!", "Did you mean 'arithmetic'?"),
        ("", "[online]\natempts = 2 #!", "Did you mean 'attempts'?"),
        ("", "[online] #!\ncloses = 2027-01-01", "need a time zone"),
        ("", '[online]\ntimezone = "Europe/Prag" #!', "Europe/Prague"),
        ("", "[online] #!\nqr = true", "base_url"),
        ("", "[rubric]\ngrades = { A = 0.9 } #!", "percentages"),
        ("", "[rubric.weights]\nstep = 1 #!", "Did you mean 'steps'?"),
        ("", '[[task]]\nkind = "simplx" #!', "task 3: there is no kind 'simplx'"),
        ("", "[[task]] #!\npoints = 1", "task 3: kind is missing"),
        ("", '[[tasks]] #!\nkind = "simplex"', "Did you mean 'task'?"),
        ('instructions = """\nnotation = 1\n[[task]]\n"""\nnotation = "ron" #!', "", "'rohn'"),
        ("title = “A” #!", "", "straight quotation marks"),
        ("title = { de = 'A' } #!", "", "no language 'de'"),
        ("variants = 3 #!", "", "both a roster and variants"),
        ("format = 2 #!", "", "format 2"),
        ('templates = "none" #!', "", "there is no folder"),
    ],
)
def test_a_mistake_is_reported_at_its_line(tmp_path, head, task, words):
    file = write_exam(tmp_path, head, f'{SMALL_TASK}\n[[task]]\nkind = "simplex"\n{task}\n')
    lines = file.read_text("utf-8").split("\n")
    with pytest.raises(InputError) as caught:
        read_exam_file(file)
    assert words in str(caught.value)
    assert caught.value.file == str(file)
    assert lines[caught.value.line - 1].endswith("#!")


def test_a_name_cannot_lead_out_of_the_output_folder(tmp_path):
    file = write_exam(tmp_path)
    file.write_text(file.read_text().replace("midterm", "../midterm"))
    with pytest.raises(InputError, match=r"line 1: the name '\.\./midterm'"):
        read_exam_file(file)
