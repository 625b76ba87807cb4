"""All that an exam file can set. docs/exam-file.md describes each key."""

from __future__ import annotations

from dataclasses import asdict
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    field_validator,
    model_validator,
)

from ...generator.stored import ANY_CASE, Exact
from ...grader.rubric import PRICED_CODES, Rubric
from ...solver.errors import InputError
from ...solver.notation import CLASSIC, PRESETS, Notation, notation_from
from ..choices import choice, language_from, suggestion

MAX_PAPERS = 5000


def _notation(value: object) -> Notation:
    if not isinstance(value, str | dict | Notation):
        raise InputError("a notation is the name of a preset or a table of settings")
    return notation_from(value)


def _notation_json(notation: Notation) -> str | dict[str, Any]:
    return next((name for name, preset in PRESETS.items() if preset == notation), asdict(notation))


def _text(value: object) -> object:
    """TOML reads `seed = 2026` as a number and `date = 2026-12-20` as a date."""
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if type(value) is int else value


def _wording(value: object) -> str | dict[str, str]:
    if isinstance(text := _text(value), str):
        return text
    if isinstance(value, dict) and value and all(isinstance(v, str) for v in value.values()):
        return {language_from(key): value[key] for key in sorted(value)}
    raise InputError("this must be text, or a table with a text for each language")


def _not_negative(value: Fraction) -> Fraction:
    if value < 0:
        raise InputError("this cannot be negative")
    return value


def _share(value: Fraction) -> Fraction:
    if not 0 <= value <= 1:
        raise InputError("a cost is a share of the task, from 0 to 1", hint="Write 0.1 for 10 %.")
    return value


def _moment(value: object) -> datetime:
    """A bare date stands for the midnight that starts it."""
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    try:
        return datetime.fromisoformat(str(value))
    except ValueError:
        raise InputError(f"{value!r} is not a time", hint="Write 2027-01-15T09:00:00.") from None


def _deadline(value: object) -> datetime:
    """A bare date as a deadline includes that day."""
    moment = _moment(value)
    return moment + timedelta(days=1) if len(str(value).strip()) <= 10 else moment


def _extension(value: object) -> int | datetime:
    if isinstance(value, int) and not isinstance(value, bool):
        if not 0 <= value <= 1_000_000:
            raise InputError("an extension is from 0 to 1,000,000 minutes, or a closing time")
        return value
    return _deadline(value)


def _listed(value: object) -> object:
    return value.replace(",", " ").split() if isinstance(value, str) else value


Text = Annotated[str, BeforeValidator(_text)]
Wording = Annotated[str | dict[str, str], BeforeValidator(_wording)]
Language = Annotated[str, AfterValidator(language_from)]
Amount = Annotated[Exact, AfterValidator(_not_negative)]
StoredNotation = Annotated[Notation, PlainValidator(_notation), PlainSerializer(_notation_json)]
Release = Annotated[Literal["never", "on-submit", "after-close"], ANY_CASE]


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class RubricSettings(Section):
    """What is left out falls back on the exam's rubric, and then on the kind's own."""

    weights: dict[str, Amount] = {}
    costs: dict[str, Annotated[Exact, AfterValidator(_share)]] = {}
    follow_through: bool | None = None

    @field_validator("weights")
    @classmethod
    def _lower_case(cls, weights: dict[str, Fraction]) -> dict[str, Fraction]:
        return {name.lower(): weight for name, weight in weights.items()}

    @field_validator("costs")
    @classmethod
    def _priced(cls, costs: dict[str, Fraction]) -> dict[str, Fraction]:
        return {choice("finding with a cost", c, PRICED_CODES): v for c, v in costs.items()}


class ExamRubric(RubricSettings):
    """`grades` gives each grade the least percentage that earns it."""

    grades: dict[str, Amount] = {}

    @field_validator("grades")
    @classmethod
    def _percentages(cls, grades: dict[str, Fraction]) -> dict[str, Fraction]:
        bounds = grades.values()
        if bounds and (max(bounds) > 100 or 0 < max(bounds) <= 1):
            raise InputError("grade boundaries are percentages", hint="Write A = 90 for 90 %.")
        if len(set(bounds)) < len(bounds):
            raise InputError("two grades have the same boundary")
        return dict(sorted(grades.items(), key=lambda pair: -pair[1]))

    def grade(self, points: Fraction, max_points: Fraction) -> str | None:
        """The best grade whose boundary is reached, if any."""
        earned = (g for g, least in self.grades.items() if 100 * points >= least * max_points)
        return next(earned, None)


