import errno
import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from exam_files import SMALL_TASK, files_in, roster_of, write_exam
from hypothesis import given
from hypothesis import strategies as st

from lpexam.app import InputError, assign, build, verify
from lpexam.app.exams import rendering, transaction
from lpexam.app.exams.dealing import deal_shares
from lpexam.app.exams.manifest import Student, load_exam
from lpexam.generator.kinds.simplex import SimplexInstance


@pytest.fixture
def out(tmp_path):
    return tmp_path / "vý stup"


@pytest.fixture
def rebuild(tmp_path, out):
    def run(ids="abc", head="", tasks=SMALL_TASK, seed="test", **options):
        file = write_exam(tmp_path, head, tasks, roster_of(ids), seed)
        return build(file, out, **{"engine": "none"} | options)

    return run


def papers(built):
    return {student.id: (student.code, student.problems) for student in built.exam.students}


def seats(names, status="enrolled"):
    return [
        Student(id=n, language="en", status=status, code="", stem=n, problems=()) for n in names
    ]


@given(st.integers(1, 5), st.lists(st.integers(1, 9), min_size=1, max_size=4), st.text(max_size=3))
def test_shares_stay_even_as_the_class_grows(count, arrivals, seed):
    dealt, ids = {}, []
    for more in arrivals:
        ids += [str(len(ids) + k) for k in range(more)]
        everyone = [*seats(ids), *seats(["s1", "s2"], "spare")]
        new = deal_shares(seed, 1, count, everyone, dealt)
        assert new == deal_shares(seed, 1, count, everyone[::-1], dealt)
        dealt |= new
        sizes = [sum(dealt[name] == share for name in ids) for share in range(count)]
        assert max(sizes) - min(sizes) <= 1


def test_one_task_says_nothing_of_the_next():
    students = seats(map(str, range(90)))
    first, second = (deal_shares("s", task, 3, students, {}) for task in (1, 2))
    assert len({(first[name], second[name]) for name in first}) == 9


def test_a_problem_drawn_twice_goes_to_one_paper_only(rebuild, monkeypatch):
    # So few fingerprints that first draws must collide, within a paper and between papers.
    monkeypatch.setattr(SimplexInstance, "fingerprint", lambda s: str(hash(s.problem.A) % 16))
    rebuild("abcd", tasks=SMALL_TASK * 2)
    exam = rebuild("abcde", tasks=SMALL_TASK * 2).exam
    marks = [own.task.instance.fingerprint() for s in exam.students for own in exam.tasks(s)]
    assert len(set(marks)) == 10


def test_output_ignores_jobs_zone_hash_seed_row_order_and_folder(tmp_path):
    ids, outputs = [f"{k:02}" for k in range(20)], []
    for jobs, zone, order in (("1", "UTC", ids), ("2", "Asia/Tokyo", ids[::-1])):
        write_exam(tmp_path / jobs, "spares = 1", roster=roster_of(order))
        command = f"-m lpexam.app build exam.toml --engine none --jobs {jobs} --out o{jobs}"
        environment = os.environ | {"TZ": zone, "PYTHONHASHSEED": jobs}
        subprocess.run(
            [sys.executable, *command.split()], cwd=tmp_path / jobs, env=environment, check=True
        )
        outputs.append(files_in(tmp_path / jobs / f"o{jobs}"))
    assert outputs[0] == outputs[1]


def test_the_handout_gives_nothing_away(rebuild, out):
    exam = rebuild("abcd", seed="hush-hush").exam
    assert Counter(s.problems[0].instance["outcome"] for s in exam.students)["optimal"] == 2
    handout = files_in(out / "handout")
    assert not any(b"hush" in content for content in handout.values())
    sheets = [handout[f"{s.id}.txt"].decode().split("\n", 2) for s in exam.students]
    assert [sheet[:2] for sheet in sheets] == [
        [f"paper: {s.code}", f"student: {s.id}"] for s in exam.students
    ]
    assert len({sheet[2] for sheet in sheets}) == 1


def test_a_new_student_leaves_the_other_files_untouched(rebuild, out):
    before = papers(rebuild("bc"))
    stamps = {file: file.stat().st_ino for file in out.rglob("[bc][.-]*")}
    built = rebuild("abc")
    assert (built.new, len(stamps)) == (1, 10)
    assert papers(built).items() > before.items()
    assert stamps == {file: file.stat().st_ino for file in stamps}


