"""Circuits of a size at which the method matters, and how the ordered diagram stops."""

import math
import random
import signal
import time
from fractions import Fraction

import pytest

import _allsat2_tuning as _tuning
import _allsat2_tuning as tuning
import allsat2
import formulas
from allsat2.cli.toolkit import ask
from allsat2.plugin import bids, race
from allsat2_conformance import verify
from allsat2_plugins._native.structure import without_dead_gates
from allsat2_plugins.blocking import search
from allsat2_plugins.obdd import engine as obdd
from harness import PATIENCE, needs_posix, patterns, started
from oracles import as_bits, members, pysat_models, selected
from structured import fault_tree, multiplier

pytestmark = pytest.mark.kernel

ENDLESS = multiplier(32)


def shuffled(rng, clauses, num_vars):
    clauses = formulas.disguised(rng, clauses, num_vars)
    return [rng.sample(clause, len(clause)) for clause in rng.sample(clauses, len(clauses))]


@pytest.mark.parametrize("seed", range(15))
def test_the_diagram_and_the_search_agree(seed):
    rng = random.Random(seed)
    clauses, num_vars = formulas.circuit(rng, 12, 120)
    clauses = shuffled(rng, clauses, num_vars)
    project = rng.choice([None, rng.sample(range(1, num_vars + 1), 30)])
    columns = project or range(1, num_vars + 1)
    models = pysat_models(clauses, columns)
    weights = {rng.choice([v, -v]): Fraction(v, 7) for v in rng.sample(list(columns), 4)}
    total = sum(
        math.prod(
            weights.get(v if bit == "1" else -v, 1) for v, bit in zip(columns, x, strict=True)
        )
        for x in models
    )
    for backend in ("auto", "obdd", "components"):
        asked = {"project": project, "backend": backend}
        assert allsat2.count(clauses, **asked) == len(models)
        assert allsat2.count(clauses, weights=weights, **asked) == total
        drawn = allsat2.sample(clauses, len(models), distinct=True, **asked)
        assert sorted(map(as_bits, drawn)) == models
    assert members(patterns(allsat2.solve(clauses, project))) == models


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("backend", ["obdd", "extremes"])
def test_minimal_cut_sets(seed, backend):
    clauses, events = fault_tree(random.Random(seed), 10, 25), range(1, 11)
    models = pysat_models(clauses, events)
    for size in (None, range(3)):
        space = allsat2.compile(clauses, events, backend=backend, only="minimal", size=size)
        assert sorted(map(as_bits, space)) == selected(models, "minimal", size)


def test_a_family_is_counted_drawn_and_cut_without_listing_it():
    """One of each of 60 groups of three, or else a pair."""
    groups = [f"(a{at} | b{at} | c{at})" for at in range(60)]
    formula = allsat2.parse(f"({' & '.join(groups)}) | (x & y)")
    assert allsat2.count(formula, only="minimal") == 3**60 + 1
    assert allsat2.count(formula, only="minimal", size=range(60)) == 1
    for model in allsat2.sample(formula, 5, only="minimal", seed=1):
        assert as_bits(model).count("1") == 60


def test_gates_that_nothing_uses_are_dropped_at_any_size():
    dead = [[x + 3 if x > 0 else x - 3 for x in clause] for clause in ENDLESS[:-1]]
    clauses, last = [[1, 2, 3], *dead], max(map(max, dead))
    assert last > 2000
    problem = ask(clauses, project=range(1, 68)).problem("rows")
    assert list(without_dead_gates(problem)) == [[1, 2, 3]]
    assert len(patterns(allsat2.solve(clauses, range(1, 68), backend="blocking"))) == 3
    for backend in ("components", "obdd"):
        assert allsat2.count(clauses, backend=backend) == 7 << 64
        weights = {1: 2, last: 3, -last: 3}
        assert allsat2.count(clauses, backend=backend, weights=weights) == 3 * 11 << 64
    (model,) = map(set, allsat2.sample(clauses, 1))
    assert not any(map(model.isdisjoint, clauses))


def test_a_gate_without_a_weight_still_has_its_marginal():
    clauses = [[-3, 1], [-3, 2], [3, -1, -2]]
    assert allsat2.count(clauses, weights={1: 2}) == 6
    assert allsat2.marginals(clauses, weights={1: 2})[3] == Fraction(1, 3)


def test_a_very_deep_circuit():
    text = "".join(f"(v{at} {'&|'[at % 2]} " for at in range(20_000)) + "end" + ")" * 20_000
    count = 1
    for at in reversed(range(20_000)):
        count += (at % 2) << (20_000 - at)
    assert allsat2.count(allsat2.parse(text), backend="obdd") == count


