"""Between the outline of a polygon and its convex pieces, exactly.

`trapezoids` cuts up a polygon that may have holes and several pieces. This is the trapezoidal
decomposition, by a sweep line.

`dissolve` goes the other way, for polygons that do not overlap. Each runs counterclockwise, so an
edge that two of them share is run in both directions and cancels. What remains is the boundary of
the union, with the inside on its left.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from ordgroups._geometry import polygons
from ordgroups._geometry.polygons import PlanePoint, Polygon, signed_area
from ordgroups._reals import Scalar, ratio, to_real, to_scalar
from ordgroups._support.text import short
from ordgroups.errors import InputError

# The vertices of a simple closed path. Unlike in GeoJSON, the first is not repeated at the end.
LinearRing = list[PlanePoint]


class ClosedPath(NamedTuple):
    """A closed outline, in either orientation: the border of a piece, or of a hole."""

    corners: Sequence[PlanePoint]
    is_hole: bool


class _Edge(NamedTuple):
    """An edge y = intercept + slope·x, for start ≤ x ≤ stop.

    `winding` is what crossing it upward adds to the winding number.
    """

    start: Scalar
    stop: Scalar
    intercept: Scalar
    slope: Scalar
    winding: int

    def at(self, x: Scalar) -> Scalar:
        return self.intercept + self.slope * x


def _nonvertical_edges(ring: ClosedPath) -> Iterator[_Edge]:
    """Yield the edges that are not vertical. Their winding number is 1 in a piece, −1 in a hole."""
    orientation = (1 if signed_area(ring.corners) >= 0 else -1) * (-1 if ring.is_hole else 1)
    for (a, b), (c, d) in polygons.edges(ring.corners):
        if a != c:
            slope = to_scalar(ratio(d - b, c - a))
            yield _Edge(
                min(a, c), max(a, c), b - slope * a, slope, orientation if a < c else -orientation
            )


def trapezoids(rings: Sequence[ClosedPath]) -> list[Polygon]:
    """Cut a polygon into trapezoids with vertical sides. One of those sides may be a single point.

    The corners of each run counterclockwise from the lower left. Vertical lines through the
    vertices cut the plane into slabs, which are swept from left to right. A trapezoid continues
    into the next slab if the same two edges bound it there.

    Raises `InputError` if the polygon crosses itself or has no area.
    """
    edges = sorted(
        (edge for ring in rings for edge in _nonvertical_edges(ring)), key=lambda edge: edge.start
    )
    # Each trapezoid is its floor and its roof, as indices of edges, and its least and greatest x.
    found: list[tuple[int, int, Scalar, Scalar]] = []
    previous: dict[tuple[int, int], int] = {}  # Those in the last slab, as indices into `found`.
    for left, right, active in _slabs(edges):
        current = {}
        for floor, roof in _interior_gaps(edges, active, left, right):
            if (k := previous.get((floor, roof))) is None:
                k = len(found)
                found.append((floor, roof, left, right))
            else:
                _, _, start, _ = found[k]
                found[k] = floor, roof, start, right
            current[floor, roof] = k
        previous = current
    if not found:
        raise InputError(
            "The polygon has no area. Give three vertices or more, not all on one line."
        )
    return [_corners(edges[floor], edges[roof], a, b) for floor, roof, a, b in found]


def _slabs(edges: Sequence[_Edge]) -> Iterator[tuple[Scalar, Scalar, list[int]]]:
    """Yield each slab's two borders, and the indices of the edges that span it.

    The edges must be sorted by `start`.
    """
    waiting = list(reversed(range(len(edges))))
    active: list[int] = []
    borders = sorted(x for edge in edges for x in (edge.start, edge.stop))
    for left, right in pairwise(x for x, _ in groupby(borders)):
        active = [k for k in active if edges[k].stop > left]
        while waiting and edges[waiting[-1]].start == left:
            active.append(waiting.pop())
        yield left, right, active


def _interior_gaps(
    edges: Sequence[_Edge], active: Sequence[int], left: Scalar, right: Scalar
) -> Iterator[tuple[int, int]]:
    """Yield the pairs (floor, roof) of neighbouring edges that enclose the interior in a slab.

    Within a slab the edges keep their vertical order unless two cross. The winding number between
    them is 1 inside the polygon and 0 outside, and any other value shows an overlap.
    """
    upward = sorted((edges[k].at(left), edges[k].at(right), k) for k in active)
    winding = 0
    for (floor_left, floor_right, floor), (roof_left, roof_right, roof) in pairwise(upward):
        winding += edges[floor].winding
        has_area = (floor_left, floor_right) != (roof_left, roof_right)
        if floor_right > roof_right or (winding not in (0, 1) and has_area):
            raise InputError(
                "The polygon crosses itself, or a hole or a piece crosses another, between x = "
                f"{short(left)} and {short(right)} near y = {short(floor_left)}. List the vertices "
                "in order around it, and keep each hole inside."
            )
        if winding and has_area:
            yield floor, roof


def _corners(floor: _Edge, roof: _Edge, left: Scalar, right: Scalar) -> Polygon:
    corners = (floor, left), (floor, right), (roof, right), (roof, left)
    return tuple((to_real(x), to_real(edge.at(x))) for edge, x in corners)


def dissolve(shapes: Iterable[Polygon]) -> list[list[LinearRing]]:
    """Merge polygons that share edges into connected pieces.

    Each piece is a list of rings: its outline counterclockwise, and then its holes clockwise.
    """
    successors = _boundary([(to_scalar(x), to_scalar(y)) for x, y in shape] for shape in shapes)
    junctions = {point for point, ends in successors.items() if len(ends) > 1}
    rings = [_without_straight_angles(ring, junctions) for ring in _rings(successors)]
    by_area = sorted(zip(map(signed_area, rings), rings), key=lambda pair: pair[0])
    pieces = [(area, [ring]) for area, ring in by_area if area > 0]
    for area, hole in by_area:
        if area < 0:  # It belongs to the smallest outline around it.
            (a, b), (c, d) = hole[:2]
            point_on_hole = ratio(a + c, 2), ratio(b + d, 2)
            around = (p for size, p in pieces if size > -area and _encloses(p[0], point_on_hole))
            next(around).append(hole)
    return [piece for _, piece in pieces]


def _boundary(shapes: Iterable[LinearRing]) -> dict[PlanePoint, list[PlanePoint]]:
    """Find the edges that do not cancel. For each point, list the ends of those that leave it.

    A sweep along each line counts the edges that run forward, less those that run back. So an edge
    also cancels against several shorter ones.
    """
    lines: defaultdict[tuple[Scalar, ...], Counter[PlanePoint]] = defaultdict(Counter)
    for shape in shapes:
        for start, end in polygons.edges(shape):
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


def _encloses(ring: LinearRing, point: PlanePoint) -> bool:
    """Say whether a ring encloses a point that is not on it, by ray casting (the even-odd rule)."""
    s, t = point
    crossings = sum(
        (y > t) != (v > t) and s < x + ratio((t - y) * (u - x), v - y)
        for (x, y), (u, v) in polygons.edges(ring)
    )
    return crossings % 2 == 1
