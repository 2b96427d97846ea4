"""The text of a formal sum, for `repr` and messages: in sympy's notation, but without sympy."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import TypeVar

from ordgroups._reals import sums
from ordgroups._reals.atoms import Atom, FormalSum, Monomial, sorted_terms
from ordgroups._reals.special_bounds import SPECIAL_ENCLOSURES
from ordgroups._support.gmp import mpq
from ordgroups._support.text import polynomial, rational, short, signed_sum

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
    if a.kind in ("base", "unexpanded"):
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
        return a.kind if a.kind == "pi" or a.kind in SPECIAL_ENCLOSURES else short(a.argument)
    inner = to_text(a.inner, depth + 1)
    if a.kind in ("base", "unexpanded"):
        return inner
    return f"{a.kind}({', '.join(sympy_arguments(a, inner, rational))})"


def sympy_arguments(a: Atom, argument: T, write: Callable[[mpq], T]) -> list[T]:
    """List a function's argument and its parameter, if it has one, in the order that sympy uses.

    `write` turns the parameter into the same type as `argument`.
    """
    if a.kind in ("besselj", "besseli", "lowergamma"):
        return [write(a.parameter), argument]
    return [argument, write(a.parameter)] if a.parameter else [argument]
