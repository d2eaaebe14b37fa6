"""Finds backends and readers. pluggy isolates nothing, so each plugin is called on its own."""

import functools
import re
from collections.abc import Iterable
from typing import NamedTuple

import pluggy

from allsat2._support.entry_points import entry_points, load_target
from allsat2._support.errors import PLUGIN_FAULTS, describe, warn
from allsat2._types.answer import GUARANTEES
from allsat2.plugin._backend import Backend, never_bid
from allsat2.plugin._reader import Reader

_PROJECT = "allsat2"
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]*")

hookimpl = pluggy.HookimplMarker(_PROJECT)
_hookspec = pluggy.HookspecMarker(_PROJECT)


class _Hooks:
    @_hookspec
    def allsat2_backends(self) -> Iterable[Backend]:
        """Yield the plugin's backends."""
        raise NotImplementedError

    @_hookspec
    def allsat2_readers(self) -> Iterable[Reader]:
        """Yield the plugin's readers."""
        raise NotImplementedError


class Entry(NamedTuple):
    backend: Backend
    provider: str


class Registry:
    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.readers: dict[str, tuple[Reader, str]] = {}  # with their providers
        self.broken: dict[str, str] = {}
        self._manager = pluggy.PluginManager(_PROJECT)
        self._manager.add_hookspecs(_Hooks)

    def load_installed(self) -> None:
        for target in dict.fromkeys(target for _, target in entry_points(_PROJECT)):
            try:
                self.add(load_target(target), target)
            except PLUGIN_FAULTS as error:
                self.broken[target] = describe(error)
                warn(f"the plugin {target} is broken and was skipped: {describe(error)}")

    def add(self, plugin: object, provider: str) -> None:
        """Register a plugin's backends and readers: all of them, or none if it raises."""
        backends, readers = self._call_hooks(plugin, provider)
        for backend in backends:
            first = self.entries.setdefault(backend.name, Entry(backend, provider))
            if first.backend is not backend:
                _warn_of_twins(f"backend {backend.name!r}", first.provider, provider)
        for reader in readers:
            known, its_provider = self.readers.setdefault(reader.name, (reader, provider))
            if known is not reader:
                _warn_of_twins(f"reader {reader.name!r}", its_provider, provider)

    def bidders(self) -> list[Backend]:
        """An estimate must never stand in for a count unasked."""
        return [
            backend
            for backend, _ in self.entries.values()
            if backend.suitability is not never_bid and backend.guarantee != "estimate"
        ]

    def _call_hooks(self, plugin: object, provider: str) -> tuple[list[Backend], list[Reader]]:
        try:
            self._manager.register(plugin, provider)
            self._manager.check_pending()
            answers = self._manager.hook.allsat2_backends(), self._manager.hook.allsat2_readers()
        finally:
            if self._manager.is_registered(plugin):
                self._manager.unregister(plugin)
        if not any(answers):
            raise TypeError("it has no hook allsat2_backends or allsat2_readers that yields any")
        backends, readers = ([record for one in hook for record in one] for hook in answers)
        for backend in backends:
            _check_backend(backend)
        for reader in readers:
            _check_reader(reader)
        return backends, readers


def _warn_of_twins(what: str, first: str, second: str) -> None:
    warn(f"both {first} and {second} provide a {what}; using that of {first}")


def _check_reader(reader: object) -> None:
    if not isinstance(reader, Reader):
        raise TypeError(f"its hook yields a {type(reader).__name__}, not a Reader")
    if not _NAME.fullmatch(reader.name):
        raise ValueError(f"{reader.name!r} cannot be the name of a reader")
    if not all(
        len(word) > 1 and word[0] == "." and word == word.lower() for word in reader.suffixes
    ):
        raise ValueError(f"the suffixes of {reader.name} must be a set of str like '.abc'")


def _check_backend(backend: object) -> None:
    if not isinstance(backend, Backend):
        raise TypeError(f"its hook yields a {type(backend).__name__}, not a Backend")
    if not _NAME.fullmatch(backend.name) or backend.name == "auto":
        raise ValueError(f"{backend.name!r} cannot be the name of a backend")
    words = [*backend.capabilities, *backend.options]
    if isinstance(backend.capabilities, str) or not all(isinstance(word, str) for word in words):
        raise TypeError(f"the capabilities and options of {backend.name} must be sets of str")
    if backend.guarantee not in GUARANTEES:
        raise ValueError(f"{backend.guarantee!r} is no guarantee that {backend.name} could give")


@functools.cache
def registry() -> Registry:
    installed = Registry()
    installed.load_installed()
    return installed


def backends() -> dict[str, Backend]:
    """The installed backends, by name."""
    return {name: entry.backend for name, entry in registry().entries.items()}


def readers() -> dict[str, Reader]:
    return {name: reader for name, (reader, _) in registry().readers.items()}
