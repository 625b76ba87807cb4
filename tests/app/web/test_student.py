import csv
import hashlib
import json
import sqlite3
from datetime import timedelta

import pytest
from exam_files import files_in, lpexam
from web_site import CLOSES, JSON, OPENS, TASK, link, model_form, online_exam, page_data

from lpexam.app.exams.manifest import load_exam
from lpexam.app.web import student_work
from lpexam.app.web.database import database_file
from lpexam.app.web.links import student_links

SECOND = timedelta(seconds=1)


def submit(client, exam, student="s1", query="", **changes):
    form = model_form(exam, student, **changes)
    return client.post(f"{link(exam, student)}/submit{query}", json=form, headers=JSON)


def upload(client, exam, data, student="s1", query=""):
    return client.post(f"{link(exam, student)}/upload{query}", content=data, headers=JSON)


def save(client, exam, base=0, writer="a", **changes):
    draft = model_form(exam, **changes) | {"base": base, "writer": writer}
    return client.put(f"{link(exam)}/draft", json=draft, headers=JSON)


def graded(exam, *files):
    ran = lpexam("grade", exam.layout.root, *files, "--json", "--jobs", 1)
    return {s["id"]: (s["points"], s["status"]) for s in json.loads(ran.out)["students"]}


def test_links_depend_on_a_secret_that_a_plain_build_does_not_make(tmp_path):
    first, second = online_exam(tmp_path / "a"), online_exam(tmp_path / "b")
    assert files_in(first.layout.private) == files_in(second.layout.private)
    links = student_links(first)
    assert len({*links.values(), *student_links(second).values()}) == 6
    assert (
        student_links(online_exam(tmp_path / "a", ids=("s0", "s1", "s2", "s3"))).items()
        > links.items()
    )


def test_exported_links_are_those_that_open_the_papers(serve, tmp_path):
    exam = online_exam(tmp_path, 'base_url = "https://example.edu/lp/"\nqr = true')
    assert lpexam("links", exam.layout.root).status == 0
    text = (exam.layout.private / "links.csv").read_text("utf-8-sig")
    rows, client = list(csv.DictReader(text.splitlines())), serve(exam)
    assert [row["id"] for row in rows] == ["s1", "s2", "s3"]
    for row in rows:
        page = client.get(row["link"].removeprefix("https://example.edu/lp"))
        assert page_data(page.text)["paper"] == row["paper"]
    assert lpexam("links", exam.layout.root, "--base-url", "example.edu").status == 2


def test_a_link_still_works_in_capitals_or_with_a_final_slash(serve, tmp_path):
    exam = online_exam(tmp_path)
    client, path = serve(exam), link(exam)
    for typed in (f"{path}/", f"/s/{path[3:].upper()}"):
        assert page_data(client.get(typed).text)["paper"] == exam.by_id("s1").code


def test_a_spare_paper_keeps_its_link_and_its_work_when_it_is_assigned(serve, tmp_path):
    exam = online_exam(tmp_path, head="spares = 1")
    client, path = serve(exam), link(exam, "spare-1")
    assert submit(client, exam, "spare-1").status_code == 200
    assert lpexam("assign", exam.layout.root, exam.by_id("spare-1").code, "late").status == 0
    assert link(load_exam(exam.layout.root), "late") == path
    assert len(client.get(f"{path}/standing").json()["versions"]) == 1
    assert graded(exam)["late"] == (10, "graded")


