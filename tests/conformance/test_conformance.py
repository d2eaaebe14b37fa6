"""The suite on every built-in backend, and on wrong ones."""

import shutil
import subprocess
import sys

import pytest

import allsat2
from allsat2_conformance import conformance_test
from harness import WRONG_BACKENDS, needs, run

# The sampler draws from the diagrams of aii and d4, whose own runs test it.
for backend in sorted(set(allsat2.backends()) - {"sampler"}):
    globals()[f"test_{backend.replace('-', '_')}"] = needs(backend)(conformance_test(backend))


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
