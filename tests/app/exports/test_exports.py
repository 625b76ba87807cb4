import base64
import json
import os
import re
import subprocess
import sys
import zipfile
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from classes import PHOTO, TWO_TASKS, built_exam, hand_in, sheet_text

from lpexam.app.cli import main
from lpexam.app.exports.autograder import results
from lpexam.app.exports.cloze import Gaps, is_askable, spellings
from lpexam.app.exports.targets import export
from lpexam.grader.fields import Field
from lpexam.grader.typed.sets import write_set
from lpexam.solver.errors import InputError
from lpexam.solver.phrases import Phrase
from lpexam.solver.real_sets import between
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import Speaker
from lpexam.templates.render.html import fragment

STEPS_ONLY = '\n[[task]]\nkind = "simplex"\npoints = 1\nparts = ["steps"]\n'
GAP = re.compile(r"\{(\d+):(SHORTANSWER|MULTICHOICE):(.*?)(?<!\\)\}")


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    return built_exam(tmp_path_factory.mktemp("export"), tasks=TWO_TASKS + STEPS_ONLY)


@pytest.fixture(scope="module")
def moodle(exam):
    out = exam.layout.root / "pool.xml"
    notes = export(exam.layout.root, "Moodle", out)
    return ElementTree.parse(out).getroot(), notes


def gaps(question):
    found = GAP.findall(question.findtext("questiontext/text"))
    return [(weight, form, answers.split("~")) for weight, form, answers in found]


def test_each_task_is_a_category_or_is_said_not_to_be(moodle):
    quiz, notes = moodle
    assert [question.get("type") for question in quiz] == ["category", *["cloze"] * 3] * 2
    assert quiz[4].findtext("category/text") == "$course$/quiz/Task 2"
    assert "Task 3 (simplex) cannot be expressed" in notes[2]


def test_the_gaps_accept_the_solution(exam, moodle):
    for student, question in zip(exam.students, moodle[0][5:], strict=True):
        solved = solve(exam.tasks(student)[1].task.instance.problem)
        (_, _, verdicts), (_, _, values) = gaps(question)
        assert [option for option in verdicts if option[0] == "="] == [f"={solved.status}"]
        assert values[0] == ("=-" if solved.objective is None else f"={solved.objective}")
        assert "<table" in question.findtext("generalfeedback/text")


def test_the_gaps_look_alike_whatever_the_outcome(exam, moodle):
    assert len({exam.tasks(s)[1].task.instance.outcome for s in exam.students}) == 3

    def look(question):
        bare = [
            (w, form, [re.sub("^(=|%0%)", "", a) for a in own]) for w, form, own in gaps(question)
        ]
        return [(w, a if form == "MULTICHOICE" else max(map(len, a))) for w, form, a in bare]

    assert look(moodle[0][5]) == look(moodle[0][6]) == look(moodle[0][7])


def test_pictures_are_attached_as_files(moodle):
    key = moodle[0][1].find("generalfeedback")
    assert f"@@PLUGINFILE@@/{key.find('file').get('name')}" in key.findtext("text")
    assert ElementTree.fromstring(base64.b64decode(key.findtext("file"))).tag.endswith("svg")


def test_rounded_spellings_count_only_where_rounding_does():
    assert {"-5/3", "−5/3", "-1.67", "-1,667"} <= set(spellings(Fraction(-5, 3), True))
    assert "-1.7" not in spellings(Fraction(-5, 3), True)
    assert spellings(Fraction(5, 3), False) == ["5/3"]


def test_an_export_never_lands_among_the_handouts(exam):
    with pytest.raises(InputError, match="reveals"):
        export(exam.layout.root, "moodle", exam.layout.handout / "pool.xml")
    assert main(["export", str(exam.layout.root), "--to", "modle", "--out", "x"]) == 2


@pytest.fixture(scope="module")
def autograder(exam, tmp_path_factory):
    root = tmp_path_factory.mktemp("autograder")
    assert (
        main(["export", str(exam.layout.root), "--to", "gradescope", "--out", f"{root}/a.zip"]) == 0
    )
    with zipfile.ZipFile(root / "a.zip") as archive:
        assert all(
            archive.getinfo(n).external_attr >> 16 & 0o111 for n in ("setup.sh", "run_autograder")
        )
        archive.extractall(root / "source")
    (root / "run_autograder").write_bytes((root / "source/run_autograder").read_bytes())

    def run(data, email):
        metadata = json.dumps({"users": [{"email": email, "name": "Unlisted", "id": 1}]})
        hand_in(root, {"submission/answers": data, "submission_metadata.json": metadata})
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        subprocess.run(["bash", root / "run_autograder"], check=True, env={"PATH": path})
        return json.loads((root / "results/results.json").read_text())

    run.root = root
    return run


def test_the_autograder_marks_with_the_source_that_it_carries(exam, autograder):
    result = autograder(sheet_text(exam, exam.students[1], {2: []}), "unknown@example.org")
    assert result["score"] == 11
    assert [(t["name"], t["score"], t["max_score"], t["status"]) for t in result["tests"][:2]] == [
        ("Úloha 1", 10, 10, "passed"),
        ("Úloha 2", 0, 5, "failed"),
    ]
    assert {test["visibility"] for test in result["tests"]} == {"after_due_date"}
    assert (autograder.root / "source/lpexam/grader/__pycache__").is_dir()
    assert "lpexam" not in (autograder.root / "source/requirements.txt").read_text()


def test_a_classmates_sheet_is_marked_against_the_senders_paper(exam, autograder):
    result = autograder(sheet_text(exam, exam.students[1]), "s1@example.org")
    assert result["extra_data"] == {"student": "00101", "status": "review"}
    assert result["score"] < 8


def test_a_photo_gets_an_explanation(autograder):
    assert "photo" in autograder(PHOTO, "unknown@example.org")["output"]


def test_a_smaller_pool_keeps_the_outcomes_shares(tmp_path):
    exam = built_exam(tmp_path, 9)
    export(exam.layout.root, "moodle", tmp_path / "pool.xml", pool_size=3)
    quiz = ElementTree.parse(tmp_path / "pool.xml").getroot()
    verdicts = [a for question in quiz[5:] for a in gaps(question)[0][2] if a[0] == "="]
    assert sorted(verdicts) == ["=infeasible", "=optimal", "=unbounded"]


def test_withheld_feedback_withholds_the_total_too(tmp_path):
    exam = built_exam(tmp_path / "source", 1, '[online]\nfeedback = "never"')
    hand_in(tmp_path, {"submission/a": sheet_text(exam, exam.students[0])})
    exam.layout.root.rename(tmp_path / "source/exam")
    assert {test["visibility"] for test in results(tmp_path)["tests"]} == {"after_published"}


@pytest.mark.parametrize(
    ("low", "high", "first", "second"),
    [(Fraction(-3, 2), Fraction(4), "=-3/2", "=4"), (None, None, "=-inf", "=inf")],
)
def test_an_interval_is_asked_for_by_its_ends(low, high, first, second):
    field = Field("range c1", "text", Phrase("core.total"), "ranges")
    value, made = write_set(between(low, high)), Gaps(Speaker("en"), rounding=True)
    assert is_askable(field, value) and not is_askable(field, "[0; 1] U [2; 3]")
    html = made.put_into(fragment(made.blocks(field, value, False), "en", tex_maths=True))
    assert [answers.split("~")[0] for _, _, answers in GAP.findall(html)] == [first, second]
