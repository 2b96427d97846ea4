"""The Laurent series at 0 of a quotient of polynomials: its first terms, or one distant term."""

from __future__ import annotations

import gmpy2

from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.series.polynomials import (
    Polynomial,
    ReducedFraction,
    check_size,
    coefficient_bits,
    degree,
    fraction_from_terms,
    from_terms,
    lowest_coefficient,
    lowest_power,
    normalize,
    to_terms,
)

# What it costs to handle one term, and one step, in the bits that take as long to multiply.
_TERM_COST = 256
_STEP_COST = 16_384


def leading_term(x: ReducedFraction) -> tuple[int, mpq] | None:
    """Return the lowest power in the series and its coefficient, or `None` for zero."""
    numerator, denominator = x
    if not numerator:
        return None
    return (
        lowest_power(numerator) - lowest_power(denominator),
        mpq(lowest_coefficient(numerator), lowest_coefficient(denominator)),
    )


def terms_below(x: ReducedFraction, stop: int) -> dict[int, mpq]:
    """Return the nonzero coefficients of the powers below `stop`, by ascending power.

    This is long division. It goes term by term, so that it can stop once the terms grow too long.
    """
    numerator, denominator = map(to_terms, x)
    low, bits = min(denominator), 0
    rest, series = {k - low: mpq(c) for k, c in numerator.items()}, dict[int, mpq]()
    if len(denominator) == 1:
        return {k: c / denominator[low] for k, c in rest.items() if k < stop}
    for k in range(min(rest), stop):
        if c := rest.pop(k, mpq(0)):
            series[k] = c = c / denominator[low]
            bits += len(denominator) * (64 + c.numerator.bit_length() + c.denominator.bit_length())
            check_size(bits)
            for j, b in denominator.items():
                rest[k + j - low] = rest.get(k + j - low, mpq(0)) - c * b
    return series


def truncation(x: ReducedFraction, stop: int) -> ReducedFraction:
    """Return the sum of the terms with powers below `stop`, as a fraction."""
    # Beyond the degree of the numerator, an endless series has a term among any d powers in a
    # row, where d is the degree of the denominator. So the sum would be past the limit.
    if len(x.denominator) > 1 and stop > limits.DEGREE + degree(x.denominator):
        raise InputError(
            f"The series is endless, and its terms below the order {short(stop)} go past the "
            f"limit of {limits.DEGREE:,} on the degree. Pass a lower order, or ask for a single "
            "term with .coefficient(index)."
        )
    series = terms_below(x, stop)
    common = gmpy2.lcm(1, *(c.denominator for c in series.values()))
    shift = max(0, -min(series, default=0))
    numerator = {k + shift: (c * common).numerator for k, c in series.items()}
    return normalize(*fraction_from_terms(numerator, {shift: common}))


def coefficient(x: ReducedFraction, index: int) -> mpq:
    """Return the coefficient of one power, by the method of Bostan and Mori.

    In p(t)/q(t) = p(t)q(−t) / q(t)q(−t) the new denominator is even. So only the even half of the
    new numerator matters for an even index, and the odd half for an odd one. Each step keeps that
    half, and halves the index.
    """
    if (lead := leading_term(x)) is None or index < lead[0]:
        return mpq(0)
    n = index - lead[0]
    # Without their common factors, which each step would square, p and q have constant terms.
    p_factor, q_factor = (side.term_content() for side in x)
    p, q = x.numerator / p_factor, x.denominator / q_factor
    work = 0
    while n and p and not q.is_constant():
        p, q = _up_to(p, n), _up_to(q, n)
        work += _STEP_COST + n.bit_length() + _product_cost(p, q) + _product_cost(q, q)
        if work > limits.COEFFICIENT_WORK or coefficient_bits(q) > limits.POWER_BITS // 4:
            raise InputError(
                f"The coefficient at {short(index)} takes work past the limit. Pass a lower index."
            )
        mirror = from_terms({k: -c if k % 2 else c for k, c in to_terms(q).items()})
        p, q, n = _half(p * mirror, n % 2), _half(q * mirror, 0), n // 2
    return mpq(
        to_terms(p).get(n, 0) * lowest_coefficient(p_factor),
        lowest_coefficient(q) * lowest_coefficient(q_factor),
    )


def _up_to(p: Polynomial, n: int) -> Polynomial:
    """Drop the powers above n."""
    return p if degree(p) <= n else from_terms({k: c for k, c in to_terms(p).items() if k <= n})


def _half(p: Polynomial, parity: int) -> Polynomial:
    """Keep the even powers or the odd ones, and halve each, rounding down."""
    return from_terms({k // 2: c for k, c in to_terms(p).items() if k % 2 == parity})


def _product_cost(p: Polynomial, q: Polynomial) -> int:
    """Estimate the work of multiplying p by q from the size of the product."""
    terms = min(len(p) * len(q), degree(p) + degree(q) + 1)
    return terms * (_TERM_COST + coefficient_bits(p) + coefficient_bits(q))
