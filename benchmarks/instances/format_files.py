"""Files of each input format, in several shapes. `n` is about their number of parts."""

import random
from collections.abc import Callable, Iterable


def _lines(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _others(n: int, k: int) -> list[list[int]]:
    """For each of 1..n, some random ones of those."""
    rng = random.Random(1)
    return [rng.sample(range(1, n + 1), k) for _ in range(n)]


def _nested(n: int) -> str:
    return "".join(f"(v{at} {'&|'[at % 2]} " for at in range(n)) + "end" + ")" * n


def _aiger(n: int, is_binary: bool) -> bytes:
    inputs, rng = n // 10, random.Random(1)
    last = inputs + n
    gates = [(2 * v, 2 * v - 1, rng.randrange(2, 2 * v - 2)) for v in range(inputs + 1, last + 1)]
    header = f"{last} {inputs} 0 1 {n}"
    if not is_binary:
        ends = [*range(2, 2 * inputs + 1, 2), 2 * last]
        return _lines(
            [f"aag {header}", *map(str, ends), *(f"{g} {a} {b}" for g, a, b in gates)]
        ).encode()
    data = bytearray(f"aig {header}\n{2 * last}\n".encode())
    for delta in (x for gate, left, right in gates for x in (gate - left, left - right)):
        while delta > 0x7F:
            data.append(delta & 0x7F | 0x80)
            delta >>= 7
        data.append(delta)
    return bytes(data)


def _opb(n: int) -> str:
    rows = (f"+3 x{a} +2 ~x{b} -2 x{c} +1 x{d} >= 1 ;" for a, b, c, d in _others(n, 4))
    return _lines([f"* #variable= {n} #constraint= {n}", *rows])


def _long_sum(n: int) -> str:
    return " ".join(f"+{1 + v % 7} x{v}" for v in range(1, n + 1)) + f" <= {n} ;\n"


def _uvl(n: int, group: int) -> str:
    lines = ["features", "\tRoot", "\t\toptional"]
    for v in range(1, n + 1):
        lines += [f"\t\t\tG{v}", "\t\t\t\talternative"] if v % group == 1 else []
        lines.append(f"\t\t\t\t\tF{v}")
    rules = (f"\tF{a} => F{b} | !F{c}" for a, b, c in _others(n, 3)[: n // 2])
    return _lines([*lines, "constraints", *rules])


def _featureide(n: int, is_deep: bool) -> str:
    if is_deep:
        features = [*(f'<and name="F{v}">' for v in range(1, n + 1)), *["</and>"] * n]
    else:
        leaves = [f'<feature name="F{v}"/>' for v in range(1, n + 1)]
        groups = (
            _lines([f'<alt name="G{at}">', *leaves[at : at + 5], "</alt>"]) for at in range(0, n, 5)
        )
        features = ['<and name="Root">', *groups, "</and>"]
    rule = "<rule><imp><var>F{}</var><not><var>F{}</var></not></imp></rule>"
    rules = (rule.format(*pair) for pair in _others(n, 2)[: n // 2])
    middle = "</struct><constraints>"
    return _lines(
        ["<featureModel><struct>", *features, middle, *rules, "</constraints></featureModel>"]
    )


def _openpsa(n: int) -> str:
    """Each gate is an input of the one before it."""
    lines = ['<opsa-mef><define-fault-tree name="tree">']
    for v, events in enumerate(_others(n, 2), 1):
        kind = ("and", "or", 'atleast min="2"')[v % 3]
        inputs = "".join(f'<basic-event name="e{event}"/>' for event in events)
        inputs += f'<gate name="g{v + 1}"/>' * (v < n)
        lines.append(f'<define-gate name="g{v}"><{kind}>{inputs}</{kind.split()[0]}></define-gate>')
        lines.append(f'<define-basic-event name="e{v}"><float value="0.01"/></define-basic-event>')
    return _lines([*lines, "</define-fault-tree></opsa-mef>"])


def _bnet(n: int) -> str:
    return _lines(f"v{v}, v{a} & !v{b} | v{c}" for v, (a, b, c) in enumerate(_others(n, 3), 1))


# By the format, and then the shape.
SHAPES: dict[tuple[str, str], Callable[[int], str | bytes]] = {
    ("rules", "many"): lambda n: _lines(f"v{a} -> v{b} ^ !v{c}" for a, b, c in _others(n, 3)),
    ("rules", "one deep"): _nested,
    ("aiger", "ASCII"): lambda n: _aiger(n, is_binary=False),
    ("aiger", "binary"): lambda n: _aiger(n, is_binary=True),
    ("opb", "many"): _opb,
    ("opb", "one long"): _long_sum,
    ("uvl", "small groups"): lambda n: _uvl(n, 5),
    ("uvl", "one group"): lambda n: _uvl(n, n + 1),
    ("featureide", "small groups"): lambda n: _featureide(n, is_deep=False),
    ("featureide", "deep"): lambda n: _featureide(n, is_deep=True),
    ("bnet", "many"): _bnet,
    ("bnet", "one deep"): lambda n: f"targets, factors\nend, {_nested(n)}\n",
    ("openpsa", "deep"): _openpsa,
}