def test_a_student_who_left_stays_until_forced_out(rebuild, out):
    before = papers(rebuild("abc"))
    built = rebuild("ac")
    assert (papers(built), built.exam.by_id("b").status) == (before, "left")
    assert "No longer on the roster: b" in built.notes[0]
    assert rebuild("abc").exam.by_id("b").status == "enrolled"
    built = rebuild("ac", force=True)
    assert "Dropped" in built.notes[0]
    assert papers(built) == {name: before[name] for name in "ac"}
    assert not list(out.rglob("b[.-]*"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"seed": "other"}, "the seed"),
        ({"head": 'title = "T"'}, 'title from "midterm" to "T"'),
        ({"head": 'language = "pl"'}, "student a: language"),
        ({"head": 'notation = "rohn"'}, "task 1: notation"),
        ({"tasks": SMALL_TASK + "points = 3"}, 'task 1: points from "10" to "3"'),
        ({"tasks": SMALL_TASK + 'rule = "bland"'}, "task 1: rule"),
        ({"tasks": SMALL_TASK * 2}, "the number of tasks from 1 to 2"),
    ],
)
def test_changing_issued_papers_needs_force(rebuild, out, change, words):
    rebuild()
    before = files_in(out)
    with pytest.raises(InputError, match="--force") as caught:
        rebuild(**change)
    assert words in caught.value.cause
    assert files_in(out) == before
    forced = rebuild(**change, force=True)
    assert files_in(out)["private/tex/a-paper.tex"] != before["private/tex/a-paper.tex"]
    assert papers(rebuild(**change)) == papers(forced)


def test_force_redraws_only_the_task_that_changed(rebuild):
    before = rebuild(tasks=SMALL_TASK * 2).exam.students[0]
    after = rebuild(tasks=SMALL_TASK * 2 + 'sense = "min"', force=True).exam.students[0]
    assert after.problems[0] == before.problems[0]
    assert after.problems[1].instance["problem"]["sense"] == "min"
    assert after.code != before.code


def test_rubric_and_times_only_update_the_manifest(rebuild, out):
    rebuild()
    before = files_in(out)
    more = "[rubric]\ngrades = { A = 50 }\n[online]\ncloses = 2030-01-01T10:00:00Z"
    rebuild(tasks=SMALL_TASK + more)
    changed = {name for name, content in files_in(out).items() if content != before[name]}
    assert changed == {"private/exam.json", "private/files.json"}
    assert load_exam(out).settings.rubric.grades == {"A": 50}


def test_no_build_loses_what_it_did_not_write(rebuild, out):
    rebuild(engine="typst")
    theirs = ["private/grades.csv", "private/feedback/a.html", "handout/notes.pdf", "handout/c.txt"]
    for name in [*theirs, "handout/a.txt", "handout/d.txt"]:
        (out / name).parent.mkdir(exist_ok=True)
        (out / name).write_text(name)
    rebuild("abd", seed="other", force=True)
    assert [(out / name).read_text() for name in theirs] == theirs
    assert sorted(files_in(out / "private/replaced").values()) == [
        b"handout/a.txt",
        b"handout/d.txt",
    ]
    assert [file.name for file in out.rglob("*.pdf")] == ["notes.pdf"]


def test_odd_ids_stay_inside_and_apart(rebuild, out, tmp_path):
    ids = ["../../x", "ab", "AB", "NUL", "papers", "spare-1"]
    exam = rebuild(ids, "spares = 1").exam
    assert len({name.casefold() for name in files_in(out / "handout")}) == 2 * 7
    assert {entry.name for entry in tmp_path.iterdir()} == {"exam.toml", "students.csv", out.name}
    assert [exam.by_id(name).id for name in ids] == ids


def test_variants_keep_their_papers_when_more_are_made(tmp_path, out):
    def variants(count):
        (tmp_path / "quiz.toml").write_text(f"seed = 1\nvariants = {count}\n{SMALL_TASK}")
        return papers(build(tmp_path / "quiz.toml", out, engine="none"))

    assert variants(2).items() < variants(10).items()


