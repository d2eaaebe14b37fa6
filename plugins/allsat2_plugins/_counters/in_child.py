"""The child process of `_isolation.py`: _child.py JOB FOLDER PATH."""

import json
import os
import sys
from pathlib import Path
from typing import Any

_OUT_OF_MEMORY = 3
_PR_SET_PDEATHSIG = 1
_SIGKILL = 9


def _d4_solver(path: Path) -> Any:
    import py_d4

    # By default d4 reserves 4 GiB at once, and crashes under a memory limit.
    settings = py_d4.dump_options_to_dict(py_d4.OptionDpllStyleMethod())
    settings["cache"]["bucket"] |= dict.fromkeys(
        ["sizeFirstPage", "sizeAdditionalPage"], str(1 << 27)
    )
    return py_d4.Solver(str(path), py_d4.load_options_from_dict(settings))


def d4_count(path: Path) -> str:
    return str(_d4_solver(path).count().getResult())


def d4_compile(path: Path) -> str:
    return str(_d4_solver(path).compile().getNNFString())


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


def _die_with_parent() -> None:
    """The counters hold the GIL, so no thread of ours could notice that the parent was killed."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, _SIGKILL)


def main(job: str, folder: str, path: str) -> None:
    sys.path[:] = json.loads(path)
    _die_with_parent()
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        Path(folder, "result").write_text(globals()[job](Path(folder, "formula.cnf")))
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    os._exit(0)  # Freeing a large cache would only take time.


if __name__ == "__main__":
    main(*sys.argv[1:])
