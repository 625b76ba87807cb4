import json

import pytest
from contract import make_task, mark_text

from lpexam.app.cli import main
from lpexam.app.exams.exam_file import read_exam_file
from lpexam.solver.errors import InputError
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages
from lpexam.templates.prose import prose
from lpexam.templates.render.latex_writer import LatexWriter
from lpexam.templates.render.terminal import render


def shown(task, language, page="statement"):
    blocks = getattr(pages("manual"), page)(task.instance, task.setting, Speaker(language))
    return " ".join(render(blocks, language).split())


def exam_file(folder, task):
    (folder / "class.csv").write_text("id,name,language\n1,Student 01,en\n2,Student 02,pl\n")
    head = 'name = "m"\nseed = "s"\nroster = "class.csv"\n[[task]]\nkind = "manual"\n'
    (folder / "exam.toml").write_text(head + task, encoding="utf-8")
    return folder / "exam.toml"


def test_each_student_reads_her_language_and_only_the_key_shows_the_solution():
    task = make_task("manual", text={"EN": "Prove $x_1 <= 2$.", "cs": "Dokažte."}, key="Easy.")
    assert (shown(task, "en"), shown(task, "cs")) == ("Prove x1 ≤ 2.", "Dokažte.")
    assert "Easy." in shown(task, "cs", "key")


def test_a_page_in_a_language_without_a_text_says_so():
    task = make_task("manual", text={"cs": "Dokažte."})
    assert "not supplied in English" in shown(task, "en")


def test_a_list_of_questions_is_dealt_with_its_keys():
    tasks = [make_task("manual", seed, text=["A?", "B?"], key=["a", "b"]) for seed in (0, 1)]
    assert [(t.instance.text, t.instance.key) for t in tasks] == [("A?", "a"), ("B?", "b")]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("$P = {x in ℝ^n : Ax ≤ b}$.", "P = {x ∈ ℝ^n : Ax ≤ b}."),
        ("$a_{ij} + 2/4 + 1/0$ costs $$5", "a_ij + 2/4 + 1/0 costs $5"),
        ("one\nline {x} **b**", "one line {x} **b**"),
    ],
)
def test_formulas_keep_their_meaning_and_words_stay_words(source, expected):
    assert render(prose(source), "en").strip() == expected


def test_markup_is_never_passed_on():
    [paragraph] = prose(r'\input{a} and $"\input{b}"$')
    assert r"\input" not in LatexWriter("en")(paragraph.content)


@pytest.mark.parametrize(
    ("task", "cause"),
    [
        ('text = { en = "Why?" }', "no version in pl"),
        ('text = "Why?"\nkey = { en = "So." }', "key has no version in pl"),
        ('text = { en = "Why?", de = "Warum?" }', "no language 'de'"),
        (r"text = 'Is $x \le 1$?'", "is not a symbol"),
        ('text = "It costs $5."', "not closed"),
        ('text = "$x^2^3$"', "double script"),
        ('text = " "', "empty"),
        ("text = 5", "must be text"),
        ('key = "So."', "no question"),
        ('text = ["A?", "B?"]\nkey = "a"', "differ in length"),
    ],
)
def test_a_faulty_text_is_refused_with_its_place(tmp_path, task, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_exam_file(exam_file(tmp_path, task))
    assert caught.value.file.endswith("exam.toml") and caught.value.line >= 4


def test_any_prose_waits_for_the_instructor():
    result = mark_text(make_task("manual"), "důkaz:\nNote: x = 1, so\nwe are done.")
    assert result.needs_review and not result.findings


def test_her_points_settle_the_task(tmp_path, capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capsys.readouterr().out

    def marks():
        first = json.loads(run("grade", out, out / "private/answers/1.txt", "--json"))["students"][
            0
        ]
        return first["status"], first["points"]

    out = tmp_path / "out"
    run("build", exam_file(tmp_path, ""), "--out", out, "--engine", "none")
    assert marks() == ("review", 0)
    (out / "private/overrides.csv").write_text("student,task,points\n1,1,7.5\n")
    assert marks() == ("graded", 7.5)
