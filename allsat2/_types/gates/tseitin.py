"""Gates as clauses. Each helper variable is determined by the inputs.

Users' row files hold a hash of these clauses, so the same gates must always give the same ones.
"""

import operator
from collections.abc import Iterator
from typing import TypeAlias

from allsat2._support.stopping import Check
from allsat2._types.gates.encodings import LONGEST_PLAIN_XOR, parity_clauses

Gate: TypeAlias = tuple[bool, tuple[int, ...]]  # whether an XOR, else an AND; and its inputs

# A longer clause is not copied into the clauses of one of its parts, which gets a helper instead.
_LONGEST_COPIED = 8
GATES_BETWEEN_CHECKS = 4096


class Tseitin:
    """A new variable for each gate, with the clauses that define it."""

    def __init__(self, fresh: Iterator[int]) -> None:
        self.clauses: list[list[int]] = []
        self._fresh = fresh

    def next_variable(self) -> int:
        return next(self._fresh)

    def all_of(self, inputs: list[int]) -> int:
        gate = next(self._fresh)
        self.clauses += [[-gate, literal] for literal in inputs]
        self.clauses.append([gate, *map(operator.neg, inputs)])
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


class Encoder:
    """Works without recursion, as a circuit may be very deep."""

    def __init__(
        self, gates: dict[int, Gate], variables: dict[int, int], tseitin: Tseitin, check: Check
    ) -> None:
        self.tseitin = tseitin
        self.literals = variables | {-wire: -variable for wire, variable in variables.items()}
        """By wire, as far as they have one yet."""
        self._gates = gates
        self._opened: set[int] = set()
        self._check = check

    def clauses(self, output: int) -> list[list[int]]:
        """They say that it is true, beside those of `tseitin`, with few helpers."""
        gates, opened = self._gates, self._opened
        clauses: list[list[int]] = []
        # Each demands that one of its literals is true, or else its wire.
        demands: list[tuple[list[int], int]] = [([], output)]
        while demands:
            literals, wire = demands.pop()
            wires = self._alternatives(wire)
            closed = [w for w in wires if abs(w) in gates and w not in opened]
            if not closed or len(literals) + len(wires) > _LONGEST_COPIED:
                clauses.append([*literals, *map(self.literal, wires)])
                if len(clauses) % GATES_BETWEEN_CHECKS == 0:
                    self._check()
                continue
            last = closed[-1]
            self._note_opened(last)
            literals = [*literals, *[self.literal(w) for w in wires if w != last]]
            is_xor, inputs = gates[abs(last)]
            if not is_xor:
                demands += [(literals, part) for part in reversed(inputs)]
                continue
            parts = list(map(self.literal, inputs))
            if len(parts) > LONGEST_PLAIN_XOR:
                parts = [self.tseitin.parity(parts[:-1]), parts[-1]]
            clauses += ([*literals, *clause] for clause in parity_clauses(parts, odd=last > 0))
        return clauses

    def literal(self, wire: int) -> int:
        """A gate gets a helper, and so do those below it."""
        literals = self.literals
        if wire in literals:
            return literals[wire]
        waiting = [abs(wire)]
        while waiting:
            gate = waiting.pop()
            if gate in literals:
                continue
            is_xor, inputs = self._gates[gate]
            if missing := [abs(part) for part in inputs if part not in literals]:
                waiting += [gate, *missing]
                continue
            define = self.tseitin.parity if is_xor else self.tseitin.all_of
            helper = define([literals[part] for part in inputs])
            literals[gate], literals[-gate] = helper, -helper
            if gate % GATES_BETWEEN_CHECKS == 0:
                self._check()
        return literals[wire]

    def _alternatives(self, wire: int) -> list[int]:
        """The inputs of an OR, and those of the ORs among them."""
        found, waiting = [], [wire]
        while waiting:
            wire = waiting.pop()
            negated = self._gates.get(-wire)
            if negated and not negated[0] and wire not in self._opened:
                self._note_opened(wire)
                waiting += [-part for part in reversed(negated[1])]
            else:
                found.append(wire)
        return found

    def _note_opened(self, wire: int) -> None:
        """A gate of gates is multiplied out only once, so that shared parts cannot blow up."""
        if not self._gates.keys().isdisjoint(map(abs, self._gates[abs(wire)][1])):
            self._opened.add(wire)
