"""Fault trees, against an evaluation of each state."""

import functools
import json
import math
import operator
import pickle
import random
from fractions import Fraction

import pytest

import allsat2
from allsat2 import AllSatWarning, InputError
from harness import run
from reading import folded, random_tree, read, true_sets, where

MEANING = {
    "and": lambda *xs: all(xs),
    "or": lambda *xs: any(xs),
    "not": lambda a: not a,
    "nand": lambda *xs: not all(xs),
    "nor": lambda *xs: not any(xs),
    "xor": lambda *xs: functools.reduce(operator.ne, xs),
    "iff": lambda *xs: functools.reduce(operator.eq, xs),
    "imply": lambda a, b: b or not a,
    'atleast min="2"': lambda *xs: sum(xs) >= 2,
    'atleast min="3"': lambda *xs: sum(xs) >= 3,
    'cardinality min="1" max="2"': lambda *xs: 1 <= sum(xs) <= 2,
}
WRITTEN = {t: lambda *xs, t=t: f"<{t}>{''.join(xs)}</{t.split()[0]}>" for t in MEANING}
HOUSES = {"on": '<constant value="true"/>', "off": '<constant value="false"/>', "unset": ""}
CHANCES = {
    '<float value="0.25"/>': Fraction(1, 4),
    '<float value="1E-3"/>': Fraction(1, 1000),
    '<float value=".5"/>': Fraction(1, 2),
    '<int value="1"/>': 1,
    '<bool value="false"/>': 0,
    '<parameter name="third"/>': Fraction(1, 3),
    '<sub><int value="1"/><parameter name="third"/><float value="0.5"/></sub>': Fraction(1, 6),
    '<mul><neg><float value="-2"/></neg><add><parameter name="third"/></add></mul>': Fraction(2, 3),
}
THIRD = (
    '<define-parameter name="third"><div><int value="1"/><int value="3"/></div></define-parameter>'
)


def model(*definitions):
    lines = "\n".join(definitions)
    return f'<opsa-mef><define-fault-tree name="T">\n{lines}\n</define-fault-tree></opsa-mef>'


def gate(name, formula, more=""):
    return f'<define-gate name="{name}"{more}><label>l</label>{formula}</define-gate>'


def event(name, chance='<float value="0.1"/>', more=""):
    return f'<define-basic-event name="{name}"{more}>{chance}</define-basic-event>'


def ref(name, tag="basic-event"):
    return f'<{tag} name="{name}"/>'


def test_against_an_evaluation():
    rng = random.Random(1)
    arities = dict.fromkeys(MEANING) | {"not": 1, "imply": 2}
    for _ in range(200):
        events = {f"e{at}": rng.choice(list(CHANCES)) for at in range(rng.randint(1, 5))}
        tags = dict.fromkeys(events, "basic-event") | dict.fromkeys(HOUSES, "house-event")
        gates = {}
        for at in range(rng.randint(1, 4)):
            gates[f"g{at}"] = random_tree(rng, [*tags, *events, *gates], arities, 2)
            tags[f"g{at}"] = "gate"

        def reference(name, tags=tags):
            return rng.choice([ref(name, tags[name]), ref(name, "event")])

        parts = [gate(name, folded(tree, reference, WRITTEN)) for name, tree in gates.items()]
        parts += (event(name, chance) for name, chance in events.items())
        parts += (
            f'<define-house-event name="{n}">{x}</define-house-event>' for n, x in HOUSES.items()
        )
        top = rng.choice(list(gates))
        formula = read(model(*rng.sample(parts, len(parts)), THIRD), top=top)

        def fails(true, gates=gates, top=top):
            true = true | {"on"}
            for name, tree in gates.items():
                true |= {name} if folded(tree, true.__contains__, MEANING) else set()
            return top in true

        states = where(list(events), fails)
        chances = {name: CHANCES[text] for name, text in events.items()}
        each = (math.prod(p if e in s else 1 - p for e, p in chances.items()) for s in states)
        minimal = [one for one in states if not any({*other} < {*one} for other in states)]
        assert true_sets(formula) == states
        assert true_sets(formula, only="minimal") == minimal
        assert allsat2.count(formula, weights=True) == sum(each)


