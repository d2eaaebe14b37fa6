"""SymPy's Boolean expressions."""

import itertools
import re
from typing import Any

from sympy.logic import boolalg

from allsat2._support.errors import InputError, quote
from allsat2._types.formula import Formula, with_labels
from allsat2._types.gates.circuit import Circuit, children_first


def from_sympy(root: Any) -> Formula:
    """SymPy orders the operands itself, so the variables are numbered by their sorted names."""
    circuit, operator = Circuit(), boolalg.BooleanFunction
    nodes = list(children_first(root, lambda n: n.args if isinstance(n, operator) else ()))
    for symbol in sorted((node for node in nodes if node.is_Symbol), key=_natural_order):
        circuit.input(str(symbol), symbol)
    wires: dict[int, int] = {}  # by id() of the node
    for node in nodes:
        wires[id(node)] = _wire_of(node, [wires.get(id(part), 0) for part in node.args], circuit)
    return with_labels(circuit.formula(wires[id(root)]), False)


def _natural_order(symbol: Any) -> list[tuple[int, str] | str]:
    """x2 comes before x10."""
    parts = re.split("([0-9]+)", str(symbol))
    return [(len(part), part) if index % 2 else part for index, part in enumerate(parts)]


def _wire_of(node: Any, inputs: list[int], circuit: Circuit) -> int:
    if node.is_Symbol:
        return circuit.input(str(node), node)
    match node:
        case boolalg.BooleanTrue() | boolalg.And():
            return circuit.all_of(inputs)
        case boolalg.BooleanFalse() | boolalg.Or():
            return circuit.any_of(inputs)
        case boolalg.Not() | boolalg.Nand():
            return -circuit.all_of(inputs)
        case boolalg.Nor():
            return -circuit.any_of(inputs)
        case boolalg.Xor():
            return circuit.parity(inputs)
        case boolalg.Xnor():
            return -circuit.parity(inputs)
        case boolalg.Implies():
            return circuit.any_of([-inputs[0], inputs[1]])
        case boolalg.Equivalent():
            return circuit.all_of(-circuit.parity(pair) for pair in itertools.pairwise(inputs))
        case boolalg.Exclusive():
            return circuit.all_of(-circuit.all_of(two) for two in itertools.combinations(inputs, 2))
        case boolalg.ITE():
            condition, then, otherwise = inputs
            branches = [-condition, then], [condition, otherwise]
            return circuit.all_of(map(circuit.any_of, branches))
    raise InputError(
        f"SymPy's {type(node).__name__} {quote(str(node))} is not a Boolean operator or a symbol"
    )
