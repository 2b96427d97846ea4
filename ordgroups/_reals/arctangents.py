"""The zero test for Machin-like formulas, such as 4·atan(1/5) − atan(1/239) − π/4.

atan(p/q) is the argument of the Gaussian integer q + p·i. So an integer combination of such
arctangents and π is, modulo π, the argument of a product of Gaussian integers. If that product is
real, the combination is a multiple of π. If it also lies between −1 and 1, it is zero.
"""

from __future__ import annotations

from ordgroups._reals import sums
from ordgroups._reals.atoms import PI, FormalSum, as_atom
from ordgroups._reals.enclosures import try_enclose
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power

_MAX_PRODUCT_BITS = 2**20


def arctangents_cancel(x: FormalSum) -> bool:
    """Try to prove that x is zero, as a rational combination of π and arctangents of rationals.

    False means only that no proof was found. x must not be the empty sum.
    """
    multiple = sums.scale(x, 1 / sums.content(x))  # Its coefficients are integers.
    arctangents = []  # A pair (q, n) for each term n·atan(q), with n > 0.
    for m, c in multiple.items():
        a = as_atom({m: mpq(1)})
        if a and a.kind == "atan" and (q := sums.as_rational(a.inner)):
            arctangents.append((q if c > 0 else -q, int(abs(c))))
        elif a is not PI:
            return False
    interval = try_enclose(multiple, 128)
    if not (interval and -1 < interval[0] <= interval[1] < 1):
        return False
    if sum(sums.bit_size(q) * n for q, n in arctangents) > _MAX_PRODUCT_BITS:
        return False
    product = 1, 0
    for q, n in arctangents:
        factor = whole_power((q.denominator, q.numerator), n, _gaussian_product, (1, 0))
        product = _gaussian_product(product, factor)
    return product[1] == 0


def _gaussian_product(z: tuple[int, int], w: tuple[int, int]) -> tuple[int, int]:
    """Multiply two Gaussian integers, each given as (real part, imaginary part)."""
    (a, b), (c, d) = z, w
    return a * c - b * d, a * d + b * c
