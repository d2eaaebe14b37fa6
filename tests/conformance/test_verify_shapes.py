"""`verify` on rows that no backend of ours would list, on wide ones, and on hard formulas."""

import io
import itertools
import random

import pytest
from pysat.solvers import Minisat22

import allsat2
import formulas
from allsat2 import Formula, Row
from allsat2.plugin import time_limit
from allsat2_conformance import verify
from allsat2_conformance._verify import soundness
from allsat2_conformance._verify.claim import Claim
from allsat2_conformance._verify.proof import judge_claim
from harness import random_wildcard_row, text_of
from oracles import as_bits, brute_force, members, pysat_models

pytestmark = pytest.mark.kernel


def faults_of(clauses, variables, rows):
    claim = Claim(variables)
    for row in rows:
        implies = [(head, *body) for head, body in row.implies]
        assert claim.rows.add_row(row.pattern, implies, row.equal)
    return {fault.kind: fault for fault in judge_claim(clauses, claim, lambda: None)}


def assert_judged_rightly(clauses, variables, rows, truth):
    """Returns the kinds of the faults."""
    faults = faults_of(clauses, variables, rows)
    held = [{as_bits(model) for model in row.models()} for row in rows]
    everything = set().union(*held)
    assert ("non-model" in faults) == bool(everything - truth)
    assert ("missing" in faults) == bool(truth - everything)
    assert ("overlap" in faults) == (sum(map(len, held)) > len(everything))
    if fault := faults.get("missing"):
        assert list(map(abs, fault.model)) == list(variables)
        assert as_bits(fault.model) in truth - everything
    if fault := faults.get("overlap"):
        first, second = fault.rows
        assert first < second
        assert as_bits(fault.model) in held[first - 1] & held[second - 1]
    if fault := faults.get("non-model"):
        wanted = [(variables.index(abs(x)), as_bits([x])) for x in fault.model]
        fits = [
            any(all(bits[at] == bit for at, bit in wanted) for bits in group)
            for group in (held[fault.rows[0] - 1], truth)
        ]
        assert fits == [True, False]
        if fault.clause is not None:
            assert set(fault.clause) in map(set, clauses)
            assert fault.clause == tuple(-literal for literal in fault.model)
    return frozenset(faults)


def tangled_cover(rng, models):
    """Disjoint rows, each grown at random from a model, so that they form no decision tree."""
    left, rows = set(models), []
    for pattern in rng.sample(sorted(models), len(models)):
        if pattern not in left:
            continue
        for at in rng.sample(range(len(pattern)), len(pattern)):
            if left.issuperset(members([wider := with_symbol(pattern, at, "2")])):
                pattern = wider
        left.difference_update(members([pattern]))
        rows.append(pattern)
    return rows


def with_symbol(pattern, at, symbol):
    return pattern[:at] + symbol + pattern[at + 1 :]


def mutated(rng, patterns):
    if not patterns or rng.random() < 0.3:
        return patterns
    rest = rng.sample(patterns, len(patterns))
    victim = rest.pop()
    changed = [with_symbol(victim, rng.randrange(len(victim)), s) for s in "012" if victim]
    return rest + rng.choice([[], [victim, victim], *([one] for one in changed)])


@pytest.mark.parametrize("seed", range(3))
def test_tangled_rows(seed):
    rng = random.Random(seed)
    seen = set()
    for _ in range(150):
        clauses, num_vars = formulas.random_cnf(rng, 9, rng.choice([[2, 3], [3, 4, 5]]))
        clauses = clauses[: rng.choice([3, 8, 40])] + [[]] * (rng.random() < 0.03)
        variables = rng.sample(range(1, num_vars + 1), max(0, num_vars - rng.choice([0, 0, 2, 4])))
        truth = set(brute_force(clauses, num_vars, variables))
        rows = [Row(pattern, variables) for pattern in mutated(rng, tangled_cover(rng, truth))]
        seen.add(assert_judged_rightly(clauses, variables, rows, truth))
    assert len(seen) >= 5


@pytest.mark.parametrize("width", [62, 63, 64, 65, 127, 128, 129, 200])
@pytest.mark.parametrize("hidden", [0, 9])
def test_widths_around_a_word(width, hidden):
    rng = random.Random(width)
    for _ in range(3):
        clauses = formulas.narrow_2cnf(rng, width + hidden)
        variables = rng.sample(range(1, width + hidden + 1), width)
        truth = set(pysat_models(clauses, variables))
        patterns = [row.pattern for row in allsat2.solve(clauses, variables)]
        for _ in range(5):
            rows = [Row(pattern, variables) for pattern in mutated(rng, patterns)]
            assert_judged_rightly(clauses, variables, rows, truth)


