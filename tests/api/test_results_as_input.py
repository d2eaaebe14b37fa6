"""Our results mean their models wherever they are given, or are refused by name."""

import io
import itertools
import json
import random

import pytest

import allsat2
import formulas
from allsat2 import AllSatWarning, InputError, allies, graphs, solvers
from allsat2_conformance import verify
from harness import POSET, check_space, run, text_of
from oracles import as_bits, brute_force

PATH = [(1, 2), (2, 3)]
RESULTS = {
    "Space": lambda: allsat2.compile([[1, 2]]),
    "RowStream": lambda: allsat2.solve([[1, 2]]),
    "SetFamily": lambda: graphs.vertex_covers([(1, 2)]),
}
KINDS = {
    "space": lambda clauses, **how: allsat2.compile(clauses, **how),
    "stream": lambda clauses, **how: allsat2.solve(clauses, **how),
    "file": lambda clauses, **how: io.BytesIO(text_of(clauses, **how)),
    "wildcards": lambda clauses, **how: io.BytesIO(text_of(clauses, wildcards=True, **how)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_against_brute_force(kind):
    rng = random.Random(0)
    for _ in range(40):
        clauses, num_vars = formulas.random_cnf(rng, 7, (2, 2, 2, 3))
        project, assumed = formulas.random_question(rng, num_vars)
        columns = list(range(1, num_vars + 1) if project is None else project)
        later = [formulas.signed(rng, v) for v in rng.sample(columns, min(len(columns), 1))]
        expected = brute_force(clauses, num_vars, project, [*assumed, *later])
        how = {"project": project, "assumptions": assumed, "num_vars": num_vars}
        results = (KINDS[kind](clauses, **how) for _ in range(5))

        assert allsat2.count(next(results), assumptions=later) == len(expected)
        check_space(allsat2.compile(next(results), assumptions=later), expected, columns)
        models = allsat2.enum_models(next(results), assumptions=later)
        assert sorted(map(as_bits, models)) == expected
        arrays = allsat2.model_arrays(next(results), assumptions=later)
        assert sorted("".join("01"[int(x)] for x in line) for a in arrays for line in a) == expected
        drawn = allsat2.sample(next(results), len(expected), distinct=True, assumptions=later)
        assert sorted(map(as_bits, drawn)) == expected


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "space"])
@pytest.mark.parametrize("how", [{"backend": "blocking"}, {"options": {"without": "ganak"}}])
def test_no_backend_is_pretended(kind, how):
    for function in (allsat2.count, allsat2.compile, allsat2.enum_models, allsat2.model_arrays):
        with pytest.raises(InputError, match="only with a formula"):
            function(KINDS[kind]([[1, 2]]), **how)
    assert allsat2.sample(KINDS[kind]([[1], [-2]]), 1, **how) == [[1, -2]]
    [array] = allsat2.sample_arrays(KINDS[kind]([[1], [-2]]), 1, **how)
    assert array.tolist() == [[True, False]]


def test_models_one_by_one_are_no_clauses():
    with pytest.raises(InputError, match="enum_models"):
        allsat2.count(allsat2.enum_models([[1, 2]]))
    blocking = ([-x for x in model] for model in allsat2.enum_models([[1, 2]]))
    assert allsat2.count(blocking) == 1


def test_a_family_is_its_formula():
    family = graphs.independent_sets([("a", "b"), ("b", "c")])
    assert allsat2.count(family) == allies.Counter(family).count() == 5
    assert allsat2.count(family, ["a", "c"], ["-b"]) == 4
    assert len(allsat2.sample(family, 5, distinct=True)) == allsat2.compile(family).count == 5
    assert verify(family, allsat2.solve(family)) == []


@pytest.mark.parametrize("name", RESULTS)
@pytest.mark.parametrize(
    "call",
    [
        allsat2.Formula,
        allsat2.read_dimacs,
        allsat2.read_rows,
        graphs.cliques,
        lambda result: graphs.cliques(PATH, result),
        lambda result: allsat2.count([result]),
        lambda result: allsat2.count([[1, 2]], assumptions=result),
        lambda result: solvers.Solver(bootstrap_with=result),
        solvers.Glucose3,
        lambda result: solvers.Solver().append_formula(result),
    ],
)
def test_refused_where_models_make_no_sense(call, name):
    with pytest.raises(InputError, match=name):
        call(RESULTS[name]())


