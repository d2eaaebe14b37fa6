"""Weights and costs as exact fractions."""

import numbers
import re
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from allsat2._support.arguments import as_literals
from allsat2._support.digits import from_decimal
from allsat2._support.errors import InputError, quote

_RATIO = re.compile(r"([-+]?)([0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"([-+]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,18}))?")
_MOST_EXPONENT = 10_000


def is_number(text: str) -> bool:
    return bool(_RATIO.fullmatch(text) or _DECIMAL.fullmatch(text))


def as_fraction(value: Any, what: str) -> Fraction:
    """A float is taken for the decimal that it prints as, so 0.1 is a tenth."""
    if type(value) is Fraction:
        return value
    if type(value) is int:
        return Fraction(value)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | numbers.Real):
        return _parse(str(value).strip(), what)
    raise InputError(f"{what}: {reprlib.repr(value)} is not a number")


def as_table(given: Mapping[int, Any], what: str, num_vars: int) -> dict[int, Fraction]:
    """By literal."""
    literals = as_literals(list(given), what, num_vars)
    return dict(zip(literals, [as_fraction(x, what) for x in given.values()], strict=True))


def _parse(text: str, what: str) -> Fraction:
    if decimal := _DECIMAL.fullmatch(text):
        sign, whole, places, written = decimal.groups(default="")
        if abs(exponent := int(written or 0)) > _MOST_EXPONENT:
            raise InputError(f"{what}: the exponent of {quote(text)} is beyond {_MOST_EXPONENT:,}")
        exponent -= len(places)
        above = from_decimal(whole + places) * 10 ** max(exponent, 0)
        below = 10 ** max(-exponent, 0)
    elif (ratio := _RATIO.fullmatch(text)) and (below := from_decimal(ratio[3])):
        sign, above = ratio[1], from_decimal(ratio[2])
    else:
        raise InputError(f"{what}: {quote(text)} is not a number like 2, 0.25, 1e-3 or 1/3")
    return Fraction(-above if sign == "-" else above, below)
