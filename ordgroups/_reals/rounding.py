"""Correct rounding of a real number: to an integer, to decimal places, and to a float.

Each function raises `UndecidedError` if the budget does not settle its answer.
"""

from __future__ import annotations

import gmpy2

from ordgroups._reals import sums
from ordgroups._reals.atoms import FormalSum
from ordgroups._reals.budget import (
    ALWAYS_AFFORDABLE_BITS,
    doubling_precisions,
    precision_limit,
    undecided_error,
)
from ordgroups._reals.enclosures import fixed_point, try_enclose
from ordgroups._reals.rationality import recognize_rational
from ordgroups._reals.signs import sign
from ordgroups._support import limits
from ordgroups._support.gmp import mpq, standard_gmpy2, to_float
from ordgroups._support.text import short
from ordgroups.errors import InputError


def floor(x: FormalSum) -> int:
    """Return the greatest integer that is at most x."""
    if (q := sums.as_rational(x)) is not None:
        return int(q // 1)
    scaled = fixed_point(x, 8, max(precision_limit(x), 64))  # About 256·x.
    if scaled is None:
        raise undecided_error("whole part", x, precision_limit(x))
    # This integer is within 1 of x, so a single exact comparison settles the floor.
    nearest = (scaled + 128) >> 8
    return nearest - 1 if sign(sums.subtract(x, sums.constant(nearest))) < 0 else nearest


def rounded(x: FormalSum, places: int) -> int:
    """Return the integer nearest to x·10^places. A tie goes to the even neighbour."""
    if 4 * abs(places) > limits.POWER_BITS:
        raise InputError(
            f"{short(places)} places are past the limit of {limits.POWER_BITS // 4:,}. Ask "
            "for fewer."
        )
    shifted = sums.add(sums.scale(x, mpq(10) ** places), sums.constant(sums.HALF))
    nearest = floor(shifted)
    is_odd_tie = nearest % 2 == 1 and sign(sums.subtract(shifted, sums.constant(nearest))) == 0
    return nearest - 1 if is_odd_tie else nearest


def nearest_float(x: FormalSum) -> float:
    """Return the float nearest to x."""
    limit = max(precision_limit(x), ALWAYS_AFFORDABLE_BITS)
    with standard_gmpy2():
        for bits in doubling_precisions(64, limit):
            if (interval := try_enclose(x, bits)) and float(interval[0]) == float(interval[1]):
                return float(interval[1]) + 0.0  # The addition turns −0.0 into 0.0.
        # No enclosure settles a rational that lies halfway between two floats.
        if (q := recognize_rational(x)) is not None:
            return to_float(q)
    raise undecided_error("nearest float", x, limit)


def binary_exponent(x: FormalSum) -> int:
    """Return an e with 2^(e − 1) ≤ x < 2^(e + 1), for x > 0."""
    for bits in doubling_precisions(64, max(precision_limit(x), 64)):
        if (interval := try_enclose(x, bits)) and interval[0] > 0:
            low, high = map(gmpy2.get_exp, interval)
            if high <= low + 1:
                return int(low)
    raise undecided_error("size", x, precision_limit(x))
