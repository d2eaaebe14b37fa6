"""The clock behind `timeout`, and the way to wait without missing it."""

import numbers
import time
from collections.abc import Callable
from typing import TypeAlias

from allsat2._support.errors import InputError, TimeLimitError

# Long work calls a check often. It stops that work by raising.
Check: TypeAlias = Callable[[], None]

# A run that is stopped while it reads its formula cannot even write a header and a summary,
# so reading may go on for this long after the time-out.
_GRACE_SECONDS = 0.4
_SECONDS_BETWEEN_CHECKS = 0.05


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, numbers.Real) and seconds >= 0):
            raise InputError(f"the time-out must be a number of seconds, not {seconds!r}")
        self.seconds = seconds
        self._start = time.monotonic()

    def passed(self, grace: float = 0) -> bool:
        return self.seconds is not None and time.monotonic() - self._start >= self.seconds + grace

    def check(self, grace: float = 0) -> None:
        if self.passed(grace):
            raise TimeLimitError(f"the time-out of {self.seconds:g} s has passed")

    def overdue(self) -> bool:
        return self.passed(_GRACE_SECONDS)

    def check_overdue(self) -> None:
        self.check(_GRACE_SECONDS)


def never_stop() -> None:
    """The check of work that has no time-out."""


def wait_for(is_done: Callable[[float], object], check: Check) -> None:
    """Wait, and call `check` meanwhile. `is_done` takes a time-out, as `Event.wait` does."""
    while not is_done(_SECONDS_BETWEEN_CHECKS):
        check()
