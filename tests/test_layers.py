"""The shape of the source: imports run one way, and only the registry lists the kinds."""

import ast

import pytest
from shared_files import LAYERS, ROOT

from lpexam.generator.registry import KINDS


def sources(layer):
    return sorted((ROOT / layer).rglob("*.py"))


def imported_modules(path):
    """As dotted names below `lpexam`."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = [*package[: len(package) - node.level + 1], *filter(None, [node.module])]
            yield from (".".join([*base, alias.name]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom | ast.Import):
            names = (
                [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]
            )
            assert not any(name.split(".")[0] in ("lpexam", *LAYERS) for name in names), path


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_itself_and_those_below(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    found = [(path, module) for path in sources(layer) for module in imported_modules(path)]
    assert found
    assert [pair for pair in found if pair[1].split(".")[0] not in allowed] == []


def test_the_certificate_checker_shares_no_code_with_the_pivoting():
    used = {module.split(".")[1] for module in imported_modules(ROOT / "solver/certificates.py")}
    assert used == {"numbers", "phrases", "problem"}


@pytest.mark.parametrize("layer", ["generator", "grader", "templates"])
def test_each_kinds_folder_holds_exactly_the_registered_kinds(layer):
    names = {path.stem for path in (ROOT / layer / "kinds").glob("*.py")} - {"__init__"}
    assert names == {kind.replace("-", "_") for kind in KINDS}


def test_no_code_compares_anything_called_kind_with_a_kinds_name():
    for path in (path for layer in LAYERS for path in sources(layer)):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Compare) and ast.unparse(node.left).endswith("kind"):
                named = {n.value for n in ast.walk(node) if isinstance(n, ast.Constant)}
                assert not named & set(KINDS), f"{path}:{node.lineno}"
