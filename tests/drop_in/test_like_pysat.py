"""Every class and method of the installed PySAT, and its own example programs, on our classes."""

import importlib
import inspect
import pkgutil
import subprocess
import sys

import pysat.examples
import pysat.solvers
import pytest
from pysat import formula

import allsat2.solvers
import formulas
from allsat2.solvers import _pace
from harness import require
from oracles import as_bits, brute_force

CLAUSES = [[1, 2, 3], [-1, 5], [-2, -5, 4]]
CLASSES = [
    name
    for name, value in vars(pysat.solvers).items()
    if getattr(value, "__module__", "") == "pysat.solvers"
    and hasattr(value, "add_clause")
    and (name != "Ergo" or pysat.solvers.ergo_present)
    and name != "Solver"
]
# For each parameter without a default, and some others. A new one fails here until it is given.
ARGUMENTS = {
    "activities": lambda: {1: 2.0},
    "assumptions": lambda: [-3],
    "budget": lambda: 1000,
    "clause": lambda: [-4, 2],
    "formula": lambda: [[-4, 2], [3, 5]],
    "k": lambda: 1,
    "lit": lambda: 1,
    "literals": lambda: [1, -2],
    "lits": lambda: [1, 2, 3],
    "model": lambda: [1, 2, 3, 4, 5],
    "no_return": lambda: False,
    "parameters": lambda: {"rnd-seed": 1, "seed": 1},
    "propagator": lambda: importlib.import_module("pysat.engines").BooleanEngine(),
    "var": lambda: 1,
    "variables": lambda: [1, 2],
    "vpool": lambda: formula.IDPool(start_from=9),
}
# Without a propagator, these end the process in PySAT.
NEED_A_PROPAGATOR = {
    "disable_propagator", "disconnect_propagator", "enable_propagator", "ignore", "is_decision",
    "observe", "propagator_active", "reset_observed",
}  # fmt: skip


def maker(module, name, by_name):
    alias = "cms" if name == "CryptoMinisat" else name.lower()
    alias = getattr(pysat.solvers.SolverNames, alias, [alias])[0]
    return (lambda **k: module.Solver(alias, **k)) if by_name else getattr(module, name)


def outcome(work):
    try:
        result = work()
        return sorted(result) if inspect.isgenerator(result) else result
    except Exception as error:
        return type(error), str(error)


def call(module, name, by_name, method):
    """What the method gives, and what the solver says after it."""
    with maker(module, name, by_name)(bootstrap_with=CLAUSES) as solver:
        if method in NEED_A_PROPAGATOR and outcome(solver.activate_atmost) is None:
            solver.add_atmost([1, 2, 3], 2)
        parameters = inspect.signature(getattr(type(solver), method)).parameters.values()
        wanted = [p.name for p in parameters if p.default is p.empty or p.name in ARGUMENTS]
        wanted = [name for name in wanted[1:] if name not in ("kwargs", "arguments", "keywords")]
        result = outcome(lambda: getattr(solver, method)(**{p: ARGUMENTS[p]() for p in wanted}))
        if name.startswith("Kissat") or method in ("connect_propagator", "ignore", "observe"):
            return result  # These cannot solve now.
        return result, solver.get_status(), solver.solve(), outcome(solver.get_model)


@pytest.mark.parametrize("by_name", [False, True])
@pytest.mark.parametrize("name", CLASSES)
def test_every_public_method_does_what_pysats_does(name, by_name):
    if name == "CryptoMinisat":
        require("pycryptosat")
    kind = "Solver" if by_name else name
    ours, theirs = getattr(allsat2.solvers, kind), getattr(pysat.solvers, kind)
    assert issubclass(ours, theirs)
    methods = {method for method in dir(theirs) if method[0] != "_"}
    added = {method for method in dir(ours) if method[0] != "_"} - methods
    assert added == {"count", "enum_rows", "sample"}
    for method in sorted(methods):
        own, other = (inspect.signature(getattr(c, method)).parameters for c in (ours, theirs))
        assert list(own)[: len(other)] == list(other)
        if method != "restore":  # Without `process` before it, it ends the process.
            got = call(allsat2.solvers, name, by_name, method)
            assert got == call(pysat.solvers, name, by_name, method), method


