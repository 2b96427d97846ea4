"""The field Q(ε) with ε positive and infinitesimal: a computable part of the hyperreals."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from typing import Any

from ordgroups._inputs.exact_numbers import UnknownType, to_rational
from ordgroups._reals import (
    SparseVectors,
    require_rational,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import check_depth, describe, is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, common_group
from ordgroups.groups.components import Components, Cut, LeadingComponent, Path
from ordgroups.groups.elements import Element
from ordgroups.groups.layers import Layer
from ordgroups.groups.numbers import QQ, ZZ, integer_at
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.groups.series import laurent, polynomials
from ordgroups.groups.series.polynomials import (
    ReducedFraction,
    cancel,
    constant,
    fraction_from_terms,
    fraction_product,
    multiply,
    one,
    to_terms,
)
from ordgroups.groups.series.rational_function_element import RationalFunction
from ordgroups.groups.series.series_element import SeriesElement
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit


class RationalFunctions(Group[RationalFunction]):
    """The field Q(ε) of rational functions, ordered by their sign just right of zero.

    Its elements are of the class `RationalFunction`. Build them by arithmetic on `gen`, or call the
    group with a rational or a sympy expression.

    Args:
        eps: The name, or the sympy symbol, of the positive infinitesimal.

    Raises:
        InputError: `eps` is neither a name nor a symbol.

    >>> K = RationalFunctions("e")
    >>> e = K.gen
    >>> 0 < 10**100 * e < 1 / (1 + e), K(K.symbol**2) == e * e
    (True, True)
    """

    _has_coercions = _is_number_ring = True
    _sample_order = 6

    def __init__(self, eps: object) -> None:
        if isinstance(eps, str) and eps.isidentifier():
            eps = sympy.Symbol(str(eps))
        if not is_expression(eps, "Symbol"):
            raise InputError(
                f"{short(eps)} is no name or symbol. Pass a name such as 'eps', or a sympy Symbol."
            )
        self._symbol = eps
        self._zero = self._constant(mpq(0))

    @property
    def symbol(self) -> Any:
        """The infinitesimal, as a sympy symbol."""
        return self._symbol

    @property
    def gen(self) -> RationalFunction:
        """The infinitesimal, as an element of the field.

        >>> 1 / (1 - RationalFunctions("t").gen)
        1/(1 - t)
        """
        return RationalFunction(self, fraction_from_terms({1: 1}, {0: 1}))

    @property
    def zero(self) -> RationalFunction:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object) -> RationalFunction:
        if isinstance(value, RationalFunction) and value.group == self:
            return value if value.group is self else RationalFunction(self, value._data)
        if is_expression(value):
            check_depth(value)
            return self._read(value, {})
        if isinstance(value, SeriesElement) and common_group(self, value.group) is not None:
            return self(sympy.sympify(value))
        if isinstance(value, Element):
            raise UnknownType(
                f"{short(value)} is in {short(value.group)}, not in {self}. Build it from "
                "the .gen of this field, or give both one symbol."
            )
        if isinstance(value, str) and str(self._symbol) in value and value not in QQ:
            raise InputError(
                f"{short(value)} is not a number, and text is never evaluated. Build the element "
                f"from {self}.gen."
            )
        return self._constant(require_rational(value))

    def _constant(self, q: mpq) -> RationalFunction:
        return RationalFunction(
            self, ReducedFraction(constant(q.numerator), constant(q.denominator))
        )

    def _read(self, node: sympy.Expr, done: dict[int, RationalFunction]) -> RationalFunction:
        """Convert a sympy expression. `done` keeps each converted part, since parts may repeat."""
        if id(node) not in done:
            done[id(node)] = self._translate(node, lambda part: self._read(part, done))
        return done[id(node)]

    def _translate(
        self, node: sympy.Expr, read: Callable[[sympy.Expr], RationalFunction]
    ) -> RationalFunction:
        """Convert the top node of an expression, with `read` for its arguments."""
        if node == self._symbol:
            return self.gen
        if node.is_Symbol and str(node) == str(self._symbol):
            raise InputError(
                f"The symbol {node} is not that of {self}: sympy tells apart symbols of one name "
                "whose assumptions differ. Write the expression in the field's .symbol."
            )
        if node.is_Rational or node.is_Float:
            return self._constant(to_rational(node))
        if isinstance(node, sympy.Add | sympy.Mul):
            result: RationalFunction = reduce(
                operator.add if node.is_Add else operator.mul, map(read, node.args)
            )
            return result
        if (
            isinstance(node, sympy.Pow)
            and node.exp.is_Number
            and (n := to_rational(node.exp)).denominator == 1
        ):
            return read(node.base) ** int(n)
        raise InputError(
            f"{describe(node)} is not a rational function of {self._symbol} over the rationals. "
            "LeviCivita takes real coefficients, roots and the elementary functions."
        )

    def _leading_component(self, a: RationalFunction) -> LeadingComponent | None:
        lead = laurent.leading_term(a._data)
        return LeadingComponent((lead[0],), lead[1]) if lead else None

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        """Meet the reals, and other series in our symbol, in the Levi-Civita field."""
        if other is ZZ or other is QQ:
            return self
        if not isinstance(other, RationalFunctions):
            with suppress(InputError):  # The assumptions on our symbol may rule out that field.
                return SeriesElement._field_in(self._symbol)._join(other)
        return None

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        """Give a layer to each power of ε. If they are many, only the first is listed."""
        count = _power_at(cut) - _power_at(start) if start and cut else math.inf
        listed = int(count) if count <= limits.LISTED_CLASSES else bool(start)
        powers = [_power_at(start) + k for k in range(listed)]
        (rationals,) = QQ._layers((), None)
        found = [rationals._replace(path=(k,), elements=[self.gen**k]) for k in powers]
        rest = rationals._replace(elements=[], times=count - listed)
        return [*found, rest] if rest.times else found

    def _truncate(self, a: RationalFunction, cut: Path) -> RationalFunction:
        """Return the Laurent polynomial made of the terms of `a` above the cut."""
        return a.truncate(_power_at(cut))

    def _divide(self, a: RationalFunction, n: int, cut: Cut) -> RationalFunction:
        return a / n

    def _components(self, a: RationalFunction, cut: Cut, ordered: bool) -> Components:
        """List the Laurent coefficients above the cut.

        Without a cut they may be endless, so the element stands as its own only component.
        """
        if cut is None:
            return [((), a)]
        return [((k,), c) for k, c in laurent.terms_below(a._data, _power_at(cut)).items()]

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        return [self if cut is None else QQ]

    def _small_elements(self, near: Path) -> list[RationalFunction]:
        powers = range(_power_at(near) - 2, _power_at(near) + 2) if near else range(3)
        return [self.gen**k for k in powers if abs(k) <= limits.DEGREE]

    def _check_hahn_embedding(self) -> None:
        raise InputError(
            f"{self} has images of infinite support, such as 1/(1 − ε) = 1 + ε + ε² + …. "
            "Use Hahn(QQ) for polynomials in ε."
        )

    def _check_subgroups(self) -> None:
        """Accept subgroups, since `_rational_coordinates` decides membership in them."""

    def _rational_coordinates(self, values: list[RationalFunction]) -> SparseVectors:
        """Use the coefficients of the numerators over a common denominator.

        Multiplying all the values by one function changes no linear relation among them.
        """
        common = one()
        for x in values:
            common = multiply(common, cancel(x._data.denominator, common)[0])
        scale = ReducedFraction(common, one())
        numerators = (to_terms(fraction_product(x._data, scale).numerator) for x in values)
        return [{power: mpq(c) for power, c in terms.items()} for terms in numerators]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Draw a Laurent polynomial of at most three terms, over 1, 1 + ε or 1 − ε."""
        st, eps, unit = kit.st, self.gen, self(1)
        terms = st.lists(st.tuples(kit.rationals, st.integers(-1, 3)), max_size=3)
        numerators = terms.map(lambda pairs: sum((eps**k * q for q, k in pairs), self._zero))
        denominators = st.sampled_from([unit, unit, unit + eps, unit - eps])
        fractions: ElementStrategy = st.builds(operator.truediv, numerators, denominators)
        return fractions

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [cls(sympy.Symbol("eps"))]

    def _arguments(self) -> tuple[object, ...]:
        return (self._symbol,)


def _power_at(path: Path) -> int:
    """Return the power of ε that a path or a cut names. The path of ε^k is `(k,)`."""
    return integer_at(path[0], "The power of ε")


def fraction_terms(x: RationalFunction) -> list[polynomials.Terms]:
    """Return the numerator and the denominator, each as a dict from power to coefficient."""
    return list(map(polynomials.to_terms, x._data))


def from_fraction_terms(
    field: RationalFunctions, sides: list[polynomials.Terms]
) -> RationalFunction:
    """Divide two polynomials in the form that `fraction_terms` gives. They may share a factor."""
    if any(k < 0 for terms in sides for k in terms):
        raise InputError("A polynomial has a negative power.")
    top, bottom = (
        RationalFunction(field, polynomials.normalize(polynomials.from_terms(terms), constant(1)))
        for terms in sides
    )
    quotient: RationalFunction = top / bottom
    return quotient
