import json
import os
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pikepdf
import pytest
from exam_files import FOUR_TASKS, SMALL_TASK, files_in, lpexam, write_exam
from tex import needs_poppler, needs_tex, page_count

from lpexam import app
from lpexam.app.cli import COMMANDS
from lpexam.app.exams.manifest import load_exam
from lpexam.generator.registry import KINDS
from lpexam.grader.sheet import read_sheet

PROBLEM = "max 4x1 + 2x2\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\n2x1 - x2 <= 10\nx1, x2 >= 0\n"
ANSWER = "result: optimal\nvalue: 28\nx: 6; 2\ny: 0; 1; 1\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.txt").write_text(PROBLEM)
    return tmp_path


def answered(*arguments):
    ran = lpexam(*arguments, "--json")
    assert ran.status == 0, ran.err
    return json.loads(ran.out)


def pdf_text(file, *options):
    return subprocess.check_output(["pdftotext", *options, file, "-"], encoding="utf-8")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert command in lpexam("--help").out
    assert lpexam(command, "--help").out.lower().startswith(f"usage: lpexam {command}")


def test_version_is_the_package_version():
    assert lpexam("--version").out.startswith("lpexam 0.")


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("sovle p.txt", "Did you mean 'solve'?"),
        ("solve", "PROBLEM"),
        ("build", "required: EXAM.toml"),
        ("build p.txt --jobs 0", "whole number from 1"),
        ("grade", "Missing argument"),
        ("solve none.txt", "none.txt: cannot be read"),
        ("solve p.txt --rule any", "picks no pivot"),
        ("solve p.txt --rule blant", "Did you mean 'bland'?"),
        ("solve p.txt --lang de", "no language"),
        ("solve p.txt --pivot x1", "not a pivot"),
        ("solve p.txt --pivot x1:x4", "makes a variable negative"),
        ("solve p.txt --write-lp p.txt", "overwrite the problem"),
        ("solve p.txt --write-lp p.txt/p.lp", "p.txt"),
        ("check p.txt p.txt --parts stepz", "Did you mean 'steps'?"),
        ("generate --seed 1 --outcome cycling --rule bland", "never cycles"),
        ("generate --seed 1 --set sens=min", "Did you mean 'sense'?"),
        ("generate --seed 1 --count 0", "count"),
        ("key . ABC", "no built exam"),
        ("build p.txt", "p.txt, line 1"),
    ],
)
def test_bad_input_exits_2_with_its_cause(command, words):
    ran = lpexam(*command.split())
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


@pytest.mark.parametrize(
    ("command", "module"), [("solve", "commands.solve"), ("build", "exams.building")]
)
def test_ctrl_c_is_no_traceback(monkeypatch, command, module):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(f"lpexam.app.{module}.{command}", interrupt)
    ran = lpexam(command, "p.txt")
    assert (ran.status, ran.err.strip()) == (130, "Interrupted.")


def test_solve_prints_the_fixed_json():
    assert answered("solve", "p.txt", "--rule", "BLAND", "--start", "Big_M") == {
        "status": "optimal",
        "objective": "28",
        "x": ["6", "2"],
        "pivots": [["x1", "x5"], ["x2", "x4"]],
        "cycle": None,
        "certificate": {"x": ["6", "2"], "y": ["0", "1", "1"]},
    }


@pytest.mark.parametrize(
    "arguments",
    [
        "p.txt --pivot x2:x3 x1:x4",
        "--pivot x2:x3 x1:x4 p.txt",
        "--pivot=x2:x3 p.txt --pivot x1:x4",
        "p.txt --pivot X2:X3,x1:x4",
    ],
)
def test_pivots_are_taken_in_any_arrangement(arguments):
    pivots = answered("solve", *arguments.split())["pivots"]
    assert pivots == [["x2", "x3"], ["x1", "x4"], ["x3", "x5"]]


@pytest.mark.parametrize("basis", ["x3,x4,x1", "x3 x4 x1"])
def test_solve_starts_from_a_given_basis(basis):
    assert answered("solve", "--basis", *basis.split(), "p.txt")["pivots"] == [["x2", "x4"]]


def test_analyses_join_the_solution():
    edits = ["--change", "b2=20", "c1=5", "--add-row", "-x1+x2>=-3", "--point", "-1;2"]
    analyses = answered("solve", "--show", "Dual", "ranging", "p.txt", *edits)["analyses"]
    assert list(analyses) == ["dual", "ranging", "point", "change"]
    rows = [[-1, 3], [2, 3], [2, -1], [1, -1]]
    changed = app.solve(app.Problem.of("max", [5, 2], rows, "<=", [9, 20, 10, 3]))
    assert f'"{changed.objective}"' in json.dumps(analyses["change"])
    assert lpexam("solve", "p.txt", "--show", "all").out.startswith(lpexam("solve", "p.txt").out)


