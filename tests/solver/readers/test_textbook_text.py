from fractions import Fraction

import pytest

from lpexam.solver.errors import InputError
from lpexam.solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem
from lpexam.solver.readers.detect import parse_problem
from lpexam.solver.readers.expressions import parse_linear
from lpexam.solver.readers.textbook import parse_textbook

ROWS = "-x1 + 3x2 <= 9\n2x1 + 1.5x2 <= 18\n"
WANTED = Problem.of("max", [4, 2], [[-1, 3], [2, "3/2"]], "<=", [9, 18])


def keys(text):
    return [note.key.removeprefix("reading.") for note in parse_problem(text).notes]


@pytest.mark.parametrize(
    "head",
    [
        "max 4x1 + 2x2\nsubject to",
        "max 2x2 + 4x1",
        "MAXIMIZE Z = 4X1 + 2X2\nS.T.",
        "Maximise\n  4 x1\n  + 2 x2\nsuch that:",
        "max: 4*x_1 + x_2*2",
        "max z: 4x1 +\n 2x2\nst",
        "max. f(x1, x2) = 4·x₁ + 2·x₂",
        "max (4x1 + 2x2)",
        "max4x1+2x2",
        "z = 4x1 + 2x2 → max",
        "z = 4x1 + 2x2 ... max",
        "z = 4x1 + 2x2 (max)",
        "z = 4x1\n + 2x2 -> MAX.",
        "4x1 + 2x2 = z → max",
        "4x1 + 2x2 max",
        "z_max = 4x1 + 2x2",
        "(max) z = 4x1 + 2x2",
        "Maximalizujte účelovou funkci z = 4x1 + 2x2\nza podmínek",
        "maximalizovat 4x1 + 2x2 za podminek:",
        "Účelová funkce: z = 4x1 + 2x2 → max\nOmezení:",
        "zmaksymalizuj 4x1 + 2x2\nz zachowaniem warunków",
        "Funkcja celu: F(x) = 4x1 + 2x2 --> maks\nprzy ograniczeniach:",
        "Objective: maximize profit = 4x1 + 2x2\nConstraints:",
        "maximize 4𝑥1 + 2𝑥2,   # pasted from a PDF\np.o.",
        r"\max \quad & 4x_{1} + \frac{4}{2} x_2 \\ \text{s.t.}",
        "Maximize\n z = 4x1 + 2x2\nSubject to",
        "Nalézt maximum funkce: f(x) = 4x1 + 2x2\nZa podmínek:",
        "Nalézt maximum funkce:\nf(x) = 4x1 + 2x2",
        "Příklad 2: Určete největší hodnotu funkce z = 4x1 + 2x2 za těchto podmínek:",
        "z = 4x1 + 2x2 … max [Kč]",
        "max 4x1 + 2x2 zł",
        "Wyznaczyć maksimum funkcji f(x) = 4x1 + 2x2 przy następujących ograniczeniach:",
        "Znaleźć wartość największą funkcji z = 4x1 + 2x2",
        "Funkcja celu:\nf(x1, x2) = 4x1 + 2x2 --> max",
        "Find the maximum value of P = 4x1 + 2x2 subject to the following constraints:",
        "Maximize total profit P = $4x1 + $2x2",
        "**Maximize** z = 4x1 + 2x2\n**Subject to:**",
        "(P) max 4x1 + 2x2",
        "Maximize the profit 4x1 + 2x2 given that",
        "1. Maximize 4x1 + 2x2",
        "z(max) = 4x1 + 2x2",
        "max −z = 4 x 1 + 2 x 2",
        r"\max_{x} \; 4x_1 &{}+{}& 2x_2 \label{eq:goal} \\[2mm] % the goal",
    ],
)
def test_every_way_of_writing_the_objective_is_the_same_problem(head):
    reading = parse_problem(f"{head}\n{ROWS}x1, x2 >= 0")
    assert (reading.problem, reading.notes) == (WANTED, ())


