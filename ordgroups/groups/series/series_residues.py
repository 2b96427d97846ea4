"""Reducing the coefficients of a series modulo a prime, by a homomorphism of rings.

It works for rationals, and for rational expressions in real roots of rationals and in one
transcendental, such as π or the ε of a rational function. Roots of distinct primes satisfy no
relations but the plain ones (Besicovitch), so each may go to any such root modulo the prime. The
transcendental may go anywhere.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm, prod
from random import Random
from typing import Any

from ordgroups._reals import Real, as_expression, rational_value
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint, sympy
from ordgroups._support.sympy_nodes import standard_sympy

_RADICAND = 2**64  # A larger number under a root is not factored.
_ROOT_DEGREE = 120  # A root of higher degree is not sought modulo the prime.


class Residues:
    """The images of some coefficients in finite fields.

    Attributes:
        exist: Whether the coefficients are of a kind that can be reduced.
    """

    def __init__(self, values: Sequence[Any]) -> None:
        self._values = [_as_formula(x) for x in values]
        self._radicands: dict[Any, dict[int, int]] = {}  # Each with its prime factors.
        self._degree = 1  # The least common multiple of the degrees of the roots.
        self._others: set[Any] = set()
        for x in self._values:
            self._survey(x)
        self.exist = (
            self._degree <= _ROOT_DEGREE
            and len(self._others) <= 1
            and all(map(_is_transcendental, self._others))
        )

    def _survey(self, x: Any) -> None:
        """Note the roots in a formula, and the parts that are neither roots nor arithmetic."""
        if isinstance(x, mpq) or x.is_Rational:
            return
        if x.is_Add or x.is_Mul or (x.is_Pow and x.exp.is_Integer):
            for part in x.args:
                self._survey(part)
        elif x.is_Pow and x.exp.is_Rational and x.base.is_Integer and 0 < x.base < _RADICAND:
            self._radicands[x.base] = sympy.factorint(int(x.base))
            self._degree = lcm(self._degree, x.exp.q)
        else:
            self._others.add(sympy.E if _is_power_of_e(x) else x)

    def modulo(self, p: int, rng: Random) -> list[int] | None:
        """Reduce the coefficients, or return `None` if a root or an inverse is missing modulo p."""
        roots = {}
        for prime in {prime for factors in self._radicands.values() for prime in factors}:
            if not (found := flint.nmod_poly([-prime, *[0] * (self._degree - 1), 1], p).roots()):
                return None
            roots[prime] = min(int(root) for root, _ in found)
        transcendental = rng.randrange(1, p)

        def image(x: Any) -> int:
            if isinstance(x, mpq) or x.is_Rational:
                return int(x.numerator % p) * pow(int(x.denominator), -1, p)
            if x.is_Add or x.is_Mul:
                return (sum if x.is_Add else prod)(map(image, x.args)) % p
            if x in self._others:
                return transcendental
            if _is_power_of_e(x):
                return pow(transcendental, int(x.exp), p)
            if x.exp.is_Integer:
                return pow(image(x.base), int(x.exp), p)
            root = prod(roots[prime] ** n for prime, n in self._radicands[x.base].items())
            return pow(int(root), int(x.exp * self._degree), p)

        try:
            return [image(x) % p for x in self._values]
        except ValueError:  # Python's `pow` met a denominator that is zero modulo p.
            return None


def _is_transcendental(x: Any) -> bool:
    """Say whether x is a symbol, or is transcendental by Lindemann's theorem."""
    if isinstance(x, sympy.exp | sympy.log | sympy.sin | sympy.cos | sympy.atan):
        return bool(x.args[0].is_Rational and x.args[0] != (1 if x.func is sympy.log else 0))
    return bool(x.is_Symbol or x in (sympy.pi, sympy.E))


def _is_power_of_e(x: Any) -> bool:
    """Say whether x is e to a whole power, which sympy does not store as a power."""
    return isinstance(x, sympy.exp) and bool(x.exp.is_Integer)


def _as_formula(x: Any) -> Any:
    """Turn a coefficient into a rational if it is one, and otherwise into a sympy expression."""
    if isinstance(x, int | mpq):
        return mpq(x)
    if isinstance(x, Real):
        return as_expression(x) if (q := rational_value(x)) is None else mpq(q)
    with standard_sympy():
        return sympy.sympify(x)
