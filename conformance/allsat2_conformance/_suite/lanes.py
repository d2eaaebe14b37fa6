"""Runs cases side by side, each lane with a runner and a child process of its own."""

import contextlib
import queue
import threading
from collections.abc import Collection, Generator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor

from allsat2.plugin import wait_for
from allsat2_conformance._check.judge import Result
from allsat2_conformance._check.runner import Runner
from allsat2_conformance._check.subjects import Subject
from allsat2_conformance._suite.cases import MOST_SAMPLE_SYMBOLS, Case, run_case


def run_cases(
    cases: Sequence[Case],
    subjects: Sequence[Subject],
    without: Collection[str],
    timeout: float,
    lanes: int,
) -> Generator[list[Result]]:
    """The results of each case, in order. Closing this stops all work."""
    stopped = threading.Event()
    idle: queue.SimpleQueue[Runner] = queue.SimpleQueue()

    def check() -> None:
        if stopped.is_set():
            raise CancelledError

    def run(case: Case) -> list[Result]:
        runner = idle.get()
        try:
            return run_case(case, subjects, runner, without)
        finally:
            idle.put(runner)

    with contextlib.ExitStack() as stack:
        for _ in range(lanes):
            runner = Runner(timeout, check, MOST_SAMPLE_SYMBOLS)
            stack.callback(runner.close)
            idle.put(runner)
        threads = ThreadPoolExecutor(lanes)
        stack.callback(threads.shutdown, cancel_futures=True)
        stack.callback(stopped.set)
        yield from map(_result_of, [threads.submit(run, case) for case in cases])


def _result_of(future: Future[list[Result]]) -> list[Result]:
    # Ctrl-C in `futures.wait` can leave a lock held, and the lane would never end.
    running = threading.Lock()
    running.acquire()
    future.add_done_callback(lambda _: running.release())
    wait_for(lambda seconds: running.acquire(timeout=seconds), lambda: None)
    return future.result()
