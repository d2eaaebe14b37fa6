import os

import pytest

from allsat2.plugin import Backend, _registry, hookimpl
from formulas import dimacs


@pytest.fixture(autouse=True)
def _own_options_for_inner_pytests(monkeypatch):
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)


@pytest.fixture
def cnf_file(tmp_path):
    def write(clauses, num_vars=None):
        path = tmp_path / "formula.cnf"
        path.write_text(dimacs(clauses, num_vars), newline="\n")
        return path

    return write


@pytest.fixture
def add_backend():
    """Register backends in this process, for the length of one test."""

    def add(name, rows=None, capabilities=("rows", "cnf", "projection"), **fields):
        fields.setdefault("load", type("Engine", (), {"rows": staticmethod(rows)}))

        class Plugin:
            @hookimpl
            def allsat2_backends(self):
                yield Backend(name=name, description="a test", capabilities=capabilities, **fields)

        _registry.registry().add(Plugin(), "tests")

    entries = _registry.registry().entries
    before = dict(entries)
    yield add
    entries.clear()
    entries.update(before)


@pytest.fixture
def plugin_env(tmp_path):
    """Lay out a module as an installed plugin, and return an environment that sees it."""
    site = tmp_path / "site"

    def install(module, source, entry_points=None):
        metadata = site / f"{module}-1.0.dist-info"
        metadata.mkdir(parents=True)
        (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        declared = entry_points or f"[allsat2]\n{module} = {module}\n"
        (metadata / "entry_points.txt").write_text(declared)
        (site / f"{module}.py").write_text(source)
        return os.environ | {"PYTHONPATH": str(site)}

    return install
