"""The options that several built-in backends read, each with its line of help."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from allsat2 import AllSatWarning, InputError
from allsat2.plugin import Problem

_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}

CACHE = {"cache_mb": "MB for the cache (default: 2000; for a count, at most 1/4 of the memory)"}
WITHOUT = {"without": "the backends to leave out of the race, like d4,ganak"}
WARM = {"warm": "on keeps the child process for the next call, for many small ones (default: off)"}


def is_on(options: Mapping[str, Any], name: str, by_default: bool) -> bool:
    switch = options.get(name, by_default)
    if str(switch).lower() not in _SWITCH:
        raise InputError(f"the option {name} is on or off, not {switch!r}")
    return _SWITCH[str(switch).lower()]


def warn_of_no_effect(option: str, why: str) -> None:
    warnings.warn(f"{option} has no effect: {why}", AllSatWarning, stacklevel=1)


def warn_of_idle_jobs(problem: Problem, backend: str) -> None:
    if problem.jobs > 1:
        warn_of_no_effect("--jobs (jobs=)", f"{backend} counts on one core")


def warn_of_idle_counting_options(problem: Problem, names: Iterable[str]) -> None:
    """For a search for rows."""
    for name in filter(problem.options.__contains__, names):
        warn_of_no_effect(f"--option {name}", "these rows need no count and no diagram")


def left_out(problem: Problem) -> list[str]:
    """The names in the option `without`, in lower case."""
    given = problem.options.get("without")
    words = given if isinstance(given, list | tuple | set) else [given] * (given is not None)
    return ",".join(map(str, words)).lower().replace(",", " ").split()


def may_use_structure(problem: Problem, backend: str) -> bool:
    """Whether a method for gates or parities should bid. It need not look at the formula."""
    if problem.spend is not None or (problem.formula.constraints is None and problem.is_2cnf):
        return False
    if not problem.options:
        return True
    # Whoever steers a search wants that search.
    is_steered = not (CACHE | WITHOUT).keys() >= problem.options.keys()
    is_a_search = problem.task == "rows" or problem.only is not None
    return backend not in left_out(problem) and not (is_steered and is_a_search)
