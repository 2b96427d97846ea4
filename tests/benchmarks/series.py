"""The Levi-Civita field, beside sympy's `ring_series`, and Sage's lazy series if it is there."""

import random
from contextlib import suppress
from fractions import Fraction

import sympy
from sympy.polys.ring_series import rs_exp, rs_mul, rs_series_inversion, rs_sin

from ordgroups import LeviCivita, birkhoff_decomposition
from tests.benchmarks.measure import best_times, head, peak_memory, row, seconds

L, HALF = LeviCivita(), Fraction(1, 2)
e = L.gen  # Each job builds its series anew, and drops them, so no round reuses another's terms.


def ours(count):
    series = e.sin().exp() / (1 - e - e * e)
    return series.truncate(count)


def by_sympy(count):
    _, x = sympy.ring("x", sympy.QQ)
    top, bottom = rs_exp(rs_sin(x, x, count), x, count), rs_series_inversion(1 - x - x**2, x, count)
    return [c for _, c in sorted(rs_mul(top, bottom, x, count).items())]


def by_sage(count):
    from sage.all__sagemath_combinat import QQ, LazyPowerSeriesRing

    x = LazyPowerSeriesRing(QQ, "x").gen()
    return (x.sin().exp() / (1 - x - x**2))[:count]


def identity():
    return (2 + e + 2 * (1 + e) ** HALF) ** HALF == 1 + (1 + e) ** HALF


def birkhoff(n):
    rng, rows = random.Random(n), [[L.zero] * n for _ in range(n)]
    for k in range(1, n + 1):
        for i, j in enumerate(rng.sample(range(n), n)):
            rows[i][j] += (k + e) ** HALF
    return birkhoff_decomposition(rows)


def series():
    head("Work", "Ours", "Peer", "Peer's", "Speed-up")
    for name, peer in (("sympy's `ring_series`", by_sympy), ("Sage's lazy series", by_sage)):
        with suppress(ImportError):
            (t, found), (u, expected) = best_times(lambda: ours(200), lambda f=peer: f(200))
            assert [c for _, c in found.items()] == [Fraction(str(c)) for c in expected]
            row(
                "200 terms of exp(sin ε)/(1 − ε − ε²)", seconds(t), name, seconds(u), f"{u / t:.3g}"
            )
    ((t, holds),) = best_times(identity)
    assert holds
    row("Proving √(2 + ε + 2√(1 + ε)) = 1 + √(1 + ε)", seconds(t), "", "", "")
    ((t, result),) = best_times(lambda: birkhoff(10))
    assert result.verify()
    row("Birkhoff, n = 10, with the weights √(k + ε)", seconds(t), "", "", "")
    head("Terms of 1/(1 − ε)", "Peak memory")
    for count in (10**4, 10**5):
        peak = peak_memory(lambda n=count: (1 / (1 - e)).coefficient(n))
        row(f"{count:,}", f"{peak / 1e6:.3g} MB")
