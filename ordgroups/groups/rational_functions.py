"""The field Q(ε) with ε positive and infinitesimal: a computable part of the hyperreals."""

from __future__ import annotations

import numbers
from functools import reduce
from operator import add, mul
from typing import Any

from ordgroups import limits
from ordgroups.display.text import label, polynomial, short
from ordgroups.errors import InputError
from ordgroups.gmp import mpq
from ordgroups.groups.base import Element, Group
from ordgroups.inputs.expressions import Expression, check_depth, describe, is_expression
from ordgroups.inputs.numbers import to_rational
from ordgroups.lazy import sympy
from ordgroups.reals import DivisionByZero, to_fraction

Series = dict[int, mpq]
Sides = tuple[Any, Any]  # A numerator and a denominator, in a sympy ring.


def _reduced(top: Any, bottom: Any) -> Sides:
    """Lowest terms, with the denominator's lowest coefficient at 1, which makes it positive."""
    if not bottom:
        raise DivisionByZero("Division by the zero function. Correct the expression.")
    _check_degree(max(top.degree(), bottom.degree()))
    if not bottom.is_ground:
        top, bottom = top.cancel(bottom)
    lowest = bottom[min(bottom)]
    return top.quo_ground(lowest), bottom.quo_ground(lowest)


def _check_degree(degree: int) -> None:
    if degree > limits.DEGREE:
        raise InputError(
            f"The degree {short(degree)} is past the limit of {limits.DEGREE:,}. "
            "Hahn(QQ) holds sums of powers of any size."
        )


def series(side: Any) -> Series:
    """The coefficients of a sympy ring element, by ascending power."""
    return {k: to_rational(c) for (k,), c in sorted(side.items())}


class RationalFunction(Element[Sides]):
    """A quotient of polynomials in ε. It also multiplies, divides and takes whole powers."""

    __slots__ = ()

    def _plus(self, other: Sides) -> Sides:
        (a, b), (c, d) = self._data, other
        if b == d:
            return (a + c, b) if b.is_ground else _reduced(a + c, b)
        return _reduced(a * d + c * b, b * d)

    def _minus(self, other: Sides) -> Sides:
        return self._plus((-other[0], other[1]))

    def _less(self, first: Sides, second: Sides) -> bool:
        (a, b), (c, d) = first, second
        gap = c - a if b == d else c * b - a * d
        return bool(gap) and bool(gap[min(gap)] > 0)

    def _factor(self, other: object) -> RationalFunction | None:
        return self._group(other) if isinstance(other, numbers.Rational) else self._peer(other)

    def __mul__(self, other: object) -> RationalFunction:
        if (factor := self._factor(other)) is None:
            return NotImplemented
        (a, b), (c, d) = self._data, factor._data
        return RationalFunction(self._group, _reduced(a * c, b * d))

    def __truediv__(self, other: object) -> RationalFunction:
        factor = self._factor(other)
        return NotImplemented if factor is None else self * factor**-1

    def __rtruediv__(self, other: object) -> RationalFunction:
        factor = self._factor(other)
        return NotImplemented if factor is None else factor / self

    def __pow__(self, n: int) -> RationalFunction:
        if not isinstance(n, int):
            return NotImplemented
        top, bottom = self._data if n >= 0 else reversed(self._data)
        _check_degree(abs(n) * max(top.degree(), bottom.degree(), 1))
        raised = top ** abs(n) if n else top.ring.one
        return RationalFunction(self._group, _reduced(raised, bottom ** abs(n)))

    def _identity(self) -> object:
        return tuple(tuple(series(side).items()) for side in self._data)

    def _sympy_(self) -> Any:
        return self._data[0].as_expr() / self._data[1].as_expr()

    def __reduce__(self) -> tuple[object, ...]:
        return self._group._from_series, tuple(map(series, self._data))

    def __repr__(self) -> str:
        name = label(self._group.symbol.name)
        top, bottom = (polynomial(series(side).items(), name) for side in self._data)
        if bottom == "1":
            return top
        return "/".join(f"({side})" if " " in side else side for side in (top, bottom))


class RationalFunctions(Group[RationalFunction]):
    """Rational functions of the sympy symbol `eps`, ordered by their sign just right of zero.

    >>> from sympy import Symbol
    >>> eps = Symbol("eps")
    >>> G = RationalFunctions(eps)
    >>> 0 < 10**100 * G(eps) < G(1 / (1 + eps))
    True
    """

    def __init__(self, eps: object) -> None:
        if not is_expression(eps, "Symbol"):
            raise InputError(f"{short(eps)} is no symbol. Pass sympy.Symbol('eps').")
        self._symbol = eps
        self._ring = sympy.ring([eps], sympy.QQ)[0]
        self._zero = self._from_series({}, {0: mpq(1)})

    @property
    def symbol(self) -> Any:
        """The infinitesimal, as a sympy symbol."""
        return self._symbol

    @property
    def zero(self) -> RationalFunction:
        return self._zero

    def __call__(self, value: object) -> RationalFunction:
        if isinstance(value, RationalFunction) and value.group == self:
            return value
        if is_expression(value):
            check_depth(value)
            return self._read(value)
        return self._constant(to_fraction(value))

    def _constant(self, q: mpq) -> RationalFunction:
        return self._from_series({0: q}, {0: mpq(1)})

    def _from_series(self, top: Series, bottom: Series) -> RationalFunction:
        sides = (
            {(k,): sympy.QQ(int(c.numerator), int(c.denominator)) for k, c in side.items()}
            for side in (top, bottom)
        )
        return RationalFunction(self, tuple(map(self._ring.from_dict, sides)))

    def _read(self, node: Expression) -> RationalFunction:
        if node == self._symbol:
            return self._from_series({1: mpq(1)}, {0: mpq(1)})
        if node.is_Rational or node.is_Float:
            return self._constant(to_rational(node))
        if node.is_Add or node.is_Mul:
            result: RationalFunction = reduce(
                add if node.is_Add else mul, map(self._read, node.args)
            )
            return result
        if node.is_Pow and node.exp.is_Number and (n := to_rational(node.exp)).denominator == 1:
            return self._read(node.base) ** int(n)
        raise InputError(
            f"{describe(node)} is not a rational function of {self._symbol} over the rationals. "
            "Hahn(RR, index=QQ) takes real coefficients and fractional powers."
        )

    def _arguments(self) -> tuple[object, ...]:
        return (self._symbol,)
