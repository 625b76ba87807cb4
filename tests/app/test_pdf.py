import io
import re
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pikepdf
import pytest
from sample_document import HOSTILE, PROSE, oversized, pictures, sample, tableau
from tex import needs_lualatex, needs_poppler, needs_tex, page_count

from lpexam.app.pdf import typesetting
from lpexam.app.pdf.engines import choose_engine
from lpexam.app.pdf.pages import join
from lpexam.app.pdf.tex import run_tex
from lpexam.app.pdf.typesetting import latex_source, typeset
from lpexam.solver.errors import InputError
from lpexam.solver.phrases import Name
from lpexam.templates import blocks as b
from lpexam.templates.maths import GREEK, RELATIONS, maths
from lpexam.templates.render import latex

ENGINES = [pytest.param("pdflatex", marks=needs_tex), "typst"]
EVERY_ENGINE = [*ENGINES, pytest.param("lualatex", marks=needs_lualatex)]
posix = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for TeX is a shell script")


def text_of(pdf, *options):
    done = subprocess.run(
        ["pdftotext", *options, "-", "-"], input=pdf, capture_output=True, check=True
    )
    return done.stdout.decode()


def note(words, pages=1):
    return b.Document(words, "en", [b.Paragraph(words), b.PageBreak()] * pages, words)


def flowing():
    """Steps that meet the foot of the page at many different heights."""
    steps = [
        block
        for k in range(14)
        for block in (
            b.Space(3 * k),
            b.Heading(f"Step{k}", k % 3 + 1),
            b.Together([tableau(k), b.Paragraph(PROSE["en"] * 3), b.Paragraph("Reason")]),
        )
    ]
    return b.Document("Steps", "en", steps)


def every_character():
    letters = [
        chr(code)
        for code in (
            *range(0x250),
            *range(0x370, 0x460),
            *range(0x1EA0, 0x1EFA),
            *range(0x2000, 0x20B0),
        )
    ]
    words = " ".join(letters)
    symbols = maths(" x + ".join([*GREEK, *RELATIONS, "+- times RR ZZ sum empty % ? | {{ }} x''"]))
    names = [Name(name) for name in (HOSTILE, "č1", "x_ab", "λ2", "", "中", "a b_1")]
    return b.Document(
        HOSTILE, "en", [b.Paragraph(b.text(words, b.strong(words), symbols, " ", names))]
    )


@pytest.fixture(scope="module", params=EVERY_ENGINE)
def built(request):
    documents = {
        "cs": sample("cs", "Žák 中 😀"),
        "pl": sample("pl", HOSTILE),
        "big": oversized(),
        "flowing": flowing(),
        "characters": every_character(),
        "empty": b.Document("", "en", []),
    }
    warnings = []
    pdfs = typeset(list(documents.values()), choose_engine(request.param), warn=warnings.append)
    return dict(zip(documents, pdfs, strict=True)), warnings


def test_the_only_warnings_are_about_substituted_characters(built):
    _, warnings = built
    assert [warning for warning in warnings if "substitute" not in warning] == []
    assert any("U+4E2D" in warning for warning in warnings)


@needs_poppler
def test_text_copies_as_it_was_typed(built):
    pdfs, _ = built
    assert PROSE["cs"] in text_of(pdfs["cs"])
    assert "Žák [U+4E2D] [U+1F600]" in text_of(pdfs["cs"]).replace("\u200b", "")
    polish = text_of(pdfs["pl"]).replace("\u200c", "")
    for words in (PROSE["pl"], HOSTILE, "Ольга", "Nguyễn Thị Ưỡng Ỷ"):
        assert words in polish


@needs_poppler
@pytest.mark.parametrize("name", ["cs", "big", "characters"])
def test_nothing_stands_in_the_margins_of_an_a4_page(built, name):
    boxes = text_of(built[0][name], "-bbox")
    assert {
        (round(float(w)), round(float(h)))
        for w, h in re.findall(r'width="(.*?)" height="(.*?)"', boxes)
    } == {(595, 842)}
    assert min(map(float, re.findall(r'xMin="(.*?)"', boxes))) > 55
    assert max(map(float, re.findall(r'xMax="(.*?)"', boxes))) < 541


