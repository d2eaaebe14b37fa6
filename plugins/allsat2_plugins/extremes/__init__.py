"""The backend `extremes`: minimal and maximal models, found without the others."""

from collections.abc import Iterator

from allsat2 import UnsupportedError
from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy, _options

_DOES = {"rows", "search", "count", "compile", "turns"}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="extremes",
        description="Bron and Kerbosch's search on a 2-CNF, and PySAT on any other",
        capabilities=_DOES | {"extremes", "pruning", "cnf", "projection"},
        suitability=_bid,
        options={"solver": "the PySAT solver"} | _options.CACHE | _options.WITHOUT,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if problem.only is None:
        raise UnsupportedError("it finds only minimal or maximal models")
    return 100
