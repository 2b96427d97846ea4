"""An element of Q(ε): its operators, its order, its series and its printed forms."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ordgroups._display import latex
from ordgroups._inputs.exact_numbers import to_sympy_rational
from ordgroups._inputs.operands import COMPARISONS, SympyHook, as_nonfinite_float
from ordgroups._reals import (
    is_real_number,
    rational_value,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression, standard_sympy
from ordgroups._support.text import label, polynomial
from ordgroups.groups.numbers import RR
from ordgroups.groups.series import laurent
from ordgroups.groups.series.division import read_exponent
from ordgroups.groups.series.polynomials import (
    ReducedFraction,
    fraction_inverse,
    fraction_power,
    fraction_product,
    fraction_root,
    fraction_sum,
    lowest_coefficient,
    multiply,
    to_terms,
)
from ordgroups.groups.series.series_element import HASHED_ORDERS, SeriesElement, hash_of_head
from ordgroups.groups.source_text import formula_source


class RationalFunction(SeriesElement[ReducedFraction]):
    """A quotient of polynomials in ε. It mixes with real numbers and with series in its symbol.

    It has a Laurent series in ε, which may be endless. `coefficient` and `truncate` read it.

    It has `+`, `-`, `*`, `/`, `**`, `abs` and the six comparisons, and `sympy.sympify(x)` gives its
    formula. Make one by calling its group, or by arithmetic on `RationalFunctions.gen`.

    >>> from ordgroups import RationalFunctions
    >>> e = RationalFunctions("e").gen
    >>> (1 - e**2) / (1 - e), e < 1, (1 / (1 - e)).truncate(3)
    (1 + e, True, 1 + e + e**2)
    """

    __slots__ = ()

    @property
    def leading_index(self) -> int | None:
        """The valuation, which is the lowest power of ε in the series, or `None` for zero.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> (e**2 / (1 - e)).leading_index, (1 / e).leading_index
        (2, -1)
        """
        lead = laurent.leading_term(self._data)
        return lead[0] if lead else None

    @property
    def leading_coefficient(self) -> mpq:
        """The coefficient of the lowest power of ε, or 0 for zero. It has the element's sign.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> print((3 * e / (e - 2)).leading_coefficient)
        -3/2
        """
        lead = laurent.leading_term(self._data)
        return lead[1] if lead else mpq(0)

    @property
    def standard_part(self) -> mpq:
        """The rational number that is infinitely close, which is the limit as ε tends to 0.

        Raises:
            InputError: The element is infinite.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> print(((1 + e) / (2 - e)).standard_part)
        1/2
        """
        if (self.leading_index or 0) < 0:
            raise self._infinite_error()
        return laurent.coefficient(self._data, 0)

    def coefficient(self, index: object) -> mpq:
        """Return the coefficient of ε^index in the series. At a fractional index it is 0.

        The terms before it are not computed, so the index may be large.

        Args:
            index: The exponent of ε, which may be negative.

        Raises:
            InputError: The index is no real number, or the work is past the limit.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> print((e / (1 - e - e**2)).coefficient(50))  # A Fibonacci number.
        12586269025
        """
        number = read_exponent(index, "The index")
        whole = math.ceil(number)
        return laurent.coefficient(self._data, whole) if number == whole else mpq(0)

    def truncate(self, order: object) -> RationalFunction:
        """Return the sum of the terms with index below `order`, as an element of the same field.

        Args:
            order: The least index to leave out. With `math.inf` every term is kept.

        Raises:
            InputError: The order is no real number or infinity, or the sum is past the limit.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> (1 / (1 + e)).truncate(3)
        1 - e + e**2
        """
        if (end := as_nonfinite_float(order)) in (math.inf, -math.inf):
            return self if end == math.inf else 0 * self
        stop = math.ceil(read_exponent(order, "The order"))
        return RationalFunction(self._group, laurent.truncation(self._data, stop))

    def _plus(self, other: ReducedFraction) -> ReducedFraction:
        return fraction_sum(self._data, other)

    def _minus(self, other: ReducedFraction) -> ReducedFraction:
        return fraction_sum(self._data, ReducedFraction(-other.numerator, other.denominator))

    def _less(self, first: ReducedFraction, second: ReducedFraction) -> bool:
        """Cross-multiply, as the denominators are positive. The lowest power of ε has the sign."""
        (a, b), (c, d) = first, second
        if b != d:
            a, c = multiply(a, d), multiply(c, b)
        return lowest_coefficient(a - c) < 0

    def _operands(self, other: object) -> tuple[RationalFunction, RationalFunction] | None:
        """Leave it to sympy to compute with a number of its own that is not in `RR`, such as i."""
        return None if is_expression(other) and other not in RR else super()._operands(other)

    def __mul__(self, other: object) -> RationalFunction:
        if (peer := self._peer(other)) is not None:
            return RationalFunction(self._group, fraction_product(self._data, peer._data))
        pair = self._operands(other)
        return self._decline(other) if pair is None else pair[0] * pair[1]

    def __truediv__(self, other: object) -> RationalFunction:
        if (peer := self._peer(other)) is not None:
            return self * RationalFunction(self._group, fraction_inverse(peer._data))
        pair = self._operands(other)
        return self._decline(other) if pair is None else pair[0] / pair[1]

    def _compare_outside(self, other: object, relation: Callable[[Any, Any], bool]) -> bool:
        """Read a sympy expression as an element, which arithmetic leaves to sympy."""
        if is_expression(other) and as_nonfinite_float(other) is None:
            peer = self._or_in_field(lambda: self._group(other), lambda x: x.group(other))
            return relation(self, peer)
        return super()._compare_outside(other, relation)

    def __pow__(self, exponent: object) -> RationalFunction:
        """Raise the element to a power. If Q(ε) lacks it, it lies in the Levi-Civita field.

        An even root is the positive one, and an odd root has the sign of the element.

        >>> from ordgroups import RationalFunctions
        >>> e = RationalFunctions("e").gen
        >>> (1 - 2 * e + e**2) ** 0.5
        1 - e
        """
        if is_real_number(exponent):
            is_formula = is_expression(exponent)
            if is_formula and exponent not in RR:
                return NotImplemented
            exponent = read_exponent(exponent)
            if (q := rational_value(exponent)) is not None:
                root = fraction_root(self._data, int(q.denominator))
                if root is not None:
                    return RationalFunction(self._group, fraction_power(root, int(q.numerator)))
            elif is_formula and self.leading_index != 0:
                return NotImplemented  # No field of ours holds ε^π, but sympy can write it.
        elif not isinstance(exponent, SeriesElement):
            return NotImplemented
        power: RationalFunction = SeriesElement._field_in(self._group._symbol)(self) ** exponent
        return power

    def __hash__(self) -> int:
        stop = (self.leading_index or 0) + HASHED_ORDERS
        return hash_of_head(laurent.terms_below(self._data, stop).items())

    def _as_constant(self) -> mpq | None:
        """Return the element as a rational number, or `None` if it depends on ε."""
        numerator, denominator = self._data
        if numerator.is_constant() and denominator.is_constant():
            return mpq(lowest_coefficient(numerator), lowest_coefficient(denominator))
        return None

    def __bool__(self) -> bool:
        return bool(self._data.numerator)

    def _scaled_terms(self) -> list[list[tuple[int, mpq]]]:
        """List the pairs (power, coefficient) of the numerator and of the denominator.

        The powers ascend, and both are scaled so that the denominator's lowest coefficient is 1.
        """
        unit = lowest_coefficient(self._data.denominator)
        return [[(k, mpq(c, unit)) for k, c in to_terms(side).items()] for side in self._data]

    @standard_sympy()
    def _to_sympy(self) -> sympy.Expr:
        eps = self._group.symbol
        numerator, denominator = (
            sympy.Add(*(to_sympy_rational(c) * eps**k for k, c in terms))
            for terms in self._scaled_terms()
        )
        quotient: sympy.Expr = numerator / denominator
        return quotient

    def _answers_sympy(self, left: sympy.Expr, operator: str) -> bool:
        """Say whether we answer an operator that has a sympy value on its left, or sympy does.

        We do if that value is real, or if it is being compared and has no symbol but ours.
        """
        is_ours = left.free_symbols == {self._group.symbol}
        return bool(left.is_Number or left in RR or (operator in COMPARISONS and is_ours))

    _sympy_ = SympyHook(_to_sympy, _answers_sympy)

    def _source(self) -> str:
        return formula_source(self)

    def _typeset_(self) -> str:
        return latex.formula(self, order="rev-lex")

    def __repr__(self) -> str:
        name = label(self._group.symbol.name)
        numerator, denominator = (polynomial(terms, name) for terms in self._scaled_terms())
        if denominator == "1":
            return numerator
        return "/".join(f"({side})" if " " in side else side for side in (numerator, denominator))
