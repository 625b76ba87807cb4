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


AHEAD = """
import multiprocessing, sys
from lpexam.app.workers import run_all, starting_ahead

def is_loaded(_):
    return "colorsys" in sys.modules

for items in ([], [1], [1, 2, 3]):
    with starting_ahead(["colorsys"], 2):
        print(list(run_all(is_loaded, items, 2)), multiprocessing.active_children())
try:
    with starting_ahead(["colorsys"], 2):
        raise KeyError
except KeyError:
    print(is_loaded(0), multiprocessing.active_children())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only a fork starts ahead")
def test_a_worker_that_started_ahead_takes_a_lone_item_and_never_stays():
    ran = subprocess.run([sys.executable, "-c", AHEAD], capture_output=True, text=True, timeout=200)
    expected = ["[] []", "[True] []", "[False, False, False] []", "False []"]
    assert (ran.stdout.splitlines(), ran.stderr) == (expected, "")


# The pool sees its workers die while many items still wait, as on a busy machine.
LATE = """
import time
from concurrent.futures import ProcessPoolExecutor as Pool
from lpexam.app.workers import run_all

def echo(item):
    if not item:
        raise KeyError
    time.sleep(1)

shutdown = Pool.shutdown
Pool.shutdown = lambda pool, **options: (time.sleep(0.5), shutdown(pool, **options))
try:
    list(run_all(echo, [b"", *[bytes(300_000)] * 20], 2))
except KeyError:
    print("raised")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the script's function reaches only forks")
def test_a_failure_ends_cleanly_when_the_pool_is_shut_down_late():
    ran = subprocess.run([sys.executable, "-c", LATE], capture_output=True, timeout=200)
    assert (ran.stdout.split(), ran.stderr) == ([b"raised"], b"")
