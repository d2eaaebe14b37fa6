"""Boolean networks, against an update of each state."""

import random

import pytest

import allsat2
from allsat2 import InputError
from reading import folded, random_tree, read, true_sets, where

NAMES = ["p53", "4EBP1", "NOT", "v_or", "Cdk4.6", "all"]
CONSTANTS = {"0": False, "1": True, "true": True, "False": False}
MEANING = {
    "!": lambda a: not a,
    "&": lambda *xs: all(xs),
    "|": lambda *xs: any(xs),
    "all": lambda *xs: all(xs),
    "any": lambda *xs: any(xs),
    "maj": lambda *xs: 2 * sum(xs) > len(xs),
    "sumgt": lambda *xs: sum(xs) > 2,
    "sumlt": lambda *xs: sum(xs) < 2,
    "sumis": lambda *xs: sum(xs) == 2,
}
WRITTEN = {name: lambda *xs, name=name: f"{name}({', '.join(xs)})" for name in MEANING}
WRITTEN |= {
    name: lambda *xs, name=name: f"{name} ({','.join(xs)}, 2)" for name in list(MEANING)[-3:]
}
WRITTEN |= {"!": "!{}".format, "&": lambda *xs: f"({' & '.join(xs)})"}
WRITTEN["|"] = lambda *xs: f"({'|'.join(xs)})"


def test_against_an_update():
    rng = random.Random(1)
    arities = dict.fromkeys(MEANING) | {"!": 1}
    for _ in range(300):
        targets = rng.sample(NAMES, rng.randint(1, 5))
        rules = {name: random_tree(rng, [*NAMES * 3, *CONSTANTS], arities, 2) for name in targets}
        used = set(targets)
        lines = [rng.choice(["targets, factors", "Targets,Functions # c", "# no header"])]
        for name, rule in rules.items():
            text = folded(rule, lambda leaf, used=used: used.add(leaf) or leaf, WRITTEN)
            lines.append(f"{name},\t{text}" + rng.choice(["", " # a, b", "\n"]))

        def is_fixed(true, rules=rules):
            values = {name: name in true for name in NAMES} | CONSTANTS
            return all(values[name] == folded(rules[name], values.get, MEANING) for name in rules)

        formula = read("\n".join(lines), "bnet")
        assert list(formula.names.values())[: len(targets)] == targets
        assert true_sets(formula) == where(sorted(used.difference(CONSTANTS)), is_fixed)


def test_and_binds_tighter_than_or():
    expected = where("yabc", lambda s: ("y" in s) == ("a" in s or ("b" not in s and "c" in s)))
    assert true_sets(read("y, a | !b & c\n")) == expected


@pytest.mark.parametrize("opening", ["(a | ", "any(a, "])
def test_deep_nesting(opening):
    rule = (opening + "(b & ") * 10_000 + "c" + "))" * 10_000
    assert allsat2.count(read(f"targets, factors\ny, {rule}\n"), assumptions=["y"]) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("targets, factors, probabilities\na, b, 1\n", "line 1: .*probabilistic networks"),
        ("a, b, 0.5\n", "line 1: .*probabilistic networks"),
        ("a, b\n\na, !b\n", "line 3: 'a' has had a rule on line 1"),
        ("a, b[-2]\n", "line 1: time delays"),
        ("a, all[d=-1..-2](b[d])\n", "line 1: time delays"),
        ("a, timeis(3)\n", "line 1: the function 'timeis' is not supported"),
        ("a, sumgt(b, c)\n", "line 1: sumgt takes"),
        ("a, maj(b, (c)\n", "line 1: the parenthesis of 'maj' is not closed"),
        ("a, b &\n", "line 1, column 7: expected a name"),
        ("a, b c\n", "line 1, column 6: expected an operator"),
        ("a, (b\n", "line 1, column 4: this parenthesis is not closed"),
        ("a,\n", "line 1: an expression is missing"),
        ("a, NF-kB\n", "line 1: '-' is neither"),
        ("a, 2\n", "line 1: '2' is neither a name"),
        ("1, a\n", "line 1: the constant 1"),
        ("a = b\n", "line 1: expected a rule"),
        ("targets, factors\n", "there is no rule"),
    ],
)
def test_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text, "bnet")
