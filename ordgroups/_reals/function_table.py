"""What we know about each function: how to bound it, or how to write it through others.

A *basic* function is a kind of atom, and has a row in `BASIC_FUNCTIONS`, at the end of this file.
Any other function is written through basic ones. Where that takes only a division, as in
sec = 1/cos, the definition is in the three tables below, which the calculus reads too.

Whatever needs the arithmetic of formal sums comes later: identities in `identities.py` and
`normal_form.py`, and domains in `elementary.py` and `special_functions.py`.

The special functions are bounded by Arb, whose bound over a wide ball is loose, or infinite. So
where a function is monotone, it is bounded by its values at the two ends. Where its derivative has
a simple bound, the mean value theorem is used.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ordgroups._reals.intervals import (
    ONE_INTERVAL,
    Arithmetic,
    BallFunction,
    Interval,
    Unbounded,
    at_point,
    between_ends,
    intersection,
    over_ball,
    rational_ball,
    strict_sign,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint

if TYPE_CHECKING:
    from flint import arb

# Functions go by the names of sympy's classes, and follow sympy's conventions.
# tan x = sin x/cos x, and so on.
QUOTIENT_OF = {"tan": ("sin", "cos"), "cot": ("cos", "sin")}
# sec x = 1/cos x, and so on.
RECIPROCAL_OF = {"sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
# acot x = atan(1/x), and so on.
OF_RECIPROCAL = {
    "acot": "atan",
    "asec": "acos",
    "acsc": "asin",
    "acoth": "atanh",
    "asech": "acosh",
    "acsch": "asinh",
}

# Encloses one function over an interval. The rational is its order or branch, if it has one.
EnclosureRule = Callable[[Arithmetic, Interval, mpq], Interval]


class BasicFunction(NamedTuple):
    """The facts about one basic function, or about a named constant.

    Attributes:
        enclose: Bounds it over an interval.
        cost: How slow that is. The precision budget is divided by this number.
        is_positive: Whether all its values are positive.
        trivial_point: If given, its value at every other algebraic number is transcendental, by
            the Lindemann–Weierstrass theorem.
        parameter_first: Whether sympy writes its parameter before its argument.
    """

    enclose: EnclosureRule
    cost: int = 1
    is_positive: bool = False
    trivial_point: int | None = None
    parameter_first: bool = False


def _operation(method: Callable[[Arithmetic, Interval], Interval]) -> EnclosureRule:
    """Make the rule for a function that is an operation of interval arithmetic."""
    return lambda ops, x, _: method(ops, x)


def _monotone(
    function: Callable[[arb, mpq], arb],
    where: Callable[[Arithmetic, Interval], bool] = lambda ops, x: True,
) -> EnclosureRule:
    """Make the rule for a function that is monotone on each interval that passes `where`.

    Other intervals get Arb's bound over a ball. An end outside the real domain gives NaN, and so
    raises `Unbounded`.
    """

    def enclose(ops: Arithmetic, x: Interval, parameter: mpq) -> Interval:
        bound = between_ends if where(ops, x) else over_ball
        return bound(lambda t: function(t, parameter), x, ops.bits)

    return enclose


def _by_mean_value_theorem(
    ops: Arithmetic, function: BallFunction, x: Interval, slope: Interval
) -> Interval:
    """Bound a function whose derivative on x is at most `slope` in size.

    Arb's own bound over x is used too, because it is the better one where the function is tiny.
    """
    interval = at_point(function, x[0], ops.bits)
    if x[0] == x[1]:
        return interval
    drift = ops.up.mul(slope[1], ops.width(x))
    interval = ops.add(interval, (ops.down.minus(drift), drift))
    with suppress(Unbounded):
        return intersection(interval, over_ball(function, x, ops.bits))
    return interval


def _sine_integral(ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    """Enclose Si(x), whose derivative is sin(x)/x."""
    return _by_mean_value_theorem(ops, lambda t: t.si(), x, slope=ONE_INTERVAL)


def _cosine_integral(ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    """Enclose Ci(x), whose derivative is cos(x)/x."""
    return _by_mean_value_theorem(ops, lambda t: t.ci(), x, slope=ops.div(ONE_INTERVAL, ops.abs(x)))


def _bessel_j(ops: Arithmetic, x: Interval, order: mpq) -> Interval:
    """Enclose the Bessel function J(n, x), from a bound on its derivative.

    For n ≥ 0, |J(n, x)| ≤ 1. The derivative is (n/x)·J(n, x) − J(n + 1, x), so it is at most n/x +
    1 in size. It is also (J(n − 1, x) − J(n + 1, x))/2, which is at most 1 in size for an integer
    n.
    """

    def function(t: arb) -> arb:
        return t.bessel_j(rational_ball(order))

    if order.denominator == 1:
        return _by_mean_value_theorem(ops, function, x, slope=ONE_INTERVAL)
    if order > 0 and x[0] > 0:
        return _by_mean_value_theorem(
            ops, function, x, slope=ops.add(ops.div(ops.number(order), x), ONE_INTERVAL)
        )
    return over_ball(function, x, ops.bits)


def _bessel_i(ops: Arithmetic, x: Interval, order: mpq) -> Interval:
    """Enclose the Bessel function I(n, x). For n ≥ 0 it is monotone on each side of zero."""
    bound = between_ends if order >= 0 and strict_sign(x) else over_ball
    return bound(lambda t: t.bessel_i(rational_ball(order)), x, ops.bits)


def _elliptic_k(m: arb, _: mpq) -> arb:
    """Compute the complete elliptic integral K(m) = π / (2·agm(1, √(1 − m)))."""
    value: arb = flint.arb.pi() / (2 * (1 - m).sqrt().agm(flint.arb(1)))
    return value


def _special(enclose: EnclosureRule, parameter_first: bool = False) -> BasicFunction:
    """Make the row of a special function. All of them are slow to enclose."""
    return BasicFunction(enclose, cost=16, parameter_first=parameter_first)


# By the kind of their atoms, in the order in which they print.
BASIC_FUNCTIONS: dict[str, BasicFunction] = {
    "abs": BasicFunction(_operation(Arithmetic.abs)),
    "exp": BasicFunction(_operation(Arithmetic.exp), is_positive=True, trivial_point=0),
    "log": BasicFunction(_operation(Arithmetic.log), trivial_point=1),
    "sin": BasicFunction(_operation(Arithmetic.sin), trivial_point=0),
    "cos": BasicFunction(_operation(Arithmetic.cos), trivial_point=0),
    "atan": BasicFunction(_operation(Arithmetic.atan), trivial_point=0),
    "asin": BasicFunction(_operation(Arithmetic.asin), trivial_point=0),
    "erf": BasicFunction(_operation(Arithmetic.erf), cost=4),
    "erfc": BasicFunction(_operation(Arithmetic.erfc), cost=8, is_positive=True),
    "gamma": BasicFunction(_operation(Arithmetic.gamma), cost=16),
    "EulerGamma": _special(lambda ops, *_: (ops.down.const_euler(), ops.up.const_euler())),
    "Catalan": _special(lambda ops, *_: (ops.down.const_catalan(), ops.up.const_catalan())),
    "Si": _special(_sine_integral),
    "Shi": _special(_monotone(lambda t, _: t.shi())),
    "Ci": _special(_cosine_integral),
    "Chi": _special(_monotone(lambda t, _: t.chi(), where=lambda _, x: x[0] > 0)),
    "Ei": _special(_monotone(lambda t, _: t.ei(), where=lambda _, x: strict_sign(x) != 0)),
    "erfi": _special(_monotone(lambda t, _: t.erfi())),
    "besselj": _special(_bessel_j, parameter_first=True),
    "besseli": _special(_bessel_i, parameter_first=True),
    "lowergamma": _special(
        _monotone(lambda t, s: t.gamma_lower(rational_ball(s)), where=lambda _, x: x[0] >= 0),
        parameter_first=True,
    ),
    "elliptic_k": _special(_monotone(_elliptic_k)),
    "digamma": _special(
        _monotone(lambda t, _: t.digamma(), where=Arithmetic.avoids_poles_of_gamma)
    ),
    "zeta": _special(
        _monotone(lambda t, _: t.zeta(), where=lambda _, x: x[0] > 1 or 0 <= x[0] <= x[1] < 1)
    ),
    "LambertW": _special(_monotone(lambda t, branch: t.lambertw(int(branch)))),
    "erfinv": _special(_monotone(lambda t, _: t.erfinv())),
    "loggamma": _special(_monotone(lambda t, _: t.lgamma(), where=lambda _, x: x[0] >= 2)),
}
