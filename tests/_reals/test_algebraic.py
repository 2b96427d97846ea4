"""The separation bound, where a wrong answer would rarely show, against exact oracles."""

from fractions import Fraction

from sympy import sqrt

from ordgroups import RR


def test_near_miss_of_a_nested_radical_is_not_zero():
    root, k = RR(sqrt(1 + sqrt(2))), 10**400
    below = Fraction(int(root * k), k)
    assert (below**2 - 1) ** 2 < 2
    assert below < root < below + Fraction(1, k)