@pytest.mark.parametrize("patience", [0, 1000])
def test_wildcards_whose_bonds_pass_through_hidden_variables(patience, monkeypatch):
    monkeypatch.setattr(soundness, "_PATIENCE", patience)
    rng = random.Random(patience)
    seen = set()
    for _ in range(300):
        row, said = random_wildcard_row(rng, 7)
        clauses, hidden = [], itertools.count(8)
        for first, *rest in rng.sample(said, max(0, len(said) - (rng.random() < 0.2))):
            link = next(hidden)
            clauses += [[first, link], [-link, *rest]]
        top = next(hidden)
        for size in rng.choices([2, 3, 4], k=rng.choice([0, 1, 3])):
            clauses.append([formulas.signed(rng, rng.randint(1, top)) for _ in range(size)])
        rows = [row, *(random_wildcard_row(rng, 7)[0] for _ in range(rng.choice([0, 0, 0, 2])))]
        truth = set(pysat_models(clauses, range(1, 8)))
        seen.add(assert_judged_rightly(clauses, range(1, 8), rows, truth))
    assert len(seen) >= 6


def test_wild_rows_that_only_their_bonds_set_apart():
    rows = [Row("ww2", equal=[[1, 2]]), Row("ww2", equal=[[1, -2]])]
    assert faults_of([], [1, 2, 3], rows) == {}
    assert list(faults_of([], [1, 2, 3], [rows[0], Row("ww1", equal=[[1, -2]])])) == ["missing"]


def test_more_tangles_than_one_solver_is_asked_to_block():
    """Under each value of the first 11 variables lie two rows that no column separates."""
    rows = [
        Row("".join(bits) + "ww", equal=[[12, last]])
        for bits in itertools.product("01", repeat=11)
        for last in (13, -13)
    ]
    assert faults_of([], range(1, 14), rows) == {}
    assert faults_of([], range(1, 14), rows[1:])["missing"].model in rows[0]


@pytest.mark.parametrize("size", [511, 512, 513, 1023])
def test_the_first_non_model_is_found_in_any_batch(size):
    good = [f"1{number:010b}" for number in range(size)]
    for at in (0, 63, 64, size - 1):
        patterns = [*good[:at], *("0" + pattern[1:] for pattern in good[at:])]
        fault = judge_claim([[1]], Claim(range(1, 12), patterns), lambda: None)[0]
        assert (fault.kind, fault.rows, fault.clause) == ("non-model", (at + 1,), (1,))


def test_faults_keep_their_rows_among_more_than_the_walk_copies_at_once():
    rng = random.Random(0)
    patterns = [f"{number:017b}" for number in rng.sample(range(2**17), 2**17)]
    assert judge_claim([], Claim(range(1, 18), patterns), lambda: None) == []
    dropped, patterns[100_000] = patterns[100_000], patterns[777]
    overlap, missing = judge_claim([], Claim(range(1, 18), patterns), lambda: None)
    assert (overlap.rows, as_bits(missing.model)) == ((778, 100_001), dropped)


def test_the_solver_agrees_with_minisat_at_the_threshold():
    """These take thousands of conflicts, and so restarts and forgetting."""
    answers = set()
    for seed in range(30):
        clauses = formulas.random_3cnf(seed, 140, 596)
        faults = faults_of(clauses, range(1, 141), [])
        with Minisat22(bootstrap_with=clauses) as solver:
            assert bool(faults) == solver.solve()
            assert not faults or solver.solve(faults["missing"].model)
        answers.add(bool(faults))
    assert answers == {False, True}


@pytest.mark.parametrize("clauses", [formulas.queens(8), formulas.random_3cnf(1, 60, 220)])
def test_any_dropped_row_is_missed_among_dead_ends(clauses):
    rows = list(allsat2.solve(clauses))
    assert faults_of(clauses, rows[0].variables, rows) == {}
    for at in range(0, len(rows), 1 + len(rows) // 90):
        faults = faults_of(clauses, rows[0].variables, rows[:at] + rows[at + 1 :])
        assert list(faults) == ["missing"]
        assert faults["missing"].model in rows[at]


LARGE = {
    "chain": (Formula(formulas.chain(2000)), 2001),
    "star": (Formula([-1, v] for v in range(2, 30_001)), 2**29_999 + 1),
    "star of conflicts": (Formula([-1, -v] for v in range(2, 30_001)), 2**29_999 + 1),
    "long clause": (Formula([range(1, 1001)]), 2**1000 - 1),
    "free variables": (Formula([[1, 2]], 100_000), 3 * 2**99_998),
    "hidden chain": (Formula(formulas.chain(30_000), projection=range(1, 30_000, 3000)), 11),
    "far numbers": (Formula([[1, 9_000_000], [-9_000_000, 7]], projection=[7, 1, 8_000_000]), 6),
}


@pytest.mark.parametrize("wildcards", [False, True])
@pytest.mark.parametrize("name", LARGE)
def test_large_simple_formulas(name, wildcards):
    formula, count = LARGE[name]
    text = text_of(formula, wildcards=wildcards)
    assert verify(formula, io.BytesIO(text)) == []
    claim = Claim(formula.columns)
    claim.add_rows(allsat2.read_rows(io.BytesIO(text), wildcards=True))
    assert claim.count() == count
    header, _, *rows, _ = text.splitlines(keepends=True)
    faults = verify(formula, io.BytesIO(b"".join([header, *rows])))
    assert [fault.kind for fault in faults] == ["missing", "incomplete"]


@pytest.mark.parametrize("patterns", [[], [""]])
def test_a_hopeless_proof_can_be_stopped(patterns):
    with pytest.raises(allsat2.TimeLimitError):
        judge_claim(formulas.pigeonhole(14), Claim([], patterns), time_limit(0.05))
