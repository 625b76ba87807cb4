import subprocess
import sys

import pytest

# Large items and results keep the workers inside the pool's pipes when the failure stops them.
FAILING = """
from lpexam.app.workers import run_all

def echo(item):
    if not item:
        raise KeyError
    return item

for turn in range(40):
    items = [bytes(300_000)] * 12
    items[turn % 6] = b""
    try:
        list(run_all(echo, items, 3))
    except KeyError:
        print("raised")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the script's function reaches only forks")
def test_a_failure_stops_workers_that_are_passing_messages():
    ran = subprocess.run([sys.executable, "-c", FAILING], capture_output=True, timeout=200)
    assert (ran.stdout.split(), ran.stderr) == ([b"raised"] * 40, b"")