def test_solve_takes_a_game(folder):
    (folder / "g.txt").write_text("3 -1\n-2 1\n")
    assert answered("solve", "--game", "g.txt")["value"] == "1/7"
    assert "does not go with --game" in lpexam("solve", "--game", "g.txt", "--show", "all").err


def test_a_sheet_alone_is_checked_for_readability_only(folder):
    (folder / "s.txt").write_text("[1]\nresult: optimal\nvalue: 2//3\n")
    report = answered("check", "s.txt")
    assert ("score" in report, report["readable"]) == (False, False)


def test_assumptions_go_to_stderr_and_into_json(folder):
    (folder / "p.txt").write_text("max x\nx <= 2\n")
    ran = lpexam("solve", "p.txt", "--json")
    assert json.loads(ran.out)["notes"] == ran.err.splitlines() != []


def test_a_large_problem_shows_steps_only_on_request(folder):
    problem = app.Problem.of("max", [1] * 12, np.eye(12, dtype=int), "<=", range(12))
    (folder / "big.json").write_text(json.dumps(problem.to_json()))
    assert len(app.solve(problem).trace.steps) == 1
    brief = lpexam("solve", "big.json").out
    assert "value 66" in brief
    assert "Tableau" not in brief
    assert "Tableau 13" in lpexam("solve", "big.json", "--steps").out


def test_solve_writes_lp_and_pdf(folder):
    answered("solve", "p.txt", "--write-lp", "a/p.lp", "--pdf", "p.pdf", "--engine", "Typst")
    assert app.read_problem("a/p.lp") == app.read_problem(PROBLEM)
    assert page_count(folder / "p.pdf") >= 1


def test_an_ascii_console_gets_the_nearest_letters_and_solve_stays_light():
    code = (
        "import sys; from lpexam.app.cli import main; main(['solve', 'p.txt', '--lang', 'cs']);"
        "print({'numpy', 'sympy', 'typer', 'jinja2', 'pikepdf', 'rich'} & set(sys.modules))"
    )
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.check_output([sys.executable, "-c", code], env=environment, encoding="ascii")
    assert "Optimalni reseni" in out
    assert "?" not in out
    assert out.endswith("set()\n")


def test_generated_problems_have_the_outcomes_asked_for():
    arguments = ["generate", "--outcome", "Unbounded,optimal", "--set", "sense=min", "--seed", "1"]
    problems = answered(*arguments, "--rows", "2", "--count", "4")
    assert [app.solve(problem).status for problem in problems] == ["unbounded", "optimal"] * 2
    assert {(problem["sense"], len(problem["b"])) for problem in problems} == {("min", 2)}
    assert answered(*arguments, "--rows", "2", "--count", "2") == problems[:2]
    assert "Tableau 1" in lpexam(*arguments, "--key").out


@pytest.mark.parametrize("head", ["", "[3]\n", "paper: K7M-4PX\nstudent: 1\n[1]\n[2]\n"])
def test_check_takes_a_sheet_with_or_without_a_head(folder, head):
    (folder / "s.txt").write_text(head + ANSWER, "utf-16")
    marks = answered("check", "p.txt", "s.txt", "--parts", "Result,certificate")
    assert marks == {"score": 1, "findings": []}


def test_an_empty_sheet_earns_nothing_but_a_photo_is_refused(folder):
    (folder / "s.txt").write_text("")
    (folder / "s.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0")
    assert answered("check", "p.txt", "s.txt")["score"] == 0
    assert lpexam("check", "p.txt", "s.png").status == 2


def test_check_asks_which_of_several_tasks(folder):
    (folder / "s.txt").write_text(f"[1]\n{ANSWER}[2]\n{ANSWER.replace('28', '27')}")
    assert "--task N" in lpexam("check", "p.txt", "s.txt").err
    marks = answered("check", "p.txt", "s.txt", "--task", "2", "--parts", "result")
    assert [finding["code"] for finding in marks["findings"]] == ["conclusion"]
    assert "Hodnocení: 40" in lpexam("check", "p.txt", "s.txt", "--task", "1", "--lang", "cs").out


def test_kinds_lists_the_registry_with_described_options():
    kinds = answered("kinds")
    assert [kind["name"] for kind in kinds] == list(KINDS)
    assert all(option["description"] for kind in kinds for option in kind["options"])
    assert "max_denominator" in lpexam("kinds", "simplex").out


