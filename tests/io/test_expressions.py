"""Expressions, as text and from SymPy, against truth tables."""

import itertools
import os
import pickle
import random

import pytest
import sympy
from sympy.logic import boolalg

import allsat2
from allsat2 import InputError, parse
from harness import run

NAMES = ["a", "b", "c", "d", "e2"]
# From the loosest to the tightest.
OPERATORS = [
    (["iff", "IFF", "xnor", "<->", "<=>", "↔", "⇔", "≡"], lambda p, q: p == q),
    (["implies", "->", "=>", ">>", "→", "⇒", "-->"], lambda p, q: q or not p),
    (["or", "OR", "|", "||", "+", "∨", "\\/"], lambda p, q: p or q),
    (["xor", "^", "⊕"], lambda p, q: p != q),
    (["and", "And", "&", "&&", "*", "∧", "/\\"], lambda p, q: p and q),
]
IMPLIES, TIGHTEST = 1, len(OPERATORS)


def random_expression(rng, depth):
    """Its text with as few parentheses as will do, how tightly that binds, and its function."""
    if depth == 0 or rng.random() < 0.1:
        if rng.random() < 0.1:
            text, value = rng.choice([("true", 1), ("False", 0), ("1", 1), ("0", 0), ("⊥", 0)])
            return text, TIGHTEST, lambda _: bool(value)
        name = rng.choice(NAMES)
        return name, TIGHTEST, lambda values: values[name]
    text, binding, first = random_expression(rng, depth - 1)
    if rng.random() < 0.2:
        inner = text if binding == TIGHTEST else f"({text})"
        return rng.choice(["not ", "!", "~", "¬", "-"]) + inner, TIGHTEST, lambda v: not first(v)
    other, other_binding, second = random_expression(rng, depth - 1)
    level = rng.randrange(TIGHTEST)
    spellings, function = OPERATORS[level]
    left = f"({text})" if binding < level + (level == IMPLIES) else text
    right = f"({other})" if other_binding < level + (level != IMPLIES) else other
    return f"{left} {rng.choice(spellings)} {right}", level, lambda v: function(first(v), second(v))


def table_of(function, names):
    rows = itertools.product([False, True], repeat=len(names))
    return [row for row in rows if function(dict(zip(names, row, strict=True)))]


def models_of(formula, **arguments):
    return sorted(tuple(x > 0 for x in m) for m in allsat2.enum_models(formula, **arguments))


@pytest.mark.filterwarnings("ignore:expression, column")  # Some are as nobody would mean them.
def test_random_expressions_have_their_truth_tables():
    rng = random.Random(0)
    for _ in range(400):
        text, _, function = random_expression(rng, rng.randint(1, 6))
        formula = parse(text)
        names = list(formula.names.values())
        assert names == list(dict.fromkeys(w for w in words_of(text) if w in NAMES))
        expected = table_of(function, names)
        assert models_of(formula) == models_of(formula, project=False) == expected, text
        # Each helper is determined, so other counters need no projection.
        assert allsat2.count(list(formula), num_vars=formula.num_vars) == len(expected)


def words_of(text):
    return "".join(c if c.isalnum() else " " for c in text).split()


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("a <- b <- c", lambda a, b, c: a or not b or not c),
        ("a == b & c", lambda a, b, c: a == (b and c)),
        ("a != b | c", lambda a, b, c: a != (b or c)),
        ("a->-b&!-c", lambda a, b, c: not a or (not b and c)),
        ("a\n\t| b\r\n| c\n", lambda a, b, c: a or b or c),
    ],
)
def test_the_rarer_operators(text, function):
    assert models_of(parse(text)) == table_of(lambda values: function(**values), "abc")


def test_names():
    text = (
        """x[1,2] | net.wifi | "two words" | 'and' | café | cafe\u0301 | notable | हिंदी | A | a"""
    )
    names = "x[1,2]", "net.wifi", "two words", "and", "café", "notable", "हिंदी", "A", "a"
    assert tuple(parse(text).names.values()) == names


def test_what_is_a_cnf_gets_no_helper():
    formula = parse("(cargo -> motor & !road) & (road <-> bell) & !(motor & bell)")
    assert (formula.num_vars, formula.projection) == (4, None)
    assert max(map(len, formula)) == 2


