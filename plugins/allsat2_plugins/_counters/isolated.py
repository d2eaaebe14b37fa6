"""Runs a native counter in a child process, to contain its crashes, its output and its time."""

import contextlib
import signal
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from allsat2.plugin import CrashError, Diagram, Problem, from_decimal
from allsat2_plugins._counters import in_child
from allsat2_plugins._counters.children import child_for
from allsat2_plugins._counters.prepared import Prepared, prepare
from allsat2_plugins._options import warn_of_idle_jobs

_Result = TypeVar("_Result")


def count_in_child(name: str, problem: Problem, job: Callable[[Path], str]) -> int:
    warn_of_idle_jobs(problem, name)
    # pyganak 2.9 never returns on some formulas without models, such as 4 pigeons in 3 holes.
    if (first := prepare(problem)) is None:
        return 0
    prepared = first.refined()
    if _is_trivial(prepared):
        return prepared.count()
    return prepared.lift_count(from_decimal(_run(name, prepared, job)))


def compile_by_d4(prepared: Prepared) -> Diagram:
    if _is_trivial(prepared):
        return prepared.compile()
    return prepared.lift_circuit(_run("d4", prepared, in_child.d4_compile))


@contextlib.contextmanager
def dimacs_file(prepared: Prepared) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
        path = Path(folder, "formula.cnf")
        path.write_text(prepared.to_dimacs())
        yield path


@contextlib.contextmanager
def noticing_lack_of_memory() -> Iterator[None]:
    try:
        yield
    except CrashError as crash:
        # Linux ends a process that takes too much with SIGKILL; C++ aborts with bad_alloc.
        if -crash.status == getattr(signal, "SIGKILL", None) or "bad_alloc" in crash.stderr:
            raise MemoryError from crash
        raise


def _is_trivial(prepared: Prepared) -> bool:
    """The counters get an empty formula or an empty projection wrong."""
    return prepared.native.counted == 0


def _run(name: str, prepared: Prepared, job: Callable[[Path], _Result]) -> _Result:
    """What a function of `in_child.py` makes of the formula's DIMACS file."""
    problem = prepared.problem
    problem.report(f"{name} is working")
    with (
        dimacs_file(prepared) as path,
        noticing_lack_of_memory(),
        child_for(name, problem) as child,
    ):
        return child.call(job, path, check=problem.check)
