"""Asymptotic expansion of a sympy expression at an endpoint, with a proven remainder bound.

An `Endpoint` has a local coordinate t, which falls to 0 as x approaches it. Its `Expander` walks
an expression from the leaves up. Each function here takes the `AsymptoticSeries` of its argument u,
and returns that of its value. It raises `Unbounded` if it finds none on the present neighbourhood,
where a smaller one may still succeed. sympy's `limit` and `series` are never used.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache, lru_cache, partial, reduce
from itertools import accumulate
from typing import Any, NamedTuple

import gmpy2

from ordgroups._calculus.asymptotics.asymptotic_series import AsymptoticSeries
from ordgroups._calculus.asymptotics.growth_orders import (
    CONSTANT,
    ELL,
    LOG_ELL,
    Gauge,
    Neighbourhood,
    T,
    as_power_log,
    gauge_from_exponent,
    growth,
    power_log_gauge,
    times,
)
from ordgroups._calculus.compiled_formula import BITS, Formula, arguments
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import ExtendedReal
from ordgroups._reals import (
    DERIVED_CONNECTIVES,
    OF_RECIPROCAL,
    ONE_INTERVAL,
    QUOTIENT_OF,
    RECIPROCAL_OF,
    SIGNS_ALLOWED,
    ZERO_INTERVAL,
    Real,
    Scalar,
    Unbounded,
    arithmetic,
    as_expression,
    enclosure,
    evaluate,
    to_real,
    to_scalar,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, piecewise_cases

_ORDER = 6  # The order of Taylor expansions, and the highest power that is multiplied out.
_UNIT_INTERVAL = ZERO_INTERVAL[0], ONE_INTERVAL[0]  # [0, 1]
_FAST_POWER = mpq(4), mpq(0)  # t⁻⁴. A decay beyond all gauges is bounded by exp(−c·t⁻⁴).
_ONE_OVER_T: Gauge = ((ELL, 1),)
_ONE_OVER_T_SQUARED: Gauge = ((ELL, 2),)


class Endpoint(NamedTuple):
    """An endpoint, finite or infinite. `side` is 1 if the interval lies to its right, else −1.

    The coordinate t is positive. Near a finite endpoint a, x = a + side·t, and near an infinite
    one, x = −side/t.
    """

    point: ExtendedReal
    side: int

    def at(self, t: Scalar) -> Real:
        """Return the value of x at the local coordinate t."""
        if isinstance(self.point, float):
            return -self.side / to_real(t)
        return self.point + self.side * t

    def expander(self, x: sympy.Expr, h: Scalar, bits: int = BITS) -> Expander:
        """Return an `Expander` for expressions in x, whose series hold for 0 < t ≤ h."""
        neighbourhood = Neighbourhood(arithmetic(bits), h)
        if isinstance(self.point, float):
            return Expander(x, AsymptoticSeries(neighbourhood, [(_ONE_OVER_T, -self.side)]))
        return Expander(
            x, AsymptoticSeries(neighbourhood, [(CONSTANT, self.point), (T, self.side)])
        )

    def jacobian(self, neighbourhood: Neighbourhood) -> AsymptoticSeries:
        """Return the series of |dx/dt|."""
        gauge = _ONE_OVER_T_SQUARED if isinstance(self.point, float) else CONSTANT
        return AsymptoticSeries(neighbourhood, [(gauge, 1)])

    def is_singular(self, g: sympy.Expr, x: sympy.Expr) -> bool:
        """Say whether the endpoint is infinite, or g has no finite enclosure at it."""
        if isinstance(self.point, float):
            return True
        if as_polynomial(g, [x]) is not None:
            return False
        try:
            Formula(g, [x]).series([enclosure(self.point, BITS)])
        except Unbounded:
            return True
        return False

    def describe(self, x: sympy.Expr) -> str:
        """Write the endpoint for a message, as in "x = -oo"."""
        if isinstance(self.point, float):
            return f"{x} = {'-' * (self.point < 0)}oo"
        return f"{x} = {self.point}" + f" ≈ {self.point:.9g}" * (self.point != round(self.point))


def _z() -> sympy.Expr:
    """Return the symbol in which the functions g(z) of this file are written."""
    return sympy.Symbol("z", real=True)


@cache
def _rewritings() -> dict[str, sympy.Expr]:
    """Return, by name, each function that has no rule of its own, in terms of simpler ones."""
    z, half = _z(), as_expression(mpq(1, 2))
    up, down = sympy.exp(z), sympy.exp(-z)
    asin = 2 * sympy.atan(z / (1 + (1 - z**2) ** half))
    direct = {
        "sinh": (up - down) / 2,
        "cosh": (up + down) / 2,
        "tanh": (up - down) / (up + down),
        "asin": asin,
        "acos": sympy.pi / 2 - asin,
        "erfc": 1 - sympy.erf(z),
        "asinh": sympy.log(z + (z**2 + 1) ** half),
        "acosh": sympy.log(z + (z**2 - 1) ** half),
        "atanh": (sympy.log(1 + z) - sympy.log(1 - z)) / 2,
        "ceiling": -sympy.floor(-z, evaluate=False),
    }
    plain = {"sin": sympy.sin(z), "cos": sympy.cos(z), **direct}
    return {
        **direct,
        **{name: plain[f] / plain[g] for name, (f, g) in QUOTIENT_OF.items()},
        **{name: 1 / plain[f] for name, f in RECIPROCAL_OF.items()},
        **{name: getattr(sympy, f)(1 / z, evaluate=False) for name, f in OF_RECIPROCAL.items()},
    }


@lru_cache(maxsize=256)
def _taylor_coefficients(g: sympy.Expr, point: Scalar, order: int) -> list[Scalar]:
    """Return the first `order` Taylor coefficients of g(z) at a point, exactly."""
    derivatives = accumulate(range(1, order), lambda f, k: f.diff(_z()) / k, initial=g)
    return [to_scalar(evaluate(f, {_z(): to_real(point)})) for f in derivatives]


@lru_cache(maxsize=256)
def _formula(g: sympy.Expr, bits: int) -> Formula:
    return Formula(g, [_z()], bits)


def _compose(g: sympy.Expr, u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand g(u) for a bounded u, by Taylor's theorem with Lagrange's remainder.

    If u = c + s with s → 0, then g(u) ∈ Σ gₖ(c)·sᵏ + [gₙ]·sⁿ. The sum is over k < n, gₖ is the
    k-th derivative over k!, and [gₙ] encloses gₙ on the range of u. If u is not seen to have a
    limit, n is 0, and only the range of g(u) is enclosed.
    """
    nonvanishing, limit, small = u.split()
    if not all(map(gmpy2.is_finite, values := u.value_range())):
        raise Unbounded
    length = 1 if nonvanishing else _ORDER + 1
    enclosed = _formula(g, u.neighbourhood.ops.bits).series([values], 0, length)
    order = len(enclosed) - 1
    result = u.interval_term(enclosed[order])
    for c in reversed(_taylor_coefficients(g, limit, order) if order else []):  # Horner's rule.
        result = result * small + u.term(c)
    return result


