"""Sheets as students really type them."""

import re
from fractions import Fraction

import pytest
from contract import codes
from hypothesis import given, settings
from hypothesis import strategies as st
from sheets import ENDING, FIRST, RIGHT, SECOND, THIRD, check

from lpexam.grader.findings import Unreadable
from lpexam.grader.sheet import read_sheet
from lpexam.grader.typed.numbers import read_number, read_vector
from lpexam.solver.big_m import BigM
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import Speaker
from lpexam.templates.findings import result_json


def each_row(change):
    def changed(line):
        return line if ":" in line else change(line.replace("| ", "").split(), line.endswith("b"))

    return "\n".join(map(changed, RIGHT.splitlines()))


DICTIONARIES = """
dictionary:
x3 = 9 + x1 - 3x2
x4 = 18 - 2 x1 - 3*x2
x5 = 10 - 2x_1 + x₂
z = 4x1 + 2x2
slovník:
z = 20 + 4x2 − 2x5
x1 = 5 + x2/2 - (1/2)x5
x3 = 14 - 2,5 x2 - 0,5 x5
x4 = -4x2 + x5 + 8
słownik:
X3 = 9 + \\frac{5}{8} x_{4} - 9/8x5
x2 = 2 - (x4 - x5)/4
x1 = 6 - 0.13 x4 - 0.375 x5
z = 28 - x4 - x5 + 0x1
"""
SPELLINGS = {
    "upper case": RIGHT.upper(),
    "typography": RIGHT.replace("-", "−").replace("x1", "x₁").replace(" ", "\u00a0"),
    "frac": re.sub(r"(\d)/(\d)", r"$\\frac{\1}{\2}$", RIGHT),
    "spaced fractions": RIGHT.replace("/", " / "),
    "tabs": each_row(lambda words, head: "\t" * head + "\t".join(words)),
    "semicolons": each_row(lambda words, head: ";" * head + ";".join(words)),
    "commas and spaces": each_row(lambda words, head: ", ".join(words)),
    "markdown": each_row(
        lambda words, head: f"| {'basis | ' * head}{' | '.join(words)} |" + "\n|:--|--:|" * head
    ),
    "latex": each_row(lambda words, head: " & " * head + " & ".join(words) + r" \\ \hline"),
    "pivot marked": RIGHT.replace("x5 2 -1", "x5 [2] -1").replace("x4 0 4", "x4 0 4*"),
    "numbered": RIGHT.replace("tableau:", "**Tabulka 1:**", 1).replace("tableau:", "Tablica II"),
    "one keyword": FIRST + (SECOND + THIRD).replace("tableau:", "") + ENDING,
    "no header": RIGHT.replace("x1 x2 x3 x4 x5 | b\n", ""),
    "rhs": RIGHT.replace("x1 x2 x3 x4 x5 | b", "B x1 x2 x3 x4 x5 RHS"),
    "ratios": RIGHT.replace("| b", "b ratio").replace("0 18", "0 18 9").replace("1 10", "1 10 5"),
    "row labels": RIGHT.replace("\nz ", "\nz_j - c_j ").replace("\nx3 ", "\nx3: "),
    "indices": re.sub(r"\nx(\d) (?!x)", r"\n\1 ", RIGHT).replace("\nz ", "\n"),
    "value below": RIGHT.replace("value: ", "value:\n"),
    "unused grid": RIGHT + "tableau:\nx1 x2 x3 x4 x5 | b\npivot:\nray:\n",
    "dictionaries": DICTIONARIES + ENDING,
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_an_ordinary_way_of_typing_changes_nothing(name):
    assert result_json(check(SPELLINGS[name]), Speaker("en"))["findings"] == []


@pytest.mark.parametrize("notation", ["kowalik", "chvatal"])
def test_dictionaries_are_equations_in_any_arrangement(notation):
    assert check(DICTIONARIES + ENDING, notation=notation).findings == ()
    slip = check((DICTIONARIES + ENDING).replace("x5 + 8", "x5 + 7"), notation=notation).findings[0]
    assert (slip.code, slip.tableau, slip.row, slip.column) == ("arithmetic", 2, "x4", "b")


@pytest.mark.parametrize(
    ("text", "constant", "m"),
    [
        ("3-2M", 3, -2),
        ("M/2+1", 1, "1/2"),
        ("-m", 0, -1),
        ("(3-M)/2", "3/2", "-1/2"),
        ("1/2*M-1,5", "-3/2", "1/2"),
    ],
)
def test_big_m_is_read_as_a_symbol(text, constant, m):
    assert read_number(text, True).value == BigM(Fraction(constant), Fraction(m))


def test_big_m_cells_may_hold_spaces():
    problem = Problem.of("max", [3], [[2]], ">=", [4])
    text = "tableau:\nx1 x2 x3 b\nx3 2 -1 1 4\nz -3 - 2M M 0 -4M\n"
    text += "tableau:\nx1 x2 x3 b\nx1 1 -1/2 1/2 2\nz 0 -3/2 M + 3/2 6"
    assert check(text, problem, parts=("steps",)).findings == ()


@pytest.mark.parametrize(
    ("text", "length", "entries"),
    [
        ("(0, 1, 1)", 3, [0, 1, 1]),
        ("0,1,1", 3, [0, 1, 1]),
        ("1,5; 2", 2, ["3/2", 2]),
        ("1,5 2", 2, ["3/2", 2]),
        ("1,5, 2", 2, ["3/2", 2]),
        ("1,5", 2, [1, 5]),
        ("1,5", 1, ["3/2"]),
        ("y = [- 1; 1 1/2; 2½]", 3, [-1, "3/2", "5/2"]),
    ],
)
def test_the_expected_length_settles_a_comma(text, length, entries):
    typed = read_vector(text, ["y1", "y2", "y3"][:length])
    assert [entry.value for entry in typed] == [Fraction(entry) for entry in entries]


def test_a_comma_that_nothing_settles_is_flagged():
    with pytest.raises(Unreadable, match="commas"):
        read_vector("1,5,2", ["x1", "x2"])


def test_a_misspelt_keyword_is_flagged_and_not_swallowed():
    result = check(RIGHT.replace("result:", "reslut:"))
    assert codes(result) == ["unreadable", "missing"] and result.score > Fraction(9, 10)


def test_a_sheet_is_split_into_its_tasks():
    sheet = read_sheet("PAPER: ab-1\nStudent: 007 # me\n[1]\nx: 1\n\n## [Úloha 2]\nx: [3]\n")
    assert (sheet.paper, sheet.student) == ("ab-1", "007")
    assert {n: [line.number for line in ls] for n, ls in sheet.tasks.items()} == {
        0: [],
        1: [4],
        2: [7],
    }


WORDS = [
    *set(re.split(r"\s", RIGHT)),
    "\n",
    "\n",
    "\ntableau:\n",
    "=",
    "M",
    "w",
    "cB",
    "zj",
    "cj",
    "1e999999999",
    "1/0",
    "s1",
    "(",
    "\t",
]


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.sampled_from(sorted(WORDS)) | st.text(max_size=3)),
        max_size=6,
    ),
    st.sampled_from([RIGHT, DICTIONARIES + ENDING]),
    st.sampled_from([*PRESETS]),
)
def test_no_damage_to_a_sheet_crashes_the_marking(edits, text, notation):
    words = re.split(r"(\s+)", text)
    for place, word in edits:
        words[place % len(words)] = word
    result = check("".join(words), notation=notation)
    assert 0 <= result_json(result, Speaker("cs"))["score"] <= 1
