"""Exact quotients, roots and powers of Hahn series of finite support.

Each is tried in three steps. `series_obstructions` looks for a quick proof that there is no result.
FLINT takes long dense polynomials over the rationals. All else goes term by term, in
`series_recurrences`.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ordgroups._reals import DivisionByZero
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.series import polynomials, series
from ordgroups.groups.series.series import Pairs
from ordgroups.groups.series.series_expansion import (
    Exponent,
    check_real_power,
    coefficient_error,
    power_terms,
)
from ordgroups.groups.series.series_obstructions import disproves_quotient, disproves_root
from ordgroups.groups.series.series_recurrences import Endless, TooLong, long_division
from ordgroups.groups.series.series_ring import NoSuchSeries, SeriesRing, from_origin

_DENSE_TERMS = 50  # From this many terms on, a divisor or a base goes to FLINT if it can.


def quotient(ring: SeriesRing, h: Pairs, k: Pairs) -> Pairs:
    """Return the terms of h/k.

    Raises:
        NoSuchSeries: The quotient is not in the group.
        InputError: A size limit is reached before that is known.
        DivisionByZero: k is zero.
    """
    if not k:
        raise DivisionByZero("Division by the zero series. Correct the expression.")
    if not h:
        return []
    h, k = ring.working_terms(h), ring.working_terms(k)
    try:
        terms = _quotient_terms(ring, from_origin(h), from_origin(k))
        return ring.result((h[0][0] - k[0][0] + i, c) for i, c in terms)
    except Endless:
        raise NoSuchSeries(
            "The quotient has infinite support. For the first terms of h / k, multiply h by "
            "k.power(-1, order). Or use RationalFunctions, which is a field."
        ) from None
    except TooLong as error:
        raise _unknown("quotient", error, "multiply by k.power(-1, order)") from None


def _quotient_terms(ring: SeriesRing, h: Pairs, k: Pairs) -> Iterator[tuple[Any, Any]]:
    """Divide series that start at the index zero, or raise `Endless` or `TooLong`."""
    if len(k) > 1 and (h[-1][0] < k[-1][0] or disproves_quotient(ring, h, k)):
        raise Endless
    if len(k) >= _DENSE_TERMS and (dense := _dense_quotient(h, k)):
        yield from dense
        return
    try:
        yield from long_division(h, k) if len(k) > 1 else ((i, c / k[0][1]) for i, c in h)
    except NoSuchSeries as error:  # The coefficients are series, and one did not divide.
        raise coefficient_error() from error


def _dense_quotient(h: Pairs, k: Pairs) -> Pairs | None:
    """Divide as FLINT's dense polynomials, or return `None` if the series do not fit those.

    By Gauss's lemma, a primitive polynomial divides over Z if it does over Q.
    """
    if (dense := series.as_polynomials(h, k)) is None:
        return None
    step, ((top, top_scale), (bottom, bottom_scale)) = dense
    dividend, divisor = (
        flint.fmpz_poly([terms.get(n, 0) for n in range(max(terms) + 1)])
        for terms in map(polynomials.to_terms, (top, bottom))
    )
    whole, rest = divmod(dividend, divisor)
    if rest:
        raise Endless
    scale = top_scale / bottom_scale
    return [(n * step, int(c) * scale) for n, c in enumerate(whole.coeffs()) if c]


def exact_power(ring: SeriesRing, h: Pairs, exponent: Exponent) -> Pairs:
    """Return the terms of h^exponent. An even root is the positive one.

    Raises:
        NoSuchSeries: The power is not in the group.
        InputError: A size limit is reached.
        DivisionByZero: Zero has a negative exponent.
    """
    h, q = ring.working_terms(h), mpq(exponent.numerator, exponent.denominator)
    check_real_power(h, q)
    if q == 0:
        return ring.unit()
    if len(h) < 2:
        return ring.result(power_terms(ring, h, q)) if h else []
    if q > 0 and q.denominator == 1:
        return ring.result(series.positive_power(h, int(q)))
    try:
        return _fractional_power(ring, h, q)
    except Endless:
        cure = f"For its first terms, use .power({_as_typed(q)}, order)."
        if q.denominator == 1:
            cure += " Or use RationalFunctions, which is a field."
        elif q.denominator > 10**6 and 10**20 % q.denominator == 0:
            cure += " A float means its decimal: write an exponent such as 1/3 as Fraction(1, 3)."
        raise NoSuchSeries(
            f"The power {short(q)} of this series has infinite support. {cure}"
        ) from None
    except TooLong as error:
        raise _unknown("power", error, f"use .power({_as_typed(q)}, order)") from None


def _fractional_power(ring: SeriesRing, h: Pairs, q: mpq) -> Pairs:
    """Raise two or more terms to a power that is no natural number, or raise `Endless`.

    The power p/n, in lowest terms, is finite only if p > 0 and the n-th root is finite.
    """
    base, n = from_origin(h), int(q.denominator)
    if q < 0 or disproves_root(ring, base, n):
        raise Endless
    try:
        last = ring.scaled_index(base[-1][0], q)
    except NoSuchSeries:  # A finite power would end there, and its indices differ as those of h do.
        raise Endless from None
    if len(h) >= _DENSE_TERMS and (dense := series.as_polynomials(base)):
        step, ((polynomial, _),) = dense
        if (root := polynomials.root(polynomial, n)) is None:
            raise Endless
        terms = series.positive_power(series.from_polynomial(root, step, mpq(1)), int(q * n))
        start, scale = ring.scaled_index(h[0][0], q), ring.coefficient_power(h[0][1], q)
        return ring.result((start + i, c * scale / terms[0][1]) for i, c in terms)
    return ring.result(power_terms(ring, h, q, last=last))


def _as_typed(q: mpq) -> str:
    """Write an exponent as Python source."""
    p, n = short(int(q.numerator)), short(int(q.denominator))
    return p if q.denominator == 1 else f"Fraction({p}, {n})"


def _unknown(what: str, limit: TooLong, cure: str) -> InputError:
    return InputError(
        f"The {what} needs {limit}, so it is not known whether its support is finite. "
        f"For its first terms, {cure}."
    )
