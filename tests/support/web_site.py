"""A served exam for tests, with a clock that they set, and answers as the page sends them."""

import json
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from exam_files import roster_of, write_exam

from lpexam.app.exams.building import build
from lpexam.app.exams.manifest import load_exam
from lpexam.app.web.forms.blanks import filled_entries
from lpexam.app.web.links import student_tokens
from lpexam.app.web.secret_files import instructor_secret_file

SEED = "seed-that-must-stay-hidden"
OPENS = datetime(2027, 1, 15, 8, tzinfo=UTC)
CLOSES = OPENS + timedelta(hours=2)
TIMES = 'opens = 2027-01-15T09:00:00\ncloses = 2027-01-15T11:00:00\ntimezone = "Europe/Prague"\n'
TASK = '[[task]]\nkind = "simplex"\nrows = 2\nvariables = 2\n'
JSON = {"Accept": "application/json"}


@dataclass
class Clock:
    now: datetime = OPENS + timedelta(minutes=10)

    def __call__(self):
        return self.now


def online_exam(folder, online="", tasks=TASK, head="", ids=("s1", "s2", "s3"), times=TIMES):
    """Builds it, or builds it again with other online settings."""
    head = f"{head}\n[online]\n{times}{online}"
    build(
        write_exam(folder, head, tasks, roster_of(ids), SEED),
        out=folder / "out",
        engine="none",
        jobs=1,
    )
    return load_exam(folder / "out")


def link(exam, student="s1"):
    return f"/s/{student_tokens(exam)[student]}"


def secret(exam):
    return instructor_secret_file(exam.layout).read_text().strip()


def model_entries(task, language="en"):
    """The form's own fields, as the model answer fills them."""
    entries = filled_entries(task.fields, task.model(), language)
    return [entry.model_dump(mode="json") for entry in entries]


def model_form(exam, student="s1", **changes):
    """`changes` gives other texts for some of the first task's fields."""
    paper = exam.by_id(student)
    tasks = {str(own.number): model_entries(own.task) for own in exam.tasks(paper)}
    for entry in tasks["1"]:
        entry["text"] = changes.get(entry["key"], entry["text"])
    return {"paper": paper.code, "answers": {"tasks": tasks}}


def page_data(html):
    return json.loads(re.search(r'id="data">(.*?)</script>', html, re.S)[1])


def sign_in(client, exam):
    """Returns the token that the instructor's forms carry."""
    page = client.post("/instructor/sign-in", data={"secret": secret(exam)})
    return re.search(r'name="token" value="([^"]+)"', page.text)[1]