def test_refused_where_a_formula_is_needed(tmp_path):
    for call in (
        allsat2.solve,
        lambda result: allsat2.solve_to_file(result, tmp_path / "rows"),
        lambda result: verify(result, allsat2.solve([[1]])),
    ):
        with pytest.raises(InputError, match="a RowStream holds models"):
            call(RESULTS["RowStream"]())
        with pytest.raises(InputError, match="made of rows"):
            call(allsat2.compile(RESULTS["RowStream"]()))
    for ally, name in itertools.product([allies.Counter, allies.Sampler], ["Space", "RowStream"]):
        with pytest.raises(InputError, match=f"a {name} holds models"):
            ally(RESULTS[name]())
    with pytest.raises(InputError, match="not a Space"):
        allsat2.write_rows(RESULTS["Space"](), tmp_path / "rows")
    with pytest.raises(InputError, match="cannot be projected"):
        allsat2.count(RESULTS["RowStream"](), [1])


@pytest.mark.parametrize("function", [allsat2.count, allsat2.compile])
def test_a_part_is_never_taken_for_the_whole(function):
    for how, cause in [({"limit": 2}, "incomplete .limit."), ({"shard": (1, 2)}, "shard 1 of 2")]:
        with pytest.raises(InputError, match=f"{cause}.*accept_incomplete"):
            function(allsat2.solve(POSET, **how))
        with pytest.warns(AllSatWarning, match=cause):
            answer = function(io.BytesIO(text_of(POSET, **how)), accept_incomplete=True)
        assert getattr(answer, "count", answer) == sum(r.count for r in allsat2.solve(POSET, **how))
    with pytest.warns(AllSatWarning, match="only shard 2 of 2"):
        allsat2.enum_models(io.BytesIO(text_of(POSET, shard=(2, 2))))
    shard = allsat2.read_rows(io.BytesIO(text_of(POSET, shard=(2, 2))))
    with pytest.warns(AllSatWarning, match="only shard 2 of 2"):
        allsat2.write_rows(shard, io.BytesIO(), "cubes")
    rows = allsat2.solve(POSET)
    next(rows)
    for call in (function, allsat2.enum_models):
        with pytest.raises(InputError, match="have been read from"):
            call(rows)


def test_rows_with_more_models_than_assignments_are_refused():
    header, row, _ = text_of([], num_vars=1).splitlines(keepends=True)
    summary = b'{"type":"summary","rows":2,"count":"4","complete":true}\n'
    with pytest.raises(InputError, match="overlap"):
        allsat2.count(io.BytesIO(header + row + row + summary))


@pytest.mark.parametrize("listed", [[], ["--wildcards"], ["--project=2-6"]])
@pytest.mark.parametrize(
    "command", ["count --format=competition", "marginals", "marginals --format=json --assume=-road"]
)
def test_commands_answer_of_a_row_file_as_of_its_formula(command, listed):
    rows = run("solve", "bicycle.cnf", *listed).stdout
    expected = run(*command.split(), "bicycle.cnf", *(set(listed) - {"--wildcards"})).stdout
    assert run(*command.split(), "-", stdin=rows).stdout == expected != ""


@pytest.mark.parametrize("command", ["count", "marginals"])
def test_commands_pretend_no_backend_for_a_row_file(command):
    done = run(command, "-", "--backend=blocking", stdin=text_of(POSET).decode())
    assert (done.returncode, done.stdout, "only with a formula" in done.stderr) == (2, "", True)


def test_a_sample_of_a_row_file_takes_a_backend():
    done = run("sample", "-", "--backend=blocking", stdin=text_of([[1], [-2]]).decode())
    assert (done.returncode, done.stdout) == (0, "1 -2 0\n")


def test_commands_on_a_shard():
    shard = text_of(POSET, shard=(1, 8)).decode()
    for command in ("count", "marginals"):
        done = run(command, "-", stdin=shard)
        assert (done.returncode, done.stdout, "only shard 1 of 8" in done.stderr) == (2, "", True)
    done = run("count", "-", "--accept-incomplete", stdin=shard)
    assert done.stdout.strip() == json.loads(shard.splitlines()[-1])["count"]
    for done in (done, run("convert", "-", "--format=cubes", stdin=shard)):  # noqa: B020
        assert (
            done.returncode,
            "warning: <stdin>: these rows are only shard 1" in done.stderr,
        ) == (
            0,
            True,
        )
    for command in ("solve", "explain", "check"):
        assert "this is a row file" in run(command, "-", stdin=shard).stderr
