"""Shares and backbones that do without the exact counts, against those counts."""

import json
import math
import random

import pytest
from click.testing import CliRunner

import allsat2
import formulas
from allsat2.cli import _marginals
from harness import limited, needs_linux, run


def tiny_shares(rng):
    """Hubs that are nearly always true or false, or forced, over a few small clauses."""
    clauses, hubs = formulas.random_cnf(rng, 8, (2, 2, 3))
    last = hubs
    for hub in rng.sample(range(1, hubs + 1), min(hubs, 4)):
        literal, leaves = formulas.signed(rng, hub), rng.choice([3, 30, 70, 1200])
        clauses += [[literal, formulas.signed(rng, last + k)] for k in range(1, leaves + 1)]
        last += leaves
    return allsat2.Formula(clauses, last + rng.choice([0, 2]))


@pytest.mark.kernel
def test_log_shares_against_true_counts():
    rng = random.Random(0)
    for _ in range(150):
        space = allsat2.compile(tiny_shares(rng))
        if space.variables and rng.random() < 0.3:
            space = space.given([formulas.signed(rng, rng.choice(space.variables))])
        if not space:
            continue
        counts, total = space.true_counts(), space.count
        pairs = zip(counts.values(), space._diagram.log_shares(), strict=True)
        for ones, shares in set(pairs):
            exact = [
                math.log2(n) - math.log2(total) if n else -math.inf for n in (total - ones, ones)
            ]
            assert shares == pytest.approx(exact, abs=1e-7)
        assert space.backbone() == [v if n else -v for v, n in counts.items() if n in (0, total)]


def test_the_rounded_table_is_the_exact_one(cnf_file, monkeypatch):
    clauses = [[1, v] for v in range(2, 90)] + [[-90, -v] for v in range(2, 80)] + [[91], [-92]]
    for formula in (clauses, clauses[:88], formulas.path(300)):
        path = str(cnf_file(formula))
        exact = run("marginals", path).stdout
        with monkeypatch.context() as patch:
            patch.setattr(_marginals, "_MOST_EXACT_BITS", 0)
            assert CliRunner().invoke(_marginals.marginals, [path]).stdout == exact


@pytest.mark.parametrize("listing", [None, [], ["--wildcards"]])
@needs_linux
def test_a_star_takes_little_memory(listing, cnf_file):
    path = cnf_file([[1, v] for v in range(2, 100_001)])
    rows = "" if listing is None else run("solve", path, *listing).stdout
    done = run(
        "marginals", "-" if rows else path, stdin=rows, preexec_fn=limited("RLIMIT_AS", 10**9)
    )
    assert [line.split() for line in done.stdout.splitlines()[1:3]] == [
        ["1", ">0.999999", "5.00e30102"],
        ["2", "0.500000", "2.50e30102"],
    ]


def test_marginals_without_models_are_still_json_and_csv():
    outputs = {
        format: run("marginals", "ideals.cnf", "--assume=7", f"--format={format}")
        for format in ("table", "csv", "json")
    }
    assert {(done.returncode, done.stderr) for done in outputs.values()} == {
        (0, "allsat2: the formula has no models\n")
    }
    assert json.loads(outputs["json"].stdout) == {"count": "0", "marginals": []}
    assert (outputs["csv"].stdout, outputs["table"].stdout) == ("variable,name,models,share\n", "")
