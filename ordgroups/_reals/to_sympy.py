"""Writing a formal sum as a sympy expression."""

from __future__ import annotations

from contextlib import suppress
from functools import lru_cache

from ordgroups._inputs.exact_numbers import to_sympy_rational
from ordgroups._reals import sums
from ordgroups._reals.atoms import Atom, FormalSum, depth, sorted_terms
from ordgroups._reals.printing import sympy_arguments
from ordgroups._reals.special_bounds import SPECIAL_ENCLOSURES
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import standard_sympy
from ordgroups.errors import InputError


def to_sympy(x: FormalSum) -> sympy.Expr:
    """Return a sympy expression equal to x, or raise `InputError` if x nests too deeply.

    Functions are left unevaluated, because sympy would decide the signs of their arguments
    numerically.
    """
    with suppress(RecursionError), standard_sympy():
        if depth(x) <= limits.EXPRESSION_DEPTH:
            return _sum_to_sympy(x)
    raise InputError(
        f"The number nests too deeply for sympy, whose limit here is {limits.EXPRESSION_DEPTH} "
        "levels. Use round(x, places)."
    )


def _sum_to_sympy(x: FormalSum) -> sympy.Expr:
    return sympy.Add(
        *(
            sympy.Mul(to_sympy_rational(c), *(_power_to_sympy(a, e) for a, e in m.factors))
            for m, c in sorted_terms(x)
        ),
    )


@lru_cache(maxsize=1024)
def _power_to_sympy(a: Atom, exponent: mpq) -> sympy.Expr:
    if a.kind == "exp":
        argument = _sum_to_sympy(sums.scale(a.inner, exponent))
        exponential: sympy.Expr = sympy.exp(argument, evaluate=bool(argument.is_Rational))
        return exponential
    base: sympy.Expr
    if a.kind == "root_of":
        polynomial = sympy.Poly(a.argument.coefficients, sympy.Symbol("x"))
        base = sympy.CRootOf(polynomial, a.argument.position)
    elif not a.inner:
        is_named = a.kind == "pi" or a.kind in SPECIAL_ENCLOSURES
        base = getattr(sympy, a.kind) if is_named else sympy.Integer(a.argument)
    elif a.kind in ("base", "unexpanded"):
        base = _sum_to_sympy(a.inner)
    else:
        function = getattr(sympy, "Abs" if a.kind == "abs" else a.kind)
        arguments = sympy_arguments(a, _sum_to_sympy(a.inner), to_sympy_rational)
        base = function(*arguments, evaluate=False)
    if exponent == 1:
        return base
    power: sympy.Expr = sympy.Pow(base, to_sympy_rational(exponent), evaluate=not a.inner)
    if a.kind == "unexpanded" and abs(exponent) > 1:
        # Without this, sympy would go on to compute the very power that was too large for us.
        power = sympy.UnevaluatedExpr(power)
    return power
