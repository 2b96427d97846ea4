"""The identities and special values of exp, log, the trigonometric functions, erf and Γ.

Each function takes a formal sum, applies the rules that can be read off its form, and otherwise
makes a new atom. As in `sums.py`, nothing here decides a sign, so the caller must know that the
argument lies in the domain. `elementary.py` has the versions that check.
"""

from __future__ import annotations

from contextlib import suppress
from math import prod

from ordgroups._reals import sums
from ordgroups._reals.atoms import MAX_RECURSION_DEPTH, PI, Atom, FormalSum, Monomial, as_atom, atom
from ordgroups._reals.sums import HALF, ONE_SUM, as_rational, constant, from_atom, scale
from ordgroups._support.gmp import mpq

PI_SUM = from_atom(PI)
_MAX_RECURRENCE_STEPS = 2000  # Γ of a larger rational is left as an atom.

# cos²(qπ), for each q in [0, 1/2] at which that is rational.
_COSINE_SQUARED = {
    mpq(0): mpq(1),
    mpq(1, 6): mpq(3, 4),
    mpq(1, 4): HALF,
    mpq(1, 3): mpq(1, 4),
    HALF: mpq(0),
}
_COSINES = {q: sums.power(constant(square), HALF) for q, square in _COSINE_SQUARED.items()}


def exp(x: FormalSum) -> FormalSum:
    """Return exp(x), by exp(Σ c·m) = Π exp(m)^c."""
    return sums.product(_exp_of_term(m, c) for m, c in x.items())


def _exp_of_term(m: Monomial, c: mpq) -> FormalSum:
    """Return exp(c·m). In particular, exp(c·log a) = a^c."""
    if (a := as_atom({m: mpq(1)})) and a.kind == "log":
        with suppress(sums.TooLarge):
            return sums.power(a.inner, c)
    if a and a.kind == "LambertW" and c.denominator == 1:
        # exp(W(y)) = y/W(y), and the W of an atom is never zero.
        with suppress(sums.TooLarge):
            return sums.multiply(sums.power(a.inner, c), from_atom(a, -c))
    return from_atom(atom("exp", {m: mpq(1)}), c)


def log(x: FormalSum) -> FormalSum:
    """Return log(x) for x > 0, as the sum of the logarithms of its positive factors."""
    coefficient, powers, rest = sums.split_positive(x)
    pairs = [
        (mpq(e), from_atom(atom("log", constant(p)))) for p, e in sums.factor_rational(coefficient)
    ]
    pairs += [(e, _log_of_atom(a)) for a, e in powers.items()]
    if rest != ONE_SUM:
        pairs.append((mpq(1), from_atom(atom("log", rest))))
    return sums.linear_combination(pairs)


def _log_of_atom(a: Atom) -> FormalSum:
    """Return the logarithm of an atom that is positive by its form."""
    if a.kind == "exp":
        return a.inner
    if a.kind == "base" and a.depth <= MAX_RECURSION_DEPTH:
        return log(a.inner)
    if a.kind == "base":
        return from_atom(atom("log", a.inner))
    return from_atom(atom("log", constant(a.argument) if a.kind == "integer" else from_atom(a)))


def cos(x: FormalSum) -> FormalSum:
    """Return cos(x). A rational multiple of π is first moved into [0, π/2]."""
    q = sums.rational_ratio(x, PI_SUM) if x else mpq(0)
    if q is None:
        return from_atom(atom("cos", scale(x, -1) if sums.has_negative_lead(x) else x))
    q = abs((q + 1) % 2 - 1)  # Now 0 ≤ q ≤ 1, since cos is even and has the period 2π.
    sign, q = (-1, 1 - q) if q > HALF else (1, q)  # cos(π − t) = −cos t.
    return scale(_COSINES[q] if q in _COSINES else from_atom(atom("cos", scale(PI_SUM, q))), sign)


def sin(x: FormalSum) -> FormalSum:
    """Return sin(x). At a rational multiple of π it is stored as a cosine."""
    if not x or sums.rational_ratio(x, PI_SUM) is not None:
        return cos(sums.subtract(scale(PI_SUM, HALF), x))
    return odd_function("sin", x)


def atan(x: FormalSum) -> FormalSum:
    """Return atan(x), with its special values at 0 and ±1."""
    q = as_rational(x)
    return scale(PI_SUM, q / 4) if q is not None and q in (0, 1, -1) else odd_function("atan", x)


def asin(x: FormalSum) -> FormalSum:
    """Return asin(x) for |x| ≤ 1, with its special values where x² is 0, 1/4, 1/2, 3/4 or 1."""
    for q, cosine in _COSINES.items():
        for sign in (1, -1):
            if x == scale(cosine, sign):
                return scale(PI_SUM, sign * (HALF - q))
    return odd_function("asin", x)


def erf(x: FormalSum) -> FormalSum:
    """Return erf(x), with erf(±erfinv(y)) = ±y."""
    for side in (1, -1):
        if (a := as_atom(scale(x, side))) and a.kind == "erfinv":
            return scale(a.inner, side)
    return odd_function("erf", x)


def gamma(x: FormalSum) -> FormalSum:
    """Return Γ(x), away from the poles. A rational x is moved into (0, 1] by Γ(x + 1) = x·Γ(x)."""
    q = as_rational(x)
    if q is None or abs(q) > _MAX_RECURRENCE_STEPS:
        return from_atom(atom("gamma", x))
    steps = -int(-q // 1) - 1  # ⌈q⌉ − 1.
    start = q - steps
    rising = prod((min(start, q) + k for k in range(abs(steps))), start=mpq(1))
    if start == 1:
        return constant(rising)
    value = from_atom(PI, HALF) if start == HALF else from_atom(atom("gamma", constant(start)))
    return scale(value, rising if steps >= 0 else 1 / rising)


def odd_function(kind: str, x: FormalSum) -> FormalSum:
    """Return the odd function of this kind at x. Its values at x and at −x share one atom."""
    if not x:
        return x
    sign = -1 if sums.has_negative_lead(x) else 1
    return scale(from_atom(atom(kind, scale(x, sign))), sign)
