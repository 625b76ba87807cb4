import pytest

from lpexam.solver import precompiled as module
from lpexam.solver.precompiled import precompiled


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "_BYTECODE", tmp_path / "__pycache__" / "module.pyc")
    file = tmp_path / "source.txt"
    file.write_text("first")
    return file


def test_a_result_is_kept_until_its_source_changes(source):
    (source.parent / "__pycache__").mkdir()
    assert precompiled("name", [source], source.read_text) == "first"
    assert precompiled("name", [source], lambda: "made again") == "first"
    source.write_text("the second")
    assert precompiled("name", [source], source.read_text) == "the second"


@pytest.mark.parametrize("damage", [b"", b"\xff\x00 nonsense", b"N"])
def test_a_damaged_file_is_made_again(source, damage):
    folder = source.parent / "__pycache__"
    folder.mkdir()
    precompiled("name", [source], lambda: "old")
    [kept] = folder.iterdir()
    kept.write_bytes(damage)
    assert precompiled("name", [source], source.read_text) == "first"


def test_nothing_is_written_where_python_keeps_no_bytecode(source):
    assert precompiled("name", [source], source.read_text) == "first"
    assert list(source.parent.iterdir()) == [source]
