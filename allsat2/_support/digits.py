"""Decimal text for integers of any size.

`str` and `int` are quadratic and refuse more than 4,300 digits. Lifting that limit would change
the whole interpreter, so long numbers are split in halves instead.
"""

import functools
import math

# Below the lowest limit that Python can be set to, 640 digits.
_SHORT_BITS = 2000
_SHORT_DIGITS = 600


def to_decimal(number: int) -> str:
    if number.bit_length() <= _SHORT_BITS:
        return str(number)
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


def from_decimal(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    half = len(digits) // 2
    scale: int = 10**half
    return from_decimal(digits[:-half]) * scale + from_decimal(digits[-half:])


@functools.lru_cache(maxsize=128)
def power_of_two_text(exponent: int) -> str:
    return to_decimal(1 << exponent)


def approximate(number: int) -> str:
    """A count for people to read: exact while it is short, else like 1.23e45."""
    if number < 10**15:
        return f"{number:,}"
    exponent, fraction = divmod(math.log10(number), 1)
    return f"{min(10**fraction, 9.99):.2f}e{exponent:.0f}"
