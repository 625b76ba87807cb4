"""Makes tasks of any kind, and marks answers to them through the sheet format."""

from lpexam.generator.kind import recipe
from lpexam.generator.stream import Stream
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.grader.sheet import read_sheet
from lpexam.grader.writing import write_answer
from lpexam.solver.notation import notation_from


def make_task(kind, seed=0, notation="classic", **options):
    """The instance goes through its stored form, as one from a manifest does."""
    found = recipe(kind)
    dealt = found.options.model_validate(options).deal()
    instance = found.generate(dealt[seed % len(dealt)], Stream("tests", kind, seed))
    stored = found.instance.model_validate_json(instance.model_dump_json())
    assert stored == instance
    return Task(kind, stored, Setting(notation_from(notation)))


def mark_text(task, text, rubric=None):
    return task.mark(read_sheet(text).tasks[0], rubric)


def mark_filled(task, filled, language="en"):
    return mark_text(task, write_answer(task.all_fields, filled, language))


def codes(result):
    """The findings' codes, less those that only follow from others."""
    return [finding.code for finding in result.findings if finding.code != "follow-through"]


def is_found(specimen, result):
    """Whether a planted mistake costs points and is reported by its code, where it was planted."""
    place = {key: value for key in ("tableau", "column") if (value := getattr(specimen, key))}
    named = (finding for finding in result.findings if finding.code == specimen.code)
    placed = any(all(getattr(finding, key) == place[key] for key in place) for finding in named)
    return placed and result.score < 1 and not result.needs_review
