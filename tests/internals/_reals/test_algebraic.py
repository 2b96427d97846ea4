"""The separation bound, where a wrong answer would rarely show, against exact oracles."""

import pytest
import sympy
from sympy import CRootOf, cos, pi, sqrt
from sympy.abc import x

from ordgroups import RR
from ordgroups._reals import algebraic
from ordgroups._reals.normal_form import Normalizer

QUINTIC = x**5 - x - 1
CUBIC = x**3 - 4 * x + 1


@pytest.mark.parametrize(
    "value",
    [
        sqrt(2) + sqrt(3) / 7,
        sqrt(6) + sqrt(10) + sympy.cbrt(5),
        sqrt(1 + sqrt(3)) / 3 - 100,
        1 / (sympy.cbrt(2) + 5),
        (sympy.cbrt(3) - 1) ** sympy.Rational(-2, 3),
        CRootOf(QUINTIC, 0),
        CRootOf(7 * x**3 - 100 * x + 1, 1),
        CRootOf(CUBIC, 0) + 2 * CRootOf(CUBIC, 1),
        cos(pi / 8 + pi / 16),
        cos(pi / 11) + sqrt(2),
    ],
    ids=str,
)
def test_bounds_cover_the_minimal_polynomial(value):
    """With x = U/L, the degree is at most D, and the Mahler measure at most max(u, l)^D."""
    terms = RR(value)._terms
    terms = Normalizer(terms, 4096, search=False).normalize(terms)
    minimal = sympy.minimal_polynomial(value, x, polys=True)
    roots = minimal.nroots(n=30, maxsteps=500)
    measure = abs(minimal.LC()) * sympy.prod(max(1, abs(root)) for root in roots)
    assert algebraic.degree_bound(terms) >= minimal.degree()
    assert 2 ** float(max(algebraic._conjugate_bounds(terms))) >= measure ** (1 / minimal.degree())
