"""Infer the least group that holds some values, or the products from two groups.

The rule for two groups is `base.common_group`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

from ordgroups._reals import Real, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, NoCommonGroup, ambient, common_group
from ordgroups.groups.elements import Element
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup

# Each of these includes the one before.
_NUMBER_GROUPS: tuple[OrderedAbelianGroup[GroupElement], ...] = (ZZ, QQ, RR)
_GROUP_OF_TYPE: dict[type, OrderedAbelianGroup[GroupElement]] = {int: ZZ, mpq: QQ, Real: RR}


def exact_value(value: object) -> Any:
    """Convert a number to an `int`, `mpq` or `Real`. Return a library element as it is."""
    return value if isinstance(value, Element) else to_scalar(value)


def parse_entry(value: object) -> object:
    """Turn the numbers in a value into `int`, `mpq` or `Real`. Tuples keep their shape."""
    if type(value) in _GROUP_OF_TYPE or isinstance(value, Element):
        return value
    if not isinstance(value, tuple):
        return to_scalar(value)
    items_left = limits.COORDINATES

    def descend(item: object, depth: int) -> object:
        nonlocal items_left
        items_left -= 1
        if items_left < 0 or depth > limits.NESTING:
            raise InputError(
                f"A tuple is past the limits of {limits.NESTING} levels of nesting and "
                f"{limits.COORDINATES:,} coordinates. Flatten it, or use Hahn."
            )
        return (
            tuple(descend(x, depth + 1) for x in item)
            if isinstance(item, tuple)
            else parse_entry(item)
        )

    return descend(value, 0)


def infer_group(values: Iterable[object]) -> OrderedAbelianGroup[Any]:
    """Choose the group for values that `parse_entry` has read.

    Numbers give the least of ZZ, QQ and RR that holds them, library elements give their own group,
    and tuples give a `Lex`. Values that do not fit that group are left for the conversion to
    report, since it knows where they stand.
    """
    values = list(values)
    kinds = set(map(type, values))
    if kinds <= _GROUP_OF_TYPE.keys():
        return max((_GROUP_OF_TYPE[kind] for kind in kinds), key=_NUMBER_GROUPS.index, default=ZZ)
    if own := [x.group for x in values if isinstance(x, Element)]:
        group: Group[Any] = reduce(_larger_group, own)
        for kind in (mpq, Real) if group._is_number_ring else ():
            wider = common_group(group, _GROUP_OF_TYPE[kind]) if kind in kinds else None
            if wider not in (None, group) and not all(
                x in group for x in values if type(x) is kind
            ):
                group = wider
        return group
    tuples = [x for x in values if isinstance(x, tuple)]
    return Lex(*map(infer_group, zip(*(x for x in tuples if len(x) == len(tuples[0])))))


def _larger_group(first: Group[Any], second: Group[Any]) -> Group[Any]:
    if (common := common_group(first, second)) is None:
        raise NoCommonGroup(
            first,
            second,
            "The entries come from these two groups. Convert them to one, or name it with group=.",
        )
    group: Group[Any] = common
    return group


def product_group(first: Any, second: Any) -> Any:
    """Return the group of the products of elements of two groups, or `None` if there are none.

    An integer multiplies an element of any group, by repeated addition. Otherwise the groups are
    asked.
    """
    if first is ZZ or second is ZZ:
        return second if first is ZZ else first
    first, second = ambient(first), ambient(second)
    if first is ZZ or second is ZZ:
        return product_group(first, second)
    for group, other in ((first, second), (second, first)):
        if isinstance(group, Group) and group._multiplies_by(other):
            return group
    common = common_group(first, second)
    return common if isinstance(common, Group) and common._is_number_ring else None


def group_of_results(group: Any, values: Iterable[object]) -> Any:
    """Return the group in which arithmetic was done, or a larger one if some results lie there.

    A quotient of Hahn series, say, may lie in the Levi-Civita field.
    """
    if not isinstance(group.zero, Element):
        return group
    found = (x.group for x in values if isinstance(x, Element) and x.group is not group)
    return reduce(_larger_group, found, group)
