"""What every command runs under: stops, warnings, progress, and errors as exit statuses."""

import contextlib
import io
import os
import select
import signal
import stat
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import IO, Any, NoReturn

from allsat2._io.sink import Sink, open_sink
from allsat2._support import errors
from allsat2._support.origins import origins_of
from allsat2._support.stopping import Deadline, Stops, never_stop, wait_for
from allsat2._support.suspending import passing_on_ctrl_z
from allsat2._support.threads import Bell, in_background
from allsat2.cli._hints import about_a_suffix
from allsat2.cli._terminal import StatusLine

_STDOUT = 1
# Exit statuses
_BAD_INPUT = 2
_OUT_OF_RESOURCES = 3
_KILLED_BY_SIGNAL = 128

_PIPE_BYTES = 1 << 20
_CLOSED_PIPE = "closed pipe"


class Supervisor:
    def __init__(self, output: str | None, timeout: float | None, cut_short: str) -> None:
        self._cut_short = cut_short or "the result is incomplete"
        self.deadline = Deadline(timeout)
        self.stops = Stops([signal.SIGINT, signal.SIGTERM])
        self.progress: Callable[[], str] | None = None
        self.sink: Sink | None = None
        self._path = None if output == "-" else output
        self.status = StatusLine()
        self.without_models = "the formula has no models"
        self.are_numbers_unseen = False  # if the user has written only names
        self.on_close = contextlib.ExitStack()
        self.on_exit = contextlib.ExitStack()  # after `fail`
        self._put_old_content_back: Callable[[], bool] = lambda: False

    @property
    def writes_to_a_terminal(self) -> bool:
        return self._path is None and isinstance(sys.stdout, io.IOBase) and sys.stdout.isatty()

    def report(self, text: str) -> None:
        self.progress = lambda: f"{text}, {self.status.seconds:.0f} s"

    def open_output(self, *inputs: str) -> Sink:
        sink = Sink(_unbuffered_stdout()) if self._path is None else open_sink(self._path)
        # Progress would tear the lines of a result on the same screen, where a pipe too may end.
        if self.status.enabled and _may_be_seen(self._path):
            sink.before_writing = self.status.disable
        for name in inputs:
            sink.protect(origins_of(sys.stdin if name == "-" else name))
        if self._path is not None and (hint := about_a_suffix(self._path)):
            self.status.say(f"hint: {hint}")
        if self._path is not None and sink.holds_old_content:
            from allsat2._io.old_content import old_content_of

            self._put_old_content_back = self.on_exit.enter_context(old_content_of(self._path))
        self.sink = sink
        return sink

    def write(self, text: str | bytes) -> None:
        (self.sink or self.open_output()).write(text.encode() if isinstance(text, str) else text)

    def close(self) -> None:
        self.status.close()
        self.on_close.close()
        if self.sink is not None:
            self.sink.close()

    @contextlib.contextmanager
    def watched(self) -> Iterator[None]:
        """Watch the clock and the pipe from a thread, so that no backend has to."""
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        finished = Bell()
        self.stops.accept_requests()
        watcher = in_background(self._watch, finished)
        try:
            yield
        finally:
            finished.ring()
            watcher.result(never_stop)

    def _watch(self, finished: Bell) -> None:
        if hasattr(signal, "pthread_sigmask"):
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
        wait_for(finished.wait, self._look_around)

    def _look_around(self) -> None:
        if self.stops.reason is not None:
            self.stops.request(self.stops.reason)  # Some code may have swallowed the exception.
        elif self._path is None and _reader_is_gone():
            self.stops.request(_CLOSED_PIPE)
        elif self.deadline.overdue():
            self.stops.request("timeout")
        elif self.progress is not None:
            self.status.show(self.progress)

    def fail(self, error: BaseException) -> NoReturn:
        reason = self.stops.reason if isinstance(error, KeyboardInterrupt) else None
        if isinstance(error, BrokenPipeError) or reason == _CLOSED_PIPE:
            sys.exit(0)
        if isinstance(error, errors.TooFewModelsError) and error.count == 0:
            self.status.say(self.without_models)
            if self.sink is not None:
                with contextlib.closing(self):
                    self.write("")
            sys.exit(0)
        if isinstance(error, errors.TimeLimitError) or reason == "timeout":
            message = f"stopped by the time-out of {self.deadline.seconds:g} s"
            status = _OUT_OF_RESOURCES
        elif isinstance(error, KeyboardInterrupt):
            message, status = "interrupted", _KILLED_BY_SIGNAL + self.stops.signal_number
        elif isinstance(error, MemoryError):
            message, status = "out of memory", _OUT_OF_RESOURCES
        elif isinstance(error, OSError):
            message = f"error: {error.filename or 'input or output'}: {error.strerror or error}"
            status = _BAD_INPUT
        else:
            message, status = f"error: {error}", _BAD_INPUT
        pointer: list[str] = []
        if isinstance(error, errors.ExpressionError):
            message, *pointer = message.split("\n")
        # What a stop or a full disk leaves can be resumed, but an error would only come again.
        is_a_fault = status == _BAD_INPUT and not isinstance(error, OSError)
        if self.sink is not None and (
            self.sink.holds_old_content or (is_a_fault and self._put_old_content_back())
        ):
            message += f"; {self._path} is unchanged"
        elif status != _BAD_INPUT:
            message += f"; {self._cut_short}"
        self.status.say(message, *pointer)
        if advice := getattr(error, "advice", ""):
            self.status.say(advice)
        sys.exit(status)