@pytest.mark.parametrize(
    "rows",
    [
        "−x₁ + 3x₂ ≤ 9\n2x₁ + 1,5x₂ ≤ 18",
        "-x1 + 3x2 =< 9, 2x1 + 3/2 x2 <= 18,",
        "-x1 + 3x2 <= 9; 2x1 + 1½x2 ⩽ 18.",
        "3x2 <= 9 + x1\n2(x1 - 9) + (3/2)x2 <= 0",
        "9 >= 3x2 - x1\n2x1 + 3x2/2 < = 18",
        "(1) -x1 + 3x2 <= 9\n(2) 2x1 + 1.5x2 <= 18",
        "1) -x1 + 3x2 <= 9\nb) 2x1 + 1.5x2 <= 18",
        "-x1 + 3x2 <= 9   (1)\n2x1 + 1.5x2 <= 18   (wood)",
        "wood: -x1 + 3x2 <= 9\npracovní doba: 2x1 + 15e-1x2 <= 1.8e1",
        "-x1 + 3x2\n <= 9\n2x1\n + 1.5x2\n <= 18",
        "s.t. -x[1] + 3x(2) <= 9 and 2x1 + 1.5x2 <= 18",
        "st -x1 + 3x2 <= 9\n2x1 + 1.5x2 <= 18",
        "⎧ -x1 + 3x2 ≤ 9\n⎨ 2x1 + 1.5x2 ≤ 18",
        "I. -x1 + 3x2 <= 9 (A)\nII. 2x1 + 1.5x2 <= 18 (surovina S1)\n(4)",
        "* -x1 + 3x2 <= 9\n* 2x1 + 1.5x2 <= 18",
        "-x1 + 3x2 <= 9 ∧ 2x1 + 1.5x2 <= 18",
        "-x1 + 3x2 <= 9 ... (i)\n2x1 + 1.5x2 <= 18 [min]",
        "-x1 + 3x2 <= 9 kg\n2x1 + 1.5x2 <= 18 labour hours",
        "-x1 + 3x2 ¬ 9\n18 \u00ad 2x1 + 1.5x2",
        "-\u04451 + 3x2 <= 9\n2x1 + 1.5x2 <= 18",
        r"-x_1 &+ 3x_2 &\le 9 \\ 2x_1 &+ 1{,}5x_2 &\leq 18",
    ],
)
def test_every_way_of_writing_the_rows_is_the_same_problem(rows):
    assert parse_problem(f"max 4x1 + 2x2\n{rows}\nx1, x2 >= 0").problem == WANTED


@pytest.mark.parametrize(
    "signs",
    [
        "x1,x2>=0",
        "x1 >= 0, x2 >= 0",
        "x1>=0,x2>=0",
        "x1 ≥ 0 a x2 ≥ 0",
        "x1 i x2 nieujemne",
        "x1; x2 >= 0",
        "0 <= x1, x2",
        "0 <= x1\n0 <= x2",
        "x >= 0",
        "x1,2 ≥ 0",
        "x_{1,2} >= 0",
        "x1, ..., x2 >= 0",
        "x1, …, xn ≥ 0",
        "x1..x2 >= 0",
        "(x1, x2) >= 0",
        "xi >= 0",
        "x_j ≥ 0, j = 1, 2",
        "x_j >= 0 (j = 1, ..., 2)",
        "x_i >= 0 for all i",
        "all variables are nonnegative",
        "všechny proměnné jsou nezáporné",
        "kde x1, x2 jsou nezáporné.",
        "Warunki brzegowe: x1, x2 ≥ 0",
        "x1, x2 >= 0\nend",
        "x1 >= 0 x2 >= 0",
        "x ∈ ℝ²₊",
        "x ∈ R^2, x >= 0",
        "x1, x2 ∈ ⟨0; ∞)",
        "x1 ∈ [0, inf), x2 ∈ [0, ∞)",
        r"\multicolumn{3}{r}{x_{1}, x_2} \in \mathbb{R}_{\geq 0}",
    ],
)
def test_every_way_of_writing_nonnegativity_adds_no_row_and_no_note(signs):
    reading = parse_problem(f"max 4x1 + 2x2\n{ROWS}{signs}")
    assert (reading.problem, reading.notes) == (WANTED, ())


