import io

import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

from lpexam.app.pdf.pages import join, split
from lpexam.solver.errors import InputError
from lpexam.templates.blocks import Document
from lpexam.templates.render.renderer import PART_MARK

AWKWARD = "100% of (3 0 R \\ %d\n"
LOGO = b"\nendstream\nendobj\nstartxref\n1 0 R"


def link(**entries):
    return Dictionary(Subtype=Name.Link, Rect=[0, 0, 1, 1], **entries)


@pytest.fixture
def run():
    """Two documents of a page each, with what an instructor's packages might add."""
    pdf = pikepdf.new()
    pages = [pdf.add_blank_page().obj for _ in range(2)]
    logo = pdf.make_stream(LOGO, Size=pdf.make_indirect(7))
    loop = pdf.make_indirect(Dictionary(Note=AWKWARD))
    loop.Self = loop
    for k, page in enumerate(pages):
        page.Contents = pdf.make_stream(b"%% secret %d" % k)
        page.Resources = Dictionary(XObject=Dictionary(Logo=logo), Properties=Dictionary(A=loop))
        links = [link(A=Dictionary(URI=uri)) for uri in (PART_MARK, AWKWARD)]
        links += [link(Dest=[target, Name.Fit]) for target in pages]
        page.Annots = Array([pdf.make_indirect(own) for own in links])
    saved = io.BytesIO()
    pdf.save(saved, compress_streams=False)
    return split(saved.getvalue(), [Document("Žák 😀", "cs", []), Document("", "en", [])])


def test_a_link_brings_no_page_of_another_student(run):
    assert [(b"secret 0" in pdf, b"secret 1" in pdf) for pdf in run] == [
        (True, False),
        (False, True),
    ]
    with pikepdf.open(io.BytesIO(run[0])) as pdf:
        _, own, other = pdf.pages[0].Annots
        assert own.Dest[0].objgen == pdf.pages[0].obj.objgen
        assert other.Dest[0] is None
        assert (pdf.docinfo.Title, pdf.Root.Lang) == ("Žák 😀", "cs")


def test_strings_streams_and_loops_survive_splitting_and_joining(run):
    whole = join(run, duplex=True)
    assert whole.count(LOGO) == 1
    with pikepdf.open(io.BytesIO(whole), attempt_recovery=False) as pdf:
        assert pdf.get_warnings() == []
        first, _, second, _ = pdf.pages
        assert first.Annots[0].objgen != second.Annots[0].objgen
        for page in (first, second):
            logo, loop = page.Resources.XObject.Logo, page.Resources.Properties.A
            assert (logo.read_bytes(), logo.Size) == (LOGO, 7)
            assert loop.Self.objgen == loop.objgen
            assert page.Annots[0].A.URI == loop.Note == AWKWARD


@pytest.mark.parametrize("damage", [lambda pdf: pdf[:-200], lambda pdf: pdf[9:], lambda _: b""])
def test_a_damaged_part_is_named(run, tmp_path, damage):
    (tmp_path / "7.pdf").write_bytes(damage(run[0]))
    with pytest.raises(InputError, match=r"7\.pdf.*damaged"):
        join([tmp_path / "7.pdf"])
