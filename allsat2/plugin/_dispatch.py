"""Takes the bids for a problem.

A backend that has declared all that the problem asks for bids on the whole. Any other may compile
what it has declared, for the walker to do the rest; then it is the walker's bid that counts.
"""

import copy
import operator
from collections.abc import Collection, Iterable
from itertools import filterfalse
from typing import NamedTuple

from allsat2._support.errors import (
    PLUGIN_FAULTS,
    BackendError,
    InputError,
    TimeLimitError,
    UnsupportedError,
    describe,
    warn,
)
from allsat2._types.answer import Guarantee, weakest
from allsat2._types.formula import first_long_clause
from allsat2._types.selection import ALL, Selection
from allsat2.plugin._backend import Backend, Problem
from allsat2.plugin._registry import backends, registry

_MOST_SHOWN = 6  # literals of a clause, in a message
# The fields of a problem that need a capability, with the words for them in a message.
_FIELDS = {
    "only": "minimal or maximal models",
    "size": "size",
    "weights": "weights",
    "costs": "costs",
}


class Bid(NamedTuple):
    backend: Backend
    problem: Problem
    """What that backend would get."""
    way: str
    """The capability by which it would do that."""
    score: int
    walker: Backend | None = None
    """Who would do the rest, if the backend only compiles."""


def bids(problem: Problem, name: str = "auto") -> list[Bid]:
    """Those above 0, the best first; or those of the named backends. There is at least one."""
    named = backends_named(name)
    finders = list(filterfalse(_only_walks, named))
    walker = helper("walk", name) if _fields_of(problem) else None
    parts: dict[Selection, Problem] = {}
    found, refusals = [], {}
    for backend in finders or _bidders_for(problem):
        seen = problem
        if walker and (part := _part_for(backend, problem, len(finders) < len(named))):
            if part not in parts:
                parts[part] = to_compile(problem, part)
            seen = parts[part]
        way = backend.way_to(seen.task)
        if way is None or _lack(backend, seen) or (way == "best" and _only_walks(backend)):
            continue
        try:
            if (score := _score(backend, seen)) > 0 or finders:
                is_walked = seen is not problem or (way == "compile" and seen.size)
                found.append(Bid(backend, seen, way, score, walker if is_walked else None))
        except UnsupportedError as error:
            refusals[backend.name] = str(error)
        except BackendError as error:
            if finders:
                raise
            warn(str(error))
    if not found:
        raise _why_nobody_bids(problem, finders, refusals)
    return found if finders else _ranked(found, problem, walker)


def backends_named(name: str) -> list[Backend]:
    """None for "auto", and several for a name like "extremes+ganak"."""
    return [] if name == "auto" else list(map(backend_named, str(name).split("+")))


def backend_named(name: str) -> Backend:
    """An installed backend. The error for an unknown name lists the choices."""
    installed = backends()
    if name not in installed:
        choices = ", ".join(["auto", *installed])
        raise BackendError(f"there is no backend {name!r}; choose from {choices}")
    return installed[name]


def helper(capability: str, preferred: str = "auto") -> Backend:
    """The backend to "draw" or to "walk": the preferred one if it can, and else the first."""
    able = {name: one for name, one in backends().items() if capability in one.capabilities}
    if not able:
        raise UnsupportedError(f"no installed backend can {capability}; install allsat2 again")
    return next(filter(None, map(able.get, [*preferred.split("+"), *able])))


def guarantee_of(names: Iterable[str]) -> Guarantee:
    """The weakest that these backends give."""
    entries = registry().entries
    return weakest([entries[name].backend.guarantee for name in names if name in entries])


def check_options(given: Iterable[str], name: str) -> None:
    for option in given:
        named = list(filterfalse(_only_walks, backends_named(name)))
        known = sorted({word for one in named or backends().values() for word in one.options})
        if option not in known:
            complaint = f"the backend {name} has no" if named else "no backend has an"
            choices = f"; choose from {', '.join(known)}" if known else ""
            raise InputError(f"{complaint} option {option!r}{choices}")


def _bidders_for(problem: Problem) -> Iterable[Backend]:
    """To ask whether whole constraints make a 2-CNF would turn them into clauses."""
    if problem.formula.constraints is None:
        return registry().bidders()
    return [backend for backend in registry().bidders() if "cnf" in backend.capabilities]


