"""Circuits of gates, as expressions and readers build them."""

import itertools
import operator
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, cast

from allsat2._support.arguments import MAX_VARIABLES, OVER_THE_LIMIT
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import (
    Formula,
    flat_list,
    unchecked_formula,
    with_clauses,
    with_labels,
    with_own_vars,
)
from allsat2._types.gates.sums import Sums
from allsat2._types.gates.tseitin import GATES_BETWEEN_CHECKS, Encoder, Gate, Tseitin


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
        return self._sums.at_least(self, list(terms), bound)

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


def with_circuit(formula: Formula, circuit: Circuit, output: int) -> Formula:
    """The formula and the output. The names of the circuit's inputs are the formula's variables."""
    encoder = circuit._encoder(cast(Iterable[int], circuit._names.values()), formula.num_vars)
    return with_clauses(formula, encoder.clauses(output) + encoder.tseitin.clauses)


def with_sums(formula: Formula, sums: Iterable[tuple[list[int], list[int], int]]) -> Formula:
    """Each has literals of the formula, their weights, and the most that these may add up to."""
    circuit, outputs = Circuit(), []
    for literals, weights, bound in sums:
        wires = [circuit.input(x) if x > 0 else -circuit.input(-x) for x in literals]
        outputs.append(circuit.at_most(wires, bound, weights))
    return with_circuit(formula, circuit, circuit.all_of(outputs)) if outputs else formula
