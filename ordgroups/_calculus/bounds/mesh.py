"""An adaptive mesh of boxes, each with proven bounds on the integrand.

`graph_points` subdivides in the same way to sample a function. Its floats are for drawing, and
decide nothing.
"""

from __future__ import annotations

import heapq
import math
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, pairwise

from ordgroups._calculus.bounds.charts import ChartedFunction, IdentityChart
from ordgroups._calculus.bounds.tiles import (
    BoxFunction,
    Patch,
    Subbox,
    Tile,
    finite_tiles,
    halves,
    sum_intervals,
    with_side,
)
from ordgroups._calculus.compiled_formula import BITS, Formula
from ordgroups._calculus.sets import Span
from ordgroups._reals import Interval, Scalar, Unbounded, arithmetic, ratio, to_scalar
from ordgroups._support.gmp import mpfr, mpq, standard_gmpy2
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import describe
from ordgroups.errors import UndecidedError

_OVERHEAD = 12  # The work of making a tile, apart from evaluating its formula.
_ROUGH_CUTS = 40  # The most cuts that `partition_approximately` makes to end one part.
_CUT_GRID = 2**16  # It cuts at multiples of 1/_CUT_GRID of a side, to keep fractions short.
_POINTS = 600  # About this many are drawn.
_OMITTED_TAIL = 0.002  # The fraction of the measure that a plot may leave out on each side.


def _axis_to_split(tile: Tile, by_slope: bool) -> int:
    """Choose the axis along which to cut a tile.

    With `by_slope` it is the one along which f varies most, and otherwise the one that adds most to
    the error of the integral. An axis without a bound on the derivative comes before all others,
    and ties go to the longer side.
    """

    def merit(axis: int) -> tuple[bool, mpfr | int, Scalar]:
        slope, (low, high) = tile.linear_terms[axis], tile.shape[axis]
        if slope is None:
            return True, 0, high - low
        return False, max(map(abs, slope)) if by_slope else tile.axis_errors[axis], high - low

    return max(range(len(tile.shape)), key=merit)


class Mesh:
    """Tiles that cover the domains of some charted functions, each tile with finite enclosures.

    Attributes:
        charted_functions: The charted functions. `tile.patch` is an index into them.
        tiles: The present tiles.
        is_exact: Whether every tile's measure is known exactly, and not only enclosed.
        work: The cost of the refinement so far. Each new tile adds the number of nodes in its
            formula, and a fixed overhead.
    """

    def __init__(self, charted_functions: Sequence[ChartedFunction], extra_bits: int = 0) -> None:
        self.charted_functions, self.ops = charted_functions, arithmetic(BITS + extra_bits)
        self._patches = [
            charted.patch(k, self.ops.bits) for k, charted in enumerate(charted_functions)
        ]
        self.tiles = [t for patch in self._patches for t in finite_tiles(patch)]
        self.is_exact = all(patch.measure(patch.whole) is not None for patch in self._patches)
        self.work = 0

    @standard_gmpy2()
    def measure(self, rtol: float, work: int) -> Interval:
        """Enclose the total measure, refining until the relative width is at most `rtol`.

        If `self.work` passes `work` first, the wider enclosure reached by then is returned.
        """
        while True:
            widths = [self.ops.width(tile.volume) for tile in self.tiles]
            low, high = sum_intervals(self.ops, (tile.volume for tile in self.tiles))
            if high - low <= rtol * low or self.work > work:
                return low, high
            worst = max(widths) / 8
            for k in (k for k, width in enumerate(widths) if width >= worst):
                self.halve(k, by_slope=False)

    def sort(self) -> None:
        """Sort the tiles by their central value of f, in ascending order."""
        self.tiles.sort(key=lambda tile: (tile.centre, tile.patch, tile.shape))

    def halve(self, k: int, by_slope: bool) -> None:
        """Bisect tile k. Its lower half takes its place, and the upper half is appended.

        `by_slope` chooses the axis, as in `_axis_to_split`.
        """
        tile = self.tiles[k]
        shapes = halves(tile.shape, _axis_to_split(tile, by_slope))
        self.tiles[k], other = (self._tile(tile, shape) for shape in shapes)
        self.tiles.append(other)

    def partition(self, volumes: Sequence[Scalar]) -> list[list[Tile]]:
        """Share out the tiles, in their present order, into parts of exactly these measures.

        A tile in which a part ends is cut in two. This needs `is_exact`, and leaves `tiles`
        unchanged.
        """
        waiting, parts = self.tiles[::-1], []
        for needed in volumes:
            part = []
            while needed > 0:
                tile = waiting.pop()
                available = self._patches[tile.patch].measure(tile.shape) or 0
                if needed < available:
                    tile, rest = self._cut(tile, ratio(needed, available))
                    waiting.append(rest)
                    available = needed
                part.append(tile)
                needed = needed - available
            parts.append(part)
        return parts

    def partition_approximately(self, volumes: Sequence[mpfr], slack: mpfr) -> list[list[Tile]]:
        """Like `partition`, where the measures of the tiles are only enclosed.

        Each tile counts as the midpoint of its enclosure. Tiles are cut until a part ends within
        `slack` of where it should, or `_ROUGH_CUTS` are spent. What one part misses is carried over
        to the next, and the last part takes all that is left.
        """
        waiting, needed = self.tiles[::-1], mpfr(0)
        parts: list[list[Tile]] = [[] for _ in volumes]
        nonempty = [k for k, volume in enumerate(volumes) if volume]
        for k, following in pairwise(nonempty):
            needed += volumes[k]
            tolerance = min(slack, min(volumes[k], volumes[following]) / 1000)
            cuts_left = _ROUGH_CUTS
            while waiting and needed > tolerance:
                tile = waiting.pop()
                available = self.ops.middle(tile.volume)
                if available <= needed + tolerance or not cuts_left:
                    parts[k].append(tile)
                    needed -= available
                    continue
                margin = _CUT_GRID // 64  # No cut leaves a sliver.
                steps = min(max(int(needed / available * _CUT_GRID), margin), _CUT_GRID - margin)
                waiting += reversed(self._cut(tile, mpq(steps, _CUT_GRID)))
                cuts_left -= 1
        parts[nonempty[-1]] += reversed(waiting)
        return parts

    def _cut(self, tile: Tile, fraction: Scalar) -> list[Tile]:
        """Cut a tile in two, and return first the piece that has this fraction of a side.

        That piece lies at the end where f is lower.
        """
        axes = self._patches[tile.patch].cut_axes if self.is_exact else None
        axis = axes[0] if axes else _axis_to_split(tile, by_slope=True)
        (low, high), slope = tile.shape[axis], tile.linear_terms[axis]
        length = (high - low) * fraction
        falls = slope is not None and slope[0] + slope[1] < 0
        place = to_scalar(high - length if falls else low + length)
        cut = mpq(place) if isinstance(place, int) else place
        sides = [(low, cut), (cut, high)][:: -1 if falls else 1]
        return [self._tile(tile, with_side(tile.shape, axis, side)) for side in sides]

    def _tile(self, parent: Tile, shape: Subbox) -> Tile:
        """Make the tile of a subbox of `parent`, and count the work."""
        patch = self._patches[parent.patch]
        self.work += patch.cost + _OVERHEAD
        if (tile := patch.tile(shape)) is None:
            shown = describe(patch.function.f)
            raise UndecidedError(
                f"{shown} has no finite enclosure near a limit. Narrow them.", shown
            )
        return tile


