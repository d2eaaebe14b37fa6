"""Boolean expressions as people type them."""

import functools
import itertools
import reprlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from allsat2._io.formulas.coerce import as_formula, is_from_sympy
from allsat2._io.formulas.other_meanings import warn_of_other_meanings
from allsat2._io.formulas.tokens import COMPARISONS, Token, Written, tokens_of
from allsat2._support.errors import InputError, quote
from allsat2._support.stopping import Check, never_stop
from allsat2._types.formula import Formula
from allsat2._types.gates.circuit import Circuit

_DEEPEST = 100_000  # open parentheses
_BINDING: dict[str | int, int] = {"iff": 1, "differs": 1, "or": 3, "xor": 4, "and": 5}
_BINDING |= {"implies": 2, "implies-left": 2, "follows": 2}


def parse(expression: Any) -> Formula:
    """The formula of a Boolean expression: a text, or one of SymPy's.

    Its variables are the names, numbered in the order of their first use; those of SymPy, in
    their sorted order. From the tightest, the operators are not, and, xor, or, implies, iff.

    >>> dict(parse("cargo -> motor & !road").names)
    {1: 'cargo', 2: 'motor', 3: 'road'}
    """
    if is_from_sympy(expression):
        return as_formula(expression, None, None)
    if not isinstance(expression, str):
        raise InputError(f"expected an expression as a str, not {reprlib.repr(expression)}")
    return parse_all([Written(expression)])


def parse_all(texts: Iterable[Written], check: Check = never_stop) -> Formula:
    """The formula which says that each of them is true."""
    circuit, parsed, wires = Circuit(check), [], []
    for text in texts:
        tokens: list[Token] = []
        wires.append(wire_of(text, _kept_in(tokens, tokens_of(text)), circuit))
        parsed.append((text, tokens))
    warn_of_other_meanings(parsed)
    return circuit.formula(circuit.all_of(wires))


def wire_of(text: Written, tokens: Iterable[Token], circuit: Circuit) -> int:
    """The last token is of the kind "end"."""
    parser, wire = _Parser(text, circuit), None
    for token in tokens:
        wire = parser.before_operand(token) if wire is None else parser.after_operand(token, wire)
    assert wire is not None
    return wire


def wire_of_tokens(
    text: Written, tokens: Iterable[tuple[str | int, str, int]], circuit: Circuit
) -> int:
    """Those of another syntax, which have no "end"."""
    end = Token("end", "", len(text.text.rstrip()))
    return wire_of(text, itertools.chain(map(Token._make, tokens), [end]), circuit)


def _kept_in(kept: list[Token], tokens: Iterator[Token]) -> Iterator[Token]:
    """One by one, so that the first fault in a text is the one that is reported."""
    for token in tokens:
        kept.append(token)
        yield token


@dataclass
class _Open:
    """A "not", a parenthesis, or a run of one operator, that waits for its last operand."""

    token: Token
    operands: list[int] = field(default_factory=list)


class _Parser:
    """It keeps a stack of its own, so that no text can exhaust Python's."""

    def __init__(self, text: Written, circuit: Circuit) -> None:
        self._text = text
        self._circuit = circuit
        self._open: list[_Open] = []
        self._depth = 0

    def before_operand(self, token: Token) -> int | None:
        if isinstance(token.kind, int):
            return token.kind
        if token.kind == "name":
            return self._circuit.input(token.text)
        if token.kind in ("true", "false"):
            return self._circuit.all_of([]) * (1 if token.kind == "true" else -1)
        if token.kind not in ("not", "("):
            raise self._unexpected(token, "a name, 'not' or '('")
        self._depth += token.kind == "("
        if self._depth > _DEEPEST:
            raise self._fault(token, f"parentheses may be nested only {_DEEPEST:,} deep")
        self._open.append(_Open(token))
        return None

    def after_operand(self, token: Token, wire: int) -> int | None:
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

    def _apply(self, kind: str | int, wires: list[int]) -> int:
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
            case "implies-left":
                return functools.reduce(lambda one, other: circuit.any_of([-one, other]), wires)
            case "follows":
                return circuit.any_of([wires[0], *(-wire for wire in wires[1:])])
            case "iff" if len(wires) % 2 == 0:  # Each iff is a negated xor.
                return -circuit.parity(wires)
        return circuit.parity(wires)

    def _unexpected(self, token: Token, wanted: str) -> InputError:
        found = "the end" if token.kind == "end" else quote(token.text)
        return self._fault(token, f"expected {wanted}, found {found}")

    def _fault(self, token: Token, cause: str) -> InputError:
        return self._text.fault(token.start, cause)
