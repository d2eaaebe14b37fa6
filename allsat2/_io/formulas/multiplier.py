"""The factor that a preprocessor leaves in a file, for the variables that it has removed."""

import re
from fractions import Fraction

from allsat2._support.arguments import MAX_VARIABLES
from allsat2._support.errors import InputError
from allsat2._support.rationals import as_fraction

_POWER_OF_TWO = re.compile(r"2\s*(?:\*\*|\^)\s*([0-9]{1,9})")


def read_multiplier(text: str, place: str) -> int | Fraction:
    """`text` is what follows "MUST MULTIPLY BY": a number or a power of 2, and perhaps a 0."""
    text = text.removesuffix(" 0")
    if power := _POWER_OF_TWO.fullmatch(text):
        if int(power[1]) > MAX_VARIABLES:
            raise InputError(f"{place}: the multiplier is too large")
        return 1 << int(power[1])
    number = as_fraction(text, place)
    return number.numerator if number.denominator == 1 else number
