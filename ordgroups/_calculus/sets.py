"""Finite unions of intervals with exact ends, and their conversion to and from sympy's sets.

Ends are always compared as `Real`s. sympy's own comparisons, which may rest on floats, are not
used.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from ordgroups._inputs.operands import as_nonfinite_float
from ordgroups._reals import REAL_ZERO, Real, as_expression, to_real
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import class_name
from ordgroups._support.text import short
from ordgroups.errors import InputError

ExtendedReal = Real | float  # The float is always −∞ or +∞.
Span = tuple[ExtendedReal, ExtendedReal]  # An interval, without regard to whether it has its ends.


class IntervalWithEnds(NamedTuple):
    """An interval that says whether each of its ends is open."""

    low: ExtendedReal
    high: ExtendedReal
    left_open: bool = False
    right_open: bool = False


def read_point(end: object) -> ExtendedReal:
    """Convert a number or an infinity, of any library, to an `ExtendedReal`."""
    infinity = as_nonfinite_float(end)
    return infinity if infinity is not None and math.isinf(infinity) else to_real(end)


def _write_point(end: ExtendedReal) -> sympy.Expr:
    return sympy.sympify(end) if isinstance(end, float) else as_expression(end)


def between(low: ExtendedReal, high: ExtendedReal) -> Real:
    """Return a point strictly between two others: their midpoint, if both are finite."""
    if isinstance(low, float):
        return REAL_ZERO if isinstance(high, float) else high - 1
    return low + 1 if isinstance(high, float) else (low + high) / 2


def merge(spans: Iterable[Span]) -> list[Span]:
    """Return disjoint ascending spans with the same union. Single points are dropped."""
    merged: list[Span] = []
    for low, high in sorted((s for s in spans if s[0] < s[1]), key=lambda span: span[0]):
        if merged and low <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(high, merged[-1][1])
        else:
            merged.append((low, high))
    return merged


def intersect(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    """Intersect two lists of disjoint ascending spans. Single points are left out."""
    found, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        (a, b), (c, d) = first[i], second[j]
        if (low := max(a, c)) < (high := min(b, d)):
            found.append((low, high))
        i, j = (i + 1, j) if b < d else (i, j + 1)
    return found


def from_sympy(part: Any) -> list[Span]:
    """Convert a sympy set to disjoint ascending spans. Single points, being null, are dropped."""
    name = class_name(part) if is_instance(part, "sympy", "Set") else ""
    if name == "Interval":
        return merge([(read_point(part.start), read_point(part.end))])
    if name == "Reals":
        return [(-math.inf, math.inf)]
    if name in ("EmptySet", "FiniteSet"):
        return []
    if name == "Union":
        return merge(span for child in part.args for span in from_sympy(child))
    if name == "Intersection":
        return reduce(intersect, map(from_sympy, part.args))
    if name == "Complement":
        kept, removed = map(from_sympy, part.args)
        ends = sorted(end for span in kept + removed for end in span)
        # The gaps around the removed spans, from the least end of all to the greatest.
        edges = [*ends[:1], *(end for span in removed for end in span), *ends[-1:]]
        return intersect(kept, merge(zip(edges[::2], edges[1::2])))
    raise InputError(f"{short(part)} is no part of a segment. Pass sympy Intervals, or a Union.")


def to_sympy(spans: Iterable[IntervalWithEnds]) -> Any:
    """Convert disjoint ascending intervals to a sympy set.

    It bypasses the constructor of `sympy.Interval`, which would compare the ends.
    """
    intervals = [
        sympy.Basic.__new__(
            sympy.Interval,
            _write_point(low),
            _write_point(high),
            sympy.S(left or isinstance(low, float)),
            sympy.S(right or isinstance(high, float)),
        )
        for low, high, left, right in spans
    ]
    if len(intervals) <= 1:
        return intervals[0] if intervals else sympy.S.EmptySet
    return sympy.Union(*intervals, evaluate=False)


def contains(part: Any, point: Real) -> bool:
    """Say whether a point belongs to a set that `to_sympy` made."""
    if class_name(part) not in ("Union", "Interval"):
        return False
    for interval in part.args if class_name(part) == "Union" else [part]:
        low, high = read_point(interval.start), read_point(interval.end)
        if low <= point <= high:
            return not (
                (interval.left_open and point == low) or (interval.right_open and point == high)
            )
    return False
