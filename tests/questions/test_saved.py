"""Saved and pickled spaces, and the export for other tools."""

import contextlib
import gzip
import io
import pickle
import random
import struct
import zlib
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import pytest
from click.testing import CliRunner
from pysat.formula import CNFPlus

import allsat2
import formulas
import routes
from allsat2 import InputError, graphs
from allsat2.cli import main
from allsat2_conformance import verify
from allsat2_plugins.walker import engine as walker
from harness import EXAMPLES, check_space, text_of
from oracles import as_bits, brute_force, selected

pytestmark = pytest.mark.kernel

HERE = Path(__file__).parent
BICYCLE = EXAMPLES / "bicycle.cnf"


def test_a_space_comes_back_the_same(route):
    for case in routes.random_cases(f"saved {route}", 30):
        space = case.ask(route, allsat2.compile)
        for again in (allsat2.load(routes.saved(space)), pickle.loads(pickle.dumps(space))):
            check_space(again, case.models, case.columns)
            if route != "wildcards":
                assert list(again) == list(space)


def test_version_1_opens():
    """It holds a weighted task, in which the literal 1 weighs 2 and the others 1."""
    for space in (
        allsat2.load(HERE / "version_1.space"),
        pickle.loads((HERE / "version_1.pickle").read_bytes()),
    ):
        expected = brute_force([[1, 2, 3], [-3, 4]], 4, [4, 1, 3], [-2])
        assert sorted(map(as_bits, space)) == expected
        assert dict(space.names) == {1: "a", 2: ("b", 2), 3: 7, 4: "ü"}
        assert allsat2.count(space) == 7
        assert allsat2.count(space, project=False, only="minimal", weights=False) == 2


def test_a_space_stands_for_its_formula():
    for case in routes.random_cases("stands", 80):
        num_vars, assumed = case.how["num_vars"], case.how["assumptions"]
        space = allsat2.load(routes.saved(allsat2.compile(case.clauses, **case.how)))
        project, more = formulas.random_question(case.rng, num_vars)
        shown = case.columns if project is None else project
        models = brute_force(case.clauses, num_vars, shown, assumed + more)
        expected = selected(models, **case.selection)
        assert allsat2.count(space, project, more, **case.selection) == len(expected)
        assert allsat2.count(space, project, more, "blocking") == len(models)
        rows = allsat2.solve(space, project, more, **case.selection)
        assert verify(space, rows, assumptions=more) == []
    assert text_of(routes.saved(allsat2.compile(BICYCLE))) == text_of(BICYCLE)


def test_names():
    class Odd:
        def __str__(self):
            return "odd"

    names = {1: "motor", 2: (1, ("x", None)), 3: 2.5, 4: Odd(), 5: "\udc80\n"}
    space = allsat2.load(routes.saved(allsat2.compile([[1, 2]], num_vars=5, names=names)))
    assert dict(space.names) == names | {4: "odd"}
    assert space.given({"motor": False, "odd": True}).count == 4
    family = graphs.cliques([(Fraction(1, 2), frozenset([1]))])
    assert (
        tuple(pickle.loads(pickle.dumps(allsat2.compile(family))).names.values()) == family.labels
    )


def test_the_helpers_of_an_encoding_stay_hidden():
    formula = CNFPlus()
    formula.append([[1, 2, 3, 4], 2], is_atmost=True)
    assert allsat2.count(routes.saved(allsat2.compile(formula)), project=False) == 11


def test_every_cut_and_every_changed_byte_is_refused():
    data = routes.saved(allsat2.compile(BICYCLE)).getvalue()
    assert allsat2.load(io.BytesIO(gzip.compress(data))).count == 32
    changed = (data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :] for at in range(len(data)))
    for damaged in [*(data[:end] for end in range(len(data))), *changed, data + b"\n"]:
        with pytest.raises(InputError, match=r"damaged|not a saved space|newer"):
            allsat2.load(io.BytesIO(damaged))
    with pytest.raises(InputError, match="version 2 needs a newer allsat2"):
        allsat2.load(io.BytesIO(data.replace(b"space 1", b"space 2")))
    for other in (pickle.dumps([1]), text_of([[1]]), BICYCLE.read_bytes()):
        with pytest.raises(InputError, match="not a saved space"):
            allsat2.load(io.BytesIO(other))
    for read in (allsat2.read_dimacs, graphs.cliques):
        with pytest.raises(InputError, match="is a saved space"):
            read(io.BytesIO(data))


