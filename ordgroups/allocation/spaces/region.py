"""A part of a field in the plane."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial

from ordgroups.calculus import Polygon, Vertex, polygons
from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.frozen import Frozen
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.reals import RR
from ordgroups.inputs.sequences import as_items
from ordgroups.reals import NOUGHT, Real


def _read_point(point: object) -> Vertex:
    pair = as_items(point, "a point (x, y)")
    if len(pair) != 2:
        raise InputError(f"{short(point)} is no point of a rectangle. Pass (x, y).")
    x, y = pair
    return convert_at(RR, x, "x"), convert_at(RR, y, "y")


class Region(Frozen):
    """A part of a `Rectangle`. `(x, y) in region` is decided exactly.

    A point on a shared border belongs to the region just right of it, or failing that just above
    it, turning inward at the rectangle's own edges. So each point lies in exactly one part.
    """

    def __init__(self, shapes: Iterable[Polygon], outline: Polygon) -> None:
        self._polygons = tuple(filter(None, shapes))
        self._outline = outline

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        """Convex polygons that do not overlap, each as its vertices counterclockwise."""
        return self._polygons

    @cached_property
    def area(self) -> Real:
        """The exact area."""
        return (
            sum((polygons.turn(*t) for p in self._polygons for t in polygons.triangles(p)), NOUGHT)
            / 2
        )

    @cached_property
    def _boxes(self) -> list[tuple[Real, Real, Real, Real]]:
        return list(map(polygons.bounds, self._polygons))

    def __contains__(self, point: object) -> bool:
        x, y = spot = _read_point(point)
        dx, dy = (1 if t < limit else -1 for t, limit in zip(spot, self._outline[2]))

        def is_inside(p: Vertex, q: Vertex) -> bool:
            return (polygons.turn(p, q, spot) or (p[1] - q[1]) * dx or (q[0] - p[0]) * dy) > 0

        return any(
            a <= x <= b
            and c <= y <= d
            and all(is_inside(*edge) for edge in polygons.edges(polygon))
            for polygon, (a, b, c, d) in zip(self._polygons, self._boxes)
        )

    def _intersect(self, other: Region) -> Region:
        found = []
        for mine, (a, b, c, d) in zip(self._polygons, self._boxes):
            for theirs, (e, f, g, h) in zip(other._polygons, other._boxes):
                if e < b and a < f and g < d and c < h:
                    piece = mine
                    for p, q in polygons.edges(theirs):
                        piece = polygons.clip(piece, partial(polygons.turn, p, q))
                    found.append(piece)
        return Region(found, self._outline)

    def __eq__(self, other: object) -> bool:
        return self._polygons == other._polygons if isinstance(other, Region) else NotImplemented

    def __hash__(self) -> int:
        return len(self._polygons)

    def __repr__(self) -> str:
        return f"Region({count(len(self._polygons), 'polygon')} of area {short(self.area)})"