@pytest.mark.parametrize(
    "free",
    ["x3 free", "x3 urs", "x3 ∈ ℝ", "x3 je volná", "x3 libovolné", "x3 dowolne",
     "x3 unrestricted in sign", "x3 >= -inf", "x3 - dowolna", "x3: free", "x3 <> 0",
     "x3 may be negative", "x3 může nabývat libovolných hodnot", "x3 ∈ (-∞, ∞)",
     "x3 is a free variable", "x3 ∈ R (volná proměnná)", "x3 bez omezení na znaménko"],
)  # fmt: skip
@pytest.mark.parametrize("between", [", ", "\n"])
def test_sign_conditions_are_bounds(free, between):
    text = f"min x1 + x2 + x3\nx1 + x2 + x3 = 1\nx1 >= 0, x2 <= 0{between}{free}"
    problem = parse_problem(text).problem
    assert (problem.m, problem.bounds) == (1, (NONNEGATIVE, NONPOSITIVE, FREE))


def test_other_conditions_on_one_variable_are_rows():
    problem = parse_problem("max x1 + x2\n0 <= x1 <= 4\nx2 >= 1\n2 <= x1 + x2 <= 5").problem
    assert problem == Problem.of(
        "max", [1, 1], [[1, 0], [0, 1], [1, 1], [1, 1]], ["<=", ">=", ">=", "<="], [4, 1, 2, 5]
    )


def test_a_negative_lower_limit_ends_the_assumed_nonnegativity_and_both_are_said():
    reading = parse_problem("min x1 + x2\nx1 >= -3")
    assert (reading.problem.bounds, reading.problem.b) == ((FREE, NONNEGATIVE), (-3,))
    assert [(note.key, note.values["names"]) for note in reading.notes] == [
        ("reading.nonnegative", ["x2"]),
        ("reading.below_zero", ["x1"]),
    ]
    assert parse_problem("min x1\nx1 >= -3\nx1 >= 0").problem.bounds == (NONNEGATIVE,)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("max x10 + x2 + s1\nx1 <= 1", ("x1", "x2", "x10", "s1")),
        ("max y\nx + y <= 1", ("x", "y")),
        ("max 3 stoly + 2 židle\nŽidle + STOLY <= 1", ("stoly", "židle")),
        ("max a + 2i\na + 3i <= 1\na, i >= 0", ("a", "i")),
        ("max x1 - e1\nx1 - 3e1 = 1", ("x1", "e1")),
        ("max 2d + e + f\n2e+3f <= 1", ("d", "e", "f")),
        ("min x_{1,1} + x_{1,2}\nx_{1,1} + x_{1,2} >= 1\nx_{ij} >= 0", ("x11", "x12")),
        ("max 3 real + 2 wood\nwood + 2 real <= 4\nwood, real >= 0", ("real", "wood")),
    ],
)
def test_variables_are_found_and_ordered(text, names):
    assert parse_problem(text).problem.names == names


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("max x\nx <= 1\nx >= 0, integer", "relaxed"),
        ("max x\nx >= 0 (integer)", "relaxed"),
        ("max x\nx ∈ {0, 1}", "relaxed"),
        ("Příklad 1\nmax x\nx >= 0", "title"),
        ("max x\nx <= 1,125\nx >= 0", "decimal_comma"),
        ("max x\nx - 3e1 <= 1\nx >= 0", "exponent"),
        ("max x1\nx1, y2 >= 0", "unused"),
        ("max a + A\na, A >= 0", "two_cases"),
        ("max x\nx <= 1.000\nx >= 0", "decimal_point"),
        ("max 0.5x\nx <= 1,000\nx >= 0", "thousands"),
        ("max x\n2x <= 10 h\nx >= 0", "unit"),
        ("max x\nx >= 0\nVyřešte simplexovou metodou.", "remark"),
        ("max x\nx >= 0\nwhere x is the number of tables", "remark"),
        ("max x\n- x <= 1\n- x >= 0", "dashes_bullets"),
    ],
)
def test_whatever_is_assumed_is_said(text, note):
    assert keys(text) == [note]


