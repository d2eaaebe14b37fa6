"""The program that a `ChildProcess` runs: `_child.py LIFELINE PATH...`.

It imports only the standard library, so a function that needs no allsat2 starts quickly.
"""

import contextlib
import os
import pickle
import queue
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from typing import IO, Any


def send(pipe: IO[bytes], message: object) -> None:
    """A message is pickled twice, so that one that cannot be unpickled leaves the pipe in order."""
    pickle.dump(pickle.dumps(message), pipe)
    pipe.flush()


def receive(pipe: IO[bytes], deliver: Callable[[bytes], Any], on_end: Callable[[], Any]) -> None:
    with pipe, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            deliver(pickle.load(pipe))
    on_end()


def _die_with_parent(lifeline: int) -> None:
    """Have Linux kill us, and what we start, when the parent's end of this pipe is closed.

    A thread cannot see to that while native code holds the GIL.
    """
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpgrp())
        fcntl.fcntl(lifeline, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _serve() -> None:
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a backend reads or prints must not get among the messages.
    for standard_stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), standard_stream)
    warnings.simplefilter("ignore")
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    listening = incoming, calls.put, lambda: os._exit(0)
    threading.Thread(target=receive, args=listening, daemon=True).start()
    while True:
        try:
            function, arguments = pickle.loads(calls.get())
            send(outgoing, (function(*arguments), None))
        except Exception as error:
            # An error of another library may not pickle, so it goes as text.
            ours = getattr(sys.modules.get("allsat2"), "AllSatError", ())
            is_known = isinstance(error, (ours, MemoryError, OSError))
            send(outgoing, (None, error if is_known else f"{type(error).__name__}: {error}"))


if __name__ == "__main__":
    sys.path[:] = sys.argv[2:]
    _die_with_parent(int(sys.argv[1]))
    _serve()
