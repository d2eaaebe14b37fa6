"""The child process for a native library: a new one, or with `warm` that of the last call."""

import atexit
import contextlib
import os
import time
from collections.abc import Iterator

import _allsat2_tuning as _tuning
from allsat2.plugin import ChildProcess, Problem
from allsat2_plugins._counters import in_child
from allsat2_plugins._options import is_on

# By the id of its parent too, since a fork must not share the pipes.
_idle: dict[tuple[int, str], ChildProcess] = {}


@contextlib.contextmanager
def child_for(name: str, problem: Problem) -> Iterator[ChildProcess]:
    is_warm = is_on(problem.options, "warm", by_default=False) and os.name == "posix"
    key = os.getpid(), name
    idle = _idle.pop(key, None) if is_warm else None
    with contextlib.ExitStack() as ending:
        child = ending.enter_context(idle or ChildProcess(name))
        if is_warm:
            child.call(in_child.prepare_for_reuse, check=problem.check)
        began = time.monotonic()
        yield child
        is_worth_keeping = is_warm and time.monotonic() - began < _tuning.LONGEST_WARM_CALL_SECONDS
        if is_worth_keeping and _idle.setdefault(key, child) is child:
            ending.pop_all()


@atexit.register
def _close_idle() -> None:
    for (parent, _), child in list(_idle.items()):
        if parent == os.getpid():
            child.close()
