"""The manual's links lead somewhere, and its commands and examples run."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from exam_files import lpexam
from shared_files import ROOT

from lpexam.app import build, verify
from lpexam.generator.kind import recipe
from lpexam.generator.registry import KINDS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_and_pictures_exist(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_the_readme_lists_every_page():
    readme = text_of("README.md")
    assert [p.name for p in (ROOT / "docs").glob("*.md") if f"docs/{p.name}" not in readme] == []


@pytest.mark.skipif(sys.platform == "win32", reason="the tutorial is written for a POSIX shell")
def test_the_tutorial_runs_from_top_to_bottom(tmp_path):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    place = {"cwd": tmp_path, "env": os.environ | {"PATH": path}}
    for language, block in re.findall(r"(?s)```(sh|toml)\n(.*?)```", text_of("docs/tutorial.md")):
        if language == "sh":
            subprocess.run(["sh", "-ec", block], check=True, capture_output=True, **place)
        else:
            with (tmp_path / "exam.toml").open("a", encoding="utf-8") as exam:
                exam.write(block)
    marks = json.loads(lpexam("grade", tmp_path / "out/exam", "--json").out)["students"][0]
    assert (marks["id"], marks["points"], marks["max_points"]) == ("001", 25, 25)


@pytest.mark.parametrize("kind", KINDS)
def test_a_kinds_page_names_its_options_and_its_example_builds(kind, tmp_path):
    page = text_of(f"docs/kinds/{kind}.md")
    assert f"(kinds/{kind}.md)" in text_of("docs/kinds.md")
    assert [name for name in recipe(kind).options.model_fields if f"`{name}`" not in page] == []
    example = re.findall(r"(?s)```toml\n(.*?)```", page)[0]
    (tmp_path / "exam.toml").write_text(f'seed = "x"\nvariants = 3\n{example}', encoding="utf-8")
    assert verify(build(tmp_path / "exam.toml", tmp_path / "out", engine="none").folder).ok
