"""Ask any group, a user's too, about its components and its Archimedean classes.

`components.py` explains the terms. Each function here settles the trivial cases, and then calls the
method of `Group` that has its name. `DerivedGroup` answers them all for a group made from another.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from ordgroups._reals import SparseVectors
from ordgroups._support.text import short
from ordgroups.groups.base import Group
from ordgroups.groups.components import (
    Components,
    Cut,
    LeadingComponent,
    Path,
    coarser_cut,
    component_coordinates,
)
from ordgroups.groups.layers import Layer
from ordgroups.groups.protocol import E, OrderedAbelianGroup


class _UserGroup(Group[E]):
    """A wrapper that gives a user's group the default answers."""

    def __init__(self, group: OrderedAbelianGroup[E]) -> None:
        self._group = group

    @property
    def zero(self) -> E:
        return self._group.zero

    def __call__(self, value: object) -> E:
        return self._group(value)

    def __contains__(self, value: object) -> bool:
        return value in self._group

    def __repr__(self) -> str:
        return short(self._group)


def structure_of(group: OrderedAbelianGroup[E]) -> Group[E]:
    """Return the object that answers for a group: the group itself, or a wrapper for a user's."""
    return group if isinstance(group, Group) else _UserGroup(group)


def leading_component(group: OrderedAbelianGroup[E], a: E) -> LeadingComponent | None:
    """Return the first nonzero component of `a`, or `None` for zero."""
    return structure_of(group)._leading_component(a)


def layers(group: OrderedAbelianGroup[E], start: Path = (), cut: Cut = None) -> list[Layer]:
    """Describe the Archimedean classes from the path `start` down to the cut."""
    return structure_of(group)._layers(start, cut) if cut is None or start < cut else []


def truncate(group: OrderedAbelianGroup[E], a: E, cut: Cut) -> E:
    """Return a simple element that agrees with `a` above the cut. If zero does, it is zero."""
    if cut is None:
        return a
    return structure_of(group)._truncate(a, cut) if cut else group.zero


def divide_exactly(group: OrderedAbelianGroup[E], a: E, n: int, cut: Cut = None) -> E | None:
    """For n ≠ 0, find an x for which n·x agrees with `a` above the cut, or return `None`."""
    if cut == () or a == group.zero:
        return group.zero
    a = -a if n < 0 else a
    return a if abs(n) == 1 else structure_of(group)._divide(a, abs(n), cut)


def components(
    group: OrderedAbelianGroup[E], a: E, cut: Cut = None, ordered: bool = True
) -> Components:
    """List the pairs (path, value) of `a` above the cut. See `Group._components`."""
    return [] if cut == () or a == group.zero else structure_of(group)._components(a, cut, ordered)


def component_groups(group: OrderedAbelianGroup[E], cut: Cut = None) -> list[Group[Any]]:
    """List the innermost groups that the components above the cut come from, such as `ZZ`."""
    return [] if cut == () else structure_of(group)._component_groups(cut)


def has_real_components(group: OrderedAbelianGroup[E]) -> bool:
    """Say whether a group declares that all its components are real numbers."""
    return all(part._has_real_components for part in component_groups(group))


def small_positive_elements(group: OrderedAbelianGroup[E], near: Path = ()) -> list[E]:
    """List a few small positive elements, from classes around the path `near`.

    The list is empty only for a trivial group.
    """
    zero = group.zero
    return [-x if x < zero else x for x in structure_of(group)._small_elements(near) if x != zero]


def rational_vectors(
    group: OrderedAbelianGroup[E], elements: Sequence[E], cut: Cut = None
) -> tuple[SparseVectors, bool]:
    """Write elements as rational vectors, and say whether their basis is proved independent.

    A linear relation among the vectors always holds among the elements, above the cut. The converse
    needs the independence. Each key is a pair, which starts with the rank of its path.
    """
    cells = [
        (path, k, x)
        for k, a in enumerate(elements)
        for path, x in components(group, a, cut, ordered=False)
        if type(x) is not int or x
    ]
    try:
        cells.sort(key=itemgetter(0))  # A dict would not do, because an index may be unhashable.
    except TypeError:  # Nor need the indices of two series be comparable.
        paths = [path for path, _, _ in cells]
        cells.sort(key=lambda cell: paths.index(cell[0]))
    vectors: SparseVectors = [{} for _ in elements]
    independent = True
    for place, (_, column) in enumerate(groupby(cells, itemgetter(0))):
        _, owners, values = zip(*column)
        found, proved = component_coordinates(values)
        independent = independent and proved
        for k, vector in zip(owners, found):
            vectors[k].update({(place, key): q for key, q in vector.items()})
    return vectors, independent


class DerivedGroup(Group[E]):
    """A group whose components are those of an inner group, as a subgroup's or a quotient's are.

    `_inward` and `_outward` take an element there and back, and keep the order.
    """

    _inner: OrderedAbelianGroup[Any]
    _cut: Cut = None  # The components of the inner group from here on are dropped.

    def _inward(self, a: E) -> Any:
        return a

    def _outward(self, x: Any) -> E:
        element: E = x
        return element

    def _leading_component(self, a: E) -> LeadingComponent | None:
        return leading_component(self._inner, truncate(self._inner, self._inward(a), self._cut))

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        found = layers(self._inner, start, coarser_cut(cut, self._cut))
        return [layer.mapped(self._outward) for layer in found]

    def _truncate(self, a: E, cut: Path) -> E:
        return self._outward(truncate(self._inner, self._inward(a), coarser_cut(cut, self._cut)))

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        part = divide_exactly(self._inner, self._inward(a), n, coarser_cut(cut, self._cut))
        return None if part is None else self._outward(part)

    def _components(self, a: E, cut: Cut, ordered: bool) -> Components:
        return components(self._inner, self._inward(a), coarser_cut(cut, self._cut), ordered)

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        return component_groups(self._inner, coarser_cut(cut, self._cut))

    def _small_elements(self, near: Path) -> list[E]:
        small = small_positive_elements(self._inner, near or self._cut or ())
        return list(map(self._outward, small))
