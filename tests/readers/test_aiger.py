"""Circuits, against a simulation."""

import random

import pytest

import allsat2
from allsat2 import AllSatWarning, InputError
from reading import read, true_sets, where

HALF_ADDER = "aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\ni0 x\ni1 y\no0 sum\no1 carry\n"


def random_circuit(rng):
    """With so many gates that their differences take two bytes, and some are line ends."""
    inputs = rng.randint(0, 5)
    gates = []
    for variable in range(inputs + 1, inputs + 1 + rng.choice([0, 3, 8, 150])):
        gates.append((2 * variable, *sorted(rng.choices(range(2 * variable), k=2), reverse=True)))
    outputs = [rng.randrange(2 * (inputs + len(gates)) + 2) for _ in range(rng.randint(1, 3))]
    names = [rng.choice([f"i{at}", f"in [{at}] é"]) for at in range(inputs)]
    return names, gates, outputs


def symbols(names):
    lines = [f"i{at} {name}\n" for at, name in enumerate(names) if name != f"i{at}"]
    return "".join([*lines[::-1], "c\np cnf 1 1\ni0 no name\n"])


def as_ascii(rng, names, gates, outputs):
    """The variables get other numbers, with gaps, and the gates another order."""
    size = len(names) + len(gates)
    new = [0, *rng.sample(range(1, 2 * size + 1), size)]
    inputs = [[2 * variable] for variable in range(1, len(names) + 1)]
    rows = [*inputs, *([x] for x in outputs), *rng.sample(gates, len(gates))]
    lines = (" ".join(str(2 * new[x // 2] + x % 2) for x in row) + "\n" for row in rows)
    header = f"aag {2 * size} {len(names)} 0 {len(outputs)} {len(gates)}\n"
    return "".join([header, *lines, symbols(names)])


def as_binary(rng, names, gates, outputs):
    header = f"aig {len(names) + len(gates)} {len(names)} 0 {len(outputs)} {len(gates)}\n"
    deltas = [x for gate, left, right in gates for x in (gate - left, left - right)]
    body = b"".join(bytes([x] if x < 128 else [128 + x % 128, x // 128]) for x in deltas)
    return (header + "".join(f"{x}\n" for x in outputs)).encode() + body + symbols(names).encode()


@pytest.mark.filterwarnings("ignore:.*outputs must hold")
@pytest.mark.parametrize("written", [as_ascii, as_binary])
def test_against_a_simulation(written):
    rng = random.Random(1)
    for _ in range(150):
        names, gates, outputs = random_circuit(rng)
        top = rng.choice([None, *range(len(outputs))])
        wanted = outputs if top is None else [outputs[top]]

        def holds(true, names=names, gates=gates, wanted=wanted):
            values = [False, True, *(x for name in names for x in (name in true, name not in true))]
            for _, left, right in gates:
                values += [both := values[left] and values[right], not both]
            return all(values[literal] for literal in wanted)

        formula = read(written(rng, names, gates, outputs), top=None if top is None else f"o{top}")
        assert list(formula.names.values()) == names
        assert true_sets(formula) == where(names, holds)


def test_several_outputs():
    with pytest.warns(AllSatWarning, match="all 2 outputs must hold: 'sum', 'carry'; --top"):
        assert allsat2.count(read(HALF_ADDER)) == 0
    assert true_sets(read(HALF_ADDER, top="sum")) == [["x"], ["y"]]
    assert true_sets(read(HALF_ADDER, top="o1")) == [["x", "y"]]
    with pytest.raises(InputError, match="no output 'z'; choose from 'sum', 'carry'"):
        read(HALF_ADDER, top="z")
    with pytest.raises(InputError, match="several outputs are named 'sum'; choose from 'o0', 'o1'"):
        read(HALF_ADDER.replace("carry", "sum"), top="sum")


def test_a_bad_state_is_an_output_and_a_constraint_must_hold():
    assert true_sets(read("aag 3 2 0 0 1 1 1\n2\n4\n7\n2\n6 2 4\nb0 bad\nc0 c\n")) == [["i0"]]


def test_two_inputs_of_one_name_stay_two():
    assert allsat2.count(read("aag 2 2 0 1 0\n2\n4\n1\ni0 a\ni1 a\n")) == 4


def test_a_long_chain_from_its_end():
    size = 30_000
    gates = (f"{2 * v} {2 * v - 1} 2\n" for v in range(size + 1, 1, -1))
    text = "".join([f"aag {size + 1} 1 0 1 {size}\n2\n{2 * size + 2}\n", *gates])
    assert true_sets(read(text)) == [["i0"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("aag 1 0 1 1 0\n2 3\n2\n", "line 1: latches are not supported"),
        (b"aig 1 0 1 1 0\n3\n2\n", "line 1: latches"),
        ("aag 1 1 0 0 0 0 0 1\n2\n1\n2\n", "line 1: justice"),
        ("aag 1 1 0 1\n", "line 1: expected the header"),
        ("aag 1 1 0 0 0\n2\n", "no output"),
        ("aag 3 2 0 1 1\n2\n4\n6\n", "line 4: .*cut short"),
        ("aag 3 2 0 1 0\n2\n4\n2\n6 2 4\n", "line 5: .*too few gates"),
        ("aag 3 1 0 1 1\n2\n6\n6 2 4\n", "line 4: the literal 4 is neither"),
        ("aag 3 1 0 1 0\n2\n6\n", "line 3: the literal 6 is neither"),
        ("aag 3 1 0 1 2\n2\n2\n6 2 4\n4 2 7\n", "line 4: the gate 6 depends on itself"),
        ("aag 2 2 0 1 0\n2\n2\n2\n", "line 3: .*twice"),
        ("aag 2 1 0 1 0\n3\n2\n", "line 2: .*even"),
        ("aag 1 1 0 1 0\n2\n4\n", "line 3: .*beyond"),
        ("aag 1 1 0 1 0\n2\n-2\n", "line 3: expected the literal of an output"),
        ("aag 1 1 0 1 0\n2\n2\ni1 x\n", "line 4: there is no i1"),
        ("aag 1 1 0 1 0\n2\n2\ni0 x\ni0 y\n", "line 5: i0 has had another name"),
        (b"aig 3 2 0 1 1\n6\n\x02", "cut short"),
        (b"aig 3 2 0 1 1\n6\n\x00\x02", "gate 6.*damaged"),
        (b"aig 3 2 0 1 1\n6\n\x02\x05", "gate 6.*damaged"),
        (b"aig 3 2 0 1 1\n6\n" + b"\xff" * 99, "damaged"),
        (b"aig 3 2 0 1 1\r\n6\r\n\x02\x02", "line ends changed"),
        (b"aig 4 2 0 1 1\n6\n\x02\x02", "M must be"),
        (b"aig 3 2 0 1 1\n6\n\x02\x02i0 a\nx\n", "line 4: expected a symbol"),
        (b"aig 999999999999 999999999999 0 1 0\n2\n", "line 1: .*memory"),
    ],
)
def test_refused_with_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)
