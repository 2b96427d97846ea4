"""Finite lexicographic products, and the lexicographic sums that they share with Hahn series."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import partial
from operator import add, sub
from typing import Any

from ordgroups._inputs.exact_numbers import is_zero_number, to_rational
from ordgroups._inputs.sequences import as_items, is_collection
from ordgroups._reals import Scalar
from ordgroups._support.text import count, short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.columns import Elements, IntegerColumns, side_by_side
from ordgroups.groups.components import Components, Cut, LeadingComponent, Path, cut_within
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    coefficient_generators,
    component_groups,
    components,
    count_classes,
    divide_exactly,
    leading_component,
    small_positive_elements,
    truncate,
)

KeyedValues = Iterable[tuple[Any, GroupElement]]  # Pairs (key, value), by ascending key.


class LexicographicSum(Group[E]):
    """A direct sum of groups over an ordered set of keys, in which the least key dominates.

    A key is a position in `Lex`, and an index in `Hahn`. The path of a component is its key,
    followed by its path within the group at that key.
    """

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

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        return coefficient_generators(self._group_at(path[0]), path[1:])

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


class LexElement(Element[CoordinateTuple]):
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

    def __add__(self, other: object) -> LexElement:
        if type(other) is LexElement and other._group is self._group:
            return LexElement(self._group, self._plus(other._data))
        peer = self._summand(other)
        return NotImplemented if peer is None else LexElement(self._group, self._plus(peer._data))

    def __sub__(self, other: object) -> LexElement:
        if type(other) is LexElement and other._group is self._group:
            return LexElement(self._group, self._minus(other._data))
        peer = self._summand(other)
        return NotImplemented if peer is None else LexElement(self._group, self._minus(peer._data))

    def __radd__(self, other: object) -> LexElement:
        return self.__add__(other)

    def __rsub__(self, other: object) -> LexElement:
        return (-self).__add__(other)

    def _summand(self, other: object) -> LexElement | None:
        """Read the other operand of `+` or `-`, which may be a plain tuple."""
        return self._from_tuple(other) if isinstance(other, tuple) else self._peer(other)

    def _from_tuple(self, other: tuple[object, ...]) -> LexElement:
        """Convert an operand into our group, or raise the `TypeError` of an unfit operand."""
        try:
            element: LexElement = self._group(other)
        except InputError as error:
            raise TypeError(f"{short(other)} is not in {short(self._group)}. {error}") from error
        return element

    def _compare_outside(self, other: object, relation: Callable[[Any, Any], bool]) -> bool:
        """Compare with a tuple too, if it equals an element, so that `<=` agrees with `==`."""
        if not isinstance(other, tuple):
            return super()._compare_outside(other, relation)
        if (element := self._from_tuple(other)) != other:
            raise TypeError(
                f"{short(other)} converts to {short(element)} but does not equal it. Convert it "
                f"before you compare, with G({short(other)}) for G = {short(self._group)}."
            )
        return relation(self, element)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, LexElement):
            if other._group is self._group or other._group == self._group:
                return self._data == other._data
        elif isinstance(other, tuple):
            return len(other) == len(self._data) and all(map(_is_coordinate, self._data, other))
        return super().__eq__(other)

    def __bool__(self) -> bool:
        return bool(self._data != self._group._zero._data)

    def __hash__(self) -> int:
        code = hash(self._plain() if self._group._is_nested else self._data)
        return code if self else 0

    def _plain(self) -> tuple[object, ...]:
        """Return the coordinates as nested plain tuples, where no zero tuple hashes as 0."""
        return tuple(x._plain() if isinstance(x, LexElement) else x for x in self._data)

    def __iter__(self) -> Iterator[Any]:
        yield from self._data

    def __len__(self) -> int:
        return len(self._data)

    def __getitem__(self, position: int) -> Any:
        return self._data[position]

    def _source(self) -> str:
        return source(self._data)

    def __repr__(self) -> str:
        return short(self._data)


def _is_coordinate(ours: object, given: object) -> bool:
    """Say whether an item of a caller's tuple equals a coordinate. An unfit item does not."""
    if isinstance(ours, LexElement) and not isinstance(given, tuple | LexElement):
        return False  # A 0 in place of (0, 0) would give the tuple another hash than ours.
    try:
        # gmpy2 cannot compare its rationals with a `Decimal`.
        return bool(ours == (to_rational(given) if isinstance(given, Decimal) else given))
    except UndecidedError:
        raise
    except (TypeError, ValueError, ArithmeticError):  # As from an array, or a signalling NaN.
        return False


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
        given = dict(pairs)
        return LexElement(self, tuple(given.get(k, x) for k, x in enumerate(self._zero._data)))

    def _group_at(self, key: Any) -> OrderedAbelianGroup[GroupElement]:
        return self._factors[int(key)]

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return sum(
            count_classes(G, inner_start, cut_within(k, cut))
            for k, G in enumerate(self._factors)
            if (inner_start := cut_within(k, start)) is not None
        )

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

    def _tuple_factors(self) -> tuple[OrderedAbelianGroup[Any], ...]:
        return self._factors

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
