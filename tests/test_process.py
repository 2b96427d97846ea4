"""The process is the user's: the library leaves sympy and the import system as it found them."""

import warnings

import mpmath
import pytest
import sympy
from sympy import exp, sin, sqrt
from sympy.abc import x
from sympy.core.cache import cacheit, clear_cache
from sympy.integrals import manualintegrate as by_hand

from ordgroups import Segment, allocate
from ordgroups._calculus.closed_forms import _run_limited
from tests.oracles import run_python


def cut_offs(prepare, search, step):
    """Yield after each run of a search that is cut off later and later, until it finishes."""
    for calls in range(0, 10**6, step):
        prepare()
        if _run_limited(search, calls) is not None:
            assert calls > 0
            return
        yield
    pytest.fail("The search never finished.")


def test_sympy_integrates_a_formula_after_an_allocation_cut_off_its_search():
    f = x**2 * sqrt(1 + exp(x**3))
    clear_cache()
    allocate(Segment(f, (x, 0, 1)), [0, 1], ["1/2", "1/2"])
    assert by_hand._integral_cache == {}
    antiderivative = by_hand.manualintegrate(f, x)
    assert not antiderivative.has(sympy.Integral)
    assert abs((antiderivative.diff(x) - f).subs(x, 1).n()) < 1e-12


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


def test_allocation_keeps_sympys_cache():
    remembered = cacheit(lambda: object())
    first = remembered()
    assert allocate(Segment(exp(x), (x, 0, 1)), [0, 1], ["1/2", "1/2"]).is_exact
    assert remembered() is first


def test_import_hook_leaves_once_sympy_is_loaded_and_no_finder_is_skipped():
    program = """
import sys
asked = set()
class Finder:
    def find_spec(self, name, path=None, target=None):
        asked.add(name)
import gmpy2
sys.meta_path.insert(0, Finder())
import ordgroups, sympy
print([f for f in sys.meta_path if type(f).__module__.startswith("ordgroups")])
loaded = {m.__name__ for name, m in sys.modules.items() if name.startswith("sympy.")}
print(loaded - asked, repr(sympy.sympify(gmpy2.mpq(1, 3))))
"""
    assert run_python("-c", program) == "[]\nset() 1/3\n"
