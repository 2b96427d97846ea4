"""Antiderivatives in closed form on an open interval, each one proved before it is used.

Polynomials and Gaussian integrands have formulas of their own, and sympy is asked for the rest. Its
answer may be wrong, or complex, or jump inside the interval, so it is only a candidate.
"""

from __future__ import annotations

from contextlib import suppress
from typing import cast

from ordgroups._calculus.bounds.tiles import BoxFunction, Patch, finite_tiles, halves, integral
from ordgroups._calculus.closed_forms.open_intervals import OpenInterval
from ordgroups._calculus.closed_forms.step_limit import attempt_on, is_identically_zero
from ordgroups._calculus.closed_forms.zeros import first_switch
from ordgroups._calculus.compiled_formula import arguments
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import between
from ordgroups._reals import REAL_ZERO, Real, as_expression, enclosure, evaluate, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name
from ordgroups.errors import InputError, UndecidedError

_HALVINGS = 5  # A candidate is checked against an enclosure on at least 2⁵ tiles.


def antiderivative(g: sympy.Expr, domain: OpenInterval, budget_divisor: int) -> sympy.Expr | None:
    """Return an F with F′ = g that is continuous on the interval and has finite limits at its ends.

    Return `None` if no such F is found and proved. sympy's step limit is divided by
    `budget_divisor`.
    """
    x = domain.x
    if (p := as_polynomial(g, [x])) is not None:
        return sympy.Add(*(as_expression(c / (k + 1)) * x ** (k + 1) for (k,), c in p.items()))
    if first_switch(g) is not None:
        return None
    candidate = _gaussian_antiderivative(g, x)
    is_from_sympy = candidate is None
    if is_from_sympy:
        candidate = attempt_on(lambda f: sympy.integrate(sympy.powsimp(f), x), g, budget_divisor)
    if candidate is None or candidate.has(sympy.Integral) or first_switch(candidate) is not None:
        return None
    with suppress(InputError, UndecidedError):
        candidate = _with_real_logarithms(candidate, x, between(domain.low, domain.high))
        if _passes_analytic_checks(candidate, g, domain) and (
            not is_from_sympy or is_identically_zero(candidate.diff(x) - g)
        ):
            return candidate
    return None


def _passes_analytic_checks(candidate: sympy.Expr, g: sympy.Expr, domain: OpenInterval) -> bool:
    """Check that a candidate is real and continuous, has finite limits, and fits ∫ g numerically.

    A check that fails may also raise `InputError` or `UndecidedError`.
    """
    x = domain.x
    domain.check_real(candidate)
    # A formula without switches is continuous wherever it has an asymptotic series, as near the
    # endpoints, or finite enclosures, as on the compact part between them.
    both = sympy.Add(candidate, g, evaluate=False)
    (low, _), (high, _) = domain.compact_part(both, lambda _: True)
    finite_tiles(Patch(BoxFunction(candidate, [x], [(low, high)])))
    has_limits = all(isinstance(domain.value(candidate, end.point), Real) for end in domain.ends)
    return has_limits and _matches_enclosure(candidate, BoxFunction(g, [x], [(low, high)]))


def _with_real_logarithms(candidate: sympy.Expr, x: sympy.Expr, inside: Real) -> sympy.Expr:
    """Replace each log(u) by log(−u) if u is negative at a point inside the interval.

    The two have the same derivative, and sympy may give either.
    """
    middle = {x: inside}
    replaced = candidate.replace(
        lambda node: class_name(node) == "log" and evaluate(node.args[0], middle) < 0,
        lambda node: sympy.log(-node.args[0]),
    )
    return cast("sympy.Expr", replaced)  # sympy annotates it as `Basic`.


def _matches_enclosure(candidate: sympy.Expr, function: BoxFunction) -> bool:
    """Say whether F(b) − F(a), for the candidate F, meets an enclosure of ∫ f over [a, b]."""
    (x,), ((a, b),) = function.symbols, function.sides
    patch = Patch(function)
    shapes = [tile.shape for tile in finite_tiles(patch)]
    while len(shapes) < 2**_HALVINGS:
        shapes = [half for shape in shapes for half in halves(shape, 0)]
    tiles = [tile for shape in shapes if (tile := patch.tile(shape))]
    low, high = integral(patch.ops, tiles)
    value = evaluate(candidate, {x: b}) - evaluate(candidate, {x: a})
    claimed = enclosure(value, patch.ops.bits)
    return len(tiles) == len(shapes) and bool(low <= claimed[1] and claimed[0] <= high)


def _gaussian_antiderivative(g: sympy.Expr, x: sympy.Expr) -> sympy.Expr | None:
    """Integrate P(y)·exp(q(y)), where y is x or log x. Return `None` if g has no such form.

    P is a polynomial, and q is a quadratic with a negative leading coefficient. These are the
    moments of normal and lognormal densities.
    """
    factors = arguments(g) if g.is_Mul else (g,)
    exponent = sympy.Add(*(factor.args[0] for factor in factors if class_name(factor) == "exp"))
    others = [factor for factor in factors if class_name(factor) != "exp"]
    if not exponent.has(logarithm := sympy.log(x)):
        return _integrate_gaussian(sympy.Mul(*others), exponent, x)
    # Substitute x = exp(y). Then dx = exp(y)·dy and xᵖ = exp(p·y), which both join the exponent.
    y = sympy.Dummy("y", real=True)
    total_power, rest = as_expression(1), []
    for factor in others:
        base, power = factor.args if factor.is_Pow else (factor, sympy.S.One)
        if base == x and not power.free_symbols:
            total_power += power
        else:
            rest.append(factor.xreplace({logarithm: y}))
    exponent = (exponent + y * total_power).xreplace({logarithm: y})
    found = _integrate_gaussian(sympy.Mul(*rest), exponent, y)
    in_x: sympy.Expr | None = None if found is None else found.xreplace({y: logarithm})
    return in_x


def _integrate_gaussian(
    factor: sympy.Expr, exponent: sympy.Expr, y: sympy.Expr
) -> sympy.Expr | None:
    """Integrate P·exp(q), for P = `factor` and q = `exponent` = a·y² + b·y + c with a < 0.

    Integration by parts gives a polynomial Q and a constant r with P = Q′ + Q·q′ + r. So the
    integral is Q·exp(q) + r·∫ exp(q), and completing the square turns the last into erf. Return
    `None` if P or q has another form.
    """
    q, p = as_polynomial(exponent, [y], degree=2), as_polynomial(factor, [y])
    if not q or not p or not q.get((2,), REAL_ZERO) < 0:
        return None
    c, b, a = (q.get((k,), REAL_ZERO) for k in range(3))
    remainder = [p.get((k,), REAL_ZERO) for k in range(max(p)[0] + 1)]
    Q = as_expression(0)
    for k in reversed(range(len(remainder) - 1)):  # Q's term in yᵏ removes P's term in yᵏ⁺¹.
        coefficient = remainder[k + 1] / (2 * a)
        Q += as_expression(coefficient) * y**k
        remainder[k] -= b * coefficient
        remainder[k - 1] -= k * coefficient
    root, peak = (-a) ** mpq(1, 2), evaluate(sympy.exp(y), {y: c - b * b / (4 * a)})
    height = remainder[0] * peak * to_real(sympy.pi) ** mpq(1, 2) / (2 * root)
    standardised = as_expression(root) * (y + as_expression(b / (2 * a)))
    F: sympy.Expr = Q * sympy.exp(exponent) + as_expression(height) * sympy.erf(standardised)
    return F
