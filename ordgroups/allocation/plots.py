"""`Allocation.plot`: turn a space and its parts into floats, for `_display.coloured_parts` to draw.

A raster or a plane is drawn as a map, a segment as the graph of f, and any other finite space as
the quantile function of f. Nothing is decided here.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import TYPE_CHECKING

from ordgroups._display import coloured_parts
from ordgroups._display.canvas import matplotlib
from ordgroups._display.coloured_parts import Outline, SampledGrid
from ordgroups._reals import Scalar, ratio, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import numpy, sympy
from ordgroups._support.sympy_nodes import substitute
from ordgroups._support.text import clip, short
from ordgroups.allocation.spaces.core.interface import Drawing, Part

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_STEPS = 600  # About how many steps are drawn for one part.
_POINTS = 120  # Along each side of the grid.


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


def draw_quantile_function(
    ax: Axes | None,
    heights: Sequence[object],
    ends: Sequence[Scalar],
    unit: str,
    drawing: Drawing[Part],
    are_ranks: bool,
) -> Axes:
    """Draw f in ascending order, as a step function of the measure. A long part skips steps.

    Args:
        ax: The Matplotlib axes, or `None` for new ones.
        heights: The height of each step, ascending.
        ends: The measure at which each step ends.
        unit: What the horizontal axis counts.
        drawing: The allocation.
        are_ranks: Whether the heights are only the ranks of the values of f among each other.
    """
    x_scale, x_title = _axis_scale(ends[-1] if ends else 0, f"{unit}, by ascending responsiveness")
    y_scale, y_title = _axis_scale(
        max(to_scalar(heights[-1]), -to_scalar(heights[0])) if ends else 0,
        "rank of responsiveness" if are_ranks else "responsiveness",
    )
    curves = []
    quantities = drawing.treatments.quantities
    for rank, (size, stop) in enumerate(zip(quantities, accumulate(quantities))):
        if not size:
            continue
        first, last = bisect_left(ends, stop - size), bisect_left(ends, stop)
        steps = [*range(first, last, (last - first) // _MOST_STEPS + 1), last]
        edges = [stop - size, *(min(ends[k], stop) for k in steps)]
        xs = [float(ratio(edge, x_scale)) for edge in edges for _ in range(2)][1:-1]
        ys = [float(ratio(to_scalar(heights[k]), y_scale)) for k in steps for _ in range(2)]
        curves.append(coloured_parts.GraphPiece(rank, xs, ys))
    levels = [float(ratio(level, y_scale)) for level in (() if are_ranks else drawing.thresholds)]
    whole_axes = _are_whole(ends, x_scale), _are_whole(heights, y_scale)
    return coloured_parts.draw_graph_of_f(
        ax, drawing.legend, curves, levels, (x_title, y_title), whole_axes
    )


def may_jump(f: sympy.Expr) -> bool:
    """Say whether f has a function that can jump, so that its samples must not be interpolated."""
    steps = sympy.Piecewise, sympy.Heaviside, sympy.sign, sympy.floor, sympy.ceiling
    return bool(f.has(*steps, sympy.frac, sympy.Mod, sympy.atan2))


def sample_on_grid(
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
