"""Shortens what a TeX run with the shortcuts has read before. Most of a paper is on every paper."""

from __future__ import annotations

from collections.abc import Callable


class Repeats:
    """For the parts of one run, in their order."""

    def __init__(self) -> None:
        self._grids: set[str] = set()
        self._texts: dict[str, int] = {}

    def shortened(self, part: str) -> str:
        part = _each(part, r"\lponce", self._grid)
        return _each(_each(part, r"\lpnote", self._text), r"\lpanswers", self._text)

    def _grid(self, command: str, arguments: str) -> str:
        """TeX keeps a grid by its name."""
        name = arguments[: arguments.index("}")]
        is_new = name not in self._grids
        self._grids.add(name)
        return f"{command}{{{arguments}}}" if is_new else f"{command}{{{name}}}{{}}"

    def _text(self, command: str, text: str) -> str:
        is_new = text not in self._texts
        number = self._texts.setdefault(text, len(self._texts))
        stored = f"\\lpstore{{{number}}}{{{text}}}" if is_new else ""
        return f"{stored}{command}{{\\lpstored{{{number}}}}}"


def _each(source: str, command: str, rewrite: Callable[[str, str], str]) -> str:
    """A command's arguments last to the end of its block. Users' text has no bare backslash."""
    pieces = source.split(command + "{")
    for k, piece in enumerate(pieces[1:], 1):
        end = piece.find(r"}\lpend")  # Or `\lpenddisplay`.
        if end > 0 and r"}\lpstay" not in piece[:end]:
            pieces[k] = rewrite(command, piece[:end]) + piece[end + 1 :]
        else:
            pieces[k] = f"{command}{{{piece}"
    return "".join(pieces)
