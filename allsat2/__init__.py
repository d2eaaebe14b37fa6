"""All models of a Boolean formula, compressed into disjoint rows with don't-cares.

Public is what a module exports whose path has no underscore. docs/development.md has the map.
"""

import importlib

from allsat2 import _old_pickles

_old_pickles.register()

__version__ = "0.1.0"

__all__ = ["compile", "count", "enum_models", "model_arrays", "sample", "sample_arrays", "solve"]
__all__ += ["backbone", "backends", "best", "generate", "marginals", "named", "parse"]
__all__ += ["load", "read", "read_dimacs", "read_rows", "row_schema", "solve_to_file", "write_rows"]
__all__ += ["Formula", "Header", "Row", "RowStream", "Space", "Summary"]
__all__ += ["AllSatError", "AllSatWarning", "BackendError", "InputError", "TimeLimitError"]
__all__ += ["TooFewModelsError", "UnsupportedError"]

TYPE_CHECKING = False  # Importing it from `typing` would take longer than all the rest.
if TYPE_CHECKING:
    from allsat2._api import (
        backbone,
        best,
        compile,
        count,
        enum_models,
        marginals,
        model_arrays,
        sample,
        sample_arrays,
        solve,
        solve_to_file,
    )
    from allsat2._engine.files import read
    from allsat2._engine.space import Space, load
    from allsat2._io.formulas.dimacs import read_dimacs
    from allsat2._io.formulas.expression import parse
    from allsat2._io.row_files import read_rows
    from allsat2._io.row_reader import row_schema
    from allsat2._io.row_writer import write_rows
    from allsat2._support.errors import (
        AllSatError,
        AllSatWarning,
        BackendError,
        InputError,
        TimeLimitError,
        TooFewModelsError,
        UnsupportedError,
    )
    from allsat2._types.formula import Formula
    from allsat2._types.generate import generate
    from allsat2._types.names import named
    from allsat2._types.records import Header, Summary
    from allsat2._types.row import Row
    from allsat2._types.stream import RowStream
    from allsat2.plugin._registry import backends
else:
    # A name is imported when it is first used, as most programs with `allsat2.solvers` use none.
    _HOMES = {
        "_api": """backbone best compile count enum_models marginals model_arrays sample
            sample_arrays solve solve_to_file""",
        "_engine.files": "read",
        "_engine.space": "Space load",
        "_io.formulas.dimacs": "read_dimacs",
        "_io.formulas.expression": "parse",
        "_io.row_files": "read_rows",
        "_io.row_reader": "row_schema",
        "_io.row_writer": "write_rows",
        "_support.errors": """AllSatError AllSatWarning BackendError InputError TimeLimitError
            TooFewModelsError UnsupportedError""",
        "_types.formula": "Formula",
        "_types.generate": "generate",
        "_types.names": "named",
        "_types.records": "Header Summary",
        "_types.row": "Row",
        "_types.stream": "RowStream",
        "plugin._registry": "backends",
    }

    def __getattr__(name: str) -> object:
        if name == "plugin":
            return importlib.import_module(".plugin", __name__)
        for home, names in _HOMES.items():
            if name in names.split():
                globals()[name] = getattr(importlib.import_module(f".{home}", __name__), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
