import subprocess
import sys
from fractions import Fraction as F
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from sample_document import GENERAL, HOSTILE, oversized, sample, tableau

from lpexam.solver.errors import InputError
from lpexam.solver.phrases import Linear, Name, linear
from lpexam.templates import blocks as b
from lpexam.templates.maths import as_maths, maths
from lpexam.templates.render import html, latex, terminal
from lpexam.templates.render.latex_writer import LatexWriter


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


def test_a_system_is_aligned_by_variable():
    assert terminal.render([b.System.of(GENERAL)]).splitlines() == [
        "  minimise     −3x1 +  x2 + 1/2 x3        + 7",
        "  subject to     x1 − 2x2          + 11x4     ≤  10",
        "                       x2 −     x3 +  3x4     ≥  −2",
        "               −4x1       +   12x3 −   x4     = 7/3",
        "               x1, x2 ≥ 0,  x3 free,  1 ≤ x4 ≤ 5",
    ]


def test_a_zero_row_prints_zero_and_a_repeated_variable_is_added_up():
    twice = Linear(((F(2), "x"), (F(3), "x")))
    rows = [b.Row(twice, "<=", 1), b.Row(linear((0,), "x"), "=", 0)]
    assert terminal.render([b.System(rows)]).split() == ["5x", "≤", "1", "0", "=", "0"]


def test_the_terminal_brackets_the_pivot_and_keeps_its_rules_straight():
    lines = terminal.render([tableau()], encoding="ascii").splitlines()[1:]
    assert "[4]" in lines[3]
    assert len({line.replace("+", "|").index("|") for line in lines}) == 1


def test_ascii_output_is_ascii():
    written = terminal.render(sample("pl").blocks, "pl", encoding="ascii")
    assert written.isascii()
    assert "zazolc gesla jazn" in written
    assert "<= 5" in written


def test_a_name_cannot_drive_the_terminal():
    assert "\x1b" not in terminal.render([b.Paragraph(b.text("a\x1b[2J", Name("\x1b[2J")))])


def test_the_terminal_needs_no_heavy_library():
    script = "import sys, lpexam.templates.render.terminal; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert not {"jinja2", "babel", "numpy", "pylatex"} & set(loaded.stdout.split())


@pytest.mark.parametrize("document", [sample("cs", HOSTILE), oversized()], ids=["sample", "big"])
def test_html_is_well_formed_and_fits_a_strict_content_security_policy(document):
    source = html.fragment(document.blocks, document.language)
    ElementTree.fromstring(str(source).replace("<wbr>", "").replace("<br>", ""))
    for tag, attributes in Page(html.page(document, stylesheet_url="/lp.css")).tags:
        assert tag not in ("script", "style", "b")
        assert "style" not in attributes
        assert tag != "th" or attributes["scope"] in ("row", "col")
        assert tag != "svg" or attributes["aria-label"]


def test_users_text_stays_text_in_html():
    cells = b.Table([[HOSTILE, Name(HOSTILE)]], caption=HOSTILE)
    assert Page(html.fragment([b.Heading(HOSTILE), cells], "en")).text.count(HOSTILE) == 4


def test_tex_maths_stands_in_html_tables():
    source = html.fragment(
        [tableau(), b.Paragraph(maths("x < 1")), b.Paragraph(r"\(a\)")], "en", tex_maths=True
    )
    assert r'<td align="right">\({-}\frac{1}{2}\)</td>' in source
    assert r"\(x&lt;1\)" in source
    assert r"\(a" not in source
    assert "<math" not in source


def test_tikz_is_loaded_only_for_figures():
    assert "tikz" not in latex.source([sample(figures=False)])
    assert r"\usepackage{tikz}" in latex.source([sample()])


def own(folder, name, source):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(source, encoding="utf-8")
    return latex.source([b.Document("", "en", [b.Heading("R&D"), b.Paragraph("words")])], folder)


def test_an_instructors_template_replaces_ours_and_cannot_forget_to_escape(tmp_path):
    source = own(tmp_path, "latex/heading.j2", r"\section*{<< block.content >>}")
    assert r"\section*{R\&D}" in source
    assert "words" in source


def test_an_edited_template_is_read_again_and_may_include_ours(tmp_path):
    own(tmp_path, "latex/heading.j2", "first")
    source = own(tmp_path, "latex/heading.j2", 'second <% include "default/latex/heading.j2" %>')
    assert r"second \lpheading" in source


@pytest.mark.parametrize(
    "fault",
    [
        "<% if %>",
        "<< block.absent >>",
        "<< block.__class__.__mro__ >>",
        "<< 1 / 0 >>",
        '<% include "no.j2" %>',
    ],
)
def test_a_fault_in_her_template_names_its_file_and_line(tmp_path, fault):
    with pytest.raises(InputError) as caught:
        own(tmp_path, "latex/heading.j2", f"fine\n{fault}\n")
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "latex" / "heading.j2"), 2)


def test_a_misnamed_template_is_not_ignored(tmp_path):
    with pytest.raises(InputError, match=r"Did you mean latex/heading\.j2"):
        own(tmp_path, "latex/headings.j2", "")


@pytest.mark.parametrize("top", [1, -1, 22, -(10**6) - 3, 10**11 + 1, -(10**31) - 1])
@pytest.mark.parametrize("bottom", [1, 7, 10**6 + 3])
def test_a_number_by_itself_is_written_as_its_formula_is(top, bottom):
    write, value = LatexWriter("en"), F(top, bottom)
    assert write(value) == write(as_maths(value))
