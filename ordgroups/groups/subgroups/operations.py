"""What `Subgroup` and `ConvexSubgroup` share: equality, inclusion, intersection and sum.

Subgroups compare by their elements, whatever parents they name, if they lie in one whole group.
That whole group, their `ambient`, may itself be either operand.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ordgroups._linear import relations
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups._support.three_valued import all_hold, holds_for_all, provably_equal
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.components import Cut, Path
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure import (
    DerivedGroup,
    components,
    count_classes,
    leading_component,
    small_positive_elements,
)
from ordgroups.groups.subgroups.quotient import Quotient, not_a_subgroup, not_convex


class SubgroupBase(DerivedGroup[E]):
    """A group whose elements are some of those of its parent."""

    _inner: OrderedAbelianGroup[E]

    @property
    def parent(self) -> OrderedAbelianGroup[E]:
        """The group that this one lies in."""
        return self._inner

    @property
    def zero(self) -> E:
        """The neutral element."""
        return self._inner.zero

    def _ambient(self) -> OrderedAbelianGroup[E]:
        return ambient(self._inner)

    @abstractmethod
    def _includes(self, other: OrderedAbelianGroup[E]) -> bool:
        """Say whether we hold every element of `other`, which has the same ambient group."""

    @abstractmethod
    def _dominant_elements(self) -> Sequence[E]:
        """List a few of our elements, among them one of our greatest Archimedean class."""

    @abstractmethod
    def _known_generators(self) -> Sequence[E] | None:
        """List generators, or return `None` if the arguments do not supply any."""

    @abstractmethod
    def _intersection(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        """Intersect with a subgroup of the same ambient group."""

    @abstractmethod
    def _sum(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        """Add a subgroup of the same ambient group."""

    @abstractmethod
    def _is_convex_in(self, G: OrderedAbelianGroup[E], top: E) -> bool:
        """Say whether we hold all of G from the class of `top` down, which is our greatest."""

    def _cut_in(self, G: OrderedAbelianGroup[E]) -> Cut:
        """Return the cut of G that drops exactly this subgroup, or raise `InputError`."""
        if ambient(self) != ambient(G) or not includes(G, self):
            raise not_a_subgroup(G, self)
        top = max((max(a, -a) for a in self._dominant_elements()), default=self.zero)
        if (found := leading_component(G, top)) is None:
            return None
        if not self._is_convex_in(G, top):
            raise not_convex(G, self)
        return found.path

    def _has_same_elements(self, other: OrderedAbelianGroup[E]) -> bool:
        """Decide equality with a group of the same ambient group, by inclusion both ways."""
        return all_hold(lambda: includes(other, self), lambda: includes(self, other))

    def _common_parent(self, other: SubgroupBase[E]) -> OrderedAbelianGroup[E]:
        """Return the parent of both subgroups, or their ambient group if they name two."""
        return self._inner if provably_equal(self._inner, other._inner) else ambient(self)

    def _is_operand(self, other: object) -> bool:
        """Say whether `other` is a group at all, and refuse one that lies elsewhere."""
        if not _is_group(other):
            return False
        group: Any = other
        if ambient(self) != ambient(group):
            raise InputError(
                f"{short(self)} lies in {short(ambient(self))}, and {short(other)} in "
                f"{short(ambient(group))}. Build both as subgroups of one group."
            )
        return True

    def __eq__(self, other: Any) -> bool:
        """Say whether two groups inside one whole group have the same elements.

        >>> from ordgroups import QQ, Subgroup
        >>> Subgroup(QQ, ["1/2", "1/3"]) == Subgroup(QQ, ["1/6"])
        True
        """
        if self is other:
            return True
        if not _is_group(other):
            return NotImplemented
        ours, theirs = ambient(self), ambient(other)
        return (ours is theirs or ours == theirs) and self._has_same_elements(other)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Hash as the ambient group does, unless we are plainly not convex in it.

        A subgroup may equal that group, or a convex subgroup of it, and in general it takes a proof
        to tell. But among tuples of rationals, a convex subgroup that is finitely generated has
        only 0 or Z as its image in each coordinate. Any other images go into the hash.
        """
        try:
            code = hash(ambient(self))
        except TypeError:  # A user's group need have no hash.
            return 0
        images: dict[Path, list[mpq]] = {}
        with suppress(InputError):  # Finding generators may pass a size limit.
            for a in (has_rational_coordinates(ambient(self)) and self._known_generators()) or ():
                for path, x in components(self, a):
                    images.setdefault(path, []).append(mpq(x))
        steps = {path: relations.rational_gcd(values) for path, values in images.items()}
        unusual = frozenset(pair for pair in steps.items() if pair[1] not in (0, 1))
        return hash((code, unusual)) if unusual else code

    def __le__(self, other: OrderedAbelianGroup[E]) -> bool:
        """Say whether every element of this subgroup lies in the other.

        >>> from ordgroups import Subgroup, ZZ
        >>> Subgroup(ZZ, [6]) <= Subgroup(ZZ, [2]) < ZZ
        True
        """
        return includes(other, self) if self._is_operand(other) else NotImplemented

    def __ge__(self, other: OrderedAbelianGroup[E]) -> bool:
        return includes(self, other) if self._is_operand(other) else NotImplemented

    def __lt__(self, other: OrderedAbelianGroup[E]) -> bool:
        return _strictly_includes(other, self) if self._is_operand(other) else NotImplemented

    def __gt__(self, other: OrderedAbelianGroup[E]) -> bool:
        return _strictly_includes(self, other) if self._is_operand(other) else NotImplemented

    def __and__(self, other: OrderedAbelianGroup[E]) -> SubgroupBase[E]:
        """Return the subgroup of the elements that lie in both.

        >>> from ordgroups import Subgroup, ZZ
        >>> Subgroup(ZZ, [4]) & Subgroup(ZZ, [6])
        Subgroup(ZZ, (12,))
        """
        if not self._is_operand(other):
            return NotImplemented
        return self._intersection(other) if isinstance(other, SubgroupBase) else self

    __rand__ = __and__

    def __add__(self, other: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
        """Return the least subgroup that holds both.

        >>> from ordgroups import Subgroup, ZZ
        >>> Subgroup(ZZ, [4]) + Subgroup(ZZ, [6])
        Subgroup(ZZ, (2,))
        """
        if not self._is_operand(other):
            return NotImplemented
        return self._sum(other) if isinstance(other, SubgroupBase) else other

    def __radd__(self, other: OrderedAbelianGroup[E] | int) -> OrderedAbelianGroup[E]:
        if isinstance(other, int):  # `sum` starts from 0.
            return self if other == 0 else NotImplemented
        return self.__add__(other)

    def __truediv__(self, other: Any) -> Any:
        return Quotient(self, other) if _is_group(other) else NotImplemented

    def __rtruediv__(self, other: Any) -> Any:
        """Return `Quotient(other, self)`.

        >>> from ordgroups import ConvexSubgroup, Lex, ZZ
        >>> G = Lex(ZZ, ZZ)
        >>> (G / ConvexSubgroup(G, (0, 1)))((3, 9))
        [(3, 0)]
        """
        return Quotient(other, self) if _is_group(other) else NotImplemented


def _is_group(value: object) -> bool:
    return isinstance(value, Group) or (
        isinstance(value, OrderedAbelianGroup) and not isinstance(value, type)
    )


def has_rational_coordinates(group: OrderedAbelianGroup[Any]) -> bool:
    """Say whether a group equals ZZ, QQ, or a `Lex` of such groups."""
    whole = ambient(group)
    factors = whole._tuple_factors() if isinstance(whole, Group) else ()
    is_rational = all(map(has_rational_coordinates, factors)) if factors else whole in (ZZ, QQ)
    return is_rational and includes(group, whole)


def includes(larger: OrderedAbelianGroup[E], smaller: OrderedAbelianGroup[E]) -> bool:
    """Say whether one group holds another, given that their ambient groups are equal."""
    return larger is smaller or not isinstance(larger, SubgroupBase) or larger._includes(smaller)


def _strictly_includes(larger: OrderedAbelianGroup[E], smaller: OrderedAbelianGroup[E]) -> bool:
    return all_hold(lambda: includes(larger, smaller), lambda: not includes(smaller, larger))


def vanishes_above(group: OrderedAbelianGroup[E], cut: Cut) -> bool:
    """Say whether a group has no Archimedean class above the cut."""

    def is_below(a: E) -> bool:
        if cut is None:
            return bool(a == group.zero)
        found = leading_component(group, a)
        return found is None or found.path >= cut

    if isinstance(group, SubgroupBase):
        return holds_for_all(is_below, group._dominant_elements())
    with suppress(InputError, UndecidedError):  # One element often settles it, in any group.
        if not holds_for_all(is_below, small_positive_elements(group)):
            return False
    try:
        return count_classes(group, (), cut) == 0
    except InputError as error:
        raise UndecidedError(f"A subgroup may or may not be the whole group. {error}") from error
