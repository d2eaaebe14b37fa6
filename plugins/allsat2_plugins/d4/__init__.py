"""The backend `d4`: the d4 compiler in a child process, loaded into the kernel's diagram."""

from collections.abc import Iterator

from allsat2.plugin import Backend, hookimpl
from allsat2_plugins import _lazy
from allsat2_plugins._options import WARM

_WHERE_TO_GET_IT = "d4solver has wheels for x86-64 Linux with glibc and Windows, up to Python 3.13"


@hookimpl
def allsat2_backends() -> Iterator[Backend]:
    yield Backend(
        name="d4",
        description="the d4 compiler, in a child process",
        capabilities={"count", "child", "compile", "cnf", "projection"},
        suitability=lambda problem: 35 if _lazy.is_installed("py_d4") else 0,
        load=_lazy.engine(f"{__name__}.engine", "py_d4", _WHERE_TO_GET_IT),
        options=WARM,
    )
