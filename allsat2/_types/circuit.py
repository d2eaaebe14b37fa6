"""Circuits of gates, and their clauses. Each helper variable is determined by the inputs."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, cast

from allsat2._support.stopping import Check, never_stop
from allsat2._types.encodings import LONGEST_PLAIN_XOR, parity_clauses
from allsat2._types.formula import Formula, encoded, with_clauses, with_labels
from allsat2._types.sums import Sums

# A longer clause is not copied into the clauses of one of its parts, which gets a helper instead.
_LONGEST_COPIED = 8
_WIRES_BETWEEN_CHECKS = 4096

_Gate = tuple[bool, tuple[int, ...]]  # whether an XOR, else an AND; and its inputs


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


class Tseitin:
    """A new variable for each gate, with the clauses that define it."""

    def __init__(self, fresh: Iterator[int]) -> None:
        self.clauses: list[list[int]] = []
        self._fresh = fresh

    def all_of(self, inputs: list[int]) -> int:
        gate = next(self._fresh)
        self.clauses += [[-gate, literal] for literal in inputs]
        self.clauses.append([gate, *(-literal for literal in inputs)])
        return gate

    def any_of(self, inputs: list[int]) -> int:
        return -self.all_of([-literal for literal in inputs])

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        return self.any_of([self.all_of([condition, then]), self.all_of([-condition, otherwise])])

    def parity(self, inputs: list[int]) -> int:
        so_far, *others = inputs
        for literal in others:
            before, so_far = so_far, next(self._fresh)
            self.clauses += parity_clauses([before, literal, so_far], odd=False)
        return so_far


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
        self._gates: dict[int, _Gate] = {}
        self._known: dict[_Gate, int] = {}
        self._wires = itertools.count(1)
        self._sums = Sums()

    def input(self, name: Hashable, key: Hashable = None) -> int:
        """The same name gives the same wire, unless a `key` tells the two apart."""
        key = name if key is None else key
        if key not in self._inputs:
            self._inputs[key] = self._new_wire()
            self._names[len(self._inputs)] = name
        return self._inputs[key]

    def all_of(self, wires: Iterable[int]) -> int:
        """Of no wires, it is true."""
        return self._gate(False, tuple(wires))

    def any_of(self, wires: Iterable[int]) -> int:
        return -self.all_of([-wire for wire in wires])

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

    def formula(self, output: int, *, keep_gates: bool = False) -> Formula:
        """It says that `output` is true. Its variables are the inputs, in their order, from 1.

        Helper variables follow, and are hidden. The outer gates are multiplied out, so that what is
        a CNF already gets no helper. But counters do better on a deep circuit with `keep_gates`.
        """
        variables = list(self._names)
        encoder = self._encoder(variables, len(variables))
        clauses = [[encoder.literal(output)]] if keep_gates else encoder.clauses(output)
        if encoder.tseitin.clauses:
            formula = encoded(clauses + encoder.tseitin.clauses, variables, self._names)
        else:
            formula = Formula(clauses, len(variables), names=self._names)
        return with_labels(formula, any(str(name).isdecimal() for name in self._names.values()))

    def _encoder(self, variables: Iterable[int], last: int) -> "_Encoder":
        """The inputs become these `variables`, and helpers come after `last`."""
        literals = dict(zip(self._inputs.values(), variables, strict=True))
        return _Encoder(self._gates, literals, Tseitin(itertools.count(last + 1)), self._check)

    def _gate(self, is_xor: bool, wires: tuple[int, ...]) -> int:
        if len(wires) == 1:
            return wires[0]
        if (gate := self._known.get(key := (is_xor, wires))) is None:
            self._known[key] = gate = self._new_wire()
            self._gates[gate] = key
        return gate

    def _new_wire(self) -> int:
        if (wire := next(self._wires)) % _WIRES_BETWEEN_CHECKS == 0:
            self._check()
        return wire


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


class _Encoder:
    """Works without recursion, as a circuit may be very deep."""

    def __init__(
        self, gates: dict[int, _Gate], variables: dict[int, int], tseitin: Tseitin, check: Check
    ) -> None:
        self._check = check
        self._gates = gates
        self._literals = variables
        self.tseitin = tseitin
        self._opened: set[int] = set()

    def clauses(self, output: int) -> list[list[int]]:
        clauses: list[list[int]] = []
        # Each demands that one of its literals is true, or else its wire.
        demands: list[tuple[list[int], int]] = [([], output)]
        while demands:
            self._check()
            literals, wire = demands.pop()
            wires = self._alternatives(wire)
            closed = [w for w in wires if abs(w) in self._gates and w not in self._opened]
            if not closed or len(literals) + len(wires) > _LONGEST_COPIED:
                clauses.append([*literals, *map(self.literal, wires)])
                continue
            last = closed[-1]
            self._note_opened(last)
            literals = [*literals, *(self.literal(w) for w in wires if w != last)]
            is_xor, inputs = self._gates[abs(last)]
            if not is_xor:
                demands += ((literals, part) for part in reversed(inputs))
                continue
            parts = list(map(self.literal, inputs))
            if len(parts) > LONGEST_PLAIN_XOR:
                parts = [self.tseitin.parity(parts[:-1]), parts[-1]]
            clauses += ([*literals, *clause] for clause in parity_clauses(parts, odd=last > 0))
        return clauses

    def _alternatives(self, wire: int) -> list[int]:
        """The inputs of an OR, and those of the ORs among them."""
        found, waiting = [], [wire]
        while waiting:
            wire = waiting.pop()
            is_or = -wire in self._gates and not self._gates[-wire][0]
            if is_or and wire not in self._opened:
                self._note_opened(wire)
                waiting += (-part for part in reversed(self._gates[-wire][1]))
            else:
                found.append(wire)
        return found

    def _note_opened(self, wire: int) -> None:
        """A gate of gates is multiplied out only once, so that shared parts cannot blow up."""
        if any(abs(part) in self._gates for part in self._gates[abs(wire)][1]):
            self._opened.add(wire)

    def literal(self, wire: int) -> int:
        waiting = [abs(wire)]
        while waiting:
            gate = waiting.pop()
            if gate in self._literals:
                continue
            is_xor, inputs = self._gates[gate]
            if missing := [abs(part) for part in inputs if abs(part) not in self._literals]:
                waiting += [gate, *missing]
                continue
            self._check()
            define = self.tseitin.parity if is_xor else self.tseitin.all_of
            self._literals[gate] = define(list(map(self._known_literal, inputs)))
        return self._known_literal(wire)

    def _known_literal(self, wire: int) -> int:
        return self._literals[wire] if wire > 0 else -self._literals[-wire]