def test_nonsense_with_a_right_checksum_does_no_harm():
    rng = random.Random(0)
    data = routes.saved(allsat2.compile(formulas.random_3cnf(1, 8, 10))).getvalue()[:-4]
    refused = 0
    for _ in range(1500):
        changed = bytearray(data)
        at = rng.randrange(len(data))
        if rng.random() < 0.7:
            at = len(data) - 4 * rng.randrange(1, 150)
        changed[at] = rng.choice([rng.randrange(40), rng.randrange(48, 58), rng.randrange(256)])
        try:
            space = allsat2.load(io.BytesIO(changed + struct.pack("<I", zlib.crc32(changed))))
        except InputError:
            refused += 1
            continue
        with contextlib.suppress(InputError, allsat2.TooFewModelsError):
            sizes = space.size_counts()
            space.best(3), space.sample(3, 1), space.marginals(), space.backbone()
            assert sum(sizes) <= space.count
            space.sample(3, 1, size=range(3, 6), weights={-1: 3, 2: 5, -4: 7})
            list(allsat2.enum_models(space, size=4))
    assert 0 < refused < 1500


def test_a_diagram_that_turns_a_column_twice_has_no_marginals():
    # One column, which is 1 unless the first of three elements is. The one term has that twice.
    words = [1, 1, 3, 1, 0, 0, 0, 1, 2**32 - 1, 2, 0, 0, 2, 1, 0]
    data = struct.pack(f"<{len(words)}I", *words)
    diagram = walker.unpack(data, range(len(data)), None, 1, lambda: None)
    with pytest.raises(InputError, match="damaged: its diagram is not sound"):
        diagram.true_counts()


def test_a_wrong_count_with_a_right_checksum_is_found_before_a_sample():
    data = routes.saved(allsat2.compile(BICYCLE)).getvalue()[:-4]
    assert data.endswith(struct.pack("<3I", 2, 32, 0))
    changed = data[:-8] + struct.pack("<2I", 33, 0)
    space = allsat2.load(io.BytesIO(changed + struct.pack("<I", zlib.crc32(changed))))
    for _ in range(2):
        with pytest.raises(InputError, match="damaged: its count is wrong"):
            space.sample()


@pytest.mark.threads
@pytest.mark.parametrize("length", [88, 89, 90, 91, 92, 93, 3000])
def test_threads_share_a_loaded_space_with_counts_about_a_word_long(length):
    space = allsat2.compile(formulas.path(length))
    again = allsat2.load(routes.saved(space))
    with ThreadPoolExecutor(4) as pool:
        samples = list(pool.map(lambda seed: again.sample(5, seed), range(8)))
    assert samples == [space.sample(5, seed) for seed in range(8)]
    assert again.true_counts() == space.true_counts()


def test_saving_destroys_no_input(cnf_file):
    path = cnf_file([[1, 2]])
    with pytest.raises(InputError, match="destroy"):
        allsat2.compile(path).save(path)
    assert allsat2.count(path) == 3
    with pytest.raises(InputError, match="for bytes"):
        allsat2.compile(path).save(io.StringIO())


def test_ddnnife_reads_the_d4_format(tmp_path):
    ddnnife = pytest.importorskip("ddnnife")
    source, exported = tmp_path / "space", tmp_path / "out.nnf"
    for index, case in enumerate(routes.random_cases("d4", 120)):
        route = ["auto", "blocking", "wildcards"][index % 3]
        case = case._replace(selection=case.selection | {"size": None})
        space, width = case.ask(route, allsat2.compile), len(case.columns)
        space.save(source)
        done = CliRunner().invoke(
            main, ["compile", str(source), "--format=d4", "-o", str(exported)]
        )
        assert done.exit_code == 0
        loaded = ddnnife.Ddnnf.from_file(str(exported), width)
        assert loaded.rc() == space.count
        ones = [loaded.as_mut().count([column]) for column in range(1, width + 1)]
        assert ones == list(space.true_counts().values())


def test_a_stored_space_with_helpers_and_a_multiplier_opens():
    """Of x1 ^ ... ^ x5, with x1 and x2 shown, to be multiplied by 8."""
    path = Path(__file__).with_name("version_1_multiplied.space")
    assert allsat2.count(path) == 32
    with pytest.warns(allsat2.AllSatWarning, match="multiply"):
        assert allsat2.count(path, project=False) == 16
