import shutil

import pytest
from classes import built_exam

from lpexam.app.exams.manifest import load_exam


@pytest.fixture(scope="session")
def issued(tmp_path_factory):
    """Three students and a spare, for tests that write nothing into the exam's folder."""
    head = "spares = 1\n[rubric.grades]\nA = 90\nB = 50\nF = 0"
    return built_exam(tmp_path_factory.mktemp("class"), head=head)


@pytest.fixture
def exam(issued, tmp_path):
    return load_exam(shutil.copytree(issued.layout.root, tmp_path / "quiz"))
