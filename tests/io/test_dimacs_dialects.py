"""What other tools add to DIMACS: XOR, bounds, names, and a preprocessor's multiplier."""

import io
import itertools
import random
from fractions import Fraction

import pytest
from pysat.formula import CNFPlus

import allsat2
from allsat2 import AllSatWarning, InputError
from allsat2.allies import Counter
from formulas import signed
from harness import run


def read(text, **how):
    return allsat2.read_dimacs(io.StringIO(text), **how)


def random_line(rng, size):
    """Its text, and a test on the number of its literals that are true."""
    literals = [signed(rng, rng.randint(1, size)) for _ in range(rng.choice([1, 2, 3, 5, 6, 14]))]
    words, bound = " ".join(map(str, literals)), rng.randint(-1, len(literals) + 1)
    return literals, *rng.choice(
        [
            (f"{words} 0", lambda true: true > 0),
            (f"x{words} 0", lambda true: true % 2 == 1),
            (f"x {words} 0", lambda true: true % 2 == 1),
            (f"{words} <= {bound}", lambda true: true <= bound),
            (f"{words} >= {bound}", lambda true: true >= bound),
            (f"k {bound} {words} 0", lambda true: true >= bound),
        ]
    )


def test_constraints_against_brute_force():
    rng = random.Random(0)
    for _ in range(300):
        size = rng.randint(1, 7)
        lines = [random_line(rng, size) for _ in range(rng.randint(1, 3))]
        text = f"p {rng.choice(['cnf', 'cnf+'])} {size} {len(lines)}\n"
        text += "".join(f"{line}\n" for _, line, _ in lines)
        expected = [
            list(model)
            for model in itertools.product(*((-v, v) for v in range(1, size + 1)))
            if all(holds(sum(x in model for x in literals)) for literals, _, holds in lines)
        ]
        assert sorted(allsat2.enum_models(read(text))) == expected, text
        assert allsat2.count(read(text), num_vars=size + 2) == 4 * len(expected)
        shown = read(text + "c p show 1 0\n")
        assert allsat2.count(shown) == len({model[0] for model in expected})
        assert sorted(allsat2.enum_models(shown, project=False)) == expected


def test_what_pysat_writes():
    formula, file = CNFPlus(), io.StringIO()
    formula.append([1, 2])
    formula.append([[1, 2, 3, 4, 5], 2], is_atmost=True)
    formula.to_fp(file)
    assert allsat2.count(read(file.getvalue())) == 9


def test_helpers_stay_hidden(tmp_path):
    text = "c 1 a\np cnf 6 0\nx1 2 3 4 5 6 0\nc p show 1 2 0\n"
    assert read(text).names == {1: "a"}
    with pytest.raises(InputError, match="7"):
        allsat2.count(read(text), project=[7])
    run("compile", "-", "-o", tmp_path / "saved", stdin=text)
    assert run("count", tmp_path / "saved").stdout == "4\n"
    assert run("count", tmp_path / "saved", "--no-project").stdout == "32\n"


def test_short_constraints_leave_a_2cnf():
    formula = read("p cnf 4 2\nx1 2 0\n2 3 4 <= 1\n")
    assert (formula.num_vars, max(map(len, formula))) == (4, 2)


@pytest.mark.parametrize(
    "comments",
    [
        "c 1 NET bool\nc 2 WIFI tristate\n",
        'c 1 NET hidden_bool\nc 2 WIFI nonbool "a b"\n',
        "c varname 1 NET\nc varname 2 WIFI\n",
        "c 2 pigeons and 1 hole\nc varname 1 NET\nc varname 2 WIFI\n",
        "c var 1 = NET\nc 2: WIFI\nc 1:30:15\n",
        "c 1 -> NET\nc 2=WIFI\n",
    ],
)
def test_names(comments):
    assert read(comments + "p cnf 2 1\n-2 1 0\n").names == {1: "NET", 2: "WIFI"}


def test_a_name_with_its_type_is_still_known_and_a_feature_keeps_its_last_word():
    assert allsat2.count(read("c 1 NET bool\np cnf 1 0\n"), assumptions=["-NET bool"]) == 1
    assert read("c 1 Print string\np cnf 1 0\n").names == {1: "Print string"}


def test_the_size_of_the_projection_in_the_header():
    assert allsat2.count(read("p cnf 3 1 2\nc p show 1 2 0\n-1 -2 0\n")) == 3
    with pytest.warns(AllSatWarning, match="line 1: .*the projection has 1"):
        read("p cnf 3 0 2\nc p show 1 0\n")


def test_a_foreign_task_can_be_read_without_its_weights():
    text = "p cnf 1 0\nc t amc-complex\nc p weight 1 0.5+0.5i 0\n"
    assert allsat2.count(read(text, ignore_weights=True)) == 2


MULTIPLIED = "p cnf 2 1\n1 2 0\nc MUST MULTIPLY BY 1024 0\n"


@pytest.mark.parametrize("factor", ["1024 0", "1024", "2**10", "2^10 0", "1024/1 0"])
def test_a_count_is_multiplied(factor):
    formula = read(MULTIPLIED.replace("1024 0", factor))
    assert (allsat2.count(formula), allsat2.count(formula, assumptions=[1])) == (3072, 2048)
    assert Counter(formula).count() == 3072


def test_a_weighted_count_is_multiplied():
    text = "c t wmc\np cnf 1 0\nc p weight 1 1/4 0\nc p weight -1 1/4 0\nc MUST MULTIPLY BY 3/5 0\n"
    assert allsat2.count(read(text)) == Fraction(3, 10)
    with pytest.warns(AllSatWarning, match="line 5: .*multiply"):
        assert allsat2.count(read(text), weights=False) == 2


@pytest.mark.parametrize(
    "arguments",
    [
        "solve",
        "sample",
        "marginals",
        "best",
        "count --by-size",
        "count --size=1",
        "count --project=1",
    ],
)
def test_other_answers_warn_of_the_multiplier(arguments):
    done = run(*arguments.split(), "-", stdin=MULTIPLIED)
    assert (done.returncode, done.stderr.count("multiply the count by 1024")) == (0, 1)
    assert "2048" not in done.stdout


def test_a_saved_space_keeps_the_multiplier(tmp_path):
    assert "multiply" in run("compile", "-", "-o", tmp_path / "saved", stdin=MULTIPLIED).stderr
    done = run("count", tmp_path / "saved")
    assert (done.stdout, done.stderr) == ("3072\n", "")