def _may_be_unbounded(u: AsymptoticSeries) -> bool:
    """Say whether the dominant gauge of u tends to infinity."""
    return growth(u.leading_bound().gauge) > 0


def power(u: AsymptoticSeries, q: Scalar) -> AsymptoticSeries:
    """Expand u^q. With c·m the leading term of u, it is (c·m)^q·(u/(c·m))^q, a binomial series."""
    if isinstance(q, int) and 0 <= q <= _ORDER:
        return reduce(operator.mul, [u] * q, u.term(1))
    if u.terms:
        gauge, c = u.terms[0]
        if c < 0 and not isinstance(q, int):
            raise Unbounded
        ratio = u * u.term(1 / to_real(c), times(CONSTANT, gauge, -1))
        if not ratio.value_range()[0] > 0:
            raise Unbounded
        leading_power = u.term(to_real(c) ** q, times(CONSTANT, gauge, q))
        return leading_power * _compose(_z() ** as_expression(q), ratio)
    gauge, coefficient = u.leading_bound()  # With no exact term, only a bound can be given.
    z_to_the_q = _formula(_z() ** as_expression(q), u.neighbourhood.ops.bits)
    (coefficient,) = z_to_the_q.series([coefficient])
    return u.interval_term(coefficient, times(CONSTANT, gauge, q))


