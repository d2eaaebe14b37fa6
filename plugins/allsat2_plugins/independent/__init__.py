"""Methods of §1, §6 and §7 that share no search code with `aii`, for cross-checks.

They are written to be read, and `auto` never picks them.
"""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy
from allsat2_plugins._options import WARM


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="impose",
        description="clausal imposition with wildcards",
        capabilities={"rows", "2cnf", "projection", "wildcards"},
        load=_lazy.engine(f"{__name__}.impose"),
    )
    yield Backend(
        name="feder",
        description="the models one by one, with polynomial delay",
        capabilities={"rows", "2cnf", "projection", "one-by-one"},
        load=_lazy.engine(f"{__name__}.feder"),
    )
    yield Backend(
        name="pivot",
        description="pivotal decomposition with a PySAT oracle",
        capabilities={"rows", "search", "cnf", "projection"},
        load=_lazy.engine(f"{__name__}.pivot"),
    )
    yield Backend(
        name="bdd",
        description="the paths of a CUDD decision diagram",
        capabilities={"rows", "cnf", "projection"},
        load=_lazy.engine(
            f"{__name__}.bdd",
            "dd.cudd",
            "the extra [bdd] has it on x86-64 Linux, up to Python 3.13",
        ),
        options=WARM,
    )
    yield Backend(
        name="nbc",
        description="the models one by one from clingo, without blocking clauses",
        capabilities={"rows", "search", "cnf", "projection", "one-by-one"},
        load=_lazy.engine(f"{__name__}.nbc", "clingo", "it comes with the extra [nbc]"),
    )
