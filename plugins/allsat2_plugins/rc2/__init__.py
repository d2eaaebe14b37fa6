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
    """Parities and bounds are hard for it as clauses, and easy for an ordered diagram."""
    return 60 if problem.formula.constraints is None else 0
