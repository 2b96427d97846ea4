"""The way back to sympy."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from ordgroups.gmp import mpq
from ordgroups.inputs.expressions import Expression, build
from ordgroups.inputs.numbers import to_sympy_rational
from ordgroups.lazy import sympy
from ordgroups.reals import sums
from ordgroups.reals.atoms import Atom, Terms, ordered


def to_sympy(x: Terms) -> Expression:
    """An equal expression. Functions stay unevaluated, or sympy would judge their arguments."""
    return build(
        "Add",
        *(
            sympy.Mul(to_sympy_rational(c), *(_power_to_sympy(a, e) for a, e in m.factors))
            for m, c in ordered(x)
        ),
    )


@lru_cache(maxsize=1024)
def _power_to_sympy(a: Atom, exponent: mpq) -> Any:
    if a.kind == "exp":
        argument = to_sympy(sums.scale(a.inner, exponent))
        return sympy.exp(argument, evaluate=bool(argument.is_Rational))
    if a.kind == "root":
        base = sympy.CRootOf(sympy.Poly(a.argument[0], sympy.Symbol("x")), a.argument[3])
    elif not a.inner:
        base = sympy.pi if a.kind == "pi" else sympy.Integer(a.argument)
    elif a.kind in ("base", "held"):
        base = to_sympy(a.inner)
    else:
        base = getattr(sympy, "Abs" if a.kind == "abs" else a.kind)(
            to_sympy(a.inner), evaluate=False
        )
    if exponent == 1:
        return base
    if a.kind == "held":  # Evaluation would compute the very power that is too large.
        return sympy.UnevaluatedExpr(sympy.Pow(base, to_sympy_rational(exponent), evaluate=False))
    return sympy.Pow(base, to_sympy_rational(exponent), evaluate=not a.inner)
