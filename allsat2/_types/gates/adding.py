"""A formula with more demands on its variables: a circuit's, sums, or whole constraints."""

from collections.abc import Iterable
from typing import cast

from allsat2._types.derived import with_clauses
from allsat2._types.formula import Constraints, Formula
from allsat2._types.gates.circuit import Circuit
from allsat2._types.gates.encodings import LONGEST_PLAIN_XOR, parity_clauses, with_constraints


def with_circuit(formula: Formula, circuit: Circuit, output: int) -> Formula:
    """The formula and the output. The names of the circuit's inputs are the formula's variables."""
    variables = cast(list[int], list(circuit._names.values()))

    def added(plain: Circuit, wire: int) -> Formula:
        def clauses_after(last: int) -> list[list[int]]:
            encoder = plain._encoder(variables, last)
            return encoder.clauses(wire) + encoder.tseitin.clauses

        return with_clauses(formula, clauses_after)

    return circuit._keeping_sums(output, added, variables)


def with_sums(formula: Formula, sums: Iterable[tuple[list[int], list[int], int]]) -> Formula:
    """Each has literals of the formula, their weights, and the most that these may add up to."""
    circuit, outputs = Circuit(), []
    for literals, weights, bound in sums:
        wires = [circuit.input(x) if x > 0 else -circuit.input(-x) for x in literals]
        outputs.append(circuit.at_most(wires, bound, weights))
    return with_circuit(formula, circuit, circuit.all_of(outputs)) if outputs else formula


def formula_of(whole: Constraints) -> Formula:
    """It says the same, about the same columns. Short parities and bounds become clauses."""
    short = [list(x) for x in whole.parities if len(x) <= LONGEST_PLAIN_XOR]
    long = [(list(x), True) for x in whole.parities if len(x) > LONGEST_PLAIN_XOR]
    clauses = [clause for literals in short for clause in parity_clauses(literals, odd=True)]
    with_parities = with_constraints(with_clauses(whole.clauses, lambda _: clauses), [], long)
    sums = [(list(x.literals), [-weight for weight in x.weights], -x.least) for x in whole.bounds]
    return with_sums(with_parities, sums)
