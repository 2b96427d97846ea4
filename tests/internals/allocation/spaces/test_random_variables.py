"""What `sympy.stats` says of a distribution is checked before it is used."""

import pytest
from sympy import Rational as R
from sympy import stats

from ordgroups import InputError, VerificationError, allocate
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
