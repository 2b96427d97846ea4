"""The conditions and the values of cases, and how they are shown."""

import pytest
import sympy
from sympy.abc import a, b, c

from ordgroups import UndecidedError
from ordgroups.symbolic import cases


def test_conditions_hold_nothing_implied():
    (case,) = cases(lambda a, b, c: a, lambda a, b, c: a < c and a < b and b < c and a <= c)
    assert set(case.conditions) == {a < b, b < c}


def test_cycle_of_weak_inequalities_becomes_equations():
    (case,) = cases(lambda a, b, c: a, lambda a, b, c: a <= b <= c <= a and b > 0)
    assert sum(isinstance(x, sympy.Eq) for x in case.conditions) == 2
    assert len(case.conditions) == 3


def test_elements_compare_after_the_run_as_far_as_is_settled():
    ((x, y, z),) = [case.value for case in cases(lambda a, b, c: (a, b, c), lambda a, b: 0 < a < b)]
    assert x < y < 2 * y
    assert x != y
    assert y != x
    assert abs(x - y) == y - x
    assert sympy.sympify(2 * x - z) == 2 * a - c
    with pytest.raises(UndecidedError, match="leave open"):
        max(x, z)


def test_elements_of_two_cases_do_not_mix():
    first, second = (case.value for case in cases(lambda a, b: max(a, b)))
    with pytest.raises(TypeError, match="another case"):
        first + second


def test_cases_print_as_a_table():
    found = cases(lambda *x: sorted(x)[1], symbols="a b c")
    assert "a ≤ b ≤ c   b" in repr(found).splitlines()
    assert "<td>c &lt; b &lt; a</td><td>b</td>" in found._repr_html_()
    assert r"a \le b \le c & b" in sympy.latex(found)


def test_symbol_name_stays_text_in_html():
    assert "<b>" not in cases(abs, symbols=["<b>"])._repr_html_()


def test_long_table_is_cut_short_with_a_count():
    found = cases(lambda *x: [t > 0 for t in x], symbols="a b c d e")
    assert "32" in repr(found).splitlines()[-1]