@needs_poppler
def test_a_heading_its_whole_tableau_and_the_reason_share_a_page(built):
    pages = text_of(built[0]["flowing"], "-layout").split("\f")[:-1]
    assert len(pages) > 3
    for page in pages:
        last_rows = re.findall(r"^ *[z𝑧] ", page, re.MULTILINE)
        assert page.count("Step") == page.count("Tableau") == page.count("Reason") == len(last_rows)


@needs_poppler
def test_a_long_table_repeats_its_header(built):
    pages = [page for page in text_of(built[0]["big"]).split("\f") if re.search(r"row\d", page)]
    assert len(pages) > 1
    assert all("Head" in page for page in pages)


def greys(pdf):
    """Every page's pixels, in one strip."""
    command = ["pdftoppm", "-gray", "-r", "50", "-"]
    pages = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout
    return np.frombuffer(pages, np.uint8).astype(int)


@needs_poppler
@pytest.mark.parametrize("name", [ENGINES[0], EVERY_ENGINE[-1]])
def test_a_run_with_shortcuts_looks_like_the_tex_file_under_whole_latex_and_tikz(name, monkeypatch):
    monkeypatch.delattr(typesetting, "run_tex")  # There is to be no second run without them.
    documents = [*map(sample, ("cs", "pl", "cs")), oversized(), flowing(), every_character()]
    source = latex_source(documents)
    assert r"\usepackage{tikz}" in source and r"\output" not in source
    whole = run_tex(name, name, source, None, 120).pdf
    quick = join(typeset(documents, choose_engine(name)))
    assert sorted(text_of(quick).split()) == sorted(text_of(whole).split())
    assert np.mean(abs(greys(quick) - greys(whole)) > 60) < 2e-5


@needs_tex
@needs_poppler
def test_a_tex_that_refuses_the_shortcuts_sets_the_pages_without_them(monkeypatch):
    head, tail = latex.quick_frame()
    assert r"\output{" in head
    refused = head.replace(r"\output{", r"\unknown{")
    monkeypatch.setattr(latex, "quick_frame", lambda: (refused, tail))
    assert "words" in text_of(typeset([note("words")], choose_engine("pdflatex"))[0])


def test_an_empty_document_is_one_page(built):
    assert page_count(built[0]["empty"]) == 1


@pytest.mark.parametrize("name", ENGINES)
def test_a_pdf_depends_on_neither_the_clock_nor_its_neighbours(name, monkeypatch):
    engine = choose_engine(name)
    mine = replace(sample("cs"), blocks=sample("cs").blocks[:11])
    others = [note("Zażółć"), replace(mine, blocks=[tableau(5), b.Heading("Jiný"), *pictures()])]
    alone = typeset([mine], engine)
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1234567890")
    assert typeset([*others, mine], engine)[-1:] == alone
    assert b"Date" not in alone[0]


@needs_poppler
@pytest.mark.parametrize("name", ENGINES)
def test_joined_parts_start_on_odd_pages_and_share_their_fonts(name):
    parts = typeset(
        [note("One"), note("Two", 2), note("Three", 3), note("Four")], choose_engine(name)
    )
    whole = join(parts, True, ["Žák 1", "2", "3", "4"], "Papers")
    firsts = [page.split()[:1] for page in text_of(whole).split("\f")[:-1]]
    assert firsts == [["One"], [], ["Two"], ["Two"], *[["Three"]] * 3, [], ["Four"], []]
    assert text_of(parts[2]).split()[-1] == "3"
    assert len(whole) < 1.3 * len(parts[0])
    assert whole == join(parts, True, ["Žák 1", "2", "3", "4"], "Papers")
    assert page_count(join(parts)) == 7
    with pikepdf.open(io.BytesIO(whole)) as pdf, pdf.open_outline() as outline:
        assert pdf.check_pdf_syntax() == []
        marks = [(item.title, pikepdf.Page(item.destination[0]).index) for item in outline.root]
        assert marks == [("Žák 1", 0), ("2", 2), ("3", 4), ("4", 8)]
        assert not any("/Annots" in page for page in pdf.pages)


