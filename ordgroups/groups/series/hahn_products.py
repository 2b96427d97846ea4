"""Products, quotients and powers in a Hahn group, from the terms of the operands.

The algorithms are in `structure/series*.py`. This module converts a caller's arguments for them,
and turns what they find back into terms of the group.
"""

from __future__ import annotations

import math
from typing import Any

from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._reals import (
    DivisionByZero,
    Scalar,
    is_real_number,
    ratio,
    rational_value,
    scalar_at,
    to_real,
)
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.coercion import is_real
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.series import series
from ordgroups.groups.series.hahn_terms import SeriesTerms, collect_terms
from ordgroups.groups.series.series_division import exact_power, quotient
from ordgroups.groups.series.series_expansion import expansion
from ordgroups.groups.series.series_ring import NoSuchSeries, SeriesRing


def times_integer(group: Any, terms: SeriesTerms, n: int) -> SeriesTerms:
    """Multiply each coefficient by an integer. An ordered group has no torsion, so none is lost."""
    if n == 0:
        return ()
    if isinstance(group.coefficients, Group):
        return tuple([(i, c * n) for i, c in terms])
    return tuple([(i, multiple(n, c, group.coefficients.zero)) for i, c in terms])


def times_constant(group: Any, terms: SeriesTerms, factor: object) -> SeriesTerms:
    """Multiply each coefficient by a number. Only the products need be in the group."""
    x = _read_constant(group, factor, "The factor")
    return _checked(group, [(i, c * x) for i, c in terms])


def over_constant(group: Any, terms: SeriesTerms, divisor: object) -> SeriesTerms:
    """Divide each coefficient by a number."""
    if not (x := _read_constant(group, divisor, "The divisor")):
        raise DivisionByZero("The series is divided by zero. Pass another divisor.")
    return _checked(group, [(i, ratio(c, x) if isinstance(c, int) else c / x) for i, c in terms])


def product(group: Any, first: SeriesTerms, second: SeriesTerms) -> SeriesTerms:
    """Multiply two series."""
    found = series.products(_exact(group, first), _exact(group, second))
    return _restored(group, found, first + second)


def divide(group: Any, first: SeriesTerms, second: SeriesTerms) -> SeriesTerms:
    """Divide two series exactly. A constant divides even one whose indices do not add."""
    if group._is_number_ring and len(second) == 1 and second[0][0] == group._origin:
        return over_constant(group, first, second[0][1])
    found = quotient(_ring(group), _exact(group, first), _exact(group, second))
    return _restored(group, found, first + second)


def power(group: Any, terms: SeriesTerms, exponent: object) -> SeriesTerms:
    """Raise a series to a rational power exactly, or a power of the symbol to any real one."""
    pairs, x = _exact(group, terms), _read_index(exponent, "The exponent")
    is_power_of_symbol = len(pairs) == 1 and is_real_number(pairs[0][0]) and pairs[0][1] == 1
    if is_power_of_symbol and rational_value(x) is None:
        return _restored(group, [(pairs[0][0] * x, 1)], terms)
    return _restored(group, exact_power(_ring(group), pairs, _rational_exponent(x)), terms)


def power_below(group: Any, terms: SeriesTerms, exponent: object, order: object) -> SeriesTerms:
    """Expand a rational power of a series, as far as the indices are below `order`."""
    pairs, q = _exact(group, terms), _rational_exponent(_read_index(exponent, "The exponent"))
    bound = read_order(group, pairs, order)
    if group.index is None:
        bound = series.exact_index(bound)
    elif ambient(group.index) is ZZ:
        bound = math.ceil(to_real(bound))
    else:
        bound = convert_at(ambient(group.index), bound, "The order")
    try:
        return _restored(group, expansion(_ring(group), pairs, q, bound), terms)
    except NoSuchSeries:
        if len(group._names) > 1:
            _check_leading_power(pairs[0][1], q)
        raise


def _check_leading_power(c: Any, q: Any) -> None:
    """Say so if an iterated series cannot be expanded for want of a power of its first coefficient.

    The coefficient's own error would advise the caller to do what they have just done.
    """
    try:
        c**q
    except InputError as error:
        raise NoSuchSeries(
            f"The power {short(q)} of the leading coefficient {short(c)} is not in {c.group}, and "
            "only the outer series is expanded. RationalFunctions has every inverse."
        ) from error


def read_order(group: Any, terms: series.Pairs, order: object) -> Any:
    """Convert a bound on the indices of some terms. Among real indices it may be any real."""
    if group.index is None:
        are_real = terms and all(is_real_number(i) for i, _ in terms)
        return _read_index(order, "The order") if are_real else order
    if is_real(group.index):
        return _read_index(order, "The order")
    return convert_at(ambient(group.index), order, "The order")


def _read_index(value: object, place: str) -> Scalar:
    """Convert an exponent or an order, and warn if it is a float that was rounded."""
    warn_of_rounded_fraction(value, place)
    return scalar_at(value, place)


def _rational_exponent(x: Scalar) -> Any:
    if (q := rational_value(x)) is None:
        raise InputError(f"The exponent {short(x)} is not known to be rational. Pass a fraction.")
    return q


def _read_constant(group: Any, value: object, place: str) -> Any:
    """Convert a factor or a divisor of the coefficients, which need not be one of them."""
    if isinstance(value, Element):
        return value
    x = scalar_at(value, place)
    if (q := rational_value(x)) is not None:
        return q
    return group._coefficient_from(x)


def _ring(group: Any) -> SeriesRing:
    return SeriesRing(group.index, group.coefficients)


def _exact(group: Any, terms: SeriesTerms) -> series.Pairs:
    """Return terms that multiply, with indices that add without rounding, or raise."""
    if not group._is_number_ring:
        raise InputError(
            f"The coefficients of {group} are no numbers, so its series do not multiply. "
            "Use ZZ, QQ, RR, RationalFunctions or a Hahn ring for them."
        )
    return terms if group.index is not None else [(series.exact_index(i), c) for i, c in terms]


def _restored(group: Any, pairs: series.Pairs, operands: SeriesTerms) -> SeriesTerms:
    """Collect the terms of a result. Its indices are floats if an operand had one like 0.1."""
    if group.index is None and series.has_inexact_float_index(operands):
        pairs = [(series.index_as_float(i), c) for i, c in pairs]
    return _checked(group, collect_terms(list(pairs), group.coefficients.zero))


def _checked(group: Any, pairs: series.Pairs) -> SeriesTerms:
    """Convert collected terms into the group, and drop zeros. Raise if one is not in it."""
    zero = group.coefficients.zero
    indices = (i if group.index is None else group._convert_index(i) for i, _ in pairs)
    values = (convert_at(group.coefficients, c, f"Index {short(i)}") for i, c in pairs)
    return tuple([(i, c) for i, c in zip(indices, values) if c != zero])
