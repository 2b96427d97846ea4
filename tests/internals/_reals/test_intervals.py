"""Interval arithmetic over wide arguments and at poles, and its use of FLINT's one precision."""

import operator
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import gmpy2
import pytest

from ordgroups import QQ
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.intervals import ONE_INTERVAL, Unbounded, arithmetic, at_point
from tests._reals.oracle import exact, mp, number, real_value
from tests.oracles import fraction

ORACLES = {
    "besselj": mp.besselj,
    "besseli": mp.besseli,
    "lowergamma": lambda s, x: mp.gammainc(s, 0, x),
    "LambertW": lambda k, x: mp.lambertw(x, int(k)).real,
    "elliptic_k": lambda _, x: mp.ellipk(x),
}
# The function, its parameter, and the ends of the interval.
MONOTONE = [
    ("Shi", 0, -3, 5),
    ("Chi", 0, "1/64", 5),
    ("Ei", 0, -9, "-1/64"),
    ("Ei", 0, "1/64", 9),
    ("erfi", 0, -2, 3),
    ("besseli", 2, -5, -1),
    ("besseli", "1/3", "1/8", 9),
    ("lowergamma", "1/3", 0, 9),
    ("elliptic_k", 0, -9, "63/64"),
    ("digamma", 0, "-63/64", "-1/64"),
    ("zeta", 0, 0, "63/64"),
    ("zeta", 0, "65/64", 9),
    ("LambertW", 0, "-1/4", 9),
    ("LambertW", -1, "-1/4", "-1/64"),
    ("erfinv", 0, "-63/64", "63/64"),
    ("loggamma", 0, 2, 10**9),
]
TURNING = [
    ("Si", 0, 2, 8),
    ("Ci", 0, "1/8", 6),
    ("besselj", 0, -2, 5),
    ("besselj", "1/3", "1/64", 2),
    ("besselj", "-1/3", 3, "7/2"),
    ("besseli", 2, -1, 1),
    ("besseli", "-1/3", "1/2", 1),
    ("lowergamma", 2, -1, 1),
    ("loggamma", 0, "5/4", "7/4"),
]


def bounds(name, parameter, low, high, bits=64):
    ops = arithmetic(bits)
    box = ops.number(QQ(low))[0], ops.number(QQ(high))[1]
    return list(map(exact, BASIC_FUNCTIONS[name].enclose(ops, box, QQ(parameter))))


def samples(name, parameter, low, high):
    function = ORACLES.get(name, lambda _, x: getattr(mp, name.lower())(x))
    points = (QQ(low) + (QQ(high) - QQ(low)) * k / 8 for k in range(9))
    return [exact(function(number(QQ(parameter)), number(x))) for x in points]


@pytest.mark.parametrize("bits", [64, 2048])
@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        *((name, a, a + w) for name in ("sin", "cos") for a in range(-4, 5) for w in (0, 1, 3)),
        ("gamma", 1, 2),
        ("gamma", Fraction(-9, 10), Fraction(-1, 10)),
        ("gamma", Fraction(1, 100), 5),
        ("gamma", Fraction(-19, 10), Fraction(-3, 2)),
        ("erf", -2, 1),
        ("cosh", -1, 2),
        ("erfc", 3, 3),
        ("erfc", 60, 61),
    ],
)
def test_interval_holds_the_function_throughout(bits, name, low, high):
    ops = arithmetic(bits)
    box = ops.number(QQ(low))[0], ops.number(QQ(high))[1]
    least, greatest = map(exact, getattr(ops, name)(box))
    for k in range(9):
        point = fraction(low + (high - low) * Fraction(k, 8))
        with mp.workprec(bits + 200):
            assert least <= exact(real_value(getattr(mp, name), number(point))) <= greatest


@pytest.mark.parametrize("name", ["add", "sub", "mul", "div"])
@pytest.mark.parametrize("a", [Fraction(3, 7), Fraction(-1, 3)])
@pytest.mark.parametrize("b", [Fraction(5, 11), Fraction(-9, 13)])
def test_arithmetic_rounds_outward_at_its_own_precision(name, a, b):
    ops = arithmetic(200)
    right = getattr(operator, "truediv" if name == "div" else name)(a, b)
    low, high = map(gmpy2.mpq, getattr(ops, name)(ops.number(QQ(a)), ops.number(QQ(b))))
    assert low < QQ(right) < high < low + QQ(1) / 2**190


@pytest.mark.parametrize("case", MONOTONE + TURNING, ids=str)
def test_bounds_hold_throughout_a_wide_interval(case):
    (least, greatest), values = bounds(*case), samples(*case)
    assert least <= min(values) <= max(values) <= greatest


@pytest.mark.parametrize("case", MONOTONE, ids=str)
def test_bounds_on_a_monotone_function_are_tight(case):
    (least, greatest), values = bounds(*case), samples(*case)
    assert greatest - least < (max(values) - min(values)) * (1 + Fraction(1, 2**55))


@pytest.mark.parametrize(
    "case",
    [
        ("Ei", 0, -1, 1),
        ("Ci", 0, -1, 1),
        ("Chi", 0, -1, 1),
        ("zeta", 0, "1/2", 2),
        ("digamma", 0, "-3/2", "-1/2"),
        ("loggamma", 0, 0, 3),
        ("LambertW", 0, -1, 1),
        ("LambertW", -1, "-1/4", 1),
        ("erfinv", 0, 0, 1),
        ("elliptic_k", 0, 0, 1),
        ("elliptic_k", 0, 0, 2),
        ("besselj", "-1/3", 0, 1),
        ("erfi", 0, 1, 10**9),
    ],
    ids=str,
)
def test_pole_edge_or_overflow_gives_no_bounds(case):
    with pytest.raises(Unbounded):
        bounds(*case)


def test_value_below_the_range_of_mpfr_keeps_a_positive_upper_bound():
    ops = arithmetic(64)
    low, high = ops.erfc(ops.number(10**9))
    assert low == 0 < high < ops.number(QQ(1) / 10**999)[0]


@pytest.mark.parametrize("bits", [2, 5000])
def test_callers_precision_changes_no_bound(bits):
    usual = bounds("besselj", "1/3", 1, 1, bits=300)
    with flint.ctx.workprec(bits):
        assert bounds("besselj", "1/3", 1, 1, bits=300) == usual


def test_callers_precision_is_restored():
    with flint.ctx.workprec(77):
        bounds("zeta", 0, 2, 3)
        assert flint.ctx.prec == 77


def test_callers_precision_is_restored_after_an_error():
    with flint.ctx.workprec(77):
        with pytest.raises(ZeroDivisionError):
            at_point(lambda _: 1 // 0, ONE_INTERVAL[0], 300)
        assert flint.ctx.prec == 77


def test_threads_get_the_bounds_that_one_thread_gets():
    def work(bits):
        return bounds("besselj", "1/3", "1/3", "1/3", bits)

    precisions = [64, 1024, 128, 512] * 100
    alone, usual_interval = list(map(work, precisions)), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with flint.ctx.workprec(77), ThreadPoolExecutor(4) as pool:
            assert (list(pool.map(work, precisions)), flint.ctx.prec) == (alone, 77)
    finally:
        sys.setswitchinterval(usual_interval)
