"""The race: who of the bidders gives the answer.

They go in the order of their bids. Each works until it has the answer, fails, gives up, or gives
way. For a diagram, giving way passes the turn on. Backends count their steps for that, so the same
one wins on every machine. A count is the same whoever finds it, so there it opens the race by the
clock. Rows cannot be taken back, so for those a backend may only stand a trial before the first.
A search for the best models reports its steps, and those pay for tries at a diagram.
"""

import copy
import operator
from collections.abc import Callable, Generator, Iterable
from typing import Any, TypeAlias

import _allsat2_tuning as _tuning
from allsat2._support.errors import BackendError, TimeLimitError, UnsupportedError, warn
from allsat2._support.stopping import Check
from allsat2._types.answer import Answer
from allsat2._types.diagram import Diagram
from allsat2.plugin._backend import Backend, Problem
from allsat2.plugin._dispatch import Bid, bids, check_options, guarantee_of
from allsat2.plugin._guard import blaming, require_possible
from allsat2.plugin._weighing import engine_for

# It yields its share of the clock when it gives way, and is sent the check to go on with. A share
# of 0 gives way only to others that take turns.
Turns: TypeAlias = Generator[int, Check, Any]
_Work: TypeAlias = Callable[[Bid, Any], Any]


def race(entrants: Iterable[Bid], *, last: Callable[[], Any] | None = None) -> Answer:
    """A count or a diagram, from bids whose way is "count" or "compile".

    `last` is the caller's own method. It gives the value if all others have failed, or have used up
    their problem's `steps`, and no backend is named then. Without it, too few steps give None.
    """
    if last is None:
        return credited(*winner_of(entrants, _refuse))
    if others := list(entrants):
        try:
            bid, value = winner_of(others, _refuse)
            if value is not None:
                return credited(bid, value)
        except BackendError as error:
            warn(f"{error}; trying another method{_effect_of_losing(others[0])}")
    return Answer(last(), "", "exact")


def winner_of(entrants: Iterable[Bid], otherwise: _Work) -> tuple[Bid, Any]:
    """With what it has found. `otherwise` is the work of a bid with any other way."""
    waiting: list[tuple[Bid, Turns | None]] = [(bid, None) for bid in entrants]
    if not waiting:
        raise UnsupportedError("no backend has entered the race")
    while True:
        bid, begun = waiting.pop(0)
        alike = [at for at, (other, _) in enumerate(waiting) if other.way == bid.way]
        bid.problem.answered_by = None
        if bid.way == "best" and waiting:
            bid = _with_tries_of(waiting[0][0], bid)
        try:
            turns = begun or _turns(bid, bool(alike), otherwise)
            share = turns.send(bid.problem.check) if begun else next(turns)
        except StopIteration as end:
            if end.value is not None or not (waiting or bid.problem.steps is None):
                return bid, end.value
            if not waiting:
                raise BackendError(
                    f"{bid.backend.name} has given up, and no other is left"
                ) from None
        except _OvertakenError as overtaken:
            if overtaken.winner is not None:
                return overtaken.winner
        except BackendError as error:
            if not waiting:
                raise
            warn(f"{error}; trying {waiting[0][0].backend.name}{_effect_of_losing(bid)}")
        else:
            if share == 0:
                alike = [at for at in alike if _takes_turns_with(waiting[at][0], bid)]
            elif bid.way == "count":
                from allsat2.plugin._clock import count_by_the_clock

                return count_by_the_clock(bid, turns, share, [waiting[at][0] for at in alike])
            waiting.insert(alike[-1] + 1 if alike else 0, (bid, turns))


def first_to_stand(entrants: list[Bid]) -> tuple[Bid, Any]:
    """The first that is available and passes its trial, with its engine. No work is done yet."""
    winner, engine = winner_of([bid._replace(way="rows") for bid in entrants], lambda _, its: its)
    return next(bid for bid in entrants if bid.backend is winner.backend), engine