@standard_gmpy2()
def graph_points(
    f: sympy.Expr,
    span: Span,
    charted_functions: Sequence[ChartedFunction],
    marks: Sequence[float],
    is_density: bool,
) -> list[tuple[float, float]]:
    """Sample f, or the density, on a span from left to right. The charted functions cover the span.

    An infinite span is cut down to one that contains the `marks` and nearly all of the measure.
    """
    if not is_density and all(isinstance(x.chart, IdentityChart) for x in charted_functions):
        splits = _POINTS // len(charted_functions) + 8
        return sorted(
            point
            for charted in charted_functions
            for point in _adaptive_points(charted.function, splits)
        )
    start, stop = map(float, span)
    if math.isinf(stop - start):
        low, high = _central_range(charted_functions)
        low, high = min([low, *marks]), max([high, *marks])
        margin = (high - low) / 20
        start, stop = max(start, low - margin), min(stop, high + margin)
    formula, points = Formula(f, charted_functions[0].function.symbols), []
    for k in range(_POINTS):  # Evenly, or a pole would draw all the points to itself.
        place = mpfr(start + (stop - start) * (k + 0.5) / _POINTS)
        with suppress(Unbounded):
            ((value, _),) = formula.series([(place, place)])
            points.append((float(place), float(value)))
    return points


def _central_range(charted_functions: Sequence[ChartedFunction]) -> tuple[float, float]:
    """Return a finite range that contains all of the measure but a thin tail on each side."""
    mesh = Mesh(charted_functions)
    whole = float(mesh.measure(1e-5, 50_000)[0])
    pieces = sorted(
        (
            *sorted(float(charted_functions[t.patch].point([u])[0]) for u in t.shape[0]),
            float(t.volume[0]),
        )
        for t in mesh.tiles
    )
    cumulative = list(accumulate(volume for *_, volume in pieces))
    first, last = (
        min(bisect_left(cumulative, whole * p), len(pieces) - 1)
        for p in (_OMITTED_TAIL, 1 - _OMITTED_TAIL)
    )
    ends = [end for *span, _ in pieces[first : last + 1] for end in span if math.isfinite(end)]
    return min(ends), max(ends)


def _adaptive_points(function: BoxFunction, splits: int) -> list[tuple[float, float]]:
    """Sample f by bisecting, `splits` times, the tile on which its enclosure is widest.

    So even a narrow spike is found and drawn.
    """
    patch = Patch(function)
    heap = [(-patch.ops.width(t.span), t.shape, t.centre) for t in finite_tiles(patch)]
    heapq.heapify(heap)
    for _ in range(splits):
        _height, tallest, _value = heapq.heappop(heap)
        for shape in halves(tallest, 0):
            if tile := patch.tile(shape):
                heapq.heappush(heap, (-patch.ops.width(tile.span), shape, tile.centre))
    points = [((low + high) / 2, value) for _, ((low, high),), value in heap]
    for u in (mpq(1, 10**9), 1 - mpq(1, 10**9)):  # Reach the two ends, from just inside.
        points += [(u, tile.centre)] if (tile := patch.tile(((u, u),))) else []
    return [(float(function.point([u])[0]), float(value)) for u, value in points]