def test_several_top_gates():
    text = model(gate("one", ref("in", "gate")), gate("in", ref("a")), gate("two", ref("b")))
    with pytest.warns(AllSatWarning, match="all 2 top gates must hold: 'one', 'two'"):
        assert true_sets(read(text)) == [["a", "b"]]
    assert true_sets(read(text, top="T.in")) == [["a"], ["a", "b"]]
    for name in ("tow", "a"):
        with pytest.raises(InputError, match=f"there is no gate '{name}'"):
            read(text, top=name)


def test_private_names():
    def component(name):
        own = gate("g", f"<and>{ref('e')}{ref('shared')}</and>") + event("e")
        shared = event("shared", more=' role="public"') * (name == "A")
        return f'<define-component name="{name}" role="private">{own}{shared}</define-component>'

    top = gate("top", f"<or>{ref('A.g', 'gate')}{ref('T.B.g', 'gate')}</or>")
    cuts = true_sets(read(model(top, component("A"), component("B"))), only="minimal")
    assert cuts == [["T.A.e", "shared"], ["T.B.e", "shared"]]
    for name, message in [("e", "private to another container"), ("A.x", "no basic-event 'A.x'")]:
        with pytest.raises(InputError, match=f"line 2: .*{message}"):
            read(model(gate("top", ref(name)), component("A")))


@pytest.mark.parametrize(
    ("definitions", "message", "states"),
    [
        ([gate("g", ref("a")), gate("g", ref("b"))], "line 3: .*on line 2; taking this", [["b"]]),
        ([gate("g", ref("a", "event"))], "line 2: .*taking it for a basic event", [["a"]]),
        ([gate("g", ref("h", "house-event"))], "line 2: .*taking it for false", []),
    ],
)
def test_with_a_warning(definitions, message, states):
    with pytest.warns(AllSatWarning, match=message):
        assert true_sets(read(model(*definitions))) == states


def test_deep_nesting():
    depth = 10_000
    chain = (gate(f"g{at}", f"<not>{ref(f'g{at + 1}', 'gate')}</not>") for at in range(depth))
    last = gate(f"g{depth}", "<not>" * depth + ref("a") + "</not>" * depth)
    chance = "<neg>" * depth + '<float value="0.5"/>' + "</neg>" * depth
    formula = read(model(*chain, last, event("a", chance)))
    assert (true_sets(formula), allsat2.count(formula, weights=True)) == ([["a"]], Fraction(1, 2))


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ('<define-CCF-group name="pumps" model="MGL"/>', "common-cause groups .* 'pumps'"),
        ('<define-substitution name="s"/>', "substitutions are not supported"),
        ('<define-event-tree name="s"/>', "event trees are not supported"),
        ('<include file="more.xml"/>', "<include> is not supported"),
        (gate("g", f"<inhibit>{ref('a')}</inhibit>"), "<inhibit> is not supported"),
        (gate("g", ref("tip", "gate")), "there is no gate 'tip'; did you mean 'top'"),
        (gate("g", ref("top")), "'top' is a gate, not a basic-event; see line 2"),
        (gate("g", ref("g", "gate")), "the gate 'g' depends on itself"),
        (gate("g", ref("a") * 2), "<define-gate> has 2 arguments"),
        (gate("g", f"<not>{ref('a') * 2}</not>"), "<not> has 2 arguments"),
        (gate("g", "<or/>"), "<or> has 0 arguments"),
        (gate("g", f"<atleast>{ref('a')}</atleast>"), "needs the attribute 'min'"),
        (gate("g", f'<atleast min="-1">{ref("a")}</atleast>'), "min must be a number"),
        (event("top"), "'top' has been defined on line 2, as a gate"),
        ('<define-house-event name="h"><int value="1"/></define-house-event>', "<int> is not"),
    ],
)
def test_refused_with_the_cause(definition, message):
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read(model(gate("top", ref("a")), definition))


def squarings(times):
    def square(at):
        inner = (
            f"<mul>{ref(f'p{at + 1}', 'parameter') * 2}</mul>"
            if at < times
            else '<float value=".3"/>'
        )
        return f'<define-parameter name="p{at}">{inner}</define-parameter>'

    return "".join(map(square, range(times + 1)))


