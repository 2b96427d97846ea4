"""Sparse integer polynomials in one variable, and their quotients in lowest terms.

They are FLINT's, which aborts the process when memory runs out. So the size of a product, a power
or a quotient is bounded here before FLINT is asked for it.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import gmpy2

from ordgroups._reals import (
    DivisionByZero,
)
from ordgroups._support import limits
from ordgroups._support.lazy import flint
from ordgroups._support.squaring import whole_power
from ordgroups._support.text import short
from ordgroups.errors import InputError

Polynomial: TypeAlias = Any  # An fmpz_mpoly. It is never changed in place, or handed to a user.
Terms = Mapping[int, int]  # The nonzero coefficients, by power.

_PRIME = 2**61 - 1  # The modulus for the quick test of coprimality.
_FEW_TERMS = 12  # Up to here, FLINT's own power is faster than repeated squaring.


@cache
def _ring() -> Any:
    """Return FLINT's context for Z[x]. Only its multivariate polynomials are sparse."""
    return flint.fmpz_mpoly_ctx.get(("x",), "lex")


@cache
def one() -> Polynomial:
    return _ring().constant(1)


def constant(c: int) -> Polynomial:
    return one() if c == 1 else _ring().constant(int(c))


def from_terms(terms: Terms) -> Polynomial:
    return _ring().from_dict({(int(k),): int(c) for k, c in terms.items()})


def to_terms(p: Polynomial) -> Terms:
    """List the terms by ascending power, in Python's integers."""
    is_dense = len(p) == degree(p) + 1  # Then FLINT need not list the powers, which is slow.
    powers = range(len(p)) if is_dense else [int(k) for (k,) in reversed(p.monoms())]
    return dict(zip(powers, map(int, reversed(p.coeffs()))))


def degree(p: Polynomial) -> int:
    """Return the highest power, or −1 for zero."""
    return int(p.total_degree())


def lowest_power(p: Polynomial) -> int:
    """Return the lowest power in a nonzero polynomial."""
    return int(p.monomial(len(p) - 1)[0])


def lowest_coefficient(p: Polynomial) -> int:
    """Return the coefficient of the lowest power, or 0 for zero."""
    return int(p.coefficient(len(p) - 1)) if p else 0


def coefficient_bits(p: Polynomial) -> int:
    """Return the length in bits of the longest coefficient."""
    longest = 0
    for c in p.coeffs():
        if (bits := c.bit_length()) > longest:
            longest = bits
    return longest


def check_size(bits: int, limit: int = limits.POLYNOMIAL_BITS) -> None:
    """Raise `InputError` if a polynomial of this many bits is past the limit."""
    if bits > limit:
        raise InputError(
            f"A polynomial in ε needs {bits:,} bits, past the limit of {limit:,} for this step. "
            "Use lower powers or shorter coefficients."
        )


def check_degree(n: int) -> None:
    """Raise `InputError` if the degree n is past the limit."""
    if n > limits.DEGREE:
        raise InputError(
            f"The degree {short(n)} is past the limit of {limits.DEGREE:,}. "
            "Hahn(QQ) holds sums of powers of any size."
        )


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    """Return p·q, or raise `InputError` if a bound on its size is past the limit."""
    if q.is_one():
        return p
    pairs = len(p) * len(q)
    width = coefficient_bits(p) + coefficient_bits(q) + pairs.bit_length() // 2 + 2
    if pairs * width > limits.POLYNOMIAL_BITS:
        check_size(min(degree(p) + degree(q) + 1, pairs) * width)
    return p * q


