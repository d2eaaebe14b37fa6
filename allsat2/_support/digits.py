"""Decimal text for integers of any size.

`str` and `int` are quadratic and refuse more than 4,300 digits. Lifting that limit would change
the whole interpreter, so long numbers are split in halves instead.
"""

import functools
import math
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction

# Below the lowest limit that Python can be set to, 640 digits.
_SHORT_BITS = 2000
_SHORT_DIGITS = 600
_LEAST_ROUNDED = 10**15
_MOST_BITS_FROM_A_LOGARITHM = 16
_BITS_THAT_FIT_A_FLOAT = 1000
_DECIMAL_DIGITS = 17
_LEAST_PLAIN_EXPONENT = -4


def to_decimal(number: int) -> str:
    """Like `str`, for a count of any size."""
    return str(number) if number.bit_length() <= _SHORT_BITS else _long_decimal(number)


@functools.lru_cache(maxsize=128)  # Many rows have the same count.
def _long_decimal(number: int) -> str:
    import decimal

    exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
    power_of_two = functools.cache(lambda exponent: exact.power(2, exponent))

    def convert(value: int, bits: int) -> decimal.Decimal:
        if bits <= _SHORT_BITS or value == 0:
            return decimal.Decimal(value)
        half = bits // 2
        high = exact.multiply(convert(value >> half, bits - half), power_of_two(half))
        return exact.add(high, convert(value & ((1 << half) - 1), half))

    return f"{convert(number, number.bit_length()):f}"


def fraction_text(number: "int | Fraction") -> str:
    """Like `str`, such as "-3/4" or "2", for any size."""
    text = "-" * (number < 0) + to_decimal(abs(number.numerator))
    return text if number.denominator == 1 else f"{text}/{to_decimal(number.denominator)}"


def rounded_text(number: "int | Fraction") -> str:
    """Rounded to 17 digits and written as a float would be, but of any size."""
    if number == 0:
        return "0"
    # The logarithm may be off by one, so this starts too low, and takes two rounds or three.
    exponent = math.floor(log10_of(number)) - 1
    while len(digits := str(_scaled(number, _DECIMAL_DIGITS - 1 - exponent))) > _DECIMAL_DIGITS:
        exponent += 1
    is_plain = _LEAST_PLAIN_EXPONENT <= exponent < _DECIMAL_DIGITS
    point = max(exponent, 0) + 1 if is_plain else 1
    digits = "0" * -exponent + digits if is_plain else digits
    text = f"{digits[:point]}.{digits[point:]}".rstrip("0").rstrip(".")
    return "-" * (number < 0) + text + ("" if is_plain else f"e{exponent:+03}")


def _scaled(number: "int | Fraction", places: int) -> int:
    """Its magnitude times 10 to the `places`, rounded half to even. A `Fraction` would be slow."""
    below = number.denominator * 10 ** max(-places, 0)
    whole, rest = divmod(abs(number.numerator) * 10 ** max(places, 0), below)
    return int(whole + (2 * rest + whole % 2 > below))


def log10_of(number: "int | Fraction") -> float:
    """That of its magnitude, which may be far outside the range of a float."""
    if number == 0:
        return -math.inf
    above, below = abs(number.numerator), number.denominator
    if abs(above.bit_length() - below.bit_length()) < _BITS_THAT_FIT_A_FLOAT:
        return math.log10(above / below)
    return math.log10(above) - math.log10(below)


def approximate_fraction(number: "int | Fraction") -> str:
    """A weight for people to read."""
    if number == 0 or abs(log10_of(number)) < _BITS_THAT_FIT_A_FLOAT * math.log10(2):
        return f"{float(number):.6g}"
    return "-" * (number < 0) + _scientific(log10_of(number))


def from_decimal(digits: str) -> int:
    """Like `int`, for a number of any size."""
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    if digits[0] == "-":
        return -from_decimal(digits[1:])
    half = len(digits) // 2
    scale: int = 10**half
    return from_decimal(digits[:-half]) * scale + from_decimal(digits[-half:])


def approximate(number: int) -> str:
    """A count for people to read: exact while it is short, else like 1.23e45."""
    if number < _LEAST_ROUNDED:
        return f"{number:,}"
    return _scientific(math.log10(number))


def approximate_power(log2: float) -> str:
    """The same for a count of which only the logarithm is known, and so only the first digits."""
    if log2 < _MOST_BITS_FROM_A_LOGARITHM:
        return approximate(round(2**log2))
    return _scientific(log2 * math.log10(2))


def _scientific(log10: float) -> str:
    exponent, fraction = divmod(log10, 1)
    return f"{min(10**fraction, 9.99):.2f}e{exponent:.0f}"
