import string

import pytest

from lpexam.solver.decoding import decode
from lpexam.solver.readers.detect import read_problem


@pytest.mark.parametrize("page", ["windows-1250", "iso-8859-2", "cp852"])
@pytest.mark.parametrize("text", ["Žluťoučký kůň, náš šálek", "PÓŁ CZĘŚCI, Śląsk, zażółć"])
def test_a_legacy_code_page_is_recognised(text, page):
    decoded = decode(text.encode(page))
    assert (decoded.text, decoded.guessed, decoded.damaged) == (text, True, None)


def test_a_stray_byte_spoils_only_itself_and_its_line_is_named():
    decoded = decode("Žluťoučký\n".encode() + b"a\xe9b")
    assert decoded.text == "Žluťoučký\na\ufffdb"
    assert "line 2" in decoded.warnings[0]


def test_a_stray_byte_in_a_comment_leaves_the_problem_readable(tmp_path):
    (tmp_path / "p").write_bytes("max x\nx ≤ 4\nx ≥ 0 # caf".encode() + b"\xe9")
    reading = read_problem(tmp_path / "p")
    assert (reading.problem.b, [n.key for n in reading.notes]) == ((4,), ["reading.damaged"])


@pytest.mark.parametrize("letter", "áčďéěíňóřšťúůýžąćęłńśźż")
def test_one_letter_among_much_ascii_is_read_as_windows_1250(letter):
    text = f"{string.printable[:94] * 5}\nMa{letter}ek"
    assert decode(text.encode("windows-1250")).text == text
