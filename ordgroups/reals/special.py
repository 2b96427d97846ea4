"""Enclosures of the special functions, at arguments whose domain has been checked.

None calls MPFR where its time is unbounded. A series that does not settle in a number of terms
proportional to the precision raises `Unbounded`, so that a finer precision is tried.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate

import gmpy2

from ordgroups.gmp import mpq
from ordgroups.reals.intervals import (
    ONE,
    ZERO,
    Arithmetic,
    Interval,
    Unbounded,
    arithmetic,
    meet,
    strict_sign,
)

Function = Callable[[Interval], Interval]
Rational = int | mpq

_HALF = mpq(1, 2)
_DIGAMMA_BITS = 4096
_NARROWINGS = 200


def narrow(
    ops: Arithmetic,
    f: Function,
    slope: Function,
    box: Interval,
    rises: bool,
    steps: int = _NARROWINGS,
) -> Interval:
    """Close in on the one sign change of f in a box: by interval Newton steps, else by halves."""
    for _ in range(steps):
        if not box[0] < (middle := ops.middle(box)) < box[1]:
            break
        value, rate = f((middle, middle)), slope(box)
        if strict_sign(rate):
            box = meet(box, ops.sub((middle, middle), ops.div(value, rate)))
        if not strict_sign(value):
            break
        box = meet(box, (box[0], middle) if (strict_sign(value) > 0) == rises else (middle, box[1]))
    return box


def hypergeometric(
    ops: Arithmetic, above: Sequence[Rational], below: Sequence[Rational], z: Interval
) -> Interval:
    """Σ Π (above)ₖ / Π (below)ₖ · zᵏ/k!, with the rest bounded by a geometric series."""
    rough, reach = arithmetic(64), max(1, *(max(p, -p) for p in (*above, *below)))
    size, term, total = rough.abs(rough.rounded(z)), ONE, ONE
    for k in range(4 * ops.bits):
        ratio = math.prod(p + k for p in above) / mpq(math.prod(p + k for p in below) * (k + 1))
        term = ops.mul(term, ops.mul(z, ops.number(ratio)))
        total, last = ops.add(total, term), ops.abs(term)[1]
        if k > 2 * reach and (not last or gmpy2.get_exp(last) < -ops.bits):
            # This bound on the ratio of terms falls as k grows.
            most = rough.mul(
                size,
                rough.number(mpq(k + reach) ** len(above) / mpq(k - reach) ** (len(below) + 1)),
            )
            if most[1] < 0.999:
                rest = ops.up.mul(last, 1000)
                return ops.add(total, (ops.down.minus(rest), rest))
    raise Unbounded


def _euler(ops: Arithmetic) -> Interval:
    return ops.down.const_euler(), ops.up.const_euler()


def _quarter_square(ops: Arithmetic, x: Interval, sign: int) -> Interval:
    return ops.mul(ops.power(x, 2), ops.number(mpq(sign, 4)))


def _sine_integral(sign: int, ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    return ops.mul(x, hypergeometric(ops, [_HALF], [3 * _HALF] * 2, _quarter_square(ops, x, sign)))


def _cosine_integral(sign: int, ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    z = _quarter_square(ops, x, sign)
    return ops.add(
        ops.add(_euler(ops), ops.log(x)),
        ops.mul(z, hypergeometric(ops, [1, 1], [2, 2, 3 * _HALF], z)),
    )


def _exponential_integral(ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    return ops.add(
        ops.add(_euler(ops), ops.log(ops.abs(x))),
        ops.mul(x, hypergeometric(ops, [1, 1], [2, 2], x)),
    )


def _erf_slope_at_zero(ops: Arithmetic) -> Interval:
    return ops.div(ops.number(2), ops.power(ops.pi(), _HALF))


def _erfi(ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    total = hypergeometric(ops, [_HALF], [3 * _HALF], ops.power(x, 2))
    return ops.mul(ops.mul(x, _erf_slope_at_zero(ops)), total)


def _bessel(sign: int, ops: Arithmetic, x: Interval, order: mpq) -> Interval:
    front = ops.div(
        ops.power(ops.mul(x, ops.number(_HALF)), order), ops.gamma(ops.number(order + 1))
    )
    return ops.mul(front, hypergeometric(ops, [], [order + 1], _quarter_square(ops, x, sign)))


def _lower_gamma(ops: Arithmetic, x: Interval, s: mpq) -> Interval:
    front = ops.mul(ops.mul(ops.power(x, s), ops.exp(ops.neg(x))), ops.number(1 / s))
    return ops.mul(front, hypergeometric(ops, [1], [s + 1], x))


def _elliptic_k(ops: Arithmetic, m: Interval, _: mpq) -> Interval:
    """π/2 over an arithmetic-geometric mean, which rises with each argument."""
    low, high = ops.power(ops.sub(ONE, m), _HALF)
    mean = ops.down.agm(ONE[0], low), ops.up.agm(ONE[0], high)
    return ops.div(ops.pi(), ops.add(mean, mean))


def _digamma(ops: Arithmetic, x: Interval, _: mpq) -> Interval:
    """It rises between its poles."""
    ops = arithmetic(min(ops.bits, _DIGAMMA_BITS))
    low, high = ops.rounded(x)
    if low <= 0 and ops.down.rint_ceil(low) <= high:
        raise Unbounded
    return ops.mul(ONE, (ops.down.digamma(low), ops.up.digamma(high)))


def _zeta(ops: Arithmetic, s: Interval, _: mpq) -> Interval:
    """For s > 0, from Σ (−1)ᵏ/(k + 1)ˢ, accelerated with the Chebyshev weights dₖ.

    Its terms are moments of a positive measure of mass 1, so the error is at most 1/dₙ.
    """
    if not s[0] > 0:
        raise Unbounded
    n = 2 * ops.bits // 5 + 2
    steps = [gmpy2.mpz(1)]
    for k in range(n):
        steps.append(steps[-1] * 2 * (n + k) * (n - k) // ((2 * k + 1) * (k + 1)))
    weights, total = list(accumulate(steps)), (ops.down.minus(ONE[0]), ONE[0])
    powers = {1: ONE}
    for k in range(1, n + 1):
        p = next((p for p in range(2, math.isqrt(k) + 1) if k % p == 0), 1)
        powers[k] = (
            ops.mul(powers[p], powers[k // p])
            if p > 1
            else ops.exp(ops.neg(ops.mul(s, ops.log(ops.number(k)))))
        )
        total = ops.add(
            total, ops.mul(ops.number((-1) ** (k - 1) * (weights[n] - weights[k - 1])), powers[k])
        )
    return ops.div(
        total, ops.mul(ops.number(weights[n]), ops.sub(ONE, ops.add(powers[2], powers[2])))
    )


def _lambert(ops: Arithmetic, y: Interval, branch: mpq) -> Interval:
    """w·eʷ rises from w = −1 on, and falls before it."""
    bottom = ops.number(-1)[0]
    if branch:
        logarithm = ops.log(ops.neg(y))
        box = ops.add(logarithm, logarithm)[0], bottom
    else:
        box = bottom, ops.log((ONE[0], max(y[1], ops.number(3)[1])))[1]
    return narrow(
        ops,
        lambda w: ops.sub(ops.mul(w, ops.exp(w)), y),
        lambda w: ops.mul(ops.add(w, ONE), ops.exp(w)),
        box,
        rises=not branch,
    )


def _erfinv(ops: Arithmetic, y: Interval, _: mpq) -> Interval:
    """The start is from erfc x ≤ exp(−x²)."""
    reach = ops.power(ops.neg(ops.log(ops.sub(ONE, ops.abs(y)))), _HALF)[1]
    height = _erf_slope_at_zero(ops)
    return narrow(
        ops,
        lambda x: ops.sub(ops.erf(x), y),
        lambda x: ops.mul(height, ops.exp(ops.neg(ops.power(x, 2)))),
        (ZERO[0] if y[0] > 0 else ops.down.minus(reach), ZERO[0] if y[1] < 0 else reach),
        rises=True,
    )


# Under sympy's names. Each takes its argument, and its order, branch or other rational parameter.
ENCLOSURES: dict[str, Callable[[Arithmetic, Interval, mpq], Interval]] = {
    "EulerGamma": lambda ops, *_: _euler(ops),
    "Catalan": lambda ops, *_: (ops.down.const_catalan(), ops.up.const_catalan()),
    "Si": partial(_sine_integral, -1),
    "Shi": partial(_sine_integral, 1),
    "Ci": partial(_cosine_integral, -1),
    "Chi": partial(_cosine_integral, 1),
    "Ei": _exponential_integral,
    "erfi": _erfi,
    "besselj": partial(_bessel, -1),
    "besseli": partial(_bessel, 1),
    "lowergamma": _lower_gamma,
    "elliptic_k": _elliptic_k,
    "digamma": _digamma,
    "zeta": _zeta,
    "LambertW": _lambert,
    "erfinv": _erfinv,
}
