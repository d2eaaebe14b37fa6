"""Files of rules, and rules that are added to a file."""

import random

import pytest

import allsat2
from allsat2 import AllSatWarning, InputError
from harness import run
from reading import folded, random_tree, read, true_sets, where

MEANING = {
    "!": lambda a: not a,
    "&": lambda *xs: all(xs),
    "or": lambda *xs: any(xs),
    "^": lambda *xs: sum(xs) % 2 == 1,
    "->": lambda a, b: b or not a,
}
ARITIES = dict.fromkeys(MEANING) | {"!": 1, "->": 2}
WRITTEN = {sign: lambda *xs, sign=sign: f"({f' {sign} '.join(xs)})" for sign in MEANING}
WRITTEN["!"] = "!{}".format
NAMES = ["cat", "p", "w", "x1", "a # b", "c//d"]
NAMED = "".join(f"c varname {v} {name}\n" for v, name in enumerate(NAMES, 1)) + "p cnf 6 1\n"
PLAIN = "p cnf 3 0\n"


def random_rules(rng):
    rules = [random_tree(rng, NAMES, ARITIES) for _ in range(rng.randint(1, 3))]
    texts = [folded(rule, lambda x: x if x.isalnum() else f'"{x}"', WRITTEN) for rule in rules]
    return texts, lambda true: all(folded(rule, true.__contains__, MEANING) for rule in rules)


def test_a_file_against_truth_tables():
    rng = random.Random(1)
    for _ in range(200):
        texts, holds = random_rules(rng)
        ends = "\n", " # it's so\n", "// (\n\n", "\n  # c\n"
        formula = read("".join(text + rng.choice(ends) for text in texts), "rules")
        assert true_sets(formula) == where(list(formula.names.values()), holds)


@pytest.mark.parametrize("shown", [NAMES, NAMES[:3]], ids=["all", "projected"])
@pytest.mark.parametrize("line", ["1 2 0", "x1 2 3 4 5 0"])
def test_added_rules_against_truth_tables(line, shown):
    rng = random.Random(2)
    text = f"{NAMED}{line}\n" + "c p show 1 2 3 0\n" * (shown != NAMES)

    def fits(true):
        return len(true - {"c//d"}) % 2 if line[0] == "x" else true & {"cat", "p"}

    for _ in range(50):
        texts, holds = random_rules(rng)
        expected = where(NAMES, lambda true, holds=holds: fits(true) and holds(true))
        formula = read(text, rules=texts)
        assert true_sets(formula, project=False) == expected
        projected = {tuple(name for name in model if name in shown) for model in expected}
        assert true_sets(formula) == sorted(map(list, projected))


def test_errors_and_doubts_name_the_line():
    with pytest.raises(
        InputError, match=r"^<input>, line 3, column 6: expected a name.*\n  b -> & c"
    ):
        read("a | b\n# c\nb -> & c\n")
    with pytest.warns(AllSatWarning, match="line 2, column 1: taking 'Motor' and 'motor'"):
        read("Motor | b\nmotor | c\n")
    with pytest.raises(InputError, match="there is no rule"):
        read("# a | b\n", "rules")


def test_the_limit_on_nesting():
    assert allsat2.count(read("(" * 100_000 + "a | b" + ")" * 100_000, "rules")) == 3


@pytest.mark.parametrize(
    ("text", "rule", "count"),
    [
        (PLAIN, "1 & -2", 2),
        (PLAIN, '"1" = 2 | 0', 4),
        (PLAIN, "3 -> false", 4),
        (f"{NAMED}1 0", "p = 1 & w | 0", 16),
        (f"{NAMED}1 0", "!1", 0),
        (f"{NAMED}1 0", "2 & w -> !1", 24),
        ('"0" | "7"', "!0 & 7", 1),
    ],
)
@pytest.mark.filterwarnings("ignore:.*binds tighter")
def test_numbers_in_an_added_rule(text, rule, count):
    assert allsat2.count(read(text, rules=rule)) == count


@pytest.mark.parametrize(
    ("text", "rule", "message"),
    [
        (f"{NAMED}1 0", "p & cart", "column 5: no variable is named 'cart'; did you mean 'cat'"),
        ('"Wi-Fi" | b', "b & Wi-Fi", "column 5: the name 'Wi-Fi' needs quotes"),
        (PLAIN, "1 | 4", "column 5: there is no variable 4"),
        (PLAIN, "2 = 1", "column 5: this has two readings"),
        ('"True" | b', "True", "the file has a variable 'True'"),
        ("p cnf 5 1\nx1 2 3 4 5 0\n", "6", "there is no variable 6"),
    ],
)
def test_an_added_rule_is_refused(text, rule, message):
    with pytest.raises(InputError, match=message):
        read(text, rules=[rule])


def test_a_constant_that_may_be_meant_as_a_variable():
    with pytest.warns(AllSatWarning, match="taking 1 for true"):
        assert allsat2.count(read('"1" | b', rules="b -> 1")) == 3


def test_helpers_of_a_rule_disturb_no_weights():
    text = "p cnf 5 0\nc t wmc\nc weights 2 1 1 1 1 1 1 1 1 1\n"
    assert allsat2.count(read(text, rules="1 ^ 2 ^ 3 ^ 4 ^ 5")) == 24


def test_the_option(tmp_path):
    assert run("count", "bicycle.cnf", "-e", "motor", "-e", "!cargo").stdout == "10\n"
    assert run("count", "-e", "a|c", "-", "--graph=cliques", stdin="a b\nb c\n").stdout == "4\n"
    assert "in quotes?" in run("count", "-e", "a", "b").stderr
    for command, file in [("solve", "rows.jsonl"), ("compile", "saved")]:
        run(command, "bicycle.cnf", "-o", tmp_path / file)
        assert "go with the file that it came from" in run("count", tmp_path / file, "-e1").stderr
