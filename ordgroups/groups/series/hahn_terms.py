"""The terms of a Hahn series: how their indices compare, and how they are collected."""

from __future__ import annotations

from operator import itemgetter
from typing import Any

from ordgroups._inputs.operands import is_number
from ordgroups._reals import is_real_number, to_scalar
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.numbers import QQ
from ordgroups.groups.protocol import E, GroupElement

# Pairs (index, coefficient) by ascending index, with no zero coefficient.
SeriesTerms = tuple[tuple[Any, Any], ...]


def precedes(i: GroupElement, j: GroupElement) -> bool:
    """Say whether i < j for two distinct indices, or raise `TypeError` if neither comes first.

    Sets and NaN compare without an error, and yet are in no linear order.
    """
    if i < j:
        return True
    if j < i:
        return False
    raise TypeError(f"the indices {short(i)} and {short(j)} are not comparable")


def collect_terms(pairs: list[tuple[E, E]], zero: E) -> SeriesTerms:
    """Sort by index, add up equal indices, and drop zeros."""
    merged: list[tuple[E, E]] = []
    for index, coefficient in sorted(pairs, key=itemgetter(0)):
        if merged and merged[-1][0] == index:
            merged[-1] = (merged[-1][0], merged[-1][1] + coefficient)
        elif not merged or precedes(merged[-1][0], index):
            merged.append((index, coefficient))
        else:
            raise TypeError(f"the order of the indices is not linear at {short(index)}")
    return tuple((index, x) for index, x in merged if x != zero)


def same_number(i: object, j: object) -> bool:
    """Say whether two indices are one rational number, as 0.1 and 1/10 are."""
    return is_number(i) and is_number(j) and i in QQ and j in QQ and QQ(i) == QQ(j)


def has_order(index: Any) -> bool:
    """Say whether a value can be an index: it is at most itself, unlike NaN, and is no list."""
    try:
        return bool(index <= index) and not isinstance(index, list)
    except (TypeError, ArithmeticError):
        return False


def terms_below(terms: SeriesTerms, bound: Any) -> SeriesTerms:
    """Keep the terms whose index is below a bound. A float index counts as its decimal."""
    try:
        indices = [to_scalar(i) if is_real_number(i) else i for i, _ in terms]
        if not has_order(bound):
            raise TypeError("it has no place in an order")
        return tuple(term for i, term in zip(indices, terms) if i != bound and precedes(i, bound))
    except TypeError as error:
        raise InputError(
            f"The order {short(bound)} is no index: {error}. Pass one of the indices' kind."
        ) from error
