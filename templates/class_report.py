"""The instructor's page on how the class did, and on what still needs her."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import mean, median

from ..generator.kind import recipe
from ..grader.findings import Finding
from ..solver.phrases import Phrase
from .blocks import Block, Content, Document, Heading, LongTable, Paragraph, Table, TitleBlock, text
from .catalogue import Speaker, has_message
from .kind import pages
from .pictures.charts import bar_chart, histogram

_MOST_DIAGNOSES = 10
_BARS_A_PAGE = 32


@dataclass(frozen=True)
class Attempt:
    """One student's marked answer to a task. `share` is the part of its points that she earned."""

    task: int
    outcome: str
    share: Fraction
    findings: Sequence[Finding]


@dataclass(frozen=True)
class Resemblance:
    """`student`'s answer earns the share `score` on the paper of `other`, and `own` on hers."""

    student: str
    task: int
    other: str
    own: Fraction
    score: Fraction


@dataclass(frozen=True)
class ClassFacts:
    """`totals` and `attempts` hold settled marks only. `tasks` are each task's kind and points."""

    title: str
    tasks: Sequence[tuple[str, Fraction]]
    statuses: Sequence[str]
    totals: Sequence[Fraction]
    grades: Sequence[tuple[str, int]]
    attempts: Sequence[Attempt]
    reviews: Sequence[tuple[str, Sequence[Phrase]]]
    missing: Sequence[str]
    resemblances: Sequence[Resemblance]


def class_report(facts: ClassFacts, say: Speaker) -> Document:
    counts = Counter(facts.statuses)
    names = ("graded", "review", "missing")
    rows: list[list[Content]] = [[say(f"report.status_{name}") for name in names]]
    rows.append([str(counts[name]) for name in names])
    summary = Table(rows, 1, row_rules=(1,), align="c")
    blocks: list[Block] = [TitleBlock(facts.title, say("report.title"), points=summary)]
    if facts.reviews:
        waiting = [(who, text(*map(say, why), between=" ")) for who, why in facts.reviews]
        blocks += [
            Heading(say("report.review")),
            say.paragraph("report.review_help", style="note", keep_with_next=True),
            LongTable([say("report.who"), say("report.why")], waiting, (1, 2), small=True),
        ]
    for section in (_distribution, _difficulty, _mistakes, _resemblances):
        blocks += section(facts, say)
    if facts.missing:
        blocks.append(Heading(say("report.missing")))
        blocks.append(Paragraph(", ".join(facts.missing)))
    return Document(f"{facts.title}: {say.text('report.title')}", say.language, blocks)


def _distribution(facts: ClassFacts, say: Speaker) -> Iterator[Block]:
    totals, most = facts.totals, sum((points for _, points in facts.tasks), Fraction(0))
    if not totals:
        return
    figures = {"mean": mean(totals), "median": median(totals), "most": most}
    figures |= {"least": min(totals), "best": max(totals)}
    yield Heading(say("report.distribution"))
    yield Paragraph(say("report.figures", **{k: say.decimal(v) for k, v in figures.items()}))
    yield histogram(totals, most, language=say.language)
    if facts.grades:
        yield Heading(say("report.grades"), 2)
        yield bar_chart(facts.grades, 100, 40, say.language)


