"""The one exception that means "the input is at fault, and here is why"."""

from __future__ import annotations


class InputError(ValueError):
    """Bad input, with its cause and, where known, its file, line and a way to mend it."""

    def __init__(
        self, cause: str, file: str | None = None, line: int | None = None, hint: str | None = None
    ) -> None:
        super().__init__(cause, file, line, hint)
        self.cause = cause
        self.file = file
        self.line = line
        self.hint = hint

    def at(self, file: str | None = None, line: int | None = None) -> InputError:
        """The same error, with the parts of its place that it did not know yet."""
        return type(self)(self.cause, self.file or file, self.line or line, self.hint)

    def __str__(self) -> str:
        place = ", ".join(filter(None, (self.file, f"line {self.line}" if self.line else None)))
        text = f"{place}: {self.cause}" if place else self.cause
        return f"{text}\nHint: {self.hint}" if self.hint else text
