"""The probabilities of basic events, as far as they are rational: numbers, parameters, + - * /."""

import functools
import operator
import re
from fractions import Fraction
from xml.etree.ElementTree import Element

from allsat2 import InputError
from allsat2.plugin import from_decimal, quote
from allsat2_plugins.readers.common import LONGEST_NAME, children_first
from allsat2_plugins.readers.openpsa_model import Definition, Model
from allsat2_plugins.readers.xml_tree import bottom_up, shown

_NUMBER = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,4}))?")
_OPERATIONS = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}
_OPERATIONS["div"] = operator.truediv
_ARGUMENTS = {
    "neg": 1,
    "float": 0,
    "int": 0,
    "bool": 0,
    "parameter": 0,
    **dict.fromkeys(_OPERATIONS),
}
_MOST_BITS = 100_000  # A few parameters that square each other would fill any memory.
_CURE = "give a table of them with --weights and --probabilities"


def weights_of(model: Model) -> dict[int, Fraction]:
    """By literal, with the basic events numbered in their order."""
    events, values = model.of_kind("basic-event"), _Values(model)
    weights = {}
    for definition in children_first(events, values.parameters_in, values.in_a_loop):
        values.work_out(definition)
    for variable, event in enumerate(events, 1):
        if not 0 <= (chance := values.known[event]) <= 1:
            cause = f"the probability of {_named(event)} is not between 0 and 1"
            raise model.document.error(event.element, cause)
        weights[variable], weights[-variable] = chance, 1 - chance
    return weights


class _Values:
    def __init__(self, model: Model) -> None:
        self.known: dict[Definition, Fraction] = {}
        self._model, self._document = model, model.document

    def parameters_in(self, definition: Definition) -> list[Definition]:
        """Whatever is beyond us is refused here, the outermost first."""
        document, element = self._document, definition.element
        if not (body := definition.body):
            raise document.error(element, f"{_named(definition)} has no probability; {_CURE}")
        document.require_arguments(element, len(body), 1)
        parts = list(body[0].iter())
        for part in parts:
            if part.tag not in _ARGUMENTS:
                what = f"{shown(part)}, in {_named(definition)}, is not supported"
                raise document.error(part, f"{what}, as probabilities must be constant; {_CURE}")
            document.require_arguments(part, len(part), _ARGUMENTS[part.tag])
        references = (part for part in parts if part.tag == "parameter")
        return [self._model.meant_by(part, definition.scope) for part in references]

    def in_a_loop(self, definition: Definition) -> InputError:
        return self._document.error(definition.element, f"{_named(definition)} depends on itself")

    def work_out(self, definition: Definition) -> None:
        root = definition.body[0]
        values: dict[Element, Fraction] = {}
        for part in bottom_up(root):
            if part.tag == "parameter":
                values[part] = self.known[self._model.meant_by(part, definition.scope)]
            else:
                values[part] = self._value(part, [values[child] for child in part])
        self.known[definition] = values[root]

    def _value(self, element: Element, inputs: list[Fraction]) -> Fraction:
        document = self._document
        if element.tag == "neg":
            return -inputs[0]
        if element.tag == "bool":
            return Fraction(document.truth(element, "value"))
        if element.tag in _OPERATIONS:
            return functools.reduce(functools.partial(self._apply, element), inputs)
        word = document.attribute(element, "value").strip()
        if not (number := _NUMBER.fullmatch(word)):
            raise document.error(element, f"{quote(word)} is not a number like 0.25 or 1e-3")
        sign, whole, places, exponent = number.groups(default="")
        scale = Fraction(10) ** (int(exponent or 0) - len(places))
        return from_decimal(sign + whole + places) * scale

    def _apply(self, element: Element, one: Fraction, other: Fraction) -> Fraction:
        if element.tag == "div" and other == 0:
            raise self._document.error(element, "this divides by 0")
        value: Fraction = _OPERATIONS[element.tag](one, other)
        if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
            raise self._document.error(element, f"this value has over {_MOST_BITS:,} bits")
        return value


def _named(definition: Definition) -> str:
    return quote(definition.name, LONGEST_NAME)
