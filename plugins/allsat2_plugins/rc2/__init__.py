"""The backend `rc2`: the cheapest models by MaxSAT, without a diagram of all."""

from collections.abc import Iterator

from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="rc2",
        description="PySAT's MaxSAT solver RC2, in turns with the diagram",
        capabilities={"best", "cnf", "projection"},
        suitability=_bid,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    """Parities, bounds and a sparse graph's cliques are hard as clauses, and easy as they are."""
    return 60 if problem.formula.constraints is None and problem.formula.edges is None else 0
