"""What the elements of all groups of series share: they are numbers, and have a first term."""

from __future__ import annotations

from abc import abstractmethod
from contextlib import suppress
from typing import Any, TypeVar

from ordgroups._inputs.operands import as_nonfinite_float
from ordgroups._reals import is_real_number, to_real
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.elements import D, Element

T = TypeVar("T", bound="SeriesElement[Any]")


class SeriesElement(Element[D]):
    """A series in an infinitesimal. If the coefficients are numbers, so is a constant series."""

    __slots__ = ()

    @abstractmethod
    def _as_constant(self) -> Any:
        """Return the only coefficient of a constant series, and `None` for any other series."""

    def _peer(self: T, other: object) -> T | None:
        """Keep a number in our own group if it lies there. Otherwise a larger group is found."""
        if type(other) is int and other == 0:
            zero: T = self._group.zero
            return zero
        if self._group._is_number_ring and is_real_number(other):
            with suppress(InputError, UndecidedError):
                constant: T = self._group(other)
                return constant
        return super()._peer(other)

    def __eq__(self, other: object) -> bool:
        """Compare by value. Constants are equal if their numbers are, whatever their symbols."""
        group = self._group
        is_peer = type(other) is type(self) and provably_equal(other._group, group)
        if is_peer or not group._is_number_ring:
            return super().__eq__(other)
        if type(other) is int and other == 0:
            return not self
        if is_real_number(other):
            c = self._as_constant() if as_nonfinite_float(other) is None else None
            return c is not None and bool((c if isinstance(c, Element) else to_real(c)) == other)
        if is_expression(other):
            return other in group and self == group(other)
        is_number = isinstance(other, SeriesElement) and other._group._is_number_ring
        if is_number and (c := self._as_constant()) is not None:
            return bool(other == c)
        return super().__eq__(other)
