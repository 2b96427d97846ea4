"""Convert text, floats and other libraries' numbers to exact rationals.

A float means the shortest decimal that prints as it. Text is matched against patterns, and is never
evaluated.
"""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

import gmpy2

from ordgroups._inputs.look_alikes import warn_of_look_alike
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance, numpy, sympy
from ordgroups._support.sympy_nodes import subexpressions
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, silenced

# The exact numbers of sympy's polynomial domains, which need not register as `Rational`.
_SYMPY_GROUND_TYPES = ("fmpz", "fmpq", "PythonMPQ")
# The Unicode minus sign, and the full-width forms of East Asian text.
_TO_ASCII = {0x2212: "-"} | {0xFF00 + k: chr(0x20 + k) for k in range(1, 95)}
_DECIMAL = re.compile(r"([+-]?)([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([+-]?[0-9]+)")
# Text that a person might read as a number in more than one way, with the advice for it.
_AMBIGUITIES = (
    (
        re.compile(r"[+-]?[0-9.]*,[0-9.,]*(?:[eE][+-]?[0-9]+)?"),
        "a comma may mark thousands or decimals. Remove it or write a point; pandas.read_csv "
        'takes thousands="," or decimal=",", and Polars takes decimal_comma=True',
    ),
    (
        re.compile(r"[+-]?[0-9]+\s+[0-9]+\s*/\s*[0-9]+"),
        "it may be a mixed number or a product. Write one fraction, such as '3/2'",
    ),
    (
        re.compile(r"[+-]?[0-9]+[\s'’_][0-9\s'’_.,]+"),
        "its digits are grouped. Remove the separators; pandas.read_csv takes thousands=",
    ),
)


def to_rational(value: Any) -> mpq:
    """Convert a rational number in any of its forms exactly, or raise `InputError`."""
    kind = type(value)
    if kind is int or kind is mpq:
        return mpq(value)
    if kind is not float and kind is not str:
        warn_of_look_alike(value)
    if isinstance(value, float) and math.isfinite(value):
        return mpq(*Decimal(float.__repr__(value)).as_integer_ratio())
    if isinstance(value, str):
        return _parse(value)
    if is_missing(value):
        raise InputError(f"{short(value)} is a missing value. Put a number in its place.")
    is_exact = isinstance(value, numbers.Rational) or kind.__name__ in _SYMPY_GROUND_TYPES
    if is_exact and not is_instance(value, "numpy", "timedelta64"):
        # gmpy2 rejects or misreads some libraries' integers, so both go through int.
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal) and value.is_finite():
        return _parse(str(value))
    if is_instance(value, "numpy", "bool_"):
        return mpq(int(value))
    if (decimal := _from_library_float(value)) is not None:
        return decimal
    return _from_wrapper(value)


def _from_library_float(value: Any) -> mpq | None:
    """Convert a finite float of NumPy, gmpy2, sympy or mpmath. Return `None` for other values."""
    if is_instance(value, "numpy", "floating") and numpy.isfinite(value):
        return _parse(numpy.format_float_scientific(value, unique=True))
    if isinstance(value, gmpy2.mpfr) and gmpy2.is_finite(value):
        mantissa, exponent = value.as_mantissa_exp()
        return _shortest_decimal(int(mantissa), int(exponent), value.precision)
    if is_instance(value, "sympy", "Float"):
        _checked_magnitude(*value.num.man_exp)
        exact = sympy.Rational(value)
        return _shortest_decimal(int(exact.p), 1 - int(exact.q).bit_length(), _bits_of(value))
    if _is_mpmath_float(value) and value.context.isfinite(value):
        mantissa, exponent = map(int, value.man_exp)
        bits = max(value.context.prec, mantissa.bit_length())
        return _shortest_decimal(-abs(mantissa) if value < 0 else mantissa, exponent, bits)
    return None


def _from_wrapper(value: Any) -> mpq:
    """Convert the real number inside a complex number, an Arrow scalar or a 0-d array.

    This is the last resort of `to_rational`, so it raises for every other value.
    """
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        if value.imag == 0:
            return to_rational(value.real)
        raise InputError(f"{short(value)} is not real. Pass its real part or its modulus.")
    if (inner := _unwrapped(value)) is not value:
        return to_rational(inner)
    if isinstance(value, Decimal) or float_precision(value):
        raise InputError(f"{short(value)} is infinite. Put a finite number in its place.")
    raise UnknownType(
        f"{short(value)}, of type {type(value).__name__}, is not a number that ordgroups knows. "
        "Pass an int, a Fraction, a float or text such as '1/3'."
    )


