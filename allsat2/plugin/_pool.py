"""Where parallel work runs: our threads, our child processes, or the caller's executor."""

import collections
import contextlib
import functools
import itertools
import queue
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from typing import Any, TypeVar

from allsat2._support.errors import AllSatError, BackendError, InputError, describe
from allsat2._support.stopping import Check, wait_for
from allsat2._support.suspending import passing_on_ctrl_z
from allsat2._support.threads import Outcome, start_thread
from allsat2.plugin._process import ChildProcess

_Result = TypeVar("_Result")
_ASSUMED_WORKERS = 4
_this_thread = threading.local()


def check_dismissed() -> None:
    """Raises in one of our own threads once its results are no longer wanted."""
    if hasattr(_this_thread, "dismissed") and _this_thread.dismissed.is_set():
        raise CancelledError


class Pool(contextlib.AbstractContextManager["Pool"]):
    """Without an executor it has `jobs` threads. Unless `in_threads`, each drives a child."""

    def __init__(self, jobs: int, executor: Any, in_threads: bool) -> None:
        self.kind = "executor" if executor is not None else "threads" if in_threads else "processes"
        self._dismissed = threading.Event()
        self._children: list[ChildProcess] = []
        self._futures: dict[Outcome[Any], Future[Any]] = {}  # of the caller's executor
        self._threads = _DaemonThreads(jobs, self._enter_thread)
        if executor is None:
            self.size = jobs
        elif hasattr(executor, "get_executor") and hasattr(executor, "nthreads"):  # Dask
            self.size = max(jobs, sum(executor.nthreads().values()))
            self._executor = executor.get_executor(pure=False)
        elif hasattr(executor, "submit"):
            self.size = max(jobs, getattr(executor, "_max_workers", _ASSUMED_WORKERS))
            self._executor = executor
        else:
            raise InputError("executor must be a Dask Client or a concurrent.futures.Executor")
        self._while_open = contextlib.ExitStack()
        if self.kind == "processes":
            self._while_open.enter_context(passing_on_ctrl_z())

    def submit(self, work: Callable[..., _Result], *arguments: Any) -> Outcome[_Result]:
        outcome: Outcome[_Result] = Outcome()
        if self.kind == "executor":
            future = self._futures[outcome] = self._executor.submit(work, *arguments)
            future.add_done_callback(lambda done: outcome.settle(done.result))
        else:
            call = [_call_child, work] if self.kind == "processes" else [work]
            self._threads.submit(functools.partial(outcome.settle, *call, *arguments))
        return outcome

    def result(self, outcome: Outcome[_Result], check: Check) -> _Result:
        wait_for(outcome.wait, check)
        self._futures.pop(outcome, None)
        try:
            return outcome.result(check)
        except (AllSatError, MemoryError, OSError):
            raise
        except Exception as error:
            raise BackendError(f"a parallel task failed: {describe(error)}") from error

    def map(
        self, work: Callable[[Any], _Result], items: Iterable[Any], check: Check, ahead: int
    ) -> Iterator[_Result]:
        """The results in order, with `ahead` more tasks under way than have been asked for."""
        outcomes = (self.submit(work, item) for item in items)
        pending = collections.deque(itertools.islice(outcomes, ahead))
        while pending:
            pending.extend(itertools.islice(outcomes, 1))
            yield self.result(pending.popleft(), check)

    def __exit__(self, *exception: object) -> None:
        self._dismissed.set()
        for future in self._futures.values():
            with contextlib.suppress(Exception):
                future.cancel()
        self._threads.shutdown()
        for child in self._children:
            child.close()
        self._while_open.close()

    def _enter_thread(self) -> None:
        _this_thread.dismissed = self._dismissed
        _this_thread.child = ChildProcess("a job's process")  # It starts only if it is called.
        self._children.append(_this_thread.child)


class _DaemonThreads:
    """Like `ThreadPoolExecutor`, which will not do once the main thread has ended.

    That would then hold up the exit for a daemon's tasks, and refuse those of any other thread.
    """

    def __init__(self, size: int, on_start: Callable[[], None]) -> None:
        self._size, self._on_start = size, on_start
        self._threads: list[threading.Thread] = []
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()

    def submit(self, task: Callable[[], None]) -> None:
        self._tasks.put(task)
        if len(self._threads) < self._size:
            self._threads.append(start_thread(self._serve))

    def shutdown(self) -> None:
        """Tasks that have not begun are dropped."""
        with contextlib.suppress(queue.Empty):
            while True:
                self._tasks.get_nowait()
        self._tasks.put(None)
        # A generator that holds a pool may be closed at exit, when daemon threads run no more.
        for thread in () if sys.is_finalizing() else self._threads:
            thread.join()

    def _serve(self) -> None:
        self._on_start()
        while task := self._tasks.get():
            task()
            del task  # It holds its result, which may be large.
        self._tasks.put(None)  # for the next thread


def _call_child(work: Callable[..., Any], *arguments: Any) -> Any:
    return _this_thread.child.call(work, *arguments, check=check_dismissed)