@pytest.mark.parametrize(
    "before",
    [
        "Maximalizace zisku",
        "A firm wants to maximize profit from 2 products.",
        "Let x1 = number of tables\nLet x2 = number of chairs",
        "x1 = tables\nx2 = chairs",
        "x1 … počet stolů",
    ],
)
def test_a_title_or_a_legend_is_neither_the_objective_nor_a_row(before):
    for text in (f"{before}\nmax 4x1 + 2x2\n{ROWS}", f"{before}\n{ROWS}z = 4x1 + 2x2 → max"):
        assert parse_problem(text).problem == WANTED
        assert keys(text) == ["title", "nonnegative"]


@pytest.mark.parametrize("mark", [":", ";", " |"])
def test_a_problem_may_be_written_as_a_set(mark):
    text = f"max {{4x1 + 2x2{mark} -x1 + 3x2 ≤ 9, 2x1 + 1.5x2 ≤ 18, x ≥ 0}}"
    assert parse_problem(text).problem == WANTED


def test_dashes_are_bullets_only_if_a_sign_condition_has_one_too():
    rows = "max x + y\n- x + y <= 1\n- 2x + y <= 3\n"
    assert parse_problem(rows + "- x, y >= 0").problem.A == ((1, 1), (2, 1))
    assert parse_problem(rows + "x, y >= 0").problem.A == ((-1, 1), (-2, 1))
    assert parse_problem(rows).problem.A == ((-1, 1), (-2, 1))
    assert "dashes_minus" in keys(rows)


def test_a_word_after_a_number_is_a_variable_if_it_stands_elsewhere_too():
    assert parse_problem("max oats - milk\noats <= 2 milk").problem.A == ((1, -2),)


def test_a_bracket_after_a_number_is_a_factor_a_condition_or_a_label():
    problem = parse_problem("max x + y\nx <= 2 (y)\nx <= 6 (1/2)\nx >= 0 (y free)").problem
    assert (problem.A[0], problem.b, problem.bounds) == ((1, -2), (0, 3), (NONNEGATIVE, FREE))
    assert parse_problem("max oats\noats <= 2 (oats)").problem.b == (2,)
    for text in ("max oats + milk\noats <= 2 (milk)", "max a + b\n2a + b <= 4 (a)"):
        with pytest.raises(InputError, match="a label or a factor"):
            parse_problem(text)


def test_a_label_may_hold_the_word_minimum():
    assert parse_problem("max x\nminimum demand: x = 5").problem.b == (5,)
    assert parse_problem("max oats\nminimum demand: oats = 5").problem.b == (5,)


@pytest.mark.parametrize("ranges", ["i = 1,2; j = 1,2", "i = 1, ..., m, j = 1, ..., n"])
def test_two_indices_range_over_all_their_variables(ranges):
    reading = parse_problem(f"min x11 + x12 + x21 + x22\nx11 + x22 = 1\nxij >= 0, {ranges}")
    assert (reading.problem.m, reading.problem.n, reading.notes) == (1, 4, ())


def test_an_interval_is_a_double_inequality():
    interval, chain = "x1 ∈ [0,5], x2 ∈ ⟨1,5; 3⟩", "0 <= x1 <= 5\n1.5 <= x2 <= 3"
    assert parse_problem(f"max x1 + x2\n{interval}") == parse_problem(f"max x1 + x2\n{chain}")


