"""A bounded figure prints only the digits that its bounds support."""

import math
from fractions import Fraction

import pytest

from ordgroups import QQ
from ordgroups.allocation.digits import ApproximateReal


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        (("218.3396", "218.1", "218.6"), "2.2e+2"),
        (("218.3396", "190", "230"), "2e+2"),
        (("-0.50001", "-0.5004", "-0.4997"), "-0.500"),
        (("0.0001", "-0.002", "0.003"), "0.00"),
        (("1", "-5", "12"), "[-5, 12]"),
        (("1", "0", math.inf), "[0, inf]"),
    ],
)
def test_digits_follow_the_bounds(numbers, text):
    exact = (n if isinstance(n, float) else QQ(Fraction(n)) for n in numbers)
    assert repr(ApproximateReal(*exact)) == text


def test_level_well_below_1_prints_its_bounds_and_not_1():
    level = ApproximateReal(QQ("0.65"), QQ("0.625"), QQ("0.6875"))
    assert str(level) == "[0.625, 0.688]"
