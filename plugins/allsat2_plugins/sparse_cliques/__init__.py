"""The backend `sparse-cliques`: the cliques of a large graph, from its edges alone."""

from collections.abc import Iterator

from allsat2 import UnsupportedError
from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy

_TAKES = {"2cnf", "extremes", "size", "wildcards"}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="sparse-cliques",
        description="a search around each vertex of a sparse graph, in the C++ kernel",
        capabilities={"rows", "search", "count", "compile"} | _TAKES,
        suitability=_bid,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if problem.formula.edges is None:
        raise UnsupportedError("it takes only all the cliques of a large sparse graph")
    return 120
