"""The step limit on sympy's searches does not count sympy's one-time setup."""

import sympy
from sympy.abc import x
from sympy.integrals import meijerint

from ordgroups._calculus.closed_forms.step_limit import attempt


def test_search_succeeds_though_sympy_first_needs_more_steps_to_build_its_table(monkeypatch):
    monkeypatch.setattr(meijerint, "_lookup_table", None)
    # The limit is 500,000 steps. With the table this takes 290,000, and without it 1,300,000.
    found = attempt(lambda: meijerint._rewrite_single(sympy.exp(-x), x), budget_divisor=8)
    assert found is not None
    assert (sympy.besselk,) in meijerint._lookup_table  # This is entered near the end.
