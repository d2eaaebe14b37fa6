"""Expressions that are added to a file's formula, in the file's names."""

from collections.abc import Iterator, Sequence

from allsat2._io.formulas.expression import wire_of
from allsat2._io.formulas.other_meanings import warn_of_other_meanings
from allsat2._io.formulas.tokens import COMPARISONS, Token, Written, tokens_of
from allsat2._io.vocabulary import Vocabulary, vocabulary_of
from allsat2._support.errors import InputError, quote, warn
from allsat2._support.stopping import Check
from allsat2._types.formula import Formula
from allsat2._types.gates.adding import with_circuit
from allsat2._types.gates.circuit import Circuit

_CONSTANTS = {"0": "false", "1": "true"}


def with_rules(formula: Formula, rules: Sequence[str], check: Check) -> Formula:
    circuit, words = Circuit(check), vocabulary_of(formula)
    parsed = [(text, _tokens(text, words)) for text in map(Written, rules)]
    wires = [
        wire_of(text, _resolved(text, tokens, words, circuit), circuit) for text, tokens in parsed
    ]
    warn_of_other_meanings(parsed, are_names_known=True)
    return with_circuit(formula, circuit, circuit.all_of(wires))


def _tokens(text: Written, words: Vocabulary) -> list[Token]:
    """A number is a variable, as in --assume. But among names alone, 0 and 1 stay constants."""
    tokens = list(tokens_of(text, takes_numbers=True))
    numbers = [token for token in tokens if token.kind == "number"]
    has_names = any(token.kind == "name" for token in tokens)
    are_constants = has_names and all(token.text in _CONSTANTS for token in numbers)
    for at, token in enumerate(tokens):
        if token.kind == "number" and token.text in _CONSTANTS:
            constant = _CONSTANTS[token.text]
            is_compared = any(t.text in COMPARISONS for t in tokens[max(at - 1, 0) : at + 2])
            if are_constants or not words.knows(token.text):
                tokens[at] = token._replace(kind=constant)
                if not is_compared and words.is_known_only_by(token.text):
                    remark = f"taking {token.text} for {constant}; in quotes it is the variable"
                    warn(f"{text.place(token.start)}: {remark}")
            elif is_compared:
                cause = f"this has two readings; write {constant}, or the variable in quotes"
                raise text.fault(token.start, cause)
        elif token.kind in ("true", "false") and token.text.isalpha() and words.knows(token.text):
            cause = f"the file has a variable {quote(token.text)}; write it in quotes"
            raise text.fault(token.start, cause)
    return tokens


def _resolved(
    text: Written, tokens: list[Token], words: Vocabulary, circuit: Circuit
) -> Iterator[Token]:
    for token in tokens:
        if token.kind not in ("name", "number"):
            yield token
            continue
        try:
            literal = words.literal(token.text, "")
        except InputError as error:
            cause = str(error).removeprefix(": ")
            if len(whole := words.longest_name_at(text.text, token.start)) > len(token.text):
                cause = f"the name {quote(whole)} needs quotes"
            raise text.fault(token.start, cause) from None
        yield token._replace(kind=circuit.input(abs(literal)) * (1 if literal > 0 else -1))
