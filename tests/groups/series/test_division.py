"""Quotients, roots and expansions of Hahn series, against sympy and against multiplication."""

from fractions import Fraction
from math import comb
from random import Random

import pytest
import sympy
from sympy import Rational, log, pi, sin, sqrt

from ordgroups import QQ, RR, ZZ, Hahn, InputError, LeviCivita, Lex, RationalFunctions, Subgroup
from tests.zoo import eps

WHOLE, RATIONAL, REAL = Hahn(ZZ, ZZ), Hahn(QQ, QQ), Hahn(RR, RR)
HALF, N = Fraction(1, 2), 10**9
PLANE, FUNCTIONS = Hahn(QQ, Lex(ZZ, ZZ)), Hahn(RationalFunctions(eps), ZZ)
ITERATED = Hahn(WHOLE, ZZ)
# Each ring, with some of its indices and coefficients.
RINGS = [
    (WHOLE, [-2, 0, 1, 3, N], [1, -1, 2, -6]),
    (RATIONAL, ["-1/2", 0, "1/3", 1, 2], [1, -1, "2/3"]),
    (REAL, [0, 1, sqrt(2), 1 - sqrt(2)], [1, -2, sqrt(2), sqrt(6), pi]),
    (Hahn(QQ, RR), [0, pi, sympy.E, pi + sympy.E], [1, -1, 2]),
    (PLANE, [(0, 0), (0, 1), (1, -2), (1, 0), (-1, N)], [1, -1, 3]),
    (Hahn(ZZ, Subgroup(QQ, ["2/3"])), [0, "2/3", 2], [1, -1, 2]),
    (FUNCTIONS, [0, 1, 2], [1, eps, -1 / (1 + eps)]),
    (ITERATED, [0, 1, 2], [{0: 1}, {0: -2, 1: 1}, {-1: 1, 2: 3}]),
]


def divide(H, h, k):
    return H(h) / H(k)


def power(H, h, q):
    return H(h) ** q


def expand(H, h, q, order):
    return H(h).power(q, order)


def draw(rng, H, indices, coefficients):
    return H({i: rng.choice(coefficients) for i in rng.sample(indices, rng.randint(1, 3))})


def written(h, x):
    return sum(Rational(str(c)) * x ** Rational(str(i)) for i, c in h.items())


@pytest.mark.parametrize("case", RINGS, ids=lambda case: repr(case[0]))
def test_division_undoes_multiplication(case):
    rng = Random(1)
    for _ in range(5):
        g, k = draw(rng, *case), draw(rng, *case)
        assert divide(case[0], g * k, k) == g


@pytest.mark.parametrize("case", RINGS, ids=lambda case: repr(case[0]))
def test_roots_undo_powers(case):
    rng = Random(2)
    for _ in range(3):
        g = draw(rng, *case)
        assert power(case[0], g * g, HALF) == abs(g)
        assert power(case[0], g * g * g, Fraction(1, 3)) == g
        assert power(case[0], g * g * g, Fraction(2, 3)) == g * g


def test_a_quotient_is_finite_just_when_sympy_finds_no_remainder():
    rng, outcomes = Random(3), set()
    for _ in range(60):
        h = {0: 1, rng.randint(1, 6): rng.choice([1, -1])}
        k = {0: 1} | {i: rng.choice([1, -1]) for i in rng.sample([1, 2, 3], rng.randint(1, 2))}
        whole, rest = sympy.Poly(h, eps).div(sympy.Poly(k, eps))
        outcomes.add(rest.is_zero)
        if rest.is_zero:
            assert written(divide(RATIONAL, h, k), eps) == whole.as_expr()
        else:
            assert divide(RATIONAL, h, k).group == LeviCivita()
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("H", "h", "k"),
    [
        (REAL, {0: 1, sqrt(2): 1}, {0: 1, 1: 1}),
        (PLANE, {(0, 0): 1}, {(0, 0): 1, (0, 1): -1}),
        (PLANE, {(0, 0): 1, (1, 5): 1}, {(0, 0): 1, (0, 1): -1}),
        (FUNCTIONS, {0: 1, N: 1}, {0: 1, 1: eps}),
        (ITERATED, {0: {0: 1}, N: {N + 1: -1}}, {0: {0: 1}, 1: {1: -1}}),
        (ITERATED, {0: {0: 1}}, {0: {0: 1, 1: 1}}),
    ],
)
def test_a_missing_quotient_is_refused(H, h, k):
    with pytest.raises(InputError):
        divide(H, h, k)


@pytest.mark.parametrize(
    ("H", "h", "k"),
    [
        (WHOLE, {0: 1, 1: 1}, {0: 2}),
        (RATIONAL, {0: 1, N: -1}, {0: 1, 1: -1}),
        (RATIONAL, {0: 1, N * N: -1}, {0: 1, 1: 1, N + 7: -1}),
        (REAL, {0: 1, N: 1}, {0: 1, 1: sqrt(2), 2: pi}),
    ],
)
def test_a_quotient_that_is_missing_or_too_long_lies_in_the_field(H, h, k):
    assert (divide(H, h, k).truncate(6) * H(k)).truncate(6) == H(h).truncate(6)


