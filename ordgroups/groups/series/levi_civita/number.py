"""An element of the Levi-Civita field: its terms, its operators and its printed forms."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ordgroups._display import series as display
from ordgroups._inputs.operands import SympyHook, as_nonfinite_float
from ordgroups._reals import Real, is_real_number, to_real, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.sympy_nodes import is_expression
from ordgroups.errors import UndecidedError
from ordgroups.groups.numbers import QQ, RR
from ordgroups.groups.series.division import read_exponent
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.series.levi_civita import functions
from ordgroups.groups.series.levi_civita.expansions import coefficient_at
from ordgroups.groups.series.levi_civita.formulas import has_formula, to_formula
from ordgroups.groups.series.levi_civita.lazy_sums import LazySum, Term, constant, tidy
from ordgroups.groups.series.levi_civita.zero_tests import evident_term, leading_term
from ordgroups.groups.series.series_element import HASHED_ORDERS, SeriesElement, hash_of_head
from ordgroups.groups.source_text import formula_source

_SHOWN_TERMS = 5


class LeviCivitaNumber(SeriesElement[LazySum]):
    """A series in ε that may have infinitely many terms. Each is computed when it is needed.

    It has `+`, `-`, `*`, `/`, `**`, `abs` and the six comparisons, and mixes with real numbers,
    Hahn series and Q(ε). An exponent is rational, or any real or series if the base has the
    leading index 0. `sympy.sympify(x)` gives its formula.

    It prints its first terms, and "…" if there are more. A comparison that finds no term in the
    difference, and no proof that it is zero, raises `UndecidedError`.

    Make one by calling its group, or by arithmetic on `LeviCivita.gen`.

    >>> from ordgroups import LeviCivita
    >>> e = LeviCivita().gen
    >>> 1 / (1 - e), ((1 + e) ** 0.5) ** 2 == 1 + e
    (1 + ε + ε^2 + ε^3 + ε^4 + …, True)
    """

    __slots__ = ()

    def __hash__(self) -> int:
        first = leading_term(self._data)
        return hash_of_head(
            functions.first_terms(self._data, first[0] + HASHED_ORDERS) if first else ()
        )

    @property
    def leading_index(self) -> Any:
        """The least index with a nonzero coefficient, or `None` for zero."""
        first = leading_term(self._data)
        return first and to_scalar(first[0])

    @property
    def leading_coefficient(self) -> Real:
        """The coefficient at the least index, which gives the sign. For zero it is 0."""
        first = leading_term(self._data)
        return to_real(first[1] if first else 0)

    @property
    def standard_part(self) -> Real:
        """The real number that is infinitely close, which is the limit as ε tends to 0.

        Raises:
            InputError: The series is infinite.

        >>> from ordgroups import LeviCivita
        >>> e = LeviCivita().gen
        >>> ((1 - e.cos()) / e**2).standard_part
        1/2
        """
        if (c := functions.standard_part(self._data)) is None:
            raise self._infinite_error()
        return to_real(c)

    def coefficient(self, index: object) -> Real:
        """Return the coefficient of ε^index.

        Args:
            index: A real number.

        Raises:
            InputError: The terms up to that index take work past the limit.

        >>> from ordgroups import LeviCivita
        >>> e = LeviCivita().gen
        >>> ((1 - (1 - 4 * e) ** 0.5) / (2 * e)).coefficient(10)  # A Catalan number.
        16796
        """
        place = read_exponent(index, "The index")
        nearest = mpq(round(to_real(place) * self._data.grid), self._data.grid)
        if place != nearest:
            return RR.zero
        return to_real(functions.with_asked_work(lambda w: coefficient_at(self._data, nearest, w)))

    def truncate(self, order: object) -> HahnElement:
        """Return the terms with index below `order`, as a finite Hahn series.

        The result forgets its order: it is exact, as the sum of those terms alone.

        Args:
            order: The least index to leave out.

        Raises:
            InputError: The order is no real number, or the terms take work past the limit.

        >>> from ordgroups import LeviCivita
        >>> LeviCivita().gen.sin().truncate(5)
        ε - 1/6·ε^3
        """
        x = self._data
        if as_nonfinite_float(order) == math.inf and x.is_finite:
            order = max((s for _, s in x.terms), default=0) + 1
        stop = mpq(math.ceil(to_real(read_exponent(order, "The order")) * x.grid), x.grid)
        return Hahn(RR, QQ, symbol=self._group._symbol)(dict(functions.first_terms(x, stop)))

    def _apply(self, name: str) -> LeviCivitaNumber:
        return self._with(getattr(functions, name)(self._data))

    def _with(self, data: LazySum) -> LeviCivitaNumber:
        return LeviCivitaNumber(self._group, data)

    def _plus(self, other: LazySum) -> LazySum:
        return _with_first_term(self._data + other, self._data.first_term, other.first_term)

    def _minus(self, other: LazySum) -> LazySum:
        theirs = other.first_term and (other.first_term[0], -other.first_term[1])
        return _with_first_term(self._data - other, self._data.first_term, theirs)

    def _multiple(self, n: int) -> LeviCivitaNumber:
        return self._with(self._data.scaled(n))

    def _less(self, first: LazySum, second: LazySum) -> bool:
        return _compare(first, second) < 0

    def _equals(self, peer: LeviCivitaNumber) -> bool:
        return _compare(self._data, peer._data) == 0

    def __eq__(self, other: object) -> bool:
        """Compare by value, even with a number, since a constant need not be written as one."""
        if is_real_number(other) and as_nonfinite_float(other) is None:
            return other in RR and self._equals(self._group(other))
        return super().__eq__(other)

    def __bool__(self) -> bool:
        return leading_term(self._data) is not None

    def _as_constant(self) -> Any:
        c = functions.standard_part(self._data)
        return c if c is not None and not self._with(self._data - constant(c)) else None

    def _peer(self, other: object) -> LeviCivitaNumber | None:
        if is_expression(other) and other.free_symbols == {self._group.symbol}:
            series: LeviCivitaNumber = self._group(other)
            return series
        return super()._peer(other)

    def __mul__(self, other: object) -> LeviCivitaNumber:
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair  # They may have become constants of an iterated series.
        return a._with(a._data * b._data) if type(a) is LeviCivitaNumber else a * b

    def __truediv__(self, other: object) -> LeviCivitaNumber:
        if (pair := self._operands(other)) is None:
            return self._decline(other)
        a, b = pair
        return a * b**-1 if type(a) is LeviCivitaNumber else a / b

    def __pow__(self, exponent: object) -> LeviCivitaNumber:
        if is_real_number(exponent):
            return self._with(functions.power(self._data, read_exponent(exponent)))
        if (peer := self._operands(exponent)) is None:
            return self._decline(exponent)
        if isinstance(c := peer[1]._as_constant(), int | mpq | Real):
            return self**c
        power: LeviCivitaNumber = (peer[1] * self.log()).exp()
        return power

    _sympy_ = SympyHook["LeviCivitaNumber"](
        lambda x: to_formula(x._data, x._group.symbol),
        lambda x, left, _: left.free_symbols <= {x._group.symbol} or not has_formula(x._data),
    )

    def _source(self) -> str:
        return formula_source(self) if has_formula(self._data) else repr(self)

    def _shown(self, write: Callable[[list[display.Term], str], str], more: str) -> str:
        """Write the first terms. What follows is `more`, or a big O if it may be nothing."""
        name, rest = self._group._name, self._data
        terms: list[display.Term] = []
        tail = None
        try:
            while (first := leading_term(rest, share=0.25)) is not None:
                if len(terms) == _SHOWN_TERMS and not rest.is_finite:
                    tail = more
                    break
                terms.append((to_scalar(first[0]) or None, to_scalar(first[1])))
                rest = rest - constant(first[1], first[0])
        except UndecidedError:
            order = rest.low if rest.vanishes_below is None else rest.vanishes_below
            tail = f"O({write([(to_scalar(order) or None, 1)], name)})"
        shown = write(terms, name)
        if tail is None:
            return shown
        return f"{shown} + {tail}" if terms else tail

    def _typeset_(self) -> str:
        return self._shown(display.as_latex, r"\cdots")

    def __repr__(self) -> str:
        return self._shown(display.as_text, "…")


def _with_first_term(total: LazySum, first: Term | None, second: Term | None) -> LazySum:
    """Pass the first terms of two summands on to their sum, unless they may cancel."""
    if first and second and total.terms:
        if first[0] != second[0]:
            total.first_term = first if first[0] < second[0] else second
        else:
            with suppress(UndecidedError):
                if (c := first[1] + second[1]) != 0:
                    total.first_term = first[0], tidy(c)
    return total


def _compare(x: LazySum, y: LazySum) -> int:
    """Return the sign of x − y. Their first terms usually tell, and are kept."""
    if x is y:
        return 0
    ours, theirs = evident_term(x), evident_term(y)
    if ours and (not y.terms or (theirs and ours[0] < theirs[0])):
        return 1 if ours[1] > 0 else -1
    if theirs and (not x.terms or (ours and theirs[0] < ours[0])):
        return -1 if theirs[1] > 0 else 1
    if ours and theirs and ours[1] != theirs[1]:
        return 1 if ours[1] > theirs[1] else -1
    first = leading_term(x - y)
    return 0 if first is None else 1 if first[1] > 0 else -1
