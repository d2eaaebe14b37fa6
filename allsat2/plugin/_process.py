"""A child process that runs functions for us, so that a crash or a hang stays there.

`multiprocessing` would import the caller's main script again, which few scripts are written for.
"""

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from typing import IO, Any, TypeVar

from allsat2._support.errors import AllSatError, BackendError, describe

_Result = TypeVar("_Result")
_WAIT_SECONDS = 0.05
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from allsat2.plugin._process import serve; serve()"
)


class Worker:
    """It starts when first called, and again after a call that did not return."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def call(
        self, check: Callable[[], None], function: Callable[..., _Result], *arguments: Any
    ) -> _Result:
        """`function` must be importable. `check` runs while waiting, and gives up by raising."""
        child = self._child or self._start()
        try:
            with contextlib.suppress(BrokenPipeError):
                _send(child.stdin, (function, arguments))
            while True:
                with contextlib.suppress(queue.Empty):
                    reply = self._replies.get(timeout=_WAIT_SECONDS)
                    break
                check()
            if reply is None:
                raise BackendError(f"its process died ({describe_ending(child.wait())})")
        except BaseException:
            self.close()
            raise
        result: _Result
        result, error = reply
        if error is not None:
            raise error
        return result

    def close(self) -> None:
        child, self._child = self._child, None
        if child is not None:
            kill_group(child)
            with contextlib.suppress(OSError):
                assert child.stdin is not None
                child.stdin.close()

    def _start(self) -> "subprocess.Popen[bytes]":
        self._child = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for this process to handle.
        )
        self._replies = queue.SimpleQueue()
        threading.Thread(
            target=_receive, args=[self._child.stdout, self._replies.put], daemon=True
        ).start()
        return self._child


def kill_group(child: "subprocess.Popen[bytes]") -> None:
    """End a child that has a session of its own, with all that it started."""
    if child.returncode is None and hasattr(os, "killpg"):
        with contextlib.suppress(OSError):
            os.killpg(child.pid, signal.SIGKILL)
    child.kill()
    child.wait()


def describe_ending(status: int) -> str:
    return (
        (signal.strsignal(-status) or f"signal {-status}")
        if status < 0
        else f"exit status {status}"
    )


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe is not None
    pipe.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    pipe.flush()


def _receive(pipe: IO[bytes], deliver: Callable[[Any], None]) -> None:
    """Deliver each message, and None at the end."""
    with pipe, contextlib.suppress(Exception):
        while True:
            deliver(pickle.load(pipe))
    deliver(None)


def serve() -> None:
    """The child's side. It ends as soon as the parent is gone, also in the middle of a call."""
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # What a backend prints must not get among the replies.
    warnings.simplefilter("ignore")
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def deliver(message: object) -> None:
        if message is None:
            os._exit(0)
        calls.put(message)

    threading.Thread(target=_receive, args=[incoming, deliver], daemon=True).start()
    while True:
        function, arguments = calls.get()
        try:
            _send(outgoing, (function(*arguments), None))
        except (AllSatError, MemoryError, OSError) as error:
            _send(outgoing, (None, error))
        except Exception as error:
            _send(outgoing, (None, BackendError(describe(error))))
