"""The pages in Chromium, against a real server with its worker processes."""

import shutil
import threading
from contextlib import contextmanager
from datetime import timedelta
from urllib.parse import urlencode

import pytest
import uvicorn
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright
from web_site import CLOSES, OPENS, Clock, link, model_entries, online_exam, secret

from lpexam.app.web.forms.description import run_of
from lpexam.app.web.practice.exercise import Exercise, make_task
from lpexam.app.web.practice.offer import offers
from lpexam.app.web.server import create_app, listen
from lpexam.app.web.store import stored_submissions
from lpexam.grader.sheet import read_sheet

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not on the PATH")

OWN = "max 4x1 + 2x2\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\n2x1 - x2 <= 10"
TASKS = "".join(
    f'[[task]]\nkind = "simplex"\nrows = 2\nvariables = 2\nform = "mixed"\nnotation = "{name}"\n'
    for name in ("cj-zj", "kowalik")
)
PHONE, DESKTOP = 360, 1200
PATIENCE = 60_000


@pytest.fixture(scope="module")
def exam(tmp_path_factory):
    online = 'attempts = 2\nfeedback = "on-submit"\nextensions = { s5 = 30 }'
    return online_exam(
        tmp_path_factory.mktemp("web"), online, TASKS, ids=[f"s{k}" for k in range(1, 7)]
    )


@pytest.fixture(scope="module")
def site(exam):
    """The server's address and its clock."""
    clock, listener = Clock(), listen("127.0.0.1", 0)
    server = uvicorn.Server(uvicorn.Config(create_app(exam.layout.root, clock), log_level="error"))
    thread = threading.Thread(target=server.run, args=([listener],))
    thread.start()
    yield f"http://127.0.0.1:{listener.getsockname()[1]}", clock
    server.should_exit = True
    thread.join()


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser, site):
    """Opens a page in a browser of its own. No script may fail, and no policy be broken."""
    site[1].now = OPENS + timedelta(minutes=10)
    faults = []

    @contextmanager
    def visit(path, width=DESKTOP):
        with browser.new_context(base_url=site[0], viewport={"width": width, "height": 800}) as own:
            own.set_default_timeout(PATIENCE)
            page = own.new_page()
            page.on("pageerror", lambda error: faults.append(error))
            page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
            page.goto(path)
            yield page

    yield visit
    assert faults == []


