"""The lazy factory that the built-in backends share."""

import importlib
import importlib.util
from collections.abc import Callable


def engine(module: str, needs: str | None = None, hint: str = "") -> Callable[[], object]:
    """Imports `module` when asked. `needs` is a library that may be absent, and `hint` the cure."""

    def load() -> object:
        if needs and not all(map(importlib.util.find_spec, [needs.partition(".")[0], needs])):
            raise ModuleNotFoundError(f"{needs} is not installed; {hint}")
        return importlib.import_module(module)

    return load
