"""Reads the options, and picks one of the two methods."""

from collections.abc import Iterable
from typing import Any

from allsat2 import BackendError, InputError, Row
from allsat2._support.errors import describe, warn
from allsat2.plugin import Block, Problem
from allsat2.plugin._cursor import Cursor
from allsat2.plugin._oracle import solver_named
from allsat2_plugins.blocking.plain import inflated_rows

_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


def rows(problem: Problem) -> Iterable[str | Row | Block]:
    solver = _solver(problem)
    if (engine := _two_cnf_engine(problem)) is None:
        return inflated_rows(problem, solver)
    from allsat2_plugins.blocking.handoff import rows_by_handoff

    return rows_by_handoff(problem, solver, engine)


def _open_cursor(problem: Problem) -> Cursor | None:
    if not hasattr(engine := _two_cnf_engine(problem), "_open_cursor"):
        return None
    from allsat2_plugins.blocking.handoff import CubeCursor

    return CubeCursor(problem, _solver(problem), engine)


def _solver(problem: Problem) -> str:
    return solver_named(problem.options.get("solver", "minisat22"))


def _two_cnf_engine(problem: Problem) -> Any:
    """None if the plain method is to be used."""
    if not _as_switch(problem.options.get("handoff", True)):
        return None
    try:
        from allsat2_plugins.blocking.handoff import two_cnf_engine

        return two_cnf_engine(problem)
    except (ImportError, BackendError) as error:
        warn(f"blocking uses its slow plain method, as it cannot hand off: {describe(error)}")
        return None


def _as_switch(value: Any) -> bool:
    try:
        return _SWITCH[str(value).lower()]
    except KeyError:
        raise InputError(f"the option handoff is on or off, not {value!r}") from None
