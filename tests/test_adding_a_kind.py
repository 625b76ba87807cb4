"""Following docs/adding-a-kind.md gives a kind that keeps the contract."""

import os
import re
import shutil
import site
import subprocess
import sys

from shared_files import LAYERS, ROOT


def test_the_page_makes_a_working_kind(tmp_path):
    copy = tmp_path / "lpexam"
    for layer in LAYERS:
        shutil.copytree(ROOT / layer, copy / layer)
    page = (ROOT / "docs" / "adding-a-kind.md").read_text(encoding="utf-8")
    for name, source in re.findall(r"(?s)```\w+\n# (\S+)\n(.*?)```", page):
        (copy / name).write_text(source, encoding="utf-8")
    registry = copy / "generator" / "registry.py"
    registry.write_text(registry.read_text().replace('"manual",', '"manual", "evaluate",'))
    # -S leaves out the editable install, so that the copy is the one imported.
    path = os.pathsep.join([str(tmp_path), *site.getsitepackages()])
    command = [sys.executable, "-S", "-m", "pytest", "tests/test_kind_contract.py", "-kevaluate"]
    environment = os.environ | {"PYTHONPATH": path}
    ran = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert (ran.returncode, " passed" in ran.stdout) == (0, True), ran.stdout
