"""A child process that runs functions for us, so that a crash or a hang stays there.

`multiprocessing` would import the caller's main script again, which few scripts are written for.
"""

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from allsat2._support.errors import BackendError, CrashError
from allsat2._support.stopping import Check, Deadline, never_stop, wait_for
from allsat2.plugin import _child

_Result = TypeVar("_Result")
_KEPT_STDERR_BYTES = 4096
_SECONDS_FOR_LAST_WORDS = 0.5


class ChildProcess(contextlib.AbstractContextManager["ChildProcess"]):
    """It starts when first called, and again after a call that did not return.

    `close`, or leaving a `with` block, ends it with all that it started. `name` is for messages.
    """

    def __init__(self, name: str = "its process") -> None:
        self._name = name
        self._running: _Running | None = None

    def call(
        self,
        function: Callable[..., _Result],
        *arguments: Any,
        check: Check = never_stop,
        timeout: float | None = None,
    ) -> _Result:
        """`function` must be importable. `check` runs while waiting, and gives up by raising."""
        deadline = Deadline(timeout)

        def check_both() -> None:
            check()
            deadline.check()

        running = self._running = self._running or _Running()
        try:
            if (reply := running.exchange((function, arguments), check_both)) is None:
                raise CrashError(self._name, *running.ending())
        except BaseException:
            self.close()
            raise
        result, error = pickle.loads(reply)
        if error is not None:
            raise BackendError(f"{self._name} failed: {error}") if isinstance(error, str) else error
        return cast(_Result, result)

    def close(self) -> None:
        running, self._running = self._running, None
        if running is not None:
            running.kill()

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Running:
    """One life of the child. A thread reads its replies, and another what it says on stderr."""

    def __init__(self) -> None:
        theirs, ours = os.pipe()
        self._lifeline = os.fdopen(ours, "wb")
        with os.fdopen(theirs, "rb"):
            self._process: Any = subprocess.Popen(
                [sys.executable, _child.__file__, str(theirs), *map(str, sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                pass_fds=[theirs] if sys.platform == "linux" else [],
                start_new_session=True,  # Ctrl-C is for this process to handle.
            )
        self._replies: list[bytes] = []
        self._news = threading.Semaphore(0)  # released for each reply, and at the end
        self._stderr = b""
        listening = self._process.stdout, self._deliver, self._news.release
        threading.Thread(target=_child.receive, args=listening, daemon=True).start()
        self._stderr_reader = threading.Thread(target=self._keep_end_of_stderr, daemon=True)
        self._stderr_reader.start()

    def exchange(self, message: object, check: Check) -> bytes | None:
        """The pickled reply; None if the child has ended."""
        with contextlib.suppress(BrokenPipeError):
            _child.send(self._process.stdin, message)
        wait_for(lambda seconds: self._news.acquire(timeout=seconds), check)
        return self._replies.pop() if self._replies else None

    def ending(self) -> tuple[int, str]:
        status = self._process.wait()
        self._stderr_reader.join(_SECONDS_FOR_LAST_WORDS)
        return status, self._stderr.decode(errors="replace")

    def kill(self) -> None:
        if self._process.returncode is None and hasattr(os, "killpg"):
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        with self._lifeline, contextlib.suppress(OSError):
            self._process.stdin.close()

    def _deliver(self, reply: bytes) -> None:
        self._replies.append(reply)
        self._news.release()

    def _keep_end_of_stderr(self) -> None:
        with self._process.stderr as pipe:
            while line := pipe.readline(_KEPT_STDERR_BYTES):
                self._stderr = (self._stderr + line)[-_KEPT_STDERR_BYTES:]
