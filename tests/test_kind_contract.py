"""What every registered kind promises, over seeds, outcomes, languages and notations."""

from functools import cache
from itertools import cycle

import pytest
from contract import codes, is_found, make_task, mark_filled, mark_text

from lpexam.generator.kind import recipe
from lpexam.generator.registry import KINDS
from lpexam.grader.kind import marker
from lpexam.grader.vocabulary import spell
from lpexam.solver.notation import PRESETS
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json
from lpexam.templates.kind import pages
from lpexam.templates.render.terminal import render

SEEDS = 20

pytestmark = pytest.mark.parametrize("kind", KINDS)


@cache
def cases(kind):
    """(task, language): the defaults and each outcome, in each notation and language by turns."""
    settings = cycle([{}, *({"outcome": outcome} for outcome in recipe(kind).outcomes)])
    turns = zip(range(SEEDS), settings, cycle([*PRESETS, "classic"]), cycle(LANGUAGES))
    return [(make_task(kind, seed, n, **options), lang) for seed, options, n, lang in turns]


def by_machine(kind):
    return [case for case in cases(kind) if not case[0].mark(()).marking.by_hand]


def test_a_seed_gives_one_task_with_the_outcome_asked_for(kind):
    assert make_task(kind, 0).instance == cases(kind)[0][0].instance
    for (task, _), outcome in zip(cases(kind)[1:], recipe(kind).outcomes, strict=False):
        assert task.instance.outcome == outcome


def test_options_and_parts_are_declared(kind):
    assert all(field.description for field in recipe(kind).options.model_fields.values())
    for task, _ in cases(kind):
        names = {part.name for part in task.parts}
        assert {field.part for field in task.fields} <= names <= set(marker(kind).part_names)
        assert set(marker(kind).unique(task.instance)) <= {field.key for field in task.fields}


def test_model_sheet_earns_all_and_a_blank_one_nothing(kind):
    for task, language in cases(kind):
        blank = task.mark(())
        assert blank.score == 0
        if blank.marking.by_hand:
            assert blank.needs_review
            continue
        result = mark_filled(task, task.model(), language)
        assert (result.score, result.findings) == (1, ()), task.instance
        assert set(codes(blank)) == {"missing"}


def test_planted_mistakes_cost_and_other_valid_answers_do_not(kind):
    met = set()
    for task, language in by_machine(kind):
        for specimen in marker(kind).specimens(task.instance, task.setting):
            result = mark_filled(task, specimen.filled, language)
            worded = result_json(result, Speaker(language))
            context = (specimen.name, task.instance, worded)
            met.add(specimen.code is None)
            if specimen.code is None:
                assert (result.score, result.findings) == (1, ()), context
                continue
            assert is_found(specimen, result), context
    assert met == ({True, False} if by_machine(kind) else set())


def test_garbage_is_unreadable_and_earns_nothing(kind):
    for task, language in by_machine(kind)[:6]:
        keyed = "".join(f"{spell(field.key, language)}: ?! @@ ~\n" for field in task.fields)
        for text in ("lorem ipsum 12 ?!", keyed):
            result = mark_text(task, text)
            assert (result.score, "unreadable" in codes(result)) == (0, True), text
            assert all(f["message"] for f in result_json(result, Speaker(language))["findings"])


def test_pages_exist_in_every_language(kind):
    page = pages(kind)
    for task, _ in cases(kind):
        texts = set()
        for say in map(Speaker, LANGUAGES):
            arguments = task.instance, task.setting, say
            blocks = [*page.statement(*arguments), *page.room(*arguments), *page.key(*arguments)]
            prompts = [*(f.prompt for f in task.fields), *(p.title for p in task.parts), page.title]
            assert all(map(say.text, prompts)) and say.plain(page.summary(*arguments))
            texts.add(render(blocks, say.language))
        assert len(texts) == len(LANGUAGES)
