"""Reads the options, and picks one of the two methods: `handoff.py` or `plain.py`."""

import importlib
import warnings
from collections.abc import Iterable

from allsat2 import AllSatWarning, BackendError, InputError, Row
from allsat2.plugin import Backend, Block, Cursor, Oracle, Problem, choose_backend
from allsat2_plugins.blocking.plain import inflated_rows

_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


def rows(problem: Problem) -> Iterable[str | Row | Block]:
    solver = _solver(problem)
    if (helper := _two_cnf_backend(problem)) is None:
        return inflated_rows(problem, solver)
    from allsat2_plugins.blocking.handoff import rows_by_handoff

    return rows_by_handoff(problem, solver, helper.engine())


def cursor(problem: Problem) -> Cursor | None:
    if (helper := _two_cnf_backend(problem)) is None or "cursor" not in helper.capabilities:
        return None
    from allsat2_plugins.blocking.handoff import CubeCursor

    return CubeCursor(problem, _solver(problem), helper.engine())


def _solver(problem: Problem) -> str:
    name = str(problem.options.get("solver", "minisat22"))
    Oracle([], solver=name)  # A bad name fails here, before anything is written.
    return name


def _two_cnf_backend(problem: Problem) -> Backend | None:
    """The backend that lists what is under a cube; None if the plain method is to be used."""
    switch = problem.options.get("handoff", "on")
    if str(switch).lower() not in _SWITCH:
        raise InputError(f"the option handoff is on or off, not {switch!r}")
    if not _SWITCH[str(switch).lower()]:
        return None
    try:
        importlib.import_module("allsat2_plugins.blocking.handoff")  # It needs the kernel.
        backend, _ = choose_backend(problem.subproblem([]))
        if backend.name != "blocking":
            return backend
        cause = "no other backend takes 2-CNF"
    except (ImportError, BackendError) as error:
        cause = str(error)
    remark = f"blocking uses its slow plain method, as it cannot hand off: {cause}"
    warnings.warn(remark, AllSatWarning, stacklevel=1)
    return None
