"""A counter in a child process that can be paused, and so loses no work between its turns."""

import contextlib
import functools
import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import psutil

from allsat2._support.errors import BackendError, TimeLimitError
from allsat2._support.stopping import never_stop
from allsat2._support.threads import Bell, start_thread
from allsat2.plugin._backend import Problem, report_nothing
from allsat2.plugin._dispatch import Bid, backend_named
from allsat2.plugin._guard import blaming, require_possible
from allsat2.plugin._process import ChildProcess
from allsat2.plugin._weighing import engine_for


class Rival:
    """When its child has given a `count` or a `failure`, it rings `news`."""

    is_this_process = False
    """A backend may hand its work back to the dispatcher, and must not meet itself there again."""

    def __init__(self, bid: Bid, news: Bell) -> None:
        self.bid = bid
        self.count: Any = None
        self.failure: Exception | None = None
        self._news = news
        self._has_own_job = "child" in bid.backend.capabilities and bid.problem.weights is None
        self._on_close = contextlib.ExitStack()
        self._process: psutil.Process | None = None
        self.share = self._share()
        """The turns that it asks for in the long run, for one of any other. With 0 it stays out."""

    def work(self) -> None:
        """Start, or go on. It returns at once."""
        if self._process is not None:
            self._tell(psutil.Process.resume)
            return
        try:
            job = self._job()
            child = self._on_close.enter_context(ChildProcess(self.bid.backend.name))
            self._process = psutil.Process(child.call(os.getpid, check=self.bid.problem.check))
        except TimeLimitError:  # It is an OSError too.
            raise
        except (BackendError, OSError, psutil.Error) as error:
            self.failure = error
            return
        self._on_close.callback(start_thread(self._wait, child, job).join)

    def pause(self) -> None:
        self._tell(psutil.Process.suspend)

    def resident_bytes(self) -> int:
        sizes: list[int] = []
        self._tell(lambda process: sizes.append(process.memory_info().rss))
        return sum(sizes)

    def close(self) -> None:
        self._tell(psutil.Process.kill)
        self._on_close.close()

    def _share(self) -> int:
        backend = self.bid.backend
        try:
            with blaming(backend.name):
                if "share" in backend.capabilities:
                    return max(0, int(backend.engine().share(self.bid.problem)))
        except BackendError as error:
            self.failure = error
        return 1

    def _job(self) -> Callable[[], Any]:
        backend, problem = self.bid.backend, self.bid.problem
        if not self._has_own_job:
            portable = replace(problem, jobs=1, check=never_stop, report=report_nothing)
            return functools.partial(_count_here, backend.name, portable)
        with blaming(backend.name):
            job: Callable[[], Any] = self._on_close.enter_context(backend.engine().child(problem))
        return job

    def _tell(self, action: Callable[[psutil.Process], None]) -> None:
        """An engine may have started processes of its own."""
        if self._process is not None:
            with contextlib.suppress(psutil.NoSuchProcess):
                started = [] if self._has_own_job else self._process.children(recursive=True)
                for process in [self._process, *started]:
                    action(process)

    def _wait(self, child: ChildProcess, job: Callable[[], Any]) -> None:
        try:
            count = child.call(job)
            if not self._has_own_job:
                count, credited = count
                self.bid.problem._credited.update(credited)
            require_possible(self.bid.backend.name, count, self.bid.problem)
            self.count = count
        except Exception as error:
            self.failure = error
        self._news.ring()


def _count_here(name: str, problem: Problem) -> tuple[Any, set[str]]:
    Rival.is_this_process = True
    return engine_for(backend_named(name), problem).count(problem), problem._credited
