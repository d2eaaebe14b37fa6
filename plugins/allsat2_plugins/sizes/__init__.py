"""The backend `sizes`: models with few true or few false variables, without a diagram of all."""

from collections.abc import Iterator

from allsat2 import UnsupportedError
from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy, _options

_DOES = {"rows", "search", "count", "compile", "turns"}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="sizes",
        description="a search that stops at the size, unless compiling is quicker",
        capabilities=_DOES | {"size", "extremes", "cnf", "projection"},
        suitability=_bid,
        options=_options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if problem.size is None:
        raise UnsupportedError("it finds only the models of some sizes")
    if problem.formula.constraints is not None:
        raise UnsupportedError("it takes no long parities or bounds")
    if problem.formula.edges is not None:
        return 0  # Its forecast would need the clauses.
    if problem.only is not None and problem.is_2cnf:
        raise UnsupportedError("it leaves the extreme models of a 2-CNF to the search for those")
    from allsat2_plugins.sizes.plan import plan_for

    if not plan_for(problem).is_promising:
        return 0
    return 100 if problem.only is None else 105
