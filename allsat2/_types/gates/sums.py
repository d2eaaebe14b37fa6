"""A bound on a sum of weighted wires, as gates.

An ordered decision diagram suits our searches best (Abío et al., "A new look at BDDs for
pseudo-Boolean constraints", 2012). But it can grow exponentially, and then binary adders take over.
"""

import bisect
import itertools
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import Protocol, TypeAlias

import _allsat2_tuning as _tuning
from allsat2._types.formula import Bound

_Terms: TypeAlias = list[tuple[int, int]]  # a weight and a wire
_Node: TypeAlias = tuple[int, int, int]  # a wire, and the nodes for when it is false and true
_FALSE, _TRUE = 0, 1  # The other nodes follow.


class Gates(Protocol):
    def all_of(self, wires: Iterable[int]) -> int: ...

    def any_of(self, wires: Iterable[int]) -> int: ...

    def parity(self, wires: Iterable[int]) -> int: ...


class Sums:
    """The sums of one circuit share a store of nodes, so that it stays linear in its input."""

    def __init__(self) -> None:
        self._spare_nodes = _tuning.SPARE_NODES_FOR_SUMS

    def at_least(self, gates: Gates, given: _Terms, bound: int) -> int:
        terms, bound = _normal_form(given, bound)
        wires = [wire for _, wire in terms]
        match _shape([weight for weight, _ in terms], bound):
            case "always":
                return gates.all_of([])
            case "never":
                return gates.any_of([])
            case "any":
                return gates.any_of(wires)
            case "all":
                return gates.all_of(wires)
            case "all but one":
                return gates.all_of(map(gates.any_of, itertools.combinations(wires, 2)))
        own = _tuning.NODES_FOR_A_TERM * len(terms)
        nodes = _diagram(terms, bound, own + self._spare_nodes)
        self._spare_nodes -= self._spare_nodes if nodes is None else max(len(nodes) - own, 0)
        if nodes is None:
            return _compared(gates, _added(gates, terms), bound)
        return _gates_of(gates, nodes)


def normal_bound(terms: _Terms, least: int) -> Bound:
    terms, least = _normal_form(terms, least)
    weights = tuple(weight for weight, _ in terms)
    return Bound(tuple(wire for _, wire in terms), weights, min(max(least, 0), sum(weights) + 1))


def is_worth_keeping(bound: Bound) -> bool:
    """Whether it is better whole than as gates."""
    is_long = len(bound.literals) > _tuning.LONGEST_SUM_AS_GATES
    return is_long and _shape(bound.weights, bound.least) is None


def _shape(weights: Sequence[int], bound: int) -> str | None:
    """How many wires must be true, if a sum in its normal form says no more than that."""
    total = sum(weights)
    if not 0 < bound <= total:
        return "always" if bound <= 0 else "never"
    if weights[-1] == bound:
        return "any"
    if total - weights[-1] < bound:
        return "all"
    may_lack_only_one = total - weights[0] >= bound > total - weights[-1] - weights[-2]
    is_short = len(weights) <= _tuning.LONGEST_SUM_IN_PAIRS
    return "all but one" if may_lack_only_one and is_short else None


def _normal_form(terms: _Terms, bound: int) -> tuple[_Terms, int]:
    """Each wire once, the heaviest first, with weights from 1 to the bound and no common factor."""
    weights: dict[int, int] = defaultdict(int)
    for weight, wire in terms:
        weights[abs(wire)] += weight if wire > 0 else -weight
        bound -= 0 if wire > 0 else weight
    bound -= sum(weight for weight in weights.values() if weight < 0)
    if bound <= 0:
        return [], bound
    terms = [(min(abs(x), bound), wire if x > 0 else -wire) for wire, x in weights.items() if x]
    factor = math.gcd(*(weight for weight, _ in terms)) or 1
    terms.sort(key=lambda term: -term[0])
    return [(weight // factor, wire) for weight, wire in terms], -(-bound // factor)


def _diagram(terms: _Terms, bound: int, most_nodes: int) -> list[_Node] | None:
    """Children come first, and the root last. None if there would be too many.

    A node says that the terms from its level on reach some need. A whole range of needs means the
    same, so each level has its known ranges in order, as (least, most, node).
    """
    reach = [*itertools.accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
    beyond = 2 * reach[0]
    ranges = [[(-beyond, 0, _TRUE), (most + 1, beyond, _FALSE)] for most in reach]

    def known(level: int, need: int) -> tuple[int, int, int] | None:
        found = ranges[level][bisect.bisect(ranges[level], (need + 1,)) - 1]
        return found if need <= found[1] else None

    nodes: list[_Node] = []
    needs = [bound]  # by level, on the way down
    while needs:
        level = len(needs) - 1
        (weight, wire), need = terms[level], needs[-1]
        if (low := known(level + 1, need)) is None:
            needs.append(need)
        elif (high := known(level + 1, need - weight)) is None:
            needs.append(need - weight)
        elif (most_nodes := most_nodes - 1) < 0:
            return None
        else:
            needs.pop()
            node = low[2]
            if high[2] != node:
                nodes.append((wire, low[2], high[2]))
                node = len(nodes) + _TRUE
            least, most = max(low[0], high[0] + weight), min(low[1], high[1] + weight)
            bisect.insort(ranges[level], (least, most, node))
    return nodes


def _gates_of(gates: Gates, nodes: list[_Node]) -> int:
    """Whatever reaches the need without a term reaches it with that too. This form propagates."""
    outputs = [0, 0]
    for wire, low, high in nodes:
        either = wire if low == _FALSE else gates.any_of([wire, outputs[low]])
        outputs.append(either if high == _TRUE else gates.all_of([outputs[high], either]))
    return outputs[-1]


def _added(gates: Gates, terms: _Terms) -> list[int]:
    """The bits of the sum, the lowest first."""
    columns: dict[int, deque[int]] = defaultdict(deque)
    for weight, wire in terms:
        for place, digit in enumerate(reversed(f"{weight:b}")):
            columns[place].extend([wire] * int(digit))
    bits: list[int] = []
    while columns:
        column = columns.pop(len(bits), deque())
        while len(column) > 1:
            some = [column.popleft() for _ in range(min(3, len(column)))]
            column.append(gates.parity(some))
            carry = gates.any_of(map(gates.all_of, itertools.combinations(some, 2)))
            columns[len(bits) + 1].append(carry)
        bits.append(column[0] if column else gates.any_of([]))
    return bits


def _compared(gates: Gates, bits: list[int], bound: int) -> int:
    """Whether they reach a bound that has no more bits than they."""
    so_far = gates.all_of([])
    for place, bit in enumerate(bits):
        so_far = (gates.all_of if bound >> place & 1 else gates.any_of)([bit, so_far])
    return so_far
