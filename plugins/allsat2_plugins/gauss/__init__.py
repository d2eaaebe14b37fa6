"""The backend `gauss`: Gaussian elimination on the parities. Other backends do the rest."""

from collections.abc import Iterator

from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy, _options

_BIDS = {"count": 60, "sample": 60, "rows": 30}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="gauss",
        description="Gaussian elimination on the parities; other backends do the rest",
        capabilities={*_BIDS, "search", "trial", "streaming", "cnf", "projection", "wildcards"},
        suitability=_bid,
        options=_options.CACHE | _options.WITHOUT,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if problem.task not in _BIDS or not _options.may_use_structure(problem, "gauss"):
        return 0
    from allsat2_plugins._native.structure import is_small, structure_of

    formula = problem.formula
    has_whole = formula.constraints is not None and formula.constraints.parities
    if not has_whole and (
        is_small(formula) or not structure_of(formula, problem.check).has_parities
    ):
        return 0
    from allsat2_plugins.gauss.system import pays

    return _BIDS[problem.task] if pays(problem) else 0
