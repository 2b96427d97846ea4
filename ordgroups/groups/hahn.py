"""Hahn groups of finite support. The least index dominates, like the lowest power of an ε."""

from __future__ import annotations

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

from ordgroups.display.text import clip, listing, short
from ordgroups.errors import InputError, warn
from ordgroups.groups.base import Element, Group
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup, convert_at
from ordgroups.groups.rationals import QQ
from ordgroups.inputs.numbers import is_zero_number
from ordgroups.inputs.sequences import as_items

Series = tuple[tuple[Any, Any], ...]


def _precedes(i: GroupElement, j: GroupElement) -> bool:
    """Order two distinct indices. Sets and NaN compare without error, yet are in no order."""
    if i < j:
        return True
    if j < i:
        return False
    raise TypeError(f"the indices {short(i)} and {short(j)} are not comparable")


def _collect(pairs: list[tuple[E, E]], zero: E) -> Series:
    """Sort by index, add up equal indices, and drop zeros."""
    merged: list[tuple[E, E]] = []
    for index, coefficient in sorted(pairs, key=itemgetter(0)):
        if merged and merged[-1][0] == index:
            merged[-1] = (merged[-1][0], merged[-1][1] + coefficient)
        elif not merged or _precedes(merged[-1][0], index):
            merged.append((index, coefficient))
        else:
            raise TypeError(f"the order of the indices is not linear at {short(index)}")
    return tuple((index, x) for index, x in merged if x != zero)


class HahnElement(Element[Series]):
    """Finitely many nonzero coefficients, by ascending index."""

    __slots__ = ()

    def items(self) -> Series:
        """The pairs `(index, coefficient)`, the dominant one first."""
        return self._data

    @property
    def leading_index(self) -> Any:
        """The least index with a nonzero coefficient, or `None` for zero."""
        return self._data[0][0] if self._data else None

    def _plus(self, other: Series) -> Series:
        return _collect([*self._data, *other], self._group.coefficients.zero)

    def _minus(self, other: Series) -> Series:
        return self._plus(tuple([(index, -coefficient) for index, coefficient in other]))

    def _less(self, first: Series, second: Series) -> bool:
        zero = self._group.coefficients.zero
        for (i, a), (j, b) in zip(first, second):
            if i != j:
                return bool(a < zero if _precedes(i, j) else zero < b)
            if a != b:
                return bool(a < b)
        if len(first) > len(second):
            return bool(first[len(second)][1] < zero)
        return len(first) < len(second) and bool(zero < second[len(first)][1])

    def __repr__(self) -> str:
        body = listing(self._data, lambda pair: ": ".join(map(short, pair)))
        return f"{{{clip(body, 160)}}}"


class Hahn(Group[HahnElement]):
    """Functions of finite support from an ordered index set to a group of coefficients.

    Indices come from the group `index`, or else are any mutually comparable values. An element
    is given as a dict, or as `(index, coefficient)` pairs; equal indices add up.

    >>> H = Hahn(QQ)
    >>> H({0: 1, 2: -3}) > H({1: 10**6})
    True
    """

    def __init__(
        self,
        coefficients: OrderedAbelianGroup[GroupElement] = QQ,
        index: OrderedAbelianGroup[GroupElement] | None = None,
    ) -> None:
        self._nest(coefficients, *([] if index is None else [index]))
        self._coefficients = coefficients
        self._index = index
        self._zero = HahnElement(self, ())

    @property
    def coefficients(self) -> OrderedAbelianGroup[Any]:
        """The group of the coefficients."""
        return self._coefficients

    @property
    def index(self) -> OrderedAbelianGroup[Any] | None:
        """The group of the indices, if there is one."""
        return self._index

    @property
    def zero(self) -> HahnElement:
        return self._zero

    def __call__(self, value: object) -> HahnElement:
        if isinstance(value, HahnElement) and value.group == self:
            return value
        if is_zero_number(value):
            return self._zero
        given = value.items() if isinstance(value, Mapping | HahnElement) else value
        if given is value and not isinstance(value, list | tuple):
            raise InputError(f"{short(value)} is not in {self}. Pass {{index: coefficient}}.")
        pairs = [self._pair(pair) for pair in as_items(given, "a series")]
        try:
            return HahnElement(self, _collect(pairs, self._coefficients.zero))
        except TypeError as error:
            raise InputError(
                f"{short(value)} is not in {self}: {error}. Use indices of one ordered kind."
            ) from error

    def _pair(self, pair: object) -> tuple[Any, Any]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{short(pair)} is no (index, coefficient) pair. Pass a dict.")
        index, coefficient = pair
        place = f"Index {short(index)}"
        if self._index is not None:
            index = convert_at(self._index, index, place)
        elif not _has_order(index):
            raise InputError(f"{place} has no place in an order. Use a number, text or a tuple.")
        elif isinstance(index, str) and index in QQ:
            warn(f"{place} is text, and is ordered as text. For a number, use Hahn(…, index=QQ).")
        return index, convert_at(self._coefficients, coefficient, place)

    def _arguments(self) -> tuple[object, ...]:
        return self._coefficients, self._index

    def __repr__(self) -> str:
        index = "" if self._index is None else f", index={short(self._index)}"
        return f"Hahn({short(self._coefficients)}{index})"


def _has_order(index: Any) -> bool:
    try:
        return bool(index <= index) and not isinstance(index, list)
    except (TypeError, ArithmeticError):
        return False
