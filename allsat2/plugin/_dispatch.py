"""Chooses the backend for a problem."""

from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._support.errors import (
    PLUGIN_FAULTS,
    BackendError,
    InputError,
    UnsupportedError,
    describe,
    warn,
)
from allsat2.plugin._backend import Backend, Drawer, Problem, long_clause_of
from allsat2.plugin._registry import backends

_MOST_SHOWN = 6  # literals of a clause, in a message


def choose_backend(problem: Problem, name: str = "auto") -> tuple[Backend, Any]:
    """The named backend, or the one that suits `problem` best, with its engine loaded."""
    return next(candidates(problem, name))


def candidates(problem: Problem, name: str) -> Iterator[tuple[Backend, Any]]:
    """The backends that can take `problem`, the best first. There is at least one."""
    if name == "auto":
        _check_options(problem.options, backends().values(), "no backend has an")
        yield from _by_bid(problem, backends().values())
        return
    backend = backend_named(name)
    _check_options(problem.options, [backend], f"the backend {name} has no")
    _bid(backend, problem)
    yield backend, backend.engine()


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
    """The backend's bid. Raises `UnsupportedError` with the reason if it has none."""
    try:
        _check_capabilities(backend, problem)
        return int(backend.suitability(problem))
    except UnsupportedError as error:
        raise UnsupportedError(f"{backend.name} cannot take this problem: {error}") from error
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {backend.name} is broken: {describe(error)}") from error


def _by_bid(problem: Problem, installed: Iterable[Backend]) -> Iterator[tuple[Backend, Any]]:
    reasons = []
    rated = []
    for backend in installed:
        try:
            if (score := _bid(backend, problem)) > 0:
                rated.append((score, backend))
            else:
                reasons.append(f"{backend.name} is only used when it is named")
        except BackendError as error:
            reasons.append(str(error))
            if not isinstance(error, UnsupportedError):
                warn(str(error))
    found = False
    for _, backend in sorted(rated, key=lambda pair: -pair[0]):
        try:
            engine = backend.engine()
        except BackendError as error:
            reasons.append(str(error))
            warn(str(error))
            continue
        found = True
        yield backend, engine
    if not found:
        why = "; ".join(reasons) or "none is installed"
        raise UnsupportedError(f"no backend can do this: {why}")


def _check_capabilities(backend: Backend, problem: Problem) -> None:
    capabilities = backend.capabilities
    if backend.way_to(problem.task) is None:
        verb = "list rows" if problem.task == "rows" else problem.task
        raise UnsupportedError(f"it does not {verb}")
    if "cnf" not in capabilities:
        if "2cnf" not in capabilities:
            raise UnsupportedError('it declares neither "cnf" nor "2cnf"')
        if clause := long_clause_of(problem):
            shown = " ".join(map(str, clause[:_MOST_SHOWN]))
            shown += " ..." if len(clause) > _MOST_SHOWN else ""
            raise UnsupportedError(
                f"it needs a 2-CNF, and after unit propagation the clause ({shown}) "
                f"has {len(clause)} literals"
            )
    if problem.formula.projection is not None and "projection" not in capabilities:
        raise UnsupportedError("it cannot project")
    if problem.wildcards and "wildcards" not in capabilities:
        raise UnsupportedError("it has no wildcards")


def _check_options(given: Iterable[str], backends: Iterable[Backend], complaint: str) -> None:
    known = sorted({option for backend in backends for option in backend.options})
    for option in given:
        if option not in known:
            choices = f"; choose from {', '.join(known)}" if known else ""
            raise InputError(f"{complaint} option {option!r}{choices}")
