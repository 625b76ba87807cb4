import pytest
from web_site import CLOSES, JSON, SEED, online_exam, page_data, sign_in

from lpexam.app.web.limits import Rate
from lpexam.app.web.practice.offer import offers
from lpexam.app.web.refusal import Refusal
from lpexam.generator.registry import KINDS
from lpexam.solver.problem import Problem
from lpexam.solver.readers.writers import write_text
from lpexam.templates.catalogue import LANGUAGES, has_message

OFFERS = offers()
OWN = "max 4x1 + 2x2\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\n2x1 - x2 <= 10"


def paste(client, text, **more):
    return client.get("/practice", params={"problem": text, **more})


def test_every_kind_but_the_instructors_own_question_is_offered():
    assert set(KINDS) - {offer.kind for offer in OFFERS} == {"manual"}


@pytest.mark.parametrize("offer", OFFERS, ids=lambda offer: offer.kind)
def test_a_kind_is_set_hinted_and_marked(serve, offer):
    client = serve()
    query = {"kind": offer.kind, "seed": "1", "lang": LANGUAGES[OFFERS.index(offer) % 3]}

    def ask(action, **body):
        reply = client.post(f"/practice/{action}", params=query, json=body, headers=JSON)
        assert reply.status_code == 200, reply.text
        return reply.json()

    form = page_data(client.get("/practice", params=query).text)["form"]
    blanks = [field["blank"] for section in form["sections"] for field in section["fields"]]
    assert not ask("check", entries=blanks)["isRight"]
    hints = [ask("hint", entries=blanks, stage=stage) for stage in (1, 2, 3)]
    assert len({hint["html"] for hint in hints}) == 3
    assert ["entries" in hint for hint in hints] == [False, False, True]
    assert ask("check", entries=hints[2]["entries"])["isRight"]
    for outcome in offer.outcomes:
        assert has_message(f"report.outcome_{outcome}") or has_message(f"web_outcomes.{outcome}")


def test_a_link_reproduces_its_problem_on_another_server(serve):
    drawn = serve().get("/practice", params={"notation": "chvatal", "outcome": "unbounded"})
    assert "seed=" in str(drawn.url)
    assert serve().get(str(drawn.url)).text == drawn.text
    assert serve().get(drawn.url.copy_set_param("seed", "other")).text != drawn.text


def test_a_surprise_varies_and_the_page_does_not_tell_it(serve):
    client = serve()
    for seed in range(8):
        assert client.get("/practice", params={"seed": seed, "variables": 2}).status_code == 200
    outcomes = {task.instance.outcome for task in client.app.state.site.tasks.values()}
    assert len(outcomes) > 2
    assert "outcome=" not in client.get("/practice").text


def test_a_check_marks_the_fields_at_fault_and_a_hint_names_the_next(serve):
    client, query = serve(), {"problem": OWN, "seed": "0"}
    entries = client.post("/practice/hint", params=query, json={"stage": 3}).json()["entries"]
    assert [entry["text"] for entry in entries[:2]] == ["optimal", "28"]
    entries[1]["text"] = "27"
    result = client.post("/practice/check", params=query, json={"entries": entries}).json()
    assert (result["isRight"], result["wrong"]) == (False, [1])
    hint = client.post("/practice/hint", params=query, json={"entries": entries}).json()
    assert "Optimal value" in hint["html"] and "28" not in hint["html"]


def test_a_slip_in_an_iteration_is_tied_to_its_cell(serve):
    client, query = serve(), {"kind": "revised-simplex", "seed": "1"}
    entries = client.post("/practice/hint", params=query, json={"stage": 3}).json()["entries"]
    at = max(k for k, entry in enumerate(entries) if entry["widget"] == "grid")
    entries[at]["rows"][2]["cells"][1] = "99"
    result = client.post("/practice/check", params=query, json={"entries": entries}).json()
    assert [(remark["entry"], remark["cells"]) for remark in result["remarks"]] == [(at, [[2, 1]])]


