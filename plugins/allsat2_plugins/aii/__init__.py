"""The backend `aii`: All-Independent-Ideals in the C++ kernel."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy, _options

_TAKES = {"2cnf", "projection", "wildcards"}


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="aii",
        description="A-I-I in the C++ kernel, with pivots chosen on the fly",
        capabilities={"rows", "cursor", "count", "compile", "steps"} | _TAKES,
        suitability=lambda problem: 100,
        options=_options.CACHE,
        load=_lazy.engine(f"{__name__}.engine"),
    )
