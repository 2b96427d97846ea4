"""Interval arithmetic with outward rounding, on MPFR's floating-point numbers.

An interval is a pair `(low, high)` of finite `mpfr`. MPFR rounds each function correctly in a
chosen direction, so we round each lower end down and each upper end up. Arithmetic goes through
explicit contexts, because Python's operators would round by the caller's gmpy2 context.

The values of `erf`, `erfc`, `gamma` and the special functions come from Arb, the ball arithmetic in
FLINT. MPFR's `erf` can abort the process, as it does at √3, and its `gamma` takes minutes at high
precision. A ball is a midpoint and a radius, and Arb guarantees that it contains the true value.
Numbers go to Arb exactly and come back rounded outward, so Arb's precision affects only the width
of the result. Reference: Johansson (2017), "Arb: efficient arbitrary-precision midpoint-radius
interval arithmetic".
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING

import gmpy2

from ordgroups._support.gmp import mpfr, mpq
from ordgroups._support.lazy import flint

if TYPE_CHECKING:
    from flint import arb

Interval = tuple[mpfr, mpfr]  # The closed interval (low, high).
# A function written with Arb's operations. It is called with the precision already set.
BallFunction = Callable[["arb"], "arb"]

_DEFAULT_CONTEXT = gmpy2.context()
_ZERO, _ONE, _MINUS_ONE, _TWO = (mpfr(k, 2, _DEFAULT_CONTEXT) for k in (0, 1, -1, 2))
_is_finite = gmpy2.is_finite

ZERO_INTERVAL: Interval = (_ZERO, _ZERO)
ONE_INTERVAL: Interval = (_ONE, _ONE)


_GUARD_BITS = 16  # Arb works with this many more bits than are asked for.
_MAX_GUARD_BITS = 1 << 14  # Cancellation inside a function, such as Bessel's, may need more.
_LARGEST_EXPONENT = (1 << 30) - 2  # Just inside the range of MPFR. Arb's range is unlimited.

_precision_lock = threading.RLock()


class Unbounded(ArithmeticError):
    """There is no finite enclosure: the interval meets a pole or a domain's edge, or overflows."""


def strict_sign(x: Interval) -> int:
    """Return the sign that every number in the interval has, or 0 if the interval contains zero."""
    if x[0] > 0:
        return 1
    return -1 if x[1] < 0 else 0


def hull(x: Interval, y: Interval) -> Interval:
    """Return the smallest interval that contains both."""
    return min(x[0], y[0]), max(x[1], y[1])


def intersection(x: Interval, y: Interval) -> Interval:
    """Return the common part of two intervals, which must overlap."""
    return max(x[0], y[0]), min(x[1], y[1])


def _finite_interval(low: mpfr, high: mpfr) -> Interval:
    """Return (low, high), or raise `Unbounded` if an end is infinite or NaN."""
    if _is_finite(low) and _is_finite(high):
        return low, high
    raise Unbounded


