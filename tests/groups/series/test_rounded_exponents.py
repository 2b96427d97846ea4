"""What looks like ε, or like an exponent of it, and is not."""

import operator
from fractions import Fraction

import numpy as np
import pytest

from ordgroups import QQ, RR, ZZ, CustomGroup, Hahn, InputError, InputWarning, Reversed

t = Hahn(QQ, index=QQ).gen
Ratios = CustomGroup(Fraction(1), operator.mul, lambda a: 1 / a, operator.le)
USES = [
    lambda q: t**q,
    lambda q: Hahn(QQ).gen ** q,
    lambda q: (1 + t).power(q, 2),
    lambda q: (1 + t).truncate(q),
    lambda q: t.coefficient(q),
    lambda q: Hahn(QQ).gen.coefficient(q),
    lambda q: t.group({q: 1}),
    lambda q: RR(8) ** q,
]


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("q", [1 / 3, 5 / 7, np.float32(2 / 3)])
def test_a_rounded_exponent_is_announced(use, q):
    with pytest.warns(InputWarning, match="looks rounded"):
        use(q)


@pytest.mark.parametrize("use", USES)
def test_a_short_decimal_is_its_fraction_in_silence(use):
    assert use(0.5) == use(Fraction(1, 2)) and use(0.125) == use(Fraction(1, 8))


@pytest.mark.parametrize("H", [Hahn(Ratios), Hahn(QQ, index=Ratios)])
def test_there_is_no_generator_where_1_is_neutral(H):
    with pytest.raises(InputError, match="neutral"):
        H.gen  # noqa: B018


@pytest.mark.parametrize("H", [Hahn(Reversed(ZZ)), Hahn(QQ, index=Reversed(ZZ))])
def test_a_generator_that_is_no_positive_infinitesimal_is_announced(H):
    with pytest.warns(InputWarning, match="no positive infinitesimal"):
        assert H.gen == H({1: 1})