@contextlib.contextmanager
def supervised(
    output: str | None, timeout: float | None = None, cut_short: str = ""
) -> Iterator[Supervisor]:
    current = Supervisor(output, timeout, cut_short)
    with warnings.catch_warnings(), current.stops, current.on_exit, passing_on_ctrl_z():
        current.on_exit.enter_context(_silent_on_swallowed_stops())
        warnings.simplefilter("default", errors.AllSatWarning)
        warnings.showwarning = lambda text, *_, **__: current.status.say(f"warning: {text}")
        try:
            with contextlib.closing(current), current.watched():
                yield current
        except (errors.AllSatError, OSError, MemoryError, KeyboardInterrupt) as error:
            current.fail(error)


@contextlib.contextmanager
def _silent_on_swallowed_stops() -> Iterator[None]:
    """Python prints a traceback for one that strikes in a finalizer. It will be raised again."""

    def report_others(ignored: Any) -> None:
        if ignored.exc_type is not KeyboardInterrupt:
            report(ignored)

    report, sys.unraisablehook = sys.unraisablehook, report_others
    try:
        yield
    finally:
        sys.unraisablehook = report


def _may_be_seen(path: str | None) -> bool:
    try:
        status = os.fstat(_STDOUT) if path is None else os.stat(path)  # noqa: PTH116
        return not (stat.S_ISREG(status.st_mode) or os.path.samestat(status, os.stat(os.devnull)))  # noqa: PTH116
    except OSError:
        return False


def _unbuffered_stdout() -> IO[Any]:
    """Without a buffer, a write that a signal cuts short tells how far it got."""
    if sys.stdout is None:
        raise errors.InputError("standard output is closed")
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):  # A larger pipe means fewer turns with its reader.
            fcntl.fcntl(sys.stdout.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    try:
        return io.FileIO(sys.stdout.fileno(), "w", closefd=False)
    except io.UnsupportedOperation:
        sys.stdout.flush()
        return getattr(sys.stdout, "buffer", sys.stdout)


def _reader_is_gone() -> bool:
    if not hasattr(select, "poll"):
        return False
    poller = select.poll()
    poller.register(_STDOUT, select.POLLERR | select.POLLHUP)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0))