def choose_backend(problem: Problem, name: str = "auto") -> tuple[Backend, Any]:
    """The named backend, or the one that suits the whole `problem` best, with its engine loaded."""
    check_options(problem.options, name)
    if not (whole := [bid for bid in bids(problem, name) if bid.problem is problem]):
        raise UnsupportedError(
            "no backend takes all of this problem; compile it, and ask the space"
        )
    bid, engine = first_to_stand(whole)
    return bid.backend, engine


def credited(bid: Bid, value: Any) -> Answer:
    """The problems that this one was made of learn who has answered it."""
    problem = bid.problem
    name = problem.answered_by or bid.backend.name
    problem._credited.add(bid.backend.name)
    problem.answered_by = name
    if (guarantee := guarantee_of(problem._credited)) != "exact":
        doubted = [one for one in sorted(problem._credited) if guarantee_of([one]) != "exact"]
        name = "+".join(dict.fromkeys([*name.split("+"), *doubted]))
    return Answer(value, name, guarantee)


class _OvertakenError(BaseException):
    """Ends a search for the best models. It is no `Exception`, so that the search gets no blame."""

    def __init__(self, winner: tuple[Bid, Any] | None) -> None:
        self.winner = winner


def _with_tries_of(compiler: Bid, searcher: Bid) -> Bid:
    """As the search reports its steps, the compiler gets ever longer tries. The search goes on."""
    if compiler.way != "compile" or "steps" not in compiler.backend.capabilities:
        return searcher
    tried = compiler._replace(problem=copy.copy(compiler.problem))
    is_2cnf = "cnf" not in compiler.backend.capabilities
    share = _tuning.SHARE_OF_A_TRY_ON_A_2CNF if is_2cnf else _tuning.SHARE_OF_A_TRY
    literals = 0 if is_2cnf else len(tried.problem.formula.flat)
    spent, next_try = 0, _tuning.LEAST_TRY_FOR_A_LITERAL * literals / share

    def spend(steps: int) -> None:
        nonlocal spent, next_try
        if (spent := spent + steps) > _tuning.MOST_STEPS_OF_A_SEARCH and not is_2cnf:
            raise _OvertakenError(None)
        if spent <= next_try:
            return
        tried.problem.steps = int(spent * share)
        next_try = spent * _tuning.GROWTH_OF_TRIES
        if (winner := winner_of([tried], _refuse))[1] is not None:
            raise _OvertakenError(winner)

    problem = copy.copy(searcher.problem)
    problem.spend = spend
    return searcher._replace(problem=problem)


def _refuse(bid: Bid, engine: Any) -> None:
    raise UnsupportedError(f"{bid.backend.name} can neither count nor compile")


def _takes_turns_with(other: Bid, bid: Bid) -> bool:
    """One that leaves a part of the problem to the walker is only a last resort."""
    return "turns" in other.backend.capabilities and other.problem is bid.problem


def _effect_of_losing(bid: Bid) -> str:
    is_alike = bid.way == "count" or bid.problem.task in ("rows", "best")
    return "" if is_alike else ", for which a seed gives other samples"


def _passes_its_trial(bid: Bid, engine: Any) -> bool:
    try:
        with blaming(bid.backend.name):
            return bool(engine.trial(bid.problem))
    except TimeLimitError:
        return False  # The next one ends the rows in order, with a header and a summary.


def _turns(bid: Bid, has_rivals: bool, otherwise: _Work) -> Turns:
    backend, problem = bid.backend, bid.problem
    engine = engine_for(backend, problem)
    is_on_trial = has_rivals and problem.task == "rows" and "trial" in backend.capabilities
    if is_on_trial and not _passes_its_trial(bid, engine):
        return None
    if bid.way not in ("count", "compile"):
        return otherwise(bid, engine)
    takes_turns = has_rivals and "turns" in backend.capabilities and problem.steps is None
    with blaming(backend.name):
        if takes_turns:
            value = yield from engine.turns(problem)
        else:
            value = getattr(engine, bid.way)(problem)
        if value is None and (takes_turns or problem.steps is not None):
            return None
        if bid.way == "compile" and not isinstance(value, Diagram):
            raise TypeError(f"compile gave a {type(value).__name__}, not a Diagram")
        count = value if bid.way == "count" else operator.index(value.count())
    require_possible(backend.name, count, problem)
    return value
