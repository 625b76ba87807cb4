import contextlib
import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lpexam.solver.errors import InputError
from lpexam.solver.problem import Problem
from lpexam.solver.readers.detect import parse_problem, read_problem
from lpexam.solver.readers.edits import add_column, add_row, apply_changes
from lpexam.solver.readers.limits import MAX_BYTES
from lpexam.solver.readers.matrices import parse_payoffs, parse_vector

PROBLEM = Problem.of("max", [4, 2], [[-1, 3], [2, 3]], "<=", [9, 18])
TEXT = "Maximalizujte z = 4x1 + 2x2\nza podmínek\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\nx1, x2 >= 0\n"
SAMPLES = [
    TEXT + "x_j <= 5, j = 1, ..., 2\nbounds\n-1 <= y <= 2\nz free",
    json.dumps(PROBLEM.to_json(), indent=1),
    "Maximize\n obj: x + 2 y\nSubject To\n c: 1 <= x + y <= 9\nBounds\n x free\nBinary\n y\nEnd",
    "NAME\nROWS\n N  c\n E  r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 1\n"
    "RANGES\n g r 1\nBOUNDS\n UP b x 4\nENDATA",
    "[[4, -1],\n [1, 2]]",
    "Let x11 = number of cars\nmin {x11 + x12 : x11 <= 2 kg, x12 ∈ [0; 1,5]}\n- xij >= 0, i = 1,2",
]
PIECES = [
    *"\n\t ,;:.()[]{}+-*/^=<>\\\"'$#_0e1x∈∀²½",
    "...",
    "<=",
    "max",
    "free",
    "end",
    "inf",
    "null",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "windows-1250"])
@pytest.mark.parametrize("name", ["p.txt", "p.lp", "P.JSON", "p"])
def test_encoding_line_ends_and_file_name_do_not_change_the_problem(tmp_path, encoding, name):
    (tmp_path / name).write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    reading = read_problem(tmp_path / name)
    assert reading.problem == PROBLEM
    assert [n.key for n in reading.notes] == ["reading.code_page"] * (encoding == "windows-1250")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("/* model */\nmax: 3x + 2y;\nc1: x + y < 4;", "lp_solve"),
        ("min: 3x;\nx >= 1; // least\n", "lp_solve"),
        ("! model\nMAX 2 X + Y\nST\n2) X + Y < 4\nEND", "LINDO"),
        ("MAX 2 X + Y\nST\nX + Y < 4\nEND\nINT X", "LINDO"),
        ("MAX 2 X + Y\nSUBJECT TO\n2) X + Y < 4\nEND", "LINDO"),
        ("MAX = 2*X;\nX <= 4;", "LINGO"),
        ("var x >= 0;\nmaximize z: x;", "MathProg"),
        ("Variables z;\nobj.. z =e= x;", "GAMS"),
    ],
)
def test_another_dialect_is_refused_by_name(text, name):
    with pytest.raises(InputError, match=name):
        parse_problem(text, "model.lp")


@pytest.mark.parametrize("text", SAMPLES[:4], ids=["text", "json", "lp", "mps"])
def test_a_markdown_fence_is_no_part_of_the_problem(text):
    assert parse_problem(f"```text\n{text}\n```\n").problem == parse_problem(text).problem


