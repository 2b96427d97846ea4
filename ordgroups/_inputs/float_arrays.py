"""Convert a whole array of floats to the decimals that they print as, faster than one by one.

A float x is multiplied by the power of ten that gives it 17 digits. That is done in double-double
arithmetic, on pairs of floats, with an error below 10⁻¹² of the last digit. The shortest decimal is
then the nearest multiple of the largest power of ten that has a multiple within half a spacing of
x. Wherever that is too close to call, the float goes through `to_rational` like any other.

Reference for the arithmetic: T. J. Dekker (1971), "A floating-point technique for extending the
available precision".
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING

from ordgroups._inputs.arrays import Array, array_values
from ordgroups._inputs.exact_numbers import decimal_context, to_rational
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import numpy

if TYPE_CHECKING:
    from numpy import bool_, float64, int64
    from numpy.typing import NDArray

_MARGIN = 1e-6  # A comparison that is closer than this share of a step is not trusted.
_MAX_EXPONENT = 250  # Beyond 10^±250 a partial product could leave the range of floats.
_CHUNK = 16_384  # Floats at a time, which then stay in the cache.
# By the bytes of a float: the steps to try, in units of the 17th digit. The first is so coarse that
# at most one of its multiples rounds to the float.
_STEPS = {8: (100, 10, 1), 4: (10**11, 10**10, 10**9, 10**8)}


@cache
def _powers_of_ten() -> tuple[NDArray[float64], NDArray[float64]]:
    """Tabulate 10^(16 − e) as a float and a correction, at the index e + `_MAX_EXPONENT`."""
    exact = [Fraction(10) ** (16 - e) for e in range(-_MAX_EXPONENT, _MAX_EXPONENT + 1)]
    high = list(map(float, exact))
    return numpy.array(high), numpy.array([float(q - Fraction(x)) for q, x in zip(exact, high)])


def _veltkamp_split(x: NDArray[float64]) -> tuple[NDArray[float64], NDArray[float64]]:
    """Split each float into a sum of two with 26 bits, whose products are then exact."""
    spread = x * (2.0**27 + 1)
    high = spread - (spread - x)
    return high, x - high


def _shortest_digits(
    given: NDArray[float64],
) -> tuple[NDArray[int64], NDArray[int64], NDArray[bool_]]:
    """Write each float's shortest decimal as digits × 10^exponent.

    Return the digits, the exponents, and a mask of the floats that are left to `to_rational`.
    Their digits are 0.
    """
    size = numpy.abs(given)
    least = max(10.0 ** (1 - _MAX_EXPONENT), float(numpy.finfo(given.dtype).tiny))
    most = min(10.0 ** (_MAX_EXPONENT - 1), float(numpy.finfo(given.dtype).max) / 2)
    unsure = ~((size > least) & (size < most))
    size[unsure] = 1

    # Scale x to 17 digits before the point. The scaled number is `whole + rest`.
    x = size.astype(float)
    e = numpy.floor(numpy.log10(x)).astype(numpy.int64)
    scale, correction = (table[e + _MAX_EXPONENT] for table in _powers_of_ten())
    (a, b), (c, d), product = _veltkamp_split(x), _veltkamp_split(scale), x * scale
    rest = (((a * c - product) + a * d + b * c) + b * d) + x * correction  # Dekker's product.
    whole = product.astype(numpy.int64)
    unsure |= (whole < 10**16) | (whole >= 10**17)

    # A decimal rounds to x if it lies within `radius` of it. Try ever finer steps until one does.
    radius = numpy.spacing(size) * scale / 2
    is_power_of_two = numpy.frexp(x)[0] == 0.5  # The float below it is twice as near.
    digits, pending = numpy.zeros_like(whole), ~unsure
    for step in _STEPS[given.dtype.itemsize]:
        below = whole // step * step
        offset = (whole - below) + rest
        count = numpy.rint(offset / step)  # The nearest multiple is `below + count * step`.
        distance, margin = numpy.abs(offset - count * step), _MARGIN * step
        fits = distance < radius
        doubt = numpy.abs(distance - radius) < margin
        doubt |= is_power_of_two & (distance > radius / 3)
        doubt |= fits & (distance > step / 2 - margin)  # Two multiples are about as near.
        unsure |= pending & doubt
        digits += (below + count.astype(numpy.int64) * step) * (pending & fits & ~doubt)
        pending &= ~(fits | doubt)
    return numpy.where(given < 0, -digits, digits), e - 16, (unsure | pending) & (given != 0)


def _decimals(array: Array) -> tuple[NDArray[int64], NDArray[int64], dict[int, mpq]]:
    """Write each item as digits × 10^exponent, where the digits fit a machine integer.

    Return the digits, the exponents, and by position the exact value of each item that was not
    written so. Its digits are 0.
    """
    x, n = numpy.asarray(array), len(array)
    digits, exponents = numpy.zeros(n, numpy.int64), numpy.zeros(n, numpy.int64)
    unsure = numpy.ones(n, bool)
    if x.dtype.kind == "f" and x.dtype.itemsize in _STEPS:
        for k in range(0, n, _CHUNK):
            span = slice(k, k + _CHUNK)
            digits[span], exponents[span], unsure[span] = _shortest_digits(x[span])
    elif x.dtype.kind in "iu":
        unsure = x > 2**62 if x.dtype.itemsize == 8 else ~unsure
        digits = numpy.where(unsure, 0, x).astype(numpy.int64)
    places = numpy.flatnonzero(unsure)
    distinct, which = numpy.unique(x[places], return_inverse=True)
    slow = list(map(to_rational, array_values(distinct)))
    return digits, exponents, dict(zip(places.tolist(), map(slow.__getitem__, which.tolist())))


def exact_values(array: Array) -> list[mpq]:
    """Return what `to_rational` gives for each item of a flat array of finite numbers."""
    digits, exponents, others = _decimals(array)
    powers = {e: mpq(10) ** e for e in numpy.unique(exponents).tolist()}
    values = [n * powers[e] for n, e in zip(digits.tolist(), exponents.tolist())]
    for k, value in others.items():
        values[k] = value
    return values


def running_sums(array: Array, stops: Sequence[int]) -> list[mpq]:
    """Return the exact sum of `array[:stop]` for each stop. It is quickest on a sorted array."""
    if not len(array):
        return [mpq(0)] * len(stops)
    digits, exponents, others = _decimals(array)
    # Add up each run of items that share an exponent, in halves of 32 bits lest a sum overflow.
    changes = numpy.flatnonzero(exponents[1:] != exponents[:-1]) + 1
    ends = sorted({0, len(array), *stops, *changes.tolist()})
    high, low = (
        numpy.add.reduceat(x, ends[:-1]).tolist() for x in (digits >> 32, digits & 2**32 - 1)
    )
    runs = [((a << 32) + b) * mpq(10) ** int(exponents[k]) for a, b, k in zip(high, low, ends)]
    for k, value in others.items():
        runs[bisect_right(ends, k) - 1] += value
    totals = dict(zip(ends, accumulate(runs, initial=mpq(0))))
    return [totals[stop] for stop in stops]


def float_sum(floats: Iterable[float]) -> mpq:
    """Return the exact sum of the decimals that some finite floats print as, without NumPy."""
    with localcontext(decimal_context(MAX_PREC)):
        return mpq(*sum(map(Decimal, map(repr, floats)), Decimal(0)).as_integer_ratio())
