"""Enters the lower bidders into a race, unless the formula is too easy to be worth one."""

from dataclasses import replace
from typing import Any

from allsat2 import InputError, backends
from allsat2.plugin import Problem, bids, race
from allsat2_plugins.components.engine import Way, quickly
from allsat2_plugins.portfolio import BID


def count(problem: Problem) -> Any:
    return _race(problem, "count")


def compile(problem: Problem) -> Any:
    return _race(problem, "compile")


def _race(problem: Problem, way: Way) -> Any:
    unwanted = _left_out(problem)
    posed = problem if problem.task == way else replace(problem, task=way)
    if "components" not in unwanted and (found := quickly(posed, way)) is not None:
        problem.answered_by = "components"
        return found
    lower = [bid for bid in bids(posed) if bid.way == way and bid.score < BID]
    # One that never gives way must not lead, or the others would never get a turn.
    lower.sort(key=lambda bid: "turns" not in bid.backend.capabilities)
    answer = race(bid for bid in lower if bid.backend.name.lower() not in unwanted)
    problem.answered_by = answer.backend
    return answer.value


def _left_out(problem: Problem) -> list[str]:
    if (given := problem.options.get("without")) is None:
        return []
    words = given if isinstance(given, list | tuple | set) else [given]
    names = ",".join(map(str, words)).lower().replace(",", " ").split()
    if not set(names).issubset(map(str.lower, backends())):
        raise InputError(f"the option without takes backends, like d4 or ganak, not {given!r}")
    return names
