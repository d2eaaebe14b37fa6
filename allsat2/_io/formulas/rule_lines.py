"""A file of rules: an expression on each line, all of which must hold."""

import contextlib
import itertools
from collections.abc import Iterable

from allsat2._io.formulas.expression import parse_all
from allsat2._io.formulas.tokens import COMMENTS, COMPARISONS, Written, tokens_of
from allsat2._io.text import END_OF_FILE_MARK, decode_name
from allsat2._support.errors import InputError
from allsat2._support.stopping import Check
from allsat2._types.formula import Formula

_LINES_TO_JUDGE_BY = 200
_TOKENS_TO_JUDGE_BY = 12
_OPERANDS = "name", "true", "false"
# Tables, settings and sums have these too.
_WEAK_SIGNS = (*COMPARISONS, "-", "+", "*")


def read_rules(lines: Iterable[tuple[int, str]], name: str, check: Check) -> Formula:
    rules = [Written(line, name, number) for number, line in lines if _is_a_rule(line)]
    if not rules:
        raise InputError(f"{name}: there is no rule")
    return parse_all(rules, check)


def looks_like_rules(start: bytes) -> bool:
    """Most lines begin as expressions, and one has an operator that little else would have."""
    lines = filter(_is_a_rule, map(decode_name, start.splitlines()))
    signs = list(map(_first_signs, itertools.islice(lines, _LINES_TO_JUDGE_BY)))
    fitting = [found for found in signs if found is not None]
    is_telling = any(sign not in _WEAK_SIGNS for found in fitting for sign in found)
    return is_telling and 2 * len(fitting) >= len(signs)


def _is_a_rule(line: str) -> bool:
    bare = line.strip()
    return bare not in ("", END_OF_FILE_MARK.decode()) and not bare.startswith(COMMENTS)


def _first_signs(line: str) -> list[str] | None:
    """The signs in the start of a line. None if it goes wrong before any that is telling."""
    signs: list[str] = []
    operands: list[str | int] = []
    follows_an_operand, is_well_formed = False, False
    tokens = (token for token in tokens_of(Written(line, "a file")) if token.kind not in ("(", ")"))
    with contextlib.suppress(InputError):
        for kind, text, _ in itertools.islice(tokens, _TOKENS_TO_JUDGE_BY):
            if follows_an_operand == (kind in _OPERANDS or kind == "not"):
                break
            if follows_an_operand := kind in _OPERANDS:
                operands.append(kind)
            elif kind != "end":
                signs.append(text)
        else:
            is_well_formed = True
            signs += "(" * line.lstrip().startswith("(")
    if operands and "name" not in operands:  # "0 -> 1" is rather an edge.
        signs.clear()
    return signs if is_well_formed or (operands and set(signs).difference(_WEAK_SIGNS)) else None
