"""The Levi-Civita field, against mpmath at a tiny ε, FLINT's series and known sequences."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random

import flint
import mpmath
import numpy as np
import pytest
import sympy
from sympy import pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ConvexSubgroup,
    Hahn,
    InputError,
    InputWarning,
    LeviCivita,
    Matrix,
    RationalFunctions,
    UndecidedError,
    archimedean_class,
    birkhoff_decomposition,
    circuit_decomposition,
)
from ordgroups.testing import check_laws

L = LeviCivita()
e, x = L.gen, L.symbol
t, k = Hahn(QQ, index=QQ).gen, RationalFunctions("ε").gen
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def tan(u):
    return u.sin() / u.cos()


def coefficients(series, count):
    return [series.coefficient(n) for n in range(count)]


def test_a_quotient_of_finite_series_is_right_to_any_order():
    assert coefficients((1 + t) / (1 - t), 50) == [1] + [2] * 49
    assert (1 / (1 - Hahn(QQ).gen)).coefficient(100) == 1


def test_a_slope_is_a_standard_part():
    assert (((4 + t) ** (1 / 2) - 2) / t).standard_part == Fraction(1, 4)


def test_roots_of_the_symbol_divide():
    quotient = t**0.5 / (1 + t**0.5)
    assert [quotient.coefficient(Fraction(n, 2)) for n in range(5)] == [0, 1, -1, 1, -1]
    assert (k**0.5).leading_index == HALF


def test_the_smaller_groups_meet_each_other_and_irrationals_in_the_field():
    assert 3 < k + pi < 4
    assert 0 < k * sqrt(2) < 2 * t
    assert (t + k).group == (pi + k).group == (t * sqrt(2)).group == L
    assert t == k == e
    assert hash(1 + t * t) == hash(1 + k * k)


def test_equal_series_hash_alike_however_they_were_built():
    classes = [
        [0, L.zero, e.sin() ** 2 + e.cos() ** 2 - 1, 0 * t, 0 * k],
        [HALF, L(HALF), e.exp() * (-e).exp() / 2, t**0 / 2, k**0 / 2],
        [1 + t, 1 + k, ((1 + e) ** HALF) ** 2],
        [1 / (k * (1 - k * k)), 1 / (e - e**3)],
        [t**HALF + t**40, e**HALF + e**40],
        [1 + t**20, 1 + k**20, 1 + e**20],
    ]
    assert [len(set(map(hash, equals))) for equals in classes] == [1] * len(classes)
    assert len({x for equals in classes for x in equals}) == len(classes)


def test_a_result_that_its_own_group_holds_stays_there():
    assert ((1 - t * t) / (1 - t)).group == (t**HALF).group == t.group
    assert (1 / (1 - k)).group == ((k * k) ** HALF).group == k.group


def test_a_finite_series_has_the_elementary_functions():
    assert coefficients((1 + t).log(), 4) == [0, 1, -HALF, THIRD]
    assert coefficients(k.exp(), 3) == [1, 1, HALF]


def test_catalan_and_bell_numbers():
    catalan = (1 - (1 - 4 * e) ** HALF) / (2 * e)
    assert coefficients(catalan, 60) == [math.comb(2 * n, n) // (n + 1) for n in range(60)]
    bell = (e.exp() - 1).exp()
    assert [bell.coefficient(n) * math.factorial(n) for n in range(30)] == [
        sympy.bell(n) for n in range(30)
    ]


def test_a_sequence_may_read_its_own_earlier_terms():
    def term(n):
        return sum(c.coefficient(i) * c.coefficient(n - 1 - i) for i in range(n)) if n else 1

    c = L(term)
    assert c.coefficient(10) == 16796


def test_expansions_with_negative_fractional_and_irrational_parts():
    assert ((-e).exp() / e**5).coefficient(-2) == Fraction(-1, 6)
    assert (e**HALF).sin().coefficient("5/2") == Fraction(1, 120)
    assert ((1 + e) ** pi).coefficient(2) == pi * (pi - 1) / 2
    assert (2**e).coefficient(3) == sympy.log(2) ** 3 / 6
    assert ((1 + e) ** (1 / e)).standard_part == sympy.E


def test_arnolds_limit():
    difference = tan(e.sin()) - tan(e).sin()
    assert (difference.leading_index, difference.leading_coefficient) == (7, Fraction(1, 30))


def test_a_dense_exponential_goes_on_from_its_known_terms():
    series = (e.exp() - 1).exp()
    for n in (5, 45, 90):
        assert series.coefficient(n) * math.factorial(n) == sympy.bell(n)


@pytest.mark.parametrize("seed", range(6))
def test_rational_coefficients_are_flints(seed):
    rng, count = Random(seed), 10  # FLINT's default cap on the length of a series.
    terms = [[0, *(rng.randint(-3, 3) for _ in range(4))] for _ in range(2)]
    u, v = map(L, terms)
    p, q = (flint.fmpq_series(c, prec=count) for c in terms)
    for ours, theirs in [
        (u.sin().exp() / (1 + v), p.sin().exp() / (1 + q)),
        ((1 + u).log() * v.cos(), (1 + p).log() * q.cos()),
        ((1 + u * v) ** HALF, (1 + p * q).sqrt()),
        (L(sympy.atan(sympy.sympify(u))), p.atan()),
    ]:
        assert coefficients(ours, count) == [Fraction(str(theirs[n])) for n in range(count)]


def random_pair(rng, depth, tiny):
    """Build one random expression twice: as a series, and as its value at a tiny ε."""
    if not depth:
        c, d, q = rng.randint(0, 2), rng.choice([1, 2, -1]), rng.choice([1, 1, 2, HALF])
        return c + d * e**q, c + d * tiny ** (mpmath.mpf(q.numerator) / q.denominator)
    (a, u), (b, v) = random_pair(rng, depth - 1, tiny), random_pair(rng, depth - 1, tiny)
    return rng.choice(
        [
            lambda: (a + b, u + v),
            lambda: (a - b, u - v),
            lambda: (a * b, u * v),
            lambda: (a / (1 + b * b), u / (1 + v * v)),
            lambda: ((1 + a * a) ** HALF, mpmath.sqrt(1 + u * u)),
            lambda: ((e * a).exp(), mpmath.exp(tiny * u)),
            lambda: ((1 + e * a).log(), mpmath.log(1 + tiny * u)),
            lambda: ((e * a).sin() * b, mpmath.sin(tiny * u) * v),
            lambda: ((e * a).cos() - b, mpmath.cos(tiny * u) - v),
        ]
    )()


def as_mpf(value):
    return mpmath.mpf(sympy.sympify(value).evalf(mpmath.mp.dps))


@pytest.mark.parametrize("seed", range(40))
def test_signs_and_terms_agree_with_mpmath_at_a_tiny_epsilon(seed):
    with mpmath.workdps(2000):
        tiny = mpmath.mpf(10) ** -200
        series, value = random_pair(Random(seed), 3, tiny)
        noise = tiny**9
        assert (series > 0, series < 0) == (value > noise, value < -noise)
        partial = sum(as_mpf(c) * tiny ** as_mpf(i) for i, c in series.truncate(5).items())
        assert abs(value - partial) < tiny**4.9


IDENTITIES = {
    "square of a root": lambda: (((1 + e) ** HALF) ** 2, 1 + e),
    "product of roots": lambda: ((2 + e) ** HALF * (3 + e) ** HALF, (6 + 5 * e + e * e) ** HALF),
    "nested root": lambda: ((2 + e + 2 * (1 + e) ** HALF) ** HALF, 1 + (1 + e) ** HALF),
    "conjugate": lambda: (1 / ((1 + e) ** HALF - 1), ((1 + e) ** HALF + 1) / e),
    "cube roots": lambda: ((1 + e) ** THIRD * (1 - e) ** THIRD, (1 - e * e) ** THIRD),
    "partial fractions": lambda: (1 / (1 - e) + 1 / (1 + e), 2 / (1 - e * e)),
    "infinite ratio": lambda: (1 / (1 - 1 / e), e / (e - 1)),
    "many roots": lambda: (
        sum((j + e) ** HALF for j in range(1, 6)) ** 2,
        sum(((i + e) * (j + e)) ** HALF for i in range(1, 6) for j in range(1, 6)),
    ),
    "one denominator": lambda: (
        ((1 + e) ** HALF + (2 + e) ** THIRD) / (c := (3 + e) ** Fraction(1, 5) + e),
        (1 + e) ** HALF / c + (2 + e) ** THIRD / c,
    ),
    "Pythagoras": lambda: ((1 + e).sin() ** 2 + (1 + e).cos() ** 2, 1),
    "double angle": lambda: ((2 * e).sin(), 2 * e.sin() * e.cos()),
    "exponentials": lambda: (e.exp() * (-e).exp(), 1),
    "bases": lambda: (2**e * 3**e, 6**e),
    "logarithms": lambda: (((1 + e) * (2 + e)).log(), (1 + e).log() + (2 + e).log()),
    "inverse functions": lambda: (e.exp().log(), e),
    "logarithm of a tangent": lambda: (tan(e).exp().log(), tan(e)),
    "root of a square": lambda: ((1 / e.sin() ** 2) ** HALF, 1 / e.sin()),
    "arcsine": lambda: (L(sympy.asin(sympy.sin(x))), e),
    "area sine": lambda: (L(sympy.asinh(sympy.sinh(x), evaluate=False)), e),
    "modulus": lambda: (L(abs(sympy.exp(x))), e.exp()),
    "secant": lambda: (1 + tan(e) ** 2, 1 / e.cos() ** 2),
    "root of a cosine": lambda: ((1 - e.sin() ** 2) ** HALF, e.cos()),
}


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_is_proved_and_its_near_miss_is_not(name):
    left, right = IDENTITIES[name]()
    assert left == right
    assert left < right + e**10_000
    assert left > right * (1 + e**30) if left < 0 else left < right * (1 + e**30)


def test_careless_bounds_would_call_these_zero():
    assert (1 + e) ** HALF - 2 * (1 + 2 * e) ** HALF + (1 + 3 * e) ** HALF < 0
    assert (1 / (1 - 1 / e)).leading_index == 1


@pytest.mark.parametrize("n", [5, 12, 30])
def test_a_convergent_of_a_root_differs_from_it_as_late_as_any_can(n):
    """With r = √(1 + ε) and (1 + r)ⁿ = p + q·r, the norm p² − q²·r² is ±εⁿ."""
    p, q, root = L(1), L(0), (1 + e) ** HALF
    for _ in range(n):
        p, q = p + q * (1 + e), p + q
    assert (p - q * root).leading_index == n
    assert ((p - q * root) / e**50).leading_index == n - 50


@pytest.mark.parametrize("n", [9, 40])
def test_a_taylor_polynomial_is_not_taken_for_its_function(n):
    for series in (e.exp(), (1 + e).log(), 2**e, e.sin() + e.cos()):
        assert (series - series.truncate(n)).leading_index == n


def test_a_root_is_not_taken_for_its_negative():
    late = e**20 * (e.sin() ** 2) ** HALF
    assert 1 / (1 - e) + late != 1 / (1 - e) - e**20 * e.sin()
    assert (e.exp() * (-e).exp() + late + e**20 * e.sin() - 1).leading_index == 21


def test_what_no_field_holds_is_left_to_sympy():
    assert (k**pi, sympy.I * k, k * sympy.I) == (x**pi, sympy.I * x, sympy.I * x)


def test_a_zero_without_a_proof_is_undecided():
    with pytest.raises(UndecidedError, match="cannot prove"):
        bool(L(lambda n: 1) == 1 / (1 - e))
    assert repr(L(lambda n: 0)).startswith("O(ε^")


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: 1 / (e.sin() ** 2 + e.cos() ** 2 - 1), "by the zero series"),
        (lambda: (e - 1) ** HALF, "negative"),
        (lambda: (-e).log(), "positive"),
        (e.log, "outside"),
        ((1 / e).exp, "outside"),
        ((1 / e).sin, "outside"),
        (lambda: e**pi, "outside"),
        (lambda: (1 / e).standard_part, "infinite"),
        (lambda: L(lambda n: "x") > 0, "Term 0"),
        (lambda: L(lambda n: 1j if n == 3 else 0) > 0, "Term 3"),
        (lambda: L(sympy.gamma(1 + x)), "no elementary formula"),
        (lambda: L(sympy.Poly(1 + x * x)), "of ε or of n"),
        (lambda: L(np.poly1d([1, 0, 1])), "of ε or of n"),
        (lambda: L(sympy.catalan), "of ε or of n"),
        (lambda: L(sympy.Symbol("y")), "not the field's own"),
        (lambda: sympy.sympify(L(lambda n: n)), "no formula"),
        (lambda: LeviCivita("t").gen + e, "one symbol"),
    ],
)
def test_a_refusal_names_its_cause(call, says):
    with pytest.raises(InputError, match=says):
        call()


def test_rounded_terms_of_a_sequence_are_announced_once():
    with pytest.warns(InputWarning, match="Term 3.*rounded") as caught:
        L(lambda n: 1 / math.factorial(n)).coefficient(10)
    assert len(caught) == 1


def test_a_long_chain_expands_prints_and_pickles():
    y = e
    for _ in range(1000):
        y = y.sin()
    assert repr(y).startswith("ε - 500/3·ε^3")  # The n-th iterate is ε − n·ε³/6 + ….
    assert pickle.loads(pickle.dumps(y)) == y


def test_a_formula_goes_to_sympy_and_back():
    formula = sympy.exp(sympy.sin(x)) / (1 - x) + sympy.sqrt(4 + x) * sympy.tanh(x)
    expected = sympy.series(formula, x, 0, 5)
    assert coefficients(L(formula), 5) == [expected.coeff(x, n) for n in range(5)]
    assert L(sympy.sympify(L(formula))) == L(formula)


def test_printing_shows_whether_there_are_more_terms():
    assert repr(1 / (1 - e)).endswith("+ …")
    assert r"\cdots" in e.exp()._repr_latex_()
    assert repr((1 - e * e) / (1 - e)) == "1 + ε"


def test_the_field_obeys_the_laws():
    check_laws(L)


def test_archimedean_classes_go_by_the_leading_index():
    assert archimedean_class(e.sin()) == archimedean_class(e) > archimedean_class(1 - e.cos())
    assert (L / ConvexSubgroup(L, e**2))(e.exp()) == (L / ConvexSubgroup(L, e**2))(1 + e)


def test_both_decompositions_recover_their_weights():
    a, b = (1 + e) ** HALF, e.exp()
    for result in (
        birkhoff_decomposition([[a, b], [b, a]]),
        circuit_decomposition([[a, b], [b, 0]]),
    ):
        assert result.verify()
        assert sorted(weight for weight, _ in result) == [a, b]


def test_a_matrix_of_finite_series_divides_and_inverts_into_the_field():
    T = Matrix([[1, t], [t, 1]])
    assert (T / (1 - t)).group == (T**-1).group == L
    assert (T**-1)[0, 1] == -e / (1 - e * e)
    assert (T / t).group == t.group
    assert (T * sqrt(2))[0, 1] == e * RR(sqrt(2))


def test_threads_share_a_series():
    series = 1 / (1 - e - e * e - e**97)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(series.coefficient, range(90))) == [
            sympy.fibonacci(n + 1) for n in range(90)
        ]
