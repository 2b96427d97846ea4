"""A group with its order reversed, so that the positive elements become the negative ones."""

from __future__ import annotations

from typing import Any

from ordgroups._display import latex
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.groups.columns import Elements, IntegerColumns, side_by_side
from ordgroups.groups.conversion import convert
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.layers import times
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    DerivedGroup,
)


class ReversedElement(Element[GroupElement]):
    """An element of the base group, compared the other way round.

    Elements have `+`, `-`, `abs` and the six comparisons. `n * a` is a multiple, and `a / n` is the
    exact quotient, or raises `InputError` if the group has none.

    Make one by calling its group, `Reversed(G)`.

    >>> from ordgroups import ZZ
    >>> a = Reversed(ZZ)(3)
    >>> a < 0, a.value
    (True, 3)
    """

    __slots__ = ()

    @property
    def value(self) -> Any:
        """The element of the base group."""
        return self._data

    def _plus(self, other: GroupElement) -> GroupElement:
        return self._data + other

    def _minus(self, other: GroupElement) -> GroupElement:
        return self._data - other

    def _less(self, first: GroupElement, second: GroupElement) -> bool:
        return bool(second < first)

    def _multiple(self, n: int) -> ReversedElement:
        return ReversedElement(self._group, times(n, self._data, self._group.base.zero))

    def _source(self) -> str:
        return source(self._data)

    def _typeset_(self) -> str:
        return rf"\operatorname{{rev}}\left({latex.number(self._data)}\right)"

    def __repr__(self) -> str:
        return f"rev({short(self._data)})"


class Reversed(DerivedGroup[ReversedElement]):
    """The elements and the addition of `G`, in the opposite order.

    Call the group with a value of `G` to make a `ReversedElement`.

    Args:
        G: An ordered group.

    Raises:
        InputError: `G` is no group.

    >>> from ordgroups import ZZ
    >>> G = Reversed(ZZ)
    >>> G(-3) > G(2)
    True
    """

    def __init__(self, G: OrderedAbelianGroup[GroupElement]) -> None:
        self._build_on(G)
        self._inner = G
        self._zero = ReversedElement(self, G.zero)

    @property
    def base(self) -> OrderedAbelianGroup[Any]:
        """The group whose order is reversed."""
        return self._inner

    @property
    def zero(self) -> ReversedElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object, *more: object) -> ReversedElement:
        """Make an element from one of the base group, or from its coordinates one by one."""
        if more:
            value = (value, *more)
        if isinstance(value, ReversedElement) and provably_equal(value.group, self):
            return value
        return ReversedElement(self, convert(self._inner, value))

    def _inward(self, a: ReversedElement) -> GroupElement:
        return -a._data  # Negation turns the reversed order into that of the base group.

    def _outward(self, x: GroupElement) -> ReversedElement:
        return ReversedElement(self, -x)

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        return kit.elements(self._inner).map(self)

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        negated = integer_columns(self._inner, [-x for x in data_of(values)])
        return side_by_side([negated], lambda row: ReversedElement(self, -row[0]))

    def _arguments(self) -> tuple[object, ...]:
        return (self._inner,)
