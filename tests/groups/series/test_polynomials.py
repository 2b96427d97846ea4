"""Q(ε) rests on FLINT's polynomials. They stay inside, and never get work that would abort them."""

import copy
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import QQ, Hahn, InputError, RationalFunctions

x = sympy.Symbol("x")
K = RationalFunctions(x)
e = K(x)
LONG = 2**2**22 + 1
PRIME = 2**61 - 1

coefficients = st.lists(st.integers(-4, 4), min_size=1, max_size=4)


def value(terms, at):
    return sum(c * at**k for k, c in enumerate(terms))


@given(coefficients, coefficients.filter(any), st.integers(0, 3))
def test_arithmetic_agrees_with_evaluation(top, bottom, n):
    point = Fraction(1, 1000)
    found = (value(top, e) / value(bottom, e)) ** n - e
    right = (value(top, point) / value(bottom, point)) ** n - point
    assert sympy.sympify(found).subs(x, point) == right


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda a: pickle.loads(pickle.dumps(a))])
@pytest.mark.parametrize("a", [K.zero, K("-2/3"), (1 - e**5000) / (3 + e)])
def test_a_copy_finds_its_original_in_a_set(clone, a):
    assert clone(a) in {a}


def test_a_pickle_holds_no_flint_object():
    assert b"flint" not in pickle.dumps(((1 + e) / (2 - e), Hahn(QQ)({0: 1, 1: 2}) ** 3))


@pytest.mark.parametrize(("base", "power"), [(1, 1), (-1, -1), (0, 0)])
def test_a_unit_or_zero_takes_any_power(base, power):
    assert K(base) ** (10**30 + 1) == power


def test_a_power_of_many_terms_is_the_repeated_product():
    a = value(range(1, 20), e)
    assert a**3 == a * a * a


def test_long_coprime_polynomials_divide():
    assert LONG - 1 < (LONG + e**10_000) / (1 + e) < LONG


def test_a_sparse_polynomial_with_a_huge_dense_quotient_is_refused():
    with pytest.raises(InputError, match="limit"):
        (LONG + e - (LONG + 1) * e**10_000) / (1 - e)


def test_a_factor_that_is_constant_modulo_the_prime_still_cancels():
    factor, top = 1 + PRIME * e, 2**4000 + e**5000
    assert (factor * top) / (factor * (1 + e)) == top / (1 + e)


def test_a_huge_product_is_refused():
    with pytest.raises(InputError, match="limit"):
        (LONG + e) * ((1 - e**5000) / (1 - e))
