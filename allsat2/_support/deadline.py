"""The clock behind `timeout`."""

import numbers
import time

from allsat2._support.errors import InputError, TimeLimitError

# A run that is stopped while it reads its formula cannot even write a header and a summary,
# so reading may go on for this long after the time-out.
_GRACE_SECONDS = 0.4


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
