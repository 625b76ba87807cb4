"""Turns pydantic's reports into one plain error that knows which key it is about."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..solver.errors import InputError
from .choices import suggestion

M = TypeVar("M", bound=BaseModel)
KeyPath = tuple[str | int, ...]

_TYPES = {
    "int": "a whole number",
    "string": "text in quotes",
    "bool": "true or false",
    "tuple": "a list",
    "list": "a list",
    "dict": "a table",
    "model": "a table",
}


class BadKey(Exception):
    """`path` leads to the key at fault, through tables and lists."""

    def __init__(self, path: KeyPath, cause: str, hint: str | None = None) -> None:
        super().__init__(path, cause, hint)
        self.path = path
        self.cause = cause
        self.hint = hint


def validate(model: type[M], data: Mapping[str, Any], also: Iterable[str] = ()) -> M:
    """`also` names the keys that are legal beside the model's own, for hints. Raises BadKey."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        reports = [(_path(report, data), report) for report in error.errors()]
    # A misspelt key explains the missing one, so it goes first.
    for path, report in reports:
        if report["type"] == "extra_forbidden":
            known = [*_keys(model, path[:-1]), *(also if len(path) == 1 else ())]
            raise BadKey(path, f"there is no key {path[-1]!r}", suggestion(str(path[-1]), known))
    # Each member of a union reports. The one that got furthest is the one that was meant.
    rivals = [(path, report) for path, report in reports if path[:1] == reports[0][0][:1]]
    path, report = max(rivals, key=lambda pair: (len(pair[0]), _wanted_type(pair[1]) is None))
    types = dict.fromkeys(_wanted_type(other) for place, other in rivals if place == path)
    raise BadKey(path, *_explain(path, report, " or ".join(filter(None, types))))


def _explain(path: KeyPath, report: ErrorDetails, types: str) -> tuple[str, str | None]:
    key = next((step for step in reversed(path) if isinstance(step, str)), None)
    context, value = report.get("ctx", {}), report["input"]
    shown = str(value).lower() if isinstance(value, bool) else repr(value)[:60]
    if report["type"] == "value_error":
        error = context["error"]
        cause, hint = (error.cause, error.hint) if isinstance(error, InputError) else (error, None)
        return (f"{key}: {cause}" if key else str(cause)), hint
    if report["type"] == "missing":
        return (f"{key} is missing" if key == report["loc"][-1] else f"{key} is too short"), None
    if report["type"] == "literal_error":
        known = re.findall(r"'([^']*)'", context["expected"]) or [context["expected"]]
        return f"{key} cannot be {shown}", suggestion(str(value), known)
    if _wanted_type(report):
        return f"{key} must be {types}, not {shown}", None
    demand = re.sub(r"^\w+ should", "must", report["msg"]).replace(" after validation", "")
    demand = demand.replace("greater than or equal to", "at least")
    return f"{key} = {shown}: {demand.replace('less than or equal to', 'at most')}", None


def _wanted_type(report: ErrorDetails) -> str | None:
    name, _, fault = report["type"].partition("_")
    return _TYPES.get(name) if fault in ("type", "parsing", "from_float") else None


def _path(report: ErrorDetails, data: Any) -> KeyPath:
    """The report's place without the labels that pydantic gives to the members of unions."""
    path: list[str | int] = []
    for step in report["loc"]:
        in_list = isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, Mapping) and step in data):
            path.append(step)
            data = data[step]
        elif report["type"] == "missing" and isinstance(data, Mapping):
            path.append(step)
    return tuple(path)


def _keys(model: type[BaseModel], path: KeyPath) -> list[str]:
    for step in path:
        if field := model.model_fields.get(str(step)):
            model = next(_models(field.annotation), model)
    return [field.alias or name for name, field in model.model_fields.items()]


def _models(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)
