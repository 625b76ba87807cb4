"""Papers share a TeX run with keys, so nothing that we write may add a glyph to the run's fonts."""

from fractions import Fraction

import pytest
from contract import make_task
from tex import needs_lualatex, needs_tex

from lpexam.app.pdf.engines import choose_engine
from lpexam.app.pdf.specimen import specimen
from lpexam.app.pdf.typesetting import typeset
from lpexam.generator.kind import recipe
from lpexam.generator.registry import KINDS
from lpexam.solver.notation import PRESETS
from lpexam.templates import blocks as b
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.paper import Head, answer, key, summary
from lpexam.templates.render import latex

ENGINES = [
    pytest.param("pdflatex", marks=needs_tex),
    pytest.param("lualatex", marks=needs_lualatex),
]


def specimen_after(documents, name):
    return typeset([*documents, specimen()], choose_engine(name))[-1]


@pytest.fixture(scope="module")
def keys():
    """Every outcome of every kind, with the notations in turn, in each language."""
    notations = list(PRESETS)
    cases = [
        (kind, {"outcome": outcome} if "outcome" in recipe(kind).options.model_fields else {})
        for kind in KINDS
        if kind != "manual"
        for outcome in recipe(kind).outcomes
    ]
    tasks = [
        make_task(kind, k, notations[k % len(notations)], **options)
        for k, (kind, options) in enumerate(cases)
    ]
    head, documents = Head("T", "AB-CD"), []
    for say in map(Speaker, LANGUAGES):
        documents.append(key(head, [(task, Fraction(5, 2)) for task in tasks], say))
        documents.append(summary("T", [(head, [answer(task, say) for task in tasks])], say))
    return documents


@pytest.mark.parametrize("name", ENGINES)
def test_no_key_adds_a_glyph(keys, name):
    assert specimen_after(keys, name) == specimen_after([], name)


@needs_tex
def test_no_key_adds_a_glyph_without_latin_modern(keys, monkeypatch):
    head, tail = latex.quick_frame()
    with_it = specimen_after([], "pdflatex")
    monkeypatch.setattr(latex, "quick_frame", lambda: (head.replace("lmodern.sty", "no.sty"), tail))
    assert specimen_after(keys, "pdflatex") == specimen_after([], "pdflatex") != with_it


@pytest.mark.parametrize("name", ENGINES)
def test_a_rare_letter_does_add_one(name):
    rare = b.Document("", "en", [b.Paragraph("Søren")])
    assert specimen_after([rare], name) != specimen_after([], name)
