import json

import pytest
from shared_files import SHARED, needs_shared

from lpexam.app.cli import main

pytestmark = needs_shared
FIXED = ["status", "objective", "x", "pivots", "cycle", "certificate"]
CERTIFICATES = {"optimal": {"x", "y"}, "infeasible": {"y"}, "unbounded": {"x", "ray"}}


def cases(name):
    path = SHARED / "cases" / f"{name}.json"
    found = json.loads(path.read_text(encoding="utf-8")) if path.exists() else []
    return pytest.mark.parametrize("case", found, ids=[case["name"] for case in found])


@pytest.fixture
def solved(case, tmp_path, capsys):
    (tmp_path / "p.json").write_text(json.dumps(case["problem"]))

    def run(*options):
        assert main(["solve", str(tmp_path / "p.json"), "--json", *options]) == 0
        result = json.loads(capsys.readouterr().out)
        assert list(result) == FIXED
        assert (result["status"], result["objective"]) == (case["status"], case["objective"])
        assert set(result["certificate"]) == CERTIFICATES[case["status"]]
        return result

    return run


@cases("courses")
def test_the_command_follows_a_course_example(case, solved):
    result = solved(*(f"--{key}={case[key]}" for key in ("rule", "notation") if key in case))
    if "cycle_length" in case:
        assert result["cycle"] == {"start": 0, "length": case["cycle_length"]}
        del result["pivots"][case["cycle_length"] :]
    result["y"] = result["certificate"].get("y")
    given = [key for key in ("pivots", "x", "y") if key in case]
    assert [result[key] for key in given] == [case[key] for key in given]


@cases("cycling")
def test_the_command_reports_a_published_cycle(case, solved):
    for rule, length in case["cycle_length"].items():
        cycle = solved("--rule", rule)["cycle"]
        assert (cycle and cycle["length"]) == length


@cases("hard-small")
def test_the_command_solves_what_broke_other_solvers(solved):
    assert solved("--method", "revised")["pivots"] == solved()["pivots"]
    solved("--method", "dual")