@needs_tex
@needs_poppler
@pytest.mark.parametrize("quick", [False, True])
def test_without_latin_modern_the_fonts_are_still_vectors_with_czech_and_polish(quick):
    documents = [sample("cs", "Đặng", figures=False), sample("pl", figures=False)]
    source = latex_source(documents)
    if quick:
        source = "".join(latex.quick_part(d).text for d in documents).join(latex.quick_frame())
    output = run_tex("pdflatex", "pdflatex", source.replace("lmodern.sty", "absent.sty"), None, 60)
    assert PROSE["cs"] in text_of(output.pdf)
    assert PROSE["pl"] in text_of(output.pdf)
    assert ".pk" not in output.log and "pk>" not in output.log
    assert len(output.warnings) == 1
    assert "lmodern" in output.warnings[0]


@pytest.mark.parametrize("name", ENGINES)
def test_a_substitute_is_reported_by_every_run_that_has_it_and_by_no_other(name):
    counts = []
    for words in ("Li 李", "Li", "Li 李"):
        warnings = []
        typeset([note(words)], choose_engine(name), warn=warnings.append)
        counts.append(len(warnings))
    assert counts == [1, 0, 1]


def templates(tmp_path, name, source):
    folder = tmp_path / "moje šablony"
    (folder / name).parent.mkdir(parents=True)
    (folder / name).write_text(source, encoding="utf-8")
    return folder


@needs_tex
def test_her_preamble_may_load_czech_babel_and_her_own_files(tmp_path):
    preamble = r"\IfFileExists{czech.ldf}{\usepackage[czech]{babel}}{}\input{own}"
    folder = templates(tmp_path, "latex/preamble.j2", preamble)
    (folder / "own.tex").write_text(r"\AtBeginDocument{\setbox0\hbox to1pt{wide}}")
    warnings = []
    typeset([sample("cs")], choose_engine("pdflatex"), folder, warn=warnings.append)
    assert len(warnings) == 1
    assert "Overfull" in warnings[0]


@needs_tex
@needs_poppler
def test_her_templates_have_all_of_latex_and_tikz(tmp_path):
    figure = r"\tikz\node{drawn};\footnote{noted}"
    folder = templates(tmp_path, "latex/figure.j2", figure)
    document = b.Document("", "en", pictures()[-1:])
    [pdf] = typeset([document], choose_engine("pdflatex"), folder)
    assert "drawn" in text_of(pdf)
    assert "noted" in text_of(pdf)


@pytest.mark.parametrize(
    ("name", "file", "source", "shown"),
    [
        pytest.param(
            "pdflatex",
            "latex/preamble.j2",
            r"\mistyped",
            r"(?s)Undefined.*mistyped",
            marks=needs_tex,
        ),
        pytest.param(
            "pdflatex",
            "latex/preamble.j2",
            "\\usepackage{absent}\n\\relax",
            r"package that has absent\.sty",
            marks=needs_tex,
        ),
        ("typst", "typst/preamble.j2", "#mistyped", "unknown variable: mistyped"),
        ("typst", "typst/part.j2", "<< body >>", "start a page"),
    ],
)
def test_a_failure_shows_its_cause(tmp_path, name, file, source, shown):
    documents = [b.Document("", "en", [b.Paragraph("a")])] * 3
    with pytest.raises(InputError, match=shown):
        typeset(documents, choose_engine(name), templates(tmp_path, file, source))


@needs_tex
def test_a_tex_that_hangs_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(typesetting, "TIMEOUT", 0.5)
    folder = templates(tmp_path, "latex/preamble.j2", r"\def\again{\again}\again")
    with pytest.raises(InputError, match="was stopped"):
        typeset([note("a")], choose_engine("pdflatex"), folder)


def test_without_tex_auto_takes_typst_and_a_named_engine_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    engine = choose_engine("auto")
    assert engine.name == "typst"
    assert "pdflatex is not installed" in engine.note
    assert page_count(typeset([note("a")], engine)[0]) == 1
    with pytest.raises(InputError, match="lualatex is not installed"):
        choose_engine("lualatex")


@posix
def test_a_broken_tex_gives_way_to_typst_with_the_reason(tmp_path, monkeypatch):
    (tmp_path / "pdflatex").write_text("#!/bin/sh\necho '! LaTeX Error: no article.cls'\nexit 1\n")
    (tmp_path / "pdflatex").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "no article.cls" in choose_engine("auto").note
