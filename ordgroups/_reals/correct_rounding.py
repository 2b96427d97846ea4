"""Correct rounding of a real number: to an integer, to a float, and to the digits of `format`.

An enclosure suggests the answer, and `sign` settles a close case. In the same way we recognise a
rational that is not written as one, such as log(8)/log(2): an enclosure and its continued fraction
suggest a rational q, and `sign` then proves x − q = 0. A function raises `UndecidedError` if the
budget does not settle its answer.
"""

from __future__ import annotations

import re

import gmpy2

from ordgroups._reals import algebraic, sums
from ordgroups._reals.atoms import EMPTY_MONOMIAL, Atom, FormalSum, all_powers
from ordgroups._reals.enclosures import fixed_point, nearby_rational, try_enclose
from ordgroups._reals.signs import (
    ALWAYS_AFFORDABLE_BITS,
    doubling_precisions,
    precision_limit,
    sign,
    undecided_error,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq, standard_gmpy2, to_float
from ordgroups._support.text import short
from ordgroups.errors import InputError

# Python's format specification for a float.
_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zeros>0?)"
    r"(?P<width>[0-9]*)(?P<grouping>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgGn%]?)",
    re.S,
)


def recognize_rational(x: FormalSum, certain: bool = False) -> mpq | None:
    """Return the value of x if it is proved rational, and otherwise `None`.

    `None` is not a proof that x is irrational, because only denominators up to some length are
    tried. That length is the number of bits written in x, plus those that its high powers and
    multiple angles could produce, as far as the budget allows.

    Args:
        certain: Raise `UndecidedError`, in place of returning `None`, if the high powers and
            multiple angles could hide a rational that is too long for the budget. `hash` needs
            this, since equal numbers must hash alike.
    """
    if (q := sums.as_rational(x)) is not None:
        return q
    rest = {m: c for m, c in x.items() if m is not EMPTY_MONOMIAL}
    if algebraic.has_only_prime_radicals(rest):
        return None
    content = sums.content(rest)
    rest = sums.scale(rest, 1 / content)
    written, hidden = _estimate_bits(rest)
    limit = max(precision_limit(x), 1024)
    guess = nearby_rational(rest, min(64 + written + hidden, limit // 8), limit)
    if guess is None and certain and hidden > limit // 8:
        raise undecided_error("rationality", x, limit)
    if guess is None or sign(sums.subtract(rest, sums.constant(guess))):
        return None
    return guess * content + x.get(EMPTY_MONOMIAL, 0)


def _estimate_bits(x: FormalSum) -> tuple[int, int]:
    """Count the bits written in x, and those that its high powers and multiple angles may hide."""
    written, hidden = sums.coefficient_bits(x), 0
    for a, exponent in set(all_powers(x)):
        bits = a.argument.bit_length() if a.kind == "integer" else sums.coefficient_bits(a.inner)
        written += bits * min(int(abs(exponent)) + 1, 4096)
        if a.kind == "unexpanded" and abs(exponent) > 64 and len(x) > 1:
            hidden += bits * int(abs(exponent))
        if a.kind in ("sin", "cos"):
            hidden += _multiple_angle_bits(a)
    return written, hidden


def _multiple_angle_bits(a: Atom) -> int:
    """Estimate the bits that a sine or cosine of n·asin(q) or n·atan(q) has, once expanded."""
    return sum(
        2 * abs(int(c.numerator)) * sums.coefficient_bits(angle.inner)
        for m, c in a.inner.items()
        for angle, _ in m.factors
        if angle.kind in ("asin", "atan")
    )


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


def _binary_exponent(x: FormalSum) -> int:
    """Return an e with 2^(e − 1) ≤ x < 2^(e + 1), for x > 0."""
    for bits in doubling_precisions(64, max(precision_limit(x), 64)):
        if (interval := try_enclose(x, bits)) and interval[0] > 0:
            low, high = map(gmpy2.get_exp, interval)
            if high <= low + 1:
                return int(low)
    raise undecided_error("size", x, precision_limit(x))


def formatted(x: FormalSum, specification: str) -> str:
    """Format x as Python would format a float of unlimited precision.

    A specification with neither a type nor a precision gives 17 significant digits.
    """
    options = _SPECIFICATION.fullmatch(specification)
    if not options:
        raise ValueError(
            f"{short(specification)} is no format for a real number. Use one such as '.6f'."
        )
    x_sign, kind, alternate = sign(x), options["kind"], bool(options["alternate"])
    precision = int(options["precision"] or (6 if kind else 17))
    whole, fraction, suffix = _digits(sums.scale(x, x_sign), kind.lower(), precision, alternate)
    point = "." if fraction or alternate else ""
    tail = point + fraction + (suffix.upper() if kind.isupper() else suffix)
    drops_minus = options["z"] and not (whole + fraction).strip("0")  # "z" prints −0.00 as 0.00.
    prefix = "-" if x_sign < 0 and not drops_minus else options["sign"].strip("-")
    return _group_and_pad(prefix, whole, tail, options)


def _digits(x: FormalSum, kind: str, precision: int, alternate: bool) -> tuple[str, str, str]:
    """Return the digits of x ≥ 0 before the point, those after it, and a suffix such as "e+05"."""
    if kind in ("f", "%"):
        places = precision + 2 if kind == "%" else precision
        digits = _decimal(rounded(x, places)).zfill(precision + 1)
        point = len(digits) - precision
        return digits[:point], digits[point:], kind.strip("f")
    count = precision + 1 if kind == "e" else max(precision, 1)
    digits, exponent = _significant_digits(x, count)
    whole, fraction, suffix = digits[0], digits[1:], f"e{exponent:+03d}"
    if kind == "e":
        return whole, fraction, suffix
    # The general format writes a number of moderate size without an exponent.
    if -4 <= exponent < (count if kind else count - 1):
        digits, point = "0" * -exponent + digits, max(exponent, 0) + 1
        whole, fraction, suffix = digits[:point], digits[point:], ""
    if not alternate:
        fraction = fraction.rstrip("0")
    if not (fraction or kind or suffix):  # With no type, a whole number ends in ".0".
        fraction = "0"
    return whole, fraction, suffix


def _significant_digits(x: FormalSum, count: int) -> tuple[str, int]:
    """Round x ≥ 0 to `count` digits. Return them, and the power of ten of the first."""
    if not x:
        return "0" * count, 0
    # Start from an exponent that is too low, by log₁₀ 2 ≈ 0.301029995, and raise it until it fits.
    exponent = (_binary_exponent(x) - 3) * 301029995 // 10**9 - 1
    while len(digits := _decimal(rounded(x, count - 1 - exponent))) > count:
        exponent += 1
    return digits, exponent


def _decimal(n: int) -> str:
    """Write an integer in decimal through gmpy2, because Python refuses to write a huge one."""
    return str(gmpy2.mpz(n))


def _group_and_pad(prefix: str, whole: str, tail: str, options: re.Match[str]) -> str:
    """Join the sign, the integer digits and the rest, with thousands separators and padding."""
    fill = options["fill"] or options["zeros"] or " "
    align = options["align"] or ("=" if options["zeros"] else ">")
    width = int(options["width"] or 0)
    # "=" puts the padding between the sign and the digits, so the integer part takes it up.
    whole_width = width - len(prefix + tail) if align == "=" else 0
    if separator := options["grouping"]:
        if fill == "0" and whole_width > 0:  # Leading zeros are grouped too.
            whole = whole.zfill(whole_width - (whole_width - 1) // 4)
        whole = separator.join(re.findall(".{1,3}", whole[::-1]))[::-1]
    if align == "=":
        return prefix + whole.rjust(whole_width, fill) + tail
    return format(prefix + whole + tail, f"{fill}{align}{width or ''}")
