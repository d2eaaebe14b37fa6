"""Chooses the backend for a problem."""

from collections.abc import Collection, Iterable

from allsat2._backend import Backend, Engine, Problem
from allsat2._errors import BackendError, InputError, UnsupportedError, describe, warn
from allsat2._registry import PLUGIN_FAULTS, backends


def choose_backend(problem: Problem, name: str = "auto") -> tuple[Backend, Engine]:
    """The named backend, or the one that suits `problem` best, with its engine loaded."""
    installed = backends()
    if name == "auto":
        _check_options(problem.options, installed.values(), "no backend has an")
        return _choose_best(problem, installed.values())
    if name not in installed:
        choices = ", ".join(["auto", *installed])
        raise BackendError(f"there is no backend {name!r}; choose from {choices}")
    backend = installed[name]
    _check_options(problem.options, [backend], f"the backend {name} has no")
    _rate(backend, problem)
    return backend, load(backend)


def load(backend: Backend) -> Engine:
    try:
        return backend.load()
    except PLUGIN_FAULTS as error:
        raise BackendError(f"{backend.name} is unavailable: {describe(error)}") from error


def _choose_best(problem: Problem, candidates: Iterable[Backend]) -> tuple[Backend, Engine]:
    reasons = []
    rated = []
    for backend in candidates:
        try:
            if (score := _rate(backend, problem)) > 0:
                rated.append((score, backend))
            else:
                reasons.append(f"{backend.name} is only used when it is named")
        except BackendError as error:
            reasons.append(str(error))
            if not isinstance(error, UnsupportedError):
                warn(str(error))
    for _, backend in sorted(rated, key=lambda pair: -pair[0]):
        try:
            return backend, load(backend)
        except BackendError as error:
            reasons.append(str(error))
            warn(str(error))
    raise UnsupportedError("no backend can do this: " + ("; ".join(reasons) or "none is installed"))


def _rate(backend: Backend, problem: Problem) -> int:
    try:
        _check_capabilities(backend.capabilities, problem)
        return int(backend.suitability(problem))
    except UnsupportedError as error:
        raise UnsupportedError(f"{backend.name} cannot take this problem: {error}") from None
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {backend.name} is broken: {describe(error)}") from error


def _check_capabilities(capabilities: Collection[str], problem: Problem) -> None:
    if "rows" not in capabilities:
        raise UnsupportedError("it does not list rows")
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


def _check_options(given: Iterable[str], candidates: Iterable[Backend], nobody: str) -> None:
    known = sorted({option for backend in candidates for option in backend.options})
    for option in given:
        if option not in known:
            choices = f"; choose from {', '.join(known)}" if known else ""
            raise InputError(f"{nobody} option {option!r}{choices}")
