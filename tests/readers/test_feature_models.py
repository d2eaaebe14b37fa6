"""UVL and FeatureIDE's XML, against the meaning of a feature diagram."""

import math
import random

import pytest

import allsat2
from allsat2 import AllSatWarning, InputError
from reading import folded, random_tree, read, true_sets, where

MEANING = {
    "not": lambda a: not a,
    "conj": lambda *xs: all(xs),
    "disj": lambda *xs: any(xs),
    "imp": lambda a, b: b or not a,
    "eq": lambda a, b: a == b,
    "atmost1": lambda *xs: sum(xs) <= 1,
}
ARITIES = {"not": 1, "conj": None, "disj": None, "imp": 2, "eq": 2}
IN_UVL = {
    "not": lambda a: f"!{a}",
    **{
        name: lambda *xs, sign=sign: f"({sign.join(xs)})"
        for name, sign in {"conj": " & ", "disj": "|", "imp": " => ", "eq": "\n<=>"}.items()
    },
}
NAMES = ["Root", "a b", "and", "Größe", "x#1", "or", "True", "v2.0", "C//D"]
NEEDS_QUOTES = {"a b", "or", "v2.0", "C//D"}
ATTRIBUTES = ["", " {abstract}", " {abstract true, cost -1.5, note 'a, \"b\" {', in {xs [1, [2]]}}"]


def random_model(rng, kinds, has_one_group):
    """The groups of each feature, each a kind and its features."""
    names = NAMES[: rng.randint(1, len(NAMES))]
    groups = {name: [] for name in names}
    for at, name in enumerate(names[1:], 1):
        own = groups[rng.choice(names[: min(at, 3)])]
        is_free = not (has_one_group and own and own[-1][0] in ("or", "alternative"))
        if not own or (is_free and rng.random() < 0.3):
            own.append((rng.choice(kinds[:2] if has_one_group and own else kinds), []))
        own[-1][1].append(name)
    return groups


def configurations(groups, rules):
    def fits(kind, chosen, size):
        if isinstance(kind, tuple):
            return kind[0] <= chosen <= kind[1]
        return {"mandatory": chosen == size, "or": chosen > 0, "alternative": chosen == 1}.get(
            kind, True
        )

    def holds(true):
        for parent, own in groups.items():
            for kind, members in own:
                chosen = len(true.intersection(members))
                if not (fits(kind, chosen, len(members)) if parent in true else chosen == 0):
                    return False
        return "Root" in true and all(folded(rule, true.__contains__, MEANING) for rule in rules)

    return where(list(groups), holds)


def as_uvl(rng, groups, rules):
    step = rng.choice(["\t", "  ", "    "])

    def written(name):
        return f'"{name}"' if name in NEEDS_QUOTES or rng.random() < 0.2 else name

    def lines(name, depth, attributes):
        yield step * depth + rng.choice(["", "Boolean "]) + written(name) + attributes
        for kind, members in groups[name]:
            if isinstance(kind, tuple):
                kind = f"[{kind[0]}..{kind[1]}]".replace("inf", "*").replace("2..2", "2")
            yield step * (depth + 1) + kind + rng.choice(["", " // or", "\n", " /* a\nb */"])
            for member in members:
                yield from lines(member, depth + 2, rng.choice(ATTRIBUTES))

    texts = [folded(rule, written, IN_UVL) for rule in rules]
    own = rng.choice([0, 1, len(texts)]) if texts else 0
    local = f" {{constraints [{', '.join(texts[:own])}], abstract}}"
    local = rng.choice([local, f" {{x 1, constraint {texts[0]}}}"]) if own == 1 else local
    start = rng.choice(["", "namespace Shop\n\n", "// A shop\ninclude\n\tBoolean.*\n"])
    tree = [start + "features", *lines("Root", 1, local)]
    return "\n".join([*tree, "constraints", *(step + text for text in texts[own:])])


def as_xml(rng, groups, rules):
    def element(name, is_mandatory):
        kinds = [kind for kind, _ in groups[name]]
        tag = {"or": "or", "alternative": "alt"}.get(kinds[0], "and") if kinds else "feature"
        inner = (
            element(member, kind == "mandatory" or (tag != "and" and rng.random() < 0.5))
            for kind, members in groups[name]
            for member in members
        )
        marks = ' mandatory="true"' if is_mandatory else rng.choice(["", ' mandatory="false"'])
        marks += rng.choice(["", ' abstract="true"', ' hidden="true"'])
        remark = rng.choice(["", "<description>a &amp; b</description>", '<graphics key="k"/>'])
        return f'<{tag}{marks} name="{name}">{remark}\n{"".join(inner)}</{tag}>'

    tags = {tag: lambda *xs, tag=tag: f"<{tag}>{''.join(xs)}</{tag}>" for tag in MEANING}
    texts = (folded(rule, "<var>{}</var>".format, tags) for rule in rules)
    constraints = "".join(f"<rule><description/>{text}</rule>" for text in texts)
    struct = f"<struct>{element('Root', rng.random() < 0.5)}</struct>"
    sections = f"<properties/>{struct}<constraints>{constraints}</constraints>"
    return f"<featureModel>{sections}</featureModel>"


@pytest.mark.parametrize("written", [as_uvl, as_xml])
def test_against_the_meaning(written):
    rng = random.Random(1)
    kinds, arities = ["mandatory", "optional", "or", "alternative"], ARITIES | {"atmost1": None}
    if written is as_uvl:
        kinds, arities = [*kinds, (0, 0), (0, 1), (2, 2), (1, 2), (2, 3), (2, math.inf)], ARITIES
    for _ in range(250):
        groups = random_model(rng, kinds, has_one_group=written is as_xml)
        rules = [random_tree(rng, list(groups), arities, 2) for _ in range(rng.randint(0, 2))]
        assert true_sets(read(written(rng, groups, rules))) == configurations(groups, rules)


