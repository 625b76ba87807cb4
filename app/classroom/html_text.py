"""The text of a sheet that was pasted into a learning platform's editor."""

from __future__ import annotations

import re
from html.parser import HTMLParser

_BLOCKS = frozenset(["p", "div", "tr", "li", "pre", "table", "h1", "h2", "h3", "h4", "h5", "h6"])
_HIDDEN = frozenset(["title", "script", "style"])


def is_html(text: str) -> bool:
    return bool(re.match(r"(?i)\s*<(?:!doctype html|html|head|body|meta|p|div|pre)[\s>]", text))


def html_text(html: str) -> tuple[str, bool]:
    """The lines as a browser would show them, and whether there is a picture among them."""
    parser = _Text()
    # A tag that never closes makes some versions of the parser search the rest again and again.
    parser.feed(re.sub(r"<(?![^<>]{1,100000}>)", "&lt;", re.sub(r'"data:[^"]*', '"', html)))
    parser.close()
    return "".join(parser.pieces), parser.has_picture


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces = [""]
        self.has_picture = False
        self.inside: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.has_picture |= tag == "img"
        if tag == "br" and "td" not in self.inside:
            self.pieces.append("\n")
        elif tag in ("td", "th"):
            self.pieces.append("\t")
        elif tag == "tr":
            self.inside.discard("td")
        self._break(tag)
        self.inside.add("td" if tag == "th" else tag)

    def handle_endtag(self, tag: str) -> None:
        self.inside.discard("td" if tag in ("th", "tr", "table") else tag)
        self._break(tag)

    def handle_data(self, data: str) -> None:
        if self.inside & _HIDDEN:
            return
        # Editors keep typed newlines, with or without a <br>; those between tags are only layout.
        if "pre" not in self.inside and (not data.strip() or "td" in self.inside):
            data = data.replace("\n", "")
        elif self.pieces[-1] == "\n":
            data = data.removeprefix("\n")
        self.pieces += [data] * bool(data)

    def _break(self, tag: str) -> None:
        if tag in _BLOCKS and "td" not in self.inside and self.pieces[-1] not in ("", "\n"):
            self.pieces.append("\n")