class UnknownType(InputError):
    """A value is not of any type of number. Some group may still hold it."""


def _unwrapped(value: Any) -> object:
    """Return the number in an Arrow scalar or a 0-d array, and any other value as it is."""
    if is_instance(value, "pyarrow", "Scalar"):
        narrow = {"halffloat": "float16", "float": "float32"}.get(str(value.type))
        return getattr(numpy, narrow)(value.as_py()) if narrow and value.is_valid else value.as_py()
    if (
        getattr(value, "ndim", None) == 0
        and hasattr(value, "__array__")
        and not is_instance(value, "numpy", "generic")
    ):
        # A masked array must give its mark of a blank. Another subclass may give itself again.
        is_masked = is_instance(value, "numpy.ma", "MaskedArray")
        return (value if is_masked else numpy.asarray(value))[()]
    return value


def to_sympy_rational(q: int | mpq) -> sympy.Expr:
    """Convert a rational number to the equal `sympy.Rational`."""
    rational: sympy.Expr = sympy.Rational(int(q.numerator), int(q.denominator))
    return rational


def decimal_context(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """Make a `decimal` context that owes nothing to the caller's settings.

    Every field is set, since one left out would come from `decimal.DefaultContext`.
    """
    return Context(digits, rounding, MIN_EMIN, MAX_EMAX, capitals=1, clamp=0, flags=[], traps=[])


def is_missing(value: object) -> bool:
    """Say whether a value is a blank cell: `None`, NaN, blank text, or a library's own mark."""
    if isinstance(value, str):
        return not value.strip()
    if isinstance(value, Decimal):
        return value.is_nan()
    if (
        isinstance(value, float | complex | gmpy2.mpfr)
        or is_instance(value, "numpy", "inexact")
        or _is_mpmath_float(value)
    ):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def has_decimals(values: Sequence[object]) -> bool:
    """Say whether any value is a float, a `Decimal` or text with a point. Tuples are searched."""
    for _ in range(limits.NESTING + 1):
        kinds = set(map(type, values))
        if any(map(_is_decimal_type, kinds)):
            return True
        if not any(issubclass(kind, str | tuple) for kind in kinds):
            return False
        if any(isinstance(x, str) and "." in x for x in values):
            return True
        distinct_tuples = {id(x): x for x in values if isinstance(x, tuple)}
        values = [x for inner in distinct_tuples.values() for x in inner]
    return False


def _is_decimal_type(kind: type) -> bool:
    return issubclass(kind, float | Decimal) or bool(re.search("float|double", kind.__name__, re.I))


def is_zero_number(value: object) -> bool:
    """Say whether `value` is a plain number equal to zero, which every group takes."""
    if isinstance(value, tuple | list | dict):
        return False
    if type(value) is int:
        return value == 0
    try:
        with silenced():  # The value is only tried here. A user's group may well know its type.
            return to_rational(value) == 0
    except InputError:
        return False


def float_precision(value: Any) -> int | None:
    """Return the bits in the significand of a float, or `None` for an exact value.

    For a sympy expression, they are those of the coarsest float in it.
    """
    if isinstance(value, float | complex):
        return 53
    if isinstance(value, gmpy2.mpfr):
        return int(value.precision)
    if is_instance(value, "numpy", "inexact"):
        return int(numpy.finfo(value.dtype).nmant) + 1
    if is_instance(value, "sympy", "Expr"):
        return min(
            (_bits_of(node) for node in subexpressions(value) if node.is_Float), default=None
        )
    if _is_mpmath_float(value):
        return int(value.context.prec)
    return None if (inner := _unwrapped(value)) is value else float_precision(inner)


def warn_of_rounded_fraction(value: object, what: str) -> bool:
    """Warn of a float that uses nearly all its digits, where it likely stands for one like 1/3.

    In an exponent the difference is not small: it makes another monomial, or an irrational root.
    The result says whether there was a warning.
    """
    if not (isinstance(value, numbers.Real) and (bits := float_precision(value))):
        return False
    q = to_rational(value) if math.isfinite(value) else mpq(0)
    if is_rounded := bool(q.denominator > 1 and abs(q.numerator) > 2 ** (3 * bits // 4)):
        announce_guess(
            doubt=f"{what} {short(value)} is a float, and looks rounded.",
            reading="It is read as exactly that decimal.",
            cure="Write a fraction as Fraction(1, 3), and an irrational number with sympy.",
        )
    return is_rounded


def _bits_of(sympy_float: Any) -> int:
    return int(sympy_float._prec)  # sympy has no public name for it.


def _is_mpmath_float(value: object) -> bool:
    return isinstance(value, numbers.Real) and hasattr(type(value), "man_exp")


def _parse(text: str) -> mpq:
    """Read text that is an integer, a decimal with an optional exponent, or a fraction."""
    if len(text) > limits.TEXT_LENGTH:
        raise InputError(
            f"{short(text)} has {len(text):,} characters, past the limit of "
            f"{limits.TEXT_LENGTH:,} for a number in text. Pass an int or a Fraction."
        )
    plain = text.strip() if text.isascii() else text.translate(_TO_ASCII).strip()
    match = _DECIMAL.fullmatch(plain)
    if match and (match[2] or match[3]):
        sign, whole, places, exponent_sign, exponent = match.groups("")
        size = gmpy2.mpz(exponent or "0", 10)
        if size > limits.EXPONENT:
            raise _exponent_error(short(text))
        digits = gmpy2.mpz(whole + places, 10) * (-1 if sign == "-" else 1)
        shift = (-size if exponent_sign == "-" else size) - len(places)
        return mpq(digits * 10**shift) if shift >= 0 else mpq(digits, 10**-shift)
    if match := _FRACTION.fullmatch(plain):
        numerator, denominator = (gmpy2.mpz(side.lstrip("+"), 10) for side in match.groups())
        if denominator == 0:
            raise InputError(f"{short(text)} divides by zero. Correct the denominator.")
        return mpq(numerator, denominator)
    raise _not_a_number_error(text, plain)


def _not_a_number_error(text: str, plain: str) -> InputError:
    """Return the error for text that is no number. `plain` is that text in ASCII, stripped."""
    for pattern, cause in _AMBIGUITIES:
        if pattern.fullmatch(plain[:100]):
            return InputError(f"{short(text)} is ambiguous: {cause}.")
    return InputError(
        f"{short(text)} is not a number. Text is never evaluated: write an integer, a decimal "
        "or a fraction, such as '3', '2.5e-3' or '1/3', with no unit or currency sign."
    )


def _exponent_error(shown: str) -> InputError:
    return InputError(
        f"{shown} has an exponent past the limit of ±{limits.EXPONENT:,}. "
        "Rescale the data, or pass an int or a Fraction."
    )


def _checked_magnitude(mantissa: int, exponent: int) -> int:
    """Return the decimal exponent of mantissa·2^exponent, roughly. Refuse one past the limit."""
    magnitude = (mantissa.bit_length() + exponent) * 30103 // 100000  # log₁₀ 2 ≈ 0.30103
    if abs(magnitude) > limits.EXPONENT:
        raise _exponent_error(f"A float near 1e{short(magnitude)}")
    return magnitude


def _shortest_decimal(mantissa: int, exponent: int, precision: int) -> mpq:
    """Return the shortest decimal that rounds to mantissa·2^exponent at `precision` bits."""
    if mantissa == 0:
        return mpq(0)
    magnitude = _checked_magnitude(mantissa, exponent)
    exact = mantissa * mpq(2) ** exponent
    context = gmpy2.context(precision=precision)

    def with_digits(digits: int) -> mpq | None:
        """Return the nearest decimal of so many digits that rounds to the float, if one does."""
        step = mpq(10) ** (magnitude + 1 - digits)
        below = exact // step
        for k in sorted((below, below + 1), key=lambda k: (abs(k * step - exact), k % 2)):
            if gmpy2.mpfr(k * step, precision, context) == exact:
                return k * step
        return None

    # A decimal with few digits is also one with more, so bisection finds the least number of them.
    low, high, best = 0, precision // 3 + 5, exact
    while low < high:
        middle = (low + high) // 2
        if (found := with_digits(middle)) is None:
            low = middle + 1
        else:
            high, best = middle, found
    return best
