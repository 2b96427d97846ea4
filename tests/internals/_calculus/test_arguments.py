"""No argument of a function is ignored."""

import sympy

from ordgroups._calculus import compiled_formula
from ordgroups._reals import OF_RECIPROCAL, QUOTIENT_OF, RECIPROCAL_OF


def test_only_the_known_functions_take_a_second_argument():
    names = [*compiled_formula._DIRECT, *QUOTIENT_OF, *RECIPROCAL_OF, *OF_RECIPROCAL, "Abs", "sign"]
    assert [name for name in names if set(getattr(sympy, name).nargs) != {1}] == ["log"]
