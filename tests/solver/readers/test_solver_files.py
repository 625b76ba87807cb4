import json
import shutil
import subprocess
from fractions import Fraction

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shared_files import SHARED, needs_shared
from strategies import problems

from lpexam.solver.errors import InputError
from lpexam.solver.problem import FREE, NONNEGATIVE, Problem
from lpexam.solver.readers.detect import parse_problem, read_problem
from lpexam.solver.readers.writers import write_lp, write_text
from lpexam.solver.simplex import solve

CASES = SHARED / "cases"
FILES = json.loads((CASES / "files.json").read_text()) if CASES.is_dir() else []
# HiGHS's free-format reader refuses blank names, and takes an indented RHS for a section.
BEYOND_HIGHS = ("formats/glpk_plan.mps", "formats/highs_silly_names.mps")
NAMES = ["x2", "x1", "X1", "a", "A", "e1", "x1+", "free", "end", "inflow", "a b", "7", "židle", "x"]


def mps(rows=" L r", columns=" x obj 1 r 1", rest="", head=""):
    return parse_problem(f"NAME\n{head}ROWS\n N obj\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n")


def lp(rows="c: x + y <= 9", rest="", objective="obj: x + y"):
    return parse_problem(f"Maximize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n")


def keys(reading):
    return [note.key.removeprefix("reading.") for note in reading.notes]


def highs_model(path):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)  # The first run fixes the count for the whole process.
    assert model.readModel(str(path)) != highspy.HighsStatus.kError
    return model


@st.composite
def awkward_problems(draw):
    problem = draw(problems())
    unit = draw(st.sampled_from([Fraction(1), Fraction(1, 8), Fraction(2, 3)]))
    names = draw(st.none() | st.permutations(NAMES).map(lambda names: names[: problem.n]))
    return Problem.of(
        problem.sense,
        [unit * c for c in problem.c],
        [[unit * a for a in row] for row in problem.A],
        problem.relations,
        problem.b,
        [[None if end is None else unit * end for end in ends] for ends in problem.bounds],
        problem.constant,
        names,
    )


@needs_shared
@pytest.mark.parametrize("case", FILES, ids=lambda case: case["file"])
def test_a_public_file_has_its_exact_optimum_and_the_columns_that_highs_reads(case):
    reading = read_problem(CASES / case["file"])
    problem, trace = reading.problem, solve(reading.problem, keep_tableaus=False)
    assert (trace.status, trace.to_json()["objective"]) == (case["status"], case["objective"])
    assert ("relaxed" in keys(reading)) == case["has_integers"]
    if case["file"] in BEYOND_HIGHS:
        return
    theirs = highs_model(CASES / case["file"]).getLp()
    ours = [
        (
            float(c),
            -float("inf") if low is None else float(low),
            float("inf") if high is None else float(high),
        )
        for c, (low, high) in zip(problem.c, problem.bounds, strict=True)
    ]
    columns = zip(theirs.col_cost_, theirs.col_lower_, theirs.col_upper_, strict=True)
    assert sorted(ours) == sorted(columns)


@given(awkward_problems())
def test_highs_and_we_read_a_written_lp_file_back_to_the_same_optimum(tmp_path, problem):
    path, trace = tmp_path / "written.lp", solve(problem)
    path.write_text(write_lp(problem), encoding="utf-8")
    again = solve(read_problem(path).problem)
    assert (again.status, again.objective) == (trace.status, trace.objective)
    model = highs_model(path)
    model.run()
    assert (model.getModelStatus() == highspy.HighsModelStatus.kOptimal) == (
        trace.status == "optimal"
    )
    if trace.status == "optimal":
        assert model.getObjectiveValue() == pytest.approx(float(trace.objective), abs=1e-6)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")
@pytest.mark.parametrize("rows", [0, 1])
def test_glpk_reads_a_written_constant_with_or_without_rows(tmp_path, rows):
    problem = Problem.of("max", [2], [[3]] * rows, "<=", [6] * rows, [(0, 2)], "7.5")
    (tmp_path / "p.lp").write_text(write_lp(problem))
    subprocess.check_output(["glpsol", "--lp", "p.lp", "-o", "report"], cwd=tmp_path)
    assert "obj = 11.5 (MAXimum)" in (tmp_path / "report").read_text()


def test_a_huge_limit_is_written_so_that_it_stays_finite():
    problem = Problem.of("max", [1, 1], [[1, 0]], "<=", [10**25], [(0, None), (0, 10**20)])
    assert solve(parse_problem(write_lp(problem), "p.lp").problem).objective == 10**25 + 10**20


@given(awkward_problems())
def test_written_text_and_json_read_back_equal(problem):
    assert parse_problem(json.dumps(problem.to_json())).problem == problem
    text = write_text(problem)
    again = parse_problem(text).problem
    assert again.to_json() | {"names": 0} == problem.to_json() | {"names": 0}
    assert again.names == problem.names or {"a b", "7", "free", "end"} & set(problem.names)