@pytest.mark.parametrize("name", [name for name in CLASSES if not name.startswith("Kissat")])
def test_every_class_is_served(name, eager):
    if name == "CryptoMinisat":
        require("pycryptosat")
    expected = brute_force(CLAUSES, 5)
    with getattr(allsat2.solvers, name)(bootstrap_with=CLAUSES) as solver:
        assert solver.count() == len(expected)
        assert sorted(map(as_bits, solver.enum_models())) == expected
        assert (solver.status, solver.get_model(), solver.solve()) == (False, None, False)
    with getattr(allsat2.solvers, name)(bootstrap_with=CLAUSES) as solver:
        models = []
        while solver.solve():
            models.append(solver.get_model())
            solver.add_clause([-literal for literal in models[-1]])
        assert sorted(map(as_bits, models)) == expected
    assert [stretch.is_exhausted for stretch in eager] == [True, True]


def test_a_star_import_brings_the_same_names():
    ours, theirs = {}, {}
    exec("from allsat2.solvers import *", ours)
    exec("from pysat.solvers import *", theirs)
    assert ours.keys() == theirs.keys()
    assert ours["Solver"] is allsat2.solvers.Solver
    with ours["Solver"]("g3") as solver:
        assert type(solver.solver) is ours["Glucose3"]


