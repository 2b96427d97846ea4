"""The zero test in cyclotomic fields: for square roots, and cosines of rational multiples of π.

Such numbers lie in Q(ζ), where ζ is a primitive n-th root of unity for a suitable n. Each is U/L
with U and L in Z[ζ], and it is zero exactly when U is.

Z[ζ] is the ring of integer polynomials in ζ modulo the cyclotomic polynomial Φₙ. The remainder of a
polynomial is unique, so it decides whether U is zero, and its coefficients serve as coordinates.
FLINT does the arithmetic.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import starmap
from typing import TYPE_CHECKING

import gmpy2

from ordgroups._reals import identities, sums
from ordgroups._reals.atoms import (
    BRACKETS,
    CIS_PI,
    MAX_RECURSION_DEPTH,
    Atom,
    FormalSum,
    Monomial,
    Power,
    all_powers,
)
from ordgroups._reals.sums import HALF
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups._support.squaring import whole_power

if TYPE_CHECKING:
    from flint import fmpz_poly

_SIZE_BUDGET_FACTOR = 32  # An element of Z[ζ] may have this many times the budget in bits.
_WORK_BUDGET_FACTOR = 2**12  # All the products together may handle this many times the budget.
_REDUCTION_BITS = 32  # Reducing modulo Φₙ may lengthen a coefficient, so this much more is allowed.
_MAX_ORDER = 2**20  # The largest n.
_MAX_BASIS = 1000  # The largest degree of a field in which coordinates are found.

# p: (q, a, b), where 2·sin(qπ) = √(a + b·√p).
_SINES_AS_NESTED_RADICALS = {5: (mpq(2, 5), mpq(5, 2), HALF), 2: (mpq(3, 8), mpq(2), mpq(1))}

# A power a^e such that the monomials need only integer powers of it. See `_as_integer_power`.
_BasicPower = tuple[Atom, mpq]


def is_zero(x: FormalSum, budget: int) -> bool | None:
    """Decide whether x is zero. Both True and False are proved.

    The result is `None` if x is not seen to be cyclotomic, or is too large for the budget.
    """
    products = 1 + len(x) + len(list(_powers_outside_functions([x])))
    most_bits = min(_SIZE_BUDGET_FACTOR * budget, _WORK_BUDGET_FACTOR * budget // products)
    with suppress(sums.TooLarge):
        (numerator,), _ = _CyclotomicField([x], most_bits).over_one_denominator([x])
        return numerator.is_zero()
    return None


def power_basis_coordinates(
    numbers: Sequence[FormalSum], budget: int
) -> list[dict[Hashable, mpq]] | None:
    """Return the coordinates of the numbers in the basis 1, ζ, ζ², …, by the exponent of ζ.

    All are first multiplied by one nonzero factor, which changes no linear relation among them.
    The result is `None` if they are not seen to be cyclotomic, or if the field is too large.
    """
    with suppress(sums.TooLarge):
        field = _CyclotomicField(numbers, _SIZE_BUDGET_FACTOR * budget)
        if field.degree <= _MAX_BASIS:
            numerators, _ = field.over_one_denominator(numbers)
            return [{k: mpq(int(c)) for k, c in enumerate(p.coeffs()) if c} for p in numerators]
    return None


class _CyclotomicField:
    """A field Q(ζ) that contains some given numbers. It writes them as fractions over Z[ζ].

    `TooLarge` is raised if no such field is found, or if an element of Z[ζ] would take more than
    about `most_bits`.

    Attributes:
        order: The order n of ζ.
        degree: The degree φ(n) of the field.
    """

    def __init__(self, numbers: Sequence[FormalSum], most_bits: int) -> None:
        self.order = _order_of_field(numbers)
        self._modulus = flint.fmpz_poly.cyclotomic(self.order)
        self.degree: int = self._modulus.degree()
        self._coefficient_bits = most_bits // self.degree
        if self._coefficient_bits < max(map(len, numbers), default=0).bit_length():
            raise sums.TooLarge  # Even adding up the terms would take more.
        self._one: fmpz_poly = flint.fmpz_poly([1])
        self._bracketed: dict[_BasicPower, tuple[fmpz_poly, fmpz_poly]] = {}

    def over_one_denominator(
        self, numbers: Sequence[FormalSum]
    ) -> tuple[list[fmpz_poly], fmpz_poly]:
        """Return the numerator of each number, and their common denominator, without dividing.

        Let a basic power be N/D, and let its exponents range from `least` ≤ 0 to `most` ≥ 0. All
        the monomials are multiplied by N^(−least)·D^most. That turns (N/D)^e into
        N^(e − least)·D^(most − e), which has no negative exponent.
        """
        numbers = [{m: c * _cosine_correction(m) for m, c in x.items()} for x in numbers]
        exponents_of = {m: dict(map(_as_integer_power, m.factors)) for x in numbers for m in x}
        ranges: dict[_BasicPower, tuple[int, int]] = {}
        for exponents in exponents_of.values():
            for basic, e in exponents.items():
                least, most = ranges.get(basic, (0, 0))
                ranges[basic] = min(least, e), max(most, e)
        denominators = [
            (a, e) for (a, e), (least, _) in ranges.items() if least or a.kind in BRACKETS
        ]

        @lru_cache(maxsize=2 * len(denominators) + 64)  # All the powers could fill the memory.
        def cleared_power(basic: _BasicPower, e: int) -> fmpz_poly:
            (top, bottom), (least, most) = self._fraction(*basic), ranges[basic]
            return self._multiply(self._power(top, e - least), self._power(bottom, most - e))

        def cleared_monomial(exponents: Mapping[_BasicPower, int]) -> fmpz_poly:
            powers = dict.fromkeys(denominators, 0) | dict(exponents)
            return reduce(self._multiply, starmap(cleared_power, powers.items()), self._one)

        common = int(gmpy2.lcm(1, *(c.denominator for x in numbers for c in x.values())))
        numerators = []
        for x in numbers:
            terms = (int(c * common) * cleared_monomial(exponents_of[m]) for m, c in x.items())
            numerators.append(self._remainder(sum(terms, flint.fmpz_poly())))
        return numerators, common * cleared_monomial({})

    def _multiply(self, p: fmpz_poly, q: fmpz_poly) -> fmpz_poly:
        """Multiply in Z[ζ]. A factor of 1 costs nothing, so a linear sum is reduced only once."""
        if p.is_one() or q.is_one():
            return q if p.is_one() else p
        product = self._remainder(p * q)
        if product.height_bits() > self._coefficient_bits + _REDUCTION_BITS:
            raise sums.TooLarge
        return product

    def _remainder(self, p: fmpz_poly) -> fmpz_poly:
        """Reduce p modulo Φₙ. Using ζ^(n/2) = −1 first shortens the division."""
        half = self.order // 2
        remainder: fmpz_poly = (p.truncate(half) - p.right_shift(half)) % self._modulus
        return remainder

    def _power(self, p: fmpz_poly, n: int) -> fmpz_poly:
        return whole_power(p, n, self._multiply, self._one)

    def _fraction(self, a: Atom, exponent: mpq) -> tuple[fmpz_poly, fmpz_poly]:
        """Return the numerator and the denominator of a basic power."""
        if a.kind not in BRACKETS:
            polynomial = flint.fmpz_poly()
            for q in _as_roots_of_unity(a, exponent):
                half_turns, k = divmod(int(q * self.order), self.order // 2)
                polynomial[k] += -1 if half_turns % 2 else 1
            return polynomial, self._one
        if (a, exponent) not in self._bracketed:
            value = a.inner if exponent == 1 else _square_root_as_sine(a)
            (top,), bottom = self.over_one_denominator([value])
            self._bracketed[a, exponent] = top, bottom
        return self._bracketed[a, exponent]


def _as_roots_of_unity(a: Atom, exponent: mpq) -> list[mpq]:
    """Write a basic power as Σ exp(2πi·q), and list the q. A cosine is doubled for this."""
    if a is CIS_PI:
        return [exponent / 2]
    if a.kind == "cos":
        (q,) = a.inner.values()
        return [q / 2, -q / 2]
    if (p := a.argument) == 2:  # √2 = 2·cos(π/4).
        return [mpq(1, 8), mpq(-1, 8)]
    # The quadratic Gauss sum is √p if p ≡ 1 (mod 4), and i·√p if p ≡ 3.
    rotation = 0 if p % 4 == 1 else mpq(-1, 4)
    return [mpq(k * k, p) + rotation for k in range(p)]


def _order_of_field(numbers: Sequence[FormalSum]) -> int:
    """Return an even n whose cyclotomic field contains the numbers, or raise `TooLarge`."""
    order = 2
    for a, exponent in _powers_outside_functions(numbers):
        order = math.lcm(order, _order_needed(a, exponent))
        if not 0 < order <= _MAX_ORDER:
            raise sums.TooLarge
    return order


def _order_needed(a: Atom, exponent: mpq) -> int:
    """Return the order of a root of unity that this power needs, or 0 if we know of none."""
    if a is CIS_PI:
        return 2 * int(exponent.denominator)
    if a.kind == "integer":
        is_root_of_prime = exponent == HALF and a.argument < sums.SMALL_PRIME_LIMIT
        return 4 * a.argument if is_root_of_prime else 0
    if a.kind == "cos" and (q := sums.rational_ratio(a.inner, identities.PI_SUM)):
        return 2 * int(q.denominator)
    if a.kind not in BRACKETS:
        return 0
    if a.depth > MAX_RECURSION_DEPTH or exponent.denominator > 2:
        return 0
    if exponent.denominator == 1:
        return 1  # The atoms inside it are visited in their turn.
    sine = _square_root_as_sine(a)
    return _order_of_field([sine]) if sine else 0


def _powers_outside_functions(numbers: Sequence[FormalSum]) -> Iterator[Power]:
    """Yield the powers in the numbers and in their bracketed sums, but not those in any angle."""
    pending, seen = list(numbers), set()
    while pending:
        for power in (power for m in pending.pop() for power in m.factors):
            yield power
            if power.atom.kind in BRACKETS and power.atom not in seen:
                seen.add(power.atom)
                pending.append(power.atom.inner)


@lru_cache(maxsize=256)
def _square_root_as_sine(radicand: Atom) -> FormalSum:
    """Write √y as a multiple of a sine, for y = a + b·√5 or a + b·√2. Return {} on failure.

    sympy writes values such as tan(π/5) with these nested radicals.
    """
    y = radicand.inner
    for p, (q, a, b) in _SINES_AS_NESTED_RADICALS.items():
        square = sums.add(sums.constant(a), sums.scale(sums.power(sums.constant(p), HALF), b))
        if y.keys() == square.keys():
            factor = sums.power(sums.multiply(y, sums.power(square, mpq(-1))), HALF)
            if all(base.kind == "integer" for base, _ in all_powers(factor)):
                sine = identities.sin(sums.scale(identities.PI_SUM, q))
                return sums.multiply(factor, sums.scale(sine, 2))
    return {}


def _cosine_correction(m: Monomial) -> mpq:
    """Return a factor 1/2 for each cosine in m.

    A cosine is evaluated as twice its value, which lies in Z[ζ]. This factor makes up for that.
    """
    count = sum(int(e) for a, e in m.factors if a.kind == "cos")
    if abs(count) > _MAX_ORDER:
        raise sums.TooLarge
    return HALF**count


def _as_integer_power(power: Power) -> tuple[_BasicPower, int]:
    """Write a^(p/q) as the p-th power of a^(1/q). A root of unity is left as it is."""
    a, e = power
    if a is CIS_PI:
        return (a, e), 1
    return (a, mpq(1, e.denominator)), int(e.numerator)
