import shutil
import subprocess

import pytest

from lpexam.app import InputError, Problem, solve
from lpexam.solver.notation import PRESETS
from lpexam.templates.catalogue import LANGUAGES

PROBLEM = Problem.of("max", [3, 1, 2], [[1, 1, 3], [2, 2, 5], [4, 1, 2]], "<=", [30, 24, 36])
MIXED = Problem.of("min", [2, 1], [[1, 1], [1, -2]], [">=", "="], [3, 1], names=["столы", "ghế"])


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("notation", PRESETS)
def test_the_steps_are_a_stretch_of_the_whole_document(notation, language):
    solution = solve(PROBLEM, notation=notation)
    steps = solution.latex_steps(language)
    assert steps in solution.latex(language)
    assert steps.count(r"\lppivot") == len(solution.pivots) == 3
    assert r"\begin{document}" not in steps and r"\lpheading" not in steps


def test_steps_that_were_not_kept_are_refused():
    with pytest.raises(InputError, match="steps=True"):
        solve(PROBLEM, steps=False).latex_steps()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdfLaTeX")
def test_the_steps_compile_in_a_lecturers_own_notes(tmp_path):
    ways = [{}, {"method": "revised"}, {"start": "big-m", "notation": "chvatal"}]
    steps = "".join(solve(MIXED, **way).latex_steps() for way in ways)
    (tmp_path / "steps.tex").write_text(steps, encoding="utf-8")
    (tmp_path / "macros.tex").write_text(solve(MIXED).latex_preamble(), encoding="utf-8")
    notes = r"\documentclass{report}\input{macros}\begin{document}Notes.\input{steps}\end{document}"
    (tmp_path / "notes.tex").write_text(notes)
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "notes.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert run.returncode == 0, run.stdout[-2000:]
