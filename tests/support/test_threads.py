"""Ctrl-C must end the work wherever it strikes, also in the middle of a wait for a thread."""

import subprocess
import sys

import pytest

from harness import PATIENCE, needs_posix

# Python runs a signal's handler when a function begins or a built-in one returns. This finds each
# such place in the modules that hold locks, and then interrupts one run at each.
SWEEP = """
import contextlib, functools, pathlib, sys, time
import allsat2
import _allsat2_tuning as _tuning
from allsat2.plugin import Backend, Problem, _registry, bids, hookimpl, race

class Engine:
    def child(self, problem):
        return contextlib.nullcontext(functools.partial(time.sleep, 1000))

    def turns(self, problem):
        check = yield 1
        for _ in range(4):
            check()
            time.sleep(0.003)
        return 1

class Plugin:
    @hookimpl
    def allsat2_backends(self):
        capabilities = {"count", "cnf", "turns", "child"}
        for name in "ab":
            yield Backend(name=name, description="", capabilities=capabilities, load=Engine)

def a_race():
    race(bids(Problem(allsat2.Formula([[1]]), task="count"), "a+b"))

def two_jobs():
    list(allsat2.solve([[-v, -v - 1] for v in range(1, 24)], jobs=2).blocks())

def run(at_each_place):
    def profile(frame, event, function):
        # Newer Pythons report the entry of `with lock` too. To keep that whole is their job.
        if event == "c_return" and function.__name__ == "__enter__" != frame.f_code.co_name:
            return
        module = pathlib.Path(frame.f_code.co_filename).stem
        if module in ("threading", "_base", "threads") and event in ("call", "c_return"):
            callers = frame, frame.f_back, frame.f_back.f_back
            at_each_place((event, *((one.f_code, one.f_lineno) for one in callers)))

    sys.setprofile(profile)
    try:
        work()
    finally:
        sys.setprofile(None)

def interrupt_at(wanted, place):
    if place == wanted:
        raise KeyboardInterrupt

_tuning.FIRST_TURN_SECONDS = 0.002
_registry.registry().add(Plugin(), "tests")
work, places, interrupts = globals()[sys.argv[1]], set(), 0
work()
run(places.add)
for place in places:
    try:
        run(functools.partial(interrupt_at, place))
    except KeyboardInterrupt:
        interrupts += 1
print(interrupts)
"""


@needs_posix
@pytest.mark.parametrize("work", ["a_race", "two_jobs"])
def test_an_interrupt_at_any_lock_ends_the_work(work):
    command = [sys.executable, "-W", "error::UserWarning", "-c", SWEEP, work]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=3 * PATIENCE, check=False
    )
    assert done.returncode == 0, done.stderr
    assert int(done.stdout) > 20
