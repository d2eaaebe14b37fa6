"""Runs a native counter in a child process, to contain its crashes, its output and its time."""

import signal
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from allsat2 import Formula
from allsat2.plugin import ChildProcess, CrashError, Problem, from_decimal
from allsat2_plugins._counters.in_child import lift_digit_limit
from allsat2_plugins._native.simplifier import simplified

_Result = TypeVar("_Result")


class Isolated:
    """A problem after the kernel's simplifier, without the corner cases that counters get wrong.

    It has no tautology, repeated literal, empty clause or unused variable, and a last variable
    that is always true keeps the formula and its projection from being empty.
    """

    def __init__(self, backend: str, problem: Problem) -> None:
        self._backend = backend
        self._problem = problem
        problem.report("simplifying")
        clauses, columns = simplified(problem)
        used = sorted({abs(literal) for clause in clauses for literal in clause})
        image = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
        true = len(used) + 1
        self.columns = [image.get(variable, 0) for variable in columns]
        """The child's variable for each of the problem's, or 0 for one that is unused."""
        shown = {*self.columns, true} - {0}
        renumbered = ([image[literal] for literal in clause] or [-true] for clause in clauses)
        self._formula = Formula(
            [*renumbered, [true]], projection=sorted(shown) if len(shown) < true else None
        )
        self._has_models = [] not in clauses

    def count(self, job: Callable[[Path], str]) -> int:
        # pyganak 2.9 never returns on some formulas without models, such as 4 pigeons in 3 holes.
        return from_decimal(self.run(job)) << self.columns.count(0) if self._has_models else 0

    def run(self, job: Callable[[Path], _Result]) -> _Result:
        """What a function of `in_child.py` makes of the formula's DIMACS file."""
        self._problem.report(f"{self._backend} is working")
        with tempfile.TemporaryDirectory(prefix="allsat2-") as folder:
            path = Path(folder, "formula.cnf")
            path.write_text(self._formula.to_dimacs())
            try:
                with ChildProcess(self._backend) as child:
                    child.call(lift_digit_limit, check=self._problem.check)
                    return child.call(job, path, check=self._problem.check)
            except CrashError as crash:
                # Linux ends a process that takes too much with SIGKILL; C++ aborts with bad_alloc.
                if -crash.status == getattr(signal, "SIGKILL", None) or "bad_alloc" in crash.stderr:
                    raise MemoryError from crash
                raise
