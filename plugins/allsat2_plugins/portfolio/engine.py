"""Enters the lower bidders into a race."""

from dataclasses import replace
from typing import Any, Literal

from allsat2 import InputError, backends
from allsat2.plugin import Bid, Problem, bids, race
from allsat2_plugins._options import left_out
from allsat2_plugins.portfolio import BID


def count(problem: Problem) -> Any:
    return _race(problem, "count")


def compile(problem: Problem) -> Any:
    return _race(problem, "compile")


def _race(problem: Problem, way: Literal["count", "compile"]) -> Any:
    if (unwanted := left_out(problem)) and not set(unwanted).issubset(map(str.lower, backends())):
        given = problem.options["without"]
        raise InputError(f"the option without takes backends, like d4 or ganak, not {given!r}")
    posed = problem if problem.task == way else replace(problem, task=way)
    lower = [
        # With weights, whoever compiles is a counter too: the race adds the walk.
        bid._replace(problem=posed, way=way) if bid.walker and bid.way == "compile" else bid
        for bid in bids(posed)
        if bid.score < BID and bid.backend.name != "portfolio"
    ]
    lower = sorted((bid for bid in lower if bid.way == way), key=_place)
    answer = race(bid for bid in lower if bid.backend.name.lower() not in unwanted)
    problem.answered_by = answer.backend
    return answer.value


def _place(bid: Bid) -> tuple[bool, int]:
    """One that never gives way must not lead, or the others would never get a turn."""
    return "turns" not in bid.backend.capabilities, -bid.score
