"""A formula sampled on a grid in floats, for the plot of a plane. It decides nothing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import chain

from ordgroups._display.canvas import matplotlib
from ordgroups._display.level_bands import Outline, SampledGrid
from ordgroups._support.lazy import numpy, sympy
from ordgroups._support.sympy_nodes import substitute

_POINTS = 120  # Along each side of the grid.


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
