"""Each constant and function is enclosed to the last bit, against mpmath at a higher precision.

The arguments are short binary fractions, which every precision holds exactly. So no slack in an
argument can hide an end of the result that is rounded the wrong way.
"""

import operator
import random
from fractions import Fraction
from functools import cache, partial
from itertools import product

import pytest
import sympy

from ordgroups import QQ
from ordgroups._reals import elementary, special_functions
from ordgroups._reals.enclosures import enclose
from ordgroups._reals.from_sympy import _CONSTANTS, SympyReader
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.intervals import ZERO_INTERVAL, Arithmetic, arithmetic
from tests._reals.oracle import exact, mp, number, real_value
from tests._reals.test_functions import ORACLES, WITH_ORDER

PRECISIONS = [24, 25, 53, 64, 65, 127, 128, 256]
HIGH_PRECISIONS = [1024, 1025, 2048]  # Sines, cosines and the caches change their method here.

CONSTANTS = {
    "Pi": lambda: +mp.pi,
    "EulerGamma": lambda: +mp.euler,
    "Catalan": lambda: +mp.catalan,
    "Exp1": lambda: +mp.e,
    "GoldenRatio": lambda: +mp.phi,
    "TribonacciConstant": lambda: (1 + sum(mp.cbrt(19 + s * mp.sqrt(297)) for s in (1, -1))) / 3,
}
SPECIAL_CONSTANTS = ["EulerGamma", "Catalan"]
# From a name and a parameter to the oracle, and the range that arguments are drawn from.
SPECIAL = {
    ("Si", 0): (mp.si, -9, 9),
    ("Shi", 0): (mp.shi, -9, 9),
    ("Ci", 0): (mp.ci, 0, 9),
    ("Chi", 0): (mp.chi, 0, 9),
    ("Ei", 0): (mp.ei, -9, 9),
    ("erfi", 0): (mp.erfi, -3, 3),
    ("besselj", 0): (partial(mp.besselj, 0), -9, 9),
    ("besselj", 3): (partial(mp.besselj, 3), -9, 9),
    ("besselj", "1/3"): (lambda x: mp.besselj(mp.one / 3, x), 0, 9),
    ("besselj", "-5/2"): (partial(mp.besselj, -2.5), 0, 9),
    ("besseli", 1): (partial(mp.besseli, 1), -9, 9),
    ("besseli", "-1/3"): (lambda x: mp.besseli(-mp.one / 3, x), 0, 9),
    ("lowergamma", "1/3"): (lambda x: mp.gammainc(mp.one / 3, 0, x), 0, 9),
    ("elliptic_k", 0): (mp.ellipk, -3, 1),
    ("digamma", 0): (mp.digamma, -4, 9),
    ("zeta", 0): (mp.zeta, 0, 4),
    ("LambertW", 0): (mp.lambertw, -0.35, 2),
    ("LambertW", -1): (lambda x: mp.lambertw(x, -1), -0.35, 0),
    ("erfinv", 0): (mp.erfinv, -1, 1),
    ("loggamma", 0): (mp.loggamma, 0, 9),
}
ELEMENTARY = {
    **{
        name: (getattr(mp, name), -5, 5)
        for name in ("exp", "sin", "cos", "atan", "sinh", "cosh", "tanh", "erf", "erfc", "gamma")
    },
    "log": (mp.log, 0, 9),
    "asin": (mp.asin, -1, 1),
}
EXACT = {"neg": operator.neg, "abs": abs}
BINARY = {"add": operator.add, "sub": operator.sub, "mul": operator.mul, "div": operator.truediv}


def draw_boxes(seed, low, high):
    """Four points and four short intervals in a range. None of them meets an integer."""
    rng = random.Random(str(seed))
    for width in [0, Fraction(1, 2**16)] * 4:
        start = Fraction(rng.randrange(int(low * 2048), int(high * 2048)) * 2 + 1, 4096)
        yield start, start + width


def interval(ops, box):
    return ops.number(QQ(box[0]))[0], ops.number(QQ(box[1]))[1]


def assert_encloses(ends, values, bits):
    """The ends hold all the values. Where there is just one, they lose at most 8 bits."""
    low, high = map(exact, ends)
    assert low <= min(values) <= max(values) <= high, bits
    if len(set(values)) == 1:
        assert high - low <= max(abs(values[0]), 1) / Fraction(2 ** (bits - 8)), bits


def assert_follows(rule, oracle, boxes, precisions=PRECISIONS):
    for box in boxes:
        with mp.workprec(max(precisions) + 100):
            values = [exact(real_value(oracle, number(end))) for end in set(box)]
        for ops in map(arithmetic, precisions):
            assert_encloses(rule(ops, interval(ops, box)), values, ops.bits)


