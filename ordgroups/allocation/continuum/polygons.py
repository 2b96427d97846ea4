"""Regions of a rectangle as convex polygons with exact vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.frozen import Frozen
from ordgroups.groups.base import as_items
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.reals import RR, Real

Vertex = tuple[Real, Real]
Polygon = tuple[Vertex, ...]


def box(lower: Iterable[Real], upper: Iterable[Real]) -> Polygon:
    (a, c), (b, d) = lower, upper
    return (a, c), (b, c), (b, d), (a, d)


def _edges(polygon: Polygon) -> Iterator[tuple[Vertex, Vertex]]:
    return zip(polygon, polygon[1:] + polygon[:1])


def _turn(p: Vertex, q: Vertex, r: Vertex) -> Real:
    """Twice the signed area of a triangle: positive if r lies left of the line from p to q."""
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def _triangles(polygon: Polygon) -> Iterator[tuple[Vertex, Vertex, Vertex]]:
    return ((polygon[0], q, r) for q, r in pairwise(polygon[1:]))


def integrate(polygon: Polygon, f: Callable[[Vertex], Real]) -> Real:
    """The integral of a linear function: on a triangle, the area times the mean at its corners."""
    return sum((_turn(*t) * sum(map(f, t)) for t in _triangles(polygon)), RR.zero) / 6


def clip(polygon: Polygon, height: Callable[[Vertex], Real]) -> Polygon:
    """The part of a convex polygon where a linear function is ≥ 0, or nothing if that is null."""
    heights = [height(p) for p in polygon]
    if not any(h > 0 for h in heights):
        return ()
    kept = []
    for (p, q), a, b in zip(_edges(polygon), heights, heights[1:] + heights[:1]):
        if a >= 0:
            kept.append(p)
        if a < 0 < b or b < 0 < a:
            kept.append(
                (p[0] + a * ((q[0] - p[0]) / (a - b)), p[1] + a * ((q[1] - p[1]) / (a - b)))
            )
    return tuple(kept)


def _bounds(polygon: Polygon) -> tuple[Real, Real, Real, Real]:
    xs, ys = zip(*polygon)
    return min(xs), max(xs), min(ys), max(ys)


def _read_point(point: object) -> Vertex:
    pair = as_items(point, "a point (x, y)")
    if len(pair) != 2:
        raise InputError(f"{short(point)} is no point of a rectangle. Pass (x, y).")
    return convert_at(RR, pair[0], "x"), convert_at(RR, pair[1], "y")


class Region(Frozen):
    """A part of a `Rectangle`. `(x, y) in region` is decided exactly.

    A point on a shared border belongs to the region just right of it, or failing that just above
    it, turning inward at the rectangle's own edges. So each point lies in exactly one part.
    """

    def __init__(self, polygons: Iterable[Polygon], outline: Polygon) -> None:
        self._polygons = tuple(filter(None, polygons))
        self._outline = outline

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        """Convex polygons that do not overlap, each as its vertices counterclockwise."""
        return self._polygons

    @cached_property
    def area(self) -> Real:
        """The exact area."""
        return sum((_turn(*t) for p in self._polygons for t in _triangles(p)), RR.zero) / 2

    @cached_property
    def _boxes(self) -> list[tuple[Real, Real, Real, Real]]:
        return list(map(_bounds, self._polygons))

    def __contains__(self, point: object) -> bool:
        x, y = spot = _read_point(point)
        dx, dy = (1 if t < limit else -1 for t, limit in zip(spot, self._outline[2]))

        def is_inside(p: Vertex, q: Vertex) -> bool:
            return (_turn(p, q, spot) or (p[1] - q[1]) * dx or (q[0] - p[0]) * dy) > 0

        return any(
            a <= x <= b and c <= y <= d and all(is_inside(*edge) for edge in _edges(polygon))
            for polygon, (a, b, c, d) in zip(self._polygons, self._boxes)
        )

    def _intersect(self, other: Region) -> Region:
        found = []
        for mine, (a, b, c, d) in zip(self._polygons, self._boxes):
            for theirs, (e, f, g, h) in zip(other._polygons, other._boxes):
                if e < b and a < f and g < d and c < h:
                    piece = mine
                    for p, q in _edges(theirs):
                        piece = clip(piece, partial(_turn, p, q))
                    found.append(piece)
        return Region(found, self._outline)

    def __eq__(self, other: Any) -> bool:
        return self._polygons == other._polygons if isinstance(other, Region) else NotImplemented

    def __hash__(self) -> int:
        return len(self._polygons)

    def __repr__(self) -> str:
        return f"Region({count(len(self._polygons), 'polygon')} of area {short(self.area)})"