def test_digits_may_be_grouped():
    assert parse_problem("max 0.5x\nx <= 2,500\nx <= 1.000.000").problem.b == (2500, 10**6)
    problem = parse_problem("max x\nx <= 12 000\nx <= 1,000,000\nx <= 1 200,5").problem
    assert problem.b == (12000, 10**6, Fraction(2401, 2))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("x1*x2 <= 1", "nonlinear"),
        ("x1 x2 <= 1", "nonlinear"),
        ("x1 x2 >= 0", "nonlinear"),
        ("x1x2 <= 1", "nonlinear"),
        ("x1² <= 1", "nonlinear"),
        ("x1^2 <= 1", "nonlinear"),
        ("1/x1 <= 1", "nonlinear"),
        ("|x1| <= 1", "nonlinear"),
        ("sqrt(x1) <= 1", "nonlinear"),
        ("max(x1, x2) <= 1", "nonlinear"),
        ("x1 < 1", "strict"),
        ("x1 + x2", "no relation"),
        ("x1 + x2 <=", "missing"),
        ("x1 <= 1/0", "zero"),
        ("x1 <= 1e999999999", "limit"),
        ("x1 <= " + "9" * 500, "limit"),
        ("x1 <= " + "1e300*" * 9 + "1", "limit"),
        ("(" * 900 + "x1 <= 1", "limit"),
        ("x1 <= 1,500", "thousands"),
        ("1 1/2 x1 <= 1", "sign is missing"),
        ("x1 <= 4,2x1 + x2 <= 5", "own line"),
        ("x1 + x2 <= 4 x1 - x2 <= 5", "own line"),
        ("min x1", "second objective"),
        ("x1 <= 3 million", "size of the number"),
        ("x1 <= 3 tis. Kč", "size of the number"),
        ("x1 ∈ (0; 1)", "strict"),
        ("x1 ∈ [0,1,5]", "two ends"),
        ("where x1 is the number of debts, possibly negative", "no relation"),
        ("x1 >= 0, x1 free", "both"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_row_is_refused_with_its_line_and_cause(row, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_problem(f"max x1 + x2\n\n{row}\n", "p.txt")
    assert (caught.value.file, caught.value.line) == ("p.txt", 3)


def test_a_student_program_has_the_given_variables_and_no_assumed_signs():
    text = "min 4Y2 + y_1\ny1 + y2 >= 3\ny2 >= 0"
    problem = parse_textbook(text, names=["y1", "y2", "y3"], assume_nonnegative=False).problem
    assert (problem.c, problem.bounds) == ((1, 4, 0), (FREE, NONNEGATIVE, FREE))
    with pytest.raises(InputError, match="'y9' is not a variable"):
        parse_textbook("min y9", names=["y1"])


def test_split_variables_are_read_in_a_whole_program():
    text = "max x1+ - x1- + x2'\nx1+ + x2' - x1- <= 4\n-x2' + x1- = 1\nx1+, x1-, x2' >= 0"
    names = ["x1+", "x1-", "x2'"]
    assert parse_textbook(text, names=names).problem == Problem.of(
        "max", [1, -1, 1], [[1, -1, 1], [0, 1, -1]], ["<=", "="], [4, 1], names=names
    )


@pytest.mark.parametrize(
    ("text", "coefficients", "constant"),
    [
        ("9 - 3/4x2", {"x2": Fraction(-3, 4)}, 9),
        ("X2/4 + (1/2)x1", {"x2": Fraction(1, 4), "x1": Fraction(1, 2)}, 0),
        ("-2(x1+x2-1)", {"x1": -2, "x2": -2}, 2),
        (r"\frac{1}{2}x_{1} + \frac14", {"x1": Fraction(1, 2)}, Fraction(1, 4)),
        ("x1+ - 2x1- + x2'", {"x1+": 1, "x1-": -2, "x2'": 1}, 0),
        ("x₁⁺ − x_1^- + x^{+}_{1}", {"x1+": 2, "x1-": -1}, 0),
        ("x12 + 3e1", {"x12": 1, "e1": 3}, 0),
    ],
)
def test_an_expression_is_read_with_known_names(text, coefficients, constant):
    found = parse_linear(text, ["x1", "x2", "x12", "x1+", "x1-", "x2'", "e1"])
    assert (found.coefficients, found.constant) == (coefficients, constant)


def test_a_row_that_runs_into_the_sign_conditions_is_not_guessed_at():
    with pytest.raises(InputError, match="may belong to what follows"):
        parse_problem("max x1 + x2\nx1 + x2 <= 4 x1, x2 >= 0")
    assert parse_problem("max x1 + x2\nx1 <= 4 x2, x2 <= 3").problem.A[0] == (1, -4)
