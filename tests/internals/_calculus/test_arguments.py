"""No argument of a function is ignored."""

import sympy

from ordgroups._calculus import compiled_formula


def test_only_the_known_functions_take_a_second_argument():
    names = [
        *compiled_formula._DIRECT,
        *compiled_formula._RECIPROCAL_OF,
        *compiled_formula.OF_RECIPROCAL,
        "Abs",
        "sign",
    ]
    assert [name for name in names if set(getattr(sympy, name).nargs) != {1}] == ["log"]
