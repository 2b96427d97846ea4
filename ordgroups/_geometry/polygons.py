"""Exact geometry of convex polygons: areas, integrals, clipping and membership."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import TypeVar

from ordgroups._reals import REAL_ZERO, Real, Scalar, ratio, to_real, to_scalar
from ordgroups._support.gmp import mpq

P = TypeVar("P")

PlanePoint = tuple[Scalar, Scalar]  # Rationals are quicker as scalars than as `Real`s.
Vertex = tuple[Real, Real]
Polygon = tuple[Vertex, ...]  # The vertices, counterclockwise. With none, it is the empty set.


def box(lower: Iterable[Real], upper: Iterable[Real]) -> Polygon:
    """Return the rectangle with these lower left and upper right corners."""
    (a, c), (b, d) = lower, upper
    return (a, c), (b, c), (b, d), (a, d)


def edges(vertices: Sequence[P]) -> Iterator[tuple[P, P]]:
    """Yield the two ends of each edge of a closed path."""
    return pairwise([*vertices, *vertices[:1]])


def turn(p: Vertex, q: Vertex, r: Vertex) -> Real:
    """Return twice the signed area of a triangle: positive if r is left of the line from p to q."""
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def integrate(polygon: Polygon, f: Callable[[Vertex], Real]) -> Real:
    """Integrate a linear function: on a triangle, it is the area times the corners' mean."""
    fan = ((polygon[0], q, r) for q, r in pairwise(polygon[1:]))
    return sum((turn(*triangle) * sum(map(f, triangle)) for triangle in fan), REAL_ZERO) / 6


def clip(polygon: Polygon, height: Callable[[Vertex], Real]) -> Polygon:
    """Return the part of a convex polygon where a linear function is ≥ 0.

    It is empty if the function is nowhere positive. This is one step of the method of I. E.
    Sutherland and G. W. Hodgman, "Reentrant Polygon Clipping" (1974).
    """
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
    """Return the least x, the greatest x, the least y and the greatest y."""
    xs, ys = zip(*polygon)
    return min(xs), max(xs), min(ys), max(ys)


def signed_area(vertices: Sequence[PlanePoint]) -> Scalar:
    """Return the area inside a closed path by the shoelace formula. Clockwise, it is negative."""
    return ratio(sum(a * d - b * c for (a, b), (c, d) in edges(vertices)), 2)


def area(shapes: Iterable[Polygon]) -> Real:
    """Return the total area of some polygons."""
    outlines = ([(to_scalar(x), to_scalar(y)) for x, y in polygon] for polygon in shapes)
    return to_real(sum(map(signed_area, outlines)))


def without_repeats(polygon: Polygon) -> Polygon:
    """Drop each vertex that equals the next one."""
    return tuple(p for p, q in edges(polygon) if p != q)


def contains(polygon: Polygon, point: Vertex, nudges: Sequence[Vertex] = ()) -> bool:
    """Say whether a point belongs to a closed convex polygon.

    With `nudges` d₁, d₂, …, the point tested is point + ε·d₁ + ε²·d₂ + … for an infinitesimal ε >
    0. This symbolic perturbation gives a point on a shared border to just one polygon.
    """

    def is_inside(p: Vertex, q: Vertex) -> bool:
        sides = ((q[0] - p[0]) * dy - (q[1] - p[1]) * dx for dx, dy in nudges)
        return (turn(p, q, point) or next(filter(None, sides), REAL_ZERO)) >= 0

    return all(is_inside(*edge) for edge in edges(polygon))


class LinearSublevelSets:
    """The sublevel sets of a linear function `height` on some disjoint convex polygons."""

    def __init__(self, shapes: Sequence[Polygon], height: Callable[[Vertex], Real]) -> None:
        self._shapes, self._height = shapes, height
        self._vertex_levels = [
            h for h, _ in groupby(sorted(height(p) for shape in shapes for p in shape))
        ]
        self._areas: dict[int, Real] = {}

    def band(self, low: Real, high: Real) -> list[Polygon]:
        """Clip each polygon to low ≤ height ≤ high."""
        above = (clip(shape, lambda p: self._height(p) - low) for shape in self._shapes)
        return (
            [clip(shape, lambda p: high - self._height(p)) for shape in above] if low < high else []
        )

    def _area(self, half_steps: int) -> Real:
        """Return the area below vertex level k for `half_steps` = 2k.

        For 2k + 1, it is the area below the midpoint of levels k and k + 1.
        """
        if half_steps not in self._areas:
            level = (
                self._vertex_levels[half_steps // 2] + self._vertex_levels[(half_steps + 1) // 2]
            ) / 2
            self._areas[half_steps] = area(self.band(self._vertex_levels[0], level))
        return self._areas[half_steps]

    def level(self, goal: Real) -> Real:
        """Return the height below which the polygons have the area `goal`.

        Binary search finds the two vertex levels around it. Between them the area is a quadratic in
        the height, which three values determine.
        """
        k = bisect_left(range(0, 2 * len(self._vertex_levels), 2), goal, key=self._area)
        if self._area(2 * k) == goal:
            return self._vertex_levels[k]
        first, middle, last = (self._area(2 * k - j) for j in (2, 1, 0))
        # Solve a·s² + b·s = c for the fraction s of the way from one level to the next.
        a, b, c = 2 * (first - 2 * middle + last), 4 * middle - 3 * first - last, goal - first
        fraction = ((b * b + 4 * a * c) ** mpq(1, 2) - b) / (2 * a) if a else c / b
        return self._vertex_levels[k - 1] + fraction * (
            self._vertex_levels[k] - self._vertex_levels[k - 1]
        )


def integrate_polynomial(polygon: Polygon, p: Mapping[tuple[int, ...], Real]) -> Real:
    """Integrate a polynomial p, which maps (i, j) to the coefficient of xⁱ·yʲ, over a polygon.

    The polygon is a signed sum of triangles, each between the origin and an edge from (a, b) to (c,
    d). On one, x = a·s + c·t and y = b·s + d·t. The binomial theorem then leaves Dirichlet's
    integrals over the unit triangle, ∫ sᵐ·tⁿ = m!·n!/(m + n + 2)!.
    """
    total = REAL_ZERO
    for (a, b), (c, d) in edges(polygon):
        for (i, j), coefficient in p.items():
            terms = (
                math.comb(k + m, k)
                * math.comb(i + j - k - m, i - k)
                * a**k
                * c ** (i - k)
                * b**m
                * d ** (j - m)
                for k in range(i + 1)
                for m in range(j + 1)
            )
            weight = mpq(math.factorial(i) * math.factorial(j), math.factorial(i + j + 2))
            total += coefficient * (a * d - b * c) * weight * sum(terms)
    return total
