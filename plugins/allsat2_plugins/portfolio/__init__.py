"""The backend `portfolio`: a race among all counters that bid less than it."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy, _options

BID = 50


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="portfolio",
        description="a race among components, obdd, d4, ganak and any other counter that bids less",
        capabilities={"count", "compile", "steps", "cnf", "projection"},
        suitability=lambda problem: BID,
        options=_options.WITHOUT | _options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )
