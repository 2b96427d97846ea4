"""Enclosures of formal sums, and the guesses that can be read from them.

An enclosure is an interval that is proved to contain the number. A sum with `cis` atoms may be
complex, and then its real part is enclosed. `nearby_rational` and `guess_combination` see only
such approximations, so the caller must prove what they find.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import gmpy2

from ordgroups._reals import intervals
from ordgroups._reals.atoms import BRACKETS, MAX_RECURSION_DEPTH, Atom, FormalSum, Monomial
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.intervals import (
    Arithmetic,
    Interval,
    Unbounded,
    arithmetic,
    intersection,
    strict_sign,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import require

_CACHED_BITS = 1024  # A monomial caches its enclosures up to this precision, and one above it.
MAX_RELATION_LENGTH = 12  # Numbers in one relation, the target included.
_MAX_COEFFICIENT = 10**6  # The largest integer in a relation.

# The monomials enclosed so far in one call of `enclose`. `None` means that no bound is finite.
_MonomialEnclosures = dict[Monomial, Interval | None]


def enclose(x: FormalSum, bits: int) -> Interval:
    """Return an interval that contains x, by interval arithmetic at a precision of `bits`.

    If that gives no finite interval, `Unbounded` is raised. Monomials are enclosed from the inside
    out with an explicit stack, so that deep nesting causes no recursion.
    """
    known: _MonomialEnclosures = {}
    pending = list(x)
    while pending:
        m = pending[-1]
        if m not in known and not _load_from_cache(m, bits, known):
            if inside := [n for a, _ in m.factors for n in a.inner if n not in known]:
                pending += inside
                continue
            known[m] = _enclose_monomial(m, bits, known)
        pending.pop()
    return _enclose_sum(x, bits, known)


def try_enclose(x: FormalSum, bits: int) -> Interval | None:
    """Enclose x as `enclose` does, but return `None` where there is no finite interval."""
    try:
        return enclose(x, bits)
    except Unbounded:
        return None


def enclosed_sign(x: FormalSum, bits: int) -> int:
    """Return the sign of x if an enclosure at this precision shows it, and otherwise 0.

    So 0 here means "not known", and is no proof that x is zero.
    """
    interval = try_enclose(x, bits)
    return strict_sign(interval) if interval else 0


def _load_from_cache(m: Monomial, bits: int, known: _MonomialEnclosures) -> bool:
    """Copy a monomial's cached enclosure into `known`, and say whether it had one.

    A deeply nested monomial may use a cached enclosure of higher precision. Otherwise, in an
    iteration, each new level would enclose all the levels below it again at each precision.
    """
    cached = m.enclosures
    if bits not in cached and m.depth > MAX_RECURSION_DEPTH and bits > _CACHED_BITS:
        bits = max([bits, *cached])
    if bits in cached:
        known[m] = cached[bits]
    return m in known


def _enclose_sum(x: FormalSum, bits: int, known: _MonomialEnclosures) -> Interval:
    """Enclose a sum whose monomials are all in `known`."""
    ops = arithmetic(bits)
    total = intervals.ZERO_INTERVAL
    for m, c in x.items():
        if (interval := known[m]) is None:
            raise Unbounded
        total = ops.add(total, ops.mul(ops.number(c), interval))
    return total


def _enclose_monomial(m: Monomial, bits: int, known: _MonomialEnclosures) -> Interval | None:
    """Enclose a monomial, and cache the result on it. `None` means that no bound is finite."""
    interval = None
    with suppress(Unbounded):
        interval = _enclose_product(m, bits, known)
    cached = m.enclosures
    if bits > _CACHED_BITS:
        cached = {b: coarse for b, coarse in cached.items() if b <= _CACHED_BITS}
    m.enclosures = cached | {bits: interval}  # Replaced whole, since other threads may be reading.
    return interval


def _enclose_product(m: Monomial, bits: int, known: _MonomialEnclosures) -> Interval:
    """Enclose the real part of a monomial, given that its atoms' arguments are in `known`.

    The angles of its `cis` atoms are added up, and the product is multiplied by their cosine.
    """
    ops = arithmetic(bits)
    interval, angle = intervals.ONE_INTERVAL, None
    for a, exponent in m.factors:
        inner = _enclose_sum(a.inner, bits, known)
        if a.kind == "exp":
            interval = ops.mul(interval, ops.exp(ops.mul(ops.number(exponent), inner)))
        elif a.kind == "cis":
            angle = ops.add(angle or intervals.ZERO_INTERVAL, ops.mul(ops.number(exponent), inner))
        else:
            value = inner if a.kind in BRACKETS else _enclose_atom(a, inner, bits)
            interval = ops.mul(interval, ops.power(value, exponent))
    return ops.mul(interval, ops.cos(angle)) if angle else interval


@lru_cache(maxsize=256)
def _enclose_atom(a: Atom, inner: Interval, bits: int) -> Interval:
    """Enclose an atom, given an enclosure `inner` of its argument."""
    ops = arithmetic(bits)
    if a.kind == "integer":
        return ops.number(a.argument)
    if a.kind == "pi":
        return ops.pi()
    if a.kind == "root_of":
        return _enclose_polynomial_root(a, bits)
    return BASIC_FUNCTIONS[a.kind].enclose(ops, inner, a.parameter)


def _enclose_polynomial_root(a: Atom, bits: int) -> Interval:
    """Enclose a `root_of` atom, by the interval Newton method on its isolating interval.

    Each step also bisects by the sign at the midpoint, so it makes progress where the slope may be
    zero. FLINT's `complex_roots` would refine all the roots, and at 65,536 bits that is 40 times
    as slow for degree 5, and 100 times for degree 20.
    """
    polynomial, low, high, _ = a.argument
    degree = len(polynomial) - 1
    derivative = [c * (degree - k) for k, c in enumerate(polynomial[:-1])]
    rises = sum(c * low ** (degree - k) for k, c in enumerate(polynomial)) <= 0
    denominator_bits = max(low.denominator.bit_length(), high.denominator.bit_length())
    ops = arithmetic(bits + 32 + 2 * denominator_bits)
    x = ops.number(low)[0], ops.number(high)[1]
    if bits > 128:  # Start from the enclosure at half the precision, which is cached.
        x = intersection(x, _enclose_atom(a, intervals.ZERO_INTERVAL, bits // 2))
    for _ in range(2 * ops.bits):
        if not x[0] < (middle := ops.middle(x)) < x[1]:
            break
        value, slope = _horner(ops, polynomial, (middle, middle)), _horner(ops, derivative, x)
        if strict_sign(slope):
            x = intersection(x, ops.sub((middle, middle), ops.div(value, slope)))
        if not (side := strict_sign(value)):
            break
        x = intersection(x, (x[0], middle) if (side > 0) == rises else (middle, x[1]))
    return x


def _horner(ops: Arithmetic, coefficients: Sequence[int], x: Interval) -> Interval:
    """Enclose a polynomial over x, by Horner's rule. The highest coefficient comes first."""
    value = intervals.ZERO_INTERVAL
    for c in coefficients:
        value = ops.add(ops.mul(value, x), ops.number(c))
    return value


def fixed_point(x: FormalSum, places: int, most_bits: int) -> int | None:
    """Return an integer within 2 of x·2^places.

    The result is `None` if that takes more than `most_bits` of precision, or if x is huge.
    """
    bits = 1 << (places + 32).bit_length()
    while bits <= most_bits:
        if interval := try_enclose(x, bits):
            ops = arithmetic(bits)
            if min(map(gmpy2.get_exp, interval)) > limits.POWER_BITS:
                return None
            if ops.up.mul_2exp(ops.width(interval), places) <= 1:
                return int(ops.down.rint_floor(ops.down.mul_2exp(interval[0], places)))
        bits *= 2
    return None


def nearby_rational(x: FormalSum, denominator_bits: int, most_bits: int) -> mpq | None:
    """Guess the value of x, as a rational with a denominator of at most 2^denominator_bits.

    The guess comes from the continued fraction of a close approximation. It is the only such
    rational that x could equal, and the caller must prove that it does. The result is `None` if
    there is none, or if `most_bits` of precision are too few to tell.
    """
    places = 2 * denominator_bits + 48
    scaled = fixed_point(x, places, most_bits)
    if scaled is None:
        return None
    guess = Fraction(scaled, 1 << places).limit_denominator(1 << denominator_bits)
    close = abs(guess * (1 << places) - scaled) <= 2
    return mpq(guess.numerator, guess.denominator) if close else None


def guess_combination(target: FormalSum, basis: Sequence[FormalSum]) -> list[mpq] | None:
    """Guess rationals q with target = Σ q[k]·basis[k], or return `None` if none are found.

    The method is mpmath's PSLQ. Reference: Ferguson, Bailey and Arno (1999), "Analysis of PSLQ, an
    integer relation finding algorithm".
    """
    if not basis or len(basis) >= MAX_RELATION_LENGTH:
        return None
    places = 64 + 40 * (len(basis) + 1)
    scaled = [fixed_point(x, places, 8 * places) for x in (target, *basis)]
    # PSLQ works in fixed point, so each number must be neither tiny nor huge.
    if not all(n and places // 2 < abs(n).bit_length() < 2 * places for n in scaled):
        return None
    context = require("mpmath").MPContext()  # A context of our own leaves the caller's alone.
    context.prec = places
    numbers = [context.ldexp(n, -places) for n in scaled]
    relation = context.pslq(numbers, maxcoeff=_MAX_COEFFICIENT, maxsteps=4000)
    if not relation or not relation[0]:
        return None
    return [mpq(-int(n), int(relation[0])) for n in relation[1:]]
