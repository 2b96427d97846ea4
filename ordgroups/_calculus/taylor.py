"""Interval Taylor arithmetic: forward automatic differentiation with interval coefficients.

A `TaylorSeries` u describes a function on a box, along one axis. The interval u[k] contains its
k-th derivative divided by k!, at every point of the box. So u[0] encloses its range, and the last
coefficient can serve in Lagrange's remainder.

A series ends early where the next derivative is unbounded or may not exist, so a result can be
shorter than its arguments. If not even the range has a finite enclosure, `Unbounded` is raised.

Reference: R. E. Moore, R. B. Kearfott and M. J. Cloud, "Introduction to Interval Analysis" (2009).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count, cycle, islice
from math import factorial

from ordgroups._reals import ONE_INTERVAL, ZERO_INTERVAL, Arithmetic, Interval, Unbounded
from ordgroups._support.gmp import mpq

TaylorSeries = list[Interval]

_HALF = mpq(1, 2)


def constant(value: Interval, length: int) -> TaylorSeries:
    """Return the series of a constant, with `length` coefficients."""
    return [value] + [ZERO_INTERVAL] * (length - 1)


def is_constant(u: TaylorSeries) -> bool:
    """Say whether a series is constant by construction: its derivatives are all `ZERO_INTERVAL`."""
    for x in u[1:]:  # noqa: SIM110 - the hottest loop of all, and quicker written out
        if x is not ZERO_INTERVAL:
            return False
    return True


class TaylorArithmetic:
    """The operations on Taylor series, at the precision of `ops`.

    A method named for a sympy function g takes the series of u and returns that of g(u). `Formula`
    looks these up by name. Coefficients that are the very objects `ZERO_INTERVAL` and
    `ONE_INTERVAL` are recognised by identity, and cost no arithmetic.
    """

    def __init__(self, ops: Arithmetic) -> None:
        self.ops = ops
        self._inverse_factorials = [ops.number(mpq(1, factorial(k))) for k in range(12)]

    def _plus(self, x: Interval, y: Interval) -> Interval:
        return y if x is ZERO_INTERVAL else x if y is ZERO_INTERVAL else self.ops.add(x, y)

    def add(self, u: TaylorSeries, v: TaylorSeries) -> TaylorSeries:
        return list(map(self._plus, u, v))

    def neg(self, u: TaylorSeries) -> TaylorSeries:
        return [x if x is ZERO_INTERVAL else self.ops.neg(x) for x in u]

    def sub(self, u: TaylorSeries, v: TaylorSeries) -> TaylorSeries:
        return self.add(u, self.neg(v))

    def _times(self, x: Interval, y: Interval) -> Interval:
        return y if x is ONE_INTERVAL else x if y is ONE_INTERVAL else self.ops.mul(x, y)

    def scale(self, u: TaylorSeries, factor: Interval) -> TaylorSeries:
        """Multiply a series by a constant."""
        return [x if x is ZERO_INTERVAL else self._times(x, factor) for x in u]

    def mul(self, u: TaylorSeries, v: TaylorSeries) -> TaylorSeries:
        """Multiply two series, by the Cauchy product."""
        length = min(len(u), len(v))
        result = [ZERO_INTERVAL] * length
        for i, x in enumerate(u[:length]):
            for j, y in enumerate(v[: length - i] if x is not ZERO_INTERVAL else ()):
                if y is not ZERO_INTERVAL:
                    result[i + j] = self._plus(result[i + j], self._times(x, y))
        return result

    def _compose(self, u: TaylorSeries, coefficients: Iterator[Interval]) -> TaylorSeries:
        """Return g(u) = Σ gₖ·(u − u₀)ᵏ, given the Taylor coefficients gₖ of g on the range of u.

        If `coefficients` runs out, the rest are zero. If it raises `Unbounded`, the result ends
        there.
        """
        result = constant(next(coefficients), len(u))
        if is_constant(u):
            return result
        increment = power = [ZERO_INTERVAL, *u[1:]]
        for k in range(1, len(u)):
            try:
                coefficient = next(coefficients, ZERO_INTERVAL)
            except Unbounded:
                return result[:k]
            if coefficient is ZERO_INTERVAL:
                break
            power = self.mul(power, increment) if k > 1 else increment
            for j in range(k, len(u)):
                if power[j] is not ZERO_INTERVAL:
                    result[j] = self._plus(result[j], self._times(power[j], coefficient))
        return result

    def _periodic(self, u: TaylorSeries, *derivatives: Interval) -> TaylorSeries:
        """Return g(u), where g, g′, g″, … run through the given enclosures in a cycle."""
        pairs = zip(islice(cycle(derivatives), len(u)), self._inverse_factorials)
        coefficients = (x if k < 2 else self.ops.mul(x, y) for k, (x, y) in enumerate(pairs))
        return self._compose(u, coefficients)

    def _from_derivative(
        self, u: TaylorSeries, value: Interval, derivative: Callable[[TaylorSeries], TaylorSeries]
    ) -> TaylorSeries:
        """Return g(u), by integrating the chain rule g(u)′ = g′(u)·u′ term by term.

        `value` encloses the range of g(u), and `derivative` computes the series of g′(u).
        """
        if is_constant(u):
            return constant(value, len(u))
        ops, result = self.ops, [value]
        with suppress(Unbounded):
            u_prime = [
                x if x is ZERO_INTERVAL else ops.mul(x, ops.number(k)) for k, x in enumerate(u)
            ][1:]
            chain = self.mul(derivative(u[:-1]), u_prime)
            result += [ops.mul(x, ops.number(mpq(1, k + 1))) for k, x in enumerate(chain)]
        return result

    def power(self, u: TaylorSeries, exponent: mpq) -> TaylorSeries:
        """Raise a series to a rational power, by the binomial series.

        For a fractional exponent, the caller must know that the base is not negative.
        """
        if exponent == 2 and len(u) <= 3:  # By far the commonest power.
            square = [self.ops.power(u[0], 2)]
            if is_constant(u):
                return constant(square[0], len(u))
            square += self.scale(u[1:], self.ops.add(u[0], u[0]))
            if len(u) == 3:
                square[2] = self._plus(
                    square[2], u[1] if u[1] is ONE_INTERVAL else self.ops.power(u[1], 2)
                )
            return square

        def binomial_series() -> Iterator[Interval]:
            binomial = mpq(1)
            for k in count():
                value = self.ops.power(u[0], exponent - k) if exponent != k else ONE_INTERVAL
                yield value if binomial == 1 else self.ops.mul(self.ops.number(binomial), value)
                if not (binomial := binomial * (exponent - k) / (k + 1)):
                    return

        return self._compose(u, binomial_series())

    def real_power(self, u: TaylorSeries, exponent: TaylorSeries) -> TaylorSeries:
        """Raise a series to an irrational or variable power v, as exp(v·log u).

        The caller must know that the base is not negative. If it may reach 0 and v > 0, only the
        range is enclosed, by 0 ≤ uᵛ ≤ (max u)ᵛ.
        """
        if u[0][0] > 0 or not exponent[0][0] > 0:
            return self.exp(self.mul(exponent, self.log(u)))
        if not u[0][1] > 0:
            return [ZERO_INTERVAL]
        top = self.ops.exp(self.ops.mul(exponent[0], self.ops.log((u[0][1], u[0][1]))))
        return [(ZERO_INTERVAL[0], top[1])]

    def reciprocal(self, u: TaylorSeries) -> TaylorSeries:
        return self.power(u, mpq(-1))

    def _one_plus_square(self, u: TaylorSeries, sign: int) -> TaylorSeries:
        """Return 1 + sign·u², where `sign` is 1 or −1."""
        square = self.power(u, mpq(2))
        return (self.add if sign > 0 else self.sub)(constant(ONE_INTERVAL, len(u)), square)

    def exp(self, u: TaylorSeries) -> TaylorSeries:
        return self._periodic(u, self.ops.exp(u[0]))

    def log(self, u: TaylorSeries) -> TaylorSeries:
        return self._from_derivative(u, self.ops.log(u[0]), self.reciprocal)

    def _sin_or_cos(self, u: TaylorSeries, phase: int) -> TaylorSeries:
        """Return sin(u + phase·π/2), which is the sine for phase 0 and the cosine for phase 1."""
        if is_constant(u):
            return constant((self.ops.cos if phase else self.ops.sin)(u[0]), len(u))
        sin, cos = self.ops.sin(u[0]), self.ops.cos(u[0])
        derivatives = [sin, cos, self.ops.neg(sin), self.ops.neg(cos), sin]
        return self._periodic(u, *derivatives[phase : phase + 4])

    def sin(self, u: TaylorSeries) -> TaylorSeries:
        return self._sin_or_cos(u, 0)

    def cos(self, u: TaylorSeries) -> TaylorSeries:
        return self._sin_or_cos(u, 1)

    def sinh(self, u: TaylorSeries) -> TaylorSeries:
        return self._periodic(u, self.ops.sinh(u[0]), self.ops.cosh(u[0]))

    def cosh(self, u: TaylorSeries) -> TaylorSeries:
        return self._periodic(u, self.ops.cosh(u[0]), self.ops.sinh(u[0]))

    def tanh(self, u: TaylorSeries) -> TaylorSeries:
        return self._from_derivative(
            u, self.ops.tanh(u[0]), lambda v: self._one_plus_square(self.tanh(v), -1)
        )

    def atan(self, u: TaylorSeries) -> TaylorSeries:
        return self._from_derivative(
            u, self.ops.atan(u[0]), lambda v: self.reciprocal(self._one_plus_square(v, 1))
        )

    def asin(self, u: TaylorSeries) -> TaylorSeries:
        value = self.ops.asin(u[0])
        return self._from_derivative(
            u, value, lambda v: self.power(self._one_plus_square(v, -1), -_HALF)
        )

    def acos(self, u: TaylorSeries) -> TaylorSeries:
        right_angle = self.ops.mul(self.ops.pi(), self.ops.number(_HALF))
        return self.sub(constant(right_angle, len(u)), self.asin(u))

    def asinh(self, u: TaylorSeries) -> TaylorSeries:
        value = self.ops.down.asinh(u[0][0]), self.ops.up.asinh(u[0][1])
        return self._from_derivative(
            u, value, lambda v: self.power(self._one_plus_square(v, 1), -_HALF)
        )

    def acosh(self, u: TaylorSeries) -> TaylorSeries:
        """Return acosh(u). The caller must know that u ≥ 1."""
        low, high = (max(end, ONE_INTERVAL[0]) for end in u[0])
        value = self.ops.down.acosh(low), self.ops.up.acosh(high)
        return self._from_derivative(
            u, value, lambda v: self.power(self.neg(self._one_plus_square(v, -1)), -_HALF)
        )

    def atanh(self, u: TaylorSeries) -> TaylorSeries:
        if not (u[0][0] > -1 and u[0][1] < 1):
            raise Unbounded
        value = self.ops.down.atanh(u[0][0]), self.ops.up.atanh(u[0][1])
        return self._from_derivative(
            u, value, lambda v: self.reciprocal(self._one_plus_square(v, -1))
        )

    def _erf_derivative(self, u: TaylorSeries) -> TaylorSeries:
        """Return erf′(u) = 2/√π·exp(−u²)."""
        height = self.ops.div(self.ops.number(2), self.ops.power(self.ops.pi(), _HALF))
        return self.scale(self.exp(self.neg(self.power(u, mpq(2)))), height)

    def erf(self, u: TaylorSeries) -> TaylorSeries:
        return self._from_derivative(u, self.ops.erf(u[0]), self._erf_derivative)

    def erfc(self, u: TaylorSeries) -> TaylorSeries:
        return self._from_derivative(
            u, self.ops.erfc(u[0]), lambda v: self.neg(self._erf_derivative(v))
        )

    def gamma(self, u: TaylorSeries) -> TaylorSeries:
        """Return Γ(u), with at most one derivative, because MPFR has no higher one.

        That derivative is Γ′ = Γ·ψ. The digamma function ψ increases between the poles, so its
        values at the two ends enclose it.
        """
        value = self.ops.gamma(u[0])
        digamma = self.ops.down.digamma(u[0][0]), self.ops.up.digamma(u[0][1])
        return self._from_derivative(u, value, lambda _: [self.ops.mul(value, digamma)])

    def floor(self, u: TaylorSeries) -> TaylorSeries:
        """Return floor(u). If it may jump on the box, only its range is enclosed."""
        value = self.ops.down.rint_floor(u[0][0]), self.ops.up.rint_floor(u[0][1])
        is_locally_constant = value[0] == value[1] or is_constant(u)
        return constant(value, len(u) if is_locally_constant else 1)

    def ceiling(self, u: TaylorSeries) -> TaylorSeries:
        return self.neg(self.floor(self.neg(u)))
