"""The public surface. Programs rely on it, so an entry here may be added but never changed."""

import importlib
import inspect

import pytest

import allsat2
from allsat2.cli import main
from support import ROOT

EXPORTS = {
    "allsat2": """AllSatError AllSatWarning BackendError Formula Header InputError Row RowStream
        Summary TimeLimitError UnsupportedError backends enum_models generate read_dimacs read_rows
        row_schema solve write_rows""",
    "allsat2.plugin": "Backend Block Engine Problem choose_backend hookimpl",
}
PARAMETERS = {
    "solve": "formula project assumptions backend wildcards num_vars * limit timeout options",
    "enum_models": "formula project assumptions backend * num_vars timeout options",
    "generate": "breadth height lower_covers edges * seed",
    "read_dimacs": "source * ignore_weights",
    "read_rows": "source",
    "write_rows": "rows target format",
    "Formula": "clauses num_vars * projection",
    "Row": "pattern variables * implies equal",
}
QUESTION = (
    "--project --no-project --assume --backend --option --ignore-weights --timeout -o --output"
)
FLAGS = {
    "solve": f"{QUESTION} --format --limit",
    "generate": "--seed -o --output",
    "backends": "",
}
MANUAL = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))


@pytest.mark.parametrize("module", EXPORTS)
def test_exports(module):
    names = EXPORTS[module].split()
    assert sorted(importlib.import_module(module).__all__) == sorted(names)
    assert [name for name in names if name not in MANUAL] == []


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters(name):
    positional, _, by_keyword = PARAMETERS[name].partition("*")
    parameters = inspect.signature(getattr(allsat2, name)).parameters
    assert [p.name for p in parameters.values() if p.kind != p.KEYWORD_ONLY] == positional.split()
    assert {p.name for p in parameters.values() if p.kind == p.KEYWORD_ONLY} == {
        *by_keyword.split()
    }


@pytest.mark.parametrize("name", main.commands)
def test_flags(name):
    flags = {
        flag for option in main.commands[name].params for flag in option.opts if flag[0] == "-"
    }
    assert flags == set(FLAGS[name].split())
    assert [flag for flag in flags - {"--output"} if flag not in MANUAL] == []