def test_json_numbers_are_read_from_their_digits():
    text = '{"sense": "min", "c": [0.1, 1.00000000000000000001], "A": [], "relations": [], "b": []}'
    assert parse_problem(text).problem.c == (Fraction(1, 10), 1 + Fraction(1, 10**20))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"18"', '"1B"', "not a number"),
        ('"18"', "1e999999999", "limit"),
        ('"18"', "NaN", "not a number"),
        ('"18"', "true", "cannot stand"),
        ('"18"', "18/5", "not valid JSON"),
        ('"-1"', "null", '"A", item 1, item 1'),
        ('"max"', '"best"', "neither"),
    ],
)
def test_a_json_error_has_its_line(old, new, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_problem(SAMPLES[1].replace(old, new))
    assert caught.value.line == SAMPLES[1].partition(old)[0].count("\n") + 1


@pytest.mark.parametrize(
    "text",
    [
        "max x\n" + "x <= 1\n" * 1001,
        "max " + "+".join(f"x{j}" for j in range(1001)),
        "max x" + " " * MAX_BYTES,
        "max x" + "+x" * 30_000,
    ],
    ids=["rows", "variables", "size", "line"],
)
def test_a_limit_is_named(text):
    with pytest.raises(InputError, match="limit of"):
        parse_problem(text)


@settings(max_examples=600)
@given(
    st.sampled_from(SAMPLES),
    st.lists(
        st.tuples(st.integers(0, 170), st.integers(0, 6), st.sampled_from(PIECES)), max_size=4
    ),
)
def test_a_damaged_file_gives_a_problem_or_a_message(text, edits):
    for at, length, piece in edits:
        text = text[:at] + piece + text[at + length :]
    with contextlib.suppress(InputError):
        problem = parse_problem(text).problem
        assert {len(row) for row in (problem.c, problem.bounds, *problem.A)} == {problem.n}
    with contextlib.suppress(InputError):
        assert len(set(map(len, parse_payoffs(text)))) == 1


@given(st.binary() | st.text().map(lambda text: f"max {text}".encode()))
def test_any_bytes_give_a_problem_or_a_message_with_the_file(tmp_path, data):
    (tmp_path / "p").write_bytes(data)
    try:
        assert read_problem(tmp_path / "p").problem.n
    except InputError as error:
        assert error.file == str(tmp_path / "p")


@pytest.mark.parametrize(
    "text",
    [
        "4 -1\n1 1/2",
        "4;−1\n1;0,5\n",
        "4,-1\n1,0.5",
        "4\t-1\r\n1\t0,5\r\n",
        "A = [4 -1; 1 0.5]",
        '[[4, -1],\n [1, "1/2"]]',
        "[\n [\n 4,\n -1\n ],\n [\n 1,\n 0.5\n ]\n]",
        '{"payoffs": [[4, -1], [1, 0.5]]}',
        "# a game\n   left right\nup 4 -1\ndown 1 0,5",
        ";K1;K2\nW1;4;-1\nW2;1;0,5",
        r"\begin{pmatrix} 4 & -1 \\ 1 & 1/2 \end{pmatrix}",
    ],
)
def test_every_way_of_writing_a_payoff_matrix_is_the_same_game(text):
    assert parse_payoffs(text) == ((4, -1), (1, Fraction(1, 2)))


def test_a_short_row_of_payoffs_is_refused_with_its_line():
    with pytest.raises(InputError, match="line 2: the row has length 2"):
        parse_payoffs("1 2 3\n4 5")


@pytest.mark.parametrize("text", ["6; 1,5", "6 3/2", "(6, 1.5)", "x = (6; 3 / 2)", "6,1.5"])
def test_a_point_is_read_however_it_is_separated(text):
    assert parse_vector(text, 2) == (6, Fraction(3, 2))


def test_typed_changes_rows_and_columns_give_the_changed_problem():
    changed = add_column(
        add_row(apply_changes(PROBLEM, "b2=20; C_1 = 1,5; a12=7"), "x1 >= 2 - x2"), "5; 1; 2; 3"
    )
    rows = [[-1, 7, 1], [2, 3, 2], [1, 1, 3]]
    assert changed == Problem.of(
        "max", ["3/2", 2, 5], rows, ["<=", "<=", ">="], [9, 20, 2], names=["x1", "x2", "x6"]
    )
    for text in ("b0=1", "b3=1", "a123=1", "d1=1"):
        with pytest.raises(InputError):
            apply_changes(PROBLEM, text)
