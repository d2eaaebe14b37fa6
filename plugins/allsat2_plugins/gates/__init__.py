"""The backend `gates`: samples of a circuit whose gates are shown, from a diagram of its inputs."""

from collections.abc import Iterator

from allsat2.plugin import Backend, Problem, hookimpl
from allsat2_plugins import _lazy, _options


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="gates",
        description="draws the inputs of a circuit from any diagram, and computes its gates",
        capabilities={"sample", "streaming", "cnf", "projection"},
        suitability=_bid,
        options=_options.CACHE | _options.WITHOUT,
        load=_lazy.engine(f"{__name__}.engine"),
    )


def _bid(problem: Problem) -> int:
    if not _options.may_use_structure(problem, "gates"):
        return 0
    from allsat2_plugins._native.structure import is_circuit, structure_of

    formula, check = problem.formula, problem.check
    return 55 if is_circuit(formula, check) and structure_of(formula, check).determined() else 0
