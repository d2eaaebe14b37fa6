"""Circuits of gates, and their clauses. Each helper variable is determined by the inputs."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

from allsat2._types.encodings import LONGEST_PLAIN_XOR, parity_clauses
from allsat2._types.formula import Formula, encoded

# A longer clause is not copied into the clauses of one of its parts, which gets a helper instead.
_LONGEST_COPIED = 8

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
    """Its wires are numbered from 1 as they are made, and a minus sign negates one."""

    def __init__(self) -> None:
        self._inputs: dict[Hashable, int] = {}
        self._names: dict[int, Hashable] = {}
        self._gates: dict[int, _Gate] = {}
        self._known: dict[_Gate, int] = {}
        self._wires = itertools.count(1)

    def input(self, key: Hashable, name: Hashable) -> int:
        if key not in self._inputs:
            self._inputs[key] = next(self._wires)
            self._names[len(self._inputs)] = name
        return self._inputs[key]

    def all_of(self, wires: Iterable[int]) -> int:
        return self._gate(False, tuple(wires))

    def any_of(self, wires: Iterable[int]) -> int:
        return -self.all_of(-wire for wire in wires)

    def parity(self, wires: Iterable[int]) -> int:
        """Of at least one wire."""
        return self._gate(True, tuple(wires))

    def formula(self, output: int) -> Formula:
        """Its variables are the inputs, in their order. What is a CNF already gets no helper."""
        variables = {wire: number for number, wire in enumerate(self._inputs.values(), 1)}
        helpers = Tseitin(itertools.count(len(variables) + 1))
        clauses = _Encoder(self._gates, variables, helpers).clauses(output)
        if not helpers.clauses:
            return Formula(clauses, len(self._names), names=self._names)
        return encoded(clauses + helpers.clauses, list(self._names), self._names)

    def _gate(self, is_xor: bool, wires: tuple[int, ...]) -> int:
        if len(wires) == 1:
            return wires[0]
        if (is_xor, wires) not in self._known:
            self._known[is_xor, wires] = gate = next(self._wires)
            self._gates[gate] = is_xor, wires
        return self._known[is_xor, wires]


class _Encoder:
    """Works without recursion, as a circuit may be very deep."""

    def __init__(
        self, gates: dict[int, _Gate], variables: dict[int, int], tseitin: Tseitin
    ) -> None:
        self._gates = gates
        self._literals = variables
        self._tseitin = tseitin
        self._opened: set[int] = set()

    def clauses(self, output: int) -> list[list[int]]:
        clauses: list[list[int]] = []
        # Each demands that one of its literals is true, or else its wire.
        demands: list[tuple[list[int], int]] = [([], output)]
        while demands:
            literals, wire = demands.pop()
            wires = self._alternatives(wire)
            closed = [w for w in wires if abs(w) in self._gates and w not in self._opened]
            if not closed or len(literals) + len(wires) > _LONGEST_COPIED:
                clauses.append([*literals, *map(self._literal, wires)])
                continue
            last = closed[-1]
            self._note_opened(last)
            literals = [*literals, *(self._literal(w) for w in wires if w != last)]
            is_xor, inputs = self._gates[abs(last)]
            if not is_xor:
                demands += ((literals, part) for part in reversed(inputs))
                continue
            parts = list(map(self._literal, inputs))
            if len(parts) > LONGEST_PLAIN_XOR:
                parts = [self._tseitin.parity(parts[:-1]), parts[-1]]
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

    def _literal(self, wire: int) -> int:
        waiting = [abs(wire)]
        while waiting:
            gate = waiting.pop()
            if gate in self._literals:
                continue
            is_xor, inputs = self._gates[gate]
            if missing := [abs(part) for part in inputs if abs(part) not in self._literals]:
                waiting += [gate, *missing]
                continue
            define = self._tseitin.parity if is_xor else self._tseitin.all_of
            self._literals[gate] = define(list(map(self._known_literal, inputs)))
        return self._known_literal(wire)

    def _known_literal(self, wire: int) -> int:
        return self._literals[wire] if wire > 0 else -self._literals[-wire]
