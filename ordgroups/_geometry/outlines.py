"""The outline of a union of polygons that do not overlap, found exactly.

Each polygon runs counterclockwise, so an edge that two of them share is run in both directions and
cancels. What remains is the boundary of the union, with the inside on its left.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate, pairwise

from ordgroups._geometry.polygons import Polygon
from ordgroups._reals import Scalar, ratio, to_scalar

PlanePoint = tuple[Scalar, Scalar]
# The vertices of a simple closed path. Unlike in GeoJSON, the first is not repeated at the end.
LinearRing = list[PlanePoint]


def dissolve(shapes: Iterable[Polygon]) -> list[list[LinearRing]]:
    """Merge polygons that share edges into connected pieces.

    Each piece is a list of rings: its outline counterclockwise, and then its holes clockwise.
    """
    successors = _boundary([(to_scalar(x), to_scalar(y)) for x, y in shape] for shape in shapes)
    junctions = {point for point, ends in successors.items() if len(ends) > 1}
    rings = [_without_straight_angles(ring, junctions) for ring in _rings(successors)]
    by_area = sorted(zip(map(_signed_area, rings), rings), key=lambda pair: pair[0])
    pieces = [(area, [ring]) for area, ring in by_area if area > 0]
    for area, hole in by_area:
        if area < 0:  # It belongs to the smallest outline around it.
            (a, b), (c, d) = hole[:2]
            point_on_hole = ratio(a + c, 2), ratio(b + d, 2)
            around = (p for size, p in pieces if size > -area and _encloses(p[0], point_on_hole))
            next(around).append(hole)
    return [piece for _, piece in pieces]


def _edges(ring: LinearRing) -> Iterator[tuple[PlanePoint, PlanePoint]]:
    return pairwise([*ring, ring[0]])


def _boundary(shapes: Iterable[LinearRing]) -> dict[PlanePoint, list[PlanePoint]]:
    """Find the edges that do not cancel. For each point, list the ends of those that leave it.

    A sweep along each line counts the edges that run forward, less those that run back. So an edge
    also cancels against several shorter ones.
    """
    lines: defaultdict[tuple[Scalar, ...], Counter[PlanePoint]] = defaultdict(Counter)
    for shape in shapes:
        for start, end in _edges(shape):
            (x, y), (u, v) = start, end
            # A line is known by its slope and intercept, or if it is vertical by its x.
            line = (x,) if x == u else (slope := ratio(v - y, u - x), y - slope * x)
            lines[line][start] += 1
            lines[line][end] -= 1
    successors: dict[PlanePoint, list[PlanePoint]] = {}
    for changes in lines.values():
        points = sorted(changes)
        for (p, q), forward in zip(pairwise(points), accumulate(changes[p] for p in points)):
            if forward:
                start, end = (p, q) if forward > 0 else (q, p)
                successors.setdefault(start, []).append(end)
    return successors


def _rings(successors: dict[PlanePoint, list[PlanePoint]]) -> Iterator[LinearRing]:
    """Trace the boundary edges into simple rings, using up `successors`.

    Taking the leftmost turn keeps apart pieces that meet at a point.
    """
    for first, ends in successors.items():
        while ends:
            path, places = [first], {first: 0}
            before, here = first, ends.pop()
            while path:
                if here in places:
                    ring = path[places[here] :]
                    yield ring
                    del path[places[here] :]
                    for point in ring:
                        del places[point]
                    if not path:
                        break
                places[here] = len(path)
                path.append(here)
                after = max(successors[here], key=partial(_left_turn, before, here))
                successors[here].remove(after)
                before, here = here, after


def _left_turn(p: PlanePoint, q: PlanePoint, r: PlanePoint) -> Scalar:
    """Compute a pseudo-angle of the turn at q, without trigonometry.

    It grows with the angle to the left, and is 0 for straight on.
    """
    (a, b), (c, d) = (q[0] - p[0], q[1] - p[1]), (r[0] - q[0], r[1] - q[1])
    cross, dot = a * d - b * c, a * c + b * d
    size = 1 - ratio(dot, max(dot, -dot) + max(cross, -cross))
    return size if cross > 0 else -size


def _without_straight_angles(ring: LinearRing, junctions: set[PlanePoint]) -> LinearRing:
    """Drop the vertices at which a ring goes straight on.

    A junction, where rings touch, is kept so that they still touch there after rounding.
    """
    corners = zip([ring[-1], *ring], ring, [*ring[1:], ring[0]])
    return [q for p, q, r in corners if q in junctions or _left_turn(p, q, r) != 0]


def _signed_area(ring: LinearRing) -> Scalar:
    """Compute the area by the shoelace formula. It is negative for a clockwise ring."""
    return ratio(sum(x * v - u * y for (x, y), (u, v) in _edges(ring)), 2)


def _encloses(ring: LinearRing, point: PlanePoint) -> bool:
    """Say whether a ring encloses a point that is not on it, by ray casting (the even-odd rule)."""
    s, t = point
    crossings = sum(
        (y > t) != (v > t) and s < x + ratio((t - y) * (u - x), v - y)
        for (x, y), (u, v) in _edges(ring)
    )
    return crossings % 2 == 1
