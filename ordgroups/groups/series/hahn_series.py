"""A Hahn series as an element of its group: its terms, its operators and its printed forms."""

from __future__ import annotations

import math
import numbers
from contextlib import suppress
from itertools import takewhile
from typing import Any

from ordgroups._display import series as display
from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._inputs.operands import SympyHook, as_nonfinite_float
from ordgroups._reals import is_real_number
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.elements import is_scalar
from ordgroups.groups.layers import times
from ordgroups.groups.numbers import QQ
from ordgroups.groups.series import division
from ordgroups.groups.series.ring import SeriesRing
from ordgroups.groups.series.series_element import HASHED_ORDERS, SeriesElement, hash_of_head
from ordgroups.groups.series.sympy_forms import has_expression, to_sympy
from ordgroups.groups.series.terms import (
    SeriesTerms,
    collect_terms,
    precedes,
    same_number,
    terms_below,
)
from ordgroups.groups.source_text import source


def _takes_over_from_sympy(h: HahnElement, left: sympy.Expr, _: str) -> bool:
    """Say whether we work out an operator with sympy on its left: unless it has other symbols."""
    return not has_expression(h) or h._ring.knows_symbols_of(left)


class HahnElement(SeriesElement[SeriesTerms]):
    """A Hahn series: finitely many nonzero coefficients, by ascending index.

    If its coefficients are numbers and its indices add, it is a number too. It then multiplies,
    mixes with other numbers, divides and has roots.

    Every series has `+`, `-`, `abs` and the six comparisons. One that is a number also has `*`, `/`
    and `**`. A quotient or a root that its group lacks is a `LeviCivitaNumber`, if the coefficients
    are real and the indices rational. Otherwise it is refused.

    Make one by calling its group, or by arithmetic on `Hahn.gen`.

    >>> from ordgroups import Hahn, QQ
    >>> e = Hahn(QQ, index=QQ).gen
    >>> (1 - e**0.5) ** 2, (1 - e**2) / (1 - e), 0 < e < 1e-9
    (1 - 2·ε^(1/2) + ε, 1 + ε, True)
    """

    __slots__ = ()
    _equality_is_by_data = True

    def items(self) -> SeriesTerms:
        """The pairs `(index, coefficient)`, the dominant one first."""
        return self._data

    @property
    def leading_index(self) -> Any:
        """The least index with a nonzero coefficient, or `None` for zero."""
        return self._data[0][0] if self._data else None

    @property
    def leading_coefficient(self) -> Any:
        """The coefficient at the least index, which has the sign of the series. For zero it is 0.

        >>> from ordgroups import Hahn, ZZ
        >>> Hahn(ZZ)([0, -2, 7]).leading_coefficient
        -2
        """
        return self._data[0][1] if self._data else self._group.coefficients.zero

    @property
    def standard_part(self) -> Any:
        """The coefficient at the index 0, from which a finite series differs infinitesimally.

        Raises:
            InputError: The series is infinite, since it has a negative index.

        >>> from ordgroups import Hahn, ZZ
        >>> Hahn(ZZ)([5, 0, 7]).standard_part
        5
        """
        value = self.coefficient(origin := self._ring.origin)
        if self._data and self.leading_index < origin:
            raise self._infinite_error()
        return value

    def coefficient(self, index: object) -> Any:
        """Return the coefficient at an index, which is zero outside the support.

        Args:
            index: The index of the term. In a series in ε, it is the exponent of ε.
        """
        group, given = self._group, index
        index, zero = self._ring.read_index(index), group.coefficients.zero
        for i, c in self._data:
            if i == index or same_number(i, index):
                return c
        if group.index is None:  # Here a float is an index as it stands, and it matched none.
            warn_of_rounded_fraction(index, "The index")
        try:
            collect_terms([*self._data, (index, zero)], zero)
        except TypeError as error:
            raise InputError(
                f"{short(given)} is no index of {short(self)}: {error}. Pass one of their kind."
            ) from error
        return zero

    def truncate(self, order: object) -> HahnElement:
        """Keep the terms whose index is below `order`.

        Args:
            order: The least index to leave out. With `math.inf` every term is kept.

        >>> from ordgroups import Hahn
        >>> Hahn()([1, 2, 3, 4]).truncate(2)
        1 + 2·ε
        """
        if (end := as_nonfinite_float(order)) in (math.inf, -math.inf):
            return self if end == math.inf else self._with(())
        bound = self._ring.read_order(self._data, order)
        return self._with(terms_below(self._data, bound))

    def power(self, q: object, order: object) -> HahnElement:
        """Expand the series to the rational power `q`, and keep the terms with index below `order`.

        Those terms are exact, but the result forgets its order. It is a finite series like any
        other, so a product with it can have wrong terms near that order. `**` has no such fault.

        Args:
            q: The exponent: a rational number in any form, such as `-1` or `"1/2"`.
            order: The least index to leave out. With `math.inf` the whole power is returned, if it
                has finitely many terms.

        Raises:
            InputError: A term is not in the group, or the terms below `order` are endless.

        >>> from ordgroups import Hahn
        >>> e = Hahn().gen
        >>> (1 - e).power(-1, 3), (1 + e).power("1/2", 3)
        (1 + ε + ε^2, 1 + 1/2·ε - 1/8·ε^2)
        """
        if as_nonfinite_float(order) == math.inf:
            return self._with(division.power(self._ring, self._data, q))
        return self._with(division.power_below(self._ring, self._data, q, order))

    @property
    def _ring(self) -> SeriesRing:
        ring: SeriesRing = self._group._ring
        return ring

    def _with(self, terms: SeriesTerms) -> HahnElement:
        return HahnElement(self._group, terms)

    def _operands(self, other: object) -> tuple[HahnElement, HahnElement] | None:
        """Read a formula in our symbols: in our own group, or else in the Levi-Civita field."""
        if type(other) is HahnElement and other._group is self._group:
            return self, other
        if not is_expression(other) or other.is_number or not self._group._is_number_ring:
            return super()._operands(other)
        if not self._ring.knows_symbols_of(other):
            return None
        peer = self._or_in_field(lambda: self._group(other), lambda x: x.group(other))
        return peer._group(self), peer

    def _multiple(self, n: int) -> HahnElement:
        zero = self._group.coefficients.zero  # There is no torsion, so only 0 loses a term.
        return self._with(tuple([(i, times(n, c, zero)) for i, c in self._data if n]))

    def __mul__(self, other: object) -> HahnElement:
        if isinstance(other, numbers.Integral) or not self._group._is_number_ring:
            return super().__mul__(other) if is_scalar(other) else self._product(other)
        if self._group._is_constant(other):
            with suppress(InputError):  # Or the product lies in a larger group.
                return self._with(self._ring.times_constant(self._data, other))
        return self._product(other)

    def _product(self, other: object) -> HahnElement:
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair
        return a._with(a._ring.product(a._data, b._data)) if type(a) is HahnElement else a * b

    def __truediv__(self, other: object) -> HahnElement:
        if self._group._is_constant(other):
            try:
                return self._with(self._ring.over_constant(self._data, other))
            except InputError:
                if other in QQ:  # As in any group, an n-th part is exact or refused.
                    raise
        elif is_real_number(other):
            return super().__truediv__(other)
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair
        if type(a) is not HahnElement:
            return a / b
        return a._or_in_field(
            lambda: a._with(division.divide(a._ring, a._data, b._data)), lambda x: x / b
        )

    def __pow__(self, exponent: object) -> HahnElement:
        if is_real_number(exponent):
            q = division.read_exponent(exponent)
            return self._or_in_field(
                lambda: self._with(division.power(self._ring, self._data, q)), lambda x: x**q
            )
        ours = self._in_field()
        return self._decline(exponent) if ours is None else ours**exponent

    def __eq__(self, other: object) -> bool:
        if type(other) is HahnElement and other._group is self._group:
            return self._data == other._data
        return super().__eq__(other)

    def __hash__(self) -> int:
        if self._data and is_real_number(first := self._data[0][0]):
            stop = first + HASHED_ORDERS
            return hash_of_head(takewhile(lambda term: term[0] < stop, self._data))
        value = self._as_constant()
        return hash(self._data if value is None else value) if self._data else 0

    def __bool__(self) -> bool:
        return bool(self._data)

    def _as_constant(self) -> Any:
        """Return the only coefficient of a constant series, and `None` for any other series."""
        is_constant = all(i == self._ring.origin for i, _ in self._data[:2])
        return self.leading_coefficient if is_constant else None

    def _plus(self, other: SeriesTerms) -> SeriesTerms:
        try:
            return collect_terms([*self._data, *other], self._group.coefficients.zero)
        except TypeError as error:
            raise TypeError(
                f"{short(self)} and {short(self._with(other))} do not add, since their indices do "
                "not compare. A number is a series with the index 0."
            ) from error

    def _minus(self, other: SeriesTerms) -> SeriesTerms:
        return self._plus(tuple([(index, -coefficient) for index, coefficient in other]))

    def _less(self, first: SeriesTerms, second: SeriesTerms) -> bool:
        """Compare at the least index where the two series differ."""
        zero = self._group.coefficients.zero
        for (i, a), (j, b) in zip(first, second):
            if i != j:
                return bool(a < zero if precedes(i, j) else zero < b)
            if a != b:
                return bool(a < b)
        if len(first) > len(second):
            return bool(first[len(second)][1] < zero)
        return len(first) < len(second) and bool(zero < second[len(first)][1])

    _sympy_ = SympyHook(to_sympy, _takes_over_from_sympy)

    def _source(self) -> str:
        return source(list(self._data))

    def _powers(self) -> list[display.Term]:
        """List the terms for display, with `None` for the index of the constant term."""
        return [(None if i == self._ring.origin else i, c) for i, c in self._data]

    def _typeset_(self) -> str:
        name, *inner = self._ring.names
        # Among the coefficients, eps is typeset as ε is.
        return display.as_latex(self._powers(), "ε₂" if name == "ε" and "eps" in inner else name)

    def __repr__(self) -> str:
        group = self._group
        indices_add = group.index is not None or all(is_real_number(i) for i, _ in self._data)
        if group._is_number_ring and indices_add:
            return display.as_text(self._powers(), self._ring.names[0])
        return display.as_dict(self._data)
