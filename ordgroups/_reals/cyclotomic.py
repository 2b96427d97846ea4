"""The zero test in cyclotomic fields: for square roots, and cosines of rational multiples of π.

Such numbers lie in Q(ζ), where ζ is a primitive n-th root of unity for a suitable n. Each is U/L
with U and L in Z[ζ], and it is zero exactly when U is.

U is tested with one large integer in place of a polynomial in ζ, as in Kronecker substitution.
Sending ζ to an integer t maps Z[ζ] onto the integers modulo Φₙ(t), where Φₙ is the cyclotomic
polynomial. If the image of U is not zero, neither is U. If it is zero, Φₙ(t) divides the norm of U.
We choose t so that t − 1 exceeds every conjugate of U in absolute value. Then the norm is smaller
than Φₙ(t), so it is zero, and U = 0.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import gmpy2

from ordgroups._reals import identities, sums
from ordgroups._reals.atoms import (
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

_MODULUS_BUDGET_FACTOR = 32  # The modulus Φₙ(t) may have this many times the budget in bits.
_WORK_BUDGET_FACTOR = 2**12  # All the products together may handle this many times the budget.
_MAX_ORDER = 2**20  # The largest n.
_MAX_BASIS = 1000  # The largest degree of a field in which coordinates are found.

# p: (q, a, b), where 2·sin(qπ) = √(a + b·√p).
_SINES_AS_NESTED_RADICALS = {5: (mpq(2, 5), mpq(5, 2), HALF), 2: (mpq(3, 8), mpq(2), mpq(1))}

# An element of a `_TargetRing`: an integer of Python or gmpy2, or a polynomial of FLINT.
_RingElement = Any
# A power a^e such that the monomials need only integer powers of it. See `_as_integer_power`.
_BasicPower = tuple[Atom, mpq]


class _TargetRing(NamedTuple):
    """A ring in which to evaluate elements of Z[ζ]. Its elements have `+` and `*`."""

    root_of_unity: Callable[[mpq], _RingElement]  # From q to the image of exp(2πi·q).
    integer: Callable[[int], _RingElement]  # From an integer to its image.
    reduce: Callable[[_RingElement], _RingElement]  # Reduces a product by the ring's modulus.


class _CyclotomicField:
    """A field Q(ζ) that contains some given numbers. If none is found, `TooLarge` is raised.

    Attributes:
        order: The order n of ζ.
        primes: The prime factors of n.
        degree: The degree φ(n) of the field.
        size: The count of terms and powers in the numbers, as a measure of the work.
    """

    def __init__(self, numbers: Sequence[FormalSum]) -> None:
        self.order, self.size = 1, sum(len(x) for x in numbers)
        self._square_roots: dict[Atom, FormalSum] = {}  # Nested radicals, rewritten as sines.
        for a, exponent in _powers_outside_functions(numbers):
            self.order = math.lcm(self.order, self._order_needed(a, exponent))
            self.size += 1
            if not 0 < self.order <= _MAX_ORDER:
                raise sums.TooLarge
        self.primes = [p for p, _ in sums.factor_rational(mpq(self.order))]
        if any(not gmpy2.is_prime(p) for p in self.primes):
            raise sums.TooLarge
        self.degree = self.order * math.prod(p - 1 for p in self.primes) // math.prod(self.primes)

    def _order_needed(self, a: Atom, exponent: mpq) -> int:
        """Return the order of a root of unity that this power needs, or 0 if we know of none."""
        if a is CIS_PI:
            return 2 * int(exponent.denominator)
        if a.kind == "integer":
            is_root_of_prime = exponent == HALF and a.argument < sums.SMALL_PRIME_LIMIT
            return 4 * a.argument if is_root_of_prime else 0
        if a.kind == "cos" and (q := sums.rational_ratio(a.inner, identities.PI_SUM)):
            return 2 * int(q.denominator)
        if a.kind not in ("base", "unexpanded"):
            return 0
        if a.depth > MAX_RECURSION_DEPTH or exponent.denominator > 2:
            return 0
        if exponent.denominator == 1:
            return 1  # The atoms inside it are visited in their turn.
        if a not in self._square_roots:
            self._square_roots[a] = _square_root_as_sine(a.inner)
        sine = self._square_roots[a]
        return _CyclotomicField([sine]).order if sine else 0

    def numerators(self, numbers: Sequence[FormalSum], ring: _TargetRing) -> list[_RingElement]:
        """Put the numbers over one denominator in Z[ζ], and return the numerators' images."""
        numerators, _ = _RingEvaluator(self._square_roots, ring).over_one_denominator(numbers)
        return numerators


