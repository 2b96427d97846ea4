"""`Region`: a part of a `Rectangle` or a `Parcel`, as a union of convex polygons."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from itertools import groupby

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._geometry import polygons
from ordgroups._geometry.outlines import LinearRing, dissolve
from ordgroups._geometry.polygons import Polygon, Vertex
from ordgroups._inputs.sequences import as_items
from ordgroups._reals import REAL_ZERO, Real
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import count, short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import RR

_TYPESET_POLYGONS = 4  # The most polygons whose vertices LaTeX lists.


def _read_point(point: object) -> Vertex:
    pair = as_items(point, "a point (x, y)")
    if len(pair) != 2:
        raise InputError(f"{short(point)} is no point of a plane. Pass (x, y).")
    x, y = pair
    return convert_at(RR, x, "x"), convert_at(RR, y, "y")


def _closed_ring(ring: LinearRing) -> list[list[float]]:
    """Write a ring for GeoJSON: in floats, with the first point again at the end.

    The result is empty if rounding collapses the ring.
    """
    rounded = ([float(x), float(y)] for x, y in [*ring, ring[0]])
    points = [point for point, _ in groupby(rounded)]
    return points if len(set(map(tuple, points))) >= 3 else []


class Region(Frozen, Typeset):
    """A part of a `Rectangle` or a `Parcel`. `(x, y) in region` is decided exactly.

    A point on a shared border belongs to the region just right of it, or failing that just above
    it, turning inward at the edges of the whole. So each point lies in exactly one part.

    `region.__geo_interface__` is a GeoJSON MultiPolygon in floats, which Shapely and GeoPandas
    read.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from sympy.abc import x, y
    >>> from ordgroups import Rectangle
    >>> low, high = Rectangle(x, (x, 0, 2), (y, 0, 1)).split([1, 1])
    >>> high.area, (1.5, 0.5) in high
    (1, True)
    """

    def __init__(self, shapes: Iterable[Polygon], whole: Region | None = None) -> None:
        self._polygons = tuple(filter(None, shapes))
        self._whole = whole

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        """Convex polygons that do not overlap, each as its vertices counterclockwise."""
        return self._polygons

    @cached_property
    def area(self) -> Real:
        """The exact area."""
        return polygons.area(self._polygons)

    @property
    def __geo_interface__(self) -> dict[str, object]:
        """A GeoJSON MultiPolygon in floats, for Shapely, GeoPandas or `json.dumps`.

        Polygons that share an edge are merged. Outlines run counterclockwise, and holes clockwise.
        A ring that is too thin for floats is left out.
        """
        pieces = ([_closed_ring(ring) for ring in piece] for piece in dissolve(self._polygons))
        coordinates = [list(filter(None, piece)) for piece in pieces if piece[0]]
        return {"type": "MultiPolygon", "coordinates": coordinates}

    @cached_property
    def _bounding_boxes(self) -> list[tuple[Real, Real, Real, Real]]:
        """The least and greatest x, and the least and greatest y, of each polygon."""
        return list(map(polygons.bounds, self._polygons))

    def _polygons_at(self, spot: Vertex) -> list[Polygon]:
        """List the polygons that hold a point, on their border or inside."""
        x, y = spot
        near = (
            p
            for p, (a, b, c, d) in zip(self._polygons, self._bounding_boxes)
            if a <= x <= b and c <= y <= d
        )
        return [polygon for polygon in near if polygons.contains(polygon, spot)]

    def __contains__(self, point: object) -> bool:
        spot = _read_point(point)
        if not (mine := self._polygons_at(spot)):
            return False
        # Break a tie on a border by symbolic perturbation. A pair of directions (d, e) stands for
        # the point + ε·d + ε²·e, and the first pair that stays inside the whole decides.
        of_whole = (self._whole or self)._polygons_at(spot)
        perturbations = [
            [(RR(dx), REAL_ZERO), (REAL_ZERO, RR(dy))] for dx in (1, -1) for dy in (1, -1)
        ]
        # At a sharp corner only the way to the middle may lead inside.
        dx, dy = (sum(side, REAL_ZERO) / len(side) - t for side, t in zip(zip(*of_whole[0]), spot))
        perturbations.append([(dx, dy), (-dy, dx)])
        inward = next(
            nudge
            for nudge in perturbations
            if any(polygons.contains(p, spot, nudge) for p in of_whole)
        )
        return any(polygons.contains(polygon, spot, inward) for polygon in mine)

    def _intersect(self, other: Region) -> Region:
        """Intersect two regions, by clipping each pair of polygons (Sutherland–Hodgman)."""
        found = []
        for mine, (a, b, c, d) in zip(self._polygons, self._bounding_boxes):
            for theirs, (e, f, g, h) in zip(other._polygons, other._bounding_boxes):
                if e < b and a < f and g < d and c < h:
                    piece = mine
                    for p, q in polygons.edges(theirs):
                        piece = polygons.clip(piece, partial(polygons.turn, p, q))
                    found.append(piece)
        return Region(found, self._whole)

    def __eq__(self, other: object) -> bool:
        return self._polygons == other._polygons if isinstance(other, Region) else NotImplemented

    def __hash__(self) -> int:
        return len(self._polygons)

    def _typeset_(self) -> str:
        """Write a few polygons as convex hulls of their vertices, and many as a count and area."""
        if len(self._polygons) > _TYPESET_POLYGONS:
            count_of = latex.escape(f"{count(len(self._polygons), 'polygon')} of area ")
            return count_of + latex.number(self.area)
        hulls = (latex.bracketed_list(p, latex.number, (r"\{", r"\}")) for p in self._polygons)
        return r" \cup ".join(rf"\operatorname{{conv}}{hull}" for hull in hulls) or r"\emptyset"

    def __repr__(self) -> str:
        return f"Region({count(len(self._polygons), 'polygon')} of area {short(self.area)})"
