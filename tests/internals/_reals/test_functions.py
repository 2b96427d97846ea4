"""Every function that `RR` reads, against mpmath, and real numbers that sympy writes with `I`."""

from ordgroups._reals import elementary, special_functions
from tests._reals.test_functions import ORACLES, WITH_ORDER


def test_every_function_is_compared():
    assert {*elementary.FUNCTIONS, *special_functions.FUNCTIONS} == {*ORACLES, *WITH_ORDER}
