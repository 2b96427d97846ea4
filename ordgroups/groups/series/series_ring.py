"""The indices and the coefficients of a Hahn series, as division and roots need them.

The algorithms compute with rationals in place of integers, and with a whole group in place of its
subgroup. Each term that they find is then checked against the groups that the series came from.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2

from ordgroups._reals import Real, coefficients, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.components import divide_exactly
from ordgroups.groups.conversion import convert
from ordgroups.groups.elements import Element
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.groups.series import series
from ordgroups.groups.series.polynomials import fraction_root
from ordgroups.groups.series.series import Pairs

_TERM_BITS = 2**11  # What a term inside a coefficient costs, as the length of a rational.
_MONOMIAL_BITS = 2**16  # The same for each monomial, such as π·√2, after the first of a real.


class NoSuchSeries(InputError):
    """It is proved that the result does not lie in the group. A size limit never raises this."""


class SeriesRing(NamedTuple):
    """The two groups of a Hahn group. If `index_group` is `None`, the indices are exact numbers."""

    index_group: OrderedAbelianGroup[Any] | None
    coefficients: OrderedAbelianGroup[Any]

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
                i = int(i) if i.denominator == 1 else series.exact_index(i)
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
        return self.result([(0 if self.index_group is None else self.index_group.zero, 1)])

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
        if n == 1:
            return series.coefficient_power(c, p)
        if c < 0:
            return (-1 if p % 2 else 1) * self.coefficient_power(-c, q)
        if isinstance(c, Real):
            return c ** to_real(q)
        if is_series(c):
            with suppress(NoSuchSeries):
                return c ** Fraction(p, n)
            root = None
        else:
            root = _rational_root(c, n) if isinstance(c, mpq) else _root_of_function(c, n)
        if root is None:
            raise NoSuchSeries(
                f"The leading coefficient {short(c)} has no power {short(q)} in "
                f"{short(self.coefficients)}. Use coefficients that have it, such as RR for a "
                "number."
            )
        return series.coefficient_power(root, p)


def _rational_root(c: mpq, n: int) -> mpq | None:
    """Return the n-th root of a positive rational, or `None` if it is irrational."""
    if n > max(c.numerator, c.denominator).bit_length():
        return c if c == 1 else None
    (top, exact), (bottom, also) = gmpy2.iroot(c.numerator, n), gmpy2.iroot(c.denominator, n)
    return mpq(top, bottom) if exact and also else None


def _root_of_function(c: Any, n: int) -> Any:
    """Return the positive n-th root of a positive rational function, or `None` if it has none."""
    root = fraction_root(c._data, n)
    return None if root is None else type(c)(c.group, root)


def times(n: Any, i: Any) -> Any:
    """Return an integer multiple of an index."""
    return int(n) * i if type(i) in (int, mpq, Real) else multiple(int(n), i, i - i)


def from_origin(pairs: Pairs) -> Pairs:
    """Shift the terms so that the least index is zero."""
    return [(i - pairs[0][0], c) for i, c in pairs]


def is_series(c: object) -> bool:
    """Say whether a coefficient is a Hahn series itself."""
    return isinstance(c, Element) and hasattr(c.group, "coefficients")


def inner_terms(c: Any) -> Pairs:
    """Return the terms of a coefficient that is a series, with exact indices."""
    terms: Pairs = c.items()
    return [(series.exact_index(i), x) for i, x in terms] if c.group.index is None else terms


def cost_in_bits(c: Any) -> int:
    """Return the length of a rational that is about as slow to compute with as this coefficient."""
    if isinstance(c, int | mpq):
        return int(c.numerator.bit_length() + c.denominator.bit_length())
    if isinstance(c, Real):
        parts = coefficients(c).values()
        return sum(map(cost_in_bits, parts)) + _MONOMIAL_BITS * (len(parts) - 1) + _TERM_BITS
    if is_series(c):
        return sum(_TERM_BITS + cost_in_bits(x) for _, x in c.items())
    return sum(_TERM_BITS + int(x.bit_length()) for side in c._data for x in side.coeffs())
