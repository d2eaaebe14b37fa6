"""Threads that the main thread can wait for, though Ctrl-C may strike it at any point.

`Event`, `Semaphore` and `Future` are written in Python. An interrupt can leave one locked, and
then the thread that needs it never ends. A plain lock and `SimpleQueue` are safe from that.
"""

import contextlib
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from allsat2._support.stopping import Check, wait_for

_Result = TypeVar("_Result")


class Bell:
    """Wakes one thread. A ring that nobody waits for is kept for the next `wait`."""

    def __init__(self) -> None:
        self._silence = threading.Lock()
        self._silence.acquire()

    def ring(self) -> None:
        with contextlib.suppress(RuntimeError):  # It is ringing already.
            self._silence.release()

    def wait(self, seconds: float) -> bool:
        return self._silence.acquire(timeout=seconds)


class Outcome(Generic[_Result]):
    """What work in another thread returns or raises."""

    def __init__(self) -> None:
        self._is_known = False
        self._error: BaseException | None = None
        self._bell = Bell()

    def settle(self, work: Callable[..., _Result], *arguments: Any) -> None:
        try:
            self._result = work(*arguments)
        except BaseException as error:
            self._error = error
        self._is_known = True
        self._bell.ring()

    def wait(self, seconds: float) -> bool:
        return self._is_known or self._bell.wait(seconds)

    def result(self, check: Check) -> _Result:
        wait_for(self.wait, check)
        if self._error is not None:
            raise self._error
        return self._result


def in_background(work: Callable[..., _Result], *arguments: Any) -> Outcome[_Result]:
    outcome: Outcome[_Result] = Outcome()
    start_thread(outcome.settle, work, *arguments)
    return outcome


def start_thread(work: Callable[..., object], *arguments: Any) -> threading.Thread:
    """It does not hold up the exit."""
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    try:
        thread.start()
    except RuntimeError as error:
        # `start` waits on an `Event`, which can fail over an interrupt.
        if isinstance(interrupt := error.__context__, KeyboardInterrupt):
            raise interrupt from None
        raise
    return thread