def _difficulty(facts: ClassFacts, say: Speaker) -> Iterator[Block]:
    groups: dict[int, dict[str, list[Fraction]]] = {}
    for attempt in sorted(facts.attempts, key=lambda attempt: (attempt.task, attempt.outcome)):
        groups.setdefault(attempt.task, {}).setdefault(attempt.outcome, []).append(attempt.share)
    if not groups:
        return
    bars, dealt, rows = [], [], []
    for number, outcomes in groups.items():
        label, kind = say("core.task", number=number), facts.tasks[number - 1][0]
        every = [share for shares in outcomes.values() for share in shares]
        bars.append((label, _per_cent(every)))
        title = text(label, ": ", say(pages(kind).title))
        alone = _outcome(next(iter(outcomes)), say) if len(outcomes) == 1 else say("report.all")
        alone = alone if recipe(kind).outcomes else ""
        rows.append([title, alone, *_figures(every, say)])
        for outcome, shares in outcomes.items() if len(outcomes) > 1 else ():
            rows.append(["", _outcome(outcome, say), *_figures(shares, say)])
            dealt.append((text(label, ": ", _outcome(outcome, say)), _per_cent(shares)))
    header = [say(f"report.{word}") for word in ("outcome", "answers", "mean", "full", "none")]
    yield Heading(say("report.difficulty"))
    yield say.paragraph("report.difficulty_chart", keep_with_next=True)
    yield bar_chart(bars, 150, language=say.language, top=100)
    if dealt:
        yield say.paragraph("report.outcomes_chart", keep_with_next=True)
        for k in range(0, len(dealt), _BARS_A_PAGE):
            yield bar_chart(dealt[k : k + _BARS_A_PAGE], 150, language=say.language, top=100)
    yield LongTable([say("core.task_label"), *header], rows, (4, 3, 2, 2, 2, 2), small=True)
    yield say.paragraph("report.difficulty_help", style="note")


def _per_cent(shares: Sequence[Fraction]) -> int:
    return int(100 * mean(shares) + Fraction(1, 2))


def _figures(shares: Sequence[Fraction], say: Speaker) -> list[Content]:
    return [
        str(len(shares)),
        _percent(mean(shares), say),
        str(shares.count(1)),
        str(shares.count(0)),
    ]


def _mistakes(facts: ClassFacts, say: Speaker) -> Iterator[Block]:
    codes: Counter[str] = Counter()
    diagnoses: Counter[str] = Counter()
    examples: dict[str, Phrase] = {}
    for attempt in facts.attempts:
        own = [finding for finding in attempt.findings if finding.code != "follow-through"]
        named = {f.diagnosis.key: f.diagnosis for f in own if f.diagnosis}
        codes.update(sorted({finding.code for finding in own}))
        diagnoses.update(sorted(named))
        examples = named | examples
    if codes:
        bars = [(say(f"report.code_{name}"), count) for name, count in codes.most_common()]
        yield Heading(say("report.mistakes"))
        yield say.paragraph("report.mistakes_chart", keep_with_next=True)
        yield bar_chart(bars, 150, 45, say.language)
    if diagnoses:
        commonest = diagnoses.most_common(_MOST_DIAGNOSES)
        rows = [(_misconception(examples[key], say), str(count)) for key, count in commonest]
        yield LongTable(
            [say("report.misconception"), say("report.answers")], rows, (6, 1), small=True
        )


def _misconception(example: Phrase, say: Speaker) -> Content:
    """Its name if it has one, and else the words that one student was told."""
    key = f"report.{example.key.replace('.', '_')}"
    return say(key if has_message(key) else example)


def _resemblances(facts: ClassFacts, say: Speaker) -> Iterator[Block]:
    yield Heading(say("report.resemblances"))
    if not facts.resemblances:
        yield say.paragraph("report.no_resemblances")
        return
    rows = [
        [r.student, str(r.task), r.other, _percent(r.own, say), _percent(r.score, say)]
        for r in facts.resemblances
    ]
    header = [say("feedback.student"), say("core.task_label")]
    header += [say(f"report.{word}") for word in ("fits", "on_own", "on_other")]
    yield say.paragraph("report.resemblances_help", keep_with_next=True)
    yield LongTable(header, rows, (3, 1, 3, 2, 2), small=True)


def _outcome(name: str, say: Speaker) -> Content:
    """Outcomes that have no wording appear as the exam file spells them."""
    keys = (f"report.outcome_{name}", f"web_outcomes.{name}", f"report.code_{name}")
    return next((say(key) for key in keys if has_message(key)), name)


def _percent(share: Fraction, say: Speaker) -> Content:
    return say("report.percent", value=say.decimal(100 * share, 0))
