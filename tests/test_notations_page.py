"""docs/notations.md shows what the notations really print."""

from dataclasses import fields

import pytest
from shared_files import ROOT
from sheets import PROBLEM

from lpexam.grader.writing import write_grid
from lpexam.solver.notation import PRESETS, Notation
from lpexam.solver.simplex import solve
from lpexam.solver.view import view_of

PAGE = (ROOT / "docs" / "notations.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PRESETS)
def test_the_page_shows_each_preset_as_it_prints(name):
    trace = solve(PROBLEM)
    grids = view_of(trace, PRESETS[name]).grids(step.tableau for step in trace.steps)
    section = PAGE.split(f"### `{name}`")[1].split("\n#")[0]
    assert write_grid(grids[1]) in section


def test_the_page_lists_every_setting():
    assert [field.name for field in fields(Notation) if f"| `{field.name}` |" not in PAGE] == []
