"""The backend `portfolio`: a race among all counters that bid less than it."""

from collections.abc import Iterator
from dataclasses import replace

from allsat2.plugin import Backend, Problem, bids, hookimpl
from allsat2_plugins import _lazy, _options

BID = 50


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="portfolio",
        description="a race among components, obdd, d4, ganak and any other counter that bids less",
        capabilities={"count", "compile", "steps", "weights", "cnf", "projection"},
        suitability=_bid,
        options=_options.WITHOUT | _options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    """With weights, it yields to the walker where a higher bidder would compile for that."""
    if problem.weights is None:
        return BID
    return BID - (bids(replace(problem, task="compile", weights=None))[0].score > BID)
