"""The backend `components`: the kernel's own counter for any CNF."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy, _options


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="components",
        description="a search with components and a cache, in the C++ kernel",
        capabilities={"count", "compile", "turns", "steps", "weights", "cnf", "projection"},
        suitability=lambda problem: 40,
        options=_options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )
