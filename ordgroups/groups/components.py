"""An element's real coordinates in Hahn's embedding, and the classes that they determine.

By Hahn's embedding theorem, an element of an ordered group is a family of real *components*, and
has the sign of the first that is not zero. Each component lies at a *path*, a tuple that says where
to find it. In `Lex(ZZ, Lex(QQ, RR))`, the element (0, (5, 7)) has the component 5 at the path (1,
0), and 7 at (1, 1). A plain number has one component, at the path ().

The path of the first nonzero component names the element's Archimedean class. Paths compare as
tuples do, and a lesser path is an infinitely larger class.

A *cut* is a path at which the chain of classes is broken off. It keeps the components at lesser
paths, which are *above* it, and drops the rest: that is the quotient by a convex subgroup. The cut
`()` drops everything, and the cut `None` nothing.

A group describes itself in these terms by the methods of `ArchimedeanStructure`. Call them through
the functions below it, which deal with the trivial cases and accept a user's group too.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from fractions import Fraction
from typing import Any, Generic, NamedTuple

from ordgroups._reals import Scalar, SparseVectors
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert
from ordgroups.groups.protocol import E, OrderedAbelianGroup

Path = tuple[object, ...]  # Where a component lies.
Cut = Path | None  # The first path that is dropped, or `None` if none is.
Components = list[tuple[Path, Any]]  # Pairs (path, value), by ascending path.


class LeadingComponent(NamedTuple):
    """The first nonzero component of an element: where it lies, and its value."""

    path: Path
    coefficient: Scalar


class ArchimedeanStructure(ABC, Generic[E]):
    """What a group knows of its components and classes, beyond `+`, `-` and `<`.

    The defaults say only what follows from the operations, or from `_components` if those are real.
    Anything else they refuse.
    """

    # True if `_components` gives real numbers: `int`, `mpq` or `Real`. That is enough for
    # `archimedean_class`, `hahn_embedding`, `Subgroup`, `ConvexSubgroup` and a quotient by that.
    _has_real_components = False

    @property
    @abstractmethod
    def zero(self) -> E:
        """The neutral element."""

    @abstractmethod
    def __call__(self, value: object) -> E:
        """Convert `value` exactly, or raise `InputError`."""

    @abstractmethod
    def __contains__(self, value: object) -> bool: ...

    def _lack_error(self, what: str) -> InputError:
        """Make the error for a question that this group cannot answer."""
        return InputError(
            f"{self} lacks {what}, which cannot be found from its operations alone. Build the "
            "group from ZZ, QQ, RR, Lex, Hahn, Reversed or OrderedLattice."
        )

    def _leading_component(self, a: E) -> LeadingComponent | None:
        """Return the first nonzero component of `a`, or `None` for zero."""
        if a == self.zero:
            return None
        if not self._has_real_components:
            raise self._lack_error("known Archimedean classes")
        return next(LeadingComponent(*c) for c in self._components(a, None, True) if c[1] != 0)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        """Count the classes from the path `start` down to the cut. It may be `math.inf`."""
        raise self._lack_error("a count of its Archimedean classes")

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        """List generators of the group of the leading coefficients at a path.

        `None` means that this group of reals is not finitely generated.
        """
        raise self._lack_error("known generators for each Archimedean class")

    def _truncate(self, a: E, cut: Path) -> E:
        """Return a simple element that agrees with `a` above the cut. If zero does, it is zero."""
        leading = self._leading_component(a)
        return a if leading and leading.path < cut else self.zero

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        """Return an x for which n·x agrees with `a` above the cut, or `None` if there is none.

        Here n is at least 2, and `a` is not zero.
        """
        raise self._lack_error("a division")

    def _components(self, a: E, cut: Cut, ordered: bool) -> Components:
        """List the pairs (path, value) of `a` above the cut, by ascending path.

        The values must add path by path, and zeros may be left out. If `ordered` is true, they must
        also give the order. If not, they need only identify `a`, so a lattice may give its integer
        coordinates. By default the element is its own only component.

        Number the paths by dominance, and not by where the values are stored: the coordinate that
        decides the order first has the least path. Keep those for which `is_above(path, cut)`.
        """
        return [((), a)]

    def _component_groups(self, cut: Cut) -> list[ArchimedeanStructure[Any]]:
        """List the innermost groups, from which the components above the cut come."""
        return [self]

    def _check_hahn_embedding(self) -> None:
        """Raise `InputError` unless each element has finitely many components, all real."""
        if not self._has_real_components:
            raise InputError(
                f"The Archimedean classes of {short(self)} cannot be found from its operations "
                "alone. Build the group from ZZ, QQ, RR, Lex, Hahn, Reversed or OrderedLattice."
            )

    def _check_subgroups(self) -> None:
        """Raise `InputError` unless linear algebra on components decides subgroup membership."""
        if not self._has_real_components:
            raise InputError(
                f"Membership in a subgroup of {short(self)} cannot be decided from its "
                "operations alone. Use the group itself, or an OrderedLattice in its place."
            )

    def _rational_coordinates(self, values: list[E]) -> SparseVectors:
        """Write the values as rational vectors that have the same linear relations.

        Only a group whose components are its own elements, and not real numbers, is asked.
        """
        raise self._lack_error("rational coordinates")

    def _small_elements(self, near: Path) -> list[E]:
        """List a few small elements from several classes, for random matrices and strategies.

        If the classes are endless, choose some around the path `near`. The default tries 1, 2 and
        3.
        """
        found = []
        for n in (1, 2, 3):
            with suppress(InputError):
                found.append(convert(self, n))
        if found := [x for x in found if x != self.zero]:
            return found
        raise InputError(
            f"{self} lacks elements to draw from: it converts none of 1, 2 and 3. Draw a matrix "
            "over ZZ, and multiply it by a positive element of yours."
        )


class _UserGroup(ArchimedeanStructure[E]):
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

    def _divide(self, a: E, n: int, cut: Cut) -> E:
        """Try the elements' own `/`, and check its answer by adding it up again."""
        value: Any = a
        with suppress(TypeError, ValueError):
            part = convert(self, Fraction(value, n) if isinstance(value, int) else value / n)
            if multiple(n, part, self.zero) == a:
                return part
        raise InputError(
            f"{self} lacks an exact division of {short(a)} by {short(n)}. Multiply the other side "
            "instead, or give its elements a / that is exact."
        )

    def __repr__(self) -> str:
        return short(self._group)


def structure_of(group: OrderedAbelianGroup[E]) -> ArchimedeanStructure[E]:
    """Return the object that answers for a group: the group itself, or a wrapper for a user's."""
    return group if isinstance(group, ArchimedeanStructure) else _UserGroup(group)


def leading_component(group: OrderedAbelianGroup[E], a: E) -> LeadingComponent | None:
    """Return the first nonzero component of `a`, or `None` for zero."""
    return structure_of(group)._leading_component(a)


def count_classes(group: OrderedAbelianGroup[E], start: Path = (), cut: Cut = None) -> float:
    """Count the Archimedean classes from the path `start` down to the cut. It may be `math.inf`."""
    return structure_of(group)._count_classes(start, cut) if cut is None or start < cut else 0


def coefficient_generators(group: OrderedAbelianGroup[E], path: Path) -> list[Scalar] | None:
    """List generators of the leading coefficients at a path, or `None` if no finite list does."""
    return structure_of(group)._coefficient_generators(path)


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
    """List the pairs (path, value) of `a` above the cut. See `ArchimedeanStructure._components`."""
    return [] if cut == () or a == group.zero else structure_of(group)._components(a, cut, ordered)


def component_groups(
    group: OrderedAbelianGroup[E], cut: Cut = None
) -> list[ArchimedeanStructure[Any]]:
    """List the innermost groups that the components above the cut come from, such as `ZZ`."""
    return [] if cut == () else structure_of(group)._component_groups(cut)


def small_positive_elements(group: OrderedAbelianGroup[E], near: Path = ()) -> list[E]:
    """List a few small positive elements, from classes around the path `near`.

    The list is empty only for a trivial group.
    """
    zero = group.zero
    return [-x if x < zero else x for x in structure_of(group)._small_elements(near) if x != zero]


def is_above(path: Path, cut: Cut) -> bool:
    """Say whether the cut keeps the component at this path."""
    return cut is None or path < cut


def cut_within(key: Any, cut: Cut) -> Cut:
    """Restrict a cut to the paths that start with `key`, and take that key off them.

    The result is `None` if the cut keeps all those paths, and `()` if it drops them all.
    """
    if not cut:
        return cut
    if key == cut[0]:
        return cut[1:]
    return None if key < cut[0] else ()


def coarser_cut(first: Cut, second: Cut) -> Cut:
    """Return whichever cut drops more."""
    if first is None or second is None:
        return second if first is None else first
    return min(first, second)
