"""A lazy series from an elementary sympy formula, and back."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from operator import add, mul

from ordgroups._reals import OF_RECIPROCAL, QUOTIENT_OF, RECIPROCAL_OF, as_expression, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import check_depth, class_name, describe, standard_sympy
from ordgroups.errors import InputError
from ordgroups.groups.series.levi_civita import functions
from ordgroups.groups.series.levi_civita.functions import atan, exp, log, power
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ZERO,
    LazySum,
    SeriesAtom,
    angle_of,
    atoms_of,
    constant,
)
from ordgroups.groups.series.levi_civita.zero_tests import leading_term

_ONE, _HALF = constant(1), mpq(1, 2)


def _over(x: LazySum, y: LazySum) -> LazySum:
    return x * power(y, -1)


def _absolute(x: LazySum) -> LazySum:
    return -x if (first := leading_term(x)) and first[1] < 0 else x


def _asin(x: LazySum) -> LazySum:
    return atan(_over(x, _ONE + power(_ONE - x * x, _HALF))).scaled(2)


_FUNCTIONS: dict[str, Callable[[LazySum], LazySum]] = {
    "exp": exp,
    "log": log,
    "sin": functions.sin,
    "cos": functions.cos,
    "atan": atan,
    "asin": _asin,
    "acos": lambda x: _asin(_ONE) - _asin(x),
    "sinh": lambda x: (exp(x) - exp(-x)).scaled(_HALF),
    "cosh": lambda x: (exp(x) + exp(-x)).scaled(_HALF),
    "tanh": lambda x: _over(exp(x) - exp(-x), exp(x) + exp(-x)),
    "asinh": lambda x: log(x + power(x * x + _ONE, _HALF)),
    "acosh": lambda x: log(x + power(x * x - _ONE, _HALF)),
    "atanh": lambda x: log(_over(_ONE + x, _ONE - x)).scaled(_HALF),
    "Abs": _absolute,
    "re": lambda x: x,
    "im": lambda _: ZERO,
}


def _apply(name: str, x: LazySum) -> LazySum | None:
    """Apply a function by its name in sympy, or return `None` if it is not elementary."""
    if name in QUOTIENT_OF:
        return _over(*(_FUNCTIONS[part](x) for part in QUOTIENT_OF[name]))
    if name in RECIPROCAL_OF:
        return power(_FUNCTIONS[RECIPROCAL_OF[name]](x), -1)
    if name in OF_RECIPROCAL:
        return _FUNCTIONS[OF_RECIPROCAL[name]](power(x, -1))
    return _FUNCTIONS[name](x) if name in _FUNCTIONS else None


def from_formula(expression: sympy.Expr, symbol: sympy.Expr) -> LazySum:
    """Read a formula in the symbol, which stands for a positive infinitesimal."""
    check_depth(expression)
    done: dict[int, LazySum] = {}  # A part may repeat.

    def read(node: sympy.Basic) -> LazySum:
        if id(node) not in done:
            done[id(node)] = translate(node)
        return done[id(node)]

    def translate(node: sympy.Basic) -> LazySum:
        if node == symbol:
            return constant(1, index=1)
        if node.is_Symbol:
            raise InputError(
                f"The symbol {node} is not the field's own. Use its .symbol, or pass yours to "
                "LeviCivita as symbol=."
            )
        if node.is_Add or node.is_Mul:
            return reduce(add if node.is_Add else mul, map(read, node.args))
        if isinstance(node, sympy.Pow):
            base, exponent = node.args
            if not exponent.is_number:
                return exp(read(exponent) * log(read(base)))
            if not base.is_number:
                return power(read(base), to_scalar(exponent))
        if node.is_number:
            return constant(node)
        if len(node.args) == 1 and (value := _apply(class_name(node), read(node.args[0]))):
            return value
        raise InputError(
            f"{describe(node)} is no elementary formula. For a series that you know term by term, "
            "pass a function from n to the coefficient of εⁿ."
        )

    return read(expression)


def has_formula(x: LazySum) -> bool:
    """Say whether a series owes nothing to a Python function, and is not nested too deeply."""
    return all(a.kind != "sequence" and a.depth <= limits.EXPRESSION_DEPTH for a in atoms_of(x))


@standard_sympy()
def to_formula(x: LazySum, symbol: sympy.Expr) -> sympy.Expr:
    """Write a series as a formula, which holds for small positive values of the symbol."""
    if not has_formula(x):
        raise InputError(
            "The series comes from a Python function, or is nested past the limit of "
            f"{limits.EXPRESSION_DEPTH} levels, so it has no formula. Read its .coefficient(index)."
        )
    done: dict[SeriesAtom, sympy.Expr] = {}

    def write(y: LazySum) -> sympy.Expr:
        terms = (
            as_expression(c) * symbol ** as_expression(s) * done[a] for (a, s), c in y.terms.items()
        )
        total: sympy.Expr = sympy.Add(*terms)
        return total

    for a in atoms_of(x):
        if a.kind in ("one", "product"):
            done[a] = sympy.Mul(*map(write, a.arguments))
        elif a.kind == "power":
            done[a] = write(a.arguments[0]) ** as_expression(a.parameter)
        elif a.kind != "cis":
            argument = angle_of(a) if a.kind in ("cos", "sin") else a.arguments[-1]
            done[a] = getattr(sympy, a.kind)(write(argument))
    return write(x)
