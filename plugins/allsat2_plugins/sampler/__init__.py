"""The backend `sampler`: exactly uniform draws from a diagram or from rows (§3.3)."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="sampler",
        description="uniform draws from a diagram or from rows, by their counts",
        capabilities={"draw"},
        load=_lazy.engine(f"{__name__}.engine"),
    )
