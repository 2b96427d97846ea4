"""`dtype=`: turn elements into Python's own numbers or text. Only `float` may round."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ordgroups._reals import Real, rational_value
from ordgroups._support.gmp import mpq, to_float
from ordgroups._support.text import full_decimal, full_rational, short
from ordgroups.errors import InputError
from ordgroups.groups.custom import CustomElement
from ordgroups.groups.numbers import QQ


def converter(dtype: Any) -> Callable[[Any], Any]:
    """Return the function that converts an element to `dtype`, or refuses it.

    `None` and `object` keep it as it is.
    """
    if dtype is None or dtype is object:
        return lambda x: x
    if not isinstance(dtype, type):
        raise _unknown_dtype(dtype)
    if (convert := _CONVERSIONS.get(dtype)) is None:
        return lambda x: _kept(x, dtype)
    return lambda x: convert(x.value if isinstance(x, CustomElement) else x)


def is_plain_type(dtype: object) -> bool:
    """Say whether `dtype` is one of the types that we convert to."""
    return isinstance(dtype, type) and dtype in _CONVERSIONS


def _kept(x: object, dtype: type) -> object:
    if not isinstance(x, dtype):
        raise _unknown_dtype(dtype)
    return x


def _unknown_dtype(dtype: object) -> InputError:
    return InputError(f"dtype is {short(dtype)}. Pass Fraction, Decimal, int, str or float.")


def _rational(x: object) -> mpq:
    try:
        return QQ(x)
    except InputError:
        raise InputError(
            f"{short(x)} is not known to be a rational number. Pass dtype=str, or leave it out."
        ) from None


def _to_fraction(x: object) -> Fraction:
    q = _rational(x)
    return Fraction(int(q.numerator), int(q.denominator))


def _to_decimal(x: object) -> Decimal:
    if (digits := full_decimal(_rational(x))) is None:
        raise InputError(f"{short(x)} has no finite decimal. Pass dtype=Fraction.")
    return Decimal(digits)  # From text it is exact, whatever the decimal context.


def _to_int(x: object) -> int:
    if (q := _rational(x)).denominator != 1:
        raise InputError(f"{short(x)} is not a whole number. Pass dtype=Fraction.")
    return int(q)


def _to_text(x: object) -> str:
    q = rational_value(x) if isinstance(x, int | mpq | Real) else None
    if q is not None:
        return full_rational(q)
    if "…" in (text := str(x)):
        raise InputError(f"{short(x)} prints only in part. Store it with to_json.")
    return text


def _to_float(x: Any) -> float:
    try:
        return to_float(x)
    except (TypeError, OverflowError) as error:
        raise InputError(f"{short(x)} has no float ({error}). Use dtype=object.") from error


_CONVERSIONS: dict[type, Callable[[Any], object]] = {
    Fraction: _to_fraction,
    Decimal: _to_decimal,
    int: _to_int,
    str: _to_text,
    float: _to_float,
}
