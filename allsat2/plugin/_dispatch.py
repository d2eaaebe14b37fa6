"""Chooses the backend for a problem."""

import operator
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from allsat2._support.errors import (
    PLUGIN_FAULTS,
    BackendError,
    InputError,
    UnsupportedError,
    describe,
    warn,
)
from allsat2._types.formula import first_long_clause
from allsat2.plugin._backend import Backend, Drawer, Problem
from allsat2.plugin._registry import backends

_MOST_SHOWN = 6  # literals of a clause, in a message


def choose_backend(problem: Problem, name: str = "auto") -> tuple[Backend, Any]:
    """The named backend, or the one that suits `problem` best, with its engine loaded."""
    return next(candidates(problem, name))


def candidates(problem: Problem, name: str) -> Iterator[tuple[Backend, Any]]:
    """The backends that can take `problem`, the best first. There is at least one."""
    if name == "auto":
        installed = backends().values()
        _check_options(problem.options, installed, "no backend has an")
        return _by_bid(problem, installed)
    backend = backend_named(name)
    _check_options(problem.options, [backend], f"the backend {name} has no")
    if why := _explain_lack(backend, problem):
        raise UnsupportedError(_refusal(backend, why)) from UnsupportedError(why)
    _bid(backend, problem)
    return iter([(backend, backend.engine())])


def backend_named(name: str) -> Backend:
    """An installed backend. The error for an unknown name lists the choices."""
    installed = backends()
    if name not in installed:
        choices = ", ".join(["auto", *installed])
        raise BackendError(f"there is no backend {name!r}; choose from {choices}")
    return installed[name]


def drawing_engine(preferred: str = "auto") -> Drawer:
    """The engine that draws from diagrams and rows: the preferred backend's, if it can."""
    drawers = {name: b for name, b in backends().items() if "draw" in b.capabilities}
    if not drawers:
        raise UnsupportedError("no installed backend draws samples")
    engine: Drawer = (drawers.get(preferred) or next(iter(drawers.values()))).engine()
    return engine


def _bid(backend: Backend, problem: Problem) -> int:
    """The bid of a backend that has the capabilities. Raises `UnsupportedError` if it declines."""
    try:
        return int(backend.suitability(problem))
    except UnsupportedError as error:
        raise UnsupportedError(_refusal(backend, str(error))) from error
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {backend.name} is broken: {describe(error)}") from error


def _by_bid(problem: Problem, installed: Collection[Backend]) -> Iterator[tuple[Backend, Any]]:
    reasons = {}
    rated = []
    for backend in installed:
        if _lack(backend, problem):
            continue
        try:
            if (score := _bid(backend, problem)) > 0:
                rated.append((score, backend))
        except BackendError as error:
            reasons[backend.name] = str(error)
            if not isinstance(error, UnsupportedError):
                warn(str(error))
    found = False
    for _, backend in sorted(rated, key=operator.itemgetter(0), reverse=True):
        try:
            engine = backend.engine()
        except BackendError as error:
            reasons[backend.name] = str(error)
            warn(str(error))
            continue
        found = True
        yield backend, engine
    if not found:
        why = "; ".join(reasons.get(b.name) or _why_passed_over(b, problem) for b in installed)
        raise UnsupportedError(f"no backend can do this: {why or 'none is installed'}")


def _lack(backend: Backend, problem: Problem) -> str | None:
    """The first capability that it lacks. Every call asks each backend, so words come later."""
    capabilities = backend.capabilities
    if backend.way_to(problem.task) is None:
        return problem.task
    if "cnf" not in capabilities and not ("2cnf" in capabilities and problem.is_2cnf):
        return "cnf"
    if "projection" not in capabilities and problem.formula.projection is not None:
        return "projection"
    if problem.wildcards and "wildcards" not in capabilities:
        return "wildcards"
    return None


def _explain_lack(backend: Backend, problem: Problem) -> str | None:
    match _lack(backend, problem):
        case None:
            return None
        case "cnf" if "2cnf" in backend.capabilities:
            clause = first_long_clause(problem.formula) or []
            shown = " ".join(map(str, clause[:_MOST_SHOWN]))
            shown += " ..." if len(clause) > _MOST_SHOWN else ""
            # A hidden variable may be an encoding's helper, which the user has never seen.
            projection = problem.formula.projection
            is_shown = projection is None or set(projection).issuperset(map(abs, clause))
            which = f"the clause ({shown})" if is_shown else "a clause"
            return (
                f"it needs a 2-CNF, and after unit propagation {which} has {len(clause)} literals"
            )
        case "cnf":
            return 'it declares neither "cnf" nor "2cnf"'
        case "projection":
            return "it cannot project"
        case "wildcards":
            return "it has no wildcards"
        case "rows":
            return "it does not list rows"
        case task:
            return f"it does not {task}"


def _why_passed_over(backend: Backend, problem: Problem) -> str:
    why = _explain_lack(backend, problem)
    return _refusal(backend, why) if why else f"{backend.name} is only used when it is named"


def _refusal(backend: Backend, why: str) -> str:
    return f"{backend.name} cannot take this problem: {why}"


def _check_options(given: Iterable[str], backends: Collection[Backend], complaint: str) -> None:
    for option in given:
        known = sorted({name for backend in backends for name in backend.options})
        if option not in known:
            choices = f"; choose from {', '.join(known)}" if known else ""
            raise InputError(f"{complaint} option {option!r}{choices}")
