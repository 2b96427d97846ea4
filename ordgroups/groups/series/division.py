"""Division of Hahn series: exact quotients and roots, and the first terms of any rational power.

FLINT takes long dense polynomials over the rationals. All else goes term by term, in
`recurrences.py`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._linear.relations import clear_denominators
from ordgroups._reals import (
    DivisionByZero,
    Scalar,
    is_real_number,
    rational_value,
    scalar_at,
    to_real,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import ambient
from ordgroups.groups.components import component_coordinates
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.series import polynomials
from ordgroups.groups.series.recurrences import (
    Endless,
    TooLong,
    long_division,
    miller_recurrence,
)
from ordgroups.groups.series.ring import NoSuchSeries, SeriesRing
from ordgroups.groups.series.terms import (
    Pairs,
    SeriesTerms,
    as_polynomials,
    exact_index,
    from_origin,
    from_polynomial,
    positive_power,
    times,
)
from ordgroups.groups.structure import component_groups, rational_vectors

_DENSE_TERMS = 50  # From this many terms on, a divisor or a base goes to FLINT if it can.
_CURE = "Only a series with real coefficients and rational indices may be endless: see LeviCivita."


def divide(ring: SeriesRing, h: SeriesTerms, k: SeriesTerms) -> SeriesTerms:
    """Divide two series exactly. A constant divides even one whose indices do not add."""
    if ring.is_numeric and len(k) == 1 and k[0][0] == ring.origin:
        return ring.over_constant(h, k[0][1])
    return ring.restored(_quotient(ring, ring.exact(h), ring.exact(k)), h + k)


def power(ring: SeriesRing, h: SeriesTerms, exponent: object) -> SeriesTerms:
    """Raise a series to a rational power exactly, or a power of the symbol to any real one."""
    pairs, x = ring.exact(h), read_exponent(exponent)
    is_power_of_symbol = len(pairs) == 1 and is_real_number(pairs[0][0]) and pairs[0][1] == 1
    if is_power_of_symbol and rational_value(x) is None:
        return ring.restored([(pairs[0][0] * x, 1)], h)
    return ring.restored(_exact_power(ring, pairs, _rational(x)), h)


def power_below(ring: SeriesRing, h: SeriesTerms, exponent: object, order: object) -> SeriesTerms:
    """Expand a rational power of a series, as far as the indices are below `order`."""
    pairs, q = ring.exact(h), _rational(read_exponent(exponent))
    bound = ring.read_order(pairs, order)
    if ring.index_group is None:
        bound = exact_index(bound)
    elif ambient(ring.index_group) is ZZ:
        bound = math.ceil(to_real(bound))
    else:
        bound = convert_at(ambient(ring.index_group), bound, "The order")
    return ring.restored(_expansion(ring, pairs, q, bound), h)


def read_exponent(exponent: object, place: str = "The exponent") -> Scalar:
    """Convert a caller's exponent, and warn if it is a float that was rounded."""
    warn_of_rounded_fraction(exponent, place)
    return scalar_at(exponent, place)


def _rational(exponent: Scalar) -> mpq:
    if (q := rational_value(exponent)) is None:
        raise InputError(
            f"The exponent {short(exponent)} is not known to be rational. Pass a fraction."
        )
    return q


def _quotient(ring: SeriesRing, h: Pairs, k: Pairs) -> Pairs:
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
        raise NoSuchSeries(f"The quotient has infinite support. {_CURE}") from None
    except TooLong as error:
        raise _unknown("quotient", error) from None


def _quotient_terms(ring: SeriesRing, h: Pairs, k: Pairs) -> Iterator[tuple[Any, Any]]:
    """Divide series that start at the index zero, or raise `Endless` or `TooLong`."""
    if h[-1][0] < k[-1][0]:
        raise Endless
    if len(k) >= _DENSE_TERMS and (dense := _dense_quotient(h, k)):
        yield from dense
        return
    try:
        yield from long_division(h, k) if len(k) > 1 else ((i, c / k[0][1]) for i, c in h)
    except NoSuchSeries as error:  # The coefficients are series, and one did not divide.
        raise _coefficient_error() from error


def _dense_quotient(h: Pairs, k: Pairs) -> Pairs | None:
    """Divide as FLINT's dense polynomials, or return `None` if the series do not fit those.

    By Gauss's lemma, a primitive polynomial divides over Z if it does over Q.
    """
    if (dense := as_polynomials(h, k)) is None:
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


def _exact_power(ring: SeriesRing, h: Pairs, q: mpq) -> Pairs:
    """Return the terms of h^q. An even root is the positive one.

    Raises:
        NoSuchSeries: The power is not in the group.
        InputError: A size limit is reached.
        DivisionByZero: Zero has a negative exponent.
    """
    h = ring.working_terms(h)
    _check_real_power(h, q)
    if q == 0:
        return ring.unit()
    if len(h) < 2:
        return ring.result(_power_terms(ring, h, q)) if h else []
    if q > 0 and q.denominator == 1:
        return ring.result(positive_power(h, int(q)))
    try:
        return _fractional_power(ring, h, q)
    except Endless:
        raise NoSuchSeries(
            f"The power {short(q)} of this series has infinite support. {_CURE}"
        ) from None
    except TooLong as error:
        raise _unknown("power", error) from None