def _powers_outside_functions(numbers: Sequence[FormalSum]) -> Iterator[Power]:
    """Yield the powers in the numbers and in their bracketed sums, but not those in any angle."""
    pending, seen = list(numbers), set()
    while pending:
        for power in (power for m in pending.pop() for power in m.factors):
            yield power
            if power.atom.kind in ("base", "unexpanded") and power.atom not in seen:
                seen.add(power.atom)
                pending.append(power.atom.inner)


def _square_root_as_sine(y: FormalSum) -> FormalSum:
    """Write √y as a multiple of a sine, for y = a + b·√5 or a + b·√2. Return {} on failure.

    sympy writes values such as tan(π/5) with these nested radicals.
    """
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


class _RingEvaluator:
    """Evaluates cyclotomic numbers as fractions over a `_TargetRing`, without ever dividing."""

    def __init__(self, square_roots: Mapping[Atom, FormalSum], ring: _TargetRing) -> None:
        self._square_roots, self._ring = square_roots, ring
        self._fractions: dict[_BasicPower, tuple[_RingElement, _RingElement]] = {}

    def over_one_denominator(
        self, numbers: Sequence[FormalSum]
    ) -> tuple[list[_RingElement], _RingElement]:
        """Return the numerator of each number, and their common denominator.

        Let a basic power be N/D, and let its exponents range from `least` ≤ 0 to `most` ≥ 0. All
        the monomials are multiplied by N^(−least)·D^most. That turns (N/D)^e into
        N^(e − least)·D^(most − e), which has no negative exponent.
        """
        ring = self._ring
        numbers = [{m: c * _cosine_correction(m) for m, c in x.items()} for x in numbers]
        exponents_of = {m: dict(map(_as_integer_power, m.factors)) for x in numbers for m in x}
        ranges: dict[_BasicPower, tuple[int, int]] = {}
        for exponents in exponents_of.values():
            for basic, e in exponents.items():
                least, most = ranges.get(basic, (0, 0))
                ranges[basic] = min(least, e), max(most, e)

        @cache
        def cleared_power(basic: _BasicPower, e: int) -> _RingElement:
            (top, bottom), (least, most) = self._fraction(basic), ranges[basic]
            return ring.reduce(self._power(top, e - least) * self._power(bottom, most - e))

        def cleared_monomial(exponents: Mapping[_BasicPower, int]) -> _RingElement:
            product = ring.integer(1)
            for basic, (least, _) in ranges.items():
                if basic in exponents or least or self._fraction(basic)[1] != 1:  # Else it is 1.
                    product = ring.reduce(product * cleared_power(basic, exponents.get(basic, 0)))
            return product

        common = int(gmpy2.lcm(1, *(c.denominator for x in numbers for c in x.values())))
        numerators = []
        for x in numbers:
            total = ring.integer(0)
            for m, c in x.items():
                total = total + ring.integer(int(c * common)) * cleared_monomial(exponents_of[m])
            numerators.append(ring.reduce(total))
        return numerators, ring.reduce(ring.integer(common) * cleared_monomial({}))

    def _power(self, x: _RingElement, n: int) -> _RingElement:
        ring = self._ring
        return whole_power(x, n, lambda a, b: ring.reduce(a * b), ring.integer(1))

    def _fraction(self, basic: _BasicPower) -> tuple[_RingElement, _RingElement]:
        """Return the numerator and the denominator of a basic power, computing them once."""
        if basic not in self._fractions:
            self._fractions[basic] = self._compute_fraction(*basic)
        return self._fractions[basic]

    def _compute_fraction(self, a: Atom, exponent: mpq) -> tuple[_RingElement, _RingElement]:
        root_of_unity, integer, reduce = self._ring
        if a is CIS_PI:
            return root_of_unity(exponent / 2), integer(1)
        if a.kind == "cos":  # This is 2·cos(qπ): see `_cosine_correction`.
            (q,) = a.inner.values()
            return root_of_unity(q / 2) + root_of_unity(-q / 2), integer(1)
        if a.kind != "integer":
            value = a.inner if exponent == 1 else self._square_roots[a]
            (top,), bottom = self.over_one_denominator([value])
            return top, bottom
        if (p := a.argument) == 2:  # √2 = 2·cos(π/4).
            return root_of_unity(mpq(1, 8)) + root_of_unity(mpq(-1, 8)), integer(1)
        # The quadratic Gauss sum is √p if p ≡ 1 (mod 4), and i·√p if p ≡ 3.
        gauss_sum = sum((root_of_unity(mpq(k * k, p)) for k in range(p)), integer(0))
        return reduce(gauss_sum * root_of_unity(mpq(0 if p % 4 == 1 else -1, 4))), integer(1)


