"""The lazy factory that the built-in backends share."""

import functools
import importlib
from collections.abc import Callable
from importlib.util import find_spec


def engine(module: str, needs: str | None = None, hint: str = "") -> Callable[[], object]:
    """Imports `module` when asked. `needs` is a library that may be absent, and `hint` the cure."""

    @functools.cache
    def load() -> object:
        if needs and not is_installed(needs):
            raise ModuleNotFoundError(f"{needs} is not installed; {hint}")
        return importlib.import_module(module)

    return load


@functools.cache
def is_installed(library: str) -> bool:
    # The package is looked for first, as looking for its module would raise without it.
    return bool(find_spec(library.partition(".")[0]) and find_spec(library))
