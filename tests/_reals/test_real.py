"""Exact reals and Q(ε) beside every kind of number, against `Fraction`."""

import math
import operator
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Symbol, acos, cos, exp, pi, sqrt

from ordgroups import (
    RR,
    InputError,
    Matrix,
    OrderedLattice,
    RationalFunctions,
    Segment,
    Subgroup,
    UndecidedError,
    allocate,
    birkhoff_decomposition,
)
from tests.oracles import fraction, run_python

R, eps = sympy.Rational, Symbol("eps")
K = RationalFunctions(eps)
TENTH = Fraction(1, 10)
NUMBERS = [(x, 3) for x in (3, gmpy2.mpz(3), np.int8(3), np.uint64(3), sympy.Integer(3))]
NUMBERS += [(x, TENTH) for x in (TENTH, Decimal("0.1"), 0.1, gmpy2.mpq(1, 10), gmpy2.mpfr("0.1"))]
NUMBERS += [
    (x, TENTH) for x in (np.float16(0.1), np.float32(0.1), np.float64(0.1), mpmath.mpf("0.1"))
]
NUMBERS += [(R(1, 10), TENTH), (sympy.Float("0.1"), TENTH), (True, 1), (np.True_, 1)]
COMPARISONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
FIELD = [operator.add, operator.sub, operator.mul, operator.truediv]
grid = pytest.mark.parametrize(("number", "meant"), NUMBERS, ids=lambda x: type(x).__name__)


@grid
@pytest.mark.parametrize("G", [RR, K], ids=str)
def test_both_operand_orders_agree_with_fractions(G, number, meant):
    tiny = Fraction(1, 10**40)
    for q in (Fraction(meant), meant + tiny, meant - tiny, Fraction(-7, 3)):
        for relation in COMPARISONS:
            assert relation(G(q), number) is relation(q, meant)
            assert relation(number, G(q)) is relation(meant, q)
        for operation in FIELD + [operator.floordiv, operator.mod] * (G is RR):
            for found, right in (
                (operation(G(q), number), operation(q, meant)),
                (operation(number, G(q)), operation(meant, q)),
            ):
                assert G(found) == G(right)
                assert not isinstance(found, float | sympy.Float)
    assert G(meant) ** 2 == meant**2
    assert hash(G(number)) == hash(meant)


@grid
def test_power_never_goes_through_a_float(number, meant):
    assert RR(number ** RR(-2)) == 1 / Fraction(meant) ** 2
    assert RR(2**10) ** number == 2 ** (10 * meant)
    assert Fraction(1, 3) ** RR(2) == Fraction(1, 9)


@pytest.mark.parametrize(
    "top",
    [math.inf, Decimal("inf"), np.float32("inf"), gmpy2.inf(), mpmath.inf, sympy.oo],
    ids=type,
)
@pytest.mark.parametrize("a", [RR(pi), RR(10**400), K(1 / eps)], ids=str)
def test_infinities_compare_and_do_not_add(a, top):
    assert -top < a < top
    assert top > a > -top
    assert a != top
    assert top != a
    assert not (a == math.nan or a < math.nan or a >= math.nan)
    with pytest.raises((InputError, TypeError)):
        a + top


def test_equality_with_an_unread_number_raises():
    n = Symbol("n")
    for unread in (
        sympy.Sum(1 / n**2, (n, 1, sympy.oo)),
        sympy.asin(2) + sympy.acos(2),
        sympy.airyai(1),
    ):
        with pytest.raises(InputError):
            RR(pi**2 / 6) == unread  # noqa: B015


def test_equality_with_what_is_no_real_is_false():
    n = Symbol("n")
    assert not any(RR(1) == other for other in (sympy.I, 1j, n, "1", None, sqrt(-2), sympy.zoo))


def test_complex_and_sympy_operands_are_read_exactly():
    n = Symbol("n")
    assert RR(1) == 1 + 0j
    assert sqrt(2) + sqrt(3) == RR(sqrt(5 + 2 * sqrt(6)))
    assert pi < RR(pi) + Fraction(1, 10**500)
    assert n * RR(2) == 2 * n


def test_arrays_are_not_widened():
    narrow = np.float32([[0.1, 0.2]])
    assert (narrow > RR("0.1")).tolist() == (RR("0.1") != narrow).tolist() == [[False, True]]
    assert (narrow * RR(10)).tolist() == [[1, 2]]
    assert (pd.Series([1, 2]) * RR(sqrt(2))).tolist() == [sqrt(2), 2 * sqrt(2)]


def test_multiple_angle_hashes_as_its_rational_or_raises():
    assert hash(RR(cos(62 * acos(R(1, 3))))) == hash(fraction(sympy.chebyshevt(62, R(1, 3))))
    with pytest.raises(UndecidedError):
        hash(RR(cos(6200 * acos(R(1, 3)))))