class TestRows:
    @pytest.fixture
    def no_few_rows(self, monkeypatch):
        monkeypatch.setattr(tuning, "FEW_ROWS", 0)

    @pytest.mark.parametrize("seed", range(12))
    def test_they_come_from_whoever_has_fewer(self, seed, no_few_rows):
        clauses, events = fault_tree(random.Random(seed), 16, 40), range(1, 17)
        ours, searched, built = (
            len(patterns(allsat2.solve(clauses, events, backend=backend)))
            for backend in ("auto", "blocking", "obdd")
        )
        assert ours == min(searched, built)

    def test_a_search_that_starts_slowly_gets_a_second_chance(self, monkeypatch):
        monkeypatch.setattr(tuning, "STEPS_OF_A_PROBE", -1)
        monkeypatch.setattr(tuning, "PROBE_STEPS_FOR_A_LITERAL", 0)
        monkeypatch.setattr(tuning, "COMPARING_STEPS_FOR_A_ROW", 10**9)
        for seed in range(12):
            clauses, events = fault_tree(random.Random(seed), 16, 40), range(1, 17)
            ours, searched = (
                allsat2.solve(clauses, events, backend=x) for x in ("auto", "blocking")
            )
            assert len(patterns(ours)) <= len(patterns(searched))

    @pytest.mark.filterwarnings("ignore:obdd cannot split")
    def test_a_file_is_resumed_by_the_backend_that_began_it(self, tmp_path):
        clauses, path = fault_tree(random.Random(1), 16, 40), tmp_path / "rows.jsonl"
        for backend in ("blocking", "obdd"):
            allsat2.solve_to_file(clauses, path, project=range(1, 17), backend=backend, limit=2)
            assert allsat2.solve_to_file(clauses, path, project=range(1, 17), resume=True).complete
            assert allsat2.read_rows(path).header.backend == backend
            assert verify(clauses, path) == []

    @pytest.mark.parametrize("slow", ["_native.structure.has_many_gates", "obdd.engine.trial"])
    def test_a_time_out_before_the_first_ends_them_in_order(self, slow, monkeypatch):
        def endless(first, check=None):
            while True:
                (check or first.check)()

        monkeypatch.setattr(f"allsat2_plugins.{slow}", endless)
        rows = allsat2.solve(multiplier(8), timeout=0.1)
        assert rows.header.backend == "blocking"
        with pytest.raises(allsat2.TimeLimitError):
            list(rows)


class TestStopping:
    def test_a_time_out(self):
        with pytest.raises(allsat2.TimeLimitError):
            allsat2.count(ENDLESS, backend="obdd", timeout=0.3)

    @needs_posix
    def test_ctrl_c(self, cnf_file):
        with started("count", cnf_file(ENDLESS), "--backend=obdd") as process:
            time.sleep(1.5)
            process.send_signal(signal.SIGINT)
            _, errors = process.communicate(timeout=PATIENCE)
        assert process.returncode in (130, -signal.SIGINT)
        assert b"Traceback" not in errors

    def test_its_nodes_run_out(self):
        with pytest.raises(
            allsat2.BackendError, match="fewer than 65,536 nodes; --option cache_mb"
        ):
            allsat2.count(ENDLESS, backend="obdd", options={"cache_mb": 1})

    def test_then_another_answers_without_a_warning(self, monkeypatch):
        monkeypatch.setattr(tuning, "FEWEST_NODES", 10)
        problem = ask(multiplier(5), options={"cache_mb": 0}).problem("count")
        expected = sum(a * b >> 4 & 1 for a in range(32) for b in range(32))
        assert race(bids(problem))[:2] == (expected, "components")

    def test_a_full_memory_ends_a_diagram_but_no_count(self, monkeypatch):
        monkeypatch.setattr(tuning, "SECONDS_UNWATCHED", 0)
        monkeypatch.setattr(tuning, "MOST_GROWTH", -1)
        with pytest.raises(MemoryError):
            allsat2.compile(multiplier(8), range(1, 17))
        expected = sum(a * b >> 7 & 1 for a in range(256) for b in range(256))
        assert allsat2.count(multiplier(8), range(1, 17)) == expected


class TestASizePrunesTheSearch:
    def test_on_a_2cnf(self):
        """Each of 150 stars has a cover by its centre, and one by its two tips."""
        stars = [[3 * at + 1, 3 * at + tip] for at in range(150) for tip in (2, 3)]
        ring = [[3 * at + 1, 3 * (at + 1) + 1] for at in range(149)]
        rows = allsat2.solve(stars + ring, only="minimal", size=range(152), backend="extremes")
        assert len(patterns(rows)) == 151

    @pytest.mark.parametrize("by_sizes", [True, False])
    def test_on_long_clauses(self, by_sizes, monkeypatch):
        monkeypatch.setattr(tuning, "MOST_STEPS_FOR_FEW", 1e9 if by_sizes else -1)
        clauses = [[1, 2 + at % 2, *range(4 + 5 * at, 9 + 5 * at)] for at in range(20)]
        models = allsat2.enum_models(clauses, only="minimal", size=range(4), backend="extremes")
        assert sorted([x for x in model if x > 0] for model in models) == [[1], [2, 3]]


@pytest.mark.parametrize("steps", [0, 30_000, 10**7])
def test_a_probe_that_goes_on_gives_the_rows_of_the_search(steps, monkeypatch):
    """Jobs, shards and `--resume` start that search anew."""
    monkeypatch.setattr(_tuning, "STEPS_OF_A_PROBE", steps)
    monkeypatch.setattr(_tuning, "PROBE_STEPS_FOR_A_LITERAL", 0)
    monkeypatch.setattr(obdd._Builder, "is_done_within", lambda self, steps: None)
    opened, cursor = [], search.cursor
    monkeypatch.setattr(search, "cursor", lambda *given: opened.append(1) or cursor(*given))
    for seed in range(8):
        clauses, _ = formulas.circuit(random.Random(seed), 16, 300)
        rows = allsat2.solve(clauses, range(1, 17))
        assert list(rows) == list(allsat2.solve(clauses, range(1, 17), backend="blocking"))
    assert 8 < len(opened) <= 2 * 8
