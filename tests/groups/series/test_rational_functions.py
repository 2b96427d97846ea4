"""An element of Q(ε) is read as a series is: valuation, coefficients, truncation and roots."""

import math
from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from ordgroups import QQ, RR, Hahn, InputError, InputWarning, LeviCivita, RationalFunctions

K = RationalFunctions("e")
e, x = K.gen, K.symbol
HALF, HUGE = Fraction(1, 2), 10**100

coefficients = st.lists(st.integers(-9, 9), min_size=1, max_size=4).filter(any)


def polynomial(terms, at=e):
    return sum(c * at**k for k, c in enumerate(terms))


nonzero = st.builds(lambda p, q: polynomial(p) / polynomial(q), coefficients, coefficients)


@pytest.fixture(
    scope="module",
    params=[(2 - x) / (3 + x - x**2), (1 + x**3) / (4 * x**2 - 6 * x**3), x**2 / (x**2 - 2)],
    ids=str,
)
def expanded(request):
    """An element, and the terms below the order 6 that sympy finds for it."""
    return K(request.param), sympy.series(request.param, x, 0, 6).removeO()


def test_coefficients_are_those_of_sympy(expanded):
    f, series = expanded
    assert [f.coefficient(k) for k in range(-3, 6)] == [series.coeff(x, k) for k in range(-3, 6)]


def test_truncation_is_the_series_of_sympy(expanded):
    f, series = expanded
    assert f.truncate(6) == K(series)


def test_leading_term_is_that_of_sympy(expanded):
    f, series = expanded
    assert (f.leading_coefficient, f.leading_index) == series.leadterm(x)


@settings(max_examples=30)
@given(coefficients, coefficients, st.integers(-3, 40))
def test_series_times_denominator_is_the_numerator(top, bottom, n):
    f = polynomial(top) / polynomial(bottom)
    found = sum(c * f.coefficient(n - k) for k, c in enumerate(bottom))
    assert found == dict(enumerate(top)).get(n, 0)


@settings(max_examples=30)
@given(nonzero, st.integers(-4, 8))
def test_truncation_leaves_less_than_any_lower_power(f, n):
    assert HUGE * abs(f - f.truncate(n)) < e ** (n - 1)


def test_zero_has_no_leading_term():
    zero = K.zero
    assert (zero.leading_index, zero.leading_coefficient, zero.standard_part) == (None, 0, 0)


@pytest.mark.parametrize(("f", "limit"), [((1 + e) / (2 - e), HALF), (e, 0), (K(-3), -3)])
def test_standard_part_is_the_limit(f, limit):
    assert f.standard_part == limit


def test_infinite_element_has_no_standard_part():
    with pytest.raises(InputError, match="infinite"):
        _ = (1 + 1 / e).standard_part


@pytest.mark.parametrize("index", [HALF, 1.5, "5/2", sympy.pi, RR(2) ** HALF, -HUGE])
def test_coefficient_outside_the_support_is_zero(index):
    assert (1 / (1 - e)).coefficient(index) == 0


@pytest.mark.parametrize("order", [2, 1.5, Decimal("1.01"), np.int8(2), sympy.sqrt(2), "3/2"])
def test_truncation_keeps_the_powers_strictly_below_the_order(order):
    assert (1 / (e - e**2)).truncate(order) == 1 / e + 1 + e


@pytest.mark.parametrize(("order", "kept"), [(HUGE, 1), (math.inf, 1), (-HUGE, 0), (-math.inf, 0)])
def test_finite_series_takes_any_order(order, kept):
    assert (1 / e + e).truncate(order) == kept * (1 / e + e)


@pytest.mark.parametrize("method", [e.coefficient, e.truncate])
@pytest.mark.parametrize("bad", [None, math.nan, "e", 1j, x])
def test_index_or_order_must_be_a_real_number(method, bad):
    with pytest.raises(InputError, match=r"The (index|order)"):
        method(bad)


@pytest.mark.parametrize(
    ("f", "index", "right"),
    [
        (e / (1 - e - e**2), 10**5, gmpy2.fib(10**5)),
        (1 / (2 - 2 * e) ** 2, HUGE, Fraction(HUGE + 1, 4)),
        (1 / (1 + e**5000), HUGE + 5000, -1),
        (1 + e, HUGE, 0),
    ],
    ids=["Fibonacci", "linear", "periodic", "polynomial"],
)
def test_distant_coefficient_has_its_closed_form(f, index, right):
    assert f.coefficient(index) == right


@pytest.mark.parametrize("method", ["coefficient", "truncate"])
def test_huge_answer_is_refused(method):
    with pytest.raises(InputError, match="limit"):
        getattr(1 / (2 - e), method)(HUGE)


@settings(max_examples=40)
@given(nonzero, st.integers(2, 5))
def test_root_undoes_a_power(f, n):
    assert (f**n) ** Fraction(-1, n) == 1 / (f if n % 2 else abs(f))


@pytest.mark.parametrize(
    "f", [e, K(2), 1 + e**2, 1 / (1 + e**2), 1 - e**2, 4 + 5 * e + e**2, 1 + 17 * e + e**2]
)
def test_root_that_is_no_rational_function_is_a_series(f):
    root = f**HALF
    assert root.group == LeviCivita(K.symbol)
    assert root > 0
    assert root * root == f


def test_negative_element_has_no_square_root():
    with pytest.raises(InputError, match="negative"):
        (-(e**2)) ** HALF


@pytest.mark.parametrize("q", [1.5, Decimal("1.5"), np.float32(1.5), sympy.S(3) / 2, RR("3/2")])
def test_exponent_may_be_any_kind_of_rational(q):
    assert (4 * e**2) ** q == 8 * e**3


@pytest.mark.parametrize("c", [0, 1, -1])
def test_unit_or_zero_has_every_odd_root(c):
    assert K(c) ** Fraction(1, HUGE + 1) == c


def test_rounded_exponent_is_announced_with_its_cure():
    with pytest.warns(InputWarning, match=r"Fraction\(1, 3\)"):
        (e**3) ** (1 / 3)


def test_name_stands_for_the_plain_symbol():
    assert RationalFunctions(sympy.Symbol("e")).gen in {e}


@pytest.mark.parametrize("bad", ["", "x y", "1", "e**2", 1, None])
def test_field_needs_one_name(bad):
    with pytest.raises(InputError, match="no name"):
        RationalFunctions(bad)


@pytest.mark.parametrize(
    ("value", "cure"),
    [("1 + e", "gen"), (sympy.Symbol("e", positive=True), "symbol"), (Hahn(QQ)({1: 1}), "gen")],
)
def test_lookalike_is_refused_with_its_cure(value, cure):
    with pytest.raises(InputError, match=rf"\.{cure}"):
        K(value)


@pytest.mark.parametrize("inf", [math.inf, Decimal("inf"), np.float32("inf"), sympy.oo])
def test_infinite_elements_lie_between_the_infinities(inf):
    assert -inf < -1 / e < 1 / e < inf


def test_fraction_multiplies_from_either_side():
    assert Fraction(2, 3) * e == e * Fraction(2, 3) == 2 * e / 3
