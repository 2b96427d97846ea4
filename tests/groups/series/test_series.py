"""The ring of Hahn series, against sympy's polynomials."""

from decimal import Decimal
from fractions import Fraction
from math import comb

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import QQ, RR, ZZ, Hahn, InputError, Lex, RationalFunctions
from ordgroups.testing import elements
from tests.zoo import eps

H = Hahn(QQ)
RINGS = [H, Hahn(ZZ, index=QQ), Hahn(RR, index=Lex(ZZ, ZZ)), Hahn(RationalFunctions(eps), ZZ)]


@given(st.sampled_from(RINGS).flatmap(lambda G: st.tuples(*[elements(G)] * 3)))
def test_the_ring_is_ordered(triple):
    a, b, c = triple
    assert a * (b + c) == a * b + a * c
    assert a * b == b * a
    assert (a * b) * c == a * (b * c)
    assert (a * b > 0) == (bool(a) and bool(b) and (a > 0) == (b > 0))
    assert a**3 == a * a * a
    assert a**0 * b == b


@given(elements(H), elements(H), st.integers(0, 5))
def test_products_and_powers_are_those_of_laurent_polynomials(a, b, n):
    def written(h):
        return sum(sympy.Rational(str(c)) * eps**i for i, c in h.items())

    assert written(a**n * b) == sympy.expand(written(a) ** n * written(b))


def test_indices_add_exactly():
    assert H({0.1: 2}) * H({0.2: 3}) == H({0.3: 6})
    assert H({0.1: 1, 0.2: 1}) ** 2 == H({0.2: 1, 0.3: 2, 0.4: 1})
    assert H({Fraction(1, 3): 2}) ** -3 == H({-1: "1/8"})
    assert H({Decimal("1e40"): 1}) * H({Decimal("0.5"): 1}) == H({10**40 + Fraction(1, 2): 1})
    assert H({Fraction(1, 10): 7}).coefficient(0.1) == 7
    assert H({0: 7}).coefficient(1) == 0


def test_numbers_scale_a_series_and_a_monomial_divides_it():
    h = H({0: 1, 1: 3})
    assert h * 0.5 == Fraction(1, 2) * h == h / 2 == H({0: "1/2", 1: "3/2"})
    assert h / H({1: 3}) == H({-1: "1/3", 0: 1})


def test_a_high_power_has_the_binomial_coefficients():
    assert (H({0: 1, 1: 1}) ** 3000).coefficient(1500) == comb(3000, 1500)
    assert H({1: -1}) ** 10**30 == H({10**30: 1})


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda: H({1: 2}) ** 10**12, "limit"),
        (lambda: H.zero**-1, "zero"),
        (lambda: H({"a": 1}) * H({"b": 1}), "does not add"),
        (lambda: H({(0, 1): 1}) ** 2, "index=Lex"),
        (lambda: Hahn(Lex(ZZ, ZZ))({0: (1, 1)}) ** 2, "no numbers"),
        (lambda: H({0: 1}).coefficient("a"), "no index"),
    ],
)
def test_refusal_names_the_cause(use, words):
    with pytest.raises(InputError, match=words):
        use()