def _ranked(found: list[Bid], problem: Problem, walker: Backend | None) -> list[Bid]:
    """Of those that need the walker, the one that leaves it the least comes first."""
    if walker is None:
        return sorted(found, key=operator.attrgetter("score"), reverse=True)
    walkers_score = _score(walker, problem)

    def rank(bid: Bid) -> tuple[int, int, int]:
        score = bid.score if bid.problem is problem else walkers_score
        return score, len(_fields_of(bid.problem)), bid.score

    return sorted(found, key=rank, reverse=True)


def _only_walks(backend: Backend) -> bool:
    """What it declares, it does on the diagram of another."""
    return "walk" in backend.capabilities and backend.way_to("count") is None


def _fields_of(problem: Problem) -> list[str]:
    return [name for name in _FIELDS if getattr(problem, name) is not None]


def _part_for(backend: Backend, problem: Problem, must_walk: bool = False) -> Selection | None:
    """What it could compile for the walker; None if it takes the whole problem."""
    declared = () if must_walk else backend.capabilities
    only = problem.only if "extremes" in declared else None
    is_told_size = "size" in declared or (only is not None and "pruning" in declared)
    size = problem.size if is_told_size and only == problem.only else None
    # Weights and costs cannot be put into rows or a diagram.
    if problem.weights is not None:
        takes_the_rest = "weights" in declared and problem.task in declared
    else:
        takes_the_rest = "best" in declared or problem.costs is None
    is_selected_alike = only == problem.only and (
        problem.size is None or (size is not None and "size" in declared)
    )
    takes_all = takes_the_rest and is_selected_alike and backend.way_to(problem.task)
    return None if takes_all else Selection(only, size)


def to_compile(problem: Problem, selection: Selection = ALL) -> Problem:
    """The part of it that a backend gets which has declared only that selection."""
    part = copy.copy(problem)  # Unlike `replace`, it keeps what is known of the formula.
    part.only, part.size = selection
    weights = problem.weights
    if weights is not None and problem.task == "count" and not (problem.only or problem.size):
        uneven = {abs(x) for x, weight in weights.items() if weight != weights.get(-x, 1)}
        part.weighed = tuple(sorted(uneven))
    part.task, part.weights, part.costs = "compile", None, None
    return part


def _score(backend: Backend, problem: Problem) -> int:
    """Raises `UnsupportedError` if the backend declines."""
    try:
        return int(backend.suitability(problem))
    except TimeLimitError:
        if problem.task != "rows":
            raise
        return 0  # Whoever is left ends the rows in order, with a header and a summary.
    except (UnsupportedError, MemoryError):
        raise
    except PLUGIN_FAULTS as error:
        raise BackendError(f"the backend {backend.name} is broken: {describe(error)}") from error


def _lack(backend: Backend, problem: Problem) -> str | None:
    """The first capability that it lacks. Every call asks each backend, so words come later."""
    capabilities = backend.capabilities
    if "cnf" not in capabilities and not ("2cnf" in capabilities and problem.is_2cnf):
        return "cnf"
    if "projection" not in capabilities and problem.formula.projection is not None:
        return "projection"
    if problem.wildcards and "wildcards" not in capabilities:
        return "wildcards"
    if problem.steps is not None and "steps" not in capabilities:
        return "steps"
    return None


def _why_nobody_bids(
    problem: Problem, named: Collection[Backend], refusals: dict[str, str]
) -> UnsupportedError:
    asked = named or backends().values()
    reasons = {one.name: refusals.get(one.name) or _explain_lack(one, problem) for one in asked}
    text = "; ".join(f"{name} cannot take this problem: {why}" for name, why in reasons.items())
    if not named:
        return UnsupportedError(f"no backend can do this: {text or 'none is installed'}")
    error = UnsupportedError(text)
    error.__cause__ = UnsupportedError("; ".join(reasons.values()))
    return error


def _explain_lack(backend: Backend, whole: Problem) -> str:
    part = _part_for(backend, whole) if _fields_of(whole) else None
    problem = whole if part is None else to_compile(whole, part)
    if backend.way_to(problem.task) is None:
        if left := [_FIELDS[name] for name in _fields_of(whole) if getattr(problem, name) is None]:
            return f"it does not compile, and takes no {left[0]} for this task"
        return "it does not list rows" if problem.task == "rows" else f"it does not {problem.task}"
    match _lack(backend, problem):
        case None:
            return "it is only used when it is named"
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
        case capability:
            return f"it has no {capability}"
