"""The suite on every built-in backend, and on wrong ones."""

import collections
import itertools
import json
import shutil
import subprocess
import sys

import pytest

import allsat2
from allsat2_conformance import conformance_test
from harness import WRONG_BACKENDS, needs, run

# The sampler draws from the diagrams of aii and d4, whose own runs test it.
for backend in sorted(set(allsat2.backends()) - {"sampler"}):
    # These take a problem with wildcards but write none, so they would list millions of rows.
    without = ["many-plain-rows"] if backend in ("gauss", "obdd") else []
    test = needs(backend)(conformance_test(backend, without=without))
    globals()[f"test_{backend.replace('-', '_')}"] = test
del test


def test_the_suite_fails_a_backend_that_cannot_be_loaded(plugin_env, tmp_path):
    (tmp_path / "test_own.py").write_text(
        "import allsat2_conformance\ntest = allsat2_conformance.conformance_test('dropped')"
    )
    env = plugin_env("wrong_backends", WRONG_BACKENDS.replace("load=", "load=lambda: 1 / 0 and "))
    command = [sys.executable, "-m", "pytest", "-x"]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert (done.returncode, "dropped is unavailable: Zero" in done.stdout) == (1, True)


def test_the_command_fails_a_wrong_backend(plugin_env):
    env = plugin_env("wrong_backends", WRONG_BACKENDS)
    done = run("conformance", "--backend=doubled", "--without=large", env=env)
    assert done.returncode == 1
    assert "paper: H_1 of Table 1: doubled (rows): overlap: row 3" in done.stdout


FAULTS = {
    "Careful": set(),
    "SizeIgnored": {"non-model"},
    "SizeOffByOne": {"count"},
    "SmallestForMinimal": {"missing"},
    "ExtremesIgnored": {"non-model"},
    "WeightsRounded": {"count"},
    "WeightsIgnored": {"bias"},
    "CostsRounded": {"cost"},
    "BestReversed": {"cost"},
    "BestRepeated": {"overlap", "cost"},
    "BestCutShort": {"count"},
}


def results_by_backend(*arguments, **options):
    done = run("conformance", "--without=large", "--format=json", *arguments, **options)
    results = collections.defaultdict(list)
    for case in map(json.loads, done.stdout.splitlines()):
        for result in case["results"]:
            results[result["backend"]].append(result | {"case": case["case"]})
    return results


def topics_passed(results):
    passed = (r for r in results if r["verdict"] in ("verified", "plausible"))
    return {(result["case"].partition(":")[0], result["task"]) for result in passed}


def test_wrong_sizes_extremes_weights_and_costs_are_caught(plugin_env):
    env = plugin_env("wrong_backends", WRONG_BACKENDS)
    results = results_by_backend("--backend", ",".join(FAULTS), env=env)
    kinds = {name: {f["kind"] for r in results[name] for f in r["faults"]} for name in results}
    assert kinds == FAULTS
    assert topics_passed(results["Careful"]) == {
        *itertools.product(["size", "extremes", "structure"], ["rows", "count", "sample"]),
        *itertools.product(["weights"], ["count", "sample"]),
        ("best", "best"),
    }


def test_a_backend_gets_only_the_cases_of_its_capabilities():
    results = results_by_backend("--backend=sizes,extremes,walker,pivot")
    topics = {name: {topic for topic, _ in topics_passed(results[name])} for name in results}
    assert topics["sizes"] == {"size", "extremes"}
    assert topics["extremes"] == {"extremes", "structure"}
    assert topics["walker"] == {"size", "extremes", "weights", "best", "structure"}
    assert topics["walker"] & topics["pivot"] == {"structure"}


def test_a_backend_that_ran_no_case_has_not_passed():
    done = run("conformance", "--backend=sizes", "--without=size")
    assert (done.returncode, "everything was skipped" in done.stderr) == (2, True)


@pytest.mark.skipif(not shutil.which("picosat"), reason="needs picosat")
def test_the_command_on_an_outside_solver():
    done = run(
        "conformance",
        "--external=picosat --all {}",
        "--without=many-models",
        "--without=projection",
    )
    assert (done.returncode, " verified" in done.stdout) == (0, True), done.stdout
