from fractions import Fraction as F

import pytest
from contract import make_task
from sample_document import HOSTILE, oversized, sample

from lpexam.generator.registry import KINDS
from lpexam.solver.phrases import Division
from lpexam.templates import blocks as b
from lpexam.templates.catalogue import Speaker
from lpexam.templates.maths import as_maths
from lpexam.templates.paper import Head, key, paper
from lpexam.templates.render.latex_blocks import Latex, Stencils
from lpexam.templates.render.latex_writer import LatexWriter

WRITE = LatexWriter("cs")


def assert_as_the_templates_write(blocks):
    for width in (b.LINE_WIDTH, 60):
        expected = Latex(WRITE, None).blocks(blocks, width)
        assert Stencils(WRITE, None).blocks(blocks, width) == expected


@pytest.mark.parametrize("document", [sample("cs"), oversized("cs")], ids=["sample", "oversized"])
def test_stencils_write_every_block_as_the_templates_do(document):
    assert_as_the_templates_write(document.blocks)


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "manual"])
def test_stencils_write_papers_and_keys_as_the_templates_do(kind):
    tasks = [(make_task(kind, notation=notation), F(5)) for notation in ("cj-zj", "kowalik")]
    for make in (paper, key):
        assert_as_the_templates_write(make(Head("T", "AB-CD"), tasks, Speaker("cs")).blocks)


def test_a_text_cannot_pass_for_a_hole():
    words = f"50 % of %s \0 {HOSTILE}"
    table = b.Table([[words, None], [1, b.Cell(words, "shaded")]], caption=words, side=[words])
    groups = [b.Together([]), b.Together([b.PageBreak()]), b.Together([table, b.Space(5)])]
    assert_as_the_templates_write([b.Paragraph(words), b.Table([]), *groups])


@pytest.mark.parametrize("top", [F(0), F(12), F(-7, 3), F(10**30 + 1), F(10**30 + 1, 10**25)])
@pytest.mark.parametrize("bottom", [F(1), F(-8), F(2, 5)])
def test_a_division_is_written_as_its_formula_is(top, bottom):
    division = Division(top, bottom, top / bottom)
    assert WRITE(division) == WRITE(as_maths(division))


def test_a_division_reads_as_in_a_ratio_test():
    assert WRITE(Division(F(12), F(8), F(3, 2))) == r"$12:8=\frac{3}{2}$"
