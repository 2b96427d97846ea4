"""Scalars: the elements of ZZ ⊂ QQ ⊂ RR, held as `int`, `mpq` or `Real`, which all mix."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._inputs.float_arrays import exact_values
from ordgroups._inputs.operands import is_number
from ordgroups._reals.atoms import Monomial
from ordgroups._reals.correct_rounding import recognize_rational
from ordgroups._reals.real import Real, to_real
from ordgroups._reals.sums import as_rational
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import numpy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError

# An exact real number. `to_scalar` chooses the simplest of the three types that its form allows.
Scalar = int | mpq | Real

_BULK_LENGTH = 500  # From this length on, a list of floats is converted with NumPy.
_SHORT_TEXT = 12  # The most characters in an exact label on a plot.
_COMMON_TYPES = (float, str, mpq, Real)  # These skip the slower test for a sympy expression.


def to_scalar(value: object) -> Scalar:
    """Convert a real number to an `int` if it is whole, else to an `mpq`, else to a `Real`."""
    if type(value) is int:
        return value
    if type(value) not in _COMMON_TYPES and is_expression(value, "Basic") and not value.is_Rational:
        value = to_real(value)
    if isinstance(value, Real):
        if (q := as_rational(value._terms)) is None:
            return value
    else:
        q = to_rational(value)
    return int(q) if q.denominator == 1 else q


def scalars(values: list[object]) -> list[Scalar]:
    """Convert each value as `to_scalar` does. Many floats are read in bulk, if NumPy is loaded."""
    if len(values) >= _BULK_LENGTH and "numpy" in sys.modules:
        kind, *others = set(map(type, values))
        if not others and kind in (float, numpy.float32):
            array = numpy.array(values, kind)
            if numpy.isfinite(array).all():
                return [int(q) if q.denominator == 1 else q for q in exact_values(array)]
    return list(map(to_scalar, values))


def scalar_at(value: object, place: str) -> Scalar:
    """Convert a value as `to_scalar` does. An error message starts with `place`, to say where."""
    try:
        return to_scalar(value)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def rational_value(x: Scalar) -> mpq | None:
    """Return the value of x if it is proved rational, however it is written, or else `None`."""
    return recognize_rational(x._terms) if isinstance(x, Real) else mpq(x)


def require_rational(value: object) -> mpq:
    """Return the value of a number that is proved rational, such as log(8)/log(2), or raise.

    `to_rational` reads only what is written as a rational. This adds the proof.
    """
    if (q := rational_value(to_scalar(value))) is None:
        raise InputError(f"{short(value)} is not known to be rational. Use the group RR.")
    return q


def ratio(a: Scalar, b: Scalar) -> mpq | Real:
    """Return the exact quotient a/b. With Python's `/`, two integers would give a float."""
    return (mpq(a) if isinstance(a, int) else a) / b


def coefficients(x: Real) -> Mapping[Monomial, mpq]:
    """Return the rational coefficient of each monomial in x. The monomials may be dependent."""
    return x._terms


def combination(pairs: Iterable[tuple[Monomial, mpq]]) -> Real:
    """Build a real number from pairs (monomial, coefficient), as `coefficients` gives them."""
    return Real({m: c for m, c in pairs if c})


def leading_digits(value: object, digits: int = 6) -> str:
    """Write a real number to so many significant digits, and any other value as short text."""
    if isinstance(value, int | mpq | Real):
        with suppress(UndecidedError):
            return format(to_real(value), f".{digits}g")
    return short(value)


def exact_or_rounded(value: object) -> str:
    """Write a value for a label on a plot: exactly if that is short, and otherwise after "≈"."""
    text = short(value)
    if len(text) <= _SHORT_TEXT or text == leading_digits(value):
        return text
    return f"≈{leading_digits(value)}"


def is_real_number(value: object) -> bool:
    """Say whether a value is a number of any library, or a constant formula, to be read as real."""
    return is_number(value) or isinstance(value, Real) or (is_expression(value) and value.is_number)
