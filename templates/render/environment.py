"""Jinja2 environments: the built-in templates, with an instructor's own in front of them."""

from __future__ import annotations

import traceback
from collections.abc import Callable, MutableMapping
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import jinja2
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from ...solver.decoding import read_text
from ...solver.errors import InputError
from ...solver.precompiled import library_file, precompiled

DEFAULTS = Path(__file__).parent / "defaults"
_LARGEST = 1_000_000
# The same as `Markup` for a plain str, without a call in Python.
markup: Callable[[str], Markup] = partial(str.__new__, Markup)

# Braces belong to TeX and Typst, so their templates use other delimiters than those of HTML.
_ANGLES: dict[str, Any] = {
    "block_start_string": "<%", "block_end_string": "%>",
    "variable_start_string": "<<", "variable_end_string": ">>",
    "comment_start_string": "<#", "comment_end_string": "#>",
}  # fmt: skip


def environment(form: str, folder: Path | None) -> jinja2.Environment:
    """Templates are named as `latex/heading.j2`; `default/latex/heading.j2` is always ours."""
    return _environment(form, () if folder is None else _overrides(Path(folder)))


def blame(error: Exception, folder: Path | None) -> InputError | None:
    """The error as a fault at a line of the instructor's template, if it arose in one."""
    if folder is None:
        return None
    if isinstance(error, jinja2.TemplateSyntaxError):
        return InputError(
            f"the template is malformed: {error.message}", error.filename, error.lineno
        )
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if frame.filename.endswith(".j2") and not Path(frame.filename).is_relative_to(DEFAULTS):
            missing = isinstance(error, jinja2.TemplateNotFound)
            return InputError(
                f"there is no template {error}" if missing else f"the template failed: {error}",
                frame.filename,
                frame.lineno,
                f"Compare it with the built-in templates in {DEFAULTS}.",
            )
    return None


def _overrides(folder: Path) -> tuple[tuple[str, str, str], ...]:
    if not folder.is_dir():
        raise InputError("there is no such folder of templates", str(folder))
    return tuple(
        (path.relative_to(folder).as_posix(), str(path), read_text(path, _LARGEST).text)
        for path in sorted(folder.rglob("*.j2"))
        if not path.name.startswith(".")
    )


def _check_names(overrides: tuple[tuple[str, str, str], ...]) -> None:
    """A misnamed template would be ignored without a word."""
    import difflib

    known = sorted(path.relative_to(DEFAULTS).as_posix() for path in DEFAULTS.rglob("*.j2"))
    for name, path, _ in overrides:
        if name not in known and not any(name in source for _, _, source in overrides):
            close = difflib.get_close_matches(name, known, 1)
            hint = f"Did you mean {close[0]}?" if close else f"Ours are in {DEFAULTS}."
            raise InputError("this replaces no template, and none includes it", path, hint=hint)


@lru_cache(maxsize=16)
def _environment(form: str, overrides: tuple[tuple[str, str, str], ...]) -> jinja2.Environment:
    if overrides:
        _check_names(overrides)
    own = {name: (source, path, None) for name, path, source in overrides}
    defaults = _Defaults(DEFAULTS)
    loaders = [jinja2.FunctionLoader(own.get), defaults, jinja2.PrefixLoader({"default": defaults})]
    return (ImmutableSandboxedEnvironment if overrides else jinja2.Environment)(
        loader=jinja2.ChoiceLoader(loaders),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        finalize=_printed,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        **({} if form == "html" else _ANGLES),
    )


class _Defaults(jinja2.FileSystemLoader):
    """Our own templates, compiled once for all processes."""

    def load(
        self,
        environment: jinja2.Environment,
        name: str,
        globals: MutableMapping[str, Any] | None = None,
    ) -> jinja2.Template:
        source, path, _ = self.get_source(environment, name)
        # The code depends on the delimiters too, and in the sandbox it has further checks.
        variant = "sandboxed" if environment.sandboxed else "free"
        variant += "-braces" if environment.variable_start_string == "{{" else "-angles"
        code = precompiled(
            f"{Path(path).parent.name}-{Path(path).stem}-{variant}",
            [path, __file__, library_file("jinja2")],
            lambda: environment.compile(source, name, path),
        )
        # A plain dict, since each `include` copies the globals and a ChainMap is slow at that.
        return environment.template_class.from_code(environment, code, dict(globals or {}))


def measure(value: float) -> str:
    """A length or a grey level, to two places."""
    return f"{value:.2f}".rstrip("0").rstrip(".")


@jinja2.pass_context
def _printed(context: Context, value: Any) -> Markup:
    """Whatever a template prints is set as content, so no template can forget to escape."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, float):
        return markup(measure(value))
    if (type(value) is int and value >= 0) or isinstance(value, jinja2.Undefined):
        return markup(str(value))
    return markup(context.parent["write"](value))
