"""The timed work, ours and the peers'. Usage: workers.py RESULT_FILE CAP FUNCTION ARGUMENT...

Each function imports what it needs before it starts its clock, and returns seconds and a value.
"""

import io
import itertools
import json
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any

Result = tuple[float, Any]


def _start_clock() -> float:
    """The cap is on processor time, since d4 takes SIGALRM for itself."""
    signal.setitimer(signal.ITIMER_PROF, float(sys.argv[2]))
    return perf_counter()


def _read(path: str) -> tuple[list[list[int]], int]:
    import allsat2

    formula = allsat2.read_dimacs(path)
    return list(formula), formula.num_vars


def read_with_weights(path: str | Path) -> tuple[Any, dict[int, Any] | None]:
    """The formula, and its weights by literal if it has any."""
    import warnings

    import allsat2
    from allsat2._engine.weighing import files_weights

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", allsat2.AllSatWarning)
        formula = allsat2.read_dimacs(path)
        return formula, files_weights(formula, formula.columns) or None


def _warm_allsat2() -> None:
    import allsat2

    for clauses in ([[1, 2]], [[1, 2, 3]]):
        list(allsat2.solve(clauses))
        allsat2.sample(clauses, 1)


def our_rows(path: str, kind: str = "plain") -> Result:
    import allsat2

    _warm_allsat2()
    start = _start_clock()
    summary = allsat2.write_rows(allsat2.solve(path, wildcards=kind == "wildcards"), os.devnull)
    return perf_counter() - start, [summary.rows, str(summary.count)]


def our_hard_rows(path: str) -> Result:
    """PySAT is imported, as it is for the peer."""
    from allsat2.plugin import Oracle, backend_named

    backend_named("obdd").engine()
    Oracle([]).find_model()
    return our_rows(path)


def pysat_loop(path: str) -> Result:
    from pysat.solvers import Solver

    import allsat2

    formula, models = allsat2.read_dimacs(path), 0
    clauses, shown = list(formula), [variable - 1 for variable in formula.columns]
    start = _start_clock()
    solver = Solver(bootstrap_with=[*clauses, [formula.num_vars, -formula.num_vars]])
    while solver.solve():
        model, models = solver.get_model(), models + 1
        solver.add_clause([-model[index] for index in shown])
    return perf_counter() - start, str(models)


def our_first_row(path: str, rows: str = "1") -> Result:
    import allsat2

    _warm_allsat2()
    start = _start_clock()
    *_, row = itertools.islice(allsat2.solve(path), int(rows))
    return perf_counter() - start, len(row.pattern)


def pysat_first_model(path: str) -> Result:
    from pysat.formula import CNF
    from pysat.solvers import Solver

    start = _start_clock()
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
    start = _start_clock()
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
    start = _start_clock()
    solver.compile()
    return perf_counter() - start, True


def our_count(path: str) -> Result:
    import allsat2

    _warm_allsat2()
    formula, weights = read_with_weights(path)
    start = _start_clock()
    try:  # The cap on processor time does not see our children.
        count = allsat2.count(formula, timeout=float(sys.argv[2]), weights=weights)
    except (allsat2.TimeLimitError, MemoryError):
        return float(sys.argv[2]), None
    return perf_counter() - start, [hex(count.numerator), hex(count.denominator)]


def d4_count(path: str) -> Result:
    """It takes a projection only from a file, so for one its time includes reading that."""
    import py_d4

    import allsat2

    formula = allsat2.read_dimacs(path)
    clauses, num_vars, shown = list(formula), formula.num_vars, formula.projection
    if shown is not None:
        Path("shown.cnf").write_text(
            allsat2.Formula(clauses, num_vars, projection=shown).to_dimacs()
        )
    start = _start_clock()
    solver = py_d4.Solver(clauses, num_vars) if shown is None else py_d4.Solver("shown.cnf")
    solver.count().getResult()
    return perf_counter() - start, True


def ganak_count(path: str) -> Result:
    return timed_ganak(*read_with_weights(path), _start_clock)[0], True


def timed_ganak(
    formula: Any,
    weights: dict[int, Any] | None = None,
    start_clock: Callable[[], float] = perf_counter,
) -> Result:
    import pyganak

    clauses = list(formula)
    start = start_clock()
    counter = pyganak.WeightedCounter() if weights else pyganak.Counter()
    counter.new_vars(formula.num_vars)
    counter.add_clauses(clauses)
    if formula.projection is not None:
        counter.set_sampling_set(list(formula.projection))
    for literal, weight in (weights or {}).items():
        counter.set_lit_weight(literal, float(weight))
    count = counter.count()
    return perf_counter() - start, count