def power(p: Polynomial, n: int) -> Polynomial:
    """Return p^n for n ≥ 0. A power that is far too large is refused before any work is done."""
    if n == 0 or p.is_one():
        return one()
    if not p:
        return p
    check_degree(n * (highest := degree(p)))
    width = n * (sum(map(abs, p.coeffs())) - 1).bit_length()
    bits = width * (1 if len(p) == 1 else n * (highest - lowest_power(p)))
    check_size(bits // 2)  # Most coefficients are shorter than the longest.
    if len(p) <= _FEW_TERMS and bits <= limits.POLYNOMIAL_BITS:
        return p**n
    return whole_power(p, n, multiply, one())


def root(p: Polynomial, n: int) -> Polynomial | None:
    """Return the n-th root of p ≠ 0 whose lowest coefficient has the sign of p's, or `None`.

    It exists if n divides each multiplicity in the square-free factorisation, and the content is an
    n-th power.
    """
    check_size(_dense_bits(p), 4 * limits.POLYNOMIAL_BITS)
    content, factors = p.factor_squarefree()
    scale = integer_root(abs(int(content)), n)
    is_negative = lowest_coefficient(p) < 0
    if scale is None or any(k % n for _, k in factors) or (is_negative and n % 2 == 0):
        return None
    found = constant(scale)
    for factor, k in factors:
        found = multiply(found, power(factor, int(k) // n))
    return found if (lowest_coefficient(found) < 0) == is_negative else -found


def integer_root(c: int, n: int) -> int | None:
    """Return the n-th root of a positive integer, or `None` if that is irrational."""
    if n >= c.bit_length():  # Even 2^n is too large, and gmpy2 takes no huge n.
        return 1 if c == 1 else None
    size, is_exact = gmpy2.iroot(c, n)
    return int(size) if is_exact else None


def cancel(p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Divide both by their greatest common divisor, for q ≠ 0."""
    if q.is_one():
        return p, q
    if len(p) > 1 and len(q) > 1 and max(_dense_bits(p), _dense_bits(q)) > limits.GCD_BITS:
        common = _large_gcd(p, q)
    else:
        common = p.gcd(q)
    return (p, q) if common.is_one() else (p / common, q / common)


def _dense_bits(p: Polynomial) -> int:
    """Estimate the size of a factor of p, which can be dense even where p is sparse."""
    return (degree(p) + 1) * coefficient_bits(p)


def _large_gcd(p: Polynomial, q: Polynomial) -> Polynomial:
    """Return the greatest common divisor, or raise if it would take too much time or memory."""
    monomial = p.term_content().gcd(q.term_content())
    p, q = p / monomial, q / monomial
    if _coprime_modulo_a_prime(p, q):
        return monomial
    width = min(coefficient_bits(p), coefficient_bits(q))
    check_size(min(degree(f) * width + coefficient_bits(f) for f in (p, q)), limits.GCD_BITS)
    check_size(max(_dense_bits(p), _dense_bits(q)), 4 * limits.POLYNOMIAL_BITS)
    return monomial * p.gcd(q)


def _coprime_modulo_a_prime(p: Polynomial, q: Polynomial) -> bool:
    """Try to prove that p and q share no factor of positive degree. `False` proves nothing.

    Such a factor keeps its degree modulo a prime, provided that p or q does. So it would show in
    the greatest common divisor modulo that prime, which is quick to find.
    """
    residues = flint.nmod_mpoly_ctx.get(("x",), modulus=_PRIME)
    a, b = (residues.from_dict({k: int(c % _PRIME) for k, c in f.terms()}) for f in (p, q))
    return (degree(a) == degree(p) or degree(b) == degree(q)) and degree(a.gcd(b)) == 0


class ReducedFraction(NamedTuple):
    """A quotient of integer polynomials in lowest terms.

    The lowest coefficient of the denominator is positive. That makes the form unique, and the
    denominator positive in the order of the field.
    """

    numerator: Polynomial
    denominator: Polynomial

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle the terms, because FLINT's sparse polynomials do not pickle."""
        return fraction_from_terms, (to_terms(self.numerator), to_terms(self.denominator))


def fraction_from_terms(numerator: Terms, denominator: Terms) -> ReducedFraction:
    return ReducedFraction(from_terms(numerator), from_terms(denominator))


def normalize(numerator: Polynomial, denominator: Polynomial) -> ReducedFraction:
    """Make a fraction from coprime polynomials: check the degrees, and fix the sign."""
    if not denominator:
        raise DivisionByZero("Division by the zero function. Correct the expression.")
    check_degree(max(degree(numerator), degree(denominator)))
    if not numerator:
        return ReducedFraction(numerator, one())
    return (
        ReducedFraction(numerator, denominator)
        if lowest_coefficient(denominator) > 0
        else ReducedFraction(-numerator, -denominator)
    )


def fraction_sum(x: ReducedFraction, y: ReducedFraction) -> ReducedFraction:
    """Add two fractions. The sum needs reducing only if the denominators share a factor."""
    if x.denominator == y.denominator:
        return normalize(*cancel(x.numerator + y.numerator, x.denominator))
    x_only, y_only = cancel(x.denominator, y.denominator)
    numerator = multiply(x.numerator, y_only) + multiply(y.numerator, x_only)
    denominator = multiply(x.denominator, y_only)
    return (
        normalize(numerator, denominator)
        if y_only == y.denominator
        else normalize(*cancel(numerator, denominator))
    )


def fraction_product(x: ReducedFraction, y: ReducedFraction) -> ReducedFraction:
    """Multiply two fractions, cancelling crosswise first so that the factors stay small."""
    (a, d), (c, b) = cancel(x.numerator, y.denominator), cancel(y.numerator, x.denominator)
    return normalize(multiply(a, c), multiply(b, d))


def fraction_inverse(x: ReducedFraction) -> ReducedFraction:
    return normalize(x.denominator, x.numerator)


def fraction_power(x: ReducedFraction, n: int) -> ReducedFraction:
    numerator, denominator = x if n >= 0 else fraction_inverse(x)
    return ReducedFraction(power(numerator, abs(n)), power(denominator, abs(n)))


def fraction_root(x: ReducedFraction, n: int) -> ReducedFraction | None:
    """Return the n-th root that has the sign of x, or `None` if the field has none.

    The two sides share no factor, so each must be an n-th power by itself.
    """
    if n == 1 or not x.numerator:
        return x
    if (numerator := root(x.numerator, n)) is None:
        return None
    denominator = root(x.denominator, n)
    return None if denominator is None else ReducedFraction(numerator, denominator)
