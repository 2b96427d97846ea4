"""A group with its order reversed, so that the positive elements become the negative ones."""

from __future__ import annotations

from typing import Any

from ordgroups._display import latex
from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.groups.base import Group
from ordgroups.groups.columns import Elements, IntegerColumns, side_by_side
from ordgroups.groups.components import (
    ArchimedeanStructure,
    Components,
    Cut,
    LeadingComponent,
    Path,
    coefficient_generators,
    component_groups,
    components,
    count_classes,
    divide_exactly,
    leading_component,
    small_positive_elements,
    truncate,
)
from ordgroups.groups.conversion import convert
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit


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

    def _source(self) -> str:
        return source(self._data)

    def _typeset_(self) -> str:
        return rf"\operatorname{{rev}}\left({latex.number(self._data)}\right)"

    def __repr__(self) -> str:
        return f"rev({short(self._data)})"


class Reversed(Group[ReversedElement]):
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
        self._base = G
        self._zero = ReversedElement(self, G.zero)

    @property
    def base(self) -> OrderedAbelianGroup[Any]:
        """The group whose order is reversed."""
        return self._base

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
        return ReversedElement(self, convert(self._base, value))

    def _leading_component(self, a: ReversedElement) -> LeadingComponent | None:
        return leading_component(self._base, -a._data)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return count_classes(self._base, start, cut)

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        return coefficient_generators(self._base, path)

    def _truncate(self, a: ReversedElement, cut: Path) -> ReversedElement:
        return ReversedElement(self, truncate(self._base, a._data, cut))

    def _divide(self, a: ReversedElement, n: int, cut: Cut) -> ReversedElement | None:
        part = divide_exactly(self._base, a._data, n, cut)
        return None if part is None else ReversedElement(self, part)

    def _components(self, a: ReversedElement, cut: Cut, ordered: bool) -> Components:
        return components(self._base, -a._data, cut, ordered)

    def _component_groups(self, cut: Cut) -> list[ArchimedeanStructure[Any]]:
        return component_groups(self._base, cut)

    def _small_elements(self, near: Path) -> list[ReversedElement]:
        return [ReversedElement(self, x) for x in small_positive_elements(self._base, near)]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        return kit.elements(self._base).map(self)

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        negated = integer_columns(self._base, [-x for x in data_of(values)])
        return side_by_side([negated], lambda row: ReversedElement(self, -row[0]))

    def _arguments(self) -> tuple[object, ...]:
        return (self._base,)
