"""The checker says "right" exactly when brute force does, and its witnesses are real."""

import io
import itertools
import json
import random

import pytest

import allsat2
import formulas
from allsat2 import Row
from allsat2._support.stopping import Deadline
from allsat2._types.block import RowList
from allsat2_conformance import verify
from allsat2_conformance._verify import soundness
from harness import random_wildcard_row, run
from oracles import as_bits, brute_force, cube_of

pytestmark = pytest.mark.kernel


def stream_of(rows, header):
    def blocks():
        yield RowList(rows, header.variables)

    return allsat2.RowStream(header, blocks(), Deadline())


def damaged(rng, rows, variables):
    rows = rng.sample(rows, len(rows))
    for _ in range(rng.choice([0, 1, 1, 2])):
        action = rng.choice(["drop", "double", "change", "invent"])
        if action == "invent" or not rows:
            row = random_wildcard_row(rng, len(variables))[0]
            rename = {
                sign * at: sign * v for at, v in enumerate(variables, 1) for sign in (1, -1)
            }.get
            implies = [(rename(head), map(rename, body)) for head, body in row.implies]
            rows.append(
                Row(
                    row.pattern,
                    variables,
                    implies=implies,
                    equal=[map(rename, g) for g in row.equal],
                )
            )
        elif action == "double":
            rows.append(rng.choice(rows))
        elif (
            (row := rows.pop()) and action == "change" and (plain := [*row.expand()]) and variables
        ):
            at = rng.randrange(len(variables))
            rows += [
                *plain[1:],
                Row(
                    plain[0].pattern[:at] + rng.choice("012") + plain[0].pattern[at + 1 :],
                    variables,
                ),
            ]
    return rows


def any_formula(rng):
    clauses, num_vars = formulas.random_cnf(rng, 8, rng.choice([[2], [2, 3, 3, 4]]))
    return clauses, num_vars, formulas.random_question(rng, num_vars)


def projected_circuit(rng):
    clauses, num_vars = formulas.circuit(rng, 4, rng.randint(2, 5))
    shown = rng.sample(range(1, rng.choice([4, 4, num_vars]) + 1), rng.randint(3, 4))
    return clauses, num_vars, (shown, [])


@pytest.mark.parametrize("is_impatient", [False, True])
@pytest.mark.parametrize(
    ("seed", "family"), [*((seed, any_formula) for seed in range(3)), (3, projected_circuit)]
)
def test_against_brute_force(seed, family, is_impatient, monkeypatch):
    if is_impatient:
        monkeypatch.setattr(soundness, "_PATIENCE", 0)
    rng = random.Random(seed)
    for _ in range(250):
        clauses, num_vars, question = family(rng)
        formula = allsat2.Formula(clauses, num_vars)
        options = rng.choice([{}, {"handoff": False}])
        stream = allsat2.solve(formula, *question, "blocking", True, options=options)
        rows = damaged(
            rng, list(stream), question[0] if question[0] is not None else range(1, num_vars + 1)
        )
        faults = {fault.kind: fault for fault in verify(formula, stream_of(rows, stream.header))}

        truth = set(brute_force(clauses, num_vars, *question))
        held = [{as_bits(model) for model in row.models()} for row in rows]
        everything = set().union(*held)
        assert ("non-model" in faults) == bool(everything - truth)
        assert ("missing" in faults) == bool(truth - everything)
        assert ("overlap" in faults) == (sum(map(len, held)) > len(everything))
        if fault := faults.get("missing"):
            assert as_bits(fault.model) in truth - everything
        if fault := faults.get("overlap"):
            assert all(as_bits(fault.model) in held[number - 1] for number in set(fault.rows))
            assert len(set(fault.rows)) == 2
        if fault := faults.get("non-model"):
            culprits = [m for m in rows[fault.rows[0] - 1].models() if set(m) >= set(fault.model)]
            assert culprits
            assert truth.isdisjoint(map(as_bits, culprits))


def test_many_rows_of_a_lopsided_tree():
    formula = allsat2.generate(40, 1, 8, 1300, seed=1)
    stream = allsat2.solve(formula)
    rows = list(stream)
    random.Random(0).shuffle(rows)
    assert len(rows) > 1000
    assert verify(formula, stream_of(rows, stream.header)) == []
    (fault,) = verify(formula, stream_of(rows[1:], stream.header))
    assert fault.model in rows[0]
    (fault,) = verify(formula, stream_of([*rows, rows[7]], stream.header))
    assert fault.rows == (8, len(rows) + 1)


def test_the_members_of_a_circuits_row_are_not_extended_one_by_one():
    """Each of the 2^39 members has other values of the gates, which form its parity."""
    clauses, parity = [], 1
    for x, gate in zip(range(2, 41), itertools.count(41)):
        for a, b in itertools.product((1, -1), repeat=2):
            clauses.append([a * parity, b * x, -a * b * gate])
        parity = gate
    formula = allsat2.Formula([*clauses, [1]], projection=range(1, 41))
    assert verify(formula, io.StringIO("1 0\n")) == []
    assert [fault.kind for fault in verify(formula, io.StringIO("0\n"))] == ["non-model"]


def test_a_row_of_a_thousand_wildcards_is_not_expanded():
    clauses = [[-v, v + 1] for v in range(1, 2000, 2)]
    assert verify(clauses, allsat2.solve(clauses, wildcards=True)) == []


CLAUSES = [[1, 2], [2, 3]]


def test_a_faults_kind_does_not_depend_on_the_words_in_its_message(tmp_path):
    path = tmp_path / "some models, not all.txt"
    path.write_text("two\n")
    assert [fault.kind for fault in verify(CLAUSES, path)] == ["format"]


def test_the_command(cnf_file, tmp_path):
    path = cnf_file(CLAUSES)
    rows = run("solve", path, "--project=3,1", "--assume=-2").stdout
    done = run("verify", path, "-", stdin=rows)
    assert (done.returncode, done.stdout.startswith("verified: 1 row,")) == (0, True)
    assert "assuming -2" in done.stdout
    for arguments, text, message in [
        ([path, "-", "--no-project"], rows, "another projection"),
        ([path, "-", "--assume=2"], rows, "other assumptions"),
        (["ideals.cnf", "-"], rows, "another formula"),
        (
            [path, "-"],
            rows.replace('"count":"1"', '"count":"2"', 1),
            "wrong: count: <stdin>, line 2",
        ),
        ([path, "-"], rows.rpartition('{"type":"summary')[0], "incomplete"),
    ]:
        done = run("verify", *arguments, stdin=text)
        assert (done.returncode, message in done.stdout) == (1, True), done.stdout
    (fault,) = json.loads(run("verify", path, "-", "--format=json", stdin="2 0\n1 -2 0\n").stdout)[
        "faults"
    ]
    assert (fault["rows"], fault["clause"]) == ([2], [2, 3])
    assert cube_of("102").isdisjoint(fault["clause"])
    assert run("verify", path, tmp_path / "nothing").returncode == 2
