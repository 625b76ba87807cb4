"""Random linear programs of every form, with degenerate and rank-deficient ones among them."""

from hypothesis import strategies as st

from lpexam.solver.problem import Problem

BOUNDS = [(0, None)] * 6 + [(None, None), (None, 0), (-2, None), (1, 4), (None, 3), (2, 2)]


@st.composite
def problems(draw, max_rows=4, max_variables=4, bounds=BOUNDS):
    n, m = draw(st.integers(1, max_variables)), draw(st.integers(0, max_rows))
    row = st.lists(st.integers(-4, 4), min_size=n, max_size=n)
    A = [draw(row) for _ in range(m)]
    relations = [draw(st.sampled_from(["<=", "<=", ">=", "="])) for _ in A]
    b = [draw(st.sampled_from([0, 0, 1, 2, 3, 5, 8, -1, -3])) for _ in A]
    if m >= 2 and draw(st.booleans()):
        A.append([p + q for p, q in zip(A[0], A[1], strict=True)])
        b.append(b[0] + b[1])
        relations[:2] = ["=", "="]
        relations.append("=")
    limits = [draw(st.sampled_from(bounds)) for _ in range(n)]
    sense = draw(st.sampled_from(["max", "min"]))
    return Problem.of(sense, draw(row), A, relations, b, limits, draw(st.integers(-2, 2)))