def assert_usable(page):
    """Nothing sticks out of the window, and axe finds nothing serious."""
    page.wait_for_load_state()  # A click returns before the next page has its style sheets.
    assert page.evaluate("document.documentElement.scrollWidth - innerWidth") <= 0
    found = Axe().run(page).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    assert [(v["id"], v["nodes"][0]["html"]) for v in serious] == []


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def paste(cell, text):
    cell.evaluate(
        """(cell, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            cell.focus();
            cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def enter(field, entry):
    """Puts one entry of an answer into its widget."""
    if entry["rows"]:
        block = "\n".join("\t".join(row["cells"]) for row in entry["rows"])
        paste(field.locator("input").first, block)
    elif entry["widget"] == "choice":
        field.locator(f"[value='{entry['text']}']").check()
    else:
        field.locator("input, textarea").fill(entry["text"])


def enter_fields(form, task, entries):
    keys = [field.key for field in task.fields if field.repeat == 1]
    for entry in (entry for entry in entries if entry["key"] in keys):
        enter(form.locator(".fields > .field").nth(keys.index(entry["key"])), entry)


def enter_run(form, task):
    """The key's run as a student enters it: the page works out each next tableau's labels."""
    entries = model_entries(task)
    tableaus = [entry for entry in entries if entry["widget"] == "tableau"]
    for step, entry in zip(run_of(task)[1].steps, tableaus, strict=True):
        last = form.locator(".round").last
        cells = [cell for row in entry["rows"] for cell in row["cells"] if cell is not None]
        lines = [" ".join(filter(None, row["cells"])) for row in entry["rows"]]
        expect(last.locator("input")).to_have_count(len(cells))
        if entry["rows"][0]["role"] == "costs":  # Its first place holds nothing.
            paste(last.locator("input").first, lines.pop(0))
        paste(
            last.locator("tbody tr").nth(len(entry["rows"]) - len(lines)).locator("input").first,
            "\n".join(lines),
        )
        if step.pivot:
            names = run_of(task)[1].equations.names
            i = [row["label"] for row in entry["rows"]].index(names[step.tableau.basis[step.row]])
            press(last, "Choose the pivot")
            last.locator(
                f"[data-row='{i}'][data-column='{entry['columns'].index(names[step.column])}']"
            ).click()
        elif step.action == "feasible":
            press(last, "Start the second phase")
    enter_fields(form, task, entries)


def test_a_pasted_problem_is_solved_by_keyboard_with_every_step_checked(visit):
    with visit("/") as page:
        assert_usable(page)
        page.get_by_text("Paste a problem").click()
        page.get_by_label("Your problem").fill(OWN)
        press(page, "Start")
        keys, status = page.keyboard, page.locator("#coach [role=status]")

        def cell(number, row, column):
            return page.get_by_label(f"Tableau {number}, row {row}, column {column}")

        cell(1, "x3", "x1").focus()
        keys.type("-1\n3\n1\n0\n0\n9\n2\n3\n0\n1\n0\n18\n2\n-1\n0\n0\n1\n10\n4\n-2\n0\n0\n0\n0\n")
        expect(status).to_contain_text("Only the sign is wrong")
        expect(cell(1, "z", "x1")).to_have_attribute("aria-invalid", "true")
        expect(cell(1, "z", "x1")).to_be_focused()
        assert_usable(page)
        keys.type("-4")
        for key in ["Tab", *["ArrowRight"] * 4, "Enter"]:
            keys.press(key)
        expect(status).to_contain_text("All the numbers are right")
        keys.press("ArrowDown")
        keys.press("Enter")
        expect(status).to_contain_text("least ratio is")
        keys.press("ArrowDown")
        keys.press("Enter")
        expect(cell(2, "x3", "x1")).to_be_focused()
        copied = "\tx1\tx2\tx3\tx4\tx5\tb\r\nx3\t0\t2,5\t1\t0\t1/2\t14\r\nx4\t0\t4\t0\t1\t-1\t8\r\n"
        paste(
            cell(2, "x3", "x1"), copied + "x1\t1\t-1/2\t0\t0\t1/2\t5\r\nz\t0\t-4\t0\t0\t2\t20\r\n"
        )
        expect(cell(2, "z", "b")).to_have_value("20")
        keys.press("Control+z")
        expect(cell(2, "z", "b")).to_have_value("")
        keys.press("Control+y")
        expect(cell(2, "z", "b")).to_have_value("20")
        page.reload()
        press(page, "Check")
        expect(status).to_contain_text("All the numbers are right")
        page.get_by_label("Do the arithmetic for me").check()
        for hint in ("Hint: where to look", "Hint: the rule", "Show the answer"):
            press(page, hint)
        page.locator(".current .pivot button").click()
        expect(page.locator("#picture")).to_contain_text("(6,2)")
        press(page, "This is the last step")
        page.get_by_label("optimal", exact=True).check()
        page.get_by_label("Optimal value").fill("28")
        paste(page.get_by_label("Point x, x1"), "6 2")
        paste(page.get_by_label("Multipliers y, y1"), "0\n1\n1\n")
        press(page, "Check")
        expect(page.locator("#messages")).to_have_text("Everything is right.")


@pytest.mark.parametrize(
    ("kind", "language", "verdict"),
    [
        ("game", "cs", "Vše je správně."),
        ("graphical", "pl", "Wszystko się zgadza."),
        ("revised-simplex", "en", "Everything is right."),
    ],
)
def test_the_other_widgets_work_on_a_phone(visit, kind, language, verdict):
    offer = next(offer for offer in offers() if offer.kind == kind)
    exercise = Exercise(kind, outcome=offer.outcomes[0], seed="1")
    task = make_task(exercise, offer)
    entries, repeated = model_entries(task, language), [f.key for f in task.fields if f.repeat > 1]
    with visit(f"/practice?{urlencode(exercise.query)}&lang={language}", PHONE) as page:
        for entry in (entry for entry in entries if entry["key"] in repeated):
            if entry["round"] == page.locator(".round").count() > 0:
                press(page, "Add a step")
            enter(
                page.locator(".round").last.locator(".field").nth(repeated.index(entry["key"])),
                entry,
            )
        enter_fields(page.locator("#form"), task, entries)
        value = page.locator(".field.number input")
        value.fill("12345")
        page.click("#check")
        expect(page.locator(".field.faulty .flag")).to_have_count(1)
        assert_usable(page)
        page.click("#form-undo")
        page.click("#check")
        expect(page.locator("#messages")).to_have_text(verdict)


def test_a_paper_is_typed_submitted_marked_and_overridden(visit, exam):
    student = exam.by_id("s1")
    with visit(link(exam)) as page:
        for own in exam.tasks(student):
            enter_run(page.locator(f"#form{own.number}"), own.task)
        cell = page.locator("#form1 input").nth(8)
        right = cell.input_value()
        cell.fill("1//2")
        press(page, "Submit my answers")
        press(page.get_by_role("dialog"), "Submit")
        expect(page.locator("#messages")).to_contain_text("no attempt was used")
        press(page, "Go there")
        expect(cell).to_be_focused()
        assert_usable(page)
        cell.fill(right)
        press(page, "Submit my answers")
        press(page.get_by_role("dialog"), "Submit")
        expect(page.locator("#messages")).to_contain_text("Receipt")
        expect(page.locator("#facts")).to_contain_text("1 attempt left")
        page.get_by_role("link", name="Feedback").click()
        expect(page.get_by_text("Everything is right.")).to_have_count(2)
    with visit("/instructor", PHONE) as page:
        page.get_by_label("Secret").fill(secret(exam))
        press(page, "Sign in")
        assert_usable(page)
        page.get_by_role("link", name="Student s1").click()
        task = page.locator("#task-2")
        task.get_by_label("Points").fill("7,5")
        task.get_by_label("Comment").fill("Copied from the board.")
        press(task, "Set the points")
        expect(page.locator("#points")).to_have_text("17.5 / 20")
        assert_usable(page)
        for tab in ("Marks and review", "Class report"):
            page.get_by_role("link", name=tab).click()
            assert_usable(page)
    with visit(f"{link(exam)}/feedback", PHONE) as page:
        expect(page.get_by_text("Copied from the board.")).to_be_visible()
        assert_usable(page)


def test_a_draft_outlives_a_reload_and_a_lost_connection_and_a_rival_is_asked_about(visit, exam):
    with visit(link(exam, "s2"), PHONE) as page, visit(link(exam, "s2")) as other:
        value = page.get_by_label("Optimal value").first
        page.route("**/draft?lang=*", lambda route: route.abort())
        value.fill("41/7")
        expect(page.locator("#saved")).to_contain_text("No connection")
        page.reload()
        expect(value).to_have_value("41/7")
        page.unroute("**/draft?lang=*")
        expect(page.locator("#saved")).to_have_text("Draft saved")
        assert page.evaluate("localStorage.length") == 0
        other.get_by_label("Optimal value").first.fill("5")
        press(other.get_by_role("dialog"), "Load the other one")
        expect(other.get_by_label("Optimal value").first).to_have_value("41/7")


def test_a_sheet_is_uploaded(visit, exam):
    with visit(link(exam, "s3")) as page:
        page.get_by_text("Upload an answer sheet").click()
        page.get_by_label("Text file").set_input_files(exam.layout.model_sheet("s3"))
        press(page, "Submit the file")
        press(page.get_by_role("dialog"), "Submit")
        expect(page.locator("#versions")).to_contain_text("(file)")
    [stored] = [sent for sent in stored_submissions(exam) if sent.sender == "s3"]
    assert stored.data == exam.layout.model_sheet("s3").read_bytes()


def test_a_missed_deadline_is_told_and_an_extension_holds(visit, exam, site):
    for name, told in (("s4", "The deadline has passed"), ("s5", "Receipt")):
        site[1].now = CLOSES - timedelta(minutes=5)
        with visit(link(exam, name)) as page:
            expect(page.locator("#time-left")).to_contain_text("min left")
            page.get_by_label("Optimal value").first.fill("3")
            press(page, "Submit my answers")
            site[1].now = CLOSES
            press(page.get_by_role("dialog"), "Submit")
            expect(page.locator("#messages")).to_contain_text(told)
            expect(page.get_by_label("Optimal value").first).to_be_enabled(enabled=name == "s5")
    sheets = {sent.sender: read_sheet(sent.data.decode()) for sent in stored_submissions(exam)}
    assert "s4" not in sheets and sheets["s5"].tasks[1][0].text == "value: 3"
