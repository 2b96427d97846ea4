"""Division, powers and the elementary functions, with their domains checked.

These decide a sign where they must, and then call `sums.py` or `identities.py`. So every atom that
a `Real` holds stands for a real number. Where multiplying out would be too large, they keep
the operands in brackets, as `unexpanded` atoms.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from ordgroups._reals import identities, notation, sums
from ordgroups._reals.atoms import MAX_RECURSION_DEPTH, FormalSum, atom, depth
from ordgroups._reals.correct_rounding import floor, recognize_rational
from ordgroups._reals.enclosures import enclosed_sign, try_enclose
from ordgroups._reals.function_table import OF_RECIPROCAL, QUOTIENT_OF, RECIPROCAL_OF
from ordgroups._reals.identities import PI_SUM, atan, cos, exp, sin
from ordgroups._reals.signs import current_budget, precision_budget, sign
from ordgroups._reals.sums import HALF, ONE_SUM, add, constant, from_atom, scale, subtract
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError

_QUICK_BITS = 1024  # The budget for a sign that would only simplify the result.
_SHORT_COEFFICIENT_BITS = 1024
_MAX_PAIRS = 256  # A product with more pairs of terms than this is not multiplied out.
_MAX_PAIRS_IF_UNEXPANDED = 16  # The same, once a factor has an `unexpanded` atom in it.
_LONG_SUM = 32  # A sum is long if it has more terms than this.
_POWER_WORK = 20_000  # The products of terms that multiplying out one power may take.
_ERF_TAIL = 8  # Beyond ±8, erf is stored through erfc, so that its distance from ±1 is not lost.


class DivisionByZero(InputError, ZeroDivisionError):
    """A divisor is zero, whether or not it is written as 0."""


class NotReal(InputError):
    """A value is proved not to be a real number."""


def domain_error(what: str, x: FormalSum) -> NotReal:
    """Make the error for a function, described by `what`, at an x outside its domain."""
    return NotReal(f"{what} {notation.to_text(x)} is not a real number. Correct the expression.")


def unexpanded(x: FormalSum) -> FormalSum:
    """Wrap x in a single atom, so that later arithmetic treats it as one short term.

    If x is one short term already, it is returned as it is.
    """
    if len(x) == 1 and sums.coefficient_bits(x) < _SHORT_COEFFICIENT_BITS:
        return x
    return from_atom(atom("unexpanded", x))


def multiply(x: FormalSum, y: FormalSum) -> FormalSum:
    """Return x·y. A product of long sums stays in brackets, until a proof multiplies it out."""
    pairs = len(x) * len(y)
    if (
        pairs > _MAX_PAIRS_IF_UNEXPANDED
        and sums.as_rational(x) is None
        and sums.as_rational(y) is None
    ):
        has_unexpanded = any(a.kind == "unexpanded" for m in (*x, *y) for a, _ in m.factors)
        if pairs > _MAX_PAIRS or has_unexpanded:
            x, y = unexpanded(x), unexpanded(y)
    try:
        return sums.multiply(x, y)
    except sums.TooLarge:
        return sums.multiply(from_atom(atom("unexpanded", x)), from_atom(atom("unexpanded", y)))


def wrap_if_growing(total: FormalSum, last: FormalSum) -> FormalSum:
    """Wrap a long sum in one atom, if the summand that was added `last` is deeply nested.

    Otherwise an iteration such as x ← x + f(x) would gain a term at each step.
    """
    is_growing = len(total) > _LONG_SUM and depth(last) > MAX_RECURSION_DEPTH
    return unexpanded(total) if is_growing else total


def divide(x: FormalSum, y: FormalSum) -> FormalSum:
    """Return x/y, or raise `DivisionByZero`."""
    if any(a.kind == "unexpanded" and a.inner == y for m in x for a, _ in m.factors) and sign(y):
        return multiply(x, from_atom(atom("unexpanded", y), mpq(-1)))
    inverse = _inverse(y)
    q = sums.rational_ratio(x, y)
    return multiply(x, inverse) if q is None else constant(q)


def power(x: FormalSum, exponent: mpq) -> FormalSum:
    """Raise x to a rational power, or raise `DivisionByZero` or `NotReal`."""
    if exponent < 0 or exponent.denominator > 1:
        side = sign(x)
        if side == 0 and exponent < 0:
            raise DivisionByZero(f"Division by {notation.to_text(x)}, which is zero. Correct it.")
        if side < 0 and exponent.denominator > 1:
            raise domain_error(f"The power {short(exponent)} of the negative", x)
        if side == 0:
            return {}
    try:
        with sums.work_limit(_POWER_WORK):
            return sums.power(x, exponent)
    except sums.TooLarge:
        if exponent.denominator == 1:
            return from_atom(atom("unexpanded", x), exponent)
        return from_atom(atom("exp", identities.log(x)), exponent)


def real_power(x: FormalSum, y: FormalSum) -> FormalSum:
    """Return x^y, for any real y. If x < 0, then y must be proved to be an integer."""
    exponent = sums.as_rational(y)
    if exponent is None and sign(x) <= 0:
        exponent = recognize_rational(y)
        if exponent is None:
            if sign(x) == 0 and sign(y) > 0:
                return {}
            raise domain_error(f"The power {notation.to_text(y)} of", x)
    return exp(multiply(y, log(x))) if exponent is None else power(x, exponent)


def log(x: FormalSum) -> FormalSum:
    """Return log(x), or raise `NotReal` unless x > 0."""
    if sign(x) <= 0:
        raise domain_error("The logarithm of", x)
    return identities.log(x)


def absolute(x: FormalSum) -> FormalSum:
    """Return |x|. If the sign of x is not found quickly, the result is an `abs` atom.

    So |x| has a value and an enclosure, even where the sign of x cannot be decided.
    """
    with suppress(UndecidedError), precision_budget(min(_QUICK_BITS, current_budget())):
        return scale(x, sign(x))
    return from_atom(atom("abs", x))


def maximum(x: FormalSum, y: FormalSum) -> FormalSum:
    """Return max(x, y) as (x + y + |x − y|)/2, which works even if their order is not decided."""
    return scale(add(add(x, y), absolute(subtract(x, y))), HALF)


def minimum(x: FormalSum, y: FormalSum) -> FormalSum:
    return subtract(add(x, y), maximum(x, y))


def atan2(y: FormalSum, x: FormalSum) -> FormalSum:
    """Return the angle of the point (x, y), in (−π, π]."""
    x_sign = sign(x)
    if x_sign > 0:
        return atan(divide(y, x))
    y_sign = sign(y)
    if x_sign < 0:
        return add(atan(divide(y, x)), scale(PI_SUM, y_sign or 1))
    return scale(PI_SUM, y_sign * HALF) if y_sign else divide(y, x)  # At the origin this raises.


def _asin(x: FormalSum) -> FormalSum:
    """Return asin(x), or raise `NotReal` unless |x| ≤ 1."""
    for end in (1, -1):
        side = end * sign(subtract(x, constant(end)))
        if side > 0:
            raise domain_error("The arcsine or arccosine of", x)
        if side == 0:
            return scale(PI_SUM, end * HALF)
    return identities.asin(x)


def is_pole_of_gamma(x: FormalSum) -> bool:
    """Say whether x is one of 0, −1, −2, …"""
    if enclosed_sign(x, 64) > 0:
        return False
    whole = floor(add(x, constant(HALF)))
    return whole <= 0 and sign(subtract(x, constant(whole))) == 0


def gamma(x: FormalSum) -> FormalSum:
    """Return Γ(x), or raise `NotReal` at a pole."""
    if is_pole_of_gamma(x):
        raise domain_error("The gamma function at its pole", x)
    return identities.gamma(x)


def _erf(x: FormalSum) -> FormalSum:
    """Return erf(x). Far from 0 it is stored as ±(1 − erfc|x|)."""
    interval = try_enclose(x, 64)
    if interval is None or (interval[0] <= _ERF_TAIL and interval[1] >= -_ERF_TAIL):
        return identities.erf(x)
    side = 1 if interval[0] > 0 else -1
    return scale(subtract(ONE_SUM, from_atom(atom("erfc", scale(x, side)))), side)


def _inverse(x: FormalSum) -> FormalSum:
    return power(x, mpq(-1))


def _sinh(x: FormalSum) -> FormalSum:
    return scale(subtract(exp(x), exp(scale(x, -1))), HALF)


def _cosh(x: FormalSum) -> FormalSum:
    return scale(add(exp(x), exp(scale(x, -1))), HALF)


def _tanh(x: FormalSum) -> FormalSum:
    """Return tanh(x) as ±(1 − 2s/(1 + s)), with s = exp(−2|x|).

    In this form, its distance from ±1 has an evident sign, however large x is.
    """
    side = enclosed_sign(x, 64) or 1
    small = exp(scale(x, -2 * side))
    return scale(subtract(ONE_SUM, divide(scale(small, 2), add(ONE_SUM, small))), side)


def _asinh(x: FormalSum) -> FormalSum:
    """Return asinh(x) as ±log(|x| + √(x² + 1)), which avoids cancellation for negative x."""
    side = enclosed_sign(x, 64) or 1
    return scale(log(add(scale(x, side), power(add(multiply(x, x), ONE_SUM), HALF))), side)


def _acosh(x: FormalSum) -> FormalSum:
    return log(add(x, power(subtract(multiply(x, x), ONE_SUM), HALF)))


def _atanh(x: FormalSum) -> FormalSum:
    return scale(subtract(log(add(ONE_SUM, x)), log(subtract(ONE_SUM, x))), HALF)


def _acos(x: FormalSum) -> FormalSum:
    return subtract(scale(PI_SUM, HALF), _asin(x))


def _by_division(name: str, x: FormalSum) -> FormalSum:
    """Apply a function that `function_table.py` defines by a division, such as tan, sec or asec."""
    if name in QUOTIENT_OF:
        return divide(*(FUNCTIONS[part](x) for part in QUOTIENT_OF[name]))
    if name in RECIPROCAL_OF:
        return _inverse(FUNCTIONS[RECIPROCAL_OF[name]](x))
    if name == "acot" and not sign(x):  # sympy gives it the limit from the right.
        return scale(PI_SUM, HALF)
    return FUNCTIONS[OF_RECIPROCAL[name]](_inverse(x))


# The functions of one argument, under the names of sympy's classes and with sympy's conventions.
FUNCTIONS: dict[str, Callable[[FormalSum], FormalSum]] = {
    "exp": exp,
    "log": log,
    "sin": sin,
    "cos": cos,
    "asin": _asin,
    "acos": _acos,
    "atan": atan,
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": _tanh,
    "asinh": _asinh,
    "acosh": _acosh,
    "atanh": _atanh,
    "erf": _erf,
    "erfc": lambda x: subtract(ONE_SUM, _erf(x)),
    "gamma": gamma,
    "factorial": lambda x: gamma(add(x, ONE_SUM)),
    "Abs": absolute,
    "sign": lambda x: constant(sign(x)),
    "floor": lambda x: constant(floor(x)),
    "ceiling": lambda x: constant(-floor(scale(x, -1))),
    **{
        name: partial(_by_division, name) for name in (*QUOTIENT_OF, *RECIPROCAL_OF, *OF_RECIPROCAL)
    },
}
