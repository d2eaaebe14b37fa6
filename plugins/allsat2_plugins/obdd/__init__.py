"""The backend `obdd`: an ordered decision diagram, built bottom-up from gates and constraints."""

from collections.abc import Iterator

from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy, _options

_DOES = {"rows", "search", "trial", "count", "compile", "turns", "steps", "extremes", "pruning"}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="obdd",
        description="an ordered diagram, built from gates, parities and bounds in the C++ kernel",
        capabilities=_DOES | {"cnf", "projection", "wildcards"},
        suitability=_bid,
        options=_options.CACHE | _options.WITHOUT,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if not _options.may_use_structure(problem, "obdd"):
        return 0
    if problem.only is not None:
        return 110
    from allsat2_plugins._native.structure import has_many_gates

    is_promising = problem.formula.constraints or has_many_gates(problem.formula, problem.check)
    if problem.task == "rows":
        return 20 if is_promising else 0
    return 45 if is_promising else 38
