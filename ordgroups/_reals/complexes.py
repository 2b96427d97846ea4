"""Complex numbers as pairs of formal sums, for reading real values that sympy writes with `I`.

Roots and logarithms take the principal branch, as in sympy.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ordgroups._reals import elementary, identities, sums
from ordgroups._reals.atoms import FormalSum
from ordgroups._reals.elementary import multiply
from ordgroups._reals.signs import sign
from ordgroups._reals.sums import HALF, ONE_SUM, add, scale, subtract
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power


class Complex(NamedTuple):
    """The number re + i·im.

    `norm` is |z|². It is carried along, because computing it as re² + im² would leave sums such as
    cos² + sin² in place of 1.
    """

    re: FormalSum
    im: FormalSum
    norm: FormalSum


def from_parts(re: FormalSum, im: FormalSum | None = None) -> Complex:
    """Make a complex number from its real and imaginary parts."""
    im = im or {}
    return Complex(re, im, add(multiply(re, re), multiply(im, im)))


def plus(z: Complex, w: Complex) -> Complex:
    return from_parts(add(z.re, w.re), add(z.im, w.im))


def times(z: Complex, w: Complex) -> Complex:
    re = subtract(multiply(z.re, w.re), multiply(z.im, w.im))
    return Complex(re, add(multiply(z.re, w.im), multiply(z.im, w.re)), multiply(z.norm, w.norm))


def conjugate(z: Complex) -> Complex:
    return z._replace(im=scale(z.im, -1))


def _from_polar(modulus: FormalSum, angle: FormalSum) -> Complex:
    """Return modulus·exp(i·angle)."""
    return Complex(
        multiply(modulus, identities.cos(angle)),
        multiply(modulus, identities.sin(angle)),
        multiply(modulus, modulus),
    )


def exp(z: Complex) -> Complex:
    return _from_polar(identities.exp(z.re), z.im)


def argument(z: Complex) -> FormalSum:
    """Return the principal argument of z ≠ 0, in (−π, π]."""
    return elementary.atan2(z.im if sign(z.im) else {}, z.re)


def log(z: Complex) -> Complex:
    return from_parts(scale(elementary.log(z.norm), HALF), argument(z))


def power(z: Complex, w: Complex) -> Complex:
    """Return the principal value of z^w."""
    q = None if w.im else sums.as_rational(w.re)
    if q is None:
        return exp(times(w, log(z)))
    if q.denominator > 1:
        if not sign(z.im):  # On the real axis the argument is 0 or π.
            side, modulus = sign(z.re), elementary.absolute(z.re)
            return _from_polar(
                elementary.power(modulus if side else {}, q),
                scale(identities.PI_SUM, q * (side < 0)),
            )
        return _from_polar(elementary.power(z.norm, q / 2), scale(argument(z), q))
    if q < 0:
        inverse = elementary.power(z.norm, mpq(-1))
        z = Complex(multiply(z.re, inverse), scale(multiply(z.im, inverse), -1), inverse)
    return whole_power(z, int(abs(q)), times, from_parts(ONE_SUM))


def _exponential_pair(rate: Complex, weight: Complex, parity: int, z: Complex) -> Complex:
    """Return weight·(exp(rate·z) + parity·exp(−rate·z)), which gives cos, sin, cosh and sinh."""
    back = exp(times(times(from_parts(sums.constant(-1)), rate), z))
    return times(weight, plus(exp(times(rate, z)), times(from_parts(sums.constant(parity)), back)))


UNIT_I = from_parts({}, ONE_SUM)
# The functions that take a complex argument, under the names of sympy's classes.
FUNCTIONS: dict[str, Callable[[Complex], Complex]] = {
    "exp": exp,
    "log": log,
    "conjugate": conjugate,
    "re": lambda z: from_parts(z.re),
    "im": lambda z: from_parts(z.im),
    "arg": lambda z: from_parts(argument(z)),
    "Abs": lambda z: from_parts(elementary.power(z.norm, HALF)),
    "cos": partial(_exponential_pair, UNIT_I, from_parts(sums.constant(HALF)), 1),
    "sin": partial(_exponential_pair, UNIT_I, from_parts({}, sums.constant(-HALF)), -1),
    "cosh": partial(_exponential_pair, from_parts(ONE_SUM), from_parts(sums.constant(HALF)), 1),
    "sinh": partial(_exponential_pair, from_parts(ONE_SUM), from_parts(sums.constant(HALF)), -1),
}
