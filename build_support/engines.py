"""Asks for an engine only where its wheel can be installed. scikit-build-core calls this.

A marker knows the system and Python's version, but neither the C library nor the ABI.
"""

import os
import re
from collections.abc import Mapping
from typing import Any

from packaging.tags import Tag, parse_tag, sys_tags


class Engines:
    """Adds the `engines` of pyproject.toml to the dependencies, or to their `extra`."""

    def build_state(self, state: str) -> None:
        self._is_sdist = state == "sdist"

    def dynamic_wheel(self, settings: Mapping[str, Any]) -> dict[str, bool]:
        return {"dependencies": True, "optional-dependencies": True}

    def dynamic_metadata(self, settings: Mapping[str, Any], project: object) -> dict[str, Any]:
        dependencies: list[str] = []
        extras: dict[str, list[str]] = {}
        # What an sdist names, every wheel that is made of it must name too.
        for engine in [] if self._is_sdist else settings["engines"]:
            if _has_wheel(engine["glibc"], _target_tags()):
                group = (
                    extras.setdefault(engine["extra"], []) if "extra" in engine else dependencies
                )
                group.append(engine["requirement"])
        return {"dependencies": dependencies, "optional-dependencies": extras}


def _target_tags() -> list[Tag]:
    """Those of this Python, unless scikit-build-core is told to build for another."""
    if given := os.environ.get("SKBUILD_WHEEL_TAGS"):
        return [tag for text in given.split(";") for tag in parse_tag(text)]
    return list(sys_tags())


def _has_wheel(least_glibc: str, tags: list[Tag]) -> bool:
    """As far as the marker cannot tell. Free-threaded Python has ABIs like cp313t."""
    usual = [tag for tag in tags if re.fullmatch(r"cp\d+", tag.abi)]
    return any("linux" not in t.platform or _glibc(t) >= _version(least_glibc) for t in usual)


def _glibc(tag: Tag) -> tuple[int, ...]:
    named = re.match(r"manylinux_(\d+_\d+)", tag.platform)
    return _version(named[1]) if named else ()


def _version(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.split(r"[._]", text)))
