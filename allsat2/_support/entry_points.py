"""The entry points of one group, found quickly.

Importing `importlib.metadata` takes a quarter of a small run's time. So the usual case, packages
installed in plain folders, is read here, and any other is left to it.
"""

import contextlib
import importlib
import importlib.machinery
import operator
import os
import sys
from collections.abc import Iterator
from pathlib import Path


def entry_points(group: str) -> list[tuple[str, str]]:
    """Each name with its target, "module" or "module:attribute".

    Those of allsat2 itself come first, so that a stranger cannot take over one of their names.
    """
    if _has_unusual_packages():
        from importlib import metadata

        points = metadata.entry_points(group=group)
        found = [(getattr(point.dist, "name", ""), point.name, point.value) for point in points]
    else:
        found = list(_read_declarations(group))
    ranked = {
        (package != "allsat2", "".join(value.partition("[")[0].split()), name.strip())
        for package, name, value in found
    }
    return [(name, target) for _, target, name in sorted(ranked)]


def load_target(target: str) -> object:
    module, _, attribute = target.partition(":")
    loaded = importlib.import_module(module)
    return operator.attrgetter(attribute)(loaded) if attribute else loaded


def _has_unusual_packages() -> bool:
    """Packages in zip files or eggs, or behind a finder of their own, as in a frozen program."""
    return any(str(entry).endswith(".egg") or Path(entry).is_file() for entry in sys.path) or any(
        hasattr(finder, "find_distributions") and finder is not importlib.machinery.PathFinder
        for finder in sys.meta_path
    )


def _entry_point_files() -> Iterator[tuple[str, str]]:
    """Each package and its entry_points.txt; an earlier one on the path hides its namesakes."""
    seen = set()
    for folder in sys.path:
        with contextlib.suppress(OSError):
            for child in os.listdir(folder or "."):  # noqa: PTH208 (Path objects are slow to make)
                stem, _, suffix = child.lower().rpartition(".")
                package = stem.partition("-")[0].replace(".", "_")
                if suffix in ("dist-info", "egg-info") and package not in seen:
                    seen.add(package)
                    with contextlib.suppress(OSError):
                        file = Path(folder, child, "entry_points.txt")
                        yield package, file.read_text("utf-8", "replace")


def _read_declarations(group: str) -> Iterator[tuple[str, str, str]]:
    for package, text in _entry_point_files():
        inside = False
        for line in map(str.strip, text.splitlines()):
            if line.startswith("["):
                inside = line == f"[{group}]"
            elif inside and "=" in line and not line.startswith("#"):
                name, _, value = line.partition("=")
                yield package, name, value
