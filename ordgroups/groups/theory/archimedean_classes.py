"""Archimedean classes: which elements are infinitely larger than which."""

from __future__ import annotations

from contextlib import suppress
from functools import total_ordering
from operator import lt

from ordgroups._inputs.exact_numbers import UnknownType
from ordgroups._inputs.operands import compare_with_infinity
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group
from ordgroups.groups.coercion import common_group, infer_group, is_real, parse_entry
from ordgroups.groups.components import Path
from ordgroups.groups.conversion import convert, require_group
from ordgroups.groups.numbers import QQ
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.structure import count_classes, leading_component

AnyGroup = OrderedAbelianGroup[GroupElement]


@total_ordering
class ArchimedeanClass(Frozen):
    """The result of `archimedean_class`. Classes of elements that mix can be compared.

    Every class, that of zero too, lies strictly between −∞ and ∞.

    A class has the six comparisons and a hash, so classes can be sorted, or be the keys of a dict.

    >>> archimedean_class(0) < archimedean_class(-3) == archimedean_class("1/2")
    True
    """

    def __init__(self, group: AnyGroup, path: Path | None, is_inferred: bool) -> None:
        """Take the path of the leading component, or `None` for the class of zero.

        `is_inferred` says that the element was a plain tuple, so that its group was inferred.
        """
        self._group, self._is_inferred = group, is_inferred
        self._path = (0,) if path == () else path  # A number is a multiple of ε to the power 0.

    def _is_comparable(self, other: ArchimedeanClass) -> bool:
        """Say whether the paths of the two classes refer to the same chain of classes."""
        if self._is_inferred or other._is_inferred:
            return _match_by_coordinates(self._group, other._group)
        return _share_classes(self._group, other._group)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ArchimedeanClass):
            return NotImplemented
        if self._path is None or other._path is None:
            return self._path is other._path
        return self._is_comparable(other) and self._path == other._path

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, ArchimedeanClass):
            return compare_with_infinity(other, lt)
        if self._path is None or other._path is None:
            return other._path is not None
        if not self._is_comparable(other):
            raise TypeError(
                f"Classes of {short(self._group)} and of {short(other._group)} do not compare. "
                "Convert the elements to one group first."
            )
        return other._path < self._path

    def __hash__(self) -> int:
        with suppress(TypeError):  # An index of a series need have no hash.
            return hash(self._path or 0)
        return 1

    def __repr__(self) -> str:
        if self._path is None:
            return "ArchimedeanClass(zero)"
        place = "" if is_real(self._group) else f"place {', '.join(map(short, self._path))} of "
        return f"ArchimedeanClass({place}{short(self._group)})"


def _match_by_coordinates(first: AnyGroup, second: AnyGroup) -> bool:
    """Apply `_share_classes` to each coordinate, if both groups are groups of tuples.

    A plain tuple does not say which of ZZ, QQ and RR its coordinates come from.
    """
    ours, theirs = (G._tuple_factors() if isinstance(G, Group) else () for G in (first, second))
    if ours and theirs:
        return len(ours) == len(theirs) and all(map(_match_by_coordinates, ours, theirs))
    return _share_classes(first, second)


def _share_classes(first: AnyGroup, second: AnyGroup) -> bool:
    """Say whether the classes of two groups can be compared.

    All real numbers have one class, which is also that of the constants of Q(ε) or of a
    series. An iterated series has longer paths than its coefficients, so those do not compare.
    """
    groups = [QQ if is_real(G) else G for G in (first, second)]
    if (common := common_group(*groups)) is None:
        return False
    if isinstance(common, Group) and any(map(common._extends, groups)):
        one = leading_component(common, common(1))
        return one is not None and len(one.path) <= 1
    return True


def archimedean_class(a: object) -> ArchimedeanClass:
    """The class of the elements that are neither infinitely larger nor smaller than `a`.

    Two elements a and b share a class if `|a| ≤ n·|b|` and `|b| ≤ n·|a|` for some integer n. The
    infinitely larger element has the greater class, and zero the least.

    Args:
        a: An element of a library group, a number, or a tuple for an element of `Lex`.

    Returns:
        An `ArchimedeanClass`.

    Raises:
        InputError: for an element of your own group, whose operations do not reveal its classes.

    >>> archimedean_class((0, 10**9)) < archimedean_class((-1, 0)) == archimedean_class((7, 7))
    True
    """
    try:
        value = parse_entry(a)
    except UnknownType as error:
        raise InputError(
            f"{short(a)} is in no library group, and a group of your own lacks known Archimedean "
            "classes. Pass G(value), for a G built from ZZ, QQ, RR, Lex or Hahn."
        ) from error
    group = infer_group([value])
    found = leading_component(group, convert(group, value))
    return ArchimedeanClass(group, found.path if found else None, isinstance(value, tuple))


def archimedean_rank(G: AnyGroup) -> int | float:
    """The number of Archimedean classes besides that of zero, or `math.inf`.

    Args:
        G: A library group.

    Raises:
        InputError: if a group of your own is part of `G`.
        UndecidedError: if the rank hangs on an unproved independence, as of e and π.

    >>> from ordgroups import Hahn, Lex, QQ, RR, Subgroup, ZZ
    >>> G = Lex(ZZ, RR)
    >>> [archimedean_rank(x) for x in (G, Subgroup(G, [(1, 1)]), Hahn(QQ))]
    [2, 1, inf]
    """
    require_group(G, "G")
    return count_classes(G)
