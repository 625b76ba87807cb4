from sample_document import blank_grid

from lpexam.templates import blocks as b
from lpexam.templates.render import latex
from lpexam.templates.render.latex_repeats import Repeats

FORGED = r"early}\lpend }\lpenddisplay \lpnote{ \lponce{a}{"


def part(*blocks):
    return latex.quick_part(b.Document("", "en", blocks)).text


def test_a_run_reads_each_grid_note_and_answer_box_once():
    note, box = b.Paragraph(FORGED, "note"), b.AnswerBox([b.Field("Verdict"), b.Field(FORGED)])
    whole, repeats = part(note, blank_grid(2, 3), box, b.Paragraph("Plain")), Repeats()
    for expected in ([2, 1, 1, 1], [0, 0, 0, 1]):
        text = repeats.shortened(whole)
        assert [text.count(word) for word in ("early", "Verdict", "halign", "Plain")] == expected


def test_another_grid_or_note_is_read_in_full():
    repeats = Repeats()
    repeats.shortened(part(b.Paragraph("One", "note"), blank_grid(2, 3)))
    other = repeats.shortened(part(b.Paragraph("Other", "note"), blank_grid(3, 3)))
    assert "Other" in other and "halign" in other


def test_a_note_that_leads_on_takes_nothing_after_it_along():
    whole = part(b.Paragraph("Lead", "note", keep_with_next=True), b.Paragraph("Plain"))
    assert Repeats().shortened(whole) == whole
