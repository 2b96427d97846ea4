"""Printing the figures of an allocation: exact values, estimates and bounds.

An estimate shows only the digits that its bounds support, and bounds are rounded outward.
"""

from __future__ import annotations

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction

from ordgroups._display import latex
from ordgroups._display.html import TextAndLatex
from ordgroups._inputs.exact_numbers import decimal_context
from ordgroups._reals import Real, Scalar, enclosure, leading_digits, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.text import decimal, short

_DIGITS = 6  # Significant digits of bounds that are equal, or of which one is infinite.
_SHORT = 9  # A rational of up to this many characters gets no decimal approximation.
_MOST_DIGITS = 30  # Significant digits of any estimate or bound.


def show_exact(value: object) -> TextAndLatex:
    """Show a value in full, followed by its first digits unless it is easy to read already."""
    text, source = short(value), latex.number(value)
    is_plain = len(text) <= _SHORT and text.strip("-0123456789./e") == ""
    if (
        is_plain
        or (re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]{1,4})?", text))
        or (first := leading_digits(value)) == text
    ):
        return TextAndLatex(text, source)
    return TextAndLatex(f"{text} ≈ {first}", rf"{source} \approx {latex.numeral(first)}")


class ApproximateReal(Real):
    """An estimate of a number between two bounds, which prints only the digits that they support.

    Those are digits of the number itself, correctly rounded. Where no digit is sure, the bounds are
    printed. Arithmetic, `float` and `format` use the estimate in full.
    """

    __slots__ = ("_bounds", "_estimate")

    def __init__(self, estimate: Scalar, low: Scalar | float, high: Scalar | float) -> None:
        number = to_real(estimate)
        for slot in Real.__slots__:  # Become a copy of it, however a `Real` is stored.
            setattr(self, slot, getattr(number, slot))
        self._estimate, self._bounds = estimate, (low, high)

    def shown(self) -> TextAndLatex:
        """Show the digits that are sure, or the bounds if none is."""
        low, high = (x if isinstance(x, float) else to_real(x) for x in self._bounds)
        if isinstance(low, float) or isinstance(high, float):
            return show_bounds(low, high)
        if low == high:
            return TextAndLatex(short(low), latex.number(low))
        text = _supported_digits(low, high)
        return show_bounds(low, high) if text is None else TextAndLatex(text, latex.numeral(text))

    def _typeset_(self) -> str:
        return self.shown().source

    def __repr__(self) -> str:
        return self.shown().text

    def __reduce__(self) -> tuple[object, ...]:
        return ApproximateReal, (self._estimate, *self._bounds)


def _supported_digits(low: Real, high: Real) -> str | None:
    """Round at the finest decimal place where the two bounds round alike.

    Return `None` if all that is left is a zero, rounded to the units or more coarsely, or a
    lone 1 outside the bounds. A level near 0.65 is 1 when rounded, but that would mislead.
    """
    width = max(high - low, abs(high) / 10**_MOST_DIGITS)
    place = _rounded(mpq(enclosure(width, 256)[1]), 1, ROUND_FLOOR).adjusted()
    while (units := round(low / mpq(10) ** place)) != round(high / mpq(10) ** place):
        place += 1
    if units == 0 and place >= 0:
        return None
    if abs(units) == 1 and not low <= units * mpq(10) ** place <= high:
        return None
    number = Decimal(f"{units}e{place}")
    return format(number, "f" if place <= 0 and number.adjusted() > -5 else "e")


def show_approximate(value: object) -> TextAndLatex:
    """Show a figure of a bounded allocation, with ≈ before it if it is an estimate."""
    if not isinstance(value, ApproximateReal):
        return show_exact(value)
    text, _ = shown = value.shown()
    return shown if text.startswith("[") else TextAndLatex(f"≈ {text}", rf"\approx {shown.source}")


def outward(low: Real | float, high: Real | float) -> tuple[str, str]:
    """Write two bounds in decimals, rounded outward so that they still hold.

    The digits reach to the second significant digit of the distance between them.
    """
    ends = [
        x if isinstance(x, float) else mpq(enclosure(x, 256)[k]) for k, x in enumerate((low, high))
    ]
    finite = [x for x in ends if not isinstance(x, float)]
    digits = _DIGITS
    if len(finite) == 2 and finite[0] != finite[1]:
        size, gap = (
            _rounded(x, 1, ROUND_FLOOR) for x in (max(finite[1], -finite[0]), finite[1] - finite[0])
        )
        digits = min(max(size.adjusted() - gap.adjusted() + 2, 2), _MOST_DIGITS)

    def written(x: mpq | float, rounding: str) -> str:
        if isinstance(x, float):
            return short(x)
        return decimal(Fraction(_rounded(x, digits, rounding))) or "0"

    return written(ends[0], ROUND_FLOOR), written(ends[1], ROUND_CEILING)


def _rounded(x: mpq, digits: int, rounding: str) -> Decimal:
    """Round to this many significant digits, in one of the rounding modes of `decimal`."""
    context = decimal_context(digits, rounding)
    return context.divide(Decimal(int(x.numerator)), Decimal(int(x.denominator)))


def show_bounds(low: Real | float, high: Real | float) -> TextAndLatex:
    """Show two bounds as an interval [low, high], rounded outward."""
    first, last = outward(low, high)
    return TextAndLatex(
        f"[{first}, {last}]", rf"\left[{latex.numeral(first)},\ {latex.numeral(last)}\right]"
    )