# The choices for each field of a format specification.
FORMAT_FIELDS = [
    ["", "", "", "", "<", ">", "=", "^", "*<", "*>", "*=", "*^"],
    ["", "-", "+", " "],
    ["", "#"],
    ["", "0"],
    ["", "12", "21"],
    ["", ",", "_"],
    [".0", ".1", ".2", ".3", ".05", ".6", ".9", ".16", ".17", ".31", ".64", ".99"],
    ["", *"eEfFgG"],
]


@settings(max_examples=100)
@given(
    st.floats(-1e30, 1e30).filter(bool) | st.integers(-999, 999).map(lambda k: k / 8),
    st.randoms(use_true_random=True),
)
def test_format_is_that_of_a_float_with_the_same_value(x, rng):
    for _ in range(10):
        specification = "".join(map(rng.choice, FORMAT_FIELDS))
        assert format(RR(Fraction(x)), specification) == format(x, specification), specification


def test_format_gives_true_digits():
    assert (
        f"{RR(pi):.20f} {RR(10**400):.3e} {RR(pi):.2%}"
        == "3.14159265358979323846 1.000e+400 314.16%"
    )
    assert f"{RR(exp(10**6)):.3e}" == "3.033e+434294"


def test_round_goes_to_even_and_trunc_towards_zero():
    assert [round(RR(k) / 2) for k in range(-3, 4)] == [-2, -1, 0, 0, 0, 1, 2]
    assert round(RR(1250), -2) == 1200
    assert math.trunc(-RR(pi)) == -3


def test_rounding_to_too_many_places_is_refused():
    with pytest.raises(InputError, match="limit"):
        round(RR(pi), 10**9)


def test_float_of_a_huge_real_overflows():
    with pytest.raises(OverflowError):
        float(RR(10**400))


def test_infinitesimals_mix_with_rationals_in_a_matrix():
    assert K(1) == 1
    assert 1 - K(eps) == K(1 - eps)
    assert K(eps) < R(1, 2)
    assert K(eps) > 10 * eps**2
    T = Matrix([[K(eps), Fraction(1, 2)], [0.5, K(eps)]]) + Matrix([[1, 0], [0, 1]])
    assert [term.weight for term in birkhoff_decomposition(T)] == [K(1 + eps), 0.5]
    assert Matrix([[1]], K) == Matrix([[1]])


polynomials = st.lists(st.integers(-9, 9), min_size=1, max_size=16).map(
    lambda cs: sum(c * eps**k for k, c in enumerate(cs))
)


@given(polynomials, polynomials.filter(bool), polynomials.filter(bool))
def test_cancellation_agrees_with_sympy(p, q, r):
    a = K(sympy.expand(p * r)) / K(sympy.expand(q * r))
    assert a == K(p) / K(q)
    assert hash(a) == hash(K(p / q))
    top, bottom = sympy.fraction(sympy.together(sympy.sympify(a)))
    assert sympy.expand(top * q - bottom * p) == 0
    assert sympy.gcd(top, bottom).is_number


def test_threads_build_the_same_numbers():
    barrier, interval = threading.Barrier(4), sys.getswitchinterval()

    def build(_):
        barrier.wait()
        return [RR(n) ** Fraction(1, 7) for n in range(5000, 5400)]

    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            first, *others = pool.map(build, range(4))
    finally:
        sys.setswitchinterval(interval)
    assert {repr(a - b) for other in others for a, b in zip(first, other)} == {"0"}


def test_threads_may_all_be_first_to_need_sympy():
    program = """
from concurrent.futures import ThreadPoolExecutor
from ordgroups import Matrix
print(set(map(str, ThreadPoolExecutor(8).map(lambda _: Matrix([[1]]).to_sympy(), range(8)))))
"""
    assert run_python("-c", program) == "{'Matrix([[1]])'}\n"


def test_new_thread_starts_with_the_default_budget():
    with RR.budget(bits=64), ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: RR(cos(R(1, 10**50))) < 1).result()


def test_settings_of_sympy_change_no_answer():
    x = Symbol("x")
    rows, f, root = (
        [[1, cos(pi / 7), cos(2 * pi / 7), sympy.cbrt(2)]],
        x * exp(x),
        sympy.CRootOf(x**3 - x - 1, 0),
    )
    with sympy.evaluate(False), mpmath.workdps(3):
        G = OrderedLattice([rows[0][:3]])
        inside = Subgroup(RR, [1, root]), allocate(Segment(f, (x, 0, 2)), [0, 1], [1, 1])
        assert inside[1].verify()
        assert RR(root) ** 3 in inside[0]
        written = sympy.sympify(RR(2) + RR(rows[0][3]))
    assert G((1, -1, 0)) > 0
    assert inside[1].score == exp(2)
    assert written == 2 + sympy.cbrt(2)
