"""The entry points of one group, found quickly.

Importing `importlib.metadata` takes a quarter of a small run's time. So the usual case, packages
installed in plain folders, is read here, and any other is left to it.
"""

import contextlib
import importlib
import importlib.machinery
import os
import sys
from collections.abc import Iterator
from pathlib import Path


def entry_point_targets(group: str) -> set[str]:
    """Each as "module" or "module:attribute"."""
    if _has_unusual_packages():
        from importlib.metadata import entry_points

        values = [point.value for point in entry_points(group=group)]
    else:
        values = [value for text in _declarations() for value in _section(text, group)]
    return {"".join(value.partition("[")[0].split()) for value in values}


def load_target(target: str) -> object:
    module, _, attributes = target.partition(":")
    found: object = importlib.import_module(module)
    for attribute in filter(None, attributes.split(".")):
        found = getattr(found, attribute)
    return found


def _has_unusual_packages() -> bool:
    """Packages in zip files or eggs, or behind a finder of their own, as in a frozen program."""
    return any(str(entry).endswith(".egg") or Path(entry).is_file() for entry in sys.path) or any(
        hasattr(finder, "find_distributions") and finder is not importlib.machinery.PathFinder
        for finder in sys.meta_path
    )


def _declarations() -> Iterator[str]:
    """The entry_points.txt of each package; an earlier one on the path hides its namesakes."""
    seen = set()
    for folder in sys.path:
        with contextlib.suppress(OSError):
            for child in os.listdir(folder or "."):  # noqa: PTH208 (Path objects are slow to make)
                stem, _, suffix = child.lower().rpartition(".")
                package = stem.partition("-")[0].replace(".", "_")
                if suffix in ("dist-info", "egg-info") and package not in seen:
                    seen.add(package)
                    with contextlib.suppress(OSError):
                        yield Path(folder, child, "entry_points.txt").read_text("utf-8", "replace")


def _section(text: str, group: str) -> Iterator[str]:
    inside = False
    for line in map(str.strip, text.splitlines() if group in text else ()):
        if line.startswith("["):
            inside = line == f"[{group}]"
        elif inside and "=" in line and not line.startswith("#"):
            yield line.partition("=")[2]