def test_helpers_never_show():
    formula = parse("(a & b) | (c & !a) | (b ^ c)")
    assert formula.num_vars > 3
    assert list(formula.columns) == list(allsat2.compile(formula).marginals()) == [1, 2, 3]
    assert [len(model) for model in allsat2.sample(formula, 3, seed=0)] == [3] * 3
    assert pickle.loads(pickle.dumps(formula)) == formula
    with pytest.raises(InputError, match="4"):
        allsat2.count(formula, assumptions=[4])
    for size in (4, 20):
        assert allsat2.count(formula, num_vars=size) == allsat2.count(formula) << (size - 3)


def test_no_command_names_a_helper(tmp_path):
    expression, rows = ("-e", "(a & b) | (c & d)"), tmp_path / "rows.jsonl"
    assert " = " not in run("explain", *expression, "--assume=a,c", "--dot").stdout
    assert "helper" not in run("explain", *expression, "--assume=a,c").stdout
    assert "a clause has 3" in run("solve", *expression, "--backend=aii").stderr
    run("solve", *expression, "-o", rows)
    assert run("verify", *expression, rows).stdout.endswith(" 7 models\n")
    formula = parse(expression[1])
    with pytest.raises(InputError, match="no variable 5; the formula has 4"):
        allsat2.count(formula, weights={5: 2})
    with pytest.raises(InputError, match="no variable 5; the formula has 4"):
        allsat2.compile(formula).given([5])


@pytest.mark.parametrize(
    ("text", "option", "count"),
    [
        ("x[1,2] | x[2, 1]", "--assume=-x[1,2],x[2,1]", 1),
        ("x[1,2] | x[2,1]", "--project=x[2,1]", 2),
        ("x[1,2] & !x[1, 2]", "--no-project", 0),
        ('"Doe, Jo" | "Jo"', "--assume=Doe, Jo,-Jo", 1),
        ('a & b & !"a,b"', "--assume=a,b", 1),
        ('a & b & !"1,2"', "--assume=1,2", 1),
        ('"2" & !"1"', "--assume=1", 0),
        ('"10" | "20"', "--assume=-10", 1),
        ("a <== b", "--assume=b", 1),
    ],
)
def test_any_name_can_be_asked_about(text, option, count):
    assert run("count", "-e", text, option).stdout == f"{count}\n"


def test_a_number_that_is_another_variables_name_gets_a_warning():
    rows = run("solve", "-e", '"2" & !"1"').stdout
    assert run("count", "-", "--assume=1", stdin=rows).stdout == "0\n"  # as of the expression
    done = run("count", "-", "--assume=1", stdin="c 1 2\nc 2 1\np cnf 2 2\n1 0\n-2 0\n")
    assert done.stdout == "1\n"
    assert "the one of that name is 2" in done.stderr


def test_a_file_in_the_place_of_an_expression(tmp_path):
    (tmp_path / "my.cnf").touch()
    assert "leave out -e" in run("count", "-e", "my.cnf", cwd=tmp_path).stderr


def test_named_says_what_has_names():
    with pytest.raises(InputError, match=r"allsat2\.parse"):
        allsat2.named([1], "a | b")


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("", "column 1", "found the end"),
        ("a &", "column 4", "found the end"),
        ("a & & b", "column 5", "expected a name"),
        ("a b", "column 3", "expected an operator"),
        ("a-b", "column 2", "expected an operator"),
        ("a & (b | c", "column 5", "not closed"),
        ("a)", "column 2", "closes none"),
        ("()", "column 2", "expected a name"),
        ("a $ b", "column 3", "neither"),
        ("a <= b", "column 3", "two readings"),
        ("a == b == c", "column 8", "two readings"),
        ("a -> b <- c", "column 8", "two readings"),
        ("a | 2b", "column 5", "quotes"),
        ('a | "b', "column 5", "not closed"),
        ("a,b", "column 2", "write &"),
        ("a &\nb |\n| c", "line 3, column 1", "expected a name"),
        ("__import__('os')", "column 11", "expected an operator"),
        ("(" * 100_009, "column 100001", "100,000 deep"),
    ],
    ids=lambda value: value[:20],
)
def test_an_error_points_at_its_column(text, place, cause):
    with pytest.raises(InputError, match=f"{place}: .*{cause}"):
        parse(text)