@pytest.mark.parametrize(
    ("kind", "width", "ends"),
    [("G", -2, (5, 7)), ("L", -2, (3, 5)), ("E", 2, (5, 7)), ("E", -2, (3, 5))],
)
def test_a_ranged_mps_row_becomes_two(kind, width, ends):
    problem = mps(f" {kind} r", rest=f"RHS\n b r 5\nRANGES\n g r {width}").problem
    assert (problem.relations, problem.b) == ((">=", "<="), ends)


@pytest.mark.parametrize(
    ("lines", "bound", "notes"),
    [
        (" UP b x -2", (0, -2), ["negative_upper"]),
        (" UP b x -2\n LO b x -5", (-5, -2), []),
        (" MI b x", FREE, []),
        (" UP x 4\n MI x", (None, 4), []),
        (" FR b x 0", FREE, []),
        (" FX b x .5", (Fraction(1, 2),) * 2, []),
        (" BV b x 7", (0, 1), ["relaxed"]),
        (" UP b x 1e30", NONNEGATIVE, ["infinite"]),
        (" UP b x 10. $ a comment", (0, 10), []),
    ],
)
def test_mps_bounds(lines, bound, notes):
    reading = mps(rest=f"BOUNDS\n{lines}")
    assert (reading.problem.bounds, keys(reading)) == ((bound,), notes)


def test_a_column_between_markers_is_binary_until_it_gets_a_bound():
    columns = " m 'MARKER' 'INTORG'\n x obj 1\n y obj 1\n m 'MARKER' 'INTEND'\n z obj 1"
    reading = mps(columns=columns, rest="BOUNDS\n LO b y 2")
    assert reading.problem.bounds == ((0, 1), (2, None), NONNEGATIVE)
    assert keys(reading) == ["marked_binary", "marked_unbounded", "relaxed"]


@pytest.mark.parametrize("head", ["OBJSENSE MAXIMIZE\n", "OBJSENSE\n    MAX\n", "OBJSENSE\nMAX\n"])
def test_every_form_of_objsense_maximises(head):
    assert mps(head=head).problem.sense == "max"


def test_mps_conventions_on_which_solvers_differ_are_said():
    reading = mps(" N late\n L r\n G s", " x obj 1 r 1\n x r 2 late 9", "RHS\n a obj 7\n *b* s 3")
    assert reading.problem == Problem.of(
        "min", [1], [[3], [0]], ["<=", ">="], [0, 3], constant=-7, names=["x"]
    )
    assert keys(reading) == ["second_objective", "repeated_entry", "two_sets", "objective_side"]


def test_fixed_mps_holds_names_with_spaces_and_blank_names():
    text = "NAME\nROWS\n N  COST\n L  MY ROW\nCOLUMNS\n    MY COL    COST      1\n"
    text += "              MY ROW    2\nRHS\n              MY ROW    3\nENDATA"
    assert parse_problem(text).problem == Problem.of("min", [1], [[2]], "<=", [3], names=["MY COL"])


@pytest.mark.parametrize(
    ("bounds", "bound"),
    [
        ("x <= -2", (0, -2)),
        ("x free\n x <= 3", (None, 3)),
        ("-inf <= x <= +INFINITY", FREE),
        ("5 >= x >= -1", (-1, 5)),
        ("x = 2", (2, 2)),
        ("x >= 0\nGeneral\n x", NONNEGATIVE),
        ("x free\nBinary\n x", (0, 1)),
    ],
)
def test_lp_bounds(bounds, bound):
    assert lp(rest=f"Bounds\n {bounds}").problem.bounds[0] == bound


def test_the_traps_of_lp_rows():
    rows = "x >= -5\n end: 2e1x\n + y =< 3e1 \\ comment\n x + 2 + x > 5\n 1 <= y <= 4"
    reading = lp(rows, "Bounds\n z[1] <= 1", "x + y + 7")
    assert reading.problem == Problem.of(
        "max",
        [1, 1, 0],
        [[1, 0, 0], [20, 1, 0], [2, 0, 0], [0, 1, 0], [0, 1, 0]],
        [">=", "<=", ">=", ">=", "<="],
        [-5, 30, 3, 1, 4],
        [NONNEGATIVE, NONNEGATIVE, (0, 1)],
        7,
        ["x", "y", "z[1]"],
    )
    assert keys(reading) == ["repeated_term", "left_constant", "ranged"]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("c: x + [ x ^ 2 ] <= 1", "nonlinear"),
        ("c: x * y <= 1", "nonlinear"),
        ("c: x y <= 1", "expected a sign"),
        ("c: x <= 2 y", "belong on the left"),
        ("c: x <= 1e999999999", "limit"),
        ("SOS s1: S1:: x:1 y:2", "special ordered sets"),
    ],
)
def test_a_bad_lp_row_is_refused_with_its_line(rows, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_problem(f"Maximize\n obj: x\nSubject To\n {rows}\nEnd", "p.lp")
    assert caught.value.line == 4


@pytest.mark.parametrize(
    ("rest", "cause"),
    [("QUADOBJ\n x x 1", "nonlinear"), ("RHS\n b typo 1", "typo"), ("BOUNDS\n SC b x 1", "semi")],
)
def test_a_bad_mps_line_is_refused_with_its_cause(rest, cause):
    with pytest.raises(InputError, match=cause):
        mps(rest=rest)
