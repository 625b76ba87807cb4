import re

import pytest
from exam_files import lpexam
from fastapi.testclient import TestClient
from web_site import CLOSES, JSON, TASK, link, model_form, online_exam, secret, sign_in

from lpexam.app.classroom.overrides import overrides_path
from lpexam.app.web.sessions import LIFETIME

MANUAL = '[[task]]\nkind = "manual"\npoints = 4\ntext = "Prove weak duality."\n'


@pytest.fixture
def exam(tmp_path):
    return online_exam(tmp_path, tasks=TASK + MANUAL)


@pytest.fixture
def client(serve, exam):
    """The first student has submitted, and the second has only a draft."""
    client, form = serve(exam), model_form(exam, value="12345")
    form["answers"]["tasks"]["2"][0]["text"] = "<script>my proof</script>"
    assert client.post(f"{link(exam)}/submit", json=form, headers=JSON).status_code == 200
    draft = model_form(exam, "s2") | {"base": 0, "writer": "a"}
    assert client.put(f"{link(exam, 's2')}/draft", json=draft).status_code == 200
    client.token = sign_in(client, exam)
    return client


def paper(exam, student="s1"):
    return f"/instructor/papers/{exam.by_id(student).code}"


def give(client, exam, **form):
    return client.post(f"{paper(exam)}/points", data={"token": client.token, **form})


def points(page):
    return re.search(r'id="points">(.*?)<', page.text)[1]


def queue(client):
    return client.get("/instructor/marks").text.partition('id="queue"')[2].partition("</section")[0]


def test_the_pages_show_who_has_submitted_and_the_sheet_beside_its_key(client, exam):
    assert "Submitted: 1 of 3" in client.get("/instructor/submissions").text
    page = client.get(paper(exam))
    assert points(page) == "9 / 14"
    assert "12345" in page.text and "Conclusion" in page.text
    assert "&lt;script&gt;my proof" in page.text and "<script" not in page.text
    assert points(client.get(paper(exam, "s3"))) == "– / 14"
    assert "Student s1" in client.get("/instructor/report?lang=pl").text


def test_manual_points_clear_the_queue_and_reach_the_student_and_the_gradebook(client, exam, clock):
    assert "Student s1" in queue(client)
    assert points(give(client, exam, task="2", points="3,5", comment="=Nearly")) == "12.5 / 14"
    assert "Student s1" not in queue(client)
    clock.now = CLOSES
    assert "=Nearly" in client.get(f"{link(exam)}/feedback").text
    downloaded = client.get("/instructor/downloads/grades.csv").content
    assert lpexam("grade", exam.layout.root, "--jobs", 1).status == 0
    assert downloaded == exam.layout.grades_csv.read_bytes() and b",12.5,14," in downloaded
    assert client.get("/instructor/downloads/grades.xlsx").content.startswith(b"PK")
    assert link(exam).encode() in client.get("/instructor/downloads/links.csv").content


def test_an_override_can_be_set_for_the_total_and_taken_back(client, exam):
    assert points(give(client, exam, task="total", points="14")) == "14 / 14"
    assert points(give(client, exam, task="total", action="remove")) == "9 / 14"


@pytest.mark.parametrize("typed", ["11", "-1", "many", ""])
def test_invalid_points_change_nothing_and_the_comment_is_not_lost(client, exam, typed):
    page = give(client, exam, task="1", points=typed, comment="A long comment")
    assert (page.status_code, points(page), "A long comment" in page.text) == (422, "9 / 14", True)


def test_a_damaged_overrides_file_is_named_to_the_instructor_only(client, exam, clock):
    overrides_path(exam).write_text("student,task,points\ns2,1,99\n")
    assert "overrides.csv, line 2" in client.get("/instructor/marks").text
    clock.now = CLOSES
    page = client.get(f"{link(exam)}/feedback")
    assert (page.status_code, "overrides" in page.text) == (500, False)


def test_a_draft_counts_once_the_instructor_accepts_it(client, exam, clock):
    clock.now = CLOSES
    assert points(client.get(paper(exam, "s2"))) == "– / 14"
    page = client.post(f"{paper(exam, 's2')}/accept-draft", data={"token": client.token})
    assert (points(page), "accept-draft" in page.text) == ("10 / 14", False)


def test_a_form_from_another_site_or_without_its_token_changes_nothing(client, exam):
    form = {"task": "1", "points": "0"}
    for token, site in (("", "same-origin"), ("ž", "none"), (client.token, "cross-site")):
        headers = {"Sec-Fetch-Site": site}
        reply = client.post(f"{paper(exam)}/points", data=form | {"token": token}, headers=headers)
        assert reply.status_code == 403
    assert points(client.get(paper(exam))) == "9 / 14"


def test_a_sign_in_ends_with_signing_out_or_with_time(client, exam, clock):
    cookies = dict(client.cookies)
    client.post("/instructor/sign-out", data={"token": client.token})
    client.cookies.update(cookies)
    assert client.get("/instructor/marks").status_code == 403
    client.cookies.clear()
    sign_in(client, exam)
    clock.now += LIFETIME
    assert client.get("/instructor/marks").status_code == 403


def test_wrong_secrets_are_slowed_but_cannot_lock_the_instructor_out(serve, exam):
    client = serve(exam)
    tries = [client.post("/instructor/sign-in", data={"secret": str(k)}) for k in range(35)]
    assert (tries[0].status_code, tries[-1].status_code) == (403, 429)
    url, form = "https://testserver/instructor/sign-in", {"secret": f" {secret(exam)}\n"}
    cookie = client.post(url, data=form, follow_redirects=False).headers["set-cookie"].lower()
    assert all(flag in cookie for flag in ("httponly", "samesite=strict", "secure"))
    assert secret(exam) not in cookie


def test_every_address_and_the_cookie_stay_under_a_proxys_path(client, exam):
    async def proxy(scope, receive, send):
        assert scope["path"].startswith("/lp/")
        await client.app(scope | {"path": scope["path"].removeprefix("/lp")}, receive, send)

    outside = TestClient(proxy)
    pages = [outside.post("/lp/instructor/sign-in", data={"secret": secret(exam)})]
    pages += [outside.get(f"/lp{path}") for path in ("/", "/practice", link(exam), paper(exam))]
    assert [cookie.path for cookie in outside.cookies.jar] == ["/lp/instructor"]
    for page in pages:
        addresses = re.findall(r'(?:href|src|action)="([^"]+)"', page.text)
        assert page.status_code == 200 and len(addresses) > 5
        assert all(page.url.join(address).path.startswith("/lp/") for address in addresses)
