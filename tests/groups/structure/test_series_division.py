"""Quotients, roots and expansions of Hahn series, against sympy and against multiplication."""

import pytest

from ordgroups import QQ, RR, ZZ, Hahn, InputError, InputWarning

WHOLE, RATIONAL, REAL = Hahn(ZZ, ZZ), Hahn(QQ, QQ), Hahn(RR, RR)


def test_a_rounded_exponent_is_pointed_out():
    with pytest.warns(InputWarning, match=r"Fraction\(1, 3\)"), pytest.raises(InputError):
        RATIONAL({0: 1, 1: 3, 2: 3, 3: 1}) ** (1 / 3)
