"""The `lpexam` command. Only the module of the command that was named is imported."""

from __future__ import annotations

import atexit
import errno
import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from ..solver.errors import InputError
from . import console
from .choices import choice

COMMANDS = {
    "init": "Write a commented exam file and a roster to start from.",
    "build": "Make every student's paper, key and answer sheets.",
    "grade": "Mark submissions and write grades and feedback.",
    "override": "Set points by hand, or say whose a submitted file is.",
    "key": "Show the key of one paper.",
    "assign": "Give a spare paper to a late student.",
    "verify": "Check every key and file of a built exam.",
    "export": "Write a Moodle question pool or a Gradescope autograder.",
    "serve": "Run the web page for practice and submissions.",
    "links": "Write each student's personal link to a CSV file.",
    "solve": "Solve a linear program step by step.",
    "check": "Mark one answer sheet, or see whether it can be read.",
    "generate": "Make problems with a chosen outcome.",
    "kinds": "List the kinds of task and their options.",
}
BAD_INPUT = 2
INTERRUPTED = 130

# Documents and marks are trees of small objects with hardly a cycle. At its default threshold, the
# garbage collector takes a tenth of a build.
_OBJECTS_A_COLLECTION = 1_000_000

_HINTS = {
    errno.ENOSPC: "Free some disk space and run the command again.",
    errno.EROFS: "Choose a folder that you can write to.",
    errno.EACCES: "Check the permissions, and close the file if another program has it open.",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    console.prepare()
    # Nothing here multiplies floats, and numpy starts faster without its pool of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Nor has pydantic any plugin to look for in every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    if arguments is None and sys.argv[1:2] != ["serve"]:  # A process of our own that ends soon.
        gc.set_threshold(_OBJECTS_A_COLLECTION)
        atexit.register(gc.freeze)  # Or Python would search them all for cycles as it ends.
    try:
        status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
        return status
    except InputError as error:
        console.note(f"Error: {error}")
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        file = error.filename2 or error.filename
        cause = (error.strerror or str(error)).lower()
        hint = _HINTS.get(error.errno or 0, "Check the path and its permissions.")
        console.note(f"Error: {InputError(cause, file and str(file), hint=hint)}")
    except KeyboardInterrupt:
        console.note("Interrupted.")
        return INTERRUPTED
    return BAD_INPUT


def _dispatch(arguments: list[str]) -> int:
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:2], "--help"]
    if not arguments or arguments[0] in ("-h", "--help"):
        console.show(_overview())
        return 0
    if arguments[0] in ("-V", "--version"):
        from importlib.metadata import version

        console.show(f"lpexam {version('lpexam')}")
        return 0
    name = choice("command", arguments[0], COMMANDS)
    module = import_module(f".commands.{name}", __package__)
    try:
        if hasattr(module, "run"):
            _run_with_typer(name, module.run, arguments[1:])
        else:
            module.main(arguments[1:])
    except SystemExit as end:
        if end.code == INTERRUPTED:
            raise KeyboardInterrupt from None
        return int(end.code or 0)
    return 0


def _run_with_typer(name: str, run: Callable[..., None], arguments: list[str]) -> None:
    import typer

    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(name, context_settings={"help_option_names": ["-h", "--help"]})(run)
    typer.main.get_command(app).main(arguments, f"lpexam {name}")


def _overview() -> str:
    commands = "".join(f"  {name:<10}{summary}\n" for name, summary in COMMANDS.items())
    return (
        "Usage: lpexam COMMAND [ARGUMENTS]\n\n"
        "Linear programming exams: a different problem for each student, worked keys, fair marks.\n"
        f"\nCommands:\n{commands}\n"
        "`lpexam COMMAND --help` describes one, and `lpexam --version` prints the version."
    )
