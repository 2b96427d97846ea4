"""The symbol of a Hahn group, and its series to and from sympy expressions in that symbol."""

from __future__ import annotations

import re
from collections.abc import Collection
from functools import reduce
from typing import Any

from ordgroups._reals import Real, as_expression, is_real_number, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import check_depth, describe, standard_sympy
from ordgroups._support.text import short
from ordgroups.errors import InputError

DEFAULT_SYMBOL = "ε"
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
_NAME = r"[^\W\d_][\w'′]*"  # A letter, and then letters, digits, underscores and primes.

# A numerator and a denominator. They are series, though the group that says so imports this module.
_Ratio = tuple[Any, Any]


def choose_symbol(symbol: Any, taken: Collection[str]) -> Any:
    """Check a caller's symbol. Return its name, or the sympy symbol if the name does not say all.

    `taken` holds the names in use in the coefficients. The default avoids them, as ε₂, ε₃, ….
    """
    if isinstance(symbol, str) and re.fullmatch(_NAME, symbol):
        name, number = symbol, 1
        while symbol == DEFAULT_SYMBOL and name in taken:
            number += 1
            name = symbol + "".join(_SUBSCRIPTS[int(digit)] for digit in str(number))
    elif is_instance(symbol, "sympy", "Symbol"):
        name = symbol.name
        if symbol.is_positive is False or symbol.is_integer:
            raise InputError(
                f"The assumptions on {name} rule out a positive infinitesimal. Pass its name."
            )
        if name not in taken and (symbol != sympy.Symbol(name) or not re.fullmatch(_NAME, name)):
            return symbol
    else:
        raise InputError(f"{short(symbol)} is no symbol. Pass a name like 't', or a sympy Symbol.")
    if name in taken:
        raise InputError(f"The coefficients already use the symbol {name}. Pass another symbol=.")
    return name


def is_default_name(name: str) -> bool:
    """Say whether a name is one that `choose_symbol` may give for the default."""
    return name.rstrip(_SUBSCRIPTS) == DEFAULT_SYMBOL


@standard_sympy()
def to_sympy(h: Any) -> sympy.Expr:
    """Write a series as a sum of powers of its group's symbol, or raise `InputError`."""
    if not has_expression(h):
        raise InputError(
            f"{short(h)} has no form in sympy, which needs numbers for its indices and its "
            "coefficients. Use its .items()."
        )
    terms = (
        (as_expression(c) if isinstance(c, int | mpq | Real) else sympy.sympify(c))
        * h.group.symbol ** as_expression(to_scalar(i))
        for i, c in h.items()
    )
    total: sympy.Expr = sympy.Add(*terms)
    return total


def has_expression(h: Any) -> bool:
    """Say whether the indices of a series are real, and its coefficients are numbers."""
    return h.group._is_number_ring and all(is_real_number(i) for i, _ in h.items())


def from_sympy(group: Any, expression: sympy.Expr) -> Any:
    """Convert an expression to a series of a Hahn group with numbers for coefficients."""
    check_depth(expression)
    try:
        numerator, denominator = _Reader(group).read(expression)
        return numerator if denominator == 1 else numerator / denominator
    except InputError as error:
        raise InputError(f"{describe(expression)} is not in {group}: {error}") from error


class _Reader:
    """Reads an expression as a quotient of two series.

    The division is left to the end, since it may be exact only then, as in (1 − ε²)/(1 − ε).
    Each part is read once, however often it repeats.
    """

    def __init__(self, group: Any) -> None:
        self._group, self._symbol, self._one = group, group.symbol, group(1)
        self._ratios: dict[int, _Ratio] = {}
        self._has_symbols: dict[int, bool] = {}

    def read(self, node: sympy.Expr) -> _Ratio:
        """Return the numerator and the denominator of a part of the expression."""
        if id(node) not in self._ratios:
            self._ratios[id(node)] = self._translate(node)
        return self._ratios[id(node)]

    def _varies(self, node: sympy.Basic) -> bool:
        """Say whether a symbol occurs in a part."""
        if id(node) not in self._has_symbols:
            self._has_symbols[id(node)] = node.is_Symbol or any(map(self._varies, node.args))
        return self._has_symbols[id(node)]

    def _translate(self, node: sympy.Expr) -> _Ratio:
        group = self._group
        if node == self._symbol:
            return group.gen, self._one
        if isinstance(node, sympy.Rational) and node not in group.coefficients:
            return group(int(node.p)), group(int(node.q))
        if self._varies(node):
            if isinstance(node, sympy.Add | sympy.Mul):
                return reduce(_sum if node.is_Add else _product, map(self.read, node.args))
            if isinstance(node, sympy.Pow) and node.exp.is_number:
                return self._power(node.base, to_scalar(node.exp))
            self._check_coefficient(node)
        return group._constant(node), self._one

    def _power(self, base: sympy.Expr, exponent: int | mpq | Real) -> _Ratio:
        numerator, denominator = self.read(base)
        if not isinstance(exponent, int):
            return (numerator / denominator) ** exponent, self._one
        if exponent < 0 and numerator and base != self._symbol:
            numerator, denominator, exponent = denominator, numerator, -exponent
        return numerator**exponent, denominator ** abs(exponent)

    def _check_coefficient(self, node: sympy.Expr) -> None:
        """Refuse a part that is no sum, product or power, unless it may be a coefficient."""
        if isinstance(node, sympy.Order):
            raise InputError(
                f"{describe(node)} is not exact. Pass the whole formula to LeviCivita."
            )
        if isinstance(node, sympy.Symbol):
            if node.name not in self._group._ring.names[1:]:
                raise InputError(
                    f"The symbol {node} is not the group's own. Use the group's .symbol, or pass "
                    "yours to Hahn as symbol=."
                )
        elif not node.is_number:
            raise InputError(f"{describe(node)} is no finite sum of powers. Pass it to LeviCivita.")


def _sum(x: _Ratio, y: _Ratio) -> _Ratio:
    (a, b), (c, d) = x, y
    return (a + c, b) if b == d else (a * d + c * b, b * d)


def _product(x: _Ratio, y: _Ratio) -> _Ratio:
    return x[0] * y[0], x[1] * y[1]
