"""Fault trees in the Open-PSA Model Exchange Format. The models are the failing states."""

import re
from xml.etree.ElementTree import Element

from allsat2 import Formula, InputError
from allsat2.plugin import Circuit, InputFile, quote
from allsat2_plugins.readers.common import (
    LONGEST_NAME,
    children_first,
    unknown,
    warn_of_several_tops,
)
from allsat2_plugins.readers.openpsa_model import EVENTS, Definition, Model
from allsat2_plugins.readers.openpsa_probabilities import weights_of
from allsat2_plugins.readers.xml_tree import Document, bottom_up

_REFERENCES = "event", *EVENTS
_LISTS = "and", "or", "xor", "iff", "nand", "nor", "atleast", "cardinality"
_ARGUMENTS = {"constant": 0, "not": 1, "imply": 2, **dict.fromkeys(_LISTS)}


def read(file: InputFile) -> Formula:
    model = Model(Document(file, ("opsa-mef", "open-psa")))
    tree = _Tree(model)
    formula = tree.formula(_tops(file, model, set(tree.meanings.values())))
    try:
        file.weights = weights_of(model)
    except InputError as error:
        file.weights = error
    return formula


def _tops(file: InputFile, model: Model, used: set[Definition]) -> list[Definition]:
    gates = model.of_kind("gate")
    if not gates:
        raise file.error("there is no gate")
    if file.top is None:
        return [gate for gate in gates if gate not in used]
    if (top := model.find(file.top)) is None or top.kind != "gate":
        raise file.error(unknown("gate", file.top, (gate.name for gate in gates)))
    return [top]


class _Tree:
    def __init__(self, model: Model) -> None:
        self._model, self._document = model, model.document
        self._circuit = Circuit(model.document.file.check)
        self.meanings: dict[Element, Definition] = {}
        self._parts: dict[Definition, list[Element]] = {}  # of each gate, bottom up
        for gate in model.of_kind("gate"):
            self._document.require_arguments(gate.element, len(body := gate.body), 1)
            self._parts[gate] = list(bottom_up(body[0]))
            for part in self._parts[gate]:
                if part.tag in _REFERENCES:
                    self.meanings[part] = model.meant_by(part, gate.scope)

    def formula(self, tops: list[Definition]) -> Formula:
        model, circuit = self._model, self._circuit
        events = {one: circuit.input(one.name) for one in model.of_kind("basic-event")}
        events |= {one: self._house(one) for one in model.of_kind("house-event")}
        for gate in children_first(self._parts, self._inner_gates, self._in_a_loop):
            wires: dict[Element, int] = {}
            for part in self._parts[gate]:
                meaning = self.meanings.get(part)
                wires[part] = events[meaning] if meaning else self._operator(part, wires)
            events[gate] = wires[self._parts[gate][-1]]
        warn_of_several_tops(self._document.file, [top.name for top in tops], "top gates")
        return circuit.formula(circuit.all_of([events[top] for top in tops]), keep_gates=True)

    def _inner_gates(self, gate: Definition) -> list[Definition]:
        meanings = map(self.meanings.get, self._parts[gate])
        return [one for one in meanings if one and one.kind == "gate"]

    def _in_a_loop(self, gate: Definition) -> InputError:
        cause = f"the gate {quote(gate.name, LONGEST_NAME)} depends on itself"
        return self._document.error(gate.element, cause)

    def _house(self, event: Definition) -> int:
        if not (body := event.body):
            return self._circuit.any_of([])
        self._document.require_arguments(event.element, len(body), 1)
        if body[0].tag != "constant":
            raise self._document.unsupported(body[0], "in a house event")
        return self._operator(body[0], {})

    def _operator(self, element: Element, wires: dict[Element, int]) -> int:
        circuit, document = self._circuit, self._document
        if element.tag not in _ARGUMENTS:
            raise document.unsupported(element, "in a gate")
        document.require_arguments(element, len(element), _ARGUMENTS[element.tag])
        inputs = [wires[child] for child in element]
        match element.tag:
            case "and":
                return circuit.all_of(inputs)
            case "or":
                return circuit.any_of(inputs)
            case "not" | "nand":
                return -circuit.all_of(inputs)
            case "nor":
                return -circuit.any_of(inputs)
            case "xor":
                return circuit.parity(inputs)
            case "iff":  # It is associative, so it says that an even number are false.
                return -circuit.parity([-wire for wire in inputs])
            case "imply":
                return circuit.any_of([-inputs[0], inputs[1]])
            case "constant":
                return circuit.all_of([]) * (1 if document.truth(element, "value") else -1)
        enough = circuit.at_least(inputs, self._number(element, "min"))
        if element.tag == "atleast":
            return enough
        return circuit.all_of([enough, circuit.at_most(inputs, self._number(element, "max"))])

    def _number(self, element: Element, name: str) -> int:
        word = self._document.attribute(element, name).strip()
        if not re.fullmatch(r"\+?[0-9]{1,18}", word):
            raise self._document.error(element, f"{name} must be a number, not {quote(word)}")
        return int(word)
