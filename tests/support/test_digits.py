import random

import pytest

from allsat2._support.digits import approximate, from_decimal, to_decimal
from oracles import decimal_text


@pytest.mark.parametrize("bits", [0, 1, 1999, 2000, 2001, 4001, 14_284, 14_285, 100_003])
def test_decimal_text_both_ways(bits):
    for number in (1 << bits, (1 << bits) - 1, random.Random(bits).getrandbits(bits), 10**bits):
        assert to_decimal(number) == decimal_text(number)
        assert from_decimal(to_decimal(number)) == number


def test_approximate():
    assert approximate(1234567) == "1,234,567"
    assert approximate(123 * 10**5000) == "1.23e5002"
