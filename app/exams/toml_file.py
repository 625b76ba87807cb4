"""Reads a TOML file, and remembers the line of each key for error messages."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import Any

from ...solver.decoding import read_text
from ...solver.errors import InputError
from ...solver.records import record
from ..validation import KeyPath

MAX_TOML_BYTES = 1_000_000

_NAME = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_DOTTED = rf"{_NAME}(?:[ \t]*\.[ \t]*{_NAME})*"
_STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*\''''
_TOKEN = re.compile(
    rf"^[ \t]*(?:(\[\[?)[ \t]*({_DOTTED})[ \t]*\]\]?[ \t]*(?=#|$)|({_DOTTED})[ \t]*=)"
    rf"|{_STRING}|#[^\n]*",
    re.MULTILINE | re.DOTALL,
)
_HINTS = (
    ("[“”„‘’]", "Use straight quotation marks (\"), not a word processor's."),
    (r'"[^"]*\\', "Write a path with / or in single quotes, since \\ is special in double ones."),
    (r"=\s*-?[0-9]+,[0-9]", "Write decimals with a point: 2.5."),
    (r"=\s*(?i:true|false|yes|no)\b", "Write true or false, in lower case."),
    (r"=\s*[^\s\"'\[{]", 'Text and fractions need quotation marks: key = "text".'),
    (r"^\s*\w+\s*:", "Write key = value."),
)


@record
class TomlFile:
    path: Path
    data: dict[str, Any]
    lines: dict[KeyPath, int]
    notes: tuple[str, ...]

    def error(self, key: KeyPath, cause: str, hint: str | None = None) -> InputError:
        """An error at the key's line, or else at that of the nearest table around it."""
        around = (key[:length] for length in range(len(key), 0, -1))
        line = next((self.lines[path] for path in around if path in self.lines), None)
        return InputError(cause, str(self.path), line, hint)


def read_toml(path: Path) -> TomlFile:
    decoded = read_text(path, MAX_TOML_BYTES)
    # Text copied from a web page has no-break spaces, which TOML allows only inside strings.
    text = re.sub(
        rf"(?s){_STRING}|#[^\n]*|([\u00a0\u202f\u200b])",
        lambda match: " " if match[1] else match[0],
        decoded.text,
    )
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), text.split("\n")).at(str(path)) from None
    return TomlFile(path, data, _key_lines(text), tuple(f"{path}: {w}" for w in decoded.warnings))


def _syntax_error(message: str, lines: list[str]) -> InputError:
    reason, _, place = message.partition(" (at ")
    line = int(found[1]) if (found := re.match(r"line (\d+)", place)) else len(lines)
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, lines[line - 1])), None)
    if reason.startswith(("Cannot overwrite", "Cannot declare")):
        reason, hint = "This is set twice", "Each task starts with its own [[task]] line."
    cause = f"this is not valid TOML: {reason[:1].lower()}{reason[1:]}"
    return InputError(cause, line=line, hint=hint or "A line is key = value, or a [section].")


def _key_lines(text: str) -> dict[KeyPath, int]:
    lines: dict[KeyPath, int] = {}
    last: dict[KeyPath, int] = {}  # The index of the latest table of each [[array]].
    table: KeyPath = ()
    line, position = 1, 0
    for token in _TOKEN.finditer(text):
        line, position = line + text.count("\n", position, token.start()), token.start()
        names = [name.strip("\"'") for name in re.findall(_NAME, token[2] or token[3] or "")]
        path = () if token[1] else table
        for k, name in enumerate(names, 1):
            path = (*path, name)
            lines.setdefault(path, line)
            if token[1] == "[[" and k == len(names):
                last[path] = last.get(path, -1) + 1
            if path in last:
                path = (*path, last[path])
                lines.setdefault(path, line)
        if token[1]:
            table = path
    return lines
