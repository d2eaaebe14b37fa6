"""Circuits of gates, as expressions and readers build them."""

import copy
import itertools
import operator
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

import _allsat2_tuning as _tuning
from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, never_stop
from allsat2._types.derived import keeping_whole
from allsat2._types.formula import (
    Bound,
    Formula,
    flat_list,
    unchecked_formula,
    with_labels,
    with_own_vars,
)
from allsat2._types.gates.sums import Sums, is_worth_keeping, normal_bound
from allsat2._types.gates.tseitin import GATES_BETWEEN_CHECKS, Encoder, Gate, Tseitin

_GROWING = ("_inputs", "_names", "_gates", "_required", "_noted_sums")


def children_first(root: Any, children: Callable[[Any], Sequence[Any]]) -> Iterator[Any]:
    """Each node of another library's expression once, and after its children."""
    seen = set()
    stack = [(root, False)]
    while stack:
        node, expanded = stack.pop()
        if expanded:
            yield node
        elif id(node) not in seen:
            seen.add(id(node))
            stack.append((node, True))
            stack.extend((child, False) for child in reversed(children(node)))


class Circuit:
    """Named inputs and gates, to make a formula of. A wire is an int, and a minus sign negates it.

    `check` is called often.

    >>> circuit = Circuit()
    >>> pumps = [circuit.input(name) for name in ("left", "middle", "right")]
    >>> list(circuit.formula(circuit.at_least(pumps, 2)))
    [[1, 2], [1, 3], [2, 3]]
    """

    def __init__(self, check: Check = never_stop) -> None:
        self._check = check
        self._inputs: dict[Hashable, int] = {}
        self._names: dict[int, Hashable] = {}
        self._gates: dict[int, Gate] = {}
        self._known: dict[Gate, int] = {}
        self._required: list[Sequence[int]] = []
        self._wires = itertools.count(1)
        self._sums = Sums()
        # From the first long sum on, sums are only noted, since their gates depend on their order.
        self._noted_sums: dict[int, Bound] = {}

    def input(self, name: Hashable, key: Hashable = None) -> int:
        """The same name gives the same wire, unless a `key` tells the two apart."""
        if (wire := self._inputs.get(key := name if key is None else key)) is None:
            wire = self._inputs[key] = next(self._wires)
            self._names[len(self._inputs)] = name
        return wire

    def all_of(self, wires: Iterable[int]) -> int:
        """Of no wires, it is true."""
        return self._gate(False, tuple(wires))

    def any_of(self, wires: Iterable[int]) -> int:
        return -self._gate(False, tuple(map(operator.neg, wires)))

    def parity(self, wires: Iterable[int]) -> int:
        """True if an odd number are."""
        wires = tuple(wires)
        return self._gate(True, wires) if wires else self.any_of([])

    def at_least(
        self, wires: Sequence[int], bound: int, weights: Sequence[int] | None = None
    ) -> int:
        """True if so many are, or if their weights add up to that. Those may be any integers."""
        terms = zip([1] * len(wires) if weights is None else weights, wires, strict=True)
        if not self._noted_sums and len(wires) <= _tuning.LONGEST_SUM_AS_GATES:
            return self._sums.at_least(self, list(terms), bound)
        normal = normal_bound(list(terms), bound)
        if not self._noted_sums and not self._may_stay_whole(normal):
            return self._gates_for(normal)
        self._noted_sums[wire := next(self._wires)] = normal
        return wire

    def at_most(
        self, wires: Sequence[int], bound: int, weights: Sequence[int] | None = None
    ) -> int:
        total = len(wires) if weights is None else sum(weights)
        return self.at_least([-wire for wire in wires], total - bound, weights)

    def require(self, clauses: Iterable[Sequence[int]]) -> None:
        """In the formula, one wire of each must be true too. That is quicker than by gates."""
        self._required += clauses

    def formula(self, output: int, *, keep_gates: bool = False) -> Formula:
        """It says that `output` is true. Its variables are the inputs, in their order, from 1.

        Helper variables follow, and are hidden. The outer gates are multiplied out, so that what is
        a CNF already gets no helper. But counters do better on a deep circuit with `keep_gates`.
        """
        return self._keeping_sums(
            output, lambda plain, wire: plain._formula(wire, keep_gates), itertools.count(1)
        )

    def _formula(self, output: int, keep_gates: bool) -> Formula:
        names, last = dict(self._names), len(self._names)
        encoder = self._encoder(names, last)
        required = flat_list(self._required)
        for gate in sorted(self._gates.keys() & set(map(abs, required))):
            encoder.literal(gate)
        literals = array("i", map((encoder.literals | {0: 0}).__getitem__, required))
        clauses = [[encoder.literal(output)]] if keep_gates else encoder.clauses(output)
        literals.fromlist(flat_list(clauses + encoder.tseitin.clauses))
        if (size := encoder.tseitin.next_variable() - 1) > MAX_VARIABLES:
            raise InputError(f"the formula is too large; {OVER_THE_LIMIT}")
        formula = unchecked_formula(literals, size, tuple(names) if size > last else None, names)
        with_own_vars(formula, last if size > last else None)
        return with_labels(formula, any(map(str.isdecimal, map(str, names.values()))))

    def _keeping_sums(
        self, output: int, encode: Callable[["Circuit", int], Formula], variables: Iterable[int]
    ) -> Formula:
        """`encode` takes a circuit of gates alone. The inputs are these `variables` there."""
        if not self._noted_sums:
            return encode(self, output)
        literals = dict(zip(self._inputs.values(), variables, strict=False))
        bounds, rest = [], []
        for wire in self._conjuncts(output):
            if (bound := self._noted_sums.get(abs(wire))) and self._may_stay_whole(bound):
                own = [literals[x] if x > 0 else -literals[-x] for x in bound.literals]
                weights = bound.weights if wire > 0 else [-weight for weight in bound.weights]
                least = bound.least if wire > 0 else 1 - bound.least
                bounds.append(normal_bound(list(zip(weights, own, strict=True)), least))
            else:
                rest.append(wire)
        if not bounds:
            return encode(*self._in_gates([output], self._check))
        frozen = copy.copy(self)  # The caller may go on building.
        vars(frozen).update({name: copy.copy(getattr(self, name)) for name in _GROWING})
        plain = encode(*self._in_gates(rest, self._check, only_used=True))
        return keeping_whole(
            plain, (), bounds, lambda: encode(*frozen._in_gates([output], never_stop))
        )

    def _conjuncts(self, output: int) -> list[int]:
        """Wires that are all true just if the output is."""
        found, waiting, seen = [], [output], set()
        while waiting:
            if (wire := waiting.pop()) in seen:
                continue
            seen.add(wire)
            if (gate := self._gates.get(wire)) and not gate[0]:
                waiting += reversed(gate[1])
            else:
                found.append(wire)
        return found

    def _in_gates(
        self, outputs: list[int], check: Check, only_used: bool = False
    ) -> tuple["Circuit", int]:
        """The same circuit built again, with gates for its sums; and the outputs' conjunction."""
        parts = {wire: inputs for wire, (_, inputs) in self._gates.items()}
        parts |= {wire: bound.literals for wire, bound in self._noted_sums.items()}
        used = set(map(abs, itertools.chain(outputs, *self._required)))
        for wire in sorted(parts, reverse=True):
            used.update(map(abs, parts[wire] if wire in used else ()))
        again = Circuit(check)
        image: dict[int, int] = {}
        again._sums = copy.copy(self._sums)
        keys = {wire: key for key, wire in self._inputs.items()}
        for wire in sorted([*keys, *(used & parts.keys() if only_used else parts)]):
            if wire in keys:
                new = again.input(self._names[len(again._inputs) + 1], keys[wire])
            else:
                inputs = tuple(image[part] for part in parts[wire])
                if wire in self._gates:
                    new = again._gate(self._gates[wire][0], inputs)
                else:
                    new = again._gates_for(self._noted_sums[wire]._replace(literals=inputs))
            image[wire], image[-wire] = new, -new
        again.require([image[wire] for wire in clause] for clause in self._required)
        return again, again.all_of(image[wire] for wire in outputs)

    def _may_stay_whole(self, bound: Bound) -> bool:
        return is_worth_keeping(bound) and not any(
            wire in self._gates or wire in self._noted_sums for wire in map(abs, bound.literals)
        )

    def _gates_for(self, bound: Bound) -> int:
        terms = zip(bound.weights, bound.literals, strict=True)
        return self._sums.at_least(self, list(terms), bound.least)

    def _encoder(self, variables: Iterable[int], last: int) -> Encoder:
        """The inputs become these `variables`, and helpers come after `last`."""
        literals = dict(zip(self._inputs.values(), variables, strict=True))
        return Encoder(self._gates, literals, Tseitin(itertools.count(last + 1)), self._check)

    def _gate(self, is_xor: bool, wires: tuple[int, ...]) -> int:
        if len(wires) == 1:
            return wires[0]
        if (gate := self._known.get(key := (is_xor, wires))) is None:
            self._known[key] = gate = next(self._wires)
            self._gates[gate] = key
            if gate % GATES_BETWEEN_CHECKS == 0:
                self._check()
        return gate
