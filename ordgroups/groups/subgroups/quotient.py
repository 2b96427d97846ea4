"""Quotients by a convex subgroup, in which infinitely small differences are forgotten."""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ordgroups._display import latex
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, ambient, common_group, includes
from ordgroups.groups.components import Cut, coarser_cut
from ordgroups.groups.conversion import convert, require_group
from ordgroups.groups.elements import Element
from ordgroups.groups.layers import times
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    DerivedGroup,
    components,
    small_positive_elements,
    structure_of,
    truncate,
)

_CURE = "Use ConvexSubgroup(G, a), with the largest element a that is to become zero."


class QuotientElement(Element[GroupElement]):
    """A coset, represented by one of its members.

    Elements have `+`, `-`, `abs` and the six comparisons. `n * a` is a multiple, and `a / n` is the
    exact quotient, or raises `InputError` if the group has none.

    Make one by calling its group, a `Quotient`.

    >>> from ordgroups import ConvexSubgroup, Lex, ZZ
    >>> G = Lex(ZZ, ZZ)
    >>> Quotient(G, ConvexSubgroup(G, (0, 1)))((3, 9)).value
    (3, 0)
    """

    __slots__ = ()

    @property
    def value(self) -> Any:
        """A member of the coset, as an element of the parent."""
        return self._group._representative(self._data)

    def _plus(self, other: GroupElement) -> GroupElement:
        return self._data + other

    def _minus(self, other: GroupElement) -> GroupElement:
        return self._data - other

    def _less(self, first: GroupElement, second: GroupElement) -> bool:
        return self._differ(first, second) and bool(first < second)

    def _differ(self, first: GroupElement, second: GroupElement) -> bool:
        """Say whether two elements of the parent lie in different cosets."""
        return bool(self._group._representative(second - first) != self._group.parent.zero)

    def _multiple(self, n: int) -> QuotientElement:
        return QuotientElement(self._group, times(n, self._data, self._group.parent.zero))

    def _equals(self, peer: QuotientElement) -> bool:
        return not self._differ(self._data, peer._data)

    def __hash__(self) -> int:
        """Hash the components above the cut, which all members of the coset share."""
        found = components(self._group, self, ordered=False)
        return hash(tuple(pair for pair in found if pair[1] != 0)) if self else 0

    def _source(self) -> str:
        return source(self.value)

    def _typeset_(self) -> str:
        return latex.number([self.value])

    def __repr__(self) -> str:
        return f"[{short(self.value)}]"


class Quotient(DerivedGroup[QuotientElement]):
    """`G` modulo a convex subgroup `H`, in the induced order. Calling it projects an element.

    `G / H` is short for `Quotient(G, H)`. Its elements are of the class `QuotientElement`.

    Args:
        G: A library group.
        H: A `ConvexSubgroup` of `G`, a `Subgroup` that is convex, or `G` itself.

    Raises:
        InputError: if `H` is not in `G`, or is not convex.

    >>> from ordgroups import ConvexSubgroup, Lex, ZZ
    >>> G = Lex(ZZ, ZZ)
    >>> Q = Quotient(G, ConvexSubgroup(G, (0, 1)))
    >>> Q((3, 9)) == Q((3, -4)) < Q((4, 0))
    True
    """

    _has_coercions = True

    def __init__(
        self, G: OrderedAbelianGroup[GroupElement], H: OrderedAbelianGroup[GroupElement]
    ) -> None:
        self._build_on(G)
        require_group(H, "H, for which ConvexSubgroup(G, a) will do,")
        self._inner, self._subgroup, self._cut = G, H, _cut_of(H, G)
        self._zero = QuotientElement(self, G.zero)

    @property
    def parent(self) -> OrderedAbelianGroup[Any]:
        """The group that is divided."""
        return self._inner

    @property
    def subgroup(self) -> OrderedAbelianGroup[Any]:
        """The kernel of the projection."""
        return self._subgroup

    @property
    def zero(self) -> QuotientElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object, *more: object) -> QuotientElement:
        """Project an element of the parent, which may be given coordinate by coordinate."""
        if more:
            value = (value, *more)
        if isinstance(value, QuotientElement):
            if provably_equal(value.group, self):
                return value
            other = value.group
            if isinstance(other, Quotient) and provably_equal(other._inner, self._inner):
                if coarser_cut(self._cut, other._cut) != self._cut:
                    raise InputError(
                        f"{short(value)} has lost what {self} keeps. Project the original element."
                    )
                value = value._data
            elif self._join(other) is not None:
                value = value._data
        return self._outward(convert(self._inner, value))

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        """Take A/C for a subgroup of G/C, where A is a subgroup of G."""
        if not isinstance(other, Quotient):
            return None
        if not provably_equal(ambient(self._inner), ambient(other._inner)):
            return None
        if not provably_equal(self._subgroup, other._subgroup):
            return None
        if includes(self._inner, other._inner):
            return self
        if includes(other._inner, self._inner):
            return other
        with suppress(InputError):  # C need not be convex in the whole group.
            return Quotient(ambient(self._inner), self._subgroup)
        return None

    def _includes(self, other: OrderedAbelianGroup[Any]) -> bool:
        if isinstance(other, Quotient):
            return includes(self._inner, other._inner)
        return super()._includes(other)

    def _representative(self, a: GroupElement) -> GroupElement:
        """Return a simple member of the coset of `a`. For the subgroup itself, that is zero."""
        return truncate(self._inner, a, self._cut)

    def _inward(self, a: QuotientElement) -> GroupElement:
        return a._data

    def _outward(self, x: GroupElement) -> QuotientElement:
        return QuotientElement(self, self._representative(x))

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Add a combination of small elements to the projection of an element of the parent."""
        small = kit.combinations(small_positive_elements(self), self.zero, max_terms=2)
        projected = kit.elements(self._inner).map(self)
        sums: ElementStrategy = kit.st.builds(operator.add, small, projected)
        return sums

    def _arguments(self) -> tuple[object, ...]:
        return self._inner, self._subgroup

    def __eq__(self, other: object) -> bool:
        """Say whether the parents are equal, and the subgroups too."""
        if not isinstance(other, Quotient):
            return NotImplemented
        if self is other or self._inner != other._inner:
            return self is other
        return self._subgroup == other._subgroup

    __hash__ = Group.__hash__


def _cut_of(H: OrderedAbelianGroup[Any], G: OrderedAbelianGroup[Any]) -> Cut:
    """Return the cut that drops exactly H, or raise `InputError` unless H is convex in G."""
    cut: Callable[[OrderedAbelianGroup[Any]], Cut] | None = getattr(H, "_cut_in", None)
    if cut is not None:
        return cut(G)
    if provably_equal(H, G):
        return ()
    if common_group(G, H) is None or not includes(G, H):
        raise not_a_subgroup(G, H)
    if structure_of(H)._generating_set() is None:
        raise not_convex(G, H)
    return _cut_of(1 * structure_of(H), G)  # That is H again, as a `Subgroup`.


def not_a_subgroup(G: object, H: object) -> InputError:
    """Make the error for a divisor that does not lie in G."""
    return InputError(f"{short(H)} is no subgroup of {short(G)}. {_CURE}")


def not_convex(G: object, H: object) -> InputError:
    """Make the error for a subgroup by which G cannot be divided."""
    return InputError(
        f"{short(H)} is not convex in {short(G)}: it leaves out an element that lies between zero "
        f"and one of its own, so the cosets have no order. {_CURE}"
    )