class Arithmetic:
    """The operations on intervals at one precision. Get an instance from `arithmetic(bits)`.

    Each operation returns an interval that contains its value at every point of its arguments, or
    raises `Unbounded`. The attributes `down` and `up` are the gmpy2 contexts that round each way.
    """

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self.down = gmpy2.context(precision=bits, round=gmpy2.RoundDown)
        self.up = gmpy2.context(precision=bits, round=gmpy2.RoundUp)

    def number(self, q: int | mpq) -> Interval:
        """Enclose a rational number."""
        return gmpy2.mpfr(q, self.bits, self.down), gmpy2.mpfr(q, self.bits, self.up)

    def pi(self) -> Interval:
        return self.down.const_pi(), self.up.const_pi()

    def width(self, x: Interval) -> mpfr:
        """Return an upper bound on high − low."""
        gap: mpfr = self.up.sub(x[1], x[0])
        return gap

    def middle(self, x: Interval) -> mpfr:
        """Return the midpoint, rounded down."""
        half: mpfr = self.down.div_2exp(self.down.add(x[0], x[1]), 1)
        return half

    def add(self, x: Interval, y: Interval) -> Interval:
        return self.down.add(x[0], y[0]), self.up.add(x[1], y[1])

    def sub(self, x: Interval, y: Interval) -> Interval:
        return self.down.sub(x[0], y[1]), self.up.sub(x[1], y[0])

    def neg(self, x: Interval) -> Interval:
        return self.down.minus(x[1]), self.up.minus(x[0])

    def abs(self, x: Interval) -> Interval:
        if x[0] >= 0:
            return x
        return self.neg(x) if x[1] <= 0 else (_ZERO, max(self.up.minus(x[0]), x[1]))

    def mul(self, x: Interval, y: Interval) -> Interval:
        (a, b), (c, d) = x, y
        down, up = self.down.mul, self.up.mul
        if a >= 0:
            return _finite_interval(down(a if c >= 0 else b, c), up(b if d >= 0 else a, d))
        if b <= 0:
            return _finite_interval(down(a if d >= 0 else b, d), up(b if c >= 0 else a, c))
        return _finite_interval(min(down(a, d), down(b, c)), max(up(a, c), up(b, d)))

    def div(self, x: Interval, y: Interval) -> Interval:
        if not strict_sign(y):
            raise Unbounded
        # Never `context.div`: before gmpy2 2.3 it rounds by the ambient context in its place.
        reciprocal = _finite_interval(
            self.down.pow(y[1], _MINUS_ONE), self.up.pow(y[0], _MINUS_ONE)
        )
        return self.mul(x, reciprocal)

    def power(self, x: Interval, exponent: int | mpq) -> Interval:
        """Enclose a rational power of x.

        For a fractional exponent, the caller must know that the true base is not negative. Any part
        of the interval below zero is ignored.
        """
        if exponent < 0:
            return self.div(ONE_INTERVAL, self.power(x, -exponent))
        p, q = gmpy2.mpz(exponent.numerator), int(exponent.denominator)
        if q > 1:
            x = max(x[0], _ZERO), max(x[1], _ZERO)
            if q > 64:  # MPFR's roots slow down with their order.
                return self._power_by_logarithm(x, mpq(exponent))
            x = self.down.rootn(x[0], q), self.up.rootn(x[1], q)
        if p == 1:
            return x
        low, high = x if p % 2 else self.abs(x)
        return _finite_interval(self.down.pow(low, p), self.up.pow(high, p))

    def _power_by_logarithm(self, x: Interval, exponent: mpq) -> Interval:
        """Enclose x^e as exp(e·log x), for x ≥ 0 and e > 0."""

        def at(end: mpfr) -> Interval:
            if not end:
                return ZERO_INTERVAL
            return self.exp(self.mul(self.number(exponent), self.log((end, end))))

        return at(x[0])[0], at(x[1])[1]

    def exp(self, x: Interval) -> Interval:
        return _finite_interval(self.down.exp(x[0]), self.up.exp(x[1]))

    def log(self, x: Interval) -> Interval:
        if not x[0] > 0:
            raise Unbounded
        return _finite_interval(self.down.log(x[0]), self.up.log(x[1]))

    def atan(self, x: Interval) -> Interval:
        return self.down.atan(x[0]), self.up.atan(x[1])

    def asin(self, x: Interval) -> Interval:
        """Enclose asin x. The caller must know that the true argument lies in [−1, 1]."""
        return _finite_interval(
            self.down.asin(max(x[0], _MINUS_ONE)), self.up.asin(min(x[1], _ONE))
        )

    def tanh(self, x: Interval) -> Interval:
        return self.down.tanh(x[0]), self.up.tanh(x[1])

    def sinh(self, x: Interval) -> Interval:
        return _finite_interval(self.down.sinh(x[0]), self.up.sinh(x[1]))

    def cosh(self, x: Interval) -> Interval:
        low, high = self.abs(x)
        return _finite_interval(self.down.cosh(low), self.up.cosh(high))

    def erf(self, x: Interval) -> Interval:
        return intersection(between_ends(lambda t: t.erf(), x, self.bits), (_MINUS_ONE, _ONE))

    def erfc(self, x: Interval) -> Interval:
        return intersection(between_ends(lambda t: t.erfc(), x, self.bits), (_ZERO, _TWO))

    def cos(self, x: Interval) -> Interval:
        return self._sinusoid(x, "cos", mpq(0))

    def sin(self, x: Interval) -> Interval:
        return self._sinusoid(x, "sin", mpq(1, 2))

    def _sinusoid(self, x: Interval, name: str, phase: mpq) -> Interval:
        """Enclose cos or sin, which is (−1)^k at (k + phase)·π and monotone in between."""
        # Over a full period, or where x is too large for this precision, only |value| ≤ 1 is known.
        if not self.width(x) <= 7 or gmpy2.get_exp(x[0]) > self.bits:
            return _MINUS_ONE, _ONE
        down, up = getattr(self.down, name), getattr(self.up, name)
        if self.bits > 1024:  # Evaluation is slow here. One will do, as the slope is at most 1.
            value, slack = down(x[0]), self.up.add(self.width(x), self.up.exp2(1 - self.bits))
            return self.down.sub(value, slack), self.up.add(value, slack)
        low, high = min(down(x[0]), down(x[1])), max(up(x[0]), up(x[1]))
        # Widen this to ±1 at each extremum that x may contain. Two in a row give both.
        start, stop = self.sub(self.div(x, self.pi()), self.number(phase))
        first, last = int(self.down.rint_ceil(start)), int(self.up.rint_floor(stop))
        for k in range(first, min(last, first + 1) + 1):
            low, high = (_MINUS_ONE, high) if k % 2 else (low, _ONE)
        return low, high

    def avoids_poles_of_gamma(self, x: Interval) -> bool:
        """Say whether x contains none of 0, −1, −2, …"""
        return bool(x[0] > 0 or self.down.rint_ceil(x[0]) > x[1])

    def gamma(self, x: Interval) -> Interval:
        """Enclose Γ(x). Between poles log|Γ| is convex, so |Γ| is greatest at an end of x."""
        if not self.avoids_poles_of_gamma(x):
            raise Unbounded
        ends = between_ends(lambda t: t.gamma(), x, self.bits)
        if x[0] >= 2 or x[0] == x[1]:  # Γ increases from 2 on.
            return ends
        slope = between_ends(lambda t: t.digamma(), x, 64)  # The slope of log|Γ|.
        if strict_sign(slope):
            return ends
        # |Γ| may have its minimum inside x. By convexity, log|Γ| lies above its tangents at both
        # ends, so the flatter of them limits how far |Γ| can dip below its values there.
        flatter = max(slope[0], self.down.minus(slope[1]))
        dip = self.down.exp(self.down.mul(flatter, self.width(x)))
        return self.mul(ends, (dip, _ONE))


