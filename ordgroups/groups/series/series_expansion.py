"""The first terms of a rational power of a Hahn series, whose support may be infinite."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count
from math import comb
from typing import Any

from ordgroups._reals import DivisionByZero, Real
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.series.series import Pairs
from ordgroups.groups.series.series_coordinates import are_independent, index_weights
from ordgroups.groups.series.series_recurrences import (
    Endless,
    TooLong,
    miller_recurrence,
    too_many_terms,
)
from ordgroups.groups.series.series_ring import NoSuchSeries, SeriesRing, from_origin, times

Exponent = int | Fraction | mpq


def expansion(ring: SeriesRing, h: Pairs, exponent: Exponent, order: Any) -> Pairs:
    """Return the terms of h^exponent whose index is below `order`.

    Raises:
        NoSuchSeries: They are infinitely many, or one of them is not in the group.
        InputError: They are past a size limit.
        DivisionByZero: Zero has a negative exponent.
    """
    h, order = ring.working_terms(h), ring.working_index(order)
    q = mpq(exponent.numerator, exponent.denominator)
    check_real_power(h, q)
    if q == 0:
        return ring.unit() if order - order < order else []
    if not h or not times(q.numerator, h[0][0]) < times(q.denominator, order):
        return []
    stop = order - ring.scaled_index(h[0][0], q)
    relevant = [(i, c) for i, c in h if i - h[0][0] < stop]
    try:
        if _has_too_many_monomials(ring, from_origin(relevant), q, stop):
            raise too_many_terms()
        return ring.result(relevant if q == 1 else power_terms(ring, relevant, q, stop=stop))
    except Endless:
        raise NoSuchSeries(
            f"The power has infinitely many terms below the index {short(order)}, which is "
            "infinitely far from some of them. Pass a lower order."
        ) from None
    except TooLong as error:
        raise InputError(
            f"The expansion below the index {short(order)} needs {error}. Pass a lower order."
        ) from None


def _has_too_many_monomials(ring: SeriesRing, h: Pairs, q: mpq, stop: Any) -> bool:
    """Try to prove that the expansion is too long, where h has real indices such as 0, 1 and √2.

    If the m nonzero indices are independent, nothing cancels in the binomial series. So there is a
    term for each monomial of degree at most d in m variables, if d times the greatest index is
    below `stop`.
    """
    m = len(h) - 1
    if m < 2 or not isinstance(stop, Real | int | mpq) or (q.denominator == 1 and q > 0):
        return False
    degree = next(d for d in count() if comb(d + m, m) > limits.SERIES_TERMS)
    return degree * h[-1][0] < stop and are_independent(ring, [i for i, _ in h[1:]])


def check_real_power(h: Pairs, q: mpq) -> None:
    """Refuse a negative power of zero, and an even root of a negative series."""
    if not h and q < 0:
        raise DivisionByZero("Division by the zero series. Correct the expression.")
    if h and q.denominator % 2 == 0 and h[0][1] < 0:
        raise NoSuchSeries(
            f"A negative series has no power {short(q)}, since even powers are positive. "
            "Take abs() of it first."
        )


def power_terms(
    ring: SeriesRing, h: Pairs, q: mpq, *, stop: Any = None, last: Any = None
) -> Iterator[tuple[Any, Any]]:
    """Give the terms of h^q. `stop` and `last` count from its first index, as in the recurrence."""
    start, first = ring.scaled_index(h[0][0], q), ring.coefficient_power(h[0][1], q)
    if len(h) == 1:
        yield start, first
        return
    base = from_origin(h)
    weights, one_per_index = index_weights(ring, base)
    try:
        for i, c in miller_recurrence(base, weights, q, first, stop=stop, last=last):
            yield start + i, c
    except NoSuchSeries as error:  # The coefficients are series, and one did not divide.
        if one_per_index:
            raise coefficient_error() from error
        raise InputError(
            "It is not known whether this power lies in the group, as its indices have no known "
            "basis. Use RationalFunctions for the coefficients, or indices such as QQ."
        ) from error


def coefficient_error() -> NoSuchSeries:
    """Make the error for coefficients that are series, where one does not divide another."""
    return NoSuchSeries(
        "The quotient or power has a coefficient that is not in the inner group of series. Use "
        "a field for the coefficients, such as RationalFunctions."
    )
