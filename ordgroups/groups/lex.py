"""Finite lexicographic products, and the lexicographic sums that they share with Hahn series."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from functools import partial
from operator import add, is_, sub
from typing import Any, cast

from ordgroups._inputs.exact_numbers import is_zero_number
from ordgroups._inputs.sequences import as_items, is_collection
from ordgroups._support.text import count, short
from ordgroups._support.three_valued import holds_for_all, provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, common_group, includes
from ordgroups.groups.columns import Elements, IntegerColumns, side_by_side
from ordgroups.groups.components import Components, Cut, LeadingComponent, Path, cut_within
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.layers import Layer, times
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    component_groups,
    components,
    divide_exactly,
    layers,
    leading_component,
    small_positive_elements,
    truncate,
)
from ordgroups.groups.tuples import TupleElement

KeyedValues = Iterable[tuple[Any, GroupElement]]  # Pairs (key, value), by ascending key.


class LexicographicSum(Group[E]):
    """A direct sum of groups over an ordered set of keys, in which the least key dominates.

    A key is a position in `Lex`, and an index in `Hahn`. The path of a component is its key,
    followed by its path within the group at that key.
    """

    _has_coercions = True

    @abstractmethod
    def _to_pairs(self, a: E) -> KeyedValues:
        """List the pairs (key, value) of an element, the dominant one first."""

    @abstractmethod
    def _from_pairs(self, pairs: KeyedValues) -> E:
        """Make an element from such pairs. A key that is left out has the value zero."""

    @abstractmethod
    def _group_at(self, key: object) -> OrderedAbelianGroup[GroupElement]:
        """Return the group of the values at a key."""

    def _leading_component(self, a: E) -> LeadingComponent | None:
        for key, x in self._to_pairs(a):
            if found := leading_component(self._group_at(key), x):
                return LeadingComponent((key, *found.path), found.coefficient)
        return None

    def _layers_at(self, key: Any, start: Path, cut: Cut) -> list[Layer]:
        """Describe the classes at one key. The two paths are those within the group there."""
        found = layers(self._group_at(key), start, cut)
        return [layer.mapped(lambda x: self._from_pairs([(key, x)]), (key,)) for layer in found]

    def _truncate(self, a: E, cut: Path) -> E:
        return self._from_pairs(
            (key, truncate(self._group_at(key), x, cut_within(key, cut)))
            for key, x in self._to_pairs(a)
        )

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        parts = []
        for key, x in self._to_pairs(a):
            if (part := divide_exactly(self._group_at(key), x, n, cut_within(key, cut))) is None:
                return None
            parts.append((key, part))
        return self._from_pairs(parts)

    def _components(self, a: E, cut: Cut, ordered: bool) -> Components:
        return [
            ((key, *path), value)
            for key, x in self._to_pairs(a)
            for path, value in components(self._group_at(key), x, cut_within(key, cut), ordered)
        ]


CoordinateTuple = tuple[GroupElement, ...]


class LexElement(TupleElement[CoordinateTuple]):
    """An element of `Lex`: a tuple of coordinates, which can be indexed and iterated.

    It equals the plain tuple of its coordinates, and has that tuple's hash. Zero is the exception:
    it equals both 0 and the tuple of zeros, and hashes as 0.

    Elements have `+`, `-`, `abs` and the six comparisons. `n * a` is a multiple, and `a / n` is the
    exact quotient, or raises `InputError` if the group has none. A plain tuple may stand for an
    element, as in `a + (1, 0)`.

    Make one by calling its group.

    >>> from ordgroups import ZZ
    >>> a = Lex(ZZ, ZZ)(1, -5)
    >>> a > 0, 2 * a, a[1]
    (True, (2, -10), -5)
    >>> a == (1, -5), a < (1, 0), a + (0, 5)
    (True, True, (1, 0))
    """

    __slots__ = ()
    _equality_is_by_data = True

    def _plus(self, other: CoordinateTuple) -> CoordinateTuple:
        return tuple(map(add, self._data, other))

    def _minus(self, other: CoordinateTuple) -> CoordinateTuple:
        return tuple(map(sub, self._data, other))

    def _less(self, first: CoordinateTuple, second: CoordinateTuple) -> bool:
        return bool(first < second)

    def _coordinates(self) -> CoordinateTuple:
        return self._data

    def _multiple(self, n: int) -> LexElement:
        pairs = zip(self._data, self._group._zero._data)
        return LexElement(self._group, tuple([times(n, x, zero) for x, zero in pairs]))

    def __bool__(self) -> bool:
        return bool(self._data != self._group._zero._data)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, LexElement):
            return self._data == other._data
        return super().__eq__(other)

    def __hash__(self) -> int:
        code = hash(self._plain() if self._group._is_nested else self._data)
        return code if self else 0

    def _plain(self) -> tuple[object, ...]:
        """Return the coordinates as nested plain tuples, where no zero tuple hashes as 0."""
        return tuple(x._plain() if isinstance(x, LexElement) else x for x in self._data)


class Lex(LexicographicSum[LexElement]):
    """The product of ordered groups, ordered by the first coordinate that differs.

    Call the group with the coordinates to make a `LexElement`, as in `G(1, 2)`.

    Args:
        factors: One group for each coordinate, the dominant one first.

    Raises:
        InputError: There is no factor, or one is no group.

    >>> from ordgroups import QQ, ZZ
    >>> G = Lex(ZZ, QQ)
    >>> 10**9 * G(0, "1/2") < G((1, -1000))
    True
    """

    def __init__(self, *factors: OrderedAbelianGroup[GroupElement]) -> None:
        if not factors:
            raise InputError("Lex has no factors. Name at least one, as in Lex(ZZ, QQ).")
        self._build_on(*factors)
        self._factors = factors
        self._is_integral = all(factor is ZZ for factor in factors)
        self._is_nested = any(isinstance(factor.zero, LexElement) for factor in factors)
        self._zero = LexElement(self, tuple(factor.zero for factor in factors))

    @property
    def factors(self) -> tuple[OrderedAbelianGroup[Any], ...]:
        """The groups of the coordinates."""
        return self._factors

    @property
    def zero(self) -> LexElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object, *more: object) -> LexElement:
        """Make an element from its coordinates, given one by one or as a tuple.

        >>> from ordgroups import ZZ
        >>> G = Lex(ZZ, ZZ)
        >>> G(1, 2) == G((1, 2))
        True
        """
        if more:
            value = (value, *more)
        elif isinstance(value, LexElement) and provably_equal(value.group, self):
            return value
        elif is_zero_number(value):
            return self._zero
        elif self._is_lone_coordinate(value):
            value = (value,)
        if isinstance(value, Element) and not isinstance(value, LexElement):
            raise InputError(f"{short(value)} is in {value.group}, not {self}. Pass a tuple.")
        coordinates = as_items(value, "a tuple of coordinates")
        if len(coordinates) != len(self._factors):
            raise InputError(
                f"{short(value)} has {count(len(coordinates), 'coordinate')}, and {self} takes "
                f"{len(self._factors)}. Give one for each factor."
            )
        if self._is_integral and set(map(type, coordinates)) == {int}:
            return LexElement(self, cast("CoordinateTuple", coordinates))
        pairs = enumerate(zip(self._factors, coordinates))
        return LexElement(self, tuple(convert_at(G, x, f"Coordinate {k}") for k, (G, x) in pairs))

    def _is_lone_coordinate(self, value: object) -> bool:
        """Say whether the value is the only coordinate, as 5 is in `Lex(ZZ)(5)`."""
        return len(self._factors) == 1 and not is_collection(value)

    def __contains__(self, value: object) -> bool:
        if self._is_lone_coordinate(value):
            return is_zero_number(value)  # 5 makes the element (5,), but is not that element.
        return super().__contains__(value)

    def _to_pairs(self, a: LexElement) -> KeyedValues:
        return enumerate(a._data)

    def _from_pairs(self, pairs: KeyedValues) -> LexElement:
        coordinates = list(self._zero._data)
        for k, x in pairs:
            coordinates[k] = x
        return LexElement(self, tuple(coordinates))

    def _group_at(self, key: Any) -> OrderedAbelianGroup[GroupElement]:
        return self._factors[int(key)]

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        """Join the factors one by one."""
        if not isinstance(other, Lex) or len(other._factors) != len(self._factors):
            return None
        factors = list(map(common_group, self._factors, other._factors))
        for group in (self, other):
            if all(map(is_, factors, group._factors)):
                return group
        return None if any(G is None for G in factors) else Lex(*factors)

    def _includes(self, other: OrderedAbelianGroup[Any]) -> bool:
        if isinstance(other, Lex):
            pairs = zip(self._factors, other._factors)
            return holds_for_all(lambda pair: includes(*pair), pairs)
        return super()._includes(other)

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        return [
            layer
            for k in range(len(self._factors))
            if (inner_start := cut_within(k, start)) is not None
            for layer in self._layers_at(k, inner_start, cut_within(k, cut))
        ]

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        return [
            x for k, G in enumerate(self._factors) for x in component_groups(G, cut_within(k, cut))
        ]

    def _small_elements(self, near: Path) -> list[LexElement]:
        """Put each small element of each factor into a tuple of zeros."""
        return [
            self._from_pairs([(k, x)])
            for k, G in enumerate(self._factors)
            for x in small_positive_elements(G, cut_within(k, near) or ())
        ]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Draw tuples that start with k zeros, so as to reach the lower Archimedean classes."""
        st, zeros = kit.st, self._zero._data
        coordinates = st.tuples(*map(kit.elements, self._factors))
        tuples: ElementStrategy = st.builds(
            lambda k, xs: self(zeros[:k] + xs[k:]), st.integers(0, len(zeros) - 1), coordinates
        )
        return tuples

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        parts = list(map(integer_columns, self._factors, zip(*data_of(values))))
        return side_by_side(parts, partial(LexElement, self))

    def _arguments(self) -> tuple[object, ...]:
        return self._factors
