"""The ring of a Hahn group: its indices, its coefficients and its symbol, acting on lists of terms.

Division and roots compute with rationals in place of integers, and with a whole group in place of
its subgroup. Each term that they find is then checked against the groups that the series came from.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._reals import (
    DivisionByZero,
    Real,
    is_real_number,
    ratio,
    rational_value,
    scalar_at,
    to_real,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.text import short
from ordgroups.errors import InputError, warn
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.conversion import convert, convert_at
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import QQ, is_real
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.groups.series.polynomials import integer_root
from ordgroups.groups.series.terms import (
    Pairs,
    SeriesTerms,
    coefficient_power,
    collect_terms,
    exact_index,
    has_inexact_float_index,
    has_order,
    index_as_float,
    products,
    times,
)
from ordgroups.groups.structure import divide_exactly


class NoSuchSeries(InputError):
    """It is proved that the result does not lie in the group. A size limit never raises this."""


class SeriesRing(NamedTuple):
    """What all the series of one Hahn group share.

    Attributes:
        index_group: The group of the indices. With `None`, they are any comparable values.
        coefficients: The group of the coefficients.
        symbols: The infinitesimal, and then those of the coefficients, from the outside in. Each is
            a name or a sympy symbol.
    """

    index_group: OrderedAbelianGroup[Any] | None
    coefficients: OrderedAbelianGroup[Any]
    symbols: tuple[Any, ...] = ()

    @property
    def origin(self) -> Any:
        """The index of a constant."""
        return 0 if self.index_group is None else self.index_group.zero

    @property
    def is_numeric(self) -> bool:
        """Whether the coefficients multiply, as numbers do."""
        whole = ambient(self.coefficients)
        return isinstance(whole, Group) and whole._is_number_ring

    @property
    def names(self) -> list[str]:
        """The names of the symbols."""
        return [getattr(symbol, "name", symbol) for symbol in self.symbols]

    def knows_symbols_of(self, expression: sympy.Expr) -> bool:
        """Say whether every symbol of an expression is ours, or one of our coefficients'."""
        ours = {sympy.Symbol(x) if isinstance(x, str) else x for x in self.symbols}
        return expression.free_symbols <= ours

    def read_index(self, index: object) -> Any:
        """Check and convert a caller's index."""
        place = f"Index {short(index)}"
        if self.index_group is not None:
            warn_of_rounded_fraction(index, "The index")
            return convert_at(self.index_group, index, place)
        if not has_order(index):
            raise InputError(f"{place} has no place in an order. Use a number, text or a tuple.")
        if isinstance(index, str) and index in QQ:
            warn(f"{place} is text, and is ordered as text. For a number, use Hahn(…, index=QQ).")
        return index

    def read_order(self, terms: Pairs, order: object) -> Any:
        """Convert a bound on the indices of some terms. Among real indices it may be any real."""
        warn_of_rounded_fraction(order, "The order")
        if self.index_group is None:
            are_real = terms and all(is_real_number(i) for i, _ in terms)
            return scalar_at(order, "The order") if are_real else order
        if is_real(self.index_group):
            return scalar_at(order, "The order")
        return convert_at(ambient(self.index_group), order, "The order")

    def times_constant(self, terms: SeriesTerms, factor: object) -> SeriesTerms:
        """Multiply each coefficient by a number. Only the products need be in the group."""
        x = self._read_constant(factor, "The factor")
        return self._checked([(i, c * x) for i, c in terms])

    def over_constant(self, terms: SeriesTerms, divisor: object) -> SeriesTerms:
        """Divide each coefficient by a number."""
        if not (x := self._read_constant(divisor, "The divisor")):
            raise DivisionByZero("The series is divided by zero. Pass another divisor.")
        return self._checked([(i, ratio(c, x) if isinstance(c, int) else c / x) for i, c in terms])

    def product(self, first: SeriesTerms, second: SeriesTerms) -> SeriesTerms:
        """Multiply two series."""
        return self.restored(products(self.exact(first), self.exact(second)), first + second)

    def _read_constant(self, value: object, place: str) -> Any:
        """Convert a factor or a divisor of the coefficients, which need not be one of them."""
        if isinstance(value, Element):
            return value
        x = scalar_at(value, place)
        return convert_at(self.coefficients, x, place) if (q := rational_value(x)) is None else q

    def exact(self, terms: SeriesTerms) -> Pairs:
        """Return terms that multiply, with indices that add without rounding, or raise."""
        if not self.is_numeric:
            raise InputError(
                f"The coefficients, in {short(self.coefficients)}, are no numbers, so these series "
                "do not multiply. Use ZZ, QQ, RR, RationalFunctions or a Hahn ring for them."
            )
        return terms if self.index_group is not None else [(exact_index(i), c) for i, c in terms]

    def restored(self, pairs: Pairs, operands: SeriesTerms) -> SeriesTerms:
        """Collect the terms of a result. Its indices are floats if an operand had one like 0.1."""
        if self.index_group is None and has_inexact_float_index(operands):
            pairs = [(index_as_float(i), c) for i, c in pairs]
        return self._checked(collect_terms(pairs, self.coefficients.zero))

    def _checked(self, pairs: Pairs) -> SeriesTerms:
        """Convert collected terms into the group, and drop zeros. Raise if one is not in it."""
        zero = self.coefficients.zero
        indices = (i if self.index_group is None else self.read_index(i) for i, _ in pairs)
        values = (convert_at(self.coefficients, c, f"Index {short(i)}") for i, c in pairs)
        return tuple([(i, c) for i, c in zip(indices, values) if c != zero])

    # The rest serves division and roots.

    def working_terms(self, pairs: Pairs) -> Pairs:
        """Rewrite the terms so that integer coefficients divide, and fractions add quickly."""
        return [(self.working_index(i), mpq(c) if isinstance(c, int) else c) for i, c in pairs]

    def working_index(self, i: Any) -> Any:
        """Turn an index that is a plain `Fraction` into a gmpy2 rational."""
        is_fraction = self.index_group is None and isinstance(i, Fraction)
        return mpq(i.numerator, i.denominator) if is_fraction else i

    def result(self, pairs: Iterable[tuple[Any, Any]]) -> Pairs:
        """Convert terms back, and raise at the first whose coefficient is not in the group."""
        found = []
        for i, c in pairs:
            if self.index_group is None and isinstance(i, mpq):
                i = int(i) if i.denominator == 1 else exact_index(i)
            try:
                found.append((i, convert(self.coefficients, c)))
            except InputError as error:
                raise NoSuchSeries(
                    f"The quotient or power has the coefficient {short(c)} at the index "
                    f"{short(i)}, which is not in {short(self.coefficients)}. Use a larger group "
                    "of coefficients."
                ) from error
        return found

    def unit(self) -> Pairs:
        """Return the terms of the series 1."""
        return self.result([(self.origin, 1)])

    def group_of(self, i: Any) -> OrderedAbelianGroup[Any] | None:
        """Return the group of an index, or `None` for a plain number."""
        if self.index_group is None and isinstance(i, Element):
            return i.group
        return self.index_group

    def scaled_index(self, i: Any, q: mpq) -> Any:
        """Return q·i, or raise `NoSuchSeries` if that is not an index."""
        if (group := self.group_of(i)) is None:
            return i * q
        if (part := divide_exactly(group, i, int(q.denominator))) is None:
            raise NoSuchSeries(
                f"The power needs {short(q)} times the index {short(i)}, which is not in "
                f"{short(group)}. Use indices that divide, such as index=QQ."
            )
        return times(q.numerator, part)

    def coefficient_power(self, c: Any, q: mpq) -> Any:
        """Return the real power c^q of a nonzero coefficient, where c > 0 or the root is odd."""
        p, n = int(q.numerator), int(q.denominator)
        if n == 1 and isinstance(c, mpq):
            return coefficient_power(c, p)
        if c < 0:
            return (-1 if p % 2 else 1) * self.coefficient_power(-c, q)
        if isinstance(c, Real):
            return c ** to_real(q)
        root = None
        if isinstance(c, mpq):
            root = _rational_root(c, n)
        else:  # It is a series itself, whose power may have left its group.
            with suppress(NoSuchSeries):
                if (power := c**q).group == c.group:
                    return power
        if root is None:
            raise NoSuchSeries(
                f"The leading coefficient {short(c)} has no power {short(q)} in "
                f"{short(self.coefficients)}. Use coefficients that have it, such as RR for a "
                "number, or LeviCivita for a series."
            )
        return coefficient_power(root, p)


def _rational_root(c: mpq, n: int) -> mpq | None:
    """Return the n-th root of a positive rational, or `None` if it is irrational."""
    top, bottom = integer_root(c.numerator, n), integer_root(c.denominator, n)
    return mpq(top, bottom) if top and bottom else None
