"""What each dialect of weighted DIMACS leaves unsaid, and headers that promise a projection."""

import collections
import io
import itertools
import math
import random
from fractions import Fraction

import pytest

import allsat2
import routes
from allsat2 import AllSatWarning, InputError

OPTSHOW = """p cnf 2 2
c t pwmc
1 2 0
-1 -2 0
c p weight 2 1/5 0
c p weight -2 1/10 0
c p show 1 0
c p optshow 1 2 0
"""


def count(text, **how):
    return allsat2.count(io.StringIO(text), **how)


def test_weights_of_determined_variables_count():
    assert count(OPTSHOW) == count(OPTSHOW, project=False) == Fraction(3, 10)
    assert count(OPTSHOW, assumptions=[1]) == count(OPTSHOW, assumptions=[-2]) == Fraction(1, 10)
    assert count(OPTSHOW, weights=False) == 2
    space = allsat2.load(routes.saved(allsat2.compile(io.StringIO(OPTSHOW))))
    assert (allsat2.count(space), space.marginals()) == (Fraction(3, 10), {1: Fraction(1, 3)})
    assert allsat2.count(space.given([-1])) == Fraction(1, 5)
    drawn = collections.Counter(map(tuple, space.sample(3000, 1)))
    assert drawn.keys() == {(1,), (-1,)}
    assert abs(drawn[1,] - 1000) < 120
    assert sorted(space.sample(2, distinct=True)) == [[-1], [1]]


def test_they_do_not_count_where_nothing_says_that_they_are_determined():
    with pytest.warns(AllSatWarning, match="line 5: .*not shown"):
        assert count(OPTSHOW, project=[]) == 1
    with pytest.raises(InputError, match=r"optshow.*--project"):
        count(OPTSHOW, size=1)
    with pytest.raises(InputError, match="line 8: '3' in 'c p optshow'"):
        count(OPTSHOW.replace("optshow 1 2", "optshow 3"))


def test_weighted_gates_against_brute_force():
    rng = random.Random(5)
    for _ in range(30):
        gates = {gate: rng.sample(range(1, gate), 2) for gate in range(5, 9)}
        weights = {s * v: Fraction(rng.randint(1, 9), 7) for v in range(1, 9) for s in (1, -1)}
        lines = ["c t pwmc", "p cnf 8 13", "c p show 1 2 3 4 0", "c p optshow 5 6 7 8 0", "-8 1 0"]
        for gate, (a, b) in gates.items():
            lines += [f"-{gate} {a} 0", f"-{gate} {b} 0", f"{gate} -{a} -{b} 0"]
        lines += [f"c p weight {literal} {weight} 0" for literal, weight in weights.items()]
        total = 0
        for inputs in itertools.product((False, True), repeat=4):
            values = dict(enumerate(inputs, 1))
            for gate, (a, b) in gates.items():
                values[gate] = values[a] and values[b]
            if values[1] or not values[8]:
                total += math.prod(weights[v if x else -v] for v, x in values.items())
        assert count("\n".join(lines)) == total


def test_the_competition_of_2020():
    text = "p wcnf 2 1\nw 1 0.4 0\nw -1 0.6 0\nw 2 0.5 0\n1 2 0\n"
    assert count(text) == Fraction(9, 10)
    assert allsat2.count(allsat2.load(routes.saved(allsat2.compile(io.StringIO(text))))) == count(
        text
    )
    assert count(text, weights=False) == 3
    with pytest.warns(AllSatWarning, match="line 4: under 'p wcnf'"):
        assert count(text.replace("0.5 0", "0.5")) == Fraction(9, 10)


@pytest.mark.parametrize(
    "text", ["p wcnf 2 1\n3 1 2 0\n", "p wcnf 2 1 9\nw 1 2 0\n", "p wcnf 2 1\n99999999999 1 2 0\n"]
)
def test_maxsat_is_still_refused(text):
    with pytest.raises(InputError, match="line 1: weighted MaxSAT"):
        count(text)


def test_cachets_default():
    text = "p cnf 3 1\nw 1 0.25\nw 2 0.5\n1 2 0\n"
    with pytest.warns(AllSatWarning, match=r"variable 3 has no line.* weighs 0\.5"):
        assert count(text, weights=True) == Fraction(5, 8)
    with pytest.raises(InputError, match="tools differ"):
        count(text + "w -1 0.75\n", weights=True)


def test_minic2ds_line():
    text = "c weights 0.25 0.75 2 3\np cnf 2 1\n1 2 0\n"
    assert count(text, weights=True) == Fraction(11, 4)
    with pytest.warns(AllSatWarning, match="line 1: weights are ignored"):
        assert count(text) == 3
    with pytest.raises(InputError, match="line 1: expected two weights for each of 2"):
        count(text.replace(" 3\n", "\n"), weights=True)
    assert count("c weights are in another file\np cnf 1 0\n") == 2


@pytest.mark.parametrize("start", ["p pcnf 3 1 2", "p pcnf 3 1", "c t pmc\np cnf 3 1"])
def test_a_promised_projection_is_missed(start):
    with pytest.warns(AllSatWarning, match="line 1: this promises a projection"):
        assert count(f"{start}\n1 2 3 0\n") == 7
    assert count(f"{start}\nvp 1 2 0\n1 2 3 0\n") == 4


def test_weights_with_a_projection_in_the_form_of_2020():
    text = "p wpcnf 2 1 1\nvp 1 0\nw 1 0.3 0\nw -1 0.7 0\nc weights 1 2 3\n1 2 0\n"
    assert count(text) == 1
    with pytest.warns(AllSatWarning, match="2 variables are shown, but the projection has 1"):
        assert count(text.replace("2 1 1", "2 1 2")) == 1
