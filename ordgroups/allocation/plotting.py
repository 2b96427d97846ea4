"""Turn an allocation into the plain floats that the plots take."""

from __future__ import annotations

import heapq
import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ordgroups.allocation.spaces.amounts import Amounts
from ordgroups.allocation.spaces.base import Space
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.members import Members
from ordgroups.allocation.spaces.rectangle import Rectangle
from ordgroups.allocation.spaces.segment import Segment
from ordgroups.allocation.treatments import Treatments
from ordgroups.calculus import sets
from ordgroups.calculus.domain import finite_tiles
from ordgroups.calculus.tiles import Field, Patch, halves
from ordgroups.display import allocation_plots
from ordgroups.display.allocation_plots import Curve
from ordgroups.display.text import clip, label, short
from ordgroups.errors import InputError
from ordgroups.gmp import mpq
from ordgroups.groups.reals import RR
from ordgroups.reals.bridge import describe
from ordgroups.reals.scalars import ratio, to_scalar

_POINTS = 600


def plot(
    ax: Any,
    space: Space[Any],
    treatments: Treatments,
    parts: Sequence[Any],
    thresholds: Sequence[Any],
) -> Any:
    names = treatments.ranked
    if isinstance(space, Rectangle):
        shapes = [[[(float(x), float(y)) for x, y in p] for p in part.polygons] for part in parts]
        x, y = (label(str(symbol)) for symbol in space._field.symbols)
        return allocation_plots.regions(ax, names, shapes, (x, y))
    if isinstance(space, Segment):
        titles = label(str(space._x)), clip(describe(space._field.f), 50)
        levels = list(map(float, thresholds))
        return allocation_plots.profile(ax, names, _graph(space, parts), levels, titles)
    if isinstance(space, Cells) and space._axes and space._size():
        return allocation_plots.raster(ax, names, _ranks(parts, *space._axes), *space._axes)
    if isinstance(space, Members | Amounts):
        return _sorted_profile(ax, space, treatments, thresholds)
    raise InputError(f"There is no plot for {space}. Draw its .parts yourself.")


def _ranks(parts: Sequence[Any], rows: Sequence[Any], columns: Sequence[Any]) -> list[list[float]]:
    """A cell that is split shows the treatment that has most of it."""
    owners: dict[Any, tuple[Any, float]] = {}
    for rank, part in enumerate(parts):
        for cell, area in part.items():
            if cell not in owners or area > owners[cell][0]:
                owners[cell] = area, rank
    return [[owners.get((row, column), (0, math.nan))[1] for column in columns] for row in rows]


def _unit(largest: Any, title: str) -> tuple[Any, str]:
    """Numbers that have no float are drawn against the largest of them."""
    if largest == 0 or mpq(1, 10**100) < largest < 10**100:
        return 1, title
    return largest, f"{title} / {clip(short(largest), 30)}"


def _sorted_profile(
    ax: Any, space: Members | Amounts, treatments: Treatments, thresholds: Sequence[Any]
) -> Any:
    """A staircase. A long one keeps only some of its steps."""
    order, keys = space._values.order(), space._values.keys
    ends: Sequence[Any] = range(1, len(order) + 1)
    if isinstance(space, Amounts):
        order = [k for k in order if space._sizes[k]]
        ends = list(accumulate(space._sizes[k] * space._densities[k] for k in order))
    what = "measure" if space.group is RR else "members"
    across, x_title = _unit(ends[-1] if order else 0, f"{what}, by ascending responsiveness")
    up, y_title = _unit(to_scalar(keys[order[-1]]) if order else 0, "responsiveness")
    curves: list[Curve] = []
    for rank, (size, stop) in enumerate(
        zip(treatments.quantities, accumulate(treatments.quantities))
    ):
        if not size:
            continue
        first, last = bisect_left(ends, stop - size), bisect_left(ends, stop)
        steps = [*range(first, last, (last - first) // _POINTS + 1), last]
        edges = [stop - size, *(min(ends[k], stop) for k in steps)]
        xs = [float(ratio(edge, across)) for edge in edges for _ in range(2)][1:-1]
        ys = [float(ratio(to_scalar(keys[order[k]]), up)) for k in steps for _ in range(2)]
        curves.append((rank, xs, ys))
    levels = [float(ratio(level, up)) for level in thresholds]
    return allocation_plots.profile(ax, treatments.ranked, curves, levels, (x_title, y_title))


def _graph(space: Segment, parts: Sequence[Any]) -> list[Curve]:
    points = sorted(point for field in space._fields for point in _sample(field, space))
    xs, ys = ([point[k] for point in points] for k in (0, 1))

    def height(x: float) -> float:
        k = min(max(bisect_left(xs, x), 1), len(xs) - 1)
        weight = min(max((x - xs[k - 1]) / (xs[k] - xs[k - 1] or 1), 0), 1)
        return ys[k - 1] + weight * (ys[k] - ys[k - 1])

    curves: list[Curve] = []
    for rank, part in enumerate(parts):
        for span in sets.read(part):
            low, high = map(float, span)
            inner = slice(bisect_left(xs, low), bisect_left(xs, high))
            curves.append((rank, [low, *xs[inner], high], [height(low), *ys[inner], height(high)]))
    return curves


def _sample(field: Field, space: Segment) -> list[tuple[float, float]]:
    """Points go where the enclosure of f is tallest, so that a narrow spike is drawn too."""
    patch = Patch(field)
    heap = [(-patch.ops.width(t.span), t.shape, t.centre) for t in finite_tiles(patch, field)]
    heapq.heapify(heap)
    for _ in range(_POINTS // len(space._fields) + 8):
        for shape in halves(heapq.heappop(heap)[1], 0):
            if tile := patch.tile(shape):
                heapq.heappush(heap, (-patch.ops.width(tile.span), shape, tile.centre))
    points = [((low + high) / 2, value) for _, ((low, high),), value in heap]
    for u in (mpq(1, 10**9), 1 - mpq(1, 10**9)):
        points += [(u, tile.centre)] if (tile := patch.tile(((u, u),))) else []
    return [(float(field.point([u])[0]), float(value)) for u, value in points]