def test_a_quotient_that_is_only_too_long_is_not_denied():
    with pytest.raises(InputError, match="not known"):
        divide(ITERATED, {0: {0: 1}, N: {N: -1}}, {0: {0: 1}, 1: {1: -1}})


@pytest.mark.parametrize(
    ("H", "h", "q"),
    [
        (RATIONAL, {0: 2}, HALF),
        (RATIONAL, {0: 1, 1: 1}, -1),
        (RATIONAL, {0: 1, 1: 2, 2: 1}, -HALF),
        (RATIONAL, {0: 1, 2: 1, 1000: 1, 10**6: 1, N - 2: 1, N: 1}, HALF),
        (WHOLE, {1: 1}, HALF),
        (WHOLE, {0: 2}, -1),
        (REAL, {0: 1, 1: sin(1), 2: log(2), N: 1}, HALF),
    ],
)
def test_a_power_that_the_group_lacks_lies_in_the_field(H, h, q):
    first_terms = Hahn(RR, QQ)(h).power(q, 4)
    assert power(H, h, q).truncate(4) == first_terms


@pytest.mark.parametrize(
    ("H", "h", "q"),
    [
        (RATIONAL, {0: -1, 1: -2, 2: -1}, HALF),
        (PLANE, {(0, 0): 1, (0, 2): 1, (2, 0): 1}, HALF),
        (FUNCTIONS, {0: eps}, HALF),
    ],
)
def test_a_missing_power_is_disproved(H, h, q):
    with pytest.raises(InputError, match="power"):
        power(H, h, q)


def test_the_reals_have_the_root_of_two():
    assert power(REAL, {0: 2, 1: 4, 2: 2}, HALF) == REAL({0: sqrt(2), 1: sqrt(2)})


def test_long_dense_series_divide_and_have_roots():
    def binomials(n, sign=1):
        return RATIONAL(
            {Fraction(i + n, 3): Fraction(sign * comb(n, i), 2**n) for i in range(n + 1)}
        )

    assert divide(RATIONAL, binomials(150), binomials(60, -1)) == binomials(90, -1)
    assert power(RATIONAL, binomials(63, -1), Fraction(5, 3)) == binomials(105, -1)


@pytest.mark.parametrize(
    ("h", "q"),
    [({0: 4, 1: 1, 3: -2}, "1/2"), ({-1: 8, 1: 3}, "-2/3"), ({1: 2, "3/2": 1, 2: -1}, "-1")],
)
def test_an_expansion_is_sympys_series(h, q):
    x = sympy.Symbol("x", positive=True)
    expected = sympy.series(written(RATIONAL(h), x) ** Rational(q), x, 0, 4).removeO()
    assert written(expand(RATIONAL, h, Fraction(q), 4), x) == sympy.expand(expected)


def test_real_indices_expand_by_the_multinomial_theorem():
    pairs = [(a, b) for a in range(4) for b in range(3) if a + b * sqrt(2) < 4]
    expected = REAL({a + b * sqrt(2): comb(a + b, a) for a, b in pairs})
    assert expand(REAL, {0: 1, 1: -1, sqrt(2): -1}, -1, 4) == expected


def test_a_huge_exponent_has_its_first_terms():
    assert expand(WHOLE, {0: 1, 1: 1}, N, 3) == WHOLE({i: comb(N, i) for i in range(3)})


def test_no_root_is_needed_for_terms_past_the_order():
    assert expand(WHOLE, {3: 2}, HALF, 1) == 0


SQUARE_PLUS_Y = {(0, 0): 1, (0, 1): 2, (0, 2): 1, (1, 0): 2}  # Its root is 1 + x + y/(1 + x) + …


def test_an_infinitely_far_order_is_accepted_if_the_terms_are_finite():
    expected = PLANE({(0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): -1})
    assert expand(PLANE, SQUARE_PLUS_Y, HALF, (1, 2)) == expected


def test_endless_terms_are_found_after_a_finite_start():
    with pytest.raises(InputError, match="infinitely many"):
        expand(PLANE, SQUARE_PLUS_Y, HALF, (2, 0))


def test_too_many_terms_are_refused_before_they_are_made():
    with pytest.raises(InputError, match="200,000 terms"):
        expand(WHOLE, {0: 1, 1: 1}, -1, 10**6)


class Fractions:
    """A user's group, whose elements have no known coordinates."""

    zero = Fraction(0)

    def __call__(self, value):
        return Fraction(value)

    def __contains__(self, value):
        return isinstance(value, Fraction)


def test_indices_without_coordinates_have_roots():
    H = Hahn(QQ, Fractions())
    assert power(H, dict(enumerate([1, 2, 3, 2, 1])), HALF) == H({0: 1, 1: 1, 2: 1})


def test_a_missing_inner_root_names_the_coefficient():
    with pytest.raises(InputError, match="leading coefficient"):
        power(ITERATED, {2: {0: 1, 1: 1}}, HALF)
