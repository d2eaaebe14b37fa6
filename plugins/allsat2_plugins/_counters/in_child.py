"""The calls into d4 and Ganak. They run in a child, which starts sooner without allsat2."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

_D4_PAGE_BYTES = 1 << 27  # By default d4 reserves 4 GiB at once, and crashes under a memory limit.
_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4  # from glibc's malloc.h


def count(counter: Callable[[Path], str], path: Path, free: int) -> int:
    """With `free` more variables than the file has."""
    # The counters turn long integers into text and back.
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    return int(counter(path)) << free


def prepare_for_reuse() -> None:
    import ctypes

    libc = ctypes.CDLL(None)
    libc.srand(1)  # As at the start. d4 uses `rand`, and a diagram must not depend on earlier ones.
    # d4 clears a table of 64 MB in each call. Getting those pages anew takes most of its time.
    if hasattr(libc, "mallopt"):
        libc.mallopt(_M_MMAP_MAX, 0)
        libc.mallopt(_M_TRIM_THRESHOLD, 1 << 30)


def d4_count(path: Path) -> str:
    return str(_d4_solver(path).count().getResult())


def d4_compile(path: Path) -> bytes:
    return str(_d4_solver(path).compile().getNNFString()).encode()


def ganak_count(path: Path) -> str:
    import pyganak

    counter = pyganak.Counter()
    for words in map(str.split, path.read_text().splitlines()):
        if words[0] == "p":
            counter.new_vars(int(words[2]))
        elif words[0] == "c":
            counter.set_sampling_set(list(map(int, words[3:-1])))
        else:
            counter.add_clause(list(map(int, words[:-1])))
    return str(counter.count())


def _d4_solver(path: Path) -> Any:
    import py_d4

    settings = py_d4.dump_options_to_dict(py_d4.OptionDpllStyleMethod())
    for page in ("sizeFirstPage", "sizeAdditionalPage"):
        settings["cache"]["bucket"][page] = str(_D4_PAGE_BYTES)
    return py_d4.Solver(str(path), py_d4.load_options_from_dict(settings))
