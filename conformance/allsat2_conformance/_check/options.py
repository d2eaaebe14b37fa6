"""The options that `check` and `conformance` share: who is tested, and how."""

from collections.abc import Callable
from typing import Any

import click

from allsat2 import InputError, backends
from allsat2.cli.toolkit import format_option, output_option, settings_option
from allsat2_conformance._check import subjects
from allsat2_conformance._check.subjects import Exercise, Subject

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


def subject_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SUBJECT_OPTIONS):
        command = option(command)
    return command


def take_subjects(arguments: dict[str, Any], all_beside_externals: bool) -> list[Subject]:
    """Takes the values of `subject_options` that name subjects out of `arguments`."""
    externals = [
        subjects.external_subject(command, task)
        for key, task in _EXTERNALS.items()
        for command in arguments.pop(key)
    ]
    names = [name.strip() for value in arguments.pop("backend") for name in value.split(",")]
    if not names and (all_beside_externals or not externals):
        names = list(backends())
    options = arguments.pop("options")
    own = [s for name in dict.fromkeys(names) for s in subjects.backend_subjects(name, options)]
    if unused := set(options).difference(*(subject.options for subject in own)):
        raise InputError(f"none of these backends has an option {min(unused)!r}")
    return own + externals
