"""`Allocation.plot`: turn a space and its parts into floats, for `_display.coloured_parts` to draw.

A raster or a plane is drawn as a map, a segment as the graph of f or of its density, and any other
finite space as the quantile function of f. Nothing is decided here.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, chain, groupby
from typing import TYPE_CHECKING, Any

from ordgroups._calculus import sets
from ordgroups._display.canvas import axes_or_new, matplotlib
from ordgroups._display.coloured_parts import (
    MAX_NAMED_BARS,
    GraphPiece,
    Legend,
    Outline,
    SampledGrid,
    draw_graph_of_f,
    draw_raster,
    draw_regions,
)
from ordgroups._inputs.labels import positions
from ordgroups._reals import Real, Scalar, exact_or_rounded, ratio, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import numpy, sympy
from ordgroups._support.sympy_nodes import describe, substitute
from ordgroups._support.text import clip, label, short
from ordgroups.allocation.digits import ApproximateReal
from ordgroups.allocation.spaces.cells import CellsBackend
from ordgroups.allocation.spaces.core.finite import ClassAmounts, FiniteBackend
from ordgroups.allocation.spaces.core.interface import Backend, Extent
from ordgroups.allocation.spaces.core.plane import PlaneBackend, Region
from ordgroups.allocation.spaces.segment import SegmentBackend
from ordgroups.errors import InputError
from ordgroups.groups.numbers import ZZ

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_STEPS = 600  # About how many steps are drawn for one part.
_POINTS = 120  # Along each side of the grid.


def conditions(extents: Sequence[Extent | None], thresholds: Sequence[str]) -> list[str]:
    """Say who gets each treatment, and where a weaker one takes some at its threshold."""
    found, below = [], None
    for own, text in zip(extents, thresholds):
        if not (own and below):
            found.append("")
        elif not below.shares_level_with(own):
            found.append(f"f ≥ {text}")
        elif own.least == own.greatest:
            found.append(f"some at f = {text}")
        else:
            found.append(f"f > {text}, and some at {text}")
        below = own or below
    return found


def draw_allocation(
    ax: Axes | None,
    backend: Backend[Any],
    legend: Legend,
    quantities: Sequence[Scalar],
    parts: Sequence[Any],
    thresholds: Sequence[Scalar],
) -> Axes:
    """Draw the plot that suits a space, on these Matplotlib axes or on new ones, and return them.

    The quantities and the parts go by rank.
    """
    space = backend.underlying
    if isinstance(space, CellsBackend) and len(space.layout.axes) == 2 and space.size():
        return _draw_cells(ax, space, legend, parts)
    if isinstance(space, FiniteBackend):
        return _draw_quantile_function(ax, space, legend, quantities, thresholds)
    if isinstance(space, SegmentBackend):
        return _draw_segment(ax, space, legend, parts, thresholds)
    if isinstance(space, PlaneBackend):
        return _draw_plane(ax, space, legend, parts, thresholds)
    raise InputError(f"There is no plot for {space}. Draw its .parts yourself.")


def _draw_cells(
    ax: Axes | None, space: CellsBackend, legend: Legend, parts: Sequence[ClassAmounts]
) -> Axes:
    """Draw a raster as a map. A cell that several treatments share is striped."""
    rows, columns = (axis.labels for axis in space.layout.axes)
    row_index, column_index = positions(rows), positions(columns)
    ranks, heights = ([[math.nan] * len(columns) for _ in rows] for _ in range(2))
    shared: dict[tuple[int, int], list[tuple[int, float]]] = {}
    owners: dict[Hashable, list[int]] = {}
    for rank, part in enumerate(parts):
        for cell in part:
            owners.setdefault(cell, []).append(rank)
    labels: Iterable[Any] = space.values.labels
    for cell, height, size in zip(labels, space.values.sort_keys, space.sizes):
        (row, column), its_owners = cell, owners.get(cell, ())
        i, j = row_index[row], column_index[column]
        with suppress(OverflowError):
            heights[i][j] = float(height)
        if len(its_owners) == 1:
            ranks[i][j] = its_owners[0]
        elif its_owners:
            shared[i, j] = [(k, float(ratio(parts[k][cell], size))) for k in its_owners]
    return draw_raster(ax, legend, ranks, shared, heights, (rows, columns))


def _draw_quantile_function(
    ax: Axes | None,
    space: FiniteBackend[Any],
    legend: Legend,
    quantities: Sequence[Scalar],
    thresholds: Sequence[Scalar],
) -> Axes:
    """Draw f in ascending order, as a step function of the measure. A long part skips steps."""
    heights, ends = _steps(space)
    unit, is_real = "members" if space.group is ZZ else "measure", space.value_group is None
    x_scale, x_title = _axis_scale(ends[-1] if ends else 0, f"{unit}, by ascending responsiveness")
    y_scale, y_title = _axis_scale(
        max(to_scalar(heights[-1]), -to_scalar(heights[0])) if ends else 0,
        "responsiveness" if is_real else "rank of responsiveness",
    )
    pieces = []
    for rank, (size, stop) in enumerate(zip(quantities, accumulate(quantities))):
        if not size:
            continue
        first, last = bisect_left(ends, stop - size), bisect_left(ends, stop)
        steps = [*range(first, last, (last - first) // _MOST_STEPS + 1), last]
        edges = [stop - size, *(min(ends[k], stop) for k in steps)]
        xs = [float(ratio(edge, x_scale)) for edge in edges for _ in range(2)][1:-1]
        ys = [float(ratio(to_scalar(heights[k]), y_scale)) for k in steps for _ in range(2)]
        pieces.append(GraphPiece(rank, xs, ys))
    levels = [float(ratio(level, y_scale)) for level in thresholds] if is_real else []
    whole_axes = _are_whole(ends, x_scale), _are_whole(heights, y_scale)
    bars = []
    if 0 < len(ends) <= MAX_NAMED_BARS:
        labels, measures = space.values.labels, space.member_measures()
        for k, stop in zip((k for k in space.values.order() if measures[k]), ends):
            note = "" if space.unit == 1 else f"\n({exact_or_rounded(measures[k])})"
            left, right = (float(ratio(x, x_scale)) for x in (stop - measures[k], stop))
            bars.append((left, right, label(labels[k], 16) + note))
    return draw_graph_of_f(ax, legend, pieces, levels, (x_title, y_title), whole_axes, bars)


def _steps(space: FiniteBackend[Any]) -> tuple[Sequence[object], Sequence[Scalar]]:
    """List the ascending heights of the steps of f, and the measure at which each ends.

    A value that is no real number is drawn as its rank among the values.
    """
    heights = space.values.sort_keys
    if space.value_group is not None:
        distinct = [x for x, _ in groupby(sorted(heights))]
        heights = [1 + bisect_left(distinct, x) for x in heights]
    if space.unit == 1:
        return sorted(heights), range(1, len(heights) + 1)
    measures = space.member_measures()
    order = [k for k in space.values.order() if measures[k]]
    return [heights[k] for k in order], list(accumulate(measures[k] for k in order))


def _axis_scale(largest: Scalar, title: str) -> tuple[Scalar, str]:
    """Choose what to divide an axis by, and return it with the title of the axis.

    It is 1, unless the numbers are too large or too small for floats. Then it is the largest of
    them.
    """
    if largest == 0 or mpq(1, 10**100) < largest < 10**100:
        return 1, title
    return largest, f"{title} / {clip(short(largest), 30)}"


def _are_whole(values: Sequence[object], scale: Scalar) -> bool:
    """Say whether an axis holds whole numbers, judging a long one by evenly spaced values.

    An axis that is divided by a scale does not.
    """
    spaced = values[:: len(values) // _MOST_STEPS + 1]
    return scale == 1 and all(float(to_scalar(value)).is_integer() for value in spaced)


def _draw_segment(
    ax: Axes | None,
    space: SegmentBackend,
    legend: Legend,
    parts: Sequence[object],
    thresholds: Sequence[Scalar],
) -> Axes:
    """Draw the graph of f, with a piece for each interval of each part.

    If the density varies, lengths are no measures. Then it is drawn instead, so that areas are.
    """
    varies = not isinstance(space.density, Real)
    spans = [[tuple(map(float, span)) for span in sets.from_sympy(part)] for part in parts]
    marks = [end for part in spans for span in part for end in span if math.isfinite(end)]
    xs, ys = zip(*space.curve.sample(marks, of_density=varies))

    def height(x: float) -> float:
        """Interpolate f linearly between the samples."""
        k = min(max(bisect_left(xs, x), 1), len(xs) - 1)
        weight = min(max((x - xs[k - 1]) / (xs[k] - xs[k - 1] or 1), 0), 1)
        return float(ys[k - 1] + weight * (ys[k] - ys[k - 1]))

    pieces = []
    for rank, part in enumerate(spans):
        for low, high in part:
            low, high = xs[0] if math.isinf(low) else low, xs[-1] if math.isinf(high) else high
            inner = slice(bisect_left(xs, low), bisect_left(xs, high))
            heights = [height(low), *ys[inner], height(high)]
            pieces.append(GraphPiece(rank, [low, *xs[inner], high], heights))
    x, f = label(str(space.curve.x)), clip(describe(space.f), 50)
    if varies:
        return draw_graph_of_f(ax, legend, pieces, [], (f"{x}, where f = {f}", "density"))
    return draw_graph_of_f(ax, legend, pieces, list(map(float, thresholds)), (x, f))


def _draw_plane(
    ax: Axes | None,
    space: PlaneBackend,
    legend: Legend,
    parts: Sequence[Region],
    thresholds: Sequence[Scalar],
) -> Axes:
    """Draw the parts as a map. Borders that only approximate level curves may be smoothed."""
    domain, *shapes = (
        [[(float(x), float(y)) for x, y in polygon] for polygon in part.polygons]
        for part in (space.domain, *parts)
    )
    x, y = (label(str(symbol)) for symbol in space.symbols)
    ax = axes_or_new(ax)  # Which says what to install, if Matplotlib is absent.
    samples = _sample_on_grid(space.f, space.symbols, domain)
    are_estimates = any(isinstance(level, ApproximateReal) for level in thresholds)
    levels = list(map(float, thresholds)) if are_estimates and not _may_jump(space.f) else []
    return draw_regions(ax, legend, shapes, samples, levels, (x, y))


def _may_jump(f: sympy.Expr) -> bool:
    """Say whether f has a function that can jump, so that its samples must not be interpolated."""
    steps = sympy.Piecewise, sympy.Heaviside, sympy.sign, sympy.floor, sympy.ceiling
    return bool(f.has(*steps, sympy.frac, sympy.Mod, sympy.atan2))


def _sample_on_grid(
    f: sympy.Expr, symbols: Sequence[sympy.Expr], polygons: Sequence[Outline]
) -> SampledGrid:
    """Sample f on a grid over some polygons, which run counterclockwise.

    The value is NaN outside them, and where f cannot be evaluated.
    """
    xs, ys = (numpy.linspace(min(side), max(side), _POINTS) for side in zip(*chain(*polygons)))
    grid = numpy.stack(numpy.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    margin = 1e-9 * min(xs[-1] - xs[0], ys[-1] - ys[0])
    inside = numpy.zeros(len(grid), bool)
    for polygon in polygons:
        inside |= (
            matplotlib("path").Path([*polygon, polygon[0]]).contains_points(grid, radius=margin)
        )
    # The caller's symbols are replaced, so that their names never become code.
    plain = sympy.symbols("u v", real=True)
    function = sympy.lambdify(plain, substitute(f, dict(zip(symbols, plain))), ["math", "mpmath"])

    def height(point: list[float]) -> float:
        try:
            return float(function(*point))
        except (ArithmeticError, ValueError, TypeError, NameError):
            return math.nan

    heights = numpy.full(len(grid), math.nan)
    heights[inside] = list(map(height, grid[inside].tolist()))
    return SampledGrid(xs, ys, heights.reshape(_POINTS, _POINTS))
