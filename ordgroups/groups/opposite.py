"""A group with its order reversed."""

from __future__ import annotations

from typing import Any

from ordgroups.display.text import short
from ordgroups.groups.base import Element, Group
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup, convert


class ReversedElement(Element[GroupElement]):
    """An element of the base group, compared the other way round."""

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

    def __repr__(self) -> str:
        return f"rev({short(self._data)})"


class Reversed(Group[ReversedElement]):
    """The elements and the addition of `G`, in the opposite order.

    >>> from ordgroups import ZZ
    >>> G = Reversed(ZZ)
    >>> G(-3) > G(2)
    True
    """

    def __init__(self, G: OrderedAbelianGroup[GroupElement]) -> None:
        self._nest(G)
        self._base = G
        self._zero = ReversedElement(self, G.zero)

    @property
    def base(self) -> OrderedAbelianGroup[Any]:
        """The group whose order is reversed."""
        return self._base

    @property
    def zero(self) -> ReversedElement:
        return self._zero

    def __call__(self, value: object) -> ReversedElement:
        if isinstance(value, ReversedElement) and value.group == self:
            return value
        return ReversedElement(self, convert(self._base, value))

    def _arguments(self) -> tuple[object, ...]:
        return (self._base,)