@cache
def constant_value(name):
    with mp.workprec(max(HIGH_PRECISIONS) + 100):
        return exact(real_value(CONSTANTS[name]))


def test_every_constant_has_an_oracle():
    assert set(CONSTANTS) == {*_CONSTANTS, "TribonacciConstant"}


def test_every_basic_function_has_an_oracle():
    special = {*SPECIAL_CONSTANTS, *(name for name, _ in SPECIAL)}
    assert set(BASIC_FUNCTIONS) - {*ELEMENTARY, *EXACT} == special


def test_every_function_that_is_read_has_an_oracle():
    assert {*elementary.FUNCTIONS, *special_functions.FUNCTIONS} == {*ORACLES, *WITH_ORDER}


def test_every_interval_operation_has_an_oracle():
    operations = {name for name in vars(Arithmetic) if not name.startswith("_")}
    give_no_interval = {"width", "middle", "avoids_poles_of_gamma"}
    assert operations - give_no_interval == {*ELEMENTARY, *EXACT, *BINARY, "number", "pi", "power"}


@pytest.mark.parametrize("name", CONSTANTS)
def test_constant_is_enclosed_at_every_precision(name):
    x = SympyReader({}).read(getattr(sympy.S, name))
    for bits in [*range(24, 70), 128, 256, *HIGH_PRECISIONS]:
        assert_encloses(enclose(x, bits), [constant_value(name)], bits)


@pytest.mark.parametrize("name", SPECIAL_CONSTANTS)
def test_rule_for_a_constant_rounds_outward(name):
    for bits in PRECISIONS + HIGH_PRECISIONS:
        ends = BASIC_FUNCTIONS[name].enclose(arithmetic(bits), ZERO_INTERVAL, QQ(0))
        assert_encloses(ends, [constant_value(name)], bits)


@pytest.mark.parametrize(("name", "parameter"), SPECIAL)
def test_special_function_rounds_outward(name, parameter):
    oracle, low, high = SPECIAL[name, parameter]
    boxes = draw_boxes((name, parameter), low, high)
    assert_follows(
        lambda ops, x: BASIC_FUNCTIONS[name].enclose(ops, x, QQ(parameter)), oracle, boxes
    )


@pytest.mark.parametrize("name", ELEMENTARY)
def test_elementary_function_rounds_outward(name):
    oracle, low, high = ELEMENTARY[name]
    assert_follows(getattr(Arithmetic, name), oracle, draw_boxes(name, low, high))


@pytest.mark.parametrize("name", ["sin", "cos"])
def test_sinusoid_rounds_outward_at_high_precision(name):
    boxes = draw_boxes(name, -5, 5)
    assert_follows(getattr(Arithmetic, name), getattr(mp, name), boxes, HIGH_PRECISIONS)


@pytest.mark.parametrize("exponent", [7, 8, -1, -6, "1/2", "1/3", "7/5", "-2/3", "1/65", "-70/67"])
def test_power_rounds_outward(exponent):
    e = QQ(exponent)
    boxes = draw_boxes(exponent, -5 if e.denominator == 1 else 0, 5)
    assert_follows(lambda ops, x: ops.power(x, e), lambda x: x ** number(e), boxes)


def test_rational_rounds_outward():
    for q, bits in product([Fraction(1, 3), Fraction(-22, 7), Fraction(3**200)], PRECISIONS):
        assert_encloses(arithmetic(bits).number(QQ(q)), [q], bits)


def long_boxes(seed):
    """Intervals with ends of 300 bits: points and wide ones, on each side of zero and across it."""
    rng = random.Random(seed)
    a, b = sorted(Fraction(rng.getrandbits(300) | 1 << 299, 2**299) for _ in range(2))
    return [(a, a), (-b, -b), (a, b), (-b, -a), (-a, b), (-b, a)]


@pytest.mark.parametrize("name", EXACT)
def test_change_of_sign_rounds_a_longer_argument_outward(name):
    for box, bits in product(long_boxes(name), PRECISIONS):
        ends = getattr(arithmetic(bits), name)(interval(arithmetic(300), box))
        assert_encloses(ends, list(map(EXACT[name], box)), bits)


@pytest.mark.parametrize("name", BINARY)
def test_operation_rounds_outward_for_every_pair_of_signs(name):
    for x, y, bits in product(long_boxes(1), long_boxes(2), PRECISIONS):
        if name != "div" or y[0] * y[1] > 0:
            ends = getattr(arithmetic(bits), name)(*(interval(arithmetic(300), z) for z in (x, y)))
            assert_encloses(ends, [BINARY[name](a, b) for a, b in product(x, y)], bits)