def test_nothing_else_is_loaded_until_a_loop_is_long():
    program = """if True:
        import sys
        from allsat2.solvers import Solver
        assert len(list(Solver(bootstrap_with=[[1, 2, 8]]).enum_models())) == 224
        print(*sys.modules)"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    loaded = done.stdout.split()
    assert "allsat2.solvers" in loaded
    assert not [m for m in loaded if m.startswith(("allsat2._types", "allsat2_plugins", "pluggy"))]


def test_a_subclass_that_overrides_solve_is_obeyed(stretches):
    class FirstIsTrue(allsat2.solvers.Glucose3):
        def solve(self, assumptions=()):
            return super().solve([*assumptions, 1])

    with FirstIsTrue([[i, i + 1, i + 2] for i in range(1, 12)]) as solver:
        assert len({tuple(model) for model in solver.enum_models()}) == 1705
    assert stretches[-1].is_exhausted


def test_phases_and_the_last_solve_give_the_first_model(eager):
    wanted = [1, -2, 3, -4, 5, -6, -7, 8]
    with allsat2.solvers.Solver(bootstrap_with=formulas.path(8)) as solver:
        solver.set_phases(wanted)
        assert solver.solve()
        assert solver.get_model() == wanted == next(iter(list(solver.enum_models())))
    assert not eager


def test_the_timer_runs_in_a_stretch(eager):
    with allsat2.solvers.Solver(bootstrap_with=formulas.path(22), use_timer=True) as solver:
        times = [solver.time_accum() for _ in solver.enum_models()]
    assert times == sorted(times)
    assert times[-1] > times[5]


def test_an_interrupt_ends_a_loop(eager):
    with allsat2.solvers.Solver(bootstrap_with=formulas.path(20)) as solver:
        for number, _ in enumerate(solver.enum_models(), 1):
            if number == 50:
                solver.interrupt()
        solver.clear_interrupt()
        assert (number, solver.count()) == (50, 17711 - 50)


def test_an_interrupt_while_we_search_ends_a_loop_by_hand(eager, monkeypatch):
    with allsat2.solvers.Solver(bootstrap_with=formulas.queens(8)) as solver:
        monkeypatch.setattr(_pace.Allowance, "earn", lambda *arguments: solver.interrupt())
        models = 0
        while solver.solve():
            solver.add_clause([-literal for literal in solver.get_model()])
            models += 1
        solver.clear_interrupt()
        assert models < 10
        assert solver.count() == 92 - models


def test_a_subclass_may_make_its_solver_itself(eager):
    class Own(allsat2.solvers.Minisat22):
        def new(self, *arguments):
            pysat.solvers.Minisat22.new(self, CLAUSES)

    assert inspect.signature(allsat2.solvers.Minisat22) == inspect.signature(
        pysat.solvers.Minisat22
    )
    with Own() as solver:
        assert sorted(map(as_bits, solver.enum_models())) == brute_force(CLAUSES, 5)


@pytest.mark.skipif("Cadical300" not in CLASSES, reason="PySAT is too old")
def test_a_synced_pool_can_grow_inside_the_loop(eager):
    def widths(module):
        pool = formula.IDPool(start_from=5)
        with module.Solver("cadical300", [[1, 2], [3, 4]], sync_with=pool) as solver:
            return [
                (len(model), number == 4 and pool.id("late"))
                for number, model in enumerate(solver.enum_models())
            ]

    assert widths(allsat2.solvers) == widths(pysat.solvers)


def example_answers(solver):
    """Each of PySAT's example programs on a small problem, with answers that have no order."""

    def example(name):
        return importlib.import_module(f"pysat.examples.{name}")

    def weighted():
        wcnf = formula.WCNF()
        for clause in formulas.path(6):
            wcnf.append(clause)
        for variable in range(1, 7):
            wcnf.append([variable], weight=1)
        return wcnf

    def sets(listing):
        return sorted(map(sorted, listing))

    def corrections(kind):
        with kind(weighted(), solver_name=solver) as listing:
            return sets(listing.block(found) or found for found in listing.enumerate())

    def cost(kind, work):
        maxsat = kind(weighted(), solver=solver, verbose=0)
        getattr(maxsat, work)()
        return maxsat.cost

    with example("rc2").RC2(weighted(), solver=solver) as rc2:
        all_ranked = sets(rc2.enumerate())
    plus = formula.CNFPlus()
    plus.extend(formulas.path(7))
    hitman = example("hitman").Hitman([[1, 2], [2, 3], [3, 4]], solver=solver)
    return {
        "rc2": all_ranked,
        "fm": cost(example("fm").FM, "compute"),
        "lsu": solver != "g3" or cost(example("lsu").LSU, "solve"),
        "lbx": corrections(example("lbx").LBX),
        "mcsls": corrections(example("mcsls").MCSls),
        "musx": len(example("musx").MUSX(weighted(), solver=solver, verbosity=0).compute()),
        "hitman": sets(hitman.enumerate()),
        "optux": sets(example("optux").OptUx(weighted(), solver=solver).enumerate()),
        "models": example("models").enumerate_models(plus, 0, solver),
    }


@pytest.mark.parametrize("solver", ["g3", "m22", "cd19" if "Cadical195" in CLASSES else "cd15"])
def test_pysats_examples_give_the_same_answers(solver, eager, monkeypatch, capsys):
    expected = example_answers(solver)
    printed = sorted(line for line in capsys.readouterr().out.splitlines() if "time" not in line)
    for found in pkgutil.iter_modules(pysat.examples.__path__):
        module = sys.modules.get(f"pysat.examples.{found.name}")
        if hasattr(module, "Solver"):
            monkeypatch.setattr(module, "Solver", allsat2.solvers.Solver)
    assert example_answers(solver) == expected
    lines = capsys.readouterr().out.splitlines()
    assert sorted(line for line in lines if "time" not in line) == printed
    assert eager


@pytest.mark.skipif("Cadical195" not in CLASSES, reason="PySAT is too old")
def test_an_example_with_cadical_and_a_cardinality_constraint(monkeypatch):
    from pysat.examples import rc2

    monkeypatch.setattr(rc2, "Solver", allsat2.solvers.Solver)
    wcnf = formula.WCNFPlus()
    wcnf.append([[1, 2, 3, 4], 2], is_atmost=True)
    for variable in range(1, 5):
        wcnf.append([variable], weight=variable)
    with rc2.RC2(wcnf, solver="cadical195") as maxsat:
        assert (maxsat.compute(), maxsat.cost) == ([-1, -2, 3, 4], 3)
