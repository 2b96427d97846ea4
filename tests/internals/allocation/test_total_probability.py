"""The total probability of a random variable is checked by the reader, and again by `verify`."""

from fractions import Fraction

import pytest
from sympy import Rational as R
from sympy import stats

from ordgroups import Cells, InputError, VerificationError, allocate
from ordgroups.allocation.spaces import random_variables
from ordgroups.allocation.spaces.core import distributions
from tests.allocation.spaces.test_random_variables import WRONG_TOTALS, mean


def test_wrong_support_that_is_not_foreseen_is_refused(monkeypatch):
    monkeypatch.setattr(distributions, "support", lambda law: (R(0), R(1, 2)))
    with pytest.raises(InputError, match="support"):
        mean(stats.Beta("B", 2, 2))


@pytest.mark.parametrize("variable", WRONG_TOTALS, ids=["finite", "exact", "bounded"])
def test_verify_finds_a_total_that_the_reader_let_through(variable, monkeypatch):
    monkeypatch.setattr(random_variables, "may_be_one", lambda low, high: True)
    a = allocate(variable, [0, 1], shares=[1, 1], rtol=1e-2)
    with pytest.raises(VerificationError, match="whole"):
        a.verify()


def as_random_variable(total):
    """Allocate a cell of this area, which claims to be the outcome of a random variable."""
    a = allocate(Cells([5], [total]), [1], [total])
    a._backend.is_probability = True
    return a


@pytest.mark.parametrize("side", [-1, 1])
def test_total_probability_may_miss_one_by_rounding_and_no_more(side):
    assert as_random_variable(1 + side * Fraction(1, 10**12)).verify()
    with pytest.raises(VerificationError, match="random variable"):
        as_random_variable(1 + side * Fraction(1, 10**12 - 1)).verify()


def test_wrong_total_probability_is_stated():
    with pytest.raises(VerificationError, match="0.25"):
        as_random_variable(Fraction(1, 4)).verify()
