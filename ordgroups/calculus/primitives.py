"""Antiderivatives on an open interval. What sympy proposes is then proved."""

from __future__ import annotations

from contextlib import suppress

from ordgroups.calculus.antiderivative import (
    antiderivative,
    differentiates,
    matches_enclosure,
    with_real_logarithms,
)
from ordgroups.calculus.branches import Piece, first_switch
from ordgroups.calculus.domain import finite_tiles
from ordgroups.calculus.ends import Open
from ordgroups.calculus.sets import between
from ordgroups.calculus.symbolic import ask, polynomial
from ordgroups.calculus.tiles import BoxFunction, Patch
from ordgroups.errors import InputError, UndecidedError
from ordgroups.gmp import mpq
from ordgroups.inputs.expressions import Expression, build, head
from ordgroups.lazy import sympy
from ordgroups.reals import NOUGHT, Real, as_expression, evaluate, to_real


def primitive(g: Expression, domain: Open) -> Expression | None:
    """An F with F′ = g that is continuous inside the interval, and has limits at its ends."""
    x = domain.x
    if polynomial(g, [x]) is not None:
        return antiderivative(Piece(NOUGHT, NOUGHT, g), x)
    if first_switch(g) is not None:
        return None
    derived = _gaussian(g, x)
    candidate = (
        ask(lambda f: sympy.integrate(sympy.powsimp(f), x), g, share=3)
        if derived is None
        else derived
    )
    if candidate is None or candidate.has(sympy.Integral) or first_switch(candidate) is not None:
        return None
    with suppress(InputError, UndecidedError):
        candidate = with_real_logarithms(candidate, x, between(domain.low, domain.high))
        domain.check_real(candidate)
        both = build("Add", candidate, g, evaluate=False)
        (low, _), (high, _) = domain.core(both, lambda _: True)  # Germs are continuous too.
        finite_tiles(Patch(core := BoxFunction(candidate, [x], [(low, high)])), core)
        has_limits = all(
            isinstance(domain.value(candidate, end.point), Real) for end in domain.ends
        )
        if (
            has_limits
            and matches_enclosure(candidate, Piece(low, high, g), x)
            and (derived is not None or differentiates(candidate, g, x))
        ):
            return candidate
    return None


def _gaussian(g: Expression, x: Expression) -> Expression | None:
    """For P·exp(q), with P a polynomial and q a falling parabola, in x or in log x.

    F = Q·exp(q) + k·erf, where Q′ + Q·q′ is P but for a constant, and the erf supplies that.
    """
    factors = g.args if g.is_Mul else (g,)
    exponent = build("Add", *(factor.args[0] for factor in factors if head(factor) == "exp"))
    others, y = [factor for factor in factors if head(factor) != "exp"], x
    if exponent.has(logarithm := build("log", x)):  # Then dx = exp(y)·dy, and x^p = exp(p·y).
        y = build("Dummy", "y", real=True)
        powers = [
            f for f in others if f == x or (f.is_Pow and f.base == x and not f.exp.free_symbols)
        ]
        exponent += y * sum((f.exp if f.is_Pow else 1 for f in powers), as_expression(1))
        exponent = exponent.xreplace({logarithm: y})
        others = [f.xreplace({logarithm: y}) for f in others if f not in powers]
    q, p = polynomial(exponent, [y], degree=2), polynomial(build("Mul", *others), [y])
    if not q or not p or not q.get((2,), NOUGHT) < 0:
        return None
    c, b, a = (q.get((k,), NOUGHT) for k in range(3))
    left, front = [p.get((k,), NOUGHT) for k in range(max(p)[0] + 1)], as_expression(0)
    for k in reversed(range(len(left) - 1)):
        coefficient = left[k + 1] / (2 * a)
        front += as_expression(coefficient) * y**k
        left[k] -= b * coefficient
        left[k - 1] -= k * coefficient
    root, peak = (-a) ** mpq(1, 2), evaluate(build("exp", y), {y: c - b * b / (4 * a)})
    height = left[0] * peak * to_real(sympy.pi) ** mpq(1, 2) / (2 * root)
    bell = as_expression(height) * build(
        "erf", as_expression(root) * (y + as_expression(b / (2 * a)))
    )
    return (front * build("exp", exponent) + bell).xreplace({y: x if y == x else logarithm})
