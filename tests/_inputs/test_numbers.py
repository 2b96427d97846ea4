"""Every kind of number converts exactly, and a float means its shortest decimal."""

from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import QQ, RR, ZZ, InputError, Matrix
from tests.oracles import fraction

TENTH = Fraction(1, 10)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, TENTH),
        (np.float16(0.1), TENTH),
        (np.float32(0.1), TENTH),
        (np.longdouble("0.1"), TENTH),
        (gmpy2.mpfr("0.1"), TENTH),
        (gmpy2.mpfr("-0.1", 200), -TENTH),
        (gmpy2.mpfr("0." + "123456789" * 4, 200), Fraction("0." + "123456789" * 4)),
        (gmpy2.mpfr(0), 0),
        (sympy.Float(0.1), TENTH),
        (sympy.Float("-0.1", 40), -TENTH),
        (Decimal("0.10"), TENTH),
        (1e23, 10**23),
        (5e-324, Fraction(5, 10**324)),
        ("-.5", Fraction(-1, 2)),
        ("5.", 5),
        (" −3 / 4 ", Fraction(-3, 4)),
        ("+3/-4", Fraction(-3, 4)),
        ("1E−2", Fraction(1, 100)),
        ("010", 10),
        (np.int64(7), 7),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.True_, 1),
        (2 + 0j, 2),
        (gmpy2.mpz(7), 7),
        (sympy.Rational(1, 3), Fraction(1, 3)),
        (Fraction(gmpy2.mpq(1, 3)), Fraction(1, 3)),
        (RR("1/3"), Fraction(1, 3)),
        ((1 + sympy.sqrt(2)) ** 2 - 2 * sympy.sqrt(2), 3),
    ],
)
def test_rational_converts_exactly(value, expected):
    assert type(QQ(value)) is gmpy2.mpq
    assert fraction(QQ(value)) == expected
    assert value in QQ


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_every_kind_of_float_means_its_shortest_decimal(x):
    for form in (x, np.float64(x), gmpy2.mpfr(x), sympy.Float(x)):
        assert fraction(QQ(form)) == Fraction(repr(x))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1,5", "comma"),
        ("4,934", "thousands"),
        ("1 1/2", "mixed number"),
        ("1 000", "grouped"),
        ("1_000", "grouped"),
        ("1/0", "zero"),
        ("sqrt(4)", "never evaluated"),
        ("0x10", "not a number"),
        ("nan", "not a number"),
        (".", "not a number"),
        ("1e999999999999", "exponent"),
        ("1e-100001", "exponent"),
        (Decimal("1e999999999"), "exponent"),
        (gmpy2.mpfr("1e200000"), "exponent"),
        pytest.param("9" * 100_001, "limit", id="long"),
        (float("nan"), "missing"),
        (Decimal("sNaN"), "missing"),
        (None, "missing"),
        (np.float32("nan"), "missing"),
        (pd.NA, "missing"),
        (float("inf"), "infinite"),
        (np.float32("inf"), "infinite"),
        (Decimal("inf"), "infinite"),
        (sympy.oo, "not a real"),
        (1j, "not real"),
        (np.timedelta64(3, "s"), "not a number"),
        (b"1", "not a number"),
    ],
)
def test_refusal_names_its_cause(value, cause):
    for group in (ZZ, QQ, RR):
        assert value not in group
        with pytest.raises(InputError, match=cause):
            group(value)


def test_text_at_the_limits_is_read():
    assert ZZ("1e100000") == 10**100_000
    assert ZZ("9" * 100_000) == 10**100_000 - 1


def test_integers_refuse_a_fraction_and_never_truncate():
    assert type(ZZ(np.int64(3))) is int
    assert 2.7 not in ZZ


def test_irrational_is_not_in_the_rationals():
    assert sympy.sqrt(2) not in QQ


def test_ambient_precision_changes_nothing():
    x = gmpy2.mpfr("-0.123456789012345678901234567", 120)
    with gmpy2.context(precision=8, round=gmpy2.RoundUp):
        assert fraction(QQ(x)) == Fraction("-0.123456789012345678901234567")
        assert RR(sympy.sqrt(2)) < RR("1.4142135623730951")
        assert float(RR(sympy.sqrt(3))) == 3**0.5


def test_error_can_mention_a_huge_number():
    with pytest.raises(InputError, match="5001 digits"):
        Matrix([[Fraction(10**5000 + 1, 2)]], ZZ)
