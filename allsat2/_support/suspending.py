"""Passes Ctrl-Z on to child processes, whose own sessions keep the terminal's signals from them."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any

_leaders: set[int] = set()  # of the children's groups
_holders: set[object] = set()  # of the handler


@contextlib.contextmanager
def following_ctrl_z(leader: int) -> Iterator[None]:
    """Meanwhile this child, with all that it starts, stops and goes on when we do."""
    _leaders.add(leader)
    try:
        with passing_on_ctrl_z():
            yield
    finally:
        _leaders.discard(leader)


@contextlib.contextmanager
def passing_on_ctrl_z() -> Iterator[None]:
    """Only the main thread can set a handler, so it enters this before others start children.

    It is not set for good, since it must wait for native code. A program's own is left alone.
    """
    _holders.add(holder := object())
    _replace_handler(signal.SIG_DFL, _suspend_all)
    try:
        yield
    finally:
        _holders.discard(holder)
        if not _holders:
            _replace_handler(_suspend_all, signal.SIG_DFL)


def _replace_handler(old: Any, new: Any) -> None:
    if sys.platform != "win32":
        is_main = threading.current_thread() is threading.main_thread()
        if is_main and signal.getsignal(signal.SIGTSTP) == old:
            signal.signal(signal.SIGTSTP, new)


def _suspend_all(number: int, frame: object) -> None:
    if sys.platform != "win32":
        # One that waits for its turn must stay stopped afterwards.
        running = list(filter(_is_running, _leaders.copy()))
        _signal_groups(running, signal.SIGSTOP)
        signal.signal(number, signal.SIG_DFL)
        try:
            signal.raise_signal(number)  # It returns when we are continued.
        finally:
            signal.signal(number, _suspend_all)
            _signal_groups(running, signal.SIGCONT)


def _is_running(pid: int) -> bool:
    import psutil

    try:
        process = psutil.Process(pid)
        # A fork of ours has our list, but not our children.
        return bool(process.ppid() == os.getpid() and process.status() != psutil.STATUS_STOPPED)
    except psutil.Error:
        return False


def _signal_groups(leaders: list[int], number: int) -> None:
    for leader in leaders:
        with contextlib.suppress(OSError):
            os.kill(-leader, number)
