"""Writing a formal sum in sympy's notation: as text, or as a sympy expression.

`to_text` serves `repr` and messages, and does not import sympy. `to_sympy` serves `sympify`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from math import prod
from typing import TypeVar

from ordgroups._inputs.exact_numbers import to_sympy_rational
from ordgroups._reals import sums
from ordgroups._reals.atoms import BRACKETS, Atom, FormalSum, Monomial, depth, sorted_terms
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import standard_sympy
from ordgroups._support.text import polynomial, rational, short, signed_sum
from ordgroups.errors import InputError

T = TypeVar("T")

_MAX_DEPTH = 4  # Anything nested deeper prints as "…".
_MANY_FACTORS = 12


def to_text(x: FormalSum, depth: int = 0) -> str:
    """Write x as short text. `depth` counts the levels of nesting around it."""
    if depth > _MAX_DEPTH:
        return "…"
    if sum(len(m.factors) for m in x) > _MANY_FACTORS and max(m.depth for m in x) > 1:
        depth += 2  # A wide sum is cut off sooner, since the work multiplies at each level.
    return signed_sum((c < 0, _term_text(m, abs(c), depth)) for m, c in sorted_terms(x))


def _term_text(m: Monomial, c: mpq, depth: int) -> str:
    """Write the term c·m, for c > 0, as a fraction."""
    if not m.factors:
        return rational(c)
    numerator = [short(c.numerator)] if c.numerator != 1 else []
    denominator = [short(c.denominator)] if c.denominator != 1 else []
    square_roots = [f for f in m.factors if f.atom.kind == "integer" and f.exponent == sums.HALF]
    if square_roots:  # They go under one radical sign, as in sqrt(6).
        numerator.append(f"sqrt({short(prod(a.argument for a, _ in square_roots))})")
    for a, e in m.factors:
        if a.kind == "exp":
            exponent = to_text(sums.scale(a.inner, e), depth + 1)
            numerator.append("E" if exponent == "1" else f"exp({exponent})")
        elif (a, e) not in square_roots:
            (numerator if e > 0 else denominator).append(_power_text(a, abs(e), depth))
    return _fraction_text(numerator, denominator)


def _fraction_text(numerator: list[str], denominator: list[str]) -> str:
    """Write a quotient of two lists of factors."""
    top, bottom = "*".join(numerator) or "1", "*".join(denominator)
    if not denominator:
        return top
    return f"{top}/{bottom}" if len(denominator) == 1 else f"{top}/({bottom})"


def _power_text(a: Atom, exponent: mpq, depth: int) -> str:
    """Write a positive power of an atom."""
    text = _atom_text(a, depth)
    if exponent == sums.HALF:
        return f"sqrt({text})"
    if a.kind in BRACKETS:
        text = f"({text})"
    if exponent == 1:
        return text
    shown = rational(exponent)
    return f"{text}**{shown}" if exponent.denominator == 1 else f"{text}**({shown})"


def _atom_text(a: Atom, depth: int) -> str:
    """Write an atom. If it is a sum, the brackets are left to the caller."""
    if a.kind == "root_of":
        coefficients = a.argument.coefficients
        terms = zip(reversed(range(len(coefficients))), coefficients)
        return f"CRootOf({polynomial(terms, 'x')}, {a.argument.position})"
    if not a.inner:
        return short(a.argument) if a.kind == "integer" else a.kind
    inner = to_text(a.inner, depth + 1)
    if a.kind in BRACKETS:
        return inner
    return f"{a.kind}({', '.join(_sympy_arguments(a, inner, rational))})"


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
        base = sympy.Integer(a.argument) if a.kind == "integer" else getattr(sympy, a.kind)
    elif a.kind in BRACKETS:
        base = _sum_to_sympy(a.inner)
    else:
        function = getattr(sympy, "Abs" if a.kind == "abs" else a.kind)
        arguments = _sympy_arguments(a, _sum_to_sympy(a.inner), to_sympy_rational)
        base = function(*arguments, evaluate=False)
    if exponent == 1:
        return base
    power: sympy.Expr = sympy.Pow(base, to_sympy_rational(exponent), evaluate=not a.inner)
    if a.kind == "unexpanded" and abs(exponent) > 1:
        # Without this, sympy would go on to compute the very power that was too large for us.
        power = sympy.UnevaluatedExpr(power)
    return power


def _sympy_arguments(a: Atom, argument: T, write: Callable[[mpq], T]) -> list[T]:
    """List a function's argument and its parameter, if it has one, in the order that sympy uses.

    `write` turns the parameter into the same type as `argument`.
    """
    if a.kind in BASIC_FUNCTIONS and BASIC_FUNCTIONS[a.kind].parameter_first:
        return [write(a.parameter), argument]
    return [argument, write(a.parameter)] if a.parameter else [argument]
