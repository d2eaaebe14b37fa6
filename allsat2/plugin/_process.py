"""Child processes, so that a crash or a hang stays there: one for functions, one for a program.

`multiprocessing` would import the caller's main script again, which few scripts are written for.
"""

import contextlib
import os
import pickle
import signal
import sys
from collections.abc import Callable, Container, Sequence
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any, TypeVar, cast

from allsat2._support.errors import BackendError, CrashError
from allsat2._support.stopping import Check, never_stop, wait_for
from allsat2._support.suspending import following_ctrl_z
from allsat2._support.threads import Bell, in_background
from allsat2.plugin import _child

_Result = TypeVar("_Result")
_KEPT_STDERR_BYTES = 4096
_SECONDS_FOR_LAST_WORDS = 0.5
_STANDARD_STREAMS = 3


class ChildProcess(contextlib.AbstractContextManager["ChildProcess"]):
    """Runs functions. It starts when first called, and again after a call that did not return.

    `close`, or leaving a `with` block, ends it with all that it started. `name` is for messages.
    """

    def __init__(self, name: str = "its process") -> None:
        self._name = name
        self._server: _Server | None = None

    def call(
        self, function: Callable[..., _Result], *arguments: Any, check: Check = never_stop
    ) -> _Result:
        """`function` must be importable. `check` runs while waiting, and gives up by raising."""
        server = self._server = self._server or _Server()
        try:
            if (reply := server.exchange((function, arguments), check)) is None:
                raise CrashError(self._name, *server.ending(check))
        except BaseException:
            self.close()
            raise
        result, error = pickle.loads(reply)
        if error is not None:
            raise BackendError(f"{self._name} failed: {error}") if isinstance(error, str) else error
        return cast(_Result, result)

    def close(self) -> None:
        server, self._server = self._server, None
        if server is not None:
            server.close()

    def __exit__(self, *exception: object) -> None:
        self.close()


def run_program(
    command: Sequence[str],
    stdin: str | Path,
    stdout: str | Path,
    check: Check = never_stop,
    good: Container[int] = (0,),
) -> None:
    """Run a program to its end. Raises `CrashError` unless its exit status is a `good` one."""
    with Path(stdin).open("rb") as given, Path(stdout).open("wb") as printed:
        program = _Program(command, stdin=given, stdout=printed)
    with contextlib.closing(program):
        status, stderr = program.ending(check)
    if status not in good:
        raise CrashError(command[0], status, stderr)


class _Program:
    """A running program. It has a session of its own, as Ctrl-C is for this process to handle."""

    def __init__(self, command: Sequence[str], **streams: Any) -> None:
        self._process: Any = Popen(command, stderr=PIPE, start_new_session=True, **streams)
        self._while_it_lives = contextlib.ExitStack()
        self._while_it_lives.enter_context(following_ctrl_z(self._process.pid))
        self._stderr = b""
        self._stderr_reader = in_background(self._keep_end_of_stderr)

    def ending(self, check: Check) -> tuple[int, str]:
        """Waits for its exit status and the end of its stderr."""
        status = in_background(self._process.wait).result(check)
        self._stderr_reader.wait(_SECONDS_FOR_LAST_WORDS)
        return status, self._stderr.decode(errors="replace")

    def close(self) -> None:
        if self._process.returncode is None and hasattr(os, "killpg"):
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        self._while_it_lives.close()

    def _keep_end_of_stderr(self) -> None:
        with self._process.stderr as pipe:
            while line := pipe.readline(_KEPT_STDERR_BYTES):
                self._stderr = (self._stderr + line)[-_KEPT_STDERR_BYTES:]


class _Server(_Program):
    """A running `_child.py`. It dies when our end of a pipe, the lifeline, is closed."""

    def __init__(self) -> None:
        with contextlib.ExitStack() as stack:
            # The pipe must not get the number of a standard stream that is closed.
            for _ in range(_STANDARD_STREAMS):
                stack.enter_context(Path(os.devnull).open("rb"))
            theirs, ours = os.pipe()
            stack.callback(os.close, theirs)
            self._lifeline = os.fdopen(ours, "wb")
            command = [sys.executable, _child.__file__, str(theirs), *map(str, sys.path)]
            passed = [theirs] if sys.platform == "linux" else []
            super().__init__(command, stdin=PIPE, stdout=PIPE, pass_fds=passed)
        self._replies: list[bytes] = []
        self._news = Bell()
        self._listener = in_background(
            _child.receive, self._process.stdout, self._deliver, self._news.ring
        )

    def exchange(self, message: object, check: Check) -> bytes | None:
        """The pickled reply; None if the child has ended."""
        with contextlib.suppress(BrokenPipeError):
            _child.send(self._process.stdin, message)
        wait_for(lambda seconds: self._news.wait(seconds) or self._listener.wait(0), check)
        return self._replies.pop() if self._replies else None

    def close(self) -> None:
        super().close()
        with self._lifeline, contextlib.suppress(OSError):
            self._process.stdin.close()

    def _deliver(self, reply: bytes) -> None:
        self._replies.append(reply)
        self._news.ring()
