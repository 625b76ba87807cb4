"""Documents with every block: an ordinary one, and one in which everything is too big."""

from fractions import Fraction as F

import segno

from lpexam.solver.big_m import BigM
from lpexam.solver.phrases import Linear, Name, linear, products
from lpexam.solver.problem import Problem
from lpexam.templates import blocks as b
from lpexam.templates.catalogue import Speaker
from lpexam.templates.maths import column, interval, maths, matrix, quotient, set_of
from lpexam.templates.pictures.charts import histogram
from lpexam.templates.pictures.graph import Edge, Vertex, graph, two_columns
from lpexam.templates.pictures.plane import empty_grid, region

PROBLEM = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
GENERAL = Problem.of(
    "min",
    [-3, 1, F(1, 2), 0],
    [[1, -2, 0, 11], [0, 1, -1, 3], [-4, 0, 12, -1]],
    ["<=", ">=", "="],
    [10, -2, F(7, 3)],
    [(0, None), (0, None), (None, None), (1, 5)],
    constant=7,
)
PROSE = {
    "en": "Solve the problem by the simplex method, and justify the student's final answer.",
    "cs": "Řešte úlohu simplexovou metodou; účelová funkce, „klíčový“ řádek, ďábelské ťuknutí.",
    "pl": "Rozwiąż zadanie metodą sympleks; zażółć gęślą jaźń, „współczynnik” wchodzącej.",
}
HOSTILE = 'O\'Test & 100% _Name_ #3 $x$ \\input{a} <b>"q"</b> ~^ a--b @c [d] *e* `f` //g'


def blank_grid(rows, columns, row_rules=(), column_rules=()):
    return b.Table(((None,) * columns,) * rows, 0, 0, row_rules, column_rules, writable=True)


def tableau(shift=0):
    header = [None, *(Name(f"x{j}") for j in range(1, 6)), Name("b")]
    rows = [
        [Name("x3"), 0, F(5, 2) + shift, 1, 0, F(1, 2), 14 + shift],
        [Name("x4"), 0, 4, 0, 1, -1, 8],
        [Name("x1"), 1, F(-1, 2), 0, 0, F(1, 2) + shift, 5],
        [Name("z"), 0, -4, 0, 0, 2, 20 + shift],
    ]
    side = [
        None,
        *(maths("{q} = {v}", q=quotient(a, c), v=F(a) / c) for a, c in ((14, F(5, 2)), (8, 4))),
    ]
    return b.Table([header, *rows], 1, 1, (1, 4), (1, 6), (2, 2), side, "Tableau 2")


def sample(language="en", student="Student 01", figures=True):
    say, prose = Speaker(language), PROSE[language]
    fields = [b.Field("Name", student), b.Field("Paper", b.code("K7Q-2M")), b.Field("Signature")]
    points = b.points_table([(1, "10"), (2, say.decimal(F(15, 2)))], say.decimal(F(35, 2)))
    qr = segno.make_qr("K7Q-2M").matrix
    rest = ("x2", "x5")
    sides = [
        ("x3", -F(5, 2), -F(1, 2), 14),
        ("x4", -4, 1, 8),
        ("x1", 0, -F(1, 2), 5),
        ("z", 4, -2, 20),
    ]
    dictionary = b.Dictionary(
        [(name, linear((p, q), rest, c)) for name, p, q, c in sides],
        (3,),
        (1, "x2"),
        [quotient(28, 5), 2],
        wrong=[(3, "x5", 2)],
    )
    marked = b.Table(
        [
            [None, Name("x2+"), Name("x3'"), Name("tables"), Name("R&D_1")],
            [
                Name("x_12"),
                b.Cell(F(3, 2), "wrong", F(-5, 2)),
                b.Cell(mark="gap"),
                1,
                b.Cell(7, "shaded"),
            ],
            [Name("cj-zj"), BigM(F(3), F(-2)), BigM(F(0), F(1, 2)), b.Cell(F(1, 3), "pivot"), 0],
        ],
        1,
        1,
        (0, 1, 3),
        (0, 1, 5),
    )
    check = maths("y^T b = {p} = 32", p=products((0, F(3, 2), -1), (9, 18, -5)))
    inverse = maths(
        "B^-1 b = {m} {c} >= 0", m=matrix([[1, F(-5, 8)], [0, F(1, 4)]]), c=column([9, 18])
    )
    sets = maths(
        "lambda in {i} union {s}, quad bar(c)_j <= max {{1, 2}}",
        i=interval(F(1, 2), None),
        s=set_of([0]),
    )
    answer = [
        b.Choice("Outcome", ["optimal", "infeasible", "unbounded"], 0),
        b.Field(maths("x^* =")),
    ]
    blocks = [
        b.TitleBlock("Linear programming: midterm", "Group A", "12 May", fields, points, qr),
        b.Paragraph(prose, "note"),
        b.Heading(say("core.task", number=1), points=say.points(10)),
        b.Paragraph(
            b.text(prose, maths("z_j - c_j >= 0"), prose, (6, F(1, 2), -3), between=" "),
            keep_with_next=True,
        ),
        b.System.of(GENERAL, "z", [Name("y1"), Name("y2"), Name("y3")]),
        b.Items([prose, b.text(b.strong("Check"), " that ", check, ".")], "letter"),
        b.Beside([blank_grid(4, 7, (1, 3), (1, 6))] * 2),
        b.Space(12),
        b.AnswerBox([*answer, b.Field("Reason", lines=2), b.Field(maths("z^* ="), 28)], "Answer"),
        b.Heading("Phase two", 2),
        b.Together([b.Heading("First pivot", 3), tableau(), b.Paragraph(prose, "strong")]),
        b.Beside([dictionary, marked], (2, 3)),
        b.Formula(inverse),
        b.Formula(sets),
        b.Items([HOSTILE, "Студент Їжак Ольга, Nguyễn Thị Ưỡng Ỷ, Müller, Șerban"]),
        b.LongTable(
            ["Student", "Outcome", "Point"],
            [[f"Student {k:02}", prose, (k, F(k, 7))] for k in range(1, 4)],
            (1, 3, 1),
            True,
        ),
    ]
    return b.Document(
        "Midterm", language, [*blocks, *(pictures() if figures else ())], f"K7Q-2M · {student}"
    )


