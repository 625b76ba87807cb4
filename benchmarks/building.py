"""Building and grading an exam for 100 and for 1,000 students."""

from __future__ import annotations

import os
import shutil
from functools import partial
from pathlib import Path
from statistics import median

from measuring import Cost, lpexam, process, ratios, show, typical

from lpexam.app.exams.manifest import load_exam
from lpexam.grader.kind import marker
from lpexam.grader.writing import write_answer

EXAM = Path(__file__).with_name("exam.toml")
ROUNDS, RUNS = 10, 20  # The baseline's 200 runs are spread over the rounds.
ONE_LINE = r"\documentclass{article}\begin{document}x\end{document}"


def enrol(folder: Path, count: int) -> None:
    shutil.copy(EXAM, folder)
    rows = "".join(f"{k:05},Student {k}\n" for k in range(count))
    (folder / "students.csv").write_text(f"id,name\n{rows}")


def fresh_build(folder: Path, count: int, engine: str) -> Cost:
    enrol(folder, count)
    shutil.rmtree(folder / "out", ignore_errors=True)
    os.sync()  # Else this build would share the machine with the writing of the last one's files.
    return lpexam("build", "exam.toml", "--engine", engine, folder=folder)


def build_speed(folder: Path) -> None:
    """The machine's speed drifts, so each figure is compared with a baseline of its own round."""
    (folder / "one.tex").write_text(ONE_LINE)
    one_line = partial(process, "pdflatex", "-interaction=batchmode", "one", folder=folder)
    floor, tex, again, typst = [], [], [], []
    for _ in range(ROUNDS):
        floor.append(sum(one_line().seconds for _ in range(RUNS)) * 200 / RUNS)
        tex.append(fresh_build(folder, 100, "pdflatex").seconds)
        again.append(one_more(folder, 100))
        typst.append(fresh_build(folder, 100, "typst").seconds)
    ratio, told = ratios(floor, tex)
    baseline = f"200 one-line pdfLaTeX runs {median(floor):.1f} s: {told} faster"
    show("build, 100 students, pdfLaTeX", f"{median(tex):.2f} s", baseline, ratio >= 8)
    ratio, told = ratios(typst, tex)
    show("the same with Typst", f"{median(typst):.2f} s", f"{told} its time", ratio <= 3)
    ratio, told = ratios(tex, again)
    baseline = f"{told} faster than the full build"
    show("building again with one more student", f"{median(again):.2f} s", baseline, ratio >= 5)


def one_more(folder: Path, built: int) -> float:
    """The median time of building again after a student was added."""
    os.sync()
    counts = iter(range(built + 1, built + 4))

    def again() -> Cost:
        enrol(folder, next(counts))
        return lpexam("build", "exam.toml", "--engine", "pdflatex", folder=folder)

    return typical(again)


def hand_in(folder: Path) -> None:
    """A text sheet for each student. Every second task has a planted mistake."""
    exam = load_exam(folder / "out" / "midterm")
    shutil.rmtree(folder / "sheets", ignore_errors=True)
    (folder / "sheets").mkdir()
    for k, student in enumerate(exam.students):
        text = f"paper: {student.code}\nstudent: {student.id}\n"
        for own in exam.tasks(student):
            task, filled = own.task, own.task.model()
            if (k + own.number) % 2:
                every = marker(task.kind).specimens(task.instance, task.setting)
                planted = [specimen for specimen in every if specimen.code]
                filled = planted[k // 2 % len(planted)].filled
            text += f"[{own.number}]\n{write_answer(task.all_fields, filled, student.language)}"
        (folder / "sheets" / f"{student.id}.txt").write_text(text, encoding="utf-8")


def scale(folder: Path) -> None:
    built, graded = {}, {}
    for count in (100, 1000):
        built[count] = fresh_build(folder, count, "pdflatex")
        hand_in(folder)
        os.sync()  # Else grading would wait for the build's PDFs to reach the disk.
        runs = [lpexam("grade", "out/midterm", "sheets", folder=folder) for _ in range(3)]
        graded[count] = sorted(runs, key=lambda run: run.seconds)[1]
    seconds = graded[1000].seconds
    show("grading 1,000 sheets, with feedback", f"{seconds:.1f} s", "under 15 s", seconds < 15)
    for name, costs in (("build", built), ("grading", graded)):
        small, large = costs[100], costs[1000]
        growth = large.seconds / small.seconds
        baseline = f"100 students {small.seconds:.1f} s: {growth:.1f}x"
        show(f"{name}, 1,000 students", f"{large.seconds:.1f} s", baseline, growth <= 11)
        memory = f"{large.megabytes:.0f} MB"
        show("  its largest process", memory, "under 1 GB", large.megabytes < 1024)
    again = one_more(folder, 1000)
    baseline = f"{built[1000].seconds / again:.1f}x faster than the full build"
    show("building again, one more than 1,000", f"{again:.2f} s", baseline)
