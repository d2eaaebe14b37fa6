"""The backend `ganak`: the Ganak counter in a child process."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy
from allsat2_plugins._options import WARM

_WHERE_TO_GET_IT = (
    "pyganak has wheels for Linux with glibc 2.34 or later and Apple silicon, up to Python 3.13"
)


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="ganak",
        description="the Ganak counter, in a child process",
        capabilities={"count", "child", "share", "weights", "cnf", "projection"},
        suitability=lambda problem: 30 if _lazy.is_installed("pyganak") else 0,
        guarantee="probable",
        load=_lazy.engine(f"{__name__}.engine", "pyganak", _WHERE_TO_GET_IT),
        options=WARM,
    )