def log(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand log u. With c·m the leading term of u, it is log(u/(c·m)) + log c + log m."""
    if u.sign() != 1:
        raise Unbounded
    gauge, c = u.terms[0] if u.terms else (u.leading_bound().gauge, 1)
    ratio = u * u.term(1 / to_real(c), times(CONSTANT, gauge, -1))
    total = _compose(sympy.log(_z()), ratio) + u.term(evaluate(sympy.log(_z()), {_z(): to_real(c)}))
    for p, weight in gauge:
        if p == LOG_ELL:  # log ℓ is no gauge, but it lies between 0 and √ℓ.
            root_of_ell = ((LOG_ELL, mpq(1, 2)),)
            total += u.interval_term(_UNIT_INTERVAL, root_of_ell) * u.term(weight)
        else:
            total += u.term(weight, power_log_gauge(p))
    return total


def exp(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand exp u. The growing terms c·t⁻ᵃ·ℓᵇ of u make a gauge, and the rest must be bounded.

    If the rest is not, only an upper bound is given: u ≤ K·p implies 0 < exp u ≤ exp(K·p).
    """
    exponent = {p: c for m, c in u.terms if growth(m) > 0 and (p := as_power_log(m))}
    growing = [(power_log_gauge(p), c) for p, c in exponent.items()]
    rest = u - AsymptoticSeries(u.neighbourhood, growing)
    if not _may_be_unbounded(rest):
        return u.term(1, gauge_from_exponent(exponent)) * _compose(sympy.exp(_z()), rest)
    gauge, coefficient = u.leading_bound()
    if (fastest := as_power_log(gauge)) is None:
        # As in exp(−exp(1/t)). If u ≤ K·m with K < 0, and t⁻⁴/m ≤ M, then u ≤ (K/M)·t⁻⁴.
        fastest = _FAST_POWER
        if not coefficient[1] < 0:
            raise Unbounded
        if growth(ratio := times(power_log_gauge(fastest), gauge, -1)) >= 0:
            raise Unbounded
        most = max(u.neighbourhood.value_range(ratio)[1], ONE_INTERVAL[0])
        coefficient = u.neighbourhood.ops.div(coefficient, (most, most))
    upper_bound = gauge_from_exponent({fastest: mpq(coefficient[1])})
    return u.interval_term(_UNIT_INTERVAL, upper_bound)


def _sin_or_cos(name: str, u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand sin u or cos u. For an unbounded u, all that is known is the range [−1, 1]."""
    if _may_be_unbounded(u):
        return u.interval_term((u.neighbourhood.ops.neg(ONE_INTERVAL)[0], ONE_INTERVAL[0]))
    return _compose(getattr(sympy, name)(_z()), u)


def _sign(u: AsymptoticSeries) -> int:
    """Return the sign of u on the whole neighbourhood, or raise `Unbounded`."""
    if (sign := u.sign()) is None:
        raise Unbounded
    return sign


def atan(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand atan u. For large u it is sign(u)·π/2 − atan(1/u)."""
    if not _may_be_unbounded(u):
        return _compose(sympy.atan(_z()), u)
    return u.term(to_real(sympy.pi) * _sign(u) / 2) - atan(power(u, -1))


def erf(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand erf u. For large u it is sign(u) − θ·exp(−u²)/(u√π), with 1 − 1/(2u²) ≤ θ ≤ 1.

    These are the classical bounds on Mills' ratio.
    """
    if not _may_be_unbounded(u):
        return _compose(sympy.erf(_z()), u)
    reciprocal = power(u, -1)
    minus_half = u.neighbourhood.ops.number(mpq(-1, 2))[0]
    theta = u.term(1) + reciprocal * reciprocal * u.interval_term((minus_half, ZERO_INTERVAL[0]))
    sign = u.term(_sign(u))
    return sign - exp(-u * u) * reciprocal * theta * u.term(to_real(sympy.pi) ** mpq(-1, 2))


def gamma(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand Γ(u) for a bounded u. At the pole at 0 it is Γ(u + 1)/u."""
    g = sympy.gamma(_z())
    if u.split()[1] == 0:
        return _compose(g, u + u.term(1)) * power(u, -1)
    return _compose(g, u)


def absolute(u: AsymptoticSeries) -> AsymptoticSeries:
    sign, (gauge, coefficient) = u.sign(), u.leading_bound()
    return (
        u.interval_term(u.neighbourhood.ops.abs(coefficient), gauge)
        if sign is None
        else u * u.term(sign)
    )


def floor(u: AsymptoticSeries) -> AsymptoticSeries:
    """Expand floor(u). For large u it lies in u + [−1, 0]."""
    if _may_be_unbounded(u):
        return u + u.interval_term((u.neighbourhood.ops.neg(ONE_INTERVAL)[0], ZERO_INTERVAL[0]))
    (coefficient,) = _formula(sympy.floor(_z()), u.neighbourhood.ops.bits).series([u.value_range()])
    return (
        u.term(int(coefficient[0]))
        if coefficient[0] == coefficient[1]
        else u.interval_term(coefficient)
    )


def _max_or_min(sign: int, u: AsymptoticSeries, v: AsymptoticSeries) -> AsymptoticSeries:
    """Expand max(u, v) if `sign` is 1, and min(u, v) if −1. They are (u + v ± |u − v|)/2."""
    if (larger := (u - v).sign()) is not None:
        return u if larger == sign else v
    return (u + v + absolute(u - v) * u.term(sign)) * u.term(mpq(1, 2))


# The rules, by the name of sympy's class. One of two arguments is folded over any further ones.
_UNARY: dict[str, Callable[[AsymptoticSeries], AsymptoticSeries]] = {
    "exp": exp,
    "log": log,
    "atan": atan,
    "erf": erf,
    "gamma": gamma,
    "floor": floor,
    "sin": partial(_sin_or_cos, "sin"),
    "cos": partial(_sin_or_cos, "cos"),
    "Abs": absolute,
    "sign": lambda u: u.term(_sign(u)),
}
_BINARY: dict[str, Callable[[AsymptoticSeries, AsymptoticSeries], AsymptoticSeries]] = {
    "Add": operator.add,
    "Mul": operator.mul,
    "Max": partial(_max_or_min, 1),
    "Min": partial(_max_or_min, -1),
    "Pow": lambda u, v: exp(v * log(u)),
    "log": lambda u, v: log(u) * power(log(v), -1),
}


class Expander:
    """Expands expressions in x, given the series of x itself. Subexpressions are expanded once."""

    def __init__(self, x: sympy.Expr, variable: AsymptoticSeries) -> None:
        self._variable, self._known = variable, {x: variable}

    def expand(self, node: sympy.Expr) -> AsymptoticSeries:
        """Return the series of an expression, or raise `Unbounded` if none is found."""
        if node not in self._known:
            self._known[node] = self._expand_node(node)
        return self._known[node]

    def _expand_node(self, node: sympy.Expr) -> AsymptoticSeries:
        if not node.free_symbols:
            return self._variable.term(to_real(node))
        if class_name(node) == "Piecewise":
            for value, condition in piecewise_cases(node):
                if self._holds(condition):
                    return self.expand(value)
            raise Unbounded
        if isinstance(node, sympy.Pow) and not node.exp.free_symbols:
            return power(self.expand(node.base), to_scalar(node.exp))
        return self._expand_call(class_name(node), *arguments(node))

    def _expand_call(self, name: str, first: sympy.Expr, *others: sympy.Expr) -> AsymptoticSeries:
        """Expand the operator or function of this name, at these arguments."""
        if name == "Heaviside":
            sign = _sign(self.expand(first))
            return self._variable.term(int(sign > 0)) if sign else self.expand(others[0])
        if others and name in _BINARY:
            return reduce(_BINARY[name], map(self.expand, (first, *others)))
        if not others and name in _UNARY:
            return _UNARY[name](self.expand(first))
        if not others and name in _rewritings():
            return Expander(_z(), self.expand(first)).expand(_rewritings()[name])
        raise Unbounded

    def _holds(self, condition: Any) -> bool:
        """Decide a sympy Boolean on the whole neighbourhood, or raise `Unbounded`."""
        name = class_name(condition)
        if name in ("And", "Or"):
            return (all if name == "And" else any)(map(self._holds, condition.args))
        if condition.is_Relational:
            difference = self.expand(condition.lhs) - self.expand(condition.rhs)
            return _sign(difference) in SIGNS_ALLOWED[condition.rel_op]
        return self._holds(condition.to_nnf()) if name in DERIVED_CONNECTIVES else bool(condition)
