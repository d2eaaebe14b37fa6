"""What a feature model means, in whichever format it is written."""

from allsat2 import Formula
from allsat2.plugin import Circuit, InputFile, quote
from allsat2_plugins.readers.common import LONGEST_NAME, unknown


class FeatureTree:
    def __init__(self, file: InputFile) -> None:
        self.circuit = Circuit(file.check)
        self.wires: dict[str, int] = {}
        self.demands: list[int] = []
        self._file = file

    def add(self, name: str, parent: int | None, line: int) -> int:
        """The root is in every configuration, and another feature only with its parent."""
        if name in self.wires:
            raise self._file.error(f"there are two features {quote(name, LONGEST_NAME)}", line)
        if parent is None and self.wires:
            raise self._file.error(f"{quote(name, LONGEST_NAME)} would be a second root", line)
        wire = self.wires[name] = self.circuit.input(name)
        self.demands.append(wire if parent is None else self.circuit.any_of([-wire, parent]))
        return wire

    def group(self, parent: int, children: list[int], least: int, most: int | None) -> None:
        """Without the parent there is no child, so the upper bound holds anyway."""
        circuit = self.circuit
        if least == len(children):
            self.demands += (circuit.any_of([-parent, child]) for child in children)
        elif least:
            self.demands.append(circuit.any_of([-parent, circuit.at_least(children, least)]))
        if most is not None and most < len(children):
            self.demands.append(circuit.at_most(children, most))

    def feature(self, name: str, line: int) -> int:
        if name not in self.wires:
            raise self._file.error(unknown("feature", name, self.wires), line)
        return self.wires[name]

    def formula(self) -> Formula:
        if not self.wires:
            raise self._file.error("there is no feature")
        return self.circuit.formula(self.circuit.all_of(self.demands))
