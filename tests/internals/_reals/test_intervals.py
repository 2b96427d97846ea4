"""Interval arithmetic rounds outward, against exact fractions and mpmath."""

import operator
from fractions import Fraction

import gmpy2
import pytest

from ordgroups import QQ
from ordgroups._reals.intervals import arithmetic
from tests._reals.oracle import exact, mp, number, real_value
from tests.oracles import fraction


@pytest.mark.parametrize("bits", [64, 2048])
@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        *((name, a, a + w) for name in ("sin", "cos") for a in range(-4, 5) for w in (0, 1, 3)),
        ("gamma", 1, 2),
        ("gamma", Fraction(-9, 10), Fraction(-1, 10)),
        ("gamma", Fraction(1, 100), 5),
        ("gamma", Fraction(-19, 10), Fraction(-3, 2)),
        ("erf", -2, 1),
        ("cosh", -1, 2),
        ("erfc", 3, 3),
        ("erfc", 60, 61),
    ],
)
def test_interval_holds_the_function_throughout(bits, name, low, high):
    ops = arithmetic(bits)
    box = ops.number(QQ(low))[0], ops.number(QQ(high))[1]
    least, greatest = map(exact, getattr(ops, name)(box))
    for k in range(9):
        point = fraction(low + (high - low) * Fraction(k, 8))
        with mp.workprec(bits + 200):
            assert least <= exact(real_value(getattr(mp, name), number(point))) <= greatest


@pytest.mark.parametrize("name", ["add", "sub", "mul", "div"])
@pytest.mark.parametrize("a", [Fraction(3, 7), Fraction(-1, 3)])
@pytest.mark.parametrize("b", [Fraction(5, 11), Fraction(-9, 13)])
def test_arithmetic_rounds_outward_at_its_own_precision(name, a, b):
    ops = arithmetic(200)
    right = getattr(operator, "truediv" if name == "div" else name)(a, b)
    low, high = map(gmpy2.mpq, getattr(ops, name)(ops.number(QQ(a)), ops.number(QQ(b))))
    assert low < QQ(right) < high < low + QQ(1) / 2**190
