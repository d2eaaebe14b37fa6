"""Runs a native counter in a child process, to contain its crashes, its output and its time."""

import contextlib
import functools
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from allsat2.plugin import CrashError, Problem
from allsat2_plugins._counters import in_child
from allsat2_plugins._counters.children import child_for
from allsat2_plugins._counters.prepared import Prepared, prepare, prepare_thoroughly
from allsat2_plugins._options import warn_of_idle_jobs

_Result = TypeVar("_Result")


@contextlib.contextmanager
def counting_job(problem: Problem, counter: Callable[[Path], str]) -> Iterator[Callable[[], int]]:
    """What a child must call for the problem's count, by a function of `in_child.py`.

    It does not wait for the formula to be refined, which can take longer than the count.
    """
    if isinstance(prepared := _count_if_plain(prepare(problem, "count")), int):
        yield functools.partial(int, prepared)
        return
    with dimacs_file(prepared) as path:
        yield functools.partial(in_child.count, counter, path, prepared.native.free)


def count_in_child(name: str, problem: Problem, counter: Callable[[Path], str]) -> int:
    warn_of_idle_jobs(problem, name)
    if isinstance(number := _count_if_plain(prepare_thoroughly(problem, "count")), int):
        return number
    with counting_job(problem, counter) as job:
        return run_in_child(name, problem, job)


def run_in_child(name: str, problem: Problem, job: Callable[[], _Result]) -> _Result:
    problem.report(f"{name} is working")
    try:
        with child_for(name, problem) as child:
            return child.call(job, check=problem.check)
    except CrashError as crash:
        if crash.is_out_of_memory:
            raise MemoryError from crash
        raise


@contextlib.contextmanager
def dimacs_file(prepared: Prepared) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
        path = Path(folder, "formula.cnf")
        path.write_text(prepared.to_dimacs())
        yield path


def is_trivial(prepared: Prepared) -> bool:
    """The counters get an empty formula or an empty projection wrong."""
    return prepared.native.counted == 0


def _count_if_plain(prepared: Prepared | None) -> Prepared | int:
    # pyganak 2.9 never returns on some formulas without models, such as 4 pigeons in 3 holes.
    if prepared is None:
        return 0
    return prepared.count() if is_trivial(prepared) else prepared.shared()
