"""Boolean expressions as people type them."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from allsat2._io.formulas.coerce import as_formula, is_from_sympy
from allsat2._io.formulas.other_meanings import warn_of_other_meanings
from allsat2._io.formulas.tokens import COMPARISONS, Token, fault_at, tokens_of
from allsat2._support.errors import InputError, quote
from allsat2._support.stopping import never_stop
from allsat2._types.circuit import Circuit
from allsat2._types.formula import Formula, with_labels

_DEEPEST = 1000  # open parentheses
_BINDING = {"iff": 1, "differs": 1, "implies": 2, "follows": 2, "or": 3, "xor": 4, "and": 5}


def parse(expression: Any) -> Formula:
    """The formula of a Boolean expression: a text, or one of SymPy's.

    Its variables are the names, numbered in the order of their first use; those of SymPy, in
    their sorted order. From the tightest, the operators are not, and, xor, or, implies, iff.

    >>> dict(parse("cargo -> motor & !road").names)
    {1: 'cargo', 2: 'motor', 3: 'road'}
    """
    if is_from_sympy(expression):
        return as_formula(expression, None, None, never_stop)
    if not isinstance(expression, str):
        raise InputError(f"expected an expression as a str, not {reprlib.repr(expression)}")
    return parse_all([expression])


def parse_all(texts: Sequence[str]) -> Formula:
    """The formula which says that each of them is true."""
    circuit = Circuit()
    parsers = [_Parser(text, circuit) for text in texts]
    output = circuit.all_of([parser.output() for parser in parsers])
    warn_of_other_meanings([(text, p.tokens) for text, p in zip(texts, parsers, strict=True)])
    formula = circuit.formula(output)
    return with_labels(formula, any(str(name).isdecimal() for name in formula.names.values()))


@dataclass
class _Open:
    """A "not", a parenthesis, or a run of one operator, that waits for its last operand."""

    token: Token
    operands: list[int] = field(default_factory=list)


class _Parser:
    """It keeps a stack of its own, so that no text can exhaust Python's."""

    def __init__(self, text: str, circuit: Circuit) -> None:
        self.tokens: list[Token] = []
        self._text = text
        self._circuit = circuit
        self._open: list[_Open] = []
        self._depth = 0

    def output(self) -> int:
        wire = None
        for token in tokens_of(self._text):
            self.tokens.append(token)
            wire = self._before_operand(token) if wire is None else self._after_operand(token, wire)
        assert wire is not None
        return wire

    def _before_operand(self, token: Token) -> int | None:
        if token.kind == "name":
            return self._circuit.input(token.text, token.text)
        if token.kind in ("true", "false"):
            return self._circuit.all_of([]) * (1 if token.kind == "true" else -1)
        if token.kind not in ("not", "("):
            raise self._unexpected(token, "a name, 'not' or '('")
        self._depth += token.kind == "("
        if self._depth > _DEEPEST:
            raise self._fault(token, f"parentheses may be nested only {_DEEPEST:,} deep")
        self._open.append(_Open(token))
        return None

    def _after_operand(self, token: Token, wire: int) -> int | None:
        if token.kind in _BINDING:
            self._take_operator(token, self._close(wire, above=_BINDING[token.kind]))
            return None
        if token.kind not in (")", "end"):
            raise self._unexpected(token, "an operator")
        wire = self._close(wire, above=0)
        if token.kind == "end" and self._open:
            raise self._fault(self._open[-1].token, "this parenthesis is not closed")
        if token.kind == ")":
            if not self._open:
                raise self._fault(token, "this parenthesis closes none")
            self._open.pop()
            self._depth -= 1
        return wire

    def _take_operator(self, token: Token, wire: int) -> None:
        before = self._open[-1].token if self._open else None
        if before is None or _BINDING.get(before.kind) != _BINDING[token.kind]:
            self._open.append(_Open(token))
        elif before.kind != token.kind or token.text in COMPARISONS or before.text in COMPARISONS:
            pair = f"{quote(token.text)} after {quote(before.text)}"
            raise self._fault(token, f"{pair} has two readings; add parentheses")
        self._open[-1].operands.append(wire)

    def _close(self, wire: int, above: int) -> int:
        """Apply the open operators that bind tighter than `above`."""
        while self._open:
            kind = self._open[-1].token.kind
            if kind != "not" and _BINDING.get(kind, 0) <= above:
                break
            wire = self._apply(kind, [*self._open.pop().operands, wire])
        return wire

    def _apply(self, kind: str, wires: list[int]) -> int:
        circuit = self._circuit
        match kind:
            case "not":
                return -wires[0]
            case "and":
                return circuit.all_of(wires)
            case "or":
                return circuit.any_of(wires)
            case "implies":
                return circuit.any_of([*(-wire for wire in wires[:-1]), wires[-1]])
            case "follows":
                return circuit.any_of([wires[0], *(-wire for wire in wires[1:])])
            case "iff" if len(wires) % 2 == 0:  # Each iff is a negated xor.
                return -circuit.parity(wires)
        return circuit.parity(wires)

    def _unexpected(self, token: Token, wanted: str) -> InputError:
        found = "the end" if token.kind == "end" else quote(token.text)
        return self._fault(token, f"expected {wanted}, found {found}")

    def _fault(self, token: Token, cause: str) -> InputError:
        return fault_at(self._text, token.start, cause)