def test_a_spare_follows_its_student_onto_the_roster(rebuild, out):
    spare = rebuild("ab", "spares = 2").exam.by_id("spare-1")
    assert "student: \n" in (out / "handout/spare-1.txt").read_text()
    with pytest.raises(InputError, match="a already has paper"):
        assign(out, spare.code, "a")
    assign(out, spare.code.lower(), "z", name="Student z")
    with pytest.raises(InputError, match="already belongs to z"):
        assign(out, spare.code, "y")
    assert not (out / "handout/spare-1.txt").exists()
    assert verify(out).ok
    for ids in ("ab", "abz"):
        built = rebuild(ids, "spares = 2")
        assert list(papers(built)) == ["a", "b", "z", "spare-2"]
        assert papers(built)["z"] == (spare.code, spare.problems)


def test_own_templates_are_used_and_count_as_a_change(rebuild, out, tmp_path):
    own = tmp_path / "mine/latex/preamble.j2"
    own.parent.mkdir(parents=True)
    own.write_text("% my preamble\n")
    assert rebuild(head='templates = "mine"').exam.templates == out / "private/templates"
    assert "% my preamble" in (out / "private/tex/a-key.tex").read_text("utf-8")
    own.write_text("% another\n")
    with pytest.raises(InputError, match="your own templates"):
        rebuild(head='templates = "mine"')


def test_an_impossible_task_is_blamed_and_leaves_nothing(rebuild, out):
    tasks = SMALL_TASK + '[[task]]\nkind = "simplex"\noutcome = "cycling"\nrule = "bland"'
    with pytest.raises(InputError, match="line 11: task 2"):
        rebuild(tasks=tasks)
    assert not out.exists()


def test_a_full_disk_leaves_the_previous_build_whole(rebuild, out, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    rebuild()
    before = files_in(out)
    monkeypatch.setattr(rendering, "blank_text", full)
    with pytest.raises(OSError, match="No space"):
        rebuild(seed="other", force=True)
    assert files_in(out) == before


@pytest.mark.parametrize("moves", [0, 7, 22, 33])
def test_an_interruption_among_the_moves_is_undone(rebuild, out, monkeypatch, moves):
    rebuild()
    before, move, made = files_in(out), transaction._move, iter(range(999))

    def failing(source, target):
        if next(made) == moves:
            raise KeyboardInterrupt
        move(source, target)

    monkeypatch.setattr(transaction, "_move", failing)
    with pytest.raises(KeyboardInterrupt):
        rebuild("Aabd", seed="other", force=True)
    assert files_in(out) == before


KILLED = """
import os, sys
from lpexam.app import build
from lpexam.app.exams import transaction
move, made = transaction._move, iter(range(999))
transaction._move = lambda *paths: os._exit(9) if next(made) == 25 else move(*paths)
build(sys.argv[1], sys.argv[2], engine="none", force=True)
"""


def test_a_build_killed_among_the_moves_is_undone_by_the_next_reader(rebuild, out, tmp_path):
    rebuild()
    before = files_in(out)
    file = write_exam(tmp_path, roster=roster_of("abd"), seed="other")
    assert subprocess.run([sys.executable, "-c", KILLED, file, out]).returncode == 9
    assert load_exam(out).settings.seed == "test"
    assert files_in(out) == before


def test_two_builds_do_not_share_a_folder(rebuild, out, monkeypatch):
    monkeypatch.setattr(transaction, "_PATIENCE", 0)
    with transaction.transaction(out), pytest.raises(InputError, match="another build"):
        rebuild()


def test_a_damaged_manifest_stops_all_but_a_forced_build(rebuild, out):
    before = papers(rebuild())
    (out / "private/exam.json").write_text('{"format": 1')
    with pytest.raises(InputError, match="damaged"):
        rebuild()
    assert papers(rebuild(force=True)) == before


def test_verify_reports_drift_and_a_build_mends_it(rebuild, out):
    rebuild()
    assert verify(out).ok
    (out / "handout/a.txt").unlink()
    sheet = out / "private/answers/b.txt"
    sheet.write_text(sheet.read_text().replace("x: ", "x: 1"))
    found = verify(out)
    assert [Path(line).name for line in found.drift] == ["a.txt: missing", "b.txt: changed"]
    assert "(b), task 1: the model sheet does not earn full marks" in found.faults[0]
    rebuild()
    assert verify(out).ok


def test_verify_notices_an_edited_problem(rebuild, out):
    rebuild()
    manifest = json.loads((out / "private/exam.json").read_bytes())
    manifest["students"][0]["problems"][0]["instance"]["problem"]["b"][0] += "1"
    (out / "private/exam.json").write_text(json.dumps(manifest))
    found = verify(out)
    assert found.drift[0].endswith("exam.json: changed")
    assert len(found.faults) == 1
