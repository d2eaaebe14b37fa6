"""The one door for backends and readers, ours and strangers' alike. See docs/plugins.md.

Behind it lie the records that backends give and get, finding and choosing them, and their tools.
"""

import importlib
from typing import TYPE_CHECKING

from allsat2._support.digits import from_decimal, to_decimal
from allsat2._support.errors import CrashError, NoSuchRowError, quote
from allsat2._support.memory import memory_limit
from allsat2._support.stopping import time_limit, wait_for
from allsat2._types.answer import Answer
from allsat2._types.block import Block, PatternList
from allsat2._types.diagram import Diagram, RowDiagram
from allsat2._types.formula import Bound, Constraints
from allsat2._types.simplify import compact, simplify
from allsat2.plugin._backend import Backend, Draw, Problem
from allsat2.plugin._cursor import Cursor
from allsat2.plugin._dispatch import Bid, backend_named, bids
from allsat2.plugin._race import choose_backend, race
from allsat2.plugin._reader import InputFile, Reader
from allsat2.plugin._registry import hookimpl

__all__ = ["Backend", "Draw", "Problem", "backend_named", "choose_backend", "hookimpl"]
__all__ += ["Answer", "Bid", "Circuit", "InputFile", "Reader", "bids", "race"]
__all__ += ["Bound", "Constraints", "formula_of", "whole_weights"]
__all__ += ["Block", "Cursor", "Diagram", "NoSuchRowError", "PatternList", "RowDiagram"]
__all__ += ["ChildProcess", "CrashError", "Oracle", "memory_limit", "simplify", "wait_for"]
__all__ += ["compact", "from_decimal", "quote", "run_program", "time_limit", "to_decimal"]

if TYPE_CHECKING:
    from allsat2._types.gates.adding import formula_of
    from allsat2._types.gates.circuit import Circuit
    from allsat2._types.weights import whole_weights
    from allsat2.plugin._oracle import Oracle
    from allsat2.plugin._process import ChildProcess, run_program
else:
    # Importing these would slow the start of every run, so it waits until they are used.
    _LAZY = {"Oracle": "._oracle", "ChildProcess": "._process", "run_program": "._process"}
    _LAZY["Circuit"] = "allsat2._types.gates.circuit"
    _LAZY["whole_weights"] = "allsat2._types.weights"
    _LAZY["formula_of"] = "allsat2._types.gates.adding"

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_LAZY[name], __name__), name)
