"""The suite on every built-in backend, and the suite's own answers."""

import json
import shutil
import subprocess
import sys

import jsonschema
import pytest

import allsat2
from allsat2_conformance import conformance_test
from allsat2_conformance._suite.cases import TAGS
from harness import ROOT, WRONG_BACKENDS, needs, run
from oracles import brute_force, decimal_text, fibonacci, plane_partitions

SCHEMA = json.loads((ROOT / "schemas" / "conformance-v1.schema.json").read_text())
FILES = sorted((ROOT / "conformance" / "allsat2_conformance" / "cases").iterdir())
CLOSED_FORMS = {
    "a chain of 65": 66,
    "a cycle of 129": 2,
    "2 to the 64": 2**64,
    "one below 2 to the 64": 2**64 - 1,
    "one above 2 to the 100": 2**100 + 1,
    "over 4,300 digits": 3 * 2**14398,
    "forty implications": 3**40,
    "forty equivalences": 2**40,
    "a path of 120": fibonacci(122),
    "a box of 4 by 4 by 4": plane_partitions(4, 4, 4),
}

# The sampler draws from the diagrams of aii and d4, whose own runs test it.
for backend in sorted(set(allsat2.backends()) - {"sampler"}):
    globals()[f"test_{backend.replace('-', '_')}"] = needs(backend)(conformance_test(backend))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_the_cases_fit_their_schema_and_their_answers_are_right(path):
    content = json.loads(path.read_text())
    jsonschema.validate(content, SCHEMA)
    for case in content["cases"]:
        tags = set(case["tags"])
        is_general = any(len(clause) > 2 for clause in case["clauses"])
        assert tags & {"2cnf", "cnf"} == {"cnf" if is_general else "2cnf"}
        assert all((field in tags) == (field in case) for field in ("projection", "assumptions"))
        if case["source"] == "brute force":
            question = case.get("projection"), case.get("assumptions", ())
            assert case["models"] == brute_force(case["clauses"], case["num_vars"], *question)
            assert case["count"] == str(len(case["models"]))
        else:
            assert case["count"] == decimal_text(CLOSED_FORMS[case["name"]])


def test_the_runner_knows_the_schemas_tags():
    assert set(SCHEMA["$defs"]["case"]["properties"]["tags"]["items"]["enum"]) == set(TAGS)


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


@pytest.mark.skipif(not shutil.which("picosat"), reason="needs picosat")
def test_the_command_on_an_outside_solver():
    done = run(
        "conformance",
        "--external=picosat --all {}",
        "--without=many-models",
        "--without=projection",
    )
    assert (done.returncode, " verified" in done.stdout) == (0, True), done.stdout
