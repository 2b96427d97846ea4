"""Packing each group element into one integer, on which a solver runs many times as fast.

This is Kronecker substitution. The group writes its elements in integer coordinates (see
`columns.py`), and these go side by side into the bit fields of one integer, the dominant one
highest. Sums and differences carry over. So does the order, as long as no field overflows.

The greedy solvers only ever hold sums of entries, less some of the weights that they have given
out. So if the entries and each weight leave enough bits of every field free, nothing has
overflowed. `Packed.unpack` checks that, and raises `FieldOverflow` otherwise.

Real numbers are packed with an approximation, and compared exactly only where that is too close.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from operator import index, mul
from typing import NamedTuple

from ordgroups._reals import Real, enclosure
from ordgroups._support.gmp import mpq
from ordgroups.errors import UndecidedError
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.columns import (
    MAX_COLUMNS,
    Elements,
    IntegerColumn,
    IntegerColumns,
    NotPackable,
    require_all,
)
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup

PackedValues = Sequence[GroupElement]  # Values as a solver holds them: packed, or unpacked again.

_SPARE_BITS = 8  # In each field, for the padding and the differences that a solver makes.


class FieldOverflow(Exception):
    """A field may have run into the next. The work must be done again with wider fields."""


class Packed(NamedTuple):
    """Stand-ins for some elements, which add and compare as the elements do."""

    values: list[GroupElement]  # Each is an `int`, or for real numbers a `FilteredReal`.
    zero: GroupElement  # The stand-in for zero.
    unpack: Callable[[PackedValues], PackedValues]  # From any stand-ins back to elements.


def pack(
    group: OrderedAbelianGroup[GroupElement], values: PackedValues, growth_bits: int
) -> Packed | None:
    """Replace the values with integer stand-ins, or return `None` if the group cannot.

    A result unpacks if its coordinates are at most `growth_bits` bits longer than the longest
    coordinate of the values.
    """
    whole = ambient(group)
    try:
        if isinstance(whole, Group) and (found := whole._real_columns(values)):
            return _pack_reals(*found, growth_bits)
        return _pack_lexicographically(integer_columns(whole, values), growth_bits)
    except (NotPackable, UndecidedError):
        return None


def integer_columns(group: OrderedAbelianGroup[GroupElement], values: Elements) -> IntegerColumns:
    """Ask a group for lexicographic coordinates of the values, or raise `NotPackable`."""
    whole = ambient(group)
    if not isinstance(whole, Group):
        raise NotPackable
    columns, build = found = whole._integer_columns(values)
    # A subclass with elements of its own may have changed the arithmetic that it inherits.
    if type(build([[0]] * len(columns))[0]) is not type(values[0]):
        raise NotPackable
    return found


def _pack_lexicographically(coordinates: IntegerColumns, growth_bits: int) -> Packed:
    """Pack coordinates whose lexicographic order is the order of the group."""
    columns, build = coordinates
    limit, width = _limit_and_width(columns, growth_bits)

    def unpack(keys: PackedValues) -> PackedValues:
        return build(_split_fields(require_all(int, keys), len(columns), width, limit))

    return Packed(list(_join_fields(columns, width)), 0, unpack)


def _pack_reals(coordinates: IntegerColumns, basis: list[Real], growth_bits: int) -> Packed:
    """Pack integer combinations of the reals in `basis`.

    The coordinates identify a number but do not order it. So the highest field holds a fixed-point
    approximation with a proven error, and `FilteredReal` settles the close comparisons exactly.
    """
    columns, build = coordinates
    limit, width = _limit_and_width(columns, growth_bits)
    bounds = [_scaled_bounds(x, width + growth_bits) for x in basis]
    lower_bounds = [low for low, _ in bounds]
    approximations = [sum(map(mul, row, lower_bounds)) for row in zip(*columns)]

    def to_reals(keys: IntegerColumn, limit: int) -> PackedValues:
        _, *exact_columns = _split_fields(keys, 1 + len(columns), width, limit)
        return build(exact_columns)

    def exact_value(key: int) -> Real:
        return require_all(Real, to_reals([key], 1 << width))[0]

    def unpack(values: PackedValues) -> PackedValues:
        return to_reals([x.key for x in require_all(FilteredReal, values)], limit)

    # A coordinate is below 2^width, which bounds the error of an approximation. The 2 covers the
    # lower fields. Then the bound is shifted up to where the approximations lie.
    error = (2 + sum(high - low for low, high in bounds)) << width
    stand_in = filtered_real_class(error << (width * len(columns)), exact_value)
    keys = _join_fields([approximations, *columns], width)
    return Packed(list(map(stand_in, keys)), stand_in(0), unpack)


def _limit_and_width(columns: list[IntegerColumn], growth_bits: int) -> tuple[int, int]:
    """Return the largest coordinate that a result may have, and the bits in a field.

    A field is wide enough for a sum of as many such coordinates as there are values.
    """
    if len(columns) > MAX_COLUMNS:
        raise NotPackable
    largest = max(max(max(column), -min(column)) for column in columns)
    bits = largest.bit_length() + growth_bits
    return 1 << bits, bits + len(columns[0]).bit_length() + _SPARE_BITS


def _join_fields(columns: list[IntegerColumn], width: int) -> IntegerColumn:
    """Read each row of the columns as signed digits in base 2^width."""
    keys, *lower_columns = columns
    for column in lower_columns:
        keys = [(key << width) + x for key, x in zip(keys, column)]
    return keys


def _split_fields(keys: IntegerColumn, count: int, width: int, limit: int) -> list[IntegerColumn]:
    """Undo `_join_fields` for `count` columns, or raise `FieldOverflow` at a digit past `limit`.

    The highest field has nothing to run into, so it is not checked.
    """
    half, mask = 1 << (width - 1), (1 << width) - 1
    lower_columns: list[IntegerColumn] = []
    for _ in range(count - 1):
        digits = [((key + half) & mask) - half for key in keys]
        if digits and max(max(digits), -min(digits)) > limit:
            raise FieldOverflow
        keys = [(key + half) >> width for key in keys]
        lower_columns.append(digits)
    return [keys, *reversed(lower_columns)]


def _scaled_bounds(x: Real, bits: int) -> tuple[int, int]:
    """Return integers below and above x × 2^bits. A huge or tiny x raises `NotPackable`."""
    low, high = enclosure(x, bits + 64)
    if not (-1e300 < low <= high < 1e300 and (low > 1e-300 or high < -1e-300)):
        raise NotPackable
    return index(math.floor(mpq(low) * 2**bits)), index(math.ceil(mpq(high) * 2**bits))


class FilteredReal:
    """A real number, held as an integer `key` that adds as the number does.

    Equal keys are equal numbers. Keys that differ by more than `margin` are in the order of their
    numbers. In between, `exact` turns the difference of the keys into a `Real`, whose sign decides.
    """

    __slots__ = ("key",)
    margin: int
    exact: Callable[[int], Real]

    def __init__(self, key: int) -> None:
        self.key = key

    def __add__(self, other: FilteredReal) -> FilteredReal:
        return type(self)(self.key + other.key)

    def __sub__(self, other: FilteredReal) -> FilteredReal:
        return type(self)(self.key - other.key)

    def __neg__(self) -> FilteredReal:
        return type(self)(-self.key)

    def __lt__(self, other: FilteredReal) -> bool:
        gap = other.key - self.key
        return gap > self.margin or (gap != 0 and gap + self.margin >= 0 and self.exact(gap) > 0)

    def __gt__(self, other: FilteredReal) -> bool:
        gap = self.key - other.key
        return gap > self.margin or (gap != 0 and gap + self.margin >= 0 and self.exact(gap) > 0)

    def __le__(self, other: FilteredReal) -> bool:
        return not self > other

    def __ge__(self, other: FilteredReal) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FilteredReal):
            return NotImplemented
        gap = self.key - other.key
        return gap == 0 or (abs(gap) <= self.margin and not self.exact(gap))


def filtered_real_class(margin: int, exact: Callable[[int], Real]) -> type[FilteredReal]:
    """Make a subclass for the keys of one packing, so that an instance need hold only its key."""
    return type(
        "FilteredReal",
        (FilteredReal,),
        {"__slots__": (), "margin": margin, "exact": staticmethod(exact)},
    )
