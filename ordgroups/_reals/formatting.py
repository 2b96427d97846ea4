"""`format(x, ".6f")` and the rest of Python's format specifications, with correct digits."""

from __future__ import annotations

import re

import gmpy2

from ordgroups._reals import sums
from ordgroups._reals.atoms import FormalSum
from ordgroups._reals.rounding import binary_exponent, rounded
from ordgroups._reals.signs import sign
from ordgroups._support.text import short

# Python's format specification for a float.
_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<alternate>#?)(?P<zeros>0?)"
    r"(?P<width>[0-9]*)(?P<grouping>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgGn%]?)",
    re.S,
)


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
    exponent = (binary_exponent(x) - 3) * 301029995 // 10**9 - 1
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
