"""The backend `portfolio`: our counter first, and then turns among it, d4 and Ganak."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy, _options


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="portfolio",
        description="components first; then it, d4 and ganak by turns",
        capabilities={"count", "compile", "cnf", "projection"},
        suitability=lambda problem: 50,
        options=_options.WITHOUT | _options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )
