"""Who answers for general CNF, and how counters share the cores and the memory."""

import json
import os
import re
import signal
import time
from fractions import Fraction

import psutil
import pytest

import _allsat2_tuning as _tuning
import allsat2
import formulas
from allsat2.cli.toolkit import ask
from allsat2.plugin import _clock, bids, race
from allsat2_plugins import _lazy
from allsat2_plugins._counters import children
from allsat2_plugins._counters.prepared import Prepared
from allsat2_plugins.portfolio import engine
from harness import ABORTED, PATIENCE, assert_ends, needs_linux, require, run, started
from oracles import as_bits, brute_force, literals_of, weight_of

ENDLESS = formulas.random_3cnf(1, 300, 700)
# Our counter needs far more than its quick try, and over a second among others.
SLOW, SLOW_COUNT = formulas.queens(13), 73_712
SMALL = formulas.random_3cnf(1, 12, 20)
SMALL_MODELS = brute_force(SMALL, 12)


def answer(clauses, **arguments):
    return race(bids(ask(clauses, **arguments).problem("count")))[:2]


@pytest.fixture
def no_quick_tries(monkeypatch):
    for steps in (
        "QUICK_STEPS",
        "QUICK_STEPS_FOR_A_LITERAL",
        "QUICK_COUNT_STEPS_FOR_A_LITERAL",
        "FIRST_STEPS",
        "FIRST_STEPS_FOR_A_GATE",
    ):
        monkeypatch.setattr(_tuning, steps, 0)


@pytest.fixture
def ours_is_stuck(no_quick_tries, monkeypatch):
    def never_done(self, check, weights):
        while True:
            check(0)
            time.sleep(0.01)

    monkeypatch.setattr(Prepared, "count_within", lambda self, steps, weights: None)
    monkeypatch.setattr(Prepared, "compile_within", lambda self, steps: None)
    monkeypatch.setattr(Prepared, "count", never_done)


@pytest.fixture
def fake_library(tmp_path, monkeypatch):
    """Puts a module where children find it first."""
    monkeypatch.syspath_prepend(tmp_path)
    _lazy.is_installed.cache_clear()
    yield lambda name, source: (tmp_path / f"{name}.py").write_text(source)
    _lazy.is_installed.cache_clear()


def test_an_easy_formula_needs_no_child(monkeypatch):
    monkeypatch.setattr("subprocess.Popen.__init__", None)
    assert answer(SMALL) == (len(SMALL_MODELS), "components")
    assert sorted(map(as_bits, allsat2.compile(SMALL))) == SMALL_MODELS


@pytest.mark.usefixtures("ours_is_stuck")
@pytest.mark.parametrize("jobs", [1, 2, 3])
@pytest.mark.parametrize(("without", "winner"), [("d4", "ganak"), (["ganak"], "d4")])
def test_a_rival_answers_for_the_whole_formula(without, winner, jobs):
    require(winner)
    children = psutil.Process().children()
    found = answer(SMALL, num_vars=15, jobs=jobs, options={"without": without})
    assert found == (len(SMALL_MODELS) << 3, winner)
    assert set(psutil.Process().children()) <= set(children)


@pytest.mark.usefixtures("ours_is_stuck")
@pytest.mark.parametrize(("without", "winner"), [("d4", "ganak"), ("ganak", "d4")])
def test_a_rival_gives_the_exact_total_weight(without, winner):
    require(winner)
    weights = {1: Fraction(1, 3), -2: Fraction(-2), 3: Fraction(0), 4: Fraction(1, 10**6 + 3)}
    problem = ask(SMALL, options={"without": without}).problem("count")
    problem.weights = weights
    total = sum(weight_of(literals_of(model, range(1, 13)), weights) for model in SMALL_MODELS)
    assert race(bids(problem))[:2] == (total, winner)


@pytest.mark.usefixtures("no_quick_tries")
def test_a_rival_does_not_wait_for_the_refining(monkeypatch):
    require("d4")

    def endless(self, spent, check):
        while True:
            check()
            time.sleep(0.01)

    monkeypatch.setattr(Prepared, "count_within", lambda self, steps, weights: None)
    monkeypatch.setattr(Prepared, "refined", endless)
    assert answer(SMALL, options={"without": "ganak"}) == (len(SMALL_MODELS), "d4")


@pytest.mark.usefixtures("ours_is_stuck")
def test_a_rival_that_hangs_holds_nobody_up(fake_library):
    require("ganak")
    fake_library("py_d4", "while True: pass")
    assert answer(SMALL) == (len(SMALL_MODELS), "ganak")


@pytest.mark.usefixtures("ours_is_stuck")
def test_a_rival_that_crashes_leaves_with_a_notice(fake_library):
    fake_library("py_d4", "import os; print('noise'); os.abort()")
    fake_library("pyganak", "raise ImportError('no GMP')")
    with pytest.warns(allsat2.AllSatWarning) as notices, pytest.raises(allsat2.TimeLimitError):
        answer(SMALL, timeout=4, jobs=3)
    d4, ganak = sorted(str(notice.message) for notice in notices)
    assert re.fullmatch(rf"d4 failed \({ABORTED}\); going on without it", d4)
    assert ganak == "ganak failed: ImportError: no GMP; going on without it"


@pytest.mark.usefixtures("ours_is_stuck")
def test_the_largest_rival_goes_when_memory_runs_out(fake_library, monkeypatch):
    fake_library("py_d4", "held = b'x' * (600 << 20)\nwhile True: pass")
    fake_library("pyganak", "while True: pass")
    limit = psutil.Process().memory_info().rss * 5 // 4 + (300 << 20)
    monkeypatch.setattr(_clock, "memory_limit", lambda: limit)
    with pytest.raises(allsat2.AllSatWarning, match="d4 ran out of memory"):
        answer(SMALL, jobs=3)


def test_rivals_go_on_when_ours_runs_out_of_memory(ours_is_stuck, fake_library, monkeypatch):
    require("d4")

    def too_large(self, check, weights):
        raise MemoryError

    monkeypatch.setattr(Prepared, "count", too_large)
    with pytest.warns(allsat2.AllSatWarning, match="components ran out of memory"):
        assert answer(SMALL)[0] == len(SMALL_MODELS)
    fake_library("py_d4", "raise MemoryError")
    with pytest.warns(allsat2.AllSatWarning), pytest.raises(MemoryError):
        answer(SMALL, options={"without": "ganak"})


def test_an_exact_count_after_ganak_has_failed_is_not_doubted(fake_library):
    fake_library("pyganak", "raise ImportError('no GMP')")
    problem = ask(SMALL).problem("count")
    with pytest.warns(allsat2.AllSatWarning, match="no GMP; trying components"):
        found = race(bids(problem, "ganak+components"))
    assert found == (len(SMALL_MODELS), "components", "exact")


def test_the_quick_try_is_made_once(monkeypatch):
    tries = []
    monkeypatch.setattr(Prepared, "count_within", lambda self, steps, weights: tries.append(steps))
    assert (answer(SMALL)[0], len(tries)) == (len(SMALL_MODELS), 1)


def test_a_higher_bidder_that_never_gives_way_does_not_lead(add_backend, no_quick_tries):
    class Engine:
        def compile(self, problem):
            return allsat2.plugin.RowDiagram([], None)

    add_backend("guest", None, {"compile", "cnf"}, load=Engine, suitability=lambda problem: 45)
    problem = allsat2.plugin.Problem(allsat2.Formula(formulas.queens(8)))
    assert (engine.compile(problem).count(), problem.answered_by) == (92, "components")


def test_more_steps_for_the_same_problem_are_used():
    problem = allsat2.plugin.Problem(allsat2.Formula(formulas.queens(9)), task="count", steps=1000)
    assert engine.count(problem) is None
    problem.steps = 10**10
    assert engine.count(problem) == 352


def test_d4_compiles_what_takes_ours_too_many_steps(no_quick_tries, monkeypatch):
    require("d4")
    clauses, reports = formulas.queens(8), []
    ours = allsat2.compile(clauses)
    monkeypatch.setattr(_tuning, "STEPS_BEFORE_GIVING_WAY", 0)
    problem = allsat2.plugin.Problem(allsat2.Formula(clauses), report=reports.append)
    assert (engine.compile(problem).count(), reports[-1]) == (92, "d4 is working")
    assert sorted(allsat2.compile(clauses)) == sorted(ours)


def test_ours_compiles_after_all_if_d4_crashes(no_quick_tries, fake_library, monkeypatch):
    fake_library("py_d4", "import os; os.abort()")
    monkeypatch.setattr(Prepared, "compile_within", lambda self, steps: None)
    with pytest.warns(allsat2.AllSatWarning, match=rf"d4 failed \({ABORTED}\); trying components"):
        assert sorted(map(as_bits, allsat2.compile(SMALL))) == SMALL_MODELS


def test_a_seed_gives_the_same_sample_however_slow_the_machine_is():
    clauses = formulas.random_3cnf(2, 70, 190)

    def models_with(check):
        diagram = engine.compile(allsat2.plugin.Problem(allsat2.Formula(clauses), check=check))
        return list(diagram.models_at(range(0, diagram.count(), diagram.count() // 20)))

    assert models_with(lambda: None) == models_with(lambda: time.sleep(0.03))


def test_everything_works_without_d4_and_ganak(cnf_file, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import sys; sys.modules['py_d4'] = sys.modules['pyganak'] = None"
    )
    path = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    options = {"env": os.environ | {"PYTHONPATH": path}}
    assert "is not installed" in run("count", "bicycle.cnf", "--backend=d4", **options).stderr
    done = run("count", cnf_file(SLOW), "--format=json", **options)
    assert json.loads(done.stdout) == {
        "count": str(SLOW_COUNT),
        "backend": "components",
        "guarantee": "exact",
    }
    assert done.stderr == ""
    for command in ("sample", "marginals"):
        done = run(command, cnf_file(formulas.queens(12)), **options)
        assert (done.returncode, done.stderr, bool(done.stdout)) == (0, "", True)


def test_a_wrong_name_to_leave_out_is_refused():
    with pytest.raises(allsat2.InputError, match="like d4 or ganak, not 'gannak'"):
        allsat2.count(SMALL, options={"without": "gannak"})


def test_a_time_out_says_what_to_try():
    with pytest.raises(allsat2.TimeLimitError, match=r"0\.3 s has passed; try more time; more"):
        allsat2.count(ENDLESS, timeout=0.3)


def rivals_of(process):
    end = time.monotonic() + PATIENCE
    while len(children := psutil.Process(process.pid).children()) < 2:
        assert time.monotonic() < end
        time.sleep(0.05)
    return children


@needs_linux
@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (9, -9)])
def test_rivals_take_turns_and_end_with_their_parent(stop, status, cnf_file, tmp_path):
    require("d4", "ganak")
    env = os.environ | {"TMPDIR": str(tmp_path)}
    with started("count", cnf_file(ENDLESS), env=env) as process:
        rivals, seen = rivals_of(process), set()
        end = time.monotonic() + PATIENCE
        while not seen >= {(True, True), (True, False), (False, True)}:
            assert time.monotonic() < end
            seen.add(tuple(rival.status() == psutil.STATUS_STOPPED for rival in rivals))
            time.sleep(0.01)
        process.send_signal(stop)
        assert (process.communicate(timeout=PATIENCE)[0], process.returncode) == (b"", status)
    for rival in rivals:
        assert_ends(rival.pid)


@pytest.mark.parametrize(
    ("jobs", "expected"),
    [
        (1, {"components is working", "d4 is working", "ganak is working"}),
        (3, {"components, d4, ganak are working"}),
    ],
)
def test_progress_says_who_is_working(jobs, expected):
    require("d4", "ganak")
    reports = set()

    def check():
        if reports >= expected:
            raise allsat2.TimeLimitError

    formula = allsat2.Formula(ENDLESS)
    with pytest.raises(allsat2.TimeLimitError):
        engine.count(allsat2.plugin.Problem(formula, jobs=jobs, check=check, report=reports.add))


@pytest.mark.parametrize("backend", ["d4", "ganak"])
def test_a_warm_child_serves_many_calls_as_new_ones_would(backend):
    require(backend)

    def answers(seed, warm):
        how = {"backend": backend, "options": {"warm": warm}}
        clauses = formulas.random_3cnf(seed, 20, 45)
        drawn = allsat2.sample(clauses, 5, 1, **how) if backend == "d4" else None
        return allsat2.count(clauses, **how), drawn

    before = set(psutil.Process().children())
    try:
        assert [answers(s, "on") for s in range(5)] == [answers(s, "off") for s in range(5)]
        assert len(set(psutil.Process().children()) - before) <= 1
    finally:
        children._close_idle()
