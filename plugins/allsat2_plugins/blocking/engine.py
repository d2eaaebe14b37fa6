"""Reads the options, and picks one of the two methods: `search.py` or `plain.py`."""

import importlib
import warnings
from collections.abc import Iterable

from allsat2 import AllSatWarning, plugin
from allsat2.plugin import Block, Cursor, Problem
from allsat2_plugins._native.solver import DEFAULT_SOLVER, build_of_pysat, require_repeatable_models
from allsat2_plugins._options import is_on


def rows(problem: Problem) -> Iterable[str | Block]:
    solver = _solver(problem)
    if _uses_kernel(problem):
        from allsat2_plugins.blocking.search import rows as kernel_rows

        return kernel_rows(problem, solver)
    from allsat2_plugins.blocking.plain import inflated_rows

    return inflated_rows(problem, solver)


def cursor(problem: Problem) -> Cursor | None:
    if not _uses_kernel(problem):
        return None
    from allsat2_plugins.blocking.search import cursor as kernel_cursor

    return kernel_cursor(problem, _solver(problem))


def search(problem: Problem) -> str:
    """That of the plain method, which has no cursor."""
    require_repeatable_models()
    return f"inflating-1-{build_of_pysat()}"


def _solver(problem: Problem) -> str:
    name = str(problem.options.get("solver", DEFAULT_SOLVER))
    if name != DEFAULT_SOLVER:
        plugin.Oracle([], solver=name)  # A bad name fails here, before anything is written.
    return name


def _uses_kernel(problem: Problem) -> bool:
    if not is_on(problem.options, "handoff", by_default=True):
        return False
    try:
        importlib.import_module("allsat2_plugins.blocking.search")
    except ImportError as error:
        remark = f"blocking uses its slow plain method, as it cannot hand off: {error}"
        warnings.warn(remark, AllSatWarning, stacklevel=1)
        return False
    return True
