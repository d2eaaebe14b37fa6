"""Nearly all of PySAT's `add_clause` and `add_atmost` just pass a handle to a native function, and
note a failure. Ours call that function directly, which wins back the time that the ledger takes.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_PLACEHOLDER = "HANDLE"


def native_call_in(method: Any) -> tuple[str, Callable[..., bool] | None]:
    """The name of the handle and the function, if the method uses no other name."""
    match method.__code__.co_names:
        case (handle_name, "pysolvers", function_name, "status"):
            return handle_name, getattr(method.__globals__["pysolvers"], function_name, None)
    return _PLACEHOLDER, None


def name_the_handle(function: Any, handle_name: str) -> None:
    """Makes `self.HANDLE` in a function read this attribute. `getattr` would undo the gain."""
    names = [handle_name if name == _PLACEHOLDER else name for name in function.__code__.co_names]
    function.__code__ = function.__code__.replace(co_names=tuple(names))
