"""Recognising a sympy expression as a polynomial, with exact real coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add

from ordgroups._calculus.compiled_formula import arguments
from ordgroups._reals import Real, to_real
from ordgroups._support.lazy import sympy

# The nonzero coefficients, each under its tuple of exponents: 3·x²·y is {(2, 1): 3}.
Polynomial = dict[tuple[int, ...], Real]
MAX_DEGREE = 40  # Nothing of a higher degree is multiplied out.


def as_polynomial(
    node: sympy.Expr, symbols: Sequence[sympy.Expr], degree: int = MAX_DEGREE
) -> Polynomial | None:
    """Multiply an expression out, as a polynomial in `symbols` of at most this total degree.

    Return `None` if its degree is higher, or if it is not written with sums, products and whole
    powers alone. The zero polynomial is an empty dict.
    """
    if not node.free_symbols:
        return _collect([((0,) * len(symbols), to_real(node))])
    if node in symbols:
        return {tuple(int(node == x) for x in symbols): to_real(1)}
    if (parts := _operand_polynomials(node, symbols)) is None:
        return None
    if node.is_Add:
        result = _collect([term for part in parts for term in part.items()])
    elif sum(map(_degree, parts)) <= MAX_DEGREE:
        result = reduce(_multiply, parts)
    else:
        return None
    return result if _degree(result) <= degree else None


def _operand_polynomials(
    node: sympy.Expr, symbols: Sequence[sympy.Expr]
) -> list[Polynomial] | None:
    """Return the terms of a sum, or the factors of a product or power, if all are polynomials."""
    if node.is_Add or node.is_Mul:
        operands = arguments(node)
    elif isinstance(node, sympy.Pow) and node.exp.is_Integer and 0 < int(node.exp) <= MAX_DEGREE:
        operands = (node.base,) * int(node.exp)
    else:
        return None
    distinct = {operand: as_polynomial(operand, symbols) for operand in dict.fromkeys(operands)}
    parts = [part for operand in operands if (part := distinct[operand]) is not None]
    return parts if len(parts) == len(operands) else None


def _degree(p: Polynomial) -> int:
    return max(map(sum, p), default=0)


def _multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    return _collect([(tuple(map(add, i, j)), a * b) for i, a in p.items() for j, b in q.items()])


def _collect(terms: list[tuple[tuple[int, ...], Real]]) -> Polynomial:
    """Add up like terms, and drop those that cancel."""
    totals: Polynomial = {}
    for exponents, c in terms:
        totals[exponents] = totals[exponents] + c if exponents in totals else c
    return {exponents: c for exponents, c in totals.items() if c}
