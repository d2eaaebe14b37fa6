"""Where parallel work runs: our threads, our processes, or the caller's executor."""

import contextlib
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from allsat2._support.errors import AllSatError, BackendError, InputError, describe

_Result = TypeVar("_Result")
_WAIT_SECONDS = 0.05
_context = threading.local()


def check_dismissed() -> None:
    """Raises in one of our own threads once its results are no longer wanted."""
    if getattr(_context, "dismissed", None) is not None and _context.dismissed.is_set():
        raise CancelledError


class Pool:
    def __init__(self, jobs: int, executor: Any, in_threads: bool) -> None:
        self.is_local = executor is None
        self._dismissed = threading.Event()
        self._in_threads = in_threads
        self._workers: list[Any] = []
        self._futures: set[Future[Any]] = set()
        if executor is None:
            self.size = jobs
            self._executor: Any = ThreadPoolExecutor(jobs, initializer=self._enter_thread)
        elif hasattr(executor, "get_executor") and hasattr(executor, "nthreads"):
            self.size = max(jobs, sum(executor.nthreads().values()))
            self._executor = executor.get_executor(pure=False)
        elif hasattr(executor, "submit"):
            self.size = max(jobs, getattr(executor, "_max_workers", 4))
            self._executor = executor
        else:
            raise InputError("executor must be a Dask Client or a concurrent.futures.Executor")

    def submit(self, function: Callable[..., _Result], *arguments: Any) -> "Future[_Result]":
        call = [function, *arguments]
        if self.is_local and not self._in_threads:
            call.insert(0, self._call_worker)
        future: Future[_Result] = self._executor.submit(*call)
        self._futures.add(future)
        return future

    def result(self, future: "Future[_Result]", check: Callable[[], None]) -> _Result:
        while not wait([future], _WAIT_SECONDS).done:
            check()
        self._futures.discard(future)
        try:
            return future.result()
        except (AllSatError, MemoryError, OSError):
            raise
        except Exception as error:
            raise BackendError(f"a parallel task failed: {describe(error)}") from error

    def close(self) -> None:
        self._dismissed.set()
        for future in self._futures:
            with contextlib.suppress(Exception):
                future.cancel()
        if self.is_local:
            self._executor.shutdown()
        for worker in self._workers:
            worker.close()

    def _enter_thread(self) -> None:
        _context.dismissed = self._dismissed
        if not self._in_threads:
            from allsat2.plugin._process import Worker

            _context.worker = Worker()
            self._workers.append(_context.worker)

    def _call_worker(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return _context.worker.call(check_dismissed, function, *arguments)
