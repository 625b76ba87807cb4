from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import agrees_with_highs

from lpexam.generator.constructions.stories import STORIES
from lpexam.generator.kinds.model import OUTCOMES, ModelInstance
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.certificates import point_violation
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import LANGUAGES, Speaker, slots, topic
from lpexam.templates.kind import pages

TASKS = [make_task("model", seed) for seed in range(120)]

FIGURES = {"c1": 30, "c2": 60, "a11": 5, "a12": 5, "b1": 350, "a21": 1, "a22": 5, "b2": 230}
FIGURES |= {"a31": 3, "a32": 2, "b3": 180}
JOINERY = Task(
    "model",
    ModelInstance(
        outcome="production",
        story="joinery",
        figures=FIGURES,
        problem=Problem.of("max", [30, 60], [[5, 5], [1, 5], [3, 2]], "<=", [350, 230, 180]),
    ),
    Setting(),
)
SHEET = """model:
max z = 30x1 + 60x2
5x1 + 5x2 <= 350
x1 + 5x2 <= 230
3x1 + 2x2 <= 180
x1, x2 >= 0
x: 30; 40
value: 3300
"""


def marked(*changes):
    text = SHEET
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return mark_text(JOINERY, text)


def as_told(task, x, y):
    """Whether the story allows the plan, and its value, worked out from the wording."""
    f = task.figures
    match task.outcome:
        case "production" | "diet":
            spare = [f[f"b{i}"] - f[f"a{i}1"] * x - f[f"a{i}2"] * y for i in (1, 2, 3)]
            allowed = min(spare) >= 0 if task.outcome == "production" else max(spare) <= 0
        case "blending":
            share = F(f["p1"] * x + f["p2"] * y, x + y or 1)
            good = share >= f["p"] if task.story == "foundry" else share <= f["p"]
            allowed = good and x + y >= f["total"] and x <= f["stock"]
        case "staffing":
            done = f["a1"] * x + f["a2"] * y >= f["work"]
            allowed = done and x + y <= f["places"] and y <= f["ratio"] * x
        case "transport":
            u, v = f["d1"] - x, f["d2"] - y
            cost = f["c11"] * x + f["c12"] * y + f["c21"] * u + f["c22"] * v
            return min(u, v) >= 0 and x + y <= f["s1"] and u + v <= f["s2"], cost
        case "investment":
            safe = F(f["l1"] * x + f["l2"] * y, 100) <= f["loss"]
            allowed = safe and x + y <= f["budget"] and x >= F(f["share"], 100) * (x + y)
            return allowed, 1000 * F(f["r1"] * x + f["r2"] * y, 100)
    return allowed, f["c1"] * x + f["c2"] * y


def test_the_program_says_what_the_story_says():
    assert {task.instance.story for task in TASKS} == set(STORIES)
    for instance in (task.instance for task in TASKS):
        steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)]
        near = [(x + dx, y + dy) for x, y in instance.vertices() for dx, dy in steps]
        for point in (p for p in near if min(p) >= 0):
            allowed = point_violation(instance.problem, point) is None
            assert as_told(instance, *point) == (allowed, instance.problem.value(point))


def test_the_optimum_is_whole_and_highs_agrees_and_the_work_is_in_its_band():
    for task in TASKS:
        answer = dict(task.model())
        assert all(v.denominator == 1 and v > 0 for v in answer["x"])
        assert agrees_with_highs(task.instance.problem, "optimal", answer["value"])
        assert 14 <= task.instance.work() <= 24
    assert {task.instance.outcome for task in TASKS} == set(OUTCOMES)


def test_every_story_tells_every_figure():
    for task in TASKS:
        for language in LANGUAGES:
            told = slots(topic("story")[task.instance.story][language])
            assert {slot.partition("_")[2] for slot in told} == set(task.instance.figures)


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", "5 boards, 1 hour of assembly and 3 hours"),
        ("cs", "5 desek, 1 hodinu montáže a 3 hodiny"),
        ("pl", "5 desek, 1 godzinę montażu i 3 godziny"),
    ],
)
def test_units_are_inflected(language, words):
    say = Speaker(language)
    story = pages("model").statement(JOINERY.instance, Setting(), say)[0]
    assert words in say.plain(story.content).replace("\u00a0", " ")


@pytest.mark.parametrize(
    "changes",
    [
        (),
        ("5x1 + 5x2 <= 350", "70 - x2 ≥ x1\nx1 <= 1000"),
        ("max z = 30x1 + 60x2", "min -x1 - 2x2"),
        ("max z = 30x1 + 60x2", "max 0,03x1 + 0,06x2", "3300", "3,3"),
        ("30; 40", "x2 = 40 ks, x1 = 30 ks", "value: 3300", "Zisk: 3300 €"),
        ("30; 40", "30 tables, 40 cabinets", "3300", "EUR 3300"),
        ("x1, x2 >= 0", "x1, x2 >= 0 integer"),
        *(
            ("3300", v)
            for v in ("€3,300", "3 300 €", "3.300,- EUR", "3,3 tis.", "it is 3300 euros")
        ),
        ("30; 40", "x1 = 30 (tables), x2 = 40 (cabinets)"),
        ("30; 40", "vyrobíme 30 stolů a 40 skříněk"),
        ("model:", "model:\nx1 = number of tables\nx2 ... cabinets"),
        ("x1", "x", "x2", "y", "30; 40", "x = 30, y = 40"),
        ("30; 40", "x = (30, 40)^T", "3300", "3300 € (30*30 + 60*40)"),
        ("<= 230", "<= 230 ... montáž"),
        ("5x2 <= 230", "5x2 + s = 230\ns >= 0"),
        ("x1 + 5x2 <= 230", "20% x1 + x2 <= 46"),
    ],
)
def test_an_equivalent_answer_earns_all(changes):
    assert marked(*changes).findings == ()