def _field_and_conjugate_bound(
    numbers: Sequence[FormalSum], budget: int
) -> tuple[_CyclotomicField, int] | None:
    """Find a field for the numbers, and bound all conjugates of their numerators in size.

    The bound is the triangle inequality: each root of unity counts as 1, and each integer as its
    absolute value. The result is `None` if there is no field, or the bound is past the budget.
    """

    def check_size(n: int) -> int:
        if n.bit_length() * field.degree > _MODULUS_BUDGET_FACTOR * budget:
            raise sums.TooLarge
        return n

    with suppress(sums.TooLarge):
        field = _CyclotomicField(numbers)
        absolute_values = _TargetRing(lambda _: 1, lambda n: gmpy2.mpz(abs(n)), check_size)
        return field, max(field.numerators(numbers, absolute_values))
    return None


def is_zero(x: FormalSum, budget: int) -> bool | None:
    """Decide whether x is zero. Both True and False are proved.

    The result is `None` if x is not seen to be cyclotomic, or is too large for the budget.
    """
    if not (found := _field_and_conjugate_bound([x], budget)):
        return None
    field, bound = found
    n, bits = field.order, (bound + 2).bit_length()  # t = 2^bits.
    if field.size * field.degree * bits > _WORK_BUDGET_FACTOR * budget:
        return None
    # Φₙ(t) = Π (t^(n/d) − 1)^μ(d), over the squarefree divisors d of n, by Möbius inversion.
    products = [gmpy2.mpz(1), gmpy2.mpz(1)]  # Of the factors with μ(d) = 1, and with μ(d) = −1.
    for count in range(len(field.primes) + 1):
        for primes in combinations(field.primes, count):
            products[count % 2] *= (gmpy2.mpz(1) << bits * n // math.prod(primes)) - 1
    modulus = products[0] // products[1]
    residues = _TargetRing(
        root_of_unity=lambda q: (gmpy2.mpz(1) << bits * (int(q * n) % n)) % modulus,
        integer=gmpy2.mpz,
        reduce=lambda k: gmpy2.t_mod(k, modulus),
    )
    (numerator,) = field.numerators([x], residues)
    return not numerator


def power_basis_coordinates(
    numbers: Sequence[FormalSum], budget: int
) -> list[dict[Hashable, mpq]] | None:
    """Return the coordinates of the numbers in the basis 1, ζ, ζ², …, by the exponent of ζ.

    All are first multiplied by one nonzero factor, which changes no linear relation among them.
    The result is `None` if they are not seen to be cyclotomic, or if the field is too large.
    """
    if not (found := _field_and_conjugate_bound(numbers, budget)):
        return None
    field, _ = found
    if field.degree > _MAX_BASIS:
        return None
    polynomial, n = flint.fmpz_poly, field.order
    zeta, modulus = polynomial([0, 1]), polynomial.cyclotomic(n)
    polynomials = _TargetRing(
        root_of_unity=cache(lambda q: zeta ** (int(q * n) % n) % modulus),
        integer=lambda k: polynomial([k]),
        reduce=lambda p: p % modulus,
    )
    return [
        {k: mpq(int(c)) for k, c in enumerate(polynomial(numerator).coeffs()) if c}
        for numerator in field.numerators(numbers, polynomials)
    ]