@lru_cache(maxsize=128)
def arithmetic(bits: int) -> Arithmetic:
    """Return the shared `Arithmetic` for a precision in bits."""
    return Arithmetic(bits)


def at_point(function: BallFunction, x: mpfr, bits: int) -> Interval:
    """Bound a function at a point with Arb, at a finer precision if cancellation loses bits."""
    point, extra = _exact_ball(x), _GUARD_BITS
    while True:
        with _precision(bits + extra):
            value = function(point)
        if extra >= _MAX_GUARD_BITS or (value.is_finite() and value.rel_accuracy_bits() >= bits):
            return _to_interval(value, bits)
        extra *= 4


def over_ball(function: BallFunction, x: Interval, bits: int) -> Interval:
    """Bound a function over a ball that holds x. This is loose unless x is narrow."""
    if x[0] == x[1]:
        return at_point(function, x[0], bits)
    with _precision(bits + _GUARD_BITS):
        value = function(_exact_ball(x[0]).union(_exact_ball(x[1])))
    return _to_interval(value, bits)


def between_ends(function: BallFunction, x: Interval, bits: int) -> Interval:
    """Bound a function that is monotone throughout x, by its values at the two ends."""
    values = [at_point(function, end, bits) for end in (x[:1] if x[0] == x[1] else x)]
    return min(low for low, _ in values), max(high for _, high in values)


def rational_ball(q: mpq) -> arb:
    """Return a ball around a rational. Call it in a `BallFunction`, where the precision is set."""
    ball: arb = flint.arb(flint.fmpq(int(q.numerator), int(q.denominator)))
    return ball


@contextmanager
def _precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision, and restore it. All threads share that setting, so they take turns."""
    context = flint.ctx
    with _precision_lock:
        callers_bits = context.prec
        try:
            context.prec = bits
            yield
        finally:
            context.prec = callers_bits


def _exact_ball(x: mpfr) -> arb:
    """Convert a finite MPFR number to a ball of radius zero."""
    if not gmpy2.is_finite(x):
        raise Unbounded
    mantissa, exponent = x.as_mantissa_exp()
    ball: arb = flint.arb((int(mantissa), int(exponent)))
    return ball


def _to_interval(ball: arb, bits: int) -> Interval:
    """Return the ends of a ball, rounded outward. A NaN or infinite ball raises `Unbounded`."""
    if not ball.is_finite():
        raise Unbounded
    down, up = arithmetic(bits).down, arithmetic(bits).up
    (low, high), (_, radius) = _round_outward(ball.mid(), bits), _round_outward(ball.rad(), bits)
    return down.sub(low, radius), up.add(high, radius)


def _round_outward(exact: arb, bits: int) -> Interval:
    """Return MPFR numbers just below and just above a ball of radius zero.

    A number too large for MPFR raises `Unbounded`. One too small gets a tiny interval around 0.
    """
    down, up = arithmetic(bits).down, arithmetic(bits).up
    mantissa, exponent = map(int, exact.man_exp())
    size = exponent + mantissa.bit_length()
    if size >= _LARGEST_EXPONENT:
        raise Unbounded
    if size < -_LARGEST_EXPONENT:
        tiny = up.div_2exp(mpfr(1, bits, up), _LARGEST_EXPONENT)
        return down.minus(tiny), tiny
    low, high = mpfr(mantissa, bits, down), mpfr(mantissa, bits, up)
    if exponent < 0:
        return down.div_2exp(low, -exponent), up.div_2exp(high, -exponent)
    return down.mul_2exp(low, exponent), up.mul_2exp(high, exponent)
