"""The backend `blocking`: any CNF, by the kernel and PySAT with blocking clauses (§7.3)."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="blocking",
        description="A-I-I with long clauses; PySAT with blocking clauses where dead ends pile up",
        capabilities={"rows", "cursor", "search", "cnf", "projection", "wildcards"},
        suitability=lambda problem: 10,
        options={
            "solver": "the PySAT solver, such as cadical195 (default: minisat22)",
            "handoff": "off for the plain method, which does not use the kernel (default: on)",
        },
        load=_lazy.engine(f"{__name__}.engine"),
    )