class Online(Section):
    """Times without an offset are in `timezone`. `attempts = 0` sets no limit."""

    opens: Annotated[datetime, BeforeValidator(_moment)] | None = None
    closes: Annotated[datetime, BeforeValidator(_deadline)] | None = None
    timezone: str | None = None
    extensions: dict[str, Annotated[int | datetime, BeforeValidator(_extension)]] = {}
    attempts: int = Field(default=0, ge=0)
    feedback: Release = "after-close"
    keys: Release = "never"
    practice: bool = True
    base_url: str | None = None
    qr: bool = False

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            zones = {zone.lower(): zone for zone in sorted(available_timezones())}
        if name.lower() in zones:
            return zones[name.lower()]
        hint = suggestion(name, zones.values(), 'Write, for example, "Europe/Prague".')
        raise InputError(f"there is no time zone {name!r}", hint=hint)

    @field_validator("base_url")
    @classmethod
    def _web_address(cls, url: str | None) -> str | None:
        if url is not None and not url.lower().startswith(("http://", "https://")):
            raise InputError("the address must start with https:// or http://")
        return url and url.rstrip("/")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        times = [self.opens, self.closes, *self.extensions.values()]
        if not self.timezone and any(isinstance(t, datetime) and not t.tzinfo for t in times):
            raise InputError("times need a time zone", hint='Add timezone = "Europe/Prague".')
        opening, closing = self.opening(), self.closing()
        if opening and closing and closing <= opening:
            raise InputError("the exam closes before it opens")
        if self.extensions and not closing:
            raise InputError("extensions need a closing time", hint="Add closes = ...")
        if self.qr and not self.base_url:
            hint = 'Add base_url = "https://...", the address at which students reach the server.'
            raise InputError("a QR code needs the server's address", hint=hint)
        return self

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone or "UTC")

    def opening(self) -> datetime | None:
        """In UTC."""
        return self.opens and self._absolute(self.opens)

    def closing(self, student: str | None = None) -> datetime | None:
        """In UTC, with that student's extension: more minutes, or a closing time of her own."""
        extension = self.extensions.get(student or "", 0)
        if isinstance(extension, datetime):
            return self._absolute(extension)
        return self.closes and self._absolute(self.closes) + timedelta(minutes=extension)

    def _absolute(self, moment: datetime) -> datetime:
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone)).astimezone(UTC)


Column = Annotated[str, Field(min_length=1)] | Annotated[int, Field(ge=1)]


class Columns(Section):
    """The roster's columns by header, or by number from 1. Several can make up the name."""

    id: Column | None = None
    name: Column | tuple[Column, ...] | None = None
    group: Column | None = None
    language: Column | None = None
    email: Column | None = None


class TaskSettings(Section):
    """`options` holds the kind's own keys, as its `Options` model dumps them."""

    kind: Annotated[str, ANY_CASE]
    points: Amount = Fraction(10)
    parts: Annotated[tuple[str, ...], ANY_CASE, BeforeValidator(_listed)] = ()
    fractions: bool = False
    notation: StoredNotation | None = None
    rubric: RubricSettings = Field(default_factory=RubricSettings)
    options: dict[str, Any] = {}


class Settings(Section):
    name: Text
    title: Wording | None = None
    subtitle: Wording | None = None
    date: Wording | None = None
    instructions: Wording | None = None
    language: Language = "en"
    notation: StoredNotation = CLASSIC
    seed: Annotated[Text, Field(min_length=1)]
    roster: str | None = None
    variants: int | None = Field(None, ge=1, le=MAX_PAPERS)
    columns: Columns = Field(default_factory=Columns)
    spares: int = Field(0, ge=0, le=MAX_PAPERS)
    templates: str | None = None
    rubric: ExamRubric = Field(default_factory=ExamRubric)
    online: Online = Field(default_factory=Online)
    tasks: tuple[TaskSettings, ...]

    def wording(self, text: str | dict[str, str] | None, language: str) -> str | None:
        """The text in that language, else in the exam's, else in any that it has."""
        if isinstance(text, dict):
            return text.get(language) or text.get(self.language) or next(iter(text.values()))
        return text

    def task_rubric(self, task: TaskSettings) -> Rubric:
        own, common = task.rubric, self.rubric
        follow = common.follow_through if own.follow_through is None else own.follow_through
        return Rubric(common.weights | own.weights, common.costs | own.costs, follow is not False)