def test_a_wrong_model_rightly_solved_costs_one_constraint():
    result = marked("<= 230", "<= 250", "30; 40", "25; 45", "3300", "3450")
    assert (codes(result), result.score) == (["setup"], F(87, 100))
    assert result.findings[0].diagnosis.key == "formulation.side"


def test_rounded_numbers_follow_through_too():
    result = marked("5x1 + 5x2 <= 350\n", "", "30; 40", "33.85; 39.23", "3300", "3369.23")
    assert (codes(result), result.score) == (["setup"], F(87, 100))


def test_reversing_every_inequality_is_one_mistake_and_its_verdict_follows():
    result = marked("<=", ">=", "x: 30; 40\nvalue: 3300", "value: unbounded")
    assert (codes(result), result.score) == (["setup"], F(87, 100))


def test_forgotten_signs_cost_once():
    result = marked("x1, x2 >= 0\n", "")
    assert (codes(result), result.score) == (["setup"], F(94, 100))


def test_solving_an_invented_model_earns_nothing():
    text = "model:\nmax x1 + x2\nx1 <= 1\nx2 <= 1\nx1, x2 >= 0\nx: 1; 1\nvalue: 2"
    assert mark_text(JOINERY, text).score <= F(6, 100)


def test_a_model_with_every_row_misread_still_follows_through():
    rows = "5x1 + 5x2 <= 350\nx1 + 5x2 <= 230\n3x1 + 2x2 <= 180"
    mixed = "5x1 + 5x2 <= 180\nx1 + 5x2 <= 350\n3x1 + 2x2 <= 230"
    assert set(codes(marked(rows, mixed, "30; 40", "0; 36", "3300", "2160"))) == {"setup"}


def test_a_classmates_answer_earns_little():
    pairs = zip(TASKS[:60], TASKS[60:], strict=True)
    assert sum(mark_filled(own, other.model()).score for own, other in pairs) < 60 * F(15, 100)


def test_the_value_at_a_wrong_vertex_is_the_same_mistake():
    assert codes(marked("30; 40", "40; 30", "3300", "3000")) == ["conclusion"]
    assert codes(marked("30; 40", "0; 0", "3300", "0")) == ["conclusion"] * 2


def test_a_scaled_value_is_not_the_profit():
    [finding] = marked("30x1 + 60x2", "x1 + 2x2", "3300", "110").findings
    assert finding.diagnosis.key == "model.not_restored"


def retyped(story, **changes):
    task = next(task for task in TASKS if task.instance.story == story)
    model = changes.pop("model").format(**task.instance.figures).replace("; ", "\n")
    answer = dict(task.model()) | {"own-model": model}
    return mark_filled(task, (answer | {k: f(answer[k]) for k, f in changes.items()}).items())


def test_the_second_supplier_may_have_variables_of_its_own():
    model = "min {c11}x1 + {c12}x2 + {c21}x3 + {c22}x4; x1 + x3 = {d1}; x2 + x4 = {d2}; "
    model += "x1 + x2 <= {s1}; x3 + x4 <= {s2}"
    assert retyped("gravel", model=model + "; x >= 0").findings == ()
    assert codes(retyped("gravel", model=model + "; x1, x2 >= 0")) != []


def test_a_quotient_left_in_a_blend_costs_a_tenth_of_the_model():
    model = "min {c1}x1 + {c2}x2; x1 + x2 >= {total}; 0 <= x1 <= {stock}; x2 >= 0; "
    result = retyped("foundry", model=model + "({p1}% x1 + {p2}% x2)/(x1 + x2) >= {p}%")
    assert (codes(result), result.score) == (["setup"], F(94, 100))


def test_euros_in_place_of_thousands_are_one_mistake():
    model = "max {r1}% x1 + {r2}% x2; x1 + x2 <= {budget}000; {l1}% x1 + {l2}% x2 <= {loss}000; "
    model += "x1 >= {share}% (x1 + x2); x >= 0"
    result = retyped("foundation", model=model, x=lambda x: f"{x[0]} 000 €; {x[1]} 000 €")
    assert (codes(result), result.score) == (["setup"], F(94, 100))


@pytest.mark.parametrize("changes", [("x1", "t", "x2", "c"), ("30; 40", "40 cabinets, 30 tables")])
def test_an_order_that_only_her_words_tell_is_left_to_a_person(changes):
    assert codes(marked(*changes)) == ["unreadable"]
