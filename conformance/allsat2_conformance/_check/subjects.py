"""A subject is what can be put to the test: a backend at one of its tasks, or any command."""

import shlex
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from allsat2 import InputError
from allsat2.plugin import backend_named

Exercise: TypeAlias = Literal["rows", "wildcards", "count", "sample"]


@dataclass(frozen=True)
class Subject:
    name: str
    task: Exercise
    is_external: bool = False
    capabilities: frozenset[str] = frozenset()
    options: dict[str, str] = field(default_factory=dict)

    @property
    def flags(self) -> list[str]:
        """The arguments of `allsat2 check` that run it again."""
        if self.is_external:
            suffix = {"count": "-counter", "sample": "-sampler"}.get(self.task, "")
            return ["--backend", "aii,blocking", f"--external{suffix}", self.name]
        return ["--backend", self.name, *(f"--option={k}={v}" for k, v in self.options.items())]


def backend_subjects(name: str, options: dict[str, str]) -> Iterator[Subject]:
    backend = backend_named(name)
    own = {key: value for key, value in options.items() if key in backend.options}
    # A count or a sample that comes from rows would only test those rows again.
    can: dict[Exercise, bool] = {
        "rows": "rows" in backend.capabilities,
        "wildcards": "wildcards" in backend.capabilities,
        "count": backend.way_to("count") not in (None, "rows"),
        "sample": backend.way_to("sample") not in (None, "rows") or "draw" in backend.capabilities,
    }
    for task in filter(can.get, can):
        yield Subject(name, task, False, frozenset(backend.capabilities), own)


def external_subject(command: str, task: Exercise) -> Subject:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot split the command {command!r}: {error}") from None
    if not words or shutil.which(words[0]) is None:
        raise InputError(f"cannot find the program of the command {command!r}")
    return Subject(command, task, is_external=True)
