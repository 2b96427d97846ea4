"""Asymptotic series as t → 0⁺, with a remainder bound that holds on all of (0, h].

A series stands for a function f, and asserts that for every t in (0, h]

    f(t) ∈ c₁·m₁(t) + … + cₙ·mₙ(t) + R·m(t).

The m's are gauges (see `growth_orders.py`), each dominating the next. The c's are exact, so that
terms can cancel, as they do in 1 − cos t. R is an interval. Unlike an O-term, it gives proven
bounds on the values and the integral of f.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import gmpy2

from ordgroups._calculus.asymptotics.growth_orders import (
    CONSTANT,
    Gauge,
    Neighbourhood,
    growth,
    is_integrable,
    times,
)
from ordgroups._reals import (
    ZERO_INTERVAL,
    Interval,
    Scalar,
    Unbounded,
    enclosure,
    strict_sign,
    to_scalar,
)
from ordgroups._support.gmp import mpfr

_TERMS = 6  # The most exact terms that a series keeps.
_INFINITY: mpfr = gmpy2.inf()


class IntervalTerm(NamedTuple):
    """A function whose ratio to `gauge` lies in the interval `coefficient`, at every t."""

    gauge: Gauge
    coefficient: Interval


def _collect(terms: Iterable[tuple[Gauge, Scalar]]) -> dict[Gauge, Scalar]:
    """Add up the coefficients of each gauge, and drop those that cancel."""
    totals: dict[Gauge, Scalar] = {}
    for gauge, c in terms:
        totals[gauge] = totals[gauge] + c if gauge in totals else c
    return {gauge: to_scalar(c) for gauge, c in totals.items() if c}


def _dominant_first(gauges: set[Gauge]) -> list[Gauge]:
    """Sort gauges by growth, which is the lexicographic order of their exponents' coefficients."""
    power_logs = sorted({p for gauge in gauges for p, _ in gauge}, reverse=True)
    return sorted(gauges, key=lambda m: [dict(m).get(p, 0) for p in power_logs], reverse=True)


