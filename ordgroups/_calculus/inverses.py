"""Solving g(x) = y in closed form, for a monotone g. Every candidate is verified exactly."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from ordgroups._calculus.closed_forms import attempt_on, no_closed_form
from ordgroups._calculus.formula import arguments
from ordgroups._calculus.open_intervals import OpenInterval
from ordgroups._calculus.polynomials import as_polynomial
from ordgroups._calculus.sets import ExtendedReal
from ordgroups._reals import REAL_ZERO, Real, as_expression, evaluate, to_real
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name
from ordgroups.errors import InputError, UndecidedError

# The inverse of each function, by sympy's names.
_INVERSES = {
    "exp": "log",
    "log": "exp",
    "erf": "erfinv",
    "erfc": "erfcinv",
    "atan": "tan",
    "asin": "sin",
    "tanh": "atanh",
    "sinh": "asinh",
    "asinh": "sinh",
}


class Inverse:
    """The inverse function of g(x), on any interval where g is strictly monotone."""

    def __init__(self, g: sympy.Expr, x: sympy.Expr) -> None:
        self._g, self._x, self._y = g, x, sympy.Dummy("y", real=True)
        self._polynomial = as_polynomial(g, [x])

    @cached_property
    def _formulas(self) -> Sequence[sympy.Expr]:
        """The solutions of g(x) = y that sympy proposes, as expressions in y."""

        def solve(equation: sympy.Expr) -> sympy.Tuple:
            return sympy.Tuple(*sympy.solve(equation, self._x, check=False, simplify=False))

        found = attempt_on(solve, self._g - self._y, budget_divisor=6)
        return () if found is None else arguments(found)

    def at(
        self, value: Real, low: ExtendedReal, high: ExtendedReal, ask_sympy: bool = True
    ) -> Real:
        """Return the x strictly between `low` and `high` at which g has this value.

        Candidates come from the roots of a polynomial, or else from undoing g step by step, or
        else, if `ask_sympy`, from `sympy.solve`. Raises `UndecidedError` if none of them is right.
        """
        candidates = []
        if (p := self._polynomial) and max(p) == (1,):
            if low < (point := (value - p.get((0,), REAL_ZERO)) / p[(1,)]) < high:
                return point
        elif p is not None:
            candidates = OpenInterval(self._x, low, high).zeros(self._g - as_expression(value))
        with suppress(InputError, UndecidedError):
            candidates = candidates or list(_isolate(self._g, value))
        for formula in self._formulas if ask_sympy and not candidates else ():
            with suppress(InputError, UndecidedError):
                candidates.append(evaluate(formula, {self._y: value}))
        for point in candidates:
            with suppress(InputError, UndecidedError):
                if low < point < high and evaluate(self._g, {self._x: point}) == value:
                    return point
        raise no_closed_form(self._g)


def _isolate(g: sympy.Expr, value: Real) -> Iterator[Real]:
    """Yield candidates for g(x) = value, by undoing the operations of g from the outside in.

    This needs x to occur only once.
    """
    varying = [part for part in arguments(g) if part.free_symbols]
    if g.is_Symbol:
        yield value
    if len(varying) != 1:
        return
    (inner,) = varying
    constants = [to_real(part) for part in g.args if not part.free_symbols]
    if g.is_Add:
        yield from _isolate(inner, value - sum(constants))
    elif g.is_Mul:
        yield from _isolate(inner, value / math.prod(constants))
    elif isinstance(g, sympy.Pow) and g.base.free_symbols:
        root = abs(value) ** (1 / constants[0])
        for base in (root, -root):
            with suppress(InputError):
                yield from _isolate(inner, base)
    elif class_name(g) in _INVERSES and not constants:
        y = sympy.Symbol("y")
        inverse = getattr(sympy, _INVERSES[class_name(g)])(y)
        yield from _isolate(inner, evaluate(inverse, {y: value}))
