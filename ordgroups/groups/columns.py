"""A list of group elements as columns of integer coordinates: the first step of packing.

Each group writes its own elements as columns, in `_integer_columns`, with the helpers here.
`packing.py` then joins the columns into one integer for each element.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import repeat
from typing import NamedTuple, TypeVar

from ordgroups._support.gmp import mpq
from ordgroups.groups.protocol import GroupElement

IntegerColumn = Sequence[int]  # One coordinate of each element in a list.
Elements = Sequence[GroupElement]

V = TypeVar("V")

MAX_COLUMNS = 32  # Elements with more coordinates than this are not packed.
_DENOMINATOR_BITS = 2048  # A larger common denominator would cost more than it saves.


class NotPackable(Exception):
    """The elements have no short integer coordinates, so the solver must work on them directly."""


class IntegerColumns(NamedTuple):
    """Additive integer coordinates of some elements, and the way back to elements."""

    columns: list[IntegerColumn]  # The dominant coordinate first.
    build: Callable[[list[IntegerColumn]], Elements]  # From columns of any length, to elements.


def require_all(kind: type[V], values: Elements) -> list[V]:
    """Return the values as a list, or raise `NotPackable` if one is not of this kind."""
    found: list[V] = [x for x in values if isinstance(x, kind)]
    if len(found) < len(values):
        raise NotPackable
    return found


def over_one_denominator(values: Sequence[mpq]) -> tuple[list[int], int] | None:
    """Return the numerators over the least common denominator, and that denominator.

    `None` means that the denominator is too long to be of use.
    """
    denominators = [q.denominator for q in values]
    common = 1
    for denominator in set(denominators):
        if (common := math.lcm(common, denominator)).bit_length() > _DENOMINATOR_BITS:
            return None
    if common == 1:
        return [int(q.numerator) for q in values], 1
    factors = {d: common // d for d in set(denominators)}
    return [int(q.numerator * factors[d]) for q, d in zip(values, denominators)], common


def rational_column(values: Sequence[mpq]) -> IntegerColumns:
    """Write rationals as one column, that of their numerators over a common denominator."""
    if (found := over_one_denominator(values)) is None:
        raise NotPackable
    column, common = found
    return IntegerColumns([column], lambda columns: list(map(mpq, columns[0], repeat(common))))


def side_by_side(
    parts: list[IntegerColumns], build: Callable[[tuple[GroupElement, ...]], GroupElement]
) -> IntegerColumns:
    """Join the columns of several parts, the dominant part first.

    `build` makes an element from a tuple that has one value for each part.
    """

    def build_all(columns: list[IntegerColumn]) -> Elements:
        waiting = iter(columns)
        built = [part.build([next(waiting) for _ in part.columns]) for part in parts]
        return list(map(build, zip(*built)))

    if not parts:
        raise NotPackable
    return IntegerColumns([column for part in parts for column in part.columns], build_all)
