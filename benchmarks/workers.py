"""The timed work, ours and the peers'. Usage: workers.py RESULT_FILE FUNCTION ARGUMENT...

Each function imports what it needs before it starts its clock, and returns seconds and a value.
"""

import json
import os
import sys
from pathlib import Path
from time import perf_counter
from typing import Any

Result = tuple[float, Any]


def _warm_allsat2() -> None:
    import allsat2

    for clauses in ([[1, 2]], [[1, 2, 3]]):
        list(allsat2.solve(clauses))


def our_rows(path: str) -> Result:
    import allsat2

    _warm_allsat2()
    start = perf_counter()
    summary = allsat2.write_rows(allsat2.solve(path), os.devnull)
    return perf_counter() - start, [summary.rows, str(summary.count)]


def our_first_row(path: str) -> Result:
    import allsat2

    _warm_allsat2()
    start = perf_counter()
    row = next(allsat2.solve(path))
    return perf_counter() - start, len(row.pattern)


def pysat_first_model(path: str) -> Result:
    from pysat.formula import CNF
    from pysat.solvers import Solver

    start = perf_counter()
    solver = Solver(bootstrap_with=CNF(from_file=path).clauses)
    solver.solve()
    model = solver.get_model()
    return perf_counter() - start, len(model)


def pysat_models(path: str, name: str, seconds: str) -> Result:
    """How many models `enum_models` gives in so many seconds."""
    from pysat.formula import CNF
    from pysat.solvers import Solver

    solver = Solver(name=name, bootstrap_with=CNF(from_file=path).clauses)
    models = 0
    start = perf_counter()
    end = start + float(seconds)
    for _ in solver.enum_models():
        models += 1
        if perf_counter() > end:
            break
    return perf_counter() - start, models


def d4_compile(path: str) -> Result:
    import py_d4
    from pysat.formula import CNF

    formula = CNF(from_file=path)
    solver = py_d4.Solver(formula.clauses, formula.nv)
    start = perf_counter()
    solver.compile()
    return perf_counter() - start, True


if __name__ == "__main__":
    result_file, function, *arguments = sys.argv[1:]
    Path(result_file).write_text(json.dumps(globals()[function](*arguments)))
