"""Trapezoidal decomposition of a polygon with holes and several pieces, by a sweep line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ordgroups._geometry.polygons import Polygon
from ordgroups._reals import Scalar, ratio, to_real, to_scalar
from ordgroups._support.text import short
from ordgroups.errors import InputError

Corner = tuple[Scalar, Scalar]


class Ring(NamedTuple):
    """A closed outline, in either orientation: the border of a piece, or of a hole."""

    corners: Sequence[Corner]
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


def _edges(ring: Ring) -> Iterator[_Edge]:
    """Yield the edges that are not vertical. Their winding number is 1 in a piece, −1 in a hole."""
    steps = list(pairwise([*ring.corners, ring.corners[0]]))
    area = sum(a * d - b * c for (a, b), (c, d) in steps)
    orientation = (1 if area >= 0 else -1) * (-1 if ring.is_hole else 1)
    for (a, b), (c, d) in steps:
        if a != c:
            slope = to_scalar(ratio(d - b, c - a))
            yield _Edge(
                min(a, c), max(a, c), b - slope * a, slope, orientation if a < c else -orientation
            )


def trapezoids(rings: Sequence[Ring]) -> list[Polygon]:
    """Cut a polygon into trapezoids with vertical sides. One of those sides may be a single point.

    The corners of each run counterclockwise from the lower left. Vertical lines through the
    vertices cut the plane into slabs, which are swept from left to right. A trapezoid continues
    into the next slab if the same two edges bound it there.

    Raises `InputError` if the polygon crosses itself or has no area.
    """
    edges = sorted((edge for ring in rings for edge in _edges(ring)), key=lambda edge: edge.start)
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
