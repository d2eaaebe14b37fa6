"""The options that several built-in backends read, each with its line of help."""

from collections.abc import Mapping
from typing import Any

from allsat2 import InputError

_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}

CACHE = {"cache_mb": "MB for the cache (default: 2000; for a count, at most 1/4 of the memory)"}
WARM = {"warm": "on keeps the child process for the next call, for many small ones (default: off)"}


def is_on(options: Mapping[str, Any], name: str, by_default: bool) -> bool:
    switch = options.get(name, by_default)
    if str(switch).lower() not in _SWITCH:
        raise InputError(f"the option {name} is on or off, not {switch!r}")
    return _SWITCH[str(switch).lower()]
