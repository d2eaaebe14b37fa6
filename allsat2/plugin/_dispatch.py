"""Chooses the backend for a problem."""

from collections.abc import Iterable, Iterator
from typing import Any

from allsat2._support.errors import BackendError, InputError, UnsupportedError, describe, warn
from allsat2.plugin._backend import Backend, Drawer, Problem
from allsat2.plugin._registry import PLUGIN_FAULTS, backends

# For each task, the capabilities by which it can be done, the most direct first.
_WAYS = {
    "rows": ("rows",),
    "count": ("count", "compile", "rows"),
    "compile": ("compile", "rows"),
    "sample": ("sample", "compile", "rows"),
}
_TASK_WORDS = {"rows": "list rows", "count": "count", "compile": "compile", "sample": "sample"}


def choose_backend(problem: Problem, name: str = "auto") -> tuple[Backend, Any]:
    """The named backend, or the one that suits `problem` best, with its engine loaded."""
    return next(candidates(problem, name))


def candidates(problem: Problem, name: str) -> Iterator[tuple[Backend, Any]]:
    """The backends that can take `problem`, the best first. There is at least one."""
    installed = backends()
    if name == "auto":
        _check_options(problem.options, installed.values(), "no backend has an")
        yield from _by_suitability(problem, installed.values())
        return
    backend = backend_named(name)
    _check_options(problem.options, [backend], f"the backend {name} has no")
    rate(backend, problem)
    yield backend, load(backend)


def backend_named(name: str) -> Backend:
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
    engine: Drawer = load(drawers.get(preferred) or next(iter(drawers.values())))
    return engine


def way_of(backend: Backend, problem: Problem) -> str | None:
    """The capability by which the backend would do the problem's task."""
    return next((way for way in _WAYS[problem.task] if way in backend.capabilities), None)


def load(backend: Backend) -> Any:
    try:
        return backend.load()
    except PLUGIN_FAULTS as error:
        raise BackendError(f"{backend.name} is unavailable: {describe(error)}") from error


def rate(backend: Backend, problem: Problem) -> int:
    """The backend's bid. Raises `UnsupportedError` with the reason if it has none."""
    try:
        _check_capabilities(backend, problem)
        return int(backend.suitability(problem))
    except UnsupportedError as error:
        raise UnsupportedError(f"{backend.name} cannot take this problem: {error}") from None
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {backend.name} is broken: {describe(error)}") from error


def _by_suitability(
    problem: Problem, installed: Iterable[Backend]
) -> Iterator[tuple[Backend, Any]]:
    reasons = []
    rated = []
    for backend in installed:
        try:
            if (score := rate(backend, problem)) > 0:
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
            engine = load(backend)
        except BackendError as error:
            reasons.append(str(error))
            warn(str(error))
            continue
        found = True
        yield backend, engine
    if not found:
        raise UnsupportedError(
            "no backend can do this: " + ("; ".join(reasons) or "none is installed")
        )


def _check_capabilities(backend: Backend, problem: Problem) -> None:
    capabilities = backend.capabilities
    if way_of(backend, problem) is None:
        raise UnsupportedError(f"it does not {_TASK_WORDS[problem.task]}")
    if "cnf" not in capabilities:
        if "2cnf" not in capabilities:
            raise UnsupportedError('it declares neither "cnf" nor "2cnf"')
        if not problem.is_2cnf:
            clause = next(clause for clause in problem.formula if len(clause) > 2)
            shown = " ".join(map(str, clause[:6])) + (" ..." if len(clause) > 6 else "")
            raise UnsupportedError(
                f"it needs a 2-CNF, and after unit propagation the clause ({shown}) "
                f"has {len(clause)} literals"
            )
    if problem.formula.projection is not None and "projection" not in capabilities:
        raise UnsupportedError("it cannot project")
    if problem.wildcards and "wildcards" not in capabilities:
        raise UnsupportedError("it has no wildcards")


def _check_options(given: Iterable[str], backends: Iterable[Backend], nobody: str) -> None:
    known = sorted({option for backend in backends for option in backend.options})
    for option in given:
        if option not in known:
            choices = f"; choose from {', '.join(known)}" if known else ""
            raise InputError(f"{nobody} option {option!r}{choices}")
