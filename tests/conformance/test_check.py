"""`allsat2 check`: it passes what is right, and catches each kind of fault with its witness."""

import json
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import allsat2
from allsat2_conformance._check.subjects import split_command
from harness import ABORTED, COMMAND, EXAMPLES, WRONG_BACKENDS, require, run
from oracles import as_bits, brute_force

H_1 = list(allsat2.read_dimacs(EXAMPLES / "ideals.cnf"))
MODELS = brute_force(H_1, 8)
OURS = shlex.join(COMMAND)


@pytest.fixture
def check(plugin_env, tmp_path):
    env = plugin_env("wrong_backends", WRONG_BACKENDS)

    def run_check(*arguments):
        done = run("check", *arguments, "--keep", tmp_path, "--format=json", env=env)
        return done.returncode, [json.loads(line) for line in done.stdout.splitlines()]

    return run_check


@pytest.mark.parametrize(
    ("backend", "kinds", "is_witness"),
    [
        ("dropped", {"missing"}, lambda fault: as_bits(fault["model"]) in MODELS),
        ("doubled", {"overlap"}, lambda fault: fault["rows"] == [3, 6]),
        ("widened", {"non-model"}, lambda fault: sorted(fault["clause"]) in map(sorted, H_1)),
        ("swapped", {"overlap", "missing"}, lambda fault: as_bits(fault["model"]) in MODELS),
        ("miscounted", {"count"}, lambda fault: "says 21, but there are 22" in fault["message"]),
        ("biased", {"bias"}, lambda fault: as_bits(fault["model"]) in MODELS),
        ("crashed", {"crash"}, lambda fault: re.search(ABORTED, fault["message"])),
    ],
)
def test_a_wrong_backend_is_caught_and_its_formula_shrunk(check, backend, kinds, is_witness):
    status, (report,) = check("ideals.cnf", "--backend", f"{backend},aii-paper")
    wrong, right = report["results"]
    assert (status, right["verdict"], {fault["kind"] for fault in wrong["faults"]}) == (
        1,
        "verified",
        kinds,
    )
    assert all(map(is_witness, wrong["faults"]))

    (example,) = report["counterexamples"]
    assert len(allsat2.read_dimacs(example["file"])) <= 4
    assert example["command"] in Path(example["file"]).read_text()
    assert check(*split_command(example["command"])[2:])[0] == 1


def test_a_hang_is_a_time_out_and_never_agreement(check):
    status, (report,) = check("ideals.cnf", "--backend=hung,aii-paper", "--timeout=1")
    assert (status, [result["verdict"] for result in report["results"]]) == (
        3,
        ["time-out", "verified"],
    )


@pytest.mark.parametrize(
    ("backend", "why"),
    [("feder", "it needs a 2-CNF"), ("sizes", "it finds only"), ("walker", "it serves only")],
)
def test_skips_alone_are_no_pass(backend, why):
    done = run("check", "bicycle.cnf", "--backend", backend)
    assert done.returncode == 2
    assert f"skipped: {why}" in done.stdout


def test_random_formulas_find_a_fault(check):
    status, reports = check("--random=20", "--seed=1", "--backend=dropped")
    assert (status, len(reports), sum(len(r["counterexamples"]) for r in reports)) == (1, 20, 1)


def test_the_built_in_backends_agree_on_random_formulas():
    done = run("check", "--random=12", "--seed=2")
    assert done.returncode == 0, done.stdout
    left_out = {name for name in allsat2.backends() if f"\n{name} " not in done.stdout}
    assert left_out == {"sizes", "extremes", "walker", "rc2", "sparse-cliques"}
    assert " best " not in done.stdout


def test_counters_without_rows_are_only_compared(check, cnf_file):
    require("d4", "ganak")
    path = cnf_file([[v, v + 1] for v in range(1, 30)])
    verdicts = [
        [
            r["verdict"]
            for r in check(path, f"--backend={names}")[1][0]["results"]
            if r["task"] == "count"
        ]
        for names in ("ganak", "ganak,d4")
    ]
    assert verdicts == [["unconfirmed"], ["agrees", "agrees"]]


@pytest.mark.parametrize("command", ["picosat --all {}", "clasp -n 0"])
def test_a_real_outside_solver(command, check):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"needs {command.split()[0]}")
    status, reports = check("ideals.cnf", "bicycle.cnf", "--backend=pivot", "--external", command)
    assert (status, [report["results"][-1]["verdict"] for report in reports]) == (
        0,
        ["verified"] * 2,
    )
    _, (report,) = check("ideals.cnf", "--project=1", "--backend=pivot", "--external", command)
    assert report["results"][-1]["remark"] == "it ignores the projection"


def test_outside_commands_of_each_kind(check):
    status, (report,) = check(
        "ideals.cnf",
        "--backend=pivot",
        f"--external={OURS} solve {{}} --wildcards",
        f"--external-counter={OURS} count -",
        f"--external-counter={OURS} count {{}} --format competition",
        f"--external-sampler={OURS} sample {{}} -n {{n}} --seed 1",
    )
    assert (status, [r["verdict"] for r in report["results"]]) == (
        0,
        ["verified"] * 4 + ["plausible"],
    )


def test_a_command_that_hangs_is_a_time_out_and_the_next_still_runs(check):
    hanging = shlex.join([sys.executable, "-S", "-c", "import time; time.sleep(1000)"])
    counter = shlex.join([sys.executable, "-S", "-c", "print(22)"])
    outside = f"--external={hanging}", f"--external-counter={counter}"
    status, (report,) = check("ideals.cnf", "--backend=feder", "--timeout=2", *outside)
    verdicts = [result["verdict"] for result in report["results"]]
    assert (status, verdicts) == (3, ["verified", "time-out", "verified"])


def test_a_command_gets_no_shell(check, tmp_path):
    program = f"{shlex.quote(sys.executable)} -S -c 'raise SystemExit(4)' ; touch {tmp_path}/made"
    status, (report,) = check("ideals.cnf", "--backend=pivot", "--external", program)
    assert (status, report["results"][-1]["verdict"]) == (1, "crash")
    assert not (tmp_path / "made").exists()
    assert "cannot find" in run("check", "ideals.cnf", "--external=no-such-solver").stderr
