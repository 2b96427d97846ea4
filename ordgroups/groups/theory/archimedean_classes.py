"""Archimedean classes: which elements are infinitely larger than which."""

from __future__ import annotations

from contextlib import suppress
from functools import total_ordering
from operator import lt
from typing import Any

from ordgroups._inputs.exact_numbers import UnknownType
from ordgroups._inputs.operands import compare_with_infinity
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import NoCommonGroup, common_group
from ordgroups.groups.components import Path
from ordgroups.groups.conversion import convert
from ordgroups.groups.inference import infer_group, parse_entry
from ordgroups.groups.numbers import ZZ, is_real
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.structure import leading_component

AnyGroup = OrderedAbelianGroup[GroupElement]


@total_ordering
class ArchimedeanClass(Frozen):
    """The result of `archimedean_class`. Classes of elements that mix can be compared.

    Every class, that of zero too, lies strictly between −∞ and ∞.

    A class has the six comparisons and a hash, so classes can be sorted, or be the keys of a dict.

    >>> archimedean_class(0) < archimedean_class(-3) == archimedean_class("1/2")
    True
    """

    def __init__(self, group: AnyGroup, element: object) -> None:
        if is_real(group):  # All numbers but zero have the class of 1, in any group that has them.
            group, element = ZZ, int(element != 0)
        self._group, self._element = group, element
        self._path = self._path_in(group)

    def _path_in(self, group: AnyGroup) -> Any:
        """Return the path of the class in a group that holds it, or `None` for that of zero."""
        found = leading_component(group, convert(group, self._element))
        return found.path if found else None

    def _paths_beside(self, other: ArchimedeanClass) -> tuple[Path, Path] | None:
        """Return the paths of both classes in their common group, if they have one."""
        if self._group is other._group:
            return self._path, other._path
        common = common_group(self._group, other._group)
        return None if common is None else (self._path_in(common), other._path_in(common))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ArchimedeanClass):
            return NotImplemented
        if self._path is None or other._path is None:
            return self._path is other._path
        return (paths := self._paths_beside(other)) is not None and paths[0] == paths[1]

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, ArchimedeanClass):
            return compare_with_infinity(other, lt)
        if self._path is None or other._path is None:
            return other._path is not None
        if (paths := self._paths_beside(other)) is None:
            raise NoCommonGroup(
                self._group, other._group, "Convert the elements to one group first."
            )
        return paths[1] < paths[0]

    def __hash__(self) -> int:
        """Hash the path without its zeros, which a larger group adds to a constant's."""
        with suppress(TypeError):  # An index of a series need have no hash.
            return hash(tuple(key for key in self._path or () if key != 0))
        return 1

    def __repr__(self) -> str:
        if self._path is None:
            return "ArchimedeanClass(zero)"
        if self._group is ZZ:
            return "ArchimedeanClass(1)"
        return (
            f"ArchimedeanClass(place {', '.join(map(short, self._path))} of {short(self._group)})"
        )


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
    return ArchimedeanClass(infer_group([value]), value)