def pictures():
    unbounded = Problem.of("max", [1, 2], [[-1, 1], [1, -2], [1, 1]], ["<=", "<=", ">="], [2, 3, 1])
    empty = Problem.of("max", [1, 1], [[1, 2], [3, 1], [-1, 1]], ["<=", ">=", ">="], [4, 9, 1])
    places = {"s": (0, 0), "a": (1, 0.6), "b": (1, -0.6), "c": (2, 0), "t": (3, 0)}
    network = graph(
        [Vertex(name, at, k, name in "sa") for k, (name, at) in enumerate(places.items())],
        [
            Edge(e[0], e[1], f"{k}/9", k < 2)
            for k, e in enumerate(["sa", "ac", "sb", "ab", "ba", "bc", "ct", "bt", "at"])
        ],
    )
    sides = two_columns(["u1", "u2", "u3"], ["v1", "v2"])
    matching = [
        Edge("u1", "v1", 3, True),
        Edge("u2", "v1", 4),
        Edge("u1", "v2", 1),
        Edge("u3", "v2", 2),
    ]
    return [
        b.PageBreak(),
        b.Beside(
            [
                region(PROBLEM, [(6, 2)], level=28, path=[(0, 0), (5, 0), (6, 2)]),
                region(unbounded, ray=((0, 2), (1, 1)), level=4),
            ]
        ),
        b.Beside([region(empty), empty_grid(PROBLEM, size=80)]),
        b.Beside([network, graph([Vertex(*item) for item in sides.items()], matching, False)]),
        histogram([3, 12, 14, 15, 22, 23, 24, 30, 31, 40], 40),
    ]


def oversized(language="en"):
    names = [f"x{j}" for j in range(1, 31)]
    values = [F(-100 - j, 7 + j) for j in range(30)]
    rows = [[Name("x1"), *(BigM(v, v) for v in values[:18])]] * 7
    wide = Problem.of("max", values, [values] * 3, "<=", values[:3], [(v, 9) for v in values])
    long = maths("{p} = {v}", p=products(values, values), v=tuple(values))
    word = "Unbreakable" * 20
    return b.Document(
        "Big",
        language,
        [
            b.TitleBlock(
                word,
                word,
                None,
                [b.Field("Name", word)],
                b.points_table([(k, 5) for k in range(25)], 125),
            ),
            b.Heading(PROSE[language] * 3, points="10 points"),
            b.Paragraph(b.text(word, long, 10**150, F(10**150, 7), between=" ")),
            b.Table(rows, pivot=(1, 2), side=[1] * 7),
            b.System.of(wide),
            b.Dictionary([("z", Linear(tuple(zip(values, names, strict=True)), F(1)))]),
            b.Formula(long),
            b.Formula(matrix([values] * 2)),
            b.Beside([blank_grid(3, 14), b.Together([b.Paragraph(long), tableau()])]),
            b.Table([[k, k] for k in range(70)]),
            b.Together([tableau(k) for k in range(9)]),
            b.AnswerBox([b.Choice(word, [word, long]), b.Field(word), b.Field("x", long)]),
            b.LongTable(
                ["Head", *"BCDEF"],
                [[f"row{k}", "Nieograniczone" * 2, tuple(values[:4])] for k in range(40)],
            ),
            b.Space(300),
        ],
        word,
    )