@pytest.mark.parametrize(
    ("text", "status", "told"),
    [
        ("max x1\nx1 <b>= <script>", 422, "line 2"),
        ("pyproject.toml", 422, "cannot be read"),
        ("max " + " + ".join(f"x{k}" for k in range(1, 10)) + "\nx1 <= 1", 413, "8 variables"),
        ("max x1\nx1 <= 1e30", 413, "6 digits"),
        (OWN + "\n# remark" * 200, 413, "1500 characters"),
    ],
)
def test_a_problem_that_cannot_be_used_is_refused_and_kept_in_the_form(serve, text, status, told):
    reply = paste(serve(), text)
    assert (reply.status_code, told in reply.text) == (status, True)
    assert text[:6] in reply.text.partition("<textarea")[2] and "<script>" not in reply.text


def test_choices_that_no_problem_meets_and_unknown_ones_are_refused(serve):
    client = serve()
    assert client.get("/practice?outcome=cycling&rule=bland").status_code == 422
    for query in ("kind=manual", "kind=..", "notation=x", "outcome=x", "variables=99"):
        assert client.get(f"/practice?{query}").status_code == 404


def test_the_exams_problems_are_refused_even_in_disguise_until_it_is_over(serve, clock, tmp_path):
    exam = online_exam(tmp_path, "extensions = { s3 = 30 }")
    client, own = serve(exam), exam.tasks(exam.by_id("s2"))[0].task.instance.problem
    rows = [[3 * a for a in row[::-1]] for row in own.A[::-1]]
    disguised = Problem.of(
        "min", [-c for c in own.c[::-1]], rows, "<=", [3 * b for b in own.b[::-1]]
    )
    clock.now = CLOSES
    for problem in (own, disguised):
        for kind in ("simplex", "dual"):
            assert paste(client, write_text(problem), kind=kind).status_code == 403
    query = {"problem": write_text(own), "seed": "0"}
    assert client.post("/practice/hint", params=query, json={"stage": 3}).status_code == 403
    assert paste(client, OWN).status_code == 200
    assert client.get("/practice", params={"seed": SEED}).status_code == 200
    clock.now = exam.settings.online.closing("s3")
    assert paste(client, write_text(own)).status_code == 200


def test_nothing_can_be_pasted_while_a_program_is_the_answer(serve, tmp_path):
    client = serve(online_exam(tmp_path, tasks='[[task]]\nkind = "model"'))
    assert paste(client, OWN).status_code == 403
    assert client.get("/practice").status_code == 200


def test_the_exam_file_and_the_instructor_can_turn_practice_off(serve, tmp_path):
    exam = online_exam(tmp_path)
    client = serve(exam)
    token = sign_in(client, exam)
    client.post("/instructor/practice", data={"token": token, "practice": "off"})
    assert [serve(exam).get(path).status_code for path in ("/", "/practice")] == [403, 403]
    assert client.post("/practice/position?seed=1", json={}).status_code == 403
    client.post("/instructor/practice", data={"token": token, "practice": "on"})
    assert client.get("/").status_code == 200
    online_exam(tmp_path, "practice = false")
    assert client.get("/").status_code == 403


def test_the_language_is_the_one_asked_for_and_else_the_browsers(serve):
    client, headers = serve(), {"Accept-Language": "de-DE,pl;q=0.8,en;q=0.5"}
    assert '<html lang="pl"' in client.get("/", headers=headers).text
    assert '<html lang="cs"' in client.get("/?lang=cs", headers=headers).text
    assert '<html lang="en"' in client.get("/?lang=xx").text


def test_a_rate_refills_with_time_and_counts_each_visitor_apart():
    now = [0.0]
    rate = Rate(2, lambda: now[0])
    for visitor in "aab":
        rate.spend(visitor)
    with pytest.raises(Refusal):
        rate.spend("a")
    now[0] = 30
    rate.spend("a")
    with pytest.raises(Refusal):
        rate.spend("a")
