"""Quotients by a convex subgroup, in which infinitely small differences are forgotten."""

from __future__ import annotations

import operator
from contextlib import suppress
from typing import Any

from ordgroups._display import latex
from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.base import Group
from ordgroups.groups.components import (
    ArchimedeanStructure,
    Components,
    Cut,
    LeadingComponent,
    Path,
    coarser_cut,
    coefficient_generators,
    component_groups,
    components,
    count_classes,
    divide_exactly,
    leading_component,
    small_positive_elements,
    truncate,
)
from ordgroups.groups.conversion import convert, require_group
from ordgroups.groups.elements import Element
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.subgroups.convex import convex_subgroup_cut
from ordgroups.groups.subgroups.operations import vanishes_above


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

    def __eq__(self, other: object) -> bool:
        if (peer := self._peer(other)) is None:
            return self._compare_outside(other, operator.eq)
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


class Quotient(Group[QuotientElement]):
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

    def __init__(
        self, G: OrderedAbelianGroup[GroupElement], H: OrderedAbelianGroup[GroupElement]
    ) -> None:
        self._build_on(G)
        require_group(H, "H, for which ConvexSubgroup(G, a) will do,")
        self._parent, self._subgroup, self._cut = G, H, convex_subgroup_cut(G, H)
        self._zero = QuotientElement(self, G.zero)

    @property
    def parent(self) -> OrderedAbelianGroup[Any]:
        """The group that is divided."""
        return self._parent

    @property
    def subgroup(self) -> OrderedAbelianGroup[Any]:
        """The kernel of the projection."""
        return self._subgroup

    @property
    def zero(self) -> QuotientElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object) -> QuotientElement:
        if isinstance(value, QuotientElement):
            if provably_equal(value.group, self):
                return value
            other = value.group
            if isinstance(other, Quotient) and provably_equal(other._parent, self._parent):
                if coarser_cut(self._cut, other._cut) != self._cut:
                    raise InputError(
                        f"{short(value)} has lost what {self} keeps. Project the original element."
                    )
                value = value._data
        return QuotientElement(self, self._representative(convert(self._parent, value)))

    def _representative(self, a: GroupElement) -> GroupElement:
        """Return a simple member of the coset of `a`. For the subgroup itself, that is zero."""
        return truncate(self._parent, a, self._cut)

    def _leading_component(self, a: QuotientElement) -> LeadingComponent | None:
        return leading_component(self._parent, a.value)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return count_classes(self._parent, start, coarser_cut(cut, self._cut))

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        return coefficient_generators(self._parent, path)

    def _truncate(self, a: QuotientElement, cut: Path) -> QuotientElement:
        return QuotientElement(self, truncate(self._parent, a._data, coarser_cut(cut, self._cut)))

    def _divide(self, a: QuotientElement, n: int, cut: Cut) -> QuotientElement | None:
        part = divide_exactly(self._parent, a._data, n, coarser_cut(cut, self._cut))
        return None if part is None else QuotientElement(self, part)

    def _components(self, a: QuotientElement, cut: Cut, ordered: bool) -> Components:
        return components(self._parent, a._data, coarser_cut(cut, self._cut), ordered)

    def _component_groups(self, cut: Cut) -> list[ArchimedeanStructure[Any]]:
        return component_groups(self._parent, coarser_cut(cut, self._cut))

    def _small_elements(self, near: Path) -> list[QuotientElement]:
        return [self(x) for x in small_positive_elements(self._parent, near or self._cut or ())]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Add a combination of small elements to the projection of an element of the parent."""
        small = kit.combinations(small_positive_elements(self), self.zero, max_terms=2)
        projected = kit.elements(self._parent).map(self)
        sums: ElementStrategy = kit.st.builds(operator.add, small, projected)
        return sums

    def _arguments(self) -> tuple[object, ...]:
        return self._parent, self._subgroup

    def __eq__(self, other: object) -> bool:
        """Say whether the parents are equal, and the subgroups too."""
        if not isinstance(other, Quotient):
            return NotImplemented
        return self is other or (self._parent == other._parent and self._has_same_kernel(other))

    def _has_same_kernel(self, other: Quotient) -> bool:
        """Compare the cuts. The whole group has two: `()`, and the path of its greatest class."""
        if self._cut == other._cut:
            return True
        return () in (self._cut, other._cut) and all(
            vanishes_above(Q._parent, Q._cut) for Q in (self, other) if Q._cut != ()
        )

    def __hash__(self) -> int:
        with suppress(TypeError):  # A user's group need have no hash.
            return hash(self._parent)
        return 0
