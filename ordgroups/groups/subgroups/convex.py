"""Convex subgroups: those that contain every element between zero and one of their own.

Each is given by its greatest Archimedean class, and holds that class and all the smaller ones.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress

from ordgroups._support.text import short
from ordgroups._support.three_valued import all_hold, provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.components import Cut, Path
from ordgroups.groups.conversion import convert, convert_at
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    count_classes,
    leading_component,
    small_positive_elements,
    truncate,
)
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.operations import SubgroupBase, includes, vanishes_above
from ordgroups.groups.subgroups.subgroup import Subgroup


class ConvexSubgroup(SubgroupBase[E]):
    """The elements x of `G` with `|x| ≤ n·|a|` for some n. They remain elements of `G`.

    It has `==`, `<=`, `<`, `&` and `+` as a `Subgroup` does, and `G / H` is the quotient by it.

    Args:
        G: A library group.
        a: An element of `G`. Zero gives the trivial subgroup.

    Raises:
        InputError: if `a` is not in `G`, or its Archimedean class is not known.

    >>> from ordgroups import Lex, ZZ
    >>> H = ConvexSubgroup(Lex(ZZ, ZZ), (0, 1))
    >>> (0, -10**9) in H, (1, 0) in H
    (True, False)
    """

    def __init__(self, G: OrderedAbelianGroup[E], a: object) -> None:
        self._build_on(G)
        self._inner, self._generator = G, convert_at(G, a, "The element a")
        found = leading_component(G, self._generator)
        # The path of the class of the generator, or `None` for the trivial subgroup.
        self._greatest_class: Cut = found.path if found else None

    def __call__(self, value: object) -> E:
        a = convert(self._inner, value)
        if not self._is_member(a):
            raise InputError(
                f"{short(value)} is not in {self}: it exceeds every multiple of "
                f"{short(self._generator)} in size. Use the parent group."
            )
        return a

    def _is_member(self, a: E) -> bool:
        """Say whether an element of the parent has no component above our greatest class."""
        return bool(truncate(self._inner, a, self._greatest_class) == self.zero)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return (
            0
            if self._greatest_class is None
            else count_classes(self._inner, max(start, self._greatest_class), cut)
        )

    def _small_elements(self, near: Path) -> list[E]:
        """Take the parent's that lie inside, and the generator if none of them is in its class."""
        if self._greatest_class is None:
            return []
        inside = list(
            filter(
                self._is_member,
                small_positive_elements(self._inner, max(near, self._greatest_class)),
            )
        )
        leading = (leading_component(self._inner, x) for x in inside)
        return (
            inside
            if any(x and x.path == self._greatest_class for x in leading)
            else [self._generator, *inside]
        )

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Add a combination of small elements to an element of the parent, if that lies inside."""
        inside = kit.elements(self._inner).map(lambda x: x if x in self else self.zero)
        small = kit.combinations(small_positive_elements(self), self.zero, max_terms=2)
        sums: ElementStrategy = kit.st.builds(operator.add, small, inside)
        return sums

    def _arguments(self) -> tuple[object, ...]:
        return self._inner, self._generator

    def _includes(self, other: OrderedAbelianGroup[E]) -> bool:
        return all_hold(
            lambda: vanishes_above(other, self._greatest_class),
            lambda: includes(self._root(), other),
        )

    def _has_same_elements(self, other: OrderedAbelianGroup[E]) -> bool:
        if isinstance(other, ConvexSubgroup):
            if self._greatest_class != other._greatest_class:
                return False
            if provably_equal(self._root(), other._root()):
                return True
        return super()._has_same_elements(other)

    def _is_convex_in(self, G: OrderedAbelianGroup[E], top: E) -> bool:
        return includes(self, ConvexSubgroup(G, top))

    def _root(self) -> OrderedAbelianGroup[E]:
        """Return the first parent that is no `ConvexSubgroup`. We are convex in that too."""
        return self._inner._root() if isinstance(self._inner, ConvexSubgroup) else self._inner

    def _dominant_elements(self) -> Sequence[E]:
        return [self._generator]

    def _known_generators(self) -> Sequence[E] | None:
        root = self._root()
        return self._part_of(root) if isinstance(root, FinitelyGenerated) else None

    def _part_of(self, group: FinitelyGenerated[E]) -> Sequence[E]:
        """List generators of the elements of `group` that have no class above our greatest."""
        return [] if self._greatest_class is None else group._generators_from(self._greatest_class)

    def _nested(self, other: SubgroupBase[E]) -> tuple[SubgroupBase[E], SubgroupBase[E]] | None:
        """Return the smaller subgroup and the larger, if one is known to include the other."""
        for smaller, larger in ((self, other), (other, self)):
            with suppress(UndecidedError):
                if includes(larger, smaller):
                    return smaller, larger
        return None

    def _intersection(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        """Take the smaller. If neither is, intersect with our root and drop the large classes."""
        if nested := self._nested(other):
            return nested[0]
        if isinstance(other, ConvexSubgroup) and isinstance(self._root(), Subgroup):
            return other._intersection(_as_subgroup(self))
        common = _as_subgroup(other & self._root())
        return Subgroup(self._common_parent(other), common._hermite_basis(self._part_of(common))[0])

    def _sum(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        if nested := self._nested(other):
            return nested[1]
        return _as_subgroup(self)._sum(_as_subgroup(other))


def _as_subgroup(group: SubgroupBase[E]) -> Subgroup[E]:
    """Write a subgroup by finitely many generators, or raise `InputError`."""
    if (generators := group._known_generators()) is not None:
        return Subgroup(group.parent, generators)
    candidate = Subgroup(group.parent, small_positive_elements(group))
    if includes(candidate, group):
        return candidate
    raise InputError(
        f"The result is neither of the two subgroups, and no finite list of generators is known "
        f"for {short(group)}. Put a Subgroup in its place."
    )
