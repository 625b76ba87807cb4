"""The files that a new exam starts from."""

from __future__ import annotations

import secrets
from importlib.resources import files
from pathlib import Path

from ...solver.errors import InputError
from ..atomic import write_atomically


def init(folder: Path | str = ".") -> list[Path]:
    """Write exam.toml with a random seed, and students.csv unless there is one. Returns them."""
    exam, roster = Path(folder, "exam.toml"), Path(folder, "students.csv")
    if exam.exists():
        hint = "Name another folder: lpexam init DIR."
        raise InputError("there is an exam file already", str(exam), hint=hint)
    text = (files(__package__) / "starter.toml").read_text(encoding="utf-8")
    write_atomically(exam, text.replace("SEED", secrets.token_hex(16)))
    if roster.exists():
        return [exam]
    write_atomically(roster, "id,name\n" + "".join(f"00{k},Student 0{k}\n" for k in range(1, 7)))
    return [exam, roster]
