"""The public surface. Programs rely on it, so an entry here may be added but never changed."""

import importlib
import inspect
import pickle
import pydoc
import re
from pathlib import Path

import pytest

import allsat2
import allsat2_conformance
from allsat2.cli import main
from harness import ROOT

EXPORTS = {
    "allsat2": """AllSatError AllSatWarning BackendError Formula Header InputError Row RowStream
        Space Summary TimeLimitError TooFewModelsError UnsupportedError backbone backends best
        compile count enum_models generate load marginals model_arrays
        named parse read read_dimacs read_rows row_schema sample
        sample_arrays solve solve_to_file write_rows""",
    "allsat2.allies": "Counter Sampler",
    "allsat2.graphs": """SetFamily cliques ideals independent_ideals independent_sets read_graph
        vertex_covers""",
    "allsat2.plugin": """Answer Bid bids race Circuit InputFile Reader quote
        Bound Constraints formula_of whole_weights
        Backend Block ChildProcess CrashError Cursor Diagram Draw NoSuchRowError
        Oracle PatternList Problem RowDiagram backend_named choose_backend compact from_decimal
        hookimpl memory_limit run_program simplify time_limit to_decimal wait_for""",
    "allsat2.cli.toolkit": """ImpossibleCountError MiscountError Question RowFiles Session Text
        answers_question approximate ask files_argument format_option formula_options open_text
        output_option printable quote selection_options session settings_option timeout_option""",
    "allsat2_conformance": "Fault conformance_test verify",
}
MEMBERS = {
    "plugin.ChildProcess": "call close",
    "plugin.Circuit": "all_of any_of at_least at_most formula input parity require",
    "plugin.InputFile": "data error expression lines peek text warn",
    "plugin.Cursor": """pattern releases_gil rows rows_in_bulk search seek skip skip_many
        subtrees_per_shard""",
    "plugin.Oracle": "add_clause attempt find_model",
    "plugin.Problem": """answered_by check costs is_2cnf jobs only report size spend steps
        subproblem task variables weighed weights wildcards""",
    "Space": """backbone best count given index marginals names sample save size_counts true_counts
        variables""",
    "graphs.SetFamily": "best count marginals rows sample sets size_counts",
    "cli.toolkit.Question": "problem",
    "cli.toolkit.RowFiles": "rows",
    "cli.toolkit.Session": "ask ask_each ask_first report stoppable write",
    "cli.toolkit.Text": "chunks is_row_file lines peek",
}
ASKING = "formula project assumptions backend"
SELECTING = "names timeout options size only"
BY_KEYWORD = f"project assumptions backend num_vars {SELECTING} jobs"
PARAMETERS = {
    "solve": f"{ASKING} wildcards num_vars * {SELECTING} limit jobs executor shard",
    "enum_models": f"{ASKING} * num_vars {SELECTING} jobs executor",
    "count": f"{ASKING} * num_vars {SELECTING} jobs executor accept_incomplete weights",
    "compile": f"{ASKING} * num_vars {SELECTING} accept_incomplete",
    "marginals": f"{ASKING} * num_vars {SELECTING} jobs executor accept_incomplete weights",
    "backbone": f"{ASKING} * num_vars {SELECTING} jobs executor accept_incomplete",
    "best": f"formula n * costs maximize {BY_KEYWORD} executor accept_incomplete",
    "sample": f"formula n seed * distinct {BY_KEYWORD} accept_incomplete weights",
    "sample_arrays": f"formula n seed * batch_size distinct {BY_KEYWORD} accept_incomplete weights",
    "model_arrays": f"formula * batch_size {BY_KEYWORD} executor",
    "solve_to_file": f"formula path * resume shards shard wildcards limit {BY_KEYWORD} executor",
    "named": "literals names",
    "parse": "expression",
    "generate": "breadth height lower_covers edges * seed",
    "read": "source format * top rules ignore_weights",
    "read_dimacs": "source * ignore_weights",
    "load": "source",
    "read_rows": "source more * wildcards",
    "write_rows": "rows target format",
    "Formula": "clauses num_vars * projection names",
    "Row": "pattern variables * implies equal",
}
READING = "-e --expr --graph --graph-format --header --no-header --columns --ignore-weights"
FORMULA = f"{READING} --input-format --top --project --no-project --assume --timeout -o --output"
QUESTION = f"{FORMULA} --backend --option"
SELECTION = "--size --minimal --maximal"
MODELS = f"{QUESTION} {SELECTION} --format --accept-incomplete"
WEIGHTS = "--weighted --weights --probabilities"
SUBJECTS = "--backend --option --external --external-counter --external-sampler --format"
FLAGS = {
    "solve": f"""{QUESTION} {SELECTION} --format --wildcards --limit --resume --shard --shards -j
        --jobs --dask -n""",
    "count": f"{MODELS} {WEIGHTS} --by-size -j --jobs --dask",
    "sample": f"{MODELS} {WEIGHTS} -n --seed --distinct -j --jobs",
    "marginals": f"{MODELS} {WEIGHTS}",
    "best": f"{MODELS} -n --maximize --costs",
    "compile": MODELS,
    "explain": f"{QUESTION} {SELECTION} {WEIGHTS} --dot",
    "verify": f"{FORMULA} {SELECTION} --format",
    "check": f"{FORMULA} {SUBJECTS} --random --seed --keep",
    "conformance": f"{SUBJECTS} --without --timeout -j --jobs -o --output",
    "convert": "--format --plain -o --output",
    "generate": "--seed -o --output",
    "backends": "",
}
MANUAL = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
CODE_IN_MANUAL = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", MANUAL))))


@pytest.mark.parametrize("module", EXPORTS)
def test_exports(module):
    names = EXPORTS[module].split()
    assert sorted(importlib.import_module(module).__all__) == sorted(names)
    assert set(names) <= CODE_IN_MANUAL


@pytest.mark.parametrize("name", MEMBERS)
def test_members(name):
    kind = pydoc.locate(f"allsat2.{name}")
    assert {member for member in vars(kind) if member[0] != "_"} == set(MEMBERS[name].split())
    assert set(MEMBERS[name].split()) <= CODE_IN_MANUAL


def test_pickles_of_the_first_release_open():
    *values, error, fault = pickle.loads(
        Path(__file__).with_name("first_release.pickle").read_bytes()
    )
    assert values == [
        allsat2.Formula([[1, -2]], 3, projection=[2], names={1: "a"}),
        allsat2.Row("12"),
        allsat2.Row("ww2", [4, 5, 6], implies=[(4, [-5])]),
        allsat2.Header(num_vars=3, backend="aii", formula_sha256="0"),
        allsat2.Summary(rows=1, count=2),
    ]
    assert (type(error), error.count) == (allsat2.TooFewModelsError, 3)
    assert fault == allsat2_conformance.Fault("count", "wrong")


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters(name):
    positional, _, by_keyword = PARAMETERS[name].partition("*")
    parameters = inspect.signature(getattr(allsat2, name)).parameters
    kinds = {p.name: p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD) for p in parameters.values()}
    assert [name for name, is_keyword in kinds.items() if not is_keyword] == positional.split()
    assert {name for name, is_keyword in kinds.items() if is_keyword} == set(by_keyword.split())


@pytest.mark.parametrize("name", sorted({*FLAGS, *main.list_commands(None)}))
def test_flags(name):
    options = main.get_command(None, name).params
    flags = {flag for option in options for flag in option.opts + option.secondary_opts}
    flags = {flag for flag in flags if flag[0] == "-"}
    assert flags == set(FLAGS[name].split())
    assert [flag for flag in flags - {"--output"} if flag not in MANUAL] == []
