"""The public cases and samples that live beside the project, under their own licences."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
LAYERS = ("solver", "generator", "grader", "templates", "app")

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the folder ../shared is absent")