def _fractional_power(ring: SeriesRing, h: Pairs, q: mpq) -> Pairs:
    """Raise two or more terms to a power that is no natural number, or raise `Endless`.

    The power p/n, in lowest terms, is finite only if p > 0 and the n-th root is finite.
    """
    base, n = from_origin(h), int(q.denominator)
    if q < 0 or len(h) <= n:  # Hajós's lemma: a zero of order n, away from 0, takes n + 1 terms.
        raise Endless
    try:
        last = ring.scaled_index(base[-1][0], q)
    except NoSuchSeries:  # A finite power would end there, and its indices differ as those of h do.
        raise Endless from None
    if len(h) >= _DENSE_TERMS and (dense := as_polynomials(base)):
        step, ((polynomial, _),) = dense
        if (root := polynomials.root(polynomial, n)) is None:
            raise Endless
        terms = positive_power(from_polynomial(root, step, mpq(1)), int(q * n))
        start, scale = ring.scaled_index(h[0][0], q), ring.coefficient_power(h[0][1], q)
        return ring.result((start + i, c * scale / terms[0][1]) for i, c in terms)
    return ring.result(_power_terms(ring, h, q, last=last))


def _unknown(what: str, limit: TooLong) -> InputError:
    return InputError(
        f"The {what} needs {limit}, so it is not known whether its support is finite. {_CURE}"
    )


def _expansion(ring: SeriesRing, h: Pairs, q: mpq, order: Any) -> Pairs:
    """Return the terms of h^q whose index is below `order`.

    Raises:
        NoSuchSeries: They are infinitely many, or one of them is not in the group.
        InputError: They are past a size limit.
        DivisionByZero: Zero has a negative exponent.
    """
    h, order = ring.working_terms(h), ring.working_index(order)
    _check_real_power(h, q)
    if q == 0:
        return ring.unit() if order - order < order else []
    if not h or not times(q.numerator, h[0][0]) < times(q.denominator, order):
        return []
    stop = order - ring.scaled_index(h[0][0], q)
    relevant = [(i, c) for i, c in h if i - h[0][0] < stop]
    try:
        return ring.result(relevant if q == 1 else _power_terms(ring, relevant, q, stop=stop))
    except Endless:
        raise NoSuchSeries(
            f"The power has infinitely many terms below the index {short(order)}, which is "
            "infinitely far from some of them. Pass a lower order."
        ) from None
    except TooLong as error:
        raise InputError(
            f"The expansion below the index {short(order)} needs {error}. Pass a lower order."
        ) from None


def _check_real_power(h: Pairs, q: mpq) -> None:
    """Refuse a negative power of zero, and an even root of a negative series."""
    if not h and q < 0:
        raise DivisionByZero("Division by the zero series. Correct the expression.")
    if h and q.denominator % 2 == 0 and h[0][1] < 0:
        raise NoSuchSeries(
            f"A negative series has no power {short(q)}, since even powers are positive. "
            "Take abs() of it first."
        )


def _power_terms(
    ring: SeriesRing, h: Pairs, q: mpq, *, stop: Any = None, last: Any = None
) -> Iterator[tuple[Any, Any]]:
    """Give the terms of h^q. `stop` and `last` count from its first index, as in the recurrence."""
    start, first = ring.scaled_index(h[0][0], q), ring.coefficient_power(h[0][1], q)
    if len(h) == 1:
        yield start, first
        return
    base = from_origin(h)
    weights, one_per_index = _index_weights(ring, base)
    try:
        for i, c in miller_recurrence(base, weights, q, first, stop=stop, last=last):
            yield start + i, c
    except NoSuchSeries as error:  # The coefficients are series, and one did not divide.
        if one_per_index:
            raise _coefficient_error() from error
        raise InputError(
            "It is not known whether this power lies in the group, as its indices have no known "
            "basis. Use RationalFunctions for the coefficients, or indices such as QQ."
        ) from error


def _coefficient_error() -> NoSuchSeries:
    """Make the error for coefficients that are series, where one does not divide another."""
    return NoSuchSeries(
        "The quotient or power has a coefficient that is not in the inner group of series. Use "
        "a field for the coefficients, such as RationalFunctions."
    )


def _index_weights(ring: SeriesRing, h: Pairs) -> tuple[list[int], bool]:
    """Choose the weights for Miller's recurrence, and say whether an index has only one weight.

    The rational coordinates of an index become the digits of one integer, in a base so large that
    no sum within the size limits carries. That is Kronecker's substitution. Without coordinates
    every weight is 1, which makes the recurrence the binomial series.
    """
    indices = [i for i, _ in h]
    try:
        if (group := ring.group_of(indices[0])) is None:
            vectors, independent = component_coordinates(indices)
        else:
            for part in component_groups(ambient(group)):
                part._check_subgroups()
            vectors, independent = rational_vectors(ambient(group), indices)
    except (InputError, UndecidedError):
        return [0] + [1] * (len(h) - 1), False
    digits, _ = clear_denominators(vectors)
    base = 4 * limits.SERIES_TERMS * max((abs(x) for v in digits for x in v.values()), default=1)
    return [sum(x * base**place for place, x in v.items()) for v in digits], independent
