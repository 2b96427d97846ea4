"""Arithmetic on formal sums, its work limit, and the partial factoring of rationals.

Nothing here decides a sign. So the caller must know that a divisor is nonzero, and that the base of
a fractional power is positive. `elementary.py` has the versions that check. No function changes
its arguments, but it may return one of them.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache

import gmpy2

from ordgroups._reals.atoms import (
    CIS_PI,
    EMPTY_MONOMIAL,
    Atom,
    FormalSum,
    Monomial,
    atom,
    is_positive_by_form,
    monomial,
    sorted_terms,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power

SMALL_PRIME_LIMIT = 1000  # Integers are factored by trial division, by the primes below this.
_SMALL_PRIMES = tuple(p for p in range(2, SMALL_PRIME_LIMIT) if gmpy2.is_prime(p))
_MAX_TERM_PAIRS = 20_000  # The most pairs of terms that one product may multiply out.
_WORD_BITS = 64  # A factor this short hardly lengthens a product, so it is always allowed.
_BITS_PER_WORK_UNIT = 4096  # A product of terms counts once more for each so many bits.
_1, HALF = mpq(1), mpq(1, 2)

ONE_SUM: FormalSum = {EMPTY_MONOMIAL: _1}  # The number 1. The number 0 is the empty dict.


class TooLarge(ArithmeticError):
    """Exact algebra would take too many terms or digits, or more work than `work_limit` allows."""


# The work left in the current `work_limit`, in a list so that it can change. `None` is no limit.
_work_left: ContextVar[list[int] | None] = ContextVar("work_left", default=None)


@contextmanager
def work_limit(products: int) -> Iterator[None]:
    """Raise `TooLarge` if the work in the block exceeds `products` multiplications of terms."""
    token = _work_left.set([products])
    try:
        yield
    finally:
        _work_left.reset(token)


def charge_work(products: int) -> None:
    """Count work, measured in products of terms, against the current `work_limit`, if any."""
    if left := _work_left.get():
        left[0] -= products
        if left[0] < 0:
            raise TooLarge


def constant(q: int | mpq) -> FormalSum:
    """Return a rational number as a formal sum."""
    return {EMPTY_MONOMIAL: mpq(q)} if q else {}


def from_atom(base: Atom, exponent: mpq = _1) -> FormalSum:
    """Return one power of an atom as a formal sum, without simplifying it."""
    return {monomial({base: exponent}): _1}


def as_rational(x: FormalSum) -> mpq | None:
    """Return the value of x if it has only a constant term, and otherwise `None`.

    `recognize_rational` looks for rationals that are not written as such.
    """
    if not x:
        return mpq(0)
    return x.get(EMPTY_MONOMIAL) if len(x) == 1 else None


def add(x: FormalSum, y: FormalSum) -> FormalSum:
    result = x.copy()
    for m, c in y.items():
        if m not in result or (c := result[m] + c):
            result[m] = c
        else:
            del result[m]
    return result


def subtract(x: FormalSum, y: FormalSum) -> FormalSum:
    return add(x, {m: -c for m, c in y.items()})


def scale(x: FormalSum, q: int | mpq) -> FormalSum:
    """Multiply x by a rational."""
    return {m: c * q for m, c in x.items()} if q else {}


def linear_combination(pairs: Iterable[tuple[mpq, FormalSum]]) -> FormalSum:
    """Return Σ q·x over the pairs (q, x)."""
    result: FormalSum = {}
    for q, x in pairs:
        for m, c in x.items():
            result[m] = result[m] + q * c if m in result else q * c
    return {m: c for m, c in result.items() if c}


def rational_ratio(x: FormalSum, y: FormalSum) -> mpq | None:
    """Return the rational q with x = q·y term by term. `None` if there is none, or y is empty."""
    if not y or x.keys() != y.keys():
        return None
    ratios = {c / y[m] for m, c in x.items()}
    return ratios.pop() if len(ratios) == 1 else None


def multiply(x: FormalSum, y: FormalSum) -> FormalSum:
    """Multiply out the product x·y, or raise `TooLarge`."""
    if len(x) > len(y) or (y is ONE_SUM and x):
        x, y = y, x  # Now x is the shorter factor, and is the 0 or the 1 if there is one.
    if not x or x is ONE_SUM:
        return y if x else x
    x_bits, y_bits = max(map(bit_size, x.values())), max(map(bit_size, y.values()))
    if x_bits + y_bits > limits.POWER_BITS and min(x_bits, y_bits) > _WORD_BITS:
        raise TooLarge
    work = len(x) * len(y) * (1 + (x_bits + y_bits) // _BITS_PER_WORK_UNIT)
    charge_work(work)
    if (q := as_rational(x)) is not None:
        return scale(y, q)
    if len(x) > 1 and work > _MAX_TERM_PAIRS:
        raise TooLarge
    return linear_combination(
        (c * d, _monomial_product(m, n)) for m, c in x.items() for n, d in y.items()
    )


def product(factors: Iterable[FormalSum]) -> FormalSum:
    """Multiply out the product of several sums, or raise `TooLarge`."""
    result = ONE_SUM
    for x in factors:
        result = multiply(result, x)
    return result


@lru_cache(maxsize=1 << 14)
def _monomial_product(m: Monomial, n: Monomial) -> FormalSum:
    """Multiply two monomials. The result is a sum, as in √(1 + π)·√(1 + π) = 1 + π."""
    powers = dict(m.factors)
    for a, e in n.factors:
        powers[a] = powers[a] + e if a in powers else e
    return product_of_powers(powers)


def product_of_powers(powers: Mapping[Atom, mpq]) -> FormalSum:
    """Return a product of powers of atoms, with the integer parts of exponents multiplied out.

    So 2^(3/2) becomes 2·√2, exp(iπ·4/3) becomes −exp(iπ/3), and (1 + π)^(3/2) becomes
    √(1 + π) + π·√(1 + π). Other atoms keep their exponents.
    """
    kept, coefficient, expanded = {}, _1, []
    for a, e in powers.items():
        whole = e // 1
        if a.kind == "integer":
            coefficient *= _rational_power(mpq(a.argument), whole)
        elif a is CIS_PI:
            coefficient *= -1 if whole % 2 else 1
        elif a.kind == "base" and whole > 0:
            expanded.append(power(a.inner, mpq(whole)))
        else:
            whole = 0
        kept[a] = e - whole
    return product([{monomial(kept): coefficient}, *expanded])


def power(x: FormalSum, exponent: mpq) -> FormalSum:
    """Raise x to a rational power, or raise `TooLarge`.

    The caller must know that x ≠ 0 if the exponent is negative, and that x > 0 if it is fractional.
    """
    if exponent == 0 or exponent == 1:
        return x if exponent else ONE_SUM
    if not x:
        return x
    if exponent == HALF and (q := as_rational(x)) and bit_size(q) <= 64:
        return _square_root(q)
    if exponent.denominator > 1:
        return _fractional_power(x, exponent)
    if len(x) == 1:
        ((m, c),) = x.items()
        raised = product_of_powers({a: e * exponent for a, e in m.factors})
        return scale(raised, _rational_power(c, int(exponent)))
    if exponent < 0:
        return power(_reciprocal(x), -exponent)
    if int(exponent) * (coefficient_bits(x) // len(x)) > limits.POWER_BITS // 8:
        raise TooLarge
    return whole_power(x, int(exponent), multiply, ONE_SUM)


def bit_size(q: mpq) -> int:
    """Count the bits in the numerator and the denominator of a rational."""
    return q.numerator.bit_length() + q.denominator.bit_length()


def coefficient_bits(x: FormalSum) -> int:
    """Count the bits in all the coefficients of x."""
    return sum(map(bit_size, x.values()))


def content(x: FormalSum) -> mpq:
    """Return the positive rational c such that x/c has coprime integer coefficients."""
    return mpq(
        gmpy2.gcd(0, *(c.numerator for c in x.values())),
        gmpy2.lcm(1, *(c.denominator for c in x.values())),
    )


def has_negative_lead(x: FormalSum) -> bool:
    """Say whether the last of the sorted terms has a negative coefficient.

    This holds for exactly one of x and −x, so it chooses which of them becomes the argument of an
    atom that both share. It says nothing about the sign of x.
    """
    return bool(x) and sorted_terms(x)[-1][1] < 0


def _rational_power(q: mpq, n: int) -> mpq:
    """Return qⁿ, or raise `TooLarge`."""
    if abs(q) == 1:
        return q if n % 2 else _1
    if abs(n) * (bit_size(q) - 2) > limits.POWER_BITS:
        raise TooLarge
    return q ** int(n)


def _reciprocal(x: FormalSum) -> FormalSum:
    """Return 1/x, for a sum of several terms.

    A denominator with a few square roots of small primes is rationalized: multiplying by a
    conjugate removes one square root at a time. Any other becomes a `base` atom.
    """
    radicals = {factor for m in x for factor in m.factors}
    if len(radicals) <= 4 and all(a.kind == "integer" and e == HALF for a, e in radicals):
        last = max(radicals, key=lambda factor: factor.atom.sort_key)
        if all(a.argument < SMALL_PRIME_LIMIT for a, _ in radicals):
            conjugate = {m: -c if last in m.factors else c for m, c in x.items()}
            return multiply(conjugate, power(multiply(x, conjugate), -_1))
    # The rational factor is taken out, so that all rational multiples of x share one atom.
    factor = -content(x) if has_negative_lead(x) else content(x)
    return scale(from_atom(atom("base", scale(x, 1 / factor)), -_1), 1 / factor)


@lru_cache(maxsize=256)
def _square_root(q: mpq) -> FormalSum:
    """Return √q. It is cached, because most input repeats the same few square roots."""
    return _fractional_power(constant(q), HALF)


def _fractional_power(x: FormalSum, exponent: mpq) -> FormalSum:
    """Raise x > 0 to a power that is not an integer, taking each positive factor separately."""
    if exponent.denominator == 2 and (root := _denested_square_root(x)):
        return power(root, exponent * 2)
    coefficient, powers, rest = split_positive(x)
    for p, multiplicity in factor_rational(coefficient):
        base = atom("integer", p)
        powers[base] = powers.get(base, mpq(0)) + multiplicity
    if rest != ONE_SUM:
        base = atom("base", rest)
        powers[base] = powers.get(base, mpq(0)) + 1
    return product_of_powers({a: e * exponent for a, e in powers.items()})


def split_positive(x: FormalSum) -> tuple[mpq, dict[Atom, mpq], FormalSum]:
    """Write x > 0 as a product of three positive factors, for a radical or a logarithm.

    They are a rational, the powers of atoms that are positive by their form, and the rest.
    """
    coefficient = content(x)
    if len(x) > 1:
        return coefficient, {}, scale(x, 1 / coefficient)
    ((m, c),) = x.items()
    powers = {a: e for a, e in m.factors if is_positive_by_form(a, e)}
    rest = monomial({a: e for a, e in m.factors if a not in powers})
    return coefficient, powers, {rest: c / coefficient}


def _denested_square_root(x: FormalSum) -> FormalSum | None:
    """Denest the square root of x = a ± √r, or return `None` if that is not possible.

    If d = √(a² − r) is rational, then √(a ± √r) = √((a + d)/2) ± √((a − d)/2).
    """
    if len(x) != 2 or x.get(EMPTY_MONOMIAL, 0) <= 0:
        return None
    a, (m, c) = x[EMPTY_MONOMIAL], sorted_terms(x)[1]
    if not all(base.kind == "integer" and e == HALF for base, e in m.factors):
        return None
    square = a * a - multiply({m: c}, {m: c})[EMPTY_MONOMIAL]
    if square <= 0 or not gmpy2.is_square(square.numerator * square.denominator):
        return None
    d = mpq(gmpy2.isqrt(square.numerator), gmpy2.isqrt(square.denominator))
    first, second = (power(constant((a + t) / 2), HALF) for t in (d, -d))
    return add(first, second) if c > 0 else subtract(first, second)


def factor_rational(q: mpq) -> list[tuple[int, int]]:
    """Factor a positive rational into pairs (integer, exponent), as far as is cheap.

    The integers are small primes, and at most two large cofactors, one each from the numerator and
    the denominator. A cofactor is not a perfect power, but need not be prime. A proof that needs
    more uses a coprime base: see `normal_form.py`.
    """
    return [
        *_factor_integer(int(q.numerator)),
        *((p, -e) for p, e in _factor_integer(int(q.denominator))),
    ]


@lru_cache(maxsize=1024)
def _factor_integer(n: int) -> tuple[tuple[int, int], ...]:
    """Factor a positive integer, in the manner of `factor_rational`."""
    found = []
    for p in _SMALL_PRIMES:
        if n == 1:
            break
        if n % p == 0:
            n, multiplicity = gmpy2.remove(n, p)
            found.append((p, multiplicity))
    exponent, k = 1, 2  # Write what is left as a power of a number that is no perfect power.
    while n > 1 and gmpy2.is_power(n):
        while not gmpy2.iroot(n, k)[1]:
            k = int(gmpy2.next_prime(k))
        n, exponent = gmpy2.iroot(n, k)[0], exponent * k
    return (*found, (int(n), exponent)) if n > 1 else tuple(found)
