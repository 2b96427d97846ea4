"""Hashable stand-ins for the elements of any group, so that a search can count equal values.

They are found with `+`, `-` and comparisons alone. Multiples of one unit become integers, so such a
matrix gets the same answer in every group. Other elements are interned: each distinct value gets
one object, which is hashed by identity.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from math import gcd
from typing import Any, NamedTuple, Protocol, TypeVar

from ordgroups._support.squaring import multiple
from ordgroups.groups.euclid import SymbolicElement, divide, euclid, holds_huge_number
from ordgroups.groups.protocol import E, GroupElement

_SIZE_BITS = 40  # The precision of the rough size of an interned element.
_INTERNED_COST = 5  # An operation on interned elements counts as this many steps.
_ROUNDED_COST = 2  # The same, for rounded weights, which are nearly always integers.

N = TypeVar("N")


class HashableWeight(Protocol):
    """A stand-in for a group element: an `int` or an `_Interned`.

    It subtracts and compares exactly, and only zero is false. `int()` gives its rough size.
    """

    def __sub__(self: N, other: N, /) -> N: ...
    def __lt__(self: N, other: N, /) -> bool: ...
    def __le__(self: N, other: N, /) -> bool: ...
    def __int__(self) -> int: ...
    def __bool__(self) -> bool: ...


class EncodedWeights(NamedTuple):
    """The stand-ins for a list of weights.

    Attributes:
        weights: The stand-in for each weight.
        zero: The stand-in for zero.
        restore: Turns a stand-in back into a group element.
        step_cost: How many steps of the budget one operation on stand-ins counts for.
    """

    weights: list[Any]
    zero: Any
    restore: Callable[[Any], Any]
    step_cost: int


def encode_weights(weights: Sequence[Any], zero: Any) -> EncodedWeights:
    """Replace positive weights by coprime integers if possible, and otherwise intern them."""
    if isinstance(zero, SymbolicElement):
        zero.refuse_ratios()
    if isinstance(zero, int):
        common = gcd(*weights)
        return EncodedWeights([w // common for w in weights], 0, lambda k: k * common, 1)
    if (unit := _common_unit(weights, zero)) is not None:
        quotients = [divide(w, unit) for w in weights]
        if all(quotients):
            whole = [found[0] for found in quotients if found]
            return EncodedWeights(whole, 0, lambda k: multiple(k, unit, zero), 1)
    table, total = _InternTable(zero), sum(weights, zero)
    interned = [table.intern(w, _scaled_ratio(w, total)) for w in weights]
    return EncodedWeights(interned, table.zero, lambda x: x.value, _INTERNED_COST)


def encode_rounded_weights(weights: Sequence[Any], tolerance: Any) -> EncodedWeights:
    """Intern real weights, so that values within the tolerance of each other count as equal.

    Sums of these stand-ins are not exact. They can suggest terms, but not give their weights.
    """
    table = _RoundingTable(tolerance)
    interned = [table.intern(w, 0) for w in weights]
    return EncodedWeights(interned, table.zero, lambda x: x.value, _ROUNDED_COST)


def _common_unit(weights: Sequence[E], zero: E) -> E | None:
    """Find the weights' greatest common divisor by Euclid's algorithm, or `None` if that fails."""
    unit = weights[0]
    for other in weights[1:]:
        if (found := euclid(other, unit, zero)) is None:
            return None
        unit = found[0]
    return unit


def _scaled_ratio(a: E, total: E) -> int:
    """Approximate a / total × 2**_SIZE_BITS by binary long division. An infinitesimal gives 0."""
    digits = 0
    for place in reversed(range(_SIZE_BITS)):
        if holds_huge_number(a):
            break
        a = a + a
        if a >= total:
            a, digits = a - total, digits + (1 << place)
    return digits


class _InternTable:
    """A sorted table with one `_Interned` for each distinct element that has been seen."""

    def __init__(self, zero: GroupElement) -> None:
        self._values: list[GroupElement] = []
        self._interned: list[_Interned] = []
        self.zero = self.intern(zero, 0)

    def intern(self, value: GroupElement, size: int) -> _Interned:
        """Return the stand-in for a value. If it is new, it gets this rough size."""
        k = bisect_left(self._values, value)
        if k == len(self._values) or self._values[k] != value:
            self._values.insert(k, value)
            self._interned.insert(k, _Interned(self, value, max(size, 0)))
        return self._interned[k]


class _RoundingTable(_InternTable):
    """A table that gives a value the stand-in of an earlier one that is within the tolerance."""

    def __init__(self, tolerance: Any) -> None:
        self._tolerance = tolerance
        super().__init__(tolerance - tolerance)

    def intern(self, value: GroupElement, size: int) -> _Interned:
        k = bisect_left(self._values, value - self._tolerance)
        if k < len(self._values) and self._values[k] <= value + self._tolerance:
            return self._interned[k]
        return super().intern(value, size)


class _Interned:
    """A group element with a rough size and a cache of its differences from others.

    Equal elements share one of these, so equality and hashing go by identity.
    """

    __slots__ = ("_differences", "_size", "_table", "value")

    def __init__(self, table: _InternTable, value: GroupElement, size: int) -> None:
        self._table, self.value, self._size = table, value, size
        self._differences: dict[_Interned, _Interned] = {}

    def __add__(self, other: _Interned) -> _Interned:
        return self._table.intern(self.value + other.value, self._size + other._size)

    def __sub__(self, other: _Interned) -> _Interned:
        if other not in self._differences:
            found = self._table.intern(self.value - other.value, self._size - other._size)
            self._differences[other] = found
        return self._differences[other]

    def __lt__(self, other: _Interned) -> bool:
        return bool(self.value < other.value)

    def __le__(self, other: _Interned) -> bool:
        return bool(self.value <= other.value)

    def __int__(self) -> int:
        return self._size

    def __bool__(self) -> bool:
        return self is not self._table.zero