def tiny_counts(who: str, num_vars: str, size: str) -> Result:
    """The mean time for a random 3-CNF, and its mean count. PySAT makes a solver and lists them."""
    import random

    from pysat.solvers import Solver

    import allsat2

    def list_them(clauses: list[list[int]]) -> int:
        with Solver(bootstrap_with=clauses) as solver:
            return sum(1 for _ in solver.enum_models())

    rng, variables = random.Random(0), range(1, int(num_vars) + 1)
    formulas = [
        [[v * rng.choice((1, -1)) for v in rng.sample(variables, 3)] for _ in range(int(size))]
        for _ in range(2000)
    ]
    count = allsat2.count if who == "allsat2" else list_them
    count([[1, 2, 3]])
    start = _start_clock()
    total = sum(count(clauses) for clauses in formulas)
    return (perf_counter() - start) / len(formulas), total / len(formulas)


def our_samples(path: str, size: str) -> Result:
    import allsat2

    _warm_allsat2()
    formula = allsat2.read_dimacs(path)
    start = _start_clock()
    try:
        space = allsat2.compile(formula, timeout=float(sys.argv[2]))
    except (allsat2.TimeLimitError, MemoryError):
        return float(sys.argv[2]), None
    space.sample(int(size), seed=1)
    return perf_counter() - start, [hex(space.count), "1"]


def ddnnife_samples(path: str, size: str) -> Result:
    import py_d4
    from ddnnife import Ddnnf

    clauses, num_vars = _read(path)
    start = _start_clock()
    Path("circuit.nnf").write_text(py_d4.Solver(clauses, num_vars).compile().getNNFString())
    circuit = Ddnnf.from_file("circuit.nnf", num_vars)
    circuit.rc()
    circuit.as_mut().random([], int(size), 1)
    return perf_counter() - start, True


def drop_in_models(path: str, most: str) -> Result:
    from allsat2.solvers import Solver

    solver = Solver(bootstrap_with=_read(path)[0])
    models = 0
    start = _start_clock()
    for _ in itertools.islice(solver.enum_models() or (), int(most)):
        models += 1
    return perf_counter() - start, models


def array_models(path: str, most: str) -> Result:
    import allsat2

    next(allsat2.model_arrays([[1, 2]]))
    formula = allsat2.read_dimacs(path)
    models = 0
    start = _start_clock()
    for batch in allsat2.model_arrays(formula):
        if (models := models + len(batch)) >= int(most):
            break
    return perf_counter() - start, models


def clasp_models(path: str, most: str) -> Result:
    """By its own clock, which leaves out its start and its reading."""
    import subprocess

    report = json.loads(
        subprocess.run(
            ["clasp", "-q", "--outf=2", "-n", most, path], capture_output=True, check=False
        ).stdout
    )
    return max(report["Time"]["Solve"], 0.001), report["Models"]["Number"]


def our_shard(path: str, index: str, shards: str) -> Result:
    import allsat2

    _warm_allsat2()
    start = _start_clock()
    summary = allsat2.write_rows(allsat2.solve(path, shard=(int(index), int(shards))), os.devnull)
    return perf_counter() - start, summary.rows


def our_question(path: str, question: str) -> Result:
    """Each starts from the formula, and so compiles it. A quick one is the mean of many."""
    import random
    from fractions import Fraction

    import allsat2

    formula, rng = allsat2.read_dimacs(path), random.Random(0)
    costs = {variable: rng.randint(1, 99) for variable in formula.columns}
    weights = {v: Fraction(cost, 100) for v, cost in costs.items()}
    weights |= {-v: 1 - weight for v, weight in weights.items()}
    questions: dict[str, Callable[[], object]] = {
        "compile": lambda: allsat2.compile(formula),
        "weighted": lambda: allsat2.count(formula, weights=weights),
        "best": lambda: allsat2.compile(formula).best(costs=costs),
        "sizes": lambda: allsat2.compile(formula).size_counts(),
    }
    _warm_allsat2()
    allsat2.count([[1, 2]], weights={1: 2})
    start, runs = _start_clock(), 0
    while runs == 0 or perf_counter() - start < 0.2:
        questions[question]()
        runs += 1
    return (perf_counter() - start) / runs, formula.num_vars


def our_save(path: str, saved: str) -> Result:
    """The time is that of compiling."""
    import allsat2

    _warm_allsat2()
    formula = allsat2.read_dimacs(path)
    start = _start_clock()
    space = allsat2.compile(formula)
    seconds = perf_counter() - start
    space.save(saved)
    return seconds, hex(space.count)


def our_load(saved: str, samples: str) -> Result:
    import allsat2

    _warm_allsat2()
    allsat2.compile([[1, 2]]).size_counts()
    start = _start_clock()
    space = allsat2.load(saved)
    space.sample(int(samples))
    return perf_counter() - start, hex(space.count)


def our_expression(text: str) -> Result:
    import allsat2

    _warm_allsat2()
    allsat2.parse("a")
    start = _start_clock()
    models = list(allsat2.enum_models(allsat2.parse(text)))
    return perf_counter() - start, len(models)


