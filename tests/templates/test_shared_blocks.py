from itertools import product

import pytest
from sample_document import sample

from lpexam.grader.kind import Setting
from lpexam.grader.kinds.simplex import check_task, key_of
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.solver.view import view_of
from lpexam.templates.blocks import Document, Paragraph
from lpexam.templates.catalogue import Speaker
from lpexam.templates.explain.conventions import notation_text, rule_text, start_text
from lpexam.templates.kind import pages
from lpexam.templates.render import latex
from lpexam.templates.shared_blocks import made_once

SAY = Speaker("en")


@pytest.mark.parametrize("notation", ["classic", "rohn", "kowalik"])
def test_a_paper_never_gets_the_conventions_of_another_problem(notation):
    setting = Setting(PRESETS[notation])
    cases = product(
        ["max", "min"], ["<=", ">=", "="], [4, -4], ["two-phase", "auxiliary", "big-m"], [1, 2]
    )
    for sense, relation, side, start, entry in cases:
        problem = Problem.of(sense, [3, 1], [[entry, 2], [0, 1]], [relation, "<="], [side, 5])
        task = check_task(problem, "bland", start, setting).instance
        view = view_of(key_of(task, setting), setting.notation)
        own = notation_text(view, SAY), start_text(view, SAY), rule_text(view, "bland", SAY)
        note = pages("simplex").statement(task, setting, SAY)[2]
        assert note.content.parts[::2] == tuple(filter(None, own))


def test_a_shared_block_follows_the_language_and_an_edited_template(tmp_path):
    blocks = made_once(lambda: [Paragraph((1, 2))])()
    assert latex.fragment(blocks, "en") != latex.fragment(blocks, "cs")
    (tmp_path / "latex").mkdir()
    for words in ("first wording", "second wording"):
        (tmp_path / "latex" / "paragraph.j2").write_text(words)
        assert words in latex.source([Document("", "en", blocks)], tmp_path)


@pytest.mark.parametrize("count", [1, 3])
def test_the_kept_preamble_is_what_the_template_gives(tmp_path, count):
    documents = [sample("cs", figures=count > 1)] * count
    assert latex.render(documents, None) == latex.render(documents, tmp_path)
