"""A Hahn series as a list of terms (index, coefficient): collecting, products and powers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from operator import itemgetter
from typing import Any

import gmpy2

from ordgroups._inputs.operands import is_number
from ordgroups._reals import Real, Scalar, is_real_number, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple, whole_power
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import QQ
from ordgroups.groups.protocol import GroupElement
from ordgroups.groups.series import polynomials
from ordgroups.groups.series.polynomials import Polynomial

# Pairs (index, coefficient) by ascending index, with no zero coefficient.
SeriesTerms = tuple[tuple[Any, Any], ...]
Pairs = Sequence[tuple[Any, Any]]  # Such pairs in the middle of a calculation.


def precedes(i: GroupElement, j: GroupElement) -> bool:
    """Say whether i < j for two distinct indices, or raise `TypeError` if neither comes first.

    Sets and NaN compare without an error, and yet are in no linear order.
    """
    if i < j:
        return True
    if j < i:
        return False
    raise TypeError(f"the indices {short(i)} and {short(j)} are not comparable")


def collect_terms(pairs: Pairs, zero: object) -> SeriesTerms:
    """Sort by index, add up equal indices, and drop zeros."""
    merged: list[tuple[Any, Any]] = []
    for index, coefficient in sorted(pairs, key=itemgetter(0)):
        if merged and merged[-1][0] == index:
            merged[-1] = (merged[-1][0], merged[-1][1] + coefficient)
        elif not merged or precedes(merged[-1][0], index):
            merged.append((index, coefficient))
        else:
            raise TypeError(f"the order of the indices is not linear at {short(index)}")
    return tuple((index, x) for index, x in merged if x != zero)


def same_number(i: object, j: object) -> bool:
    """Say whether two indices are one rational number, as 0.1 and 1/10 are."""
    return is_number(i) and is_number(j) and i in QQ and j in QQ and QQ(i) == QQ(j)


def has_order(index: Any) -> bool:
    """Say whether a value can be an index: it is at most itself, unlike NaN, and is no list."""
    try:
        return bool(index <= index) and not isinstance(index, list)
    except (TypeError, ArithmeticError):
        return False


def terms_below(terms: SeriesTerms, bound: Any) -> SeriesTerms:
    """Keep the terms whose index is below a bound. A float index counts as its decimal."""
    try:
        indices = [to_scalar(i) if is_real_number(i) else i for i, _ in terms]
        if not has_order(bound):
            raise TypeError("it has no place in an order")
        return tuple(term for i, term in zip(indices, terms) if i != bound and precedes(i, bound))
    except TypeError as error:
        raise InputError(
            f"The order {short(bound)} is no index: {error}. Pass one of the indices' kind."
        ) from error


def exact_index(index: object) -> Any:
    """Convert an index that belongs to no group into a form that adds exactly, or raise."""
    if isinstance(index, Element | Real):
        return index
    if not (is_number(index) or (is_expression(index) and index.is_number)):
        raise InputError(
            f"The index {short(index)} does not add, so these series do not multiply. Name a "
            "group of indices, as in Hahn(QQ, index=QQ) or index=Lex(ZZ, ZZ)."
        )
    value = to_scalar(index)
    if isinstance(value, mpq):
        return Fraction(int(value.numerator), int(value.denominator))
    return value


def index_as_float(index: object) -> object:
    """Turn an exact index back into the float that prints as it, or raise if none does.

    Python compares the float 0.1 by its binary value. So among such indices the fraction 3/10 would
    be ordered apart from the float 0.3.
    """
    if isinstance(index, int):
        return index
    if isinstance(index, Fraction | mpq) and exact_index(float(index)) == index:
        return float(index)
    raise InputError(f"The index {short(index)} is no float. Use Hahn(…, index=QQ).")


def has_inexact_float_index(pairs: Pairs) -> bool:
    """Say whether some index, such as the float 0.1, differs from the decimal that it prints as."""
    return any(
        is_number(i) and not isinstance(i, Decimal) and exact_index(i) != i for i, _ in pairs
    )


def products(first: Pairs, second: Pairs) -> Pairs:
    """Multiply each term of one series by each of the other, without adding up equal indices.

    Indices and coefficients come from any groups, so these are not FLINT's polynomials.
    """
    if len(first) * len(second) > limits.SERIES_PRODUCTS:
        raise _too_large(f"{len(first) * len(second):,} products of terms")
    return [(i + j, a * b) for i, a in first for j, b in second]


def positive_power(pairs: Pairs, n: int) -> Pairs:
    """Raise a series of two or more terms to the power n ≥ 1."""
    if n == 1:
        return pairs
    if dense := dense_power(pairs, n):
        return dense
    check_power(pairs, n)
    return whole_power(pairs, n, lambda a, b: collect_terms(products(a, b), 0), one=pairs)


def as_polynomials(*series: Pairs) -> tuple[Any, list[tuple[Polynomial, mpq]]] | None:
    """Write each series as its first power of ε, times a rational, times a polynomial in ε^step.

    Return the common step, and for each series the polynomial and the rational. The polynomial is
    primitive, and its constant term is positive. The answer is `None` unless the indices and the
    coefficients are rational, and the degrees within the limit. Some series must have two terms.
    """
    if not all(isinstance(x, int | mpq | Fraction) for s in series for pair in s for x in pair):
        return None
    gaps = [[mpq(i) - mpq(s[0][0]) for i, _ in s] for s in series]
    step = _common_step([gap for row in gaps for gap in row])
    if max(row[-1] for row in gaps) / step > limits.DEGREE:
        return None
    found = []
    for row, pairs in zip(gaps, series):
        scale = _common_step([mpq(0), *(mpq(c) for _, c in pairs)]) * (1 if pairs[0][1] > 0 else -1)
        whole = {int(gap / step): int(c / scale) for gap, (_, c) in zip(row, pairs)}
        found.append((polynomials.from_terms(whole), scale))
    return (
        int(step) if isinstance(series[0][0][0], int) and step.denominator == 1 else step
    ), found


def from_polynomial(polynomial: Polynomial, step: Any, scale: mpq) -> Pairs:
    """List the terms of a rational times a polynomial in ε^step."""
    return [(k * step, c * scale) for k, c in polynomials.to_terms(polynomial).items()]


def dense_power(pairs: Pairs, n: int) -> Pairs | None:
    """Raise a series to the power n ≥ 1 as a FLINT polynomial, or return `None` if that fails.

    It needs two or more terms, rational indices and coefficients, and a result within the size
    limits.
    """
    if len(pairs) < 2 or (dense := as_polynomials(pairs)) is None:
        return None
    step, ((polynomial, scale),) = dense
    scale_bits = max(abs(scale.numerator), scale.denominator).bit_length()
    if n * scale_bits * n * polynomials.degree(polynomial) > 2 * limits.POLYNOMIAL_BITS:
        return None
    try:
        power = polynomials.power(polynomial, n)
    except InputError:
        return None
    return [(n * pairs[0][0] + i, c) for i, c in from_polynomial(power, step, scale**n)]


def _common_step(indices: list[mpq]) -> mpq:
    """Return the greatest rational of which all differences of the indices are multiples."""
    gaps = [i - indices[0] for i in indices]
    common = gmpy2.lcm(*(gap.denominator for gap in gaps))
    return mpq(gmpy2.gcd(*((gap * common).numerator for gap in gaps)), common)


def check_power(pairs: Pairs, n: int) -> None:
    """Refuse at once a power of several terms whose last squaring would be too long.

    The terms of the power n/2 are at most the ways to choose that many terms with repetition. For
    rational indices, they are also at most the steps from its least index to its greatest.
    """
    half, choices = n // 2, len(pairs) - 1
    if half > limits.SERIES_PRODUCTS:
        raise _too_large(f"more than {short(half)} terms")
    terms = math.comb(half + choices, min(choices, half, 30))
    if all(isinstance(i, int | mpq | Fraction) for i, _ in pairs):
        indices = [mpq(i) for i, _ in pairs]
        terms = min(terms, int(half * (indices[-1] - indices[0]) / _common_step(indices)) + 1)
    rationals = (c for _, c in pairs if isinstance(c, int | mpq))
    bits = max(
        (c.numerator.bit_length() + c.denominator.bit_length() for c in rationals), default=0
    )
    if terms**2 > limits.SERIES_PRODUCTS:
        raise _too_large(f"up to {short(terms**2)} products of terms")
    if terms**2 * n * bits > 16 * limits.POLYNOMIAL_BITS:
        raise InputError("The coefficients of this power are too long to hold. Use a lower power.")


def coefficient_power(c: Scalar, n: int) -> object:
    """Return c^n exactly, or raise `InputError` if a rational result would be too long."""
    if not isinstance(c, int | mpq):
        return c**n
    if abs(c) == 1:
        return c if n % 2 else abs(c)
    if abs(n) * (c.numerator.bit_length() + c.denominator.bit_length() - 2) > limits.POWER_BITS:
        raise InputError(
            f"{short(c)} to the power {short(n)} is past the limit of {limits.POWER_BITS:,} bits. "
            "Use a lower power."
        )
    return mpq(c) ** n


def _too_large(need: str) -> InputError:
    return InputError(
        f"The series needs {need}, past the limit of {limits.SERIES_PRODUCTS:,}. "
        "Use a lower power, or fewer terms."
    )


def times(n: Any, i: Any) -> Any:
    """Return an integer multiple of an index."""
    return int(n) * i if type(i) in (int, mpq, Real) else multiple(int(n), i, i - i)


def from_origin(pairs: Pairs) -> Pairs:
    """Shift the terms so that the least index is zero."""
    return [(i - pairs[0][0], c) for i, c in pairs]
