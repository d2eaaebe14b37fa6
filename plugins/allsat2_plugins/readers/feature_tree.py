"""What a feature model means, in whichever format it is written."""

import itertools
import operator
from collections.abc import Callable
from typing import Generic, TypeVar

import _allsat2_tuning as _tuning
from allsat2 import Formula, InputError
from allsat2.plugin import Circuit, InputFile, quote
from allsat2_plugins.readers.common import LONGEST_NAME, unknown

_Place = TypeVar("_Place")


class FeatureTree(Generic[_Place]):
    """`error` makes one of a place in the file and a cause."""

    def __init__(self, file: InputFile, error: Callable[[_Place, str], InputError]) -> None:
        self.circuit = Circuit(file.check)
        self.wires: dict[str, int] = {}
        self.demands: list[int] = []
        self._clauses: list[tuple[int, ...]] = []
        self._file, self._error = file, error

    def add(self, name: str, parent: int | None, place: _Place) -> int:
        """The root is in every configuration, and another feature only with its parent."""
        if name in self.wires:
            raise self._error(place, f"there are two features {quote(name, LONGEST_NAME)}")
        if parent is None and self.wires:
            raise self._error(place, f"{quote(name, LONGEST_NAME)} would be a second root")
        wire = self.wires[name] = self.circuit.input(name)
        self._clauses.append((wire,) if parent is None else (-wire, parent))
        return wire

    def group(self, parent: int, children: list[int], least: int, most: int | None) -> None:
        """Without the parent there is no child, so the upper bound holds anyway."""
        circuit = self.circuit
        if least == len(children):
            self._clauses += [(-parent, child) for child in children]
        elif least == 1:
            self._clauses.append((-parent, *children))
        elif least:
            self.demands.append(circuit.any_of([-parent, circuit.at_least(children, least)]))
        if most == 1 and len(children) <= _tuning.LONGEST_SUM_IN_PAIRS:
            self._clauses += itertools.combinations(map(operator.neg, children), 2)
        elif most is not None:
            self.demands.append(circuit.at_most(children, most))

    def feature(self, name: str, place: _Place) -> int:
        if name not in self.wires:
            raise self._error(place, unknown("feature", name, self.wires))
        return self.wires[name]

    def formula(self) -> Formula:
        if not self.wires:
            raise self._file.error("there is no feature")
        self.circuit.require(self._clauses)
        return self.circuit.formula(self.circuit.all_of(self.demands))
