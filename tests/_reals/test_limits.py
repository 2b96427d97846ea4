"""Long chains, long products and high degrees end with an answer, or a named limit."""

import math
import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Symbol, erf, erfc, log, pi, primerange, sin, sqrt, tan

from ordgroups import (
    RR,
    InputError,
    OrderedLattice,
    RationalFunctions,
    TorsionError,
    UndecidedError,
    levi_order,
)

eps = Symbol("eps")
K = RationalFunctions(eps)


def iterate(step, value, times):
    for _ in range(times):
        value = step(value)
    return value


@pytest.mark.parametrize("f", [erf, erfc])
def test_error_function_where_mpfr_aborts(f):
    with mpmath.workdps(700):
        right = Fraction(str(getattr(mpmath, f.__name__)(mpmath.sqrt(3))))
    for places in (200, 600):
        assert round(RR(f(sqrt(3))), places) == round(right, places)


@pytest.mark.parametrize(
    ("step", "times"),
    [
        (lambda v: 1 / (1 + v), 4200),
        (lambda v: (1 + v) ** 0.5, 1500),
        (lambda v: (v + 2 / v) / 2, 600),
        (lambda v: 2.5 * v * (1 - v / 4), 600),
        (lambda v: 0.5**v, 1500),
    ],
)
def test_long_chain_is_ordinary_use(step, times):
    v = iterate(step, RR(pi), times)
    assert v > 0
    assert float(v) == pytest.approx(iterate(step, math.pi, times))
    assert pickle.loads(pickle.dumps(v)) == v
    assert len(repr(v)) < 300
    with pytest.raises(InputError, match="nests"):
        sympy.sympify(v)


def test_chain_equals_its_closed_form():
    a, b, c = (int(sympy.fibonacci(k)) for k in (99, 100, 101))
    assert iterate(lambda v: 1 / (1 + v), RR(pi), 100) == (b + a * RR(pi)) / (c + b * RR(pi))


def test_runaway_squaring_is_undecided():
    with pytest.raises(UndecidedError, match="bits"):
        float(iterate(lambda v: v * v, RR(pi) + 1, 500))


def test_independent_fractions_cancel_one_by_one():
    logs = [RR(log(p)) for p in primerange(72)]
    total = sum(1 / (1 + x) + x / (1 + x) for x in logs)
    assert total == 20
    assert total != 20 + Fraction(1, 10**200)


def sum_of_cosines(n):
    """The real part of the sum of the n-th roots of unity. sympy's own simplification is slow."""
    angles = (sympy.Rational(2 * k, n) * pi for k in range(n))
    return sympy.Add(*(sympy.cos(angle, evaluate=False) for angle in angles), evaluate=False)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (lambda: sympy.prod(1 + tan(pi * j / 180) for j in range(1, 46)), 2**23),
        (lambda: sympy.prod(sin(pi * j / 61) for j in range(1, 61)), Fraction(61, 2**60)),
        (lambda: sum(tan(pi * j / 47) ** 2 for j in range(1, 24)), 23 * 47),
        (lambda: sum_of_cosines(1009), 0),
        (
            lambda: sum(sympy.acot(k * k + k + 1) for k in range(1, 20)),
            sympy.acot(sympy.S(21) / 19),
        ),
        (lambda: tan(3 * pi / 11) + 4 * sin(2 * pi / 11), sqrt(11)),
        (lambda: sum(sympy.cos(2 * pi * k * k / 13) for k in range(13)), sqrt(13)),
        (lambda: sympy.gamma(sqrt(2)) * sympy.gamma(1 - sqrt(2)), pi / sin(pi * sqrt(2))),
        (lambda: sympy.LambertW(2) * sympy.exp(sympy.LambertW(2), evaluate=False), 2),
    ],
)
def test_identity_is_proved_and_its_neighbours_are_told_apart(left, right):
    a, tiny = RR(left()), Fraction(1, 10**100)
    assert a == right
    assert a - tiny < right < a + tiny


@pytest.mark.parametrize(("m", "n"), [(101, 103), (105, 143)])
def test_addition_formula_is_proved_at_a_root_of_unity_of_high_order(m, n):
    def cosine(q):
        return RR(sympy.cos(q * pi, evaluate=False))

    a, b, half = Fraction(1, m), Fraction(1, n), Fraction(1, 2)
    product = cosine(a) * cosine(b) - cosine(half - a) * cosine(half - b)
    assert cosine(a + b) == product != cosine(a + b) + Fraction(1, 10**100)


def test_cosines_of_high_degree_order_a_lattice():
    assert OrderedLattice([[1, sympy.cos(2 * pi / 37)]])((1, -1)) > 0
    with pytest.raises(InputError, match="tie"):
        OrderedLattice([[1, *(sympy.cos(2 * pi * k / 37) for k in range(1, 19))]])


def test_rational_functions_of_high_degree_or_much_sharing():
    assert K(iterate(lambda v: v / (1 + v), eps, 25)) == K(eps / (1 + 25 * eps))
    assert 1 - 3001 * K(eps) < K((1 + eps) ** 3000 / (1 + 2 * eps) ** 3000) < 1 - 2999 * K(eps)
    assert iterate(lambda v: v / (1 + v), K(eps), 10_000) == K(eps / (1 + 10_000 * eps))
    for bad in (iterate(lambda v: v / (1 + v), sqrt(eps), 25), (10**100 + eps) ** 9000):
        with pytest.raises(InputError):
            K(bad)


def test_levi_order_of_a_thousand_generators():
    G = levi_order(1000, [[1] * 1000])
    assert not G([1] * 1000)
    assert G([1] * 999 + [0]) == -G([0] * 999 + [1]) != 0


@given(st.lists(st.lists(st.integers(-6, 6), min_size=4, max_size=4), min_size=1, max_size=3))
def test_levi_order_agrees_with_the_smith_form(rows):
    from sympy.matrices.normalforms import hermite_normal_form, invariant_factors

    factors = [d for d in invariant_factors(sympy.Matrix(rows)) if d]
    try:
        forms = sympy.Matrix(levi_order(4, rows).rows)
    except TorsionError as error:

        def inside(n, element=error.element):
            both = sympy.Matrix([*rows, [n * x for x in element]])
            return hermite_normal_form(both.T) == hermite_normal_form(sympy.Matrix(rows).T)

        assert inside(error.order)
        assert not any(inside(error.order // p) for p in sympy.primefactors(error.order))
        assert max(factors) % error.order == 0 < error.order - 1
    else:
        assert set(factors) <= {1}
        assert (forms * sympy.Matrix(rows).T).is_zero_matrix
        assert list(invariant_factors(forms)) == [1] * (4 - len(factors))
        assert hermite_normal_form(forms.T) == forms.T