def test_grade_marks_the_last_version_exactly_as_it_marks_that_file(serve, tmp_path):
    exam = online_exam(tmp_path / "web")
    client = serve(exam)
    first, last = submit(client, exam).json(), submit(client, exam, value="12345").json()
    sheets = [client.get(f"{link(exam)}/versions/{number}").content for number in (1, 2)]
    assert [hashlib.sha256(s).hexdigest() for s in sheets] == [first["sha256"], last["sha256"]]
    assert first["receipt"] != last["receipt"]
    (tmp_path / "sheet.txt").write_bytes(sheets[1])
    by_file = graded(online_exam(tmp_path / "files"), tmp_path / "sheet.txt")
    assert (
        graded(exam) == by_file == {"s1": (9, "graded"), "s2": (0, "missing"), "s3": (0, "missing")}
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_an_uploaded_sheet_is_read_in_any_usual_encoding(serve, tmp_path, encoding):
    exam = online_exam(tmp_path, head='language = "cs"')
    sheet = exam.layout.model_sheet("s1").read_text("utf-8").replace("\n", "\r\n")
    assert upload(serve(exam), exam, sheet.encode(encoding)).status_code == 200
    assert graded(exam)["s1"] == (10, "graded")


def test_what_cannot_be_read_is_pointed_out_and_costs_no_attempt(serve, tmp_path):
    exam = online_exam(tmp_path, "attempts = 1")
    client, model = serve(exam), exam.layout.model_sheet("s1").read_bytes()
    held = submit(client, exam, value="<b>")
    [fault] = held.json()["faults"]
    assert (held.status_code, fault["task"], "&lt;b&gt;" in fault["html"]) == (422, 1, True)
    files = {
        b"%PDF-1.7": "PDF",
        b"": "empty",
        client.get(f"{link(exam)}/sheet.txt").content: "No answer",
        client.get(f"{link(exam)}/sheet.xlsx").content: "No answer",
        model.replace(b"value:", b"valeu:"): "Did you mean",
        exam.layout.model_sheet("s2").read_bytes(): f"yours is {exam.by_id('s1').code}",
    }
    for data, told in files.items():
        held = upload(client, exam, data)
        assert (held.status_code, told in held.text, "s2" in held.text) == (422, True, False), told
    assert submit(client, exam, query="?anyway=1", value="<b>").status_code == 200
    assert submit(client, exam).json()["refusal"] == "no_attempts"
    assert graded(exam)["s1"][1] == "review"


def test_the_check_says_the_same_of_a_right_answer_and_a_wrong_one(serve, tmp_path):
    exam = online_exam(tmp_path)
    client, forms = serve(exam), [model_form(exam), model_form(exam, value="7", result="unbounded")]
    replies = [client.post(f"{link(exam)}/check", json=form).json() for form in forms]
    assert replies[0] == replies[1] and not replies[0]["faults"]


def test_work_is_stored_even_if_the_check_fails(serve, tmp_path, monkeypatch):
    exam = online_exam(tmp_path)
    monkeypatch.setattr(student_work, "review_form", lambda *_: 1 / 0)
    assert "receipt" in submit(serve(exam), exam).json()


def test_sending_the_same_again_repeats_the_receipt_even_after_the_deadline(serve, clock, tmp_path):
    exam = online_exam(tmp_path, "attempts = 1")
    client = serve(exam)
    receipt = submit(client, exam).json()["receipt"]
    clock.now = CLOSES
    again = submit(client, exam).json()
    assert (again["receipt"], len(again["standing"]["versions"])) == (receipt, 1)


def test_times_are_in_the_exams_zone_and_an_extension_needs_no_restart(serve, clock, tmp_path):
    exam = online_exam(tmp_path)
    client = serve(exam)
    clock.now = OPENS - SECOND
    waiting = client.get(link(exam)).text
    assert "09:00 CET" in waiting and "<math" not in waiting
    assert (
        submit(client, exam).json()["refusal"] == save(client, exam).json()["refusal"] == "not_open"
    )
    clock.now = CLOSES - SECOND
    assert submit(client, exam).status_code == 200
    clock.now = CLOSES
    late = [
        submit(client, exam, "s2"),
        upload(client, exam, b"x", "s2", "?anyway=1"),
        save(client, exam),
    ]
    assert [reply.json()["refusal"] for reply in late] == ["closed"] * 3
    online_exam(tmp_path, "extensions = { s2 = 30 }")
    assert [submit(client, exam, name).status_code for name in ("s2", "s3")] == [200, 403]


@pytest.mark.parametrize(
    ("release", "expected"),
    [("never", "----"), ("after-close", "---+"), ("on-submit", "-+++")],
)
def test_feedback_and_keys_come_when_the_exam_file_says(serve, clock, tmp_path, release, expected):
    """Before submitting, after her only attempt, at the close, and after her extension."""
    online = f'attempts = 1\nfeedback = "{release}"\nkeys = "{release}"\nextensions = {{ s1 = 30 }}'
    exam = online_exam(tmp_path, online)
    client, seen = serve(exam), []

    def look():
        seen.append(
            {client.get(f"{link(exam)}/{page}").status_code for page in ("feedback", "key")}
        )

    look()
    submit(client, exam)
    for now in (clock.now, CLOSES, CLOSES + timedelta(minutes=30)):
        clock.now = now
        look()
    assert seen == [{200 if sign == "+" else 403} for sign in expected]


def test_a_key_cannot_be_copied_into_another_attempt(serve, tmp_path):
    exam = online_exam(tmp_path, 'keys = "on-submit"')
    client, path = serve(exam), link(exam)
    assert client.post(f"{path}/finish").status_code == 403
    submit(client, exam, value="0")
    assert client.get(f"{path}/key").status_code == 403
    assert "Conclusion" in client.post(f"{path}/finish").text
    assert submit(client, exam).json()["refusal"] == "finished"


def test_the_key_of_a_shared_problem_waits_for_the_last_extension(serve, clock, tmp_path):
    (tmp_path / "own.txt").write_text("max x1 + x2\nx1 + 2x2 <= 4\n3x1 + x2 <= 6\nx1, x2 >= 0")
    tasks = TASK + '[[task]]\nkind = "simplex"\nproblem = "own.txt"'
    exam = online_exam(tmp_path, 'keys = "after-close"\nextensions = { s2 = 30 }', tasks)
    client = serve(exam)
    for minutes, status in ((29, 403), (30, 200)):
        clock.now = CLOSES + timedelta(minutes=minutes)
        assert client.get(f"{link(exam)}/key").status_code == status


def test_a_draft_survives_a_restart_and_another_page_cannot_overwrite_it_unasked(serve, tmp_path):
    exam = online_exam(tmp_path)
    client = serve(exam)
    assert save(client, exam, value="1").json() == {"revision": 1}
    assert save(client, exam, value="</script>").json() == {"revision": 2}  # The reply was lost.
    rival = save(client, exam, base=1, writer="b", value="3")
    data = page_data(serve(exam).get(link(exam)).text)
    assert (rival.status_code, rival.json(), data["isUnsent"]) == (409, data["draft"], True)
    assert "</script>" in [entry["text"] for entry in data["draft"]["answers"]["tasks"]["1"]]
    assert save(client, exam, base=2, writer="b").json() == {"revision": 3}
    assert graded(exam)["s1"] == (0, "missing")


def test_limits_refuse_clearly_and_one_students_rate_is_not_anothers(serve, tmp_path):
    exam = online_exam(tmp_path)
    client = serve(exam)
    for body in (b"x" * 5_000_001, iter([b"x" * 3_000_000] * 2)):
        large = upload(client, exam, body)
        assert (large.status_code, "5000 kB" in large.text) == (413, True)
    assert client.put(f"{link(exam)}/draft", content=b"{", headers=JSON).status_code == 400
    other = model_form(exam, "s2")
    assert client.post(f"{link(exam)}/submit", json=other, headers=JSON).status_code == 409
    replies = [upload(client, exam, b"") for _ in range(25)]
    assert (replies[-1].status_code, replies[-1].headers["retry-after"]) == (429, "5")
    assert {client.get(f"/s/wrong{k}").status_code for k in range(40)} == {404, 429}
    assert submit(client, exam, "s2").status_code == 200


def test_a_newer_or_damaged_database_is_refused_and_left_alone(serve, tmp_path):
    exam = online_exam(tmp_path)
    path = database_file(exam.layout)
    path.parent.mkdir()
    with sqlite3.connect(path) as db:
        db.execute("PRAGMA user_version = 2")
    db.close()
    for content, cause in ((path.read_bytes(), "schema 2"), (b"junk" * 100, "cannot be opened")):
        path.write_bytes(content)
        for command in (["grade"], ["serve", "--port", 0]):
            ran = lpexam(*command, exam.layout.root)
            assert (ran.status, cause in ran.err, path.read_bytes()) == (2, True, content)
