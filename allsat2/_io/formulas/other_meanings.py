"""Warnings about an expression that is valid, but mostly written with another meaning in mind."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from allsat2._io.formulas.tokens import COMPARISONS, Token, Written
from allsat2._support.errors import quote, warn

_Doubts: TypeAlias = Iterator[tuple[Token, str]]

_SYMBOL = re.compile(r"[^\W\d]_?[0-9]*(?:\[.*)?")  # like p, x1 or x[2]: no word
_CONSTANTS = "true", "false"
_LOOSER_IN_PROGRAMS = "and", "or", "&&", "||"  # than a comparison
_LONGEST_PRODUCT = 4


def warn_of_other_meanings(
    parsed: Sequence[tuple[Written, list[Token]]], are_names_known: bool = False
) -> None:
    """The texts, each with its tokens, are judged as one. Each kind of doubt is raised once."""
    tokens = [token for _, own in parsed for token in own]
    kinds = _sums, _groupings
    for doubts in kinds if are_names_known else (_values, *kinds, _products, _twins):
        if found := next(doubts(tokens), None):
            token, remark = found
            text = next(text for text, own in parsed if any(one is token for one in own))
            warn(f"{text.place(token.start)}: {remark}")


def _comparisons(tokens: list[Token]) -> list[int]:
    return [at for at, t in enumerate(tokens) if t.kind != "name" and t.text in COMPARISONS]


def _values(tokens: list[Token]) -> _Doubts:
    """In "os = linux", linux is meant as one of several values. It comes only to the right."""
    pairs = [
        (tokens[at - 1].text, tokens[at], tokens[at + 1].text)
        for at in _comparisons(tokens)
        if tokens[at - 1].kind == tokens[at + 1].kind == "name"
    ]
    uses = Counter(token.text for token in tokens if token.kind == "name")
    uses.subtract(right for _, _, right in pairs)
    first_values: dict[str, str] = {}
    for left, sign, right in pairs:
        if uses[right]:
            continue
        are_symbols = _SYMBOL.fullmatch(left) and _SYMBOL.fullmatch(right)
        if first_values.setdefault(left, right) != right or not are_symbols:
            name = quote(f"{left}_{right}")
            remark = f"{quote(sign.text)} compares truth values, so {quote(right)} is a variable"
            yield sign, f"{remark}; write <-> if that is meant, or one name like {name}"


def _sums(tokens: list[Token]) -> _Doubts:
    """In a + b = 1 it is meant as arithmetic, but y = a + b is how engineers write an OR."""
    comparisons, plus = set(_comparisons(tokens)), None
    is_counted = False
    for at, token in enumerate(tokens):
        if token.kind == "end":
            plus, is_counted = None, False
        elif token.kind == "or" and token.text == "+":
            plus = plus or token
        elif at in comparisons:
            is_counted = is_counted or plus is not None or tokens[at - 1].text == "1"
        if plus and is_counted:
            yield plus, """'+' is "or", not a sum; write | if that is meant"""


def _groupings(tokens: list[Token]) -> _Doubts:
    """Of operators within one pair of parentheses."""
    levels: list[dict[str, Token]] = [{}]
    for at, token in enumerate(tokens):
        seen = levels[-1]
        if token.kind == "(":
            levels.append({})
        elif token.kind in (")", "end"):
            levels.pop()
            levels = levels or [{}]  # for the next text
        elif token.kind in ("iff", "differs"):
            if "iff" in seen:
                remark = "this chain is (a <-> b) <-> c, which does not say that all are equal"
                yield token, f"{remark}; add parentheses"
            seen["iff"] = token
        elif token.kind in ("and", "or", "xor", "implies", "follows"):
            follows_a_value = tokens[at - 1].kind in _CONSTANTS and tokens[at - 2] == seen.get(
                "iff"
            )
            if follows_a_value or token.text.lower() in _LOOSER_IN_PROGRAMS:
                seen["looser"] = token
        if len(seen) == 2 and (sign := seen["iff"]).text in COMPARISONS:
            remark = f"{quote(seen['looser'].text)} binds tighter than {quote(sign.text)}"
            yield sign, f"{remark}, unlike in a program; add parentheses"


def _products(tokens: list[Token]) -> _Doubts:
    """Beside + for "or", engineers write AB or a.b for "and"."""
    has_plus = any(token.kind == "or" and token.text == "+" for token in tokens)
    if not has_plus or any(token.kind == "and" for token in tokens):
        return
    names = {token.text: token for token in reversed(tokens) if token.kind == "name"}
    factors = {name: name.split(".") if "." in name else list(name) for name in names}
    uses = Counter(factor for parts in factors.values() for factor in set(parts))
    # The letters of a product are mostly in order, and those of a word like USB are not.
    are_in_order = all(parts == sorted(set(parts)) for parts in factors.values())
    for name, token in reversed(names.items()):
        parts = factors[name]
        if not 1 < len(parts) <= _LONGEST_PRODUCT or not all(map(_SYMBOL.fullmatch, parts)):
            continue
        shares_a_letter = are_in_order and any(uses[part] > 1 for part in parts)
        if "." in name or shares_a_letter or all(part in names for part in parts):
            yield token, f'{quote(name)} is one name; for "and", write {" * ".join(parts)}'


def _twins(tokens: list[Token]) -> _Doubts:
    """Symbols like x and X are often meant to differ."""
    firsts: dict[str, str] = {}
    for token in tokens:
        if token.kind == "name" and not _SYMBOL.fullmatch(name := token.text):
            twin = firsts.setdefault(name.casefold(), name)
            if twin != name:
                yield token, f"taking {quote(twin)} and {quote(name)} for different variables"
