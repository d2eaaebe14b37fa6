"""The backend `aii`: All-Independent-Ideals in the C++ kernel."""

from collections.abc import Iterator

from allsat2.plugin import Backend, Engine, hookimpl


def _load() -> Engine:
    from allsat2_plugins.aii import engine

    return engine


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="aii",
        description="A-I-I in the C++ kernel, with pivots chosen on the fly",
        capabilities={"rows", "2cnf", "projection"},
        suitability=lambda problem: 100,
        load=_load,
    )
