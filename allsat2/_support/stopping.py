"""How work is cut short: by the clock behind `timeout`, or by Ctrl-C."""

import _thread
import math
import numbers
import signal
import threading
import time
import weakref
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias, TypeVar

from allsat2._support.errors import InputError, TimeLimitError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# Long work calls a check often. It stops that work by raising.
Check: TypeAlias = Callable[[], None]

# A run that is stopped while it reads its formula cannot even write a header and a summary,
# so reading may go on for this long after the time-out.
_GRACE_SECONDS = 0.4
_SECONDS_BETWEEN_CHECKS = 0.05
_ITEMS_BETWEEN_CHECKS = 4096
_WAKE_UP: signal.Signals = getattr(signal, "SIGALRM", signal.SIGABRT)
# Wrappers such as timeout(1) signal both the process and its group.
_ECHO_SECONDS = 0.15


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


def time_limit(seconds: float) -> Check:
    """A check that raises `TimeLimitError` once so many seconds have passed."""
    return Deadline(seconds).check


def never_stop() -> None:
    """The check of work that has no time-out."""


def checking(items: Iterable[_Item], check: Check) -> Iterator[_Item]:
    for number, item in enumerate(items):
        if number % _ITEMS_BETWEEN_CHECKS == 0:
            check()
        yield item


def wait_for(is_done: Callable[[float], object], check: Check) -> None:
    """Wait, and call `check` meanwhile. `is_done` takes a time-out, as `Event.wait` does."""
    while not is_done(_SECONDS_BETWEEN_CHECKS):
        check()


class _Mark:
    """Lives as long as the exception that carries it, which itself takes no weak reference."""


class Stops:
    """Holds a stop, which is a signal or a `request`, back until it leaves the output whole.

    While this is entered, a stop raises KeyboardInterrupt only inside `allowing`. If that is
    swallowed, as it is in a finalizer, the next request raises it again.
    A second signal from the user raises anywhere, as the way out of a write that is stuck.
    Signals that the program ignores or handles itself are left alone.
    """

    def __init__(self, signals: Iterable[signal.Signals] = (signal.SIGINT,)) -> None:
        self.reason: str | None = None
        self.signal_number: int = signal.SIGINT
        self._signals = signals
        self._previous: dict[int, Any] = {}
        self._allowed = False
        self._signalled_at = -math.inf
        self._under_way: Callable[[], _Mark | None] = lambda: None

    def __enter__(self) -> "Stops":
        if threading.current_thread() is threading.main_thread():
            for number in self._signals:
                if signal.getsignal(number) in (signal.default_int_handler, signal.SIG_DFL):
                    self._previous[number] = signal.signal(number, self._on_signal)
        return self

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)

    def allowing(self, work: Callable[..., _Result], *arguments: Any) -> _Result:
        """Call `work`, which may be stopped at any point."""
        try:
            self._allowed = True
            if self.reason is not None:
                raise self._marked_interrupt()
            return work(*arguments)
        finally:
            self._allowed = False

    def accept_requests(self) -> None:
        """Let other threads call `request`. Only the main thread can do this."""
        self._previous[_WAKE_UP] = signal.signal(_WAKE_UP, self._on_request)

    def request(self, reason: str) -> None:
        self.reason = self.reason or reason
        if hasattr(signal, "pthread_kill"):
            # A real signal also ends a read or a write that is waiting.
            signal.pthread_kill(threading.main_thread().ident or 0, _WAKE_UP)
        else:
            _thread.interrupt_main(_WAKE_UP)

    def _on_signal(self, number: int, frame: object) -> None:
        if self.reason is None:
            self.reason, self.signal_number = "interrupted", number
            self._signalled_at = time.monotonic()
        elif time.monotonic() > self._signalled_at + _ECHO_SECONDS:
            raise KeyboardInterrupt
        self._on_request(number, frame)

    def _on_request(self, number: int, frame: object) -> None:
        if self._allowed and self.reason is not None and self._under_way() is None:
            raise self._marked_interrupt()

    def _marked_interrupt(self) -> KeyboardInterrupt:
        interrupt = KeyboardInterrupt()
        vars(interrupt)["mark"] = mark = _Mark()
        self._under_way = weakref.ref(mark)
        return interrupt
