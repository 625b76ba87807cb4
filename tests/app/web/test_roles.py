"""Every route, for a stranger, a student and the instructor, before and during an exam."""

import re
from datetime import timedelta

import pytest
from web_site import JSON, OPENS, SEED, link, model_form, online_exam, secret, sign_in

from lpexam.app.web.routes import handing_in, instructor, practice, student
from lpexam.app.web.routes import sign_in as door
from lpexam.app.web.secret_files import link_secret_file

ROUTES = [
    (method, route.path)
    for module in (student, handing_in, practice, door, instructor)
    for route in module.router.routes
    for method in route.methods
]
PUBLIC = {
    "GET /": 200,
    "GET /practice": 303,
    "POST /practice/{action}": 200,
    "GET /instructor": 200,
}
STUDENT = {
    "GET /s/{token}": 200,
    "GET /s/{token}/standing": 200,
    "GET /s/{token}/print": 200,
    "GET /s/{token}/paper.pdf": 200,
    "GET /s/{token}/sheet.xlsx": 200,
    "GET /s/{token}/sheet.txt": 200,
    "PUT /s/{token}/draft": 200,
    "POST /s/{token}/check": 200,
    "POST /s/{token}/submit": 200,
    "POST /s/{token}/upload": 422,
    "GET /s/{token}/versions/{number}": 200,
    "GET /s/{token}/feedback": 403,
    "GET /s/{token}/key": 403,
    "POST /s/{token}/finish": 403,
}
INSTRUCTOR = {
    "GET /instructor/submissions": 200,
    "GET /instructor/marks": 200,
    "GET /instructor/report": 200,
    "GET /instructor/downloads/{file}": 200,
    "GET /instructor/papers/{code}": 200,
    "POST /instructor/papers/{code}/points": 303,
    "GET /instructor/papers/{code}/versions/{number}": 200,
    "POST /instructor/papers/{code}/accept-draft": 303,
    "POST /instructor/practice": 303,
    "POST /instructor/sign-out": 303,
}
SIGN_IN = "POST /instructor/sign-in"
OTHERS_ANSWER = "987654321"


@pytest.fixture
def exam(tmp_path):
    exam = online_exam(tmp_path, 'keys = "after-close"')
    for paper in exam.students:
        exam.layout.paper_pdf(paper.stem).write_text(f"%PDF {paper.code}")
    return exam


@pytest.fixture
def client(serve, exam):
    client = serve(exam)
    form = model_form(exam, "s2", value=OTHERS_ANSWER)
    assert client.post(f"{link(exam, 's2')}/submit", json=form, headers=JSON).status_code == 200
    return client


def visit(client, exam, routes, token, form_token=""):
    places = {"token": token, "number": 1, "action": "position", "file": "grades.csv"}
    places["code"] = exam.by_id("s2").code
    form = {"token": form_token, "secret": token, "task": "1", "points": "1", "practice": "on"}
    sheet = model_form(exam, value="0")
    bodies = {
        "draft": sheet | {"base": 0, "writer": "a"},
        "{action}": {},
        "check": sheet,
        "submit": sheet,
    }
    replies = {}
    for route in routes:
        method, path = route.split()
        body = bodies.get(path.rpartition("/")[2])
        sent = {} if method == "GET" else {"data": form} if body is None else {"json": body}
        replies[route] = client.request(
            method, path.format(**places), follow_redirects=False, **sent
        )
    return replies


def statuses(replies):
    return {route: reply.status_code for route, reply in replies.items()}


def assert_reveals_nothing(replies, exam):
    other = exam.by_id("s2")
    hidden = [SEED, secret(exam), link_secret_file(exam.layout).read_text().strip(), OTHERS_ANSWER]
    hidden += [other.code, other.name, link(exam, "s2"), "Student s3"]
    for route, reply in replies.items():
        assert [word for word in hidden if word.encode() in reply.content] == [], route
        if route in STUDENT and "versions" not in route:
            assert not re.search(rb'Conclusion|Your solution|"(outcome|score)"', reply.content), (
                route
            )
        assert "default-src 'none'" in reply.headers["content-security-policy"], route
        assert reply.headers["referrer-policy"] == "no-referrer", route
        assert reply.headers["cache-control"] == "no-store", route


def test_the_tables_here_hold_every_route():
    assert {" ".join(route) for route in ROUTES} == {*PUBLIC, *STUDENT, *INSTRUCTOR, SIGN_IN}


def test_a_stranger_gets_practice_and_nothing_else(client, exam):
    replies = visit(client, exam, [*PUBLIC, *STUDENT, *INSTRUCTOR, SIGN_IN], "a" * 24)
    refused = dict.fromkeys(STUDENT, 404) | dict.fromkeys([*INSTRUCTOR, SIGN_IN], 403)
    assert statuses(replies) == PUBLIC | refused
    assert_reveals_nothing(replies, exam)


def test_a_student_gets_her_own_paper_and_work_and_nothing_else(client, exam):
    token = link(exam).removeprefix("/s/")
    client.cookies.set("lpexam", token)
    replies = visit(client, exam, [*PUBLIC, *STUDENT, *INSTRUCTOR, SIGN_IN], token, token)
    assert statuses(replies) == PUBLIC | STUDENT | dict.fromkeys([*INSTRUCTOR, SIGN_IN], 403)
    assert_reveals_nothing(replies, exam)
    assert exam.by_id("s1").code in replies["GET /s/{token}/paper.pdf"].text


def test_before_the_start_a_student_gets_no_part_of_her_paper(client, exam, clock):
    clock.now = OPENS - timedelta(seconds=1)
    replies = visit(client, exam, STUDENT, link(exam).removeprefix("/s/"))
    passed = [route for route, status in statuses(replies).items() if status < 400]
    assert passed == ["GET /s/{token}", "GET /s/{token}/standing"]
    assert not any(b"<math" in reply.content for reply in replies.values())


def test_the_instructor_gets_her_pages_but_acts_for_no_student_without_the_link(client, exam):
    form_token = sign_in(client, exam)
    replies = visit(client, exam, [*STUDENT, *INSTRUCTOR], secret(exam), form_token)
    assert statuses(replies) == dict.fromkeys(STUDENT, 404) | INSTRUCTOR
    assert not any(SEED.encode() in reply.content for reply in replies.values())


def test_without_an_exam_there_is_only_practice(serve, exam):
    replies = visit(serve(), exam, [*STUDENT, *INSTRUCTOR, SIGN_IN, "GET /instructor"], "a")
    assert set(statuses(replies).values()) == {404}


@pytest.mark.parametrize(
    "path", ["/static/%2e%2e/store.py", "/private/exam.json", "/docs", "/static/"]
)
def test_no_other_file_is_served(serve, path):
    assert serve().get(path).status_code == 404