def test_init_writes_an_exam_that_builds_and_never_overwrites(folder):
    assert [lpexam("init", name).status for name in ("a", "b", "a")] == [0, 0, 2]
    first, second = ((folder / name / "exam.toml").read_text() for name in "ab")
    assert first != second
    # Every setting that the file suggests in a comment is valid, too.
    suggested = first.replace("\n# [", "\n[").replace("# variants", "#variants")
    lines = [line.removeprefix("# ") if " = " in line else line for line in suggested.split("\n")]
    (folder / "a/exam.toml").write_text("\n".join(lines))
    ran = lpexam("build", "a/exam.toml", "--engine", "none", "--jobs", "1")
    assert (ran.status, ran.err) == (0, "")
    assert "Task 2 (simplex): 2 infeasible, 2 optimal, 2 unbounded; work:" in ran.out
    assert load_exam("out/exam").settings.online.attempts == 3


@pytest.mark.parametrize(
    ("language", "notation", "task"),
    [("cs", "rohn", "Úloha 4"), ("pl", "kowalik", "Zadanie 4"), ("en", "cj-zj", "Task 4")],
)
def test_exam_from_file_to_marks(folder, language, notation, task):
    write_exam(folder, f'language = "{language}"\nnotation = "{notation}"', FOUR_TASKS)
    assert lpexam("build", "exam.toml", "--engine", "NONE").status == 0
    exam = load_exam("out/midterm")
    for sheets, points in (("private/answers", 30), ("handout", 0)):
        files = (folder / "out/midterm" / sheets).glob("*.txt")
        students = answered("grade", "out/midterm", *files)["students"]
        assert [student["points"] for student in students] == [points] * 3
    blank = read_sheet(exam.layout.blank_sheet("00101").read_text("utf-8"))
    for own in exam.tasks(exam.students[0]):
        assert {f.code for f in own.task.mark(blank.tasks[own.number]).findings} == {"missing"}
    key = lpexam("key", "out/midterm", exam.students[1].code.lower().replace("-", "")).out
    assert task in key
    assert "00102" in key
    assert answered("verify", "out/midterm")["ok"]
    exam.layout.model_sheet("00101").unlink()
    assert lpexam("verify", "out/midterm").status == 1


@needs_poppler
@pytest.mark.parametrize("engine", [pytest.param("pdflatex", marks=needs_tex), "typst"])
def test_pdfs_are_ready_to_print_and_reproducible(folder, engine):
    roster = "id,name,group,language\n2,O'Test & 100% _Name_ #3,B,cs\n1,Zażółć,B,pl\n3,Three,A,\n"
    write_exam(folder, "spares = 1", SMALL_TASK + "grids = 2", roster, seed="hush-hush")
    for jobs in "12":
        ran = lpexam("build", "exam.toml", "--engine", engine, "--jobs", jobs, "--out", jobs)
        assert ran.status == 0
        assert "Note" not in ran.err
    assert files_in(folder / "1") == files_in(folder / "2")
    exam = load_exam("1")
    assert [student.id for student in exam.students] == ["3", "1", "2", "spare-1"]
    pages = pdf_text(exam.layout.papers_pdf).split("\f")
    for student in exam.students:
        assert next(k for k, page in enumerate(pages) if student.code in page) % 2 == 0
    assert all(word in "".join(pages) for word in ("Zadanie 1", "Úloha 1", "& 100% _Name_ #3"))
    summary = pdf_text(exam.layout.keys_pdf, "-l", "1")
    assert all(student.code in summary for student in exam.students)
    with pikepdf.open(exam.layout.paper_pdf("3")) as pdf:
        assert dict(pdf.docinfo.items()) == {"/Title": f"midterm ({exam.students[0].code})"}


def test_the_api_takes_arrays_and_fractions():
    rows = np.array([[-1, 3], [2, 3], [2, -1]])
    problem = app.Problem.of("max", [Fraction(4), 2.0], rows, "<=", np.array([9, 18, 10]))
    data = {"sense": "max", "c": [Fraction(4), 2], "A": rows, "relations": ["<="] * 3}
    assert app.read_problem(data | {"b": [9, 18, 10]}) == problem
    solution = app.solve(problem, "bland", notation="rohn")
    assert (solution.objective, solution.x) == (28, (6, 2))
    assert r"\begin{document}" in solution.latex("pl")
    assert app.check(problem, ANSWER).score == Fraction(2, 5)


def test_the_api_is_small_and_whole():
    assert set(app.__all__) == {*COMMANDS, "InputError", "Problem", "read_problem", "solve_game"}
    assert all(callable(getattr(app, name)) for name in app.__all__)
    with pytest.raises(AttributeError):
        app.missing  # noqa: B018
