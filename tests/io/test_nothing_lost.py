"""No writer overwrites what it reads, and a stopped run leaves nothing behind."""

import os
import pickle
import signal
import time

import pytest

import allsat2
import formulas
from allsat2 import InputError, graphs
from allsat2._io.scratch import scratch_for
from harness import PATIENCE, POSET, needs_posix, needs_symlinks, run, started

WRITERS = {
    "write_rows": lambda path, target: allsat2.write_rows(allsat2.solve(path), target),
    "a Formula": lambda path, target: allsat2.write_rows(
        allsat2.solve(allsat2.read_dimacs(path), num_vars=99, names={1: "a"}), target, "table"
    ),
    "solve_to_file": allsat2.solve_to_file,
    "resume": lambda path, target: allsat2.solve_to_file(path, target, resume=True),
}


@pytest.fixture(
    params=[
        "itself",
        "another spelling",
        "a hard link",
        pytest.param("a symbolic link", marks=needs_symlinks),
    ]
)
def alias(request, tmp_path):
    def other_name(path):
        link = tmp_path / "link"
        if request.param.endswith("link"):
            (os.link if "hard" in request.param else os.symlink)(path, link)
            return link
        return path if request.param == "itself" else f"{path.parent}/./{path.name}"

    return other_name


@pytest.mark.parametrize("writer", WRITERS)
def test_the_formula_is_never_overwritten(writer, alias, cnf_file):
    path = cnf_file([[1, 2]])
    with pytest.raises(InputError, match=r"is the input|not a row file"):
        WRITERS[writer](path, alias(path))
    assert allsat2.count(path) == 3


@pytest.mark.parametrize("wildcards", [False, True])
def test_rows_are_never_overwritten(wildcards, alias, tmp_path):
    path = tmp_path / "rows.jsonl"
    allsat2.solve_to_file(POSET, path, wildcards=wildcards)
    before, target = path.read_bytes(), alias(path)
    with path.open("rb") as file, path.open("ab") as appending:
        for source, sink in [(path, target), (file, target), (path, appending)]:
            with pytest.raises(InputError, match="would destroy it"):
                allsat2.write_rows(allsat2.read_rows(source), sink)
    assert path.read_bytes() == before


def test_no_shard_and_no_graph_is_overwritten(tmp_path):
    allsat2.solve_to_file(POSET, tmp_path, shards=2)
    shards = sorted(tmp_path.iterdir())
    rows = allsat2.read_rows(*shards)
    with pytest.raises(InputError, match="is the input"):
        allsat2.write_rows(rows, shards[1])
    assert allsat2.write_rows(rows, tmp_path / "all").count == allsat2.count(POSET)

    (edges := tmp_path / "edges").write_text("a b\n")
    with pytest.raises(InputError, match="is the input"):
        allsat2.solve_to_file(graphs.cliques(edges), edges)


def test_a_new_file_in_the_place_of_the_input_may_be_replaced(cnf_file):
    path = cnf_file([[1, 2]])
    formula = allsat2.read_dimacs(path)
    assert formula == pickle.loads(pickle.dumps(formula)) == allsat2.Formula([[1, 2]])
    path.unlink()
    for _ in range(2):
        assert allsat2.solve_to_file(formula, path).count == 3


def test_a_command_does_not_append_to_its_input(cnf_file):
    path = cnf_file([[1, 2]])
    with path.open("a") as appending:
        done = run("solve", path, stdout=appending)
    assert (done.returncode, "would destroy it" in done.stderr) == (2, True)
    assert allsat2.count(path) == 3


def hidden_in(folder):
    return list(folder.glob(".*"))


@pytest.mark.parametrize(
    "stop", [*(pytest.param(s, marks=needs_posix) for s in (signal.SIGINT, signal.SIGTERM)), "kill"]
)
def test_stopped_shards_leave_no_scratch(stop, cnf_file, tmp_path):
    folder = tmp_path / "out"
    with started("solve", cnf_file(formulas.path(200)), "--shards=4", "-j2", "-o", folder) as job:
        end = time.monotonic() + PATIENCE
        while len(hidden_in(folder)) < 2:
            assert time.monotonic() < end
            time.sleep(0.01)
        job.kill() if stop == "kill" else job.send_signal(stop)
        job.wait(PATIENCE)
    if stop == "kill":  # Then it is for the next run to clear up, whatever that is about.
        allsat2.solve_to_file([[1, 2]], folder, shards=1)
    assert hidden_in(folder) == []


def test_the_scratch_of_a_living_run_and_other_files_stay(tmp_path):
    (tmp_path / ".shard-notes").write_text("mine")
    with scratch_for(tmp_path / "shard-1-of-9.jsonl") as scratch:
        scratch.write(b"rows")
        allsat2.solve_to_file([[1, 2]], tmp_path, shards=1)
    assert (tmp_path / "shard-1-of-9.jsonl").read_text() == "rows"
    assert hidden_in(tmp_path) == [tmp_path / ".shard-notes"]


def test_resuming_says_what_it_trusts(cnf_file, tmp_path):
    path, rows = cnf_file(POSET), tmp_path / "rows.jsonl"
    allsat2.solve_to_file(path, rows, limit=600)
    for start in ("resuming after row 600; ", "is already complete; "):
        said = run("solve", path, "-o", rows, "--resume").stderr
        assert f"{start}the rows so far are taken on trust, and `allsat2 verify`" in said