@pytest.mark.parametrize(
    ("chance", "more", "message"),
    [
        ("<exponential><system-mission-time/></exponential>", "", "<exponential>, in 'a', is not"),
        ("<lognormal-deviate/>", "", "<lognormal-deviate>"),
        ("", "", "'a' has no probability"),
        ('<float value="1.5"/>', "", "not between 0 and 1"),
        ('<float value="0,5"/>', "", "'0,5' is not a number"),
        ('<div><int value="1"/><int value="0"/></div>', "", "divides by 0"),
        (ref("p", "parameter"), "", "there is no parameter 'p'"),
        (ref("p0", "parameter"), squarings(1).replace('"p1"/', '"p0"/'), "depends on itself"),
        (ref("p0", "parameter"), squarings(99), "over 100,000 bits"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused_only_under_weights(chance, more, message):
    formula = read(model(gate("top", ref("a")), event("a", chance) + more))
    space = pickle.loads(pickle.dumps(allsat2.compile(formula)))
    assert allsat2.count(formula, weights={"a": 2}) == 2 * space.count == 2
    for source in (formula, space):
        with pytest.raises(InputError, match=f"line 3: .*{message}"):
            allsat2.count(source, weights=True)


def test_weights_go_with_rules_spaces_and_projections():
    text = model(gate("top", f"<or>{ref('a')}{ref('b')}</or>"), event("a"), event("b"))
    assert allsat2.count(read(text, rules="a ^ b"), weights=True) == Fraction(18, 100)
    space = pickle.loads(pickle.dumps(allsat2.compile(read(text))))
    assert space.marginals(weights=True)[1] == Fraction(10, 19)
    with pytest.warns(AllSatWarning, match="not shown are ignored"):
        assert allsat2.count(read(text), ["a"], weights=True) == 1


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE opsa-mef [\n<!ENTITY x "a">]>',
        '<!DOCTYPE opsa-mef [\n<!ENTITY x SYSTEM "{secret}">]>',
        '<!DOCTYPE opsa-mef [\n<!ENTITY % x SYSTEM "{secret}"> %x;]>',
        '<!DOCTYPE opsa-mef SYSTEM "{secret}">',
        "",
    ],
)
def test_no_entity_is_expanded(doctype, tmp_path):
    (secret := tmp_path / "secret.dtd").write_text('<!ENTITY x "b">')
    start = doctype.format(secret=secret.as_uri())
    with pytest.raises(InputError, match=r"line 2: .*entit"):
        read(start + model(gate("top", ref("a&x;"))))


@pytest.mark.parametrize(
    ("start", "encoding", "name"),
    [
        ("<!DOCTYPE opsa-mef><!-- &x; <featureModel> -->", "utf-8", "é&#233;&lt;"),
        ('\n<?xml version="1.0" encoding="UTF-16"?>', "utf-16", "éé&lt;"),
        ('<?xml version="1.0" encoding="ISO-8859-2"?>', "iso-8859-2", "ž"),
        ('<?xml version="1.0" encoding="nonsense"?>', "cp1252", "éé&lt;"),
    ],
)
def test_prologues_encodings_and_namespaces(start, encoding, name):
    text = start + model(gate("top", ref(name))).replace("<opsa-mef", '<opsa-mef xmlns="urn:x"')
    assert true_sets(read(text.encode(encoding))) == [["ž" if name == "ž" else "éé<"]]


def test_the_probability_as_a_decimal():
    def count(*flags):
        return run("count", "lift.xml", *flags).stdout

    exact = 1 - Fraction(999, 1000) * Fraction(995, 1000) * Fraction(98**3 + 6 * 98**2, 100**3)
    record = json.loads(count("--weighted", "--format=json"))
    assert (record["count"], record["decimal"]) == (str(exact), "0.00717190192")
    assert "decimal" not in count("--format=json")
    sizes = count("--weighted", "--by-size", "--format=decimal").split()
    assert (sizes[0], sum(map(Fraction, sizes[1::2]))) == ("1", exact)