def test_any_text_gives_a_formula_or_a_clear_error():
    rng, outcomes = random.Random(0), set()
    for _ in range(3000):
        try:
            parse("".join(rng.choices("aab01()!&|^-<>= \n'[].\u0301²\0", k=rng.randint(1, 7))))
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_long_and_deep_expressions():
    assert allsat2.count(parse("(" * 1000 + "a" + ")" * 1000)) == 1
    assert allsat2.count(parse("!" * 20_001 + "a | b")) == 3
    assert allsat2.count(parse(" -> ".join(f"x{i}" for i in range(5000)))) == 2**5000 - 1
    assert allsat2.count(parse(" ^ ".join(f"x{i}" for i in range(60)))) == 2**59
    text, count = "z", 1
    for i in range(450):
        text, count = f"a{i} | (b{i} & ({text}))", 2 ** (2 * i + 2) + count
    assert len(parse(text).flat) < 20_000
    assert allsat2.count(parse(text)) == count


def random_sympy(rng, symbols, depth):
    if depth == 0:
        return rng.choice(symbols)
    name = rng.choice("And Or Xor Nand Nor Xnor Equivalent Exclusive Not Implies ITE".split())  # noqa: SIM905
    size = {"Not": 1, "Implies": 2, "ITE": 3}.get(name, rng.randint(2, 3))
    return getattr(boolalg, name)(*(random_sympy(rng, symbols, depth - 1) for _ in range(size)))


def test_sympys_expressions_have_their_truth_tables():
    rng, symbols = random.Random(0), sympy.symbols("x1 x2 x10 y")
    for _ in range(40):
        expression = random_sympy(rng, symbols, rng.randint(0, 3))
        used = [symbol for symbol in symbols if symbol in expression.free_symbols]
        assert list(parse(expression).names.values()) == list(map(str, used))
        assert models_of(expression) == table_of(expression.subs, used)


def test_sympys_symbols_serve_as_names():
    a, b, c = sympy.symbols("a b c")
    for assumed in ([a, ~b], {a: True, b: False}, ["a", "-b"]):
        assert list(allsat2.enum_models((a >> (b | c)), [c], assumed)) == [[3]]
    assert (allsat2.count(sympy.true), allsat2.count(sympy.false)) == (1, 0)
    for foreign in (a + b, (a > 1) & b, sympy.Eq(a, b)):
        with pytest.raises(InputError, match="not a Boolean operator"):
            allsat2.count(foreign)


def test_a_shared_part_is_encoded_once():
    expression = sympy.Symbol("z")
    for i in range(12):
        expression = boolalg.ITE(sympy.Symbol(f"x{i}"), expression, ~expression, evaluate=False)
    assert len(parse(expression)) < 200
    assert allsat2.count(expression) == 2**12


def test_the_option(tmp_path):
    text, saved, rows = "(a & b) | (c & !a)", tmp_path / "saved", tmp_path / "rows"
    assert run("count", "-e", text).stdout == "4\n"
    assert run("count", "-e", text, "--expr", "-b").stdout == "1\n"
    assert run("count", "-e", text, "--assume=a", "--no-project").stdout == "2\n"
    assert "type mc" in run("count", "-e", text, "--format=competition").stdout
    assert run("best", "-e", text, "--format=names").stdout == "c\n"
    assert run("sample", "-e", "a & !b", "--format=names").stdout == "a\n"
    assert len(run("marginals", "-e", text, "--format=csv").stdout.splitlines()) == 4
    assert " 3, and 1 more to encode it" in run("explain", "-e", text).stdout
    assert run("check", "-e", text, "--backend=blocking").returncode == 0
    run("compile", "-e", text, "-o", saved)
    assert run("count", saved, "--assume=-a").stdout == "2\n"
    run("solve", "-e", text, "-o", rows)
    assert run("verify", "-e", text, rows).stdout.startswith("verified")


def test_the_option_is_refused_clearly():
    lines = run("count", "-e", "猫 & & b", env=os.environ | {"PYTHONUTF8": "1"}).stderr.splitlines()
    assert "column 5" in lines[0]
    assert lines[1:] == ["  猫 & & b", "       ^"]
    assert "has no names" in run("count", "ideals.cnf", "-e", "a").stderr
    assert "--graph" in run("count", "-e", "a", "--graph=cliques").stderr
    assert "-e" in run("count").stderr
    assert "-e" in run("count", "a & b").stderr
