"""The backend `aii-paper`: Wild's pipeline as the paper states it, written to be read.

Marcel Wild, "Compression with wildcards: All models of a Boolean 2-CNF", arXiv:1208.2559.
Start at `engine.py`.
"""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="aii-paper",
        description="the paper's A-I-I in plain Python, in shelling order; a slow reference",
        capabilities={"rows", "2cnf", "projection"},
        load=_lazy.engine(f"{__name__}.engine"),
    )