def uvl(*constraints, features="A B C", group="optional"):
    members = "".join(f"\t\t\t{name}\n" for name in features.split(" "))
    lines = "".join(f"\t{line}\n" for line in constraints)
    return f"features\n\tR\n\t\t{group}\n{members}constraints\n{lines}"


@pytest.mark.parametrize(
    ("constraint", "meaning"),
    [
        ("A => B => C", lambda a, b, c: c or (a and not b)),
        ("!A & B | C", lambda a, b, c: (b and not a) or c),
        ("A | B => C <=> A", lambda a, b, c: (c or not (a or b)) == a),
        ("A & true | false", lambda a, b, c: a),
    ],
)
def test_operators_bind_as_in_the_grammar(constraint, meaning):
    expected = where("RABC", lambda true: "R" in true and meaning(*(x in true for x in "ABC")))
    assert true_sets(read(uvl(constraint))) == expected


@pytest.mark.parametrize(
    ("group", "size", "count"), [("alternative", 300, 300), ("[2..3]", 30, 435 + 4060)]
)
def test_large_groups(group, size, count):
    text = uvl(features=" ".join(f"F{at}" for at in range(size)), group=group)
    assert allsat2.count(read(text)) == count


def test_tabs_beside_blanks_get_a_warning():
    with pytest.warns(AllSatWarning, match="line 5: tabs and blanks are mixed"):
        assert allsat2.count(read(uvl().replace("\t\t\tB", " " * 24 + "B"))) == 8


def xml(struct='<and name="R"><feature name="A"/></and>', rule=None):
    rules = "" if rule is None else f"<constraints><rule>{rule}</rule></constraints>"
    return f"<featureModel>\n<struct>{struct}</struct>\n{rules}</featureModel>"


def test_deep_nesting():
    depth = 20_000
    assert allsat2.count(read(uvl("(!" * depth + "A" + ")" * depth))) == 4
    assert allsat2.count(read(xml(rule="<not>" * depth + "<var>A</var>" + "</not>" * depth))) == 1
    chain = "".join(f'<and name="F{at}">' for at in range(depth)) + "</and>" * depth
    assert allsat2.count(read(xml(chain))) == depth


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("imports\n\tparts.Wheel as w\n" + uvl(), "line 2: imports, like 'parts.Wheel as w'"),
        (uvl(features="w.Wheel"), "line 4: imports"),
        (uvl("A", "A.price + B.price < 9"), r"line 9: arithmetic and strings, like '\+'"),
        (uvl("sum(price) > 9"), "line 8: arithmetic and strings, like 'sum'"),
        (uvl("A == 'x'"), "line 8: arithmetic"),
        (uvl("A.flag => B"), "line 8: attributes and imports"),
        (uvl(features="A{constraint\tA.x>1}"), "line 4: arithmetic"),
        (uvl(features="A{constraints\tB}"), "line 4: expected {constraint A}"),
        (uvl(features="A{constraint}"), "line 4.*expected a name"),
        (uvl(features="Integer\tA"), "line 4: features of the type Integer"),
        (uvl(features="A\tcardinality\t[1..3]"), "line 4: a feature cardinality"),
        (
            uvl("(A &\nBB)", features="A BBB"),
            "line 8: there is no feature 'BB'; did you mean 'BBB'",
        ),
        (uvl("A B"), "line 8, column 4: expected an operator"),
        (uvl("A ^ B"), "line 8: expected a feature"),
        (uvl("(A"), r"line 8: this '\(' is not closed"),
        (uvl("A)"), r"line 8: this '\)' closes nothing"),
        (uvl('"A'), 'line 8: this " is not closed'),
        (uvl("A /* B"), r"line 8: this /\* is not closed"),
        (uvl(features='A "A"'), "line 5: there are two features 'A'"),
        (uvl(features="Wi-Fi"), "line 4: .*needs double quotes"),
        (uvl(features="or"), "line 4: expected the name of a feature"),
        (uvl(group="xor"), "line 3: expected mandatory, optional"),
        (uvl(group="[2..1]"), "line 3: .*swapped"),
        ("features\n\tR\n\t\tor\n", "line 3: the group 'or' has no features"),
        ("features\n\tR\n\tS\n", "line 3: 'S' would be a second root"),
        ("features\n  R\n    or\n        A\n      B\n", "line 5: this line is not indented like"),
        (uvl("A", "\tB"), "line 9: nothing can be indented"),
        (uvl() + "rules\n", "line 8: expected 'features' or 'constraints'"),
        ("namespace X\n", "there is no feature"),
        (xml(rule="<var>B</var>"), "line 3: there is no feature 'B'"),
        (xml(rule="<imp><var>A</var></imp>"), "line 3: <imp> has 1 arguments, but takes 2"),
        (xml(rule="<var>A</var><var>R</var>"), "line 3: <rule> has 2 arguments"),
        (xml(rule="<disj/>"), "line 3: <disj> has 0 arguments"),
        (xml(rule="<choose1><var>A</var></choose1>"), "line 3: <choose1> is not supported"),
        (xml('<xor name="R"/>'), "line 2: <xor> is not supported as a feature"),
        (xml("<and/>"), "line 2: <and> needs the attribute 'name'"),
        (xml('<and name="R"><or mandatory="yes" name="A"/></and>'), "line 2: mandatory must be"),
        (xml('<and name="R"><feature name="R"/></and>'), "line 2: there are two features"),
        ("<featureModel><imports><model/></imports></featureModel>", "line 1: <imports> is not"),
        ("\n" + xml("<and>"), "line 3: this XML is malformed: mismatched tag"),
    ],
)
def test_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
