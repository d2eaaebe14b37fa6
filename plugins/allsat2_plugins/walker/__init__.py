"""The backend `walker`: sizes, extremes, weights and costs, by walks over any backend's diagram."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="walker",
        description="walks over the diagram that another backend compiles",
        capabilities={"walk", "size", "extremes", "weights", "best", "cnf", "projection"},
        suitability=lambda problem: 50,
        load=_lazy.engine(f"{__name__}.engine"),
    )
