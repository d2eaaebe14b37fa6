"""The backend `blocking`: a PySAT solver with blocking clauses (§7.3), for any CNF."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="blocking",
        description="PySAT with blocking clauses; the rest of each cube goes to a 2-CNF backend",
        capabilities={"rows", "cursor", "cnf", "projection", "wildcards"},
        suitability=lambda problem: 10,
        options={
            "solver": "the PySAT solver, such as cadical195 (default: minisat22)",
            "handoff": "off for the plain method, which uses no other backend (default: on)",
        },
        load=_lazy.engine(f"{__name__}.engine"),
    )