class AsymptoticSeries:
    """A few exact terms, and a bound on the remainder.

    Attributes:
        neighbourhood: The interval (0, h] on which it holds.
        terms: The pairs (gauge, nonzero coefficient), the dominant one first.
        remainder: Bounds what is left, on a gauge that all the terms dominate. `None` if the
            terms are the whole function.
    """

    def __init__(
        self,
        neighbourhood: Neighbourhood,
        terms: Iterable[tuple[Gauge, Scalar]] = (),
        remainders: Iterable[IntervalTerm] = (),
    ) -> None:
        """Add up exact terms and remainders, given in any order.

        A term stays exact if it is among the first `_TERMS` and dominates every remainder. The
        others are absorbed, with the remainders, into one.
        """
        exact = _collect(terms)
        bounds = [bound for bound in remainders if any(bound.coefficient)]
        inexact = {bound.gauge for bound in bounds}
        gauges = _dominant_first({*exact, *inexact})
        kept = min([_TERMS, *(k for k, gauge in enumerate(gauges) if gauge in inexact)])
        self.neighbourhood = neighbourhood
        self.terms = [(gauge, exact[gauge]) for gauge in gauges[:kept]]
        bits = neighbourhood.ops.bits
        bounds += (IntervalTerm(m, enclosure(exact[m], bits)) for m in gauges[kept:] if m in exact)
        self.remainder = self._absorb(gauges[kept], bounds) if bounds else None

    def _absorb(self, gauge: Gauge, bounds: Iterable[IntervalTerm]) -> IntervalTerm:
        """Bound a sum of terms by one on `gauge`, which none of them may dominate.

        Each term R·n is (R·n/gauge)·gauge, and the ratio n/gauge is bounded on (0, h].
        """
        ops, total = self.neighbourhood.ops, ZERO_INTERVAL
        for other, coefficient in bounds:
            ratio = self.neighbourhood.value_range(times(other, gauge, -1))
            total = ops.add(total, ops.mul(coefficient, ratio))
        return IntervalTerm(gauge, total)

    def _enclosed_terms(self) -> list[IntervalTerm]:
        return [
            IntervalTerm(gauge, enclosure(c, self.neighbourhood.ops.bits))
            for gauge, c in self.terms
        ]

    def _remainders(self) -> list[IntervalTerm]:
        return [self.remainder] if self.remainder else []

    def term(self, value: Scalar, gauge: Gauge = CONSTANT) -> AsymptoticSeries:
        """Return the series value·gauge, on the same neighbourhood. By default it is a constant."""
        return AsymptoticSeries(self.neighbourhood, [(gauge, value)])

    def interval_term(self, coefficient: Interval, gauge: Gauge = CONSTANT) -> AsymptoticSeries:
        """Return the series with only the remainder coefficient·gauge, on this neighbourhood."""
        return AsymptoticSeries(self.neighbourhood, remainders=[IntervalTerm(gauge, coefficient)])

    def __add__(self, other: AsymptoticSeries) -> AsymptoticSeries:
        return AsymptoticSeries(
            self.neighbourhood, self.terms + other.terms, self._remainders() + other._remainders()
        )

    def __neg__(self) -> AsymptoticSeries:
        return self * self.term(-1)

    def __sub__(self, other: AsymptoticSeries) -> AsymptoticSeries:
        return self + -other

    def __mul__(self, other: AsymptoticSeries) -> AsymptoticSeries:
        ops = self.neighbourhood.ops
        terms = ((times(m, n), c * d) for m, c in self.terms for n, d in other.terms)
        # Every product with a remainder as a factor goes into the new remainder.
        pairs = [*product(self._remainders(), other._enclosed_terms() + other._remainders())]
        pairs += product(self._enclosed_terms(), other._remainders())
        remainders = (IntervalTerm(times(m, n), ops.mul(c, d)) for (m, c), (n, d) in pairs)
        return AsymptoticSeries(self.neighbourhood, terms, remainders)

    def leading_bound(self) -> IntervalTerm:
        """Bound the whole function by an interval times its dominant gauge."""
        bounds = self._enclosed_terms() + self._remainders()
        if not bounds:
            return IntervalTerm(CONSTANT, ZERO_INTERVAL)
        return self._absorb(bounds[0].gauge, bounds)

    def sign(self) -> int | None:
        """Return the sign that f has on all of (0, h], or `None` if the bounds do not show one."""
        coefficient = self.leading_bound().coefficient
        return strict_sign(coefficient) or (None if any(coefficient) else 0)

    def value_range(self) -> Interval:
        """Enclose the values of f on (0, h]. Either end of the result may be infinite."""
        ops, (gauge, coefficient) = self.neighbourhood.ops, self.leading_bound()
        if growth(gauge) <= 0:
            return ops.mul(coefficient, self.neighbourhood.value_range(gauge))
        # The gauge is unbounded, but at least 1/s, where s bounds its reciprocal.
        _, s = self.neighbourhood.value_range(times(CONSTANT, gauge, -1))
        low, high = ops.div(coefficient, (s, s))
        return low if low >= 0 else ops.down.minus(_INFINITY), high if high <= 0 else _INFINITY

    def integral(self, absolute: bool = False) -> Interval:
        """Enclose ∫ f dt over (0, h], term by term.

        With `absolute`, the upper end of the result bounds ∫ |f| dt, and the lower end means
        nothing.
        """
        ops, total = self.neighbourhood.ops, ZERO_INTERVAL
        for gauge, coefficient in self._enclosed_terms() + self._remainders():
            factor = ops.abs(coefficient) if absolute else coefficient
            total = ops.add(total, ops.mul(factor, self.neighbourhood.integral(gauge)))
        return total

    def diverges(self) -> bool:
        """Say whether ∫ f dt diverges at 0, by comparison. Raise `Unbounded` if undecided."""
        if self.sign() and not is_integrable(self.leading_bound().gauge):
            return True
        self.integral()  # Raises unless every term is integrable.
        return False

    def limit(self) -> Scalar | float:
        """Return the limit as t → 0⁺: an exact number, or a float infinity.

        Raises `Unbounded` if the series does not show that there is one.
        """
        grows = growth(self.leading_bound().gauge) > 0
        if grows and (sign := self.sign()):
            return sign * math.inf
        may_oscillate = self.remainder is not None and growth(self.remainder.gauge) == 0
        if grows or may_oscillate:
            raise Unbounded
        return dict(self.terms).get(CONSTANT, 0)

    def split(self) -> tuple[AsymptoticSeries, Scalar, AsymptoticSeries]:
        """Write f as a + c + b, and return the three.

        c is the exact constant term, and b tends to zero. a is all the rest: the terms that grow,
        and a remainder that need not tend to zero.
        """

        def part(grows: bool) -> AsymptoticSeries:
            terms = [(m, c) for m, c in self.terms if m and (growth(m) > 0) == grows]
            remainders = [b for b in self._remainders() if (growth(b.gauge) >= 0) == grows]
            return AsymptoticSeries(self.neighbourhood, terms, remainders)

        return part(True), dict(self.terms).get(CONSTANT, 0), part(False)

    def __bool__(self) -> bool:
        """Say whether the series is anything but exactly zero."""
        return bool(self.terms or self.remainder)
