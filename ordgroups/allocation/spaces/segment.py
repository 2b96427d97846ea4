"""`Segment`: an interval of the line, with a formula for f."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from ordgroups._calculus import OpenInterval, Subbox, WeightedCurve, sets
from ordgroups._reals import Real, Scalar, as_expression, to_real
from ordgroups._support.gmp import mpq
from ordgroups.allocation.duality_bounds import TiledPartition
from ordgroups.allocation.spaces.core.continuum import (
    ContinuumBackend,
    read_density,
    read_formula,
    read_range,
)
from ordgroups.allocation.spaces.core.interface import Extent, Space
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import RR


class Segment(Space[Any]):
    """A range with a formula for its responsiveness f. A part is a sympy set.

    Where no closed form can be proved, `allocate` gives proven bounds, while `split`, `mass` and
    `measure` raise `UndecidedError`.

    Args:
        f: A sympy expression. It may be undefined or unbounded at finitely many points.
        limits: The range `(x, a, b)`, whose ends may be infinite.
        density: The measure of a unit of length: a positive number, or a nonnegative formula.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.

    Raises:
        InputError: A formula is negative or not real, or an integral diverges.
        UndecidedError: That could be neither shown nor ruled out.

    >>> from sympy.abc import x
    >>> Segment(x * (1 - x), (x, 0, 1)).split(["1/2", "1/2"])[1]
    Interval(1/4, 3/4)
    """

    def __init__(
        self, f: object, limits: Sequence[object], density: object = 1, *, signed: bool = False
    ) -> None:
        super().__init__(SegmentBackend(f, limits, density, signed))


class SegmentBackend(ContinuumBackend[object]):
    """The backend of a `Segment`. A `WeightedCurve` does the calculus, and parts are sympy sets."""

    default_rtol = mpq(1, 10**6)

    def __init__(self, f: object, limits: Sequence[object], density: object, signed: bool) -> None:
        self._x, self._span = read_range(limits)
        self.f, self.density = read_formula(f, [self._x]), read_density(density, [self._x])
        self.signed = signed
        self._build_curve()

    def _build_curve(self) -> None:
        """Cut the formulas into smooth pieces and check them. The curve holds all the caches."""
        (low, high), density = self._span, self.density
        weight = as_expression(density) if isinstance(density, Real) else density
        self.curve = WeightedCurve(self.f, weight, OpenInterval(self._x, low, high), self.signed)
        self.charted_functions = self.curve.charted_functions

    def __repr__(self) -> str:
        low, high = (
            str(end).replace("inf", "oo") if isinstance(end, float) else end for end in self._span
        )
        return self._as_call("Segment", f"({self._x}, {low}, {high})")

    def without_caches(self) -> SegmentBackend:
        duplicate = copy.copy(self)
        duplicate._build_curve()
        return duplicate

    def overlapping_pair(self, parts: Sequence[object]) -> tuple[int, int] | None:
        intervals = sorted(
            (*span, rank) for rank, part in enumerate(parts) for span in self._read_part(part)
        )
        for (_, stop, first), (start, _, second) in pairwise(intervals):
            if start < stop:
                return min(first, second), max(first, second)
        return None

    @property
    def whole(self) -> object:
        return sets.to_sympy([sets.IntervalWithEnds(*self.curve.span)])

    def _read_part(self, part: object) -> list[sets.Span]:
        """Check that a set lies within the segment, and list its intervals from left to right."""
        spans, (start, stop) = sets.from_sympy(part), self.curve.span
        if spans and (spans[0][0] < start or spans[-1][1] > stop):
            raise InputError(f"It reaches from {spans[0][0]} to {spans[-1][1]}, outside {self}.")
        return spans

    def measure(self, part: object) -> Real:
        return self.curve.measure(self._read_part(part))

    def mass(self, part: object) -> Real:
        return self.curve.integral(self._read_part(part))

    def intersect(self, a: object, b: object) -> object:
        """Find what two parts have in common, single points aside."""
        return sets.to_sympy(
            sets.IntervalWithEnds(*s)
            for s in sets.intersect(self._read_part(a), self._read_part(b))
        )

    def split(self, quantities: Sequence[Scalar]) -> list[object]:
        parts = self.curve.level_sets(quantities)
        return self._as_sets(parts, lambda rank: self.curve.range(sets.merge(parts[rank])).least)

    def _as_sets(
        self, parts: Sequence[list[sets.Span]], least: Callable[[int], Scalar | float]
    ) -> list[object]:
        """Write the parts as sympy sets, so that each border point lies in exactly one.

        It goes to the stronger treatment, unless f jumps there and its value is too low for that
        part. `least(rank)` is the least value of f in a part.
        """
        intervals = sorted((*s, rank) for rank, p in enumerate(parts) for s in sets.merge(p))
        goes_right = [True]  # For each interval, whether its left end belongs to it.
        for (_, point, left), (_, _, right) in pairwise(intervals):
            value = self.curve.value(to_real(point)) if point in self.curve.breakpoints else None
            stronger = value is None or value >= least(max(left, right))
            goes_right.append(stronger == (right > left))
        found: list[list[sets.IntervalWithEnds]] = [[] for _ in parts]
        for (low, high, rank), has_low, lacks_high in zip(
            intervals, goes_right, [*goes_right[1:], False]
        ):
            found[rank].append(sets.IntervalWithEnds(low, high, not has_low, lacks_high))
        return list(map(sets.to_sympy, found))

    def extent(self, part: object) -> Extent:
        return Extent(*self.curve.range(self._read_part(part)))

    def parts_of(self, partition: TiledPartition) -> list[object]:
        def span(k: int, shape: Subbox) -> sets.Span:
            low, high = sorted(self.charted_functions[k].point([u])[0] for u in shape[0])
            return low, high

        parts = [[span(k, shape) for k, shape in part] for part in partition.shapes]
        return self._as_sets(parts, [mpq(0), *partition.levels].__getitem__)

    def holds(self, part: object, point: object) -> bool:
        return sets.contains(part, convert_at(RR, point, "The point"))
