"""The examples in docstrings are true."""

import doctest
from importlib import import_module

import pytest
from shared_files import LAYERS, ROOT

MODULES = [
    ".".join(("lpexam", *file.relative_to(ROOT).with_suffix("").parts))
    for layer in LAYERS
    for file in sorted((ROOT / layer).rglob("*.py"))
    if ">>> " in file.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    result = doctest.testmod(import_module(name))
    assert (result.failed, result.attempted > 0) == (0, True)
