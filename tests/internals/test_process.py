"""The process is the user's: the library leaves sympy and the import system as it found them."""

import warnings

import mpmath
import pytest
import sympy
from sympy import exp, sin
from sympy.abc import x
from sympy.core.cache import clear_cache
from sympy.integrals import manualintegrate as by_hand

from ordgroups._calculus.closed_forms.step_limit import _run_limited


def cut_offs(prepare, search, step):
    """Yield after each run of a search that is cut off later and later, until it finishes."""
    for calls in range(0, 10**6, step):
        prepare()
        if _run_limited(search, calls) is not None:
            assert calls > 0
            return
        yield
    pytest.fail("The search never finished.")


def test_integration_by_parts_may_be_cut_off_anywhere():
    f = x**2 * sin(x)
    settings = list(warnings.filters), mpmath.mp.prec
    for _ in cut_offs(clear_cache, lambda: by_hand.manualintegrate(f, x), step=20_001):
        assert (by_hand._integral_cache, by_hand._parts_u_cache) == ({}, {})
        assert (warnings.filters, mpmath.mp.prec) == settings


def test_search_that_raises_leaves_no_mark_and_keeps_those_of_other_threads(monkeypatch):
    monkeypatch.setattr(by_hand, "_integral_cache", {x: None})
    monkeypatch.setattr(by_hand, "power_rule", lambda integral: 1 / 0)
    assert _run_limited(lambda: by_hand.manualintegrate(x**2, x), 10**6) is None
    assert by_hand._integral_cache == {x: None}


def test_cut_off_leaves_sympys_patterns_of_special_functions_usable(monkeypatch):
    def forget():
        monkeypatch.setattr(by_hand, "_wilds", [])
        monkeypatch.setattr(by_hand, "_special_function_patterns", [])

    def search():
        return by_hand.special_function_rule((exp(2 * x + 1) / x, x)).eval()

    for _ in cut_offs(forget, search, step=4001):
        assert search() == sympy.E * sympy.Ei(2 * x)


def test_cut_off_leaves_no_half_table_of_factorials(monkeypatch):
    def forget():
        monkeypatch.setattr(sympy.factorial, "_small_factorials", [])

    seven = sympy.Integer(7)
    for _ in cut_offs(forget, lambda: sympy.factorial.eval(seven), step=1):
        assert sympy.factorial.eval(seven) == 5040


def test_cut_off_leaves_no_fact_without_its_consequences():
    class Prime(sympy.Expr):
        def _eval_is_prime(self):
            return True

    made = []
    for _ in cut_offs(lambda: made.append(Prime()), lambda: made[-1].is_prime, step=7):
        assert (made[-1].is_integer, made[-1].is_positive, made[-1].is_zero) == (True, True, False)
