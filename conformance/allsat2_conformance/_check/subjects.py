"""Who is put to the test, and the options that say so. A subject is a backend or a command."""

import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import click

from allsat2 import Formula, InputError, UnsupportedError, backends
from allsat2.cli.toolkit import format_option, output_option, settings_option
from allsat2.plugin import Backend, Problem, backend_named

Exercise: TypeAlias = Literal["rows", "wildcards", "count", "sample", "best"]

_ON_WINDOWS = sys.platform == "win32"
_SECONDS = click.FloatRange(0, 1e9, min_open=True)
_EXTERNALS: dict[str, Exercise] = {
    "external": "rows",
    "external_counter": "count",
    "external_sampler": "sample",
}
_SUBJECT_OPTIONS = [
    click.option("--backend", metavar="A,B", multiple=True, help="These backends, not all."),
    click.option(
        "--external", metavar="'COMMAND {}'", multiple=True, help="A solver that lists models."
    ),
    click.option("--external-counter", metavar="'COMMAND {}'", multiple=True, help="A counter."),
    click.option(
        "--external-sampler", metavar="'COMMAND {} {n}'", multiple=True, help="A sampler."
    ),
    settings_option,
    click.option(
        "--timeout", type=_SECONDS, default=30, metavar="S", help="For each run. [default: 30]"
    ),
    format_option("table", "json"),
    output_option,
]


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


def split_command(command: str) -> list[str]:
    """Quotes hold a word together. On Windows a backslash is part of a path, and no escape."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if _ON_WINDOWS:
        words.escape = ""
    return list(words)


def join_command(words: list[str]) -> str:
    """As this system's shell takes it."""
    return subprocess.list2cmdline(words) if _ON_WINDOWS else shlex.join(words)


def only_walks(capabilities: Collection[str]) -> bool:
    """Such a backend finds no models, so a plain formula would only test the one that does."""
    return "walk" in capabilities and {"rows", "count", "compile"}.isdisjoint(capabilities)


def backend_subjects(name: str, options: dict[str, str]) -> Iterator[Subject]:
    backend = backend_named(name)
    own = {key: value for key, value in options.items() if key in backend.options}
    walks, draws = only_walks(backend.capabilities), "draw" in backend.capabilities
    # A count or a sample that comes from rows would only test those rows again.
    can: dict[Exercise, bool] = {
        "rows": walks or "rows" in backend.capabilities,
        "wildcards": "wildcards" in backend.capabilities,
        "count": walks or backend.way_to("count") not in (None, "rows"),
        "sample": walks or draws or backend.way_to("sample") not in (None, "rows"),
        "best": "best" in backend.capabilities,
    }
    for task in filter(can.get, can):
        yield Subject(name, task, False, frozenset(backend.capabilities), own)


def _external_subject(command: str, task: Exercise) -> Subject:
    try:
        words = split_command(command)
    except ValueError as error:
        raise InputError(f"cannot split the command {command!r}: {error}") from None
    if not words or shutil.which(words[0]) is None:
        raise InputError(f"cannot find the program of the command {command!r}")
    return Subject(command, task, is_external=True)


def subject_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SUBJECT_OPTIONS):
        command = option(command)
    return command


def take_subjects(arguments: dict[str, Any], is_for_the_suite: bool) -> list[Subject]:
    """Takes the values of `subject_options` that name subjects out of `arguments`.

    Only the suite asks about more than plain formulas, and only it needs no backend as a measure.
    """
    externals = [
        _external_subject(command, task)
        for key, task in _EXTERNALS.items()
        for command in arguments.pop(key)
    ]
    names = [name.strip() for value in arguments.pop("backend") for name in value.split(",")]
    if not names and not is_for_the_suite:
        names = [name for name, backend in backends().items() if _takes_plain_formulas(backend)]
    elif not names and not externals:
        names = list(backends())
    options = arguments.pop("options")
    own = [s for name in dict.fromkeys(names) for s in backend_subjects(name, options)]
    if unused := set(options).difference(*(subject.options for subject in own)):
        raise InputError(f"none of these backends has an option {min(unused)!r}")
    return [s for s in own if is_for_the_suite or s.task != "best"] + externals


def _takes_plain_formulas(backend: Backend) -> bool:
    """One that serves sizes or extremes may serve nothing else. Then it refuses the simplest."""
    if only_walks(backend.capabilities):
        return False
    if {"size", "extremes"}.intersection(backend.capabilities):
        try:
            backend.suitability(Problem(Formula([[1, 2]])))
        except Exception as error:  # Any other error is for its run to show.
            return not isinstance(error, UnsupportedError)
    return True
