"""Reads the options, and picks one of the two methods."""

from collections.abc import Iterable
from typing import Any

from allsat2 import BackendError, InputError, Row
from allsat2._errors import describe, warn
from allsat2.plugin import Block, Problem
from allsat2_plugins.blocking.oracle import solver_named
from allsat2_plugins.blocking.plain import inflated_rows

_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}


def rows(problem: Problem) -> Iterable[str | Row | Block]:
    solver = solver_named(problem.options.get("solver", "minisat22"))
    if _as_switch(problem.options.get("handoff", True)):
        try:
            from allsat2_plugins.blocking.handoff import rows_by_handoff

            return rows_by_handoff(problem, solver)
        except (ImportError, BackendError) as error:
            warn(f"blocking uses its slow plain method, as it cannot hand off: {describe(error)}")
    return inflated_rows(problem, solver)


def _as_switch(value: Any) -> bool:
    try:
        return _SWITCH[str(value).lower()]
    except KeyError:
        raise InputError(f"the option handoff is on or off, not {value!r}") from None
