"""Convex subgroups: those that contain every element between zero and one of their own.

Each is given by its greatest Archimedean class, and holds that class and all the smaller ones.

Decide whether a subgroup is convex, and which Archimedean classes it contains.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups._support.three_valued import all_hold, provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import ambient
from ordgroups.groups.coercion import is_real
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
from ordgroups.groups.conversion import convert, convert_at
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.operations import SubgroupBase, includes, vanishes_above
from ordgroups.groups.subgroups.subgroup import Subgroup, generate_all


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
        self._parent, self._generator = G, convert_at(G, a, "The element a")
        found = leading_component(G, self._generator)
        # The path of the class of the generator, or `None` for the trivial subgroup.
        self._greatest_class: Cut = found.path if found else None

    def __call__(self, value: object) -> E:
        a = convert(self._parent, value)
        if not self._is_member(a):
            raise InputError(
                f"{short(value)} is not in {self}: it exceeds every multiple of "
                f"{short(self._generator)} in size. Use the parent group."
            )
        return a

    def _is_member(self, a: E) -> bool:
        """Say whether an element of the parent has no component above our greatest class."""
        return bool(truncate(self._parent, a, self._greatest_class) == self.zero)

    def _leading_component(self, a: E) -> LeadingComponent | None:
        return leading_component(self._parent, a)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return (
            0
            if self._greatest_class is None
            else count_classes(self._parent, max(start, self._greatest_class), cut)
        )

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        return coefficient_generators(self._parent, path)

    def _truncate(self, a: E, cut: Path) -> E:
        return truncate(self._parent, a, cut)

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        return divide_exactly(self._parent, a, n, cut)

    def _components(self, a: E, cut: Cut, ordered: bool) -> Components:
        return components(self._parent, a, cut, ordered)

    def _component_groups(self, cut: Cut) -> list[ArchimedeanStructure[Any]]:
        return component_groups(self._parent, cut)

    def _small_elements(self, near: Path) -> list[E]:
        """Take the parent's that lie inside, and the generator if none of them is in its class."""
        if self._greatest_class is None:
            return []
        inside = list(
            filter(
                self._is_member,
                small_positive_elements(self._parent, max(near, self._greatest_class)),
            )
        )
        leading = (leading_component(self._parent, x) for x in inside)
        return (
            inside
            if any(x and x.path == self._greatest_class for x in leading)
            else [self._generator, *inside]
        )

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Add a combination of small elements to an element of the parent, if that lies inside."""
        inside = kit.elements(self._parent).map(lambda x: x if x in self else self.zero)
        small = kit.combinations(small_positive_elements(self), self.zero, max_terms=2)
        sums: ElementStrategy = kit.st.builds(operator.add, small, inside)
        return sums

    def _arguments(self) -> tuple[object, ...]:
        return self._parent, self._generator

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

    def _root(self) -> OrderedAbelianGroup[E]:
        """Return the first parent that is no `ConvexSubgroup`. We are convex in that too."""
        return self._parent._root() if isinstance(self._parent, ConvexSubgroup) else self._parent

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


AnyGroup = OrderedAbelianGroup[GroupElement]

_CURE = "Use ConvexSubgroup(G, a), with the largest element a that is to become zero."


def convex_subgroup_cut(G: AnyGroup, H: AnyGroup) -> Cut:
    """Return the cut that drops exactly H, or raise `InputError` unless H is convex in G.

    The cut is the path of the greatest class of H. It is `()` if H is G itself, and `None` if H is
    trivial.
    """
    if not isinstance(H, ConvexSubgroup) and provably_equal(H, G):
        return ()
    (g_parent, g_start), (h_parent, h_start) = _unwrap(G), _unwrap(H)
    if ambient(G) != ambient(H) and not (is_real(G) and is_real(H)):
        raise _not_a_subgroup(G, H)
    if h_start is None:
        return None
    if provably_equal(g_parent, h_parent):
        # Both are convex in one group, so the smaller is convex in the other.
        if g_start is None or h_start < g_start:
            raise _not_a_subgroup(G, H)
        return h_start
    h_parent = Subgroup(ZZ, [1]) if h_parent is ZZ else h_parent
    if isinstance(h_parent, FinitelyGenerated):
        return _cut_from_generators(G, H, h_parent, h_start)
    # H cannot be convex in G. It remains to choose the error: QQ lies in RR, but not RR in QQ.
    is_inside = (
        is_real(G)
        and all(x in G for x in small_positive_elements(h_parent))
        and ambient(G) is g_parent
    )
    raise _not_convex(G, H) if is_inside else _not_a_subgroup(G, H)


def _cut_from_generators(
    G: AnyGroup, H: AnyGroup, parent: FinitelyGenerated[GroupElement], start: Path
) -> Cut:
    """Find the cut of H, which is the part of a finitely generated group from `start` on."""
    generators = parent._generators_from(start)
    if not all(x in G for x in generators):
        raise _not_a_subgroup(G, H)
    paths = [found.path for x in generators if (found := leading_component(parent, x))]
    if not paths:
        return None
    if ambient(G) is not ambient(H) and not is_real(G):
        parent = Subgroup(G, generators)  # An equal lattice may scale the coefficients otherwise.
    if not _fills_classes(G, parent, paths):
        raise _not_convex(G, H)
    return paths[0]


def _unwrap(group: AnyGroup) -> tuple[AnyGroup, Cut]:
    """Return the first parent that is no `ConvexSubgroup`, and the path where `group` starts in it.

    The path is `()` for a group that is its own such parent, and `None` for a trivial subgroup.
    """
    if isinstance(group, ConvexSubgroup):
        return group._root(), group._greatest_class
    return group, ()


def _fills_classes(G: AnyGroup, H: FinitelyGenerated[GroupElement], paths: list[Path]) -> bool:
    """Say whether H has every class of G from `paths[0]` down, with all its leading coefficients.

    That is what it takes for this part of H to be convex. `paths` lists its classes.
    """
    if count_classes(G, paths[0]) != count_classes(H, paths[0]):
        return False
    return all(
        generate_all(H._coefficient_generators(path), coefficient_generators(G, path))
        for path in paths
    )


def _not_a_subgroup(G: AnyGroup, H: AnyGroup) -> InputError:
    return InputError(f"{short(H)} is no subgroup of {short(G)}. {_CURE}")


def _not_convex(G: AnyGroup, H: AnyGroup) -> InputError:
    return InputError(
        f"{short(H)} is not convex in {short(G)}: it leaves out an element that lies between zero "
        f"and one of its own, so the cosets have no order. {_CURE}"
    )
