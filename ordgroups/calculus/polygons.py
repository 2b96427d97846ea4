"""Regions of a rectangle as convex polygons with exact vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ordgroups.reals import NOUGHT, Real

Vertex = tuple[Real, Real]
Polygon = tuple[Vertex, ...]


def box(lower: Iterable[Real], upper: Iterable[Real]) -> Polygon:
    (a, c), (b, d) = lower, upper
    return (a, c), (b, c), (b, d), (a, d)


def edges(polygon: Polygon) -> Iterator[tuple[Vertex, Vertex]]:
    return zip(polygon, polygon[1:] + polygon[:1])


def turn(p: Vertex, q: Vertex, r: Vertex) -> Real:
    """Twice the signed area of a triangle: positive if r lies left of the line from p to q."""
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def triangles(polygon: Polygon) -> Iterator[tuple[Vertex, Vertex, Vertex]]:
    return ((polygon[0], q, r) for q, r in pairwise(polygon[1:]))


def integrate(polygon: Polygon, f: Callable[[Vertex], Real]) -> Real:
    """The integral of a linear function: on a triangle, the area times the mean at its corners."""
    return sum((turn(*t) * sum(map(f, t)) for t in triangles(polygon)), NOUGHT) / 6


def clip(polygon: Polygon, height: Callable[[Vertex], Real]) -> Polygon:
    """The part of a convex polygon where a linear function is ≥ 0, or nothing if that is null."""
    heights = [height(p) for p in polygon]
    if not any(h > 0 for h in heights):
        return ()
    kept = []
    for (p, q), a, b in zip(edges(polygon), heights, heights[1:] + heights[:1]):
        if a >= 0:
            kept.append(p)
        if a < 0 < b or b < 0 < a:
            kept.append(
                (p[0] + a * ((q[0] - p[0]) / (a - b)), p[1] + a * ((q[1] - p[1]) / (a - b)))
            )
    return tuple(kept)


def bounds(polygon: Polygon) -> tuple[Real, Real, Real, Real]:
    xs, ys = zip(*polygon)
    return min(xs), max(xs), min(ys), max(ys)