def sympy_expression(text: str) -> Result:
    """Its models leave out the names that it has simplified away, or that do not matter."""
    import re

    import sympy

    list(sympy.satisfiable(sympy.parse_expr("a ^ b"), all_models=True))
    start = _start_clock()
    models = list(sympy.satisfiable(sympy.parse_expr(text), all_models=True))
    seconds, names = perf_counter() - start, len(set(re.findall(r"\w+", text)))
    return seconds, sum(2 ** (names - len(model)) for model in models if model)


def read_edges(who: str, path: str) -> Result:
    import networkx

    from allsat2 import graphs

    start = _start_clock()
    (networkx.read_edgelist if who == "networkx" else graphs.read_graph)(path)
    return perf_counter() - start, True


def our_reading(path: str, format: str) -> Result:
    import allsat2
    from allsat2.plugin._registry import readers

    readers()[format].load()
    allsat2.parse("a")
    start = _start_clock()
    allsat2.read(path, format)
    return perf_counter() - start, True


def peers_reading(path: str, format: str) -> Result:
    import aiger
    from flamapy.metamodels.fm_metamodel.transformations import FeatureIDEReader, UVLReader

    start = _start_clock()
    try:
        if format == "aiger":
            aiger.load(path)
        else:
            (UVLReader if format == "uvl" else FeatureIDEReader)(path).transform()
    except Exception:  # Deep files exhaust their recursion.
        return perf_counter() - start, False
    return perf_counter() - start, True


def _read_graph(path: str) -> tuple[int, list[tuple[int, int]]]:
    """The vertices are numbered from 0."""
    vertices, edges = json.loads(Path(path).read_text())
    return vertices, [(first, second) for first, second in edges]


def our_cliques(path: str) -> Result:
    import allsat2
    from allsat2 import graphs

    vertices, edges = _read_graph(path)
    _warm_allsat2()
    list(graphs.cliques([(1, 2)]).rows(only="maximal"))
    start = _start_clock()
    rows = allsat2.solve(graphs.cliques(edges, range(vertices)).formula, only="maximal")
    cliques = allsat2.write_rows(rows, os.devnull).count
    return perf_counter() - start, cliques


def networkx_cliques(path: str) -> Result:
    """It only counts them, as Python would take longer to write them than to find them."""
    import networkx

    vertices, edges = _read_graph(path)
    graph = networkx.empty_graph(vertices)
    graph.add_edges_from(edges)
    start = _start_clock()
    cliques = sum(1 for _ in networkx.find_cliques(graph))
    return perf_counter() - start, cliques


def igraph_cliques(path: str) -> Result:
    import igraph

    graph = igraph.Graph(*_read_graph(path))
    start = _start_clock()
    graph.maximal_cliques(file=os.devnull)
    return perf_counter() - start, True


def our_sparse_cliques(path: str) -> Result:
    """The value leaves out lone vertices, which a list of edges does not show."""
    from allsat2 import graphs

    list(graphs.cliques([(1, 2)], range(2000)).sets(only="maximal"))
    graphs.read_graph(io.StringIO("1 2\n2 3\n3 4\n"), "edgelist")
    start = _start_clock()
    cliques = list(graphs.cliques(path).sets(only="maximal"))
    return perf_counter() - start, sum(len(clique) > 1 for clique in cliques)


def igraph_sparse_cliques(path: str) -> Result:
    import igraph

    start = _start_clock()
    cliques = igraph.Graph.Read_Edgelist(path, directed=False).maximal_cliques(min=2)
    return perf_counter() - start, len(cliques)


def our_best(path: str, aim: str) -> Result:
    """The size of a largest or a smallest model. RC2 is imported, as it is for the peer."""
    import allsat2

    formula = allsat2.read_dimacs(path)
    _warm_allsat2()
    for backend in ("rc2", "auto"):
        allsat2.best([[1, 2, 3]], backend=backend)
    start = _start_clock()
    (model,) = allsat2.best(formula, maximize=aim == "largest")
    return perf_counter() - start, sum(literal > 0 for literal in model)


def igraph_largest_set(path: str) -> Result:
    import igraph

    graph = igraph.Graph(*_read_graph(path))
    start = _start_clock()
    size = graph.independence_number()
    return perf_counter() - start, size


def rc2_best(path: str, aim: str, options: str) -> Result:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    clauses, num_vars = _read(path)
    formula, sign = WCNF(), 1 if aim == "largest" else -1
    formula.extend(clauses)
    formula.extend([[sign * v] for v in range(1, num_vars + 1)], weights=[1] * num_vars)
    start = _start_clock()
    with RC2(formula, **dict.fromkeys(options.split(), True)) as solver:
        size = sum(literal > 0 for literal in solver.compute())
    return perf_counter() - start, size


if __name__ == "__main__":
    result_file, _, function, *arguments = sys.argv[1:]
    result = globals()[function](*arguments)
    signal.setitimer(signal.ITIMER_PROF, 0)
    Path(result_file).write_text(json.dumps(result))
