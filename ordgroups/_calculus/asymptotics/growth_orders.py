"""Orders of growth as t → 0⁺: an asymptotic scale, with bounds that hold on all of (0, h].

Write ℓ = −log t, which tends to +∞. There are two levels of comparison functions:

- A `PowerLog` (a, b) is the function t⁻ᵃ·ℓᵇ, and those in use tend to +∞. The pair (0, 0) would be
  a constant, and stands for log ℓ instead. In lexicographic order, a greater pair grows faster.
- A `Gauge` is a function exp(Σ c·p), where each p is a `PowerLog` and each c an exact real.

So t = exp(−ℓ) and ℓ = exp(log ℓ) are gauges. With x = 1/t, so are exp(−x), the Gaussian tail
exp(−x²/2) and the lognormal tail exp(−ℓ²/2). Gauges form an ordered group under multiplication. Of
two distinct ones, one dominates, and the fastest p at which they differ says which.

Reference: G. H. Hardy, "Orders of Infinity" (2nd edition, 1924).
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from ordgroups._reals import (
    ONE_INTERVAL,
    ZERO_INTERVAL,
    Arithmetic,
    Interval,
    Real,
    Scalar,
    Unbounded,
    enclosure,
    to_scalar,
)
from ordgroups._support.gmp import mpfr, mpq

PowerLog = tuple[mpq, mpq]
Gauge = tuple[tuple[PowerLog, Scalar], ...]  # The pairs (p, c) with c ≠ 0, the fastest p first.

ELL: PowerLog = mpq(0), mpq(1)  # ℓ
LOG_ELL: PowerLog = mpq(0), mpq(0)  # log ℓ
CONSTANT: Gauge = ()  # 1
T: Gauge = ((ELL, -1),)  # t


def gauge_from_exponent(coefficients: Mapping[PowerLog, Scalar]) -> Gauge:
    """Return the gauge exp(Σ c·p), from the coefficient c of each p."""
    return tuple(
        (p, c) for p in sorted(coefficients, reverse=True) if (c := to_scalar(coefficients[p]))
    )


@lru_cache(maxsize=4096)
def times(m: Gauge, n: Gauge, power: Scalar = 1) -> Gauge:
    """Return the gauge m·n^power."""
    total = dict(m)
    for p, c in n:
        total[p] = total.get(p, 0) + power * c
    return gauge_from_exponent(total)


def growth(m: Gauge) -> int:
    """Return 1 if a gauge tends to infinity, −1 if it tends to zero, and 0 if it is constant."""
    return next((1 if c > 0 else -1 for _, c in m), 0)


def power_log_gauge(p: PowerLog) -> Gauge:
    """Write t⁻ᵃ·ℓᵇ as the gauge exp(a·ℓ + b·log ℓ). This is not for `LOG_ELL`."""
    a, b = p
    return gauge_from_exponent({ELL: a, LOG_ELL: b})


def as_power_log(m: Gauge) -> PowerLog | None:
    """Write a gauge as t⁻ᵃ·ℓᵇ with rational a and b, or return `None` if it has no such form."""
    found = dict(m)
    a, b = found.pop(ELL, 0), found.pop(LOG_ELL, 0)
    return None if found or isinstance(a, Real) or isinstance(b, Real) else (mpq(a), mpq(b))


def is_integrable(m: Gauge) -> bool:
    """Say whether ∫ m dt converges at 0.

    Among gauges it does exactly if m·t·ℓ → 0: the borderline is Bertrand's integral of 1/(t·ℓ).
    """
    return growth(times(m, ((ELL, -1), (LOG_ELL, 1)))) < 0


class Neighbourhood:
    """The interval 0 < t ≤ h, with bounds on the values and the integrals of gauges over it.

    Each bound rests on a monotonicity that sets in only for small t. A method raises `Unbounded` if
    it cannot prove that on the whole interval, and the caller may then try a smaller h.
    """

    def __init__(self, ops: Arithmetic, h: Scalar) -> None:
        self.ops = ops
        self._ell = ops.neg(ops.log(enclosure(h, ops.bits)))
        if not self._ell[0] > 1.25:  # This keeps log ℓ away from zero.
            raise Unbounded
        self._log_ell = ops.log(self._ell)
        self._suprema: dict[Gauge, mpfr] = {}

    def _at_h(self, p: PowerLog) -> Interval:
        """Enclose the value of p at t = h."""
        ops, (a, b) = self.ops, p
        if p == LOG_ELL:
            return self._log_ell
        return ops.mul(ops.exp(ops.mul(ops.number(a), self._ell)), ops.power(self._ell, b))

    def _require_decreasing_ratio(self, slow: PowerLog | None, fast: PowerLog) -> None:
        """Raise `Unbounded` unless slow/fast decreases as t falls from h. `None` stands for 1.

        For slow = (a, b) and fast = (c, d), the derivative of log(slow/fast) in ℓ is (a − c) + β/ℓ,
        with β = b − d. If slow is log ℓ, then β gains 1/log ℓ, which is greatest at h. As a ≤ c, it
        is enough that (a − c)·ℓ + max(β, 0) ≤ 0 at h.
        """
        (a, b), (c, d) = slow or LOG_ELL, fast
        beta = b - d + (1 / mpq(self._log_ell[0]) if slow == LOG_ELL else 0)
        if (a - c) * mpq(self._ell[0]) + max(beta, mpq(0)) > 0:
            raise Unbounded

    def _logarithm(self, m: Gauge) -> tuple[Interval, PowerLog]:
        """Bound a gauge that tends to zero: return (K, p) with log m ∈ K·p and K < 0 throughout.

        Here p is the fastest term of log m. Each slower term, divided by p, lies between 0 and the
        value of that ratio at h.
        """
        ops, ((fast, first), *rest) = self.ops, m
        total = enclosure(first, ops.bits)
        for p, c in rest:
            self._require_decreasing_ratio(p, fast)
            ratio = ZERO_INTERVAL[0], ops.div(self._at_h(p), self._at_h(fast))[1]
            total = ops.add(total, ops.mul(enclosure(c, ops.bits), ratio))
        if not total[1] < 0:
            raise Unbounded
        return total, fast

    def value_range(self, m: Gauge) -> Interval:
        """Enclose the values of a gauge that is constant or tends to zero.

        If log m ∈ K·p with K < 0, and p increases as t falls, then 0 < m ≤ exp(max K·p(h)).
        """
        if not m:
            return ONE_INTERVAL
        if m not in self._suprema:
            factor, fast = self._logarithm(m)
            self._require_decreasing_ratio(None, fast)
            self._suprema[m] = self.ops.exp(self.ops.mul(factor, self._at_h(fast)))[1]
        return ZERO_INTERVAL[0], self._suprema[m]

    def integral(self, m: Gauge) -> Interval:
        """Enclose ∫ m dt over (0, h], which is ∫ m·t dℓ from L = −log h to ∞.

        Let log(m·t) ∈ K·p with K < 0. There are three cases:

        - p = log ℓ: the integral of ℓᴷ is Lᴷ⁺¹/|K + 1|, for K < −1.
        - p = ℓ: the integral of exp(K·ℓ) is exp(K·L)/|K|.
        - Otherwise p/ℓ must increase. Then p ≥ ℓ·p(h)/L, and the second case gives an upper bound.
        """
        if not is_integrable(m):
            raise Unbounded
        ops, ell = self.ops, self._ell
        factor, fast = self._logarithm(times(m, T))
        if fast == LOG_ELL:
            factor = ops.add(factor, ONE_INTERVAL)
            return ops.div(ops.exp(ops.mul(factor, self._log_ell)), ops.neg(factor))
        if fast != ELL:
            self._require_decreasing_ratio(ELL, fast)
            factor = ops.mul(factor, ops.div(self._at_h(fast), ell))
        low, high = ops.div(ops.exp(ops.mul(factor, ell)), ops.neg(factor))
        return low if fast == ELL else ZERO_INTERVAL[0], high
