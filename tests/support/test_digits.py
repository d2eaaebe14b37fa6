import decimal
import random
from fractions import Fraction

import pytest

from allsat2._support.digits import approximate, from_decimal, rounded_text, to_decimal
from oracles import decimal_text


@pytest.mark.parametrize("bits", [0, 1, 1999, 2000, 2001, 4001, 14_284, 14_285, 100_003])
def test_decimal_text_both_ways(bits):
    for number in (1 << bits, (1 << bits) - 1, random.Random(bits).getrandbits(bits), 10**bits):
        assert to_decimal(number) == decimal_text(number)
        assert from_decimal(to_decimal(number)) == number == -from_decimal(f"-{to_decimal(number)}")


def test_17_digits_against_pythons_decimals():
    rng, context = random.Random(1), decimal.Context(prec=17)
    numbers = [
        Fraction(10**k + d, 10**j) for k in range(21) for j in (0, 4, 20) for d in (-1, 0, 5)
    ]
    sizes = ([rng.choice([3, 60, 4000]) for _ in "ab"] for _ in range(300))
    numbers += (Fraction(-rng.getrandbits(a), 1 + rng.getrandbits(b)) for a, b in sizes)
    for number in numbers:
        assert decimal.Decimal(rounded_text(number)) == context.divide(*number.as_integer_ratio())
    numbers = [0, 1200, Fraction(-2, 3), Fraction(1, 10**4), Fraction(1, 10**5), 10**17]
    texts = "0 1200 -0.66666666666666667 0.0001 1e-05 1e+17"
    assert list(map(rounded_text, numbers)) == texts.split()


def test_approximate():
    assert approximate(1234567) == "1,234,567"
    assert approximate(123 * 10**5000) == "1.23e5002"
