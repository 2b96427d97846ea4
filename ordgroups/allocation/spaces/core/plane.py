"""The core of `Rectangle` and `Parcel`: unions of convex polygons, with a formula for f.

A part is a `Region`. For a linear f at a constant density, the level sets are lines and the answers
are exact.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, groupby, pairwise

from ordgroups._calculus import (
    ChartedFunction,
    Subbox,
    as_polynomial,
    closed_form_budget,
    no_closed_form,
    with_side,
)
from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._geometry import polygons
from ordgroups._geometry.outlines import LinearRing, dissolve
from ordgroups._geometry.polygons import Polygon, Vertex
from ordgroups._inputs.sequences import as_items
from ordgroups._reals import REAL_ZERO, Real, Scalar, to_real
from ordgroups._support.frozen import Frozen
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import standard_sympy
from ordgroups._support.text import count, short
from ordgroups.allocation.duality_bounds import TiledPartition
from ordgroups.allocation.spaces.core.continuum import ContinuumBackend, read_density, read_formula
from ordgroups.allocation.spaces.core.interface import Extent
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import RR

_TYPESET_POLYGONS = 4  # The most polygons whose vertices LaTeX lists.
_MOST_DEGREE = 12  # Of a polynomial density that is integrated exactly.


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


class PlaneBackend(ContinuumBackend[Region]):
    """A union of convex polygons, with formulas for f and the density.

    A subclass checks the formulas on its shape, and sets `charted_functions`.

    Attributes:
        symbols: The coordinates x and y.
        domain: The whole space.
        linear: The coefficients of f by their exponents of x and y, or `None` if f is not linear.
    """

    default_rtol = mpq(1, 10**4)

    def __init__(
        self,
        f: object,
        symbols: Sequence[sympy.Expr],
        shapes: Sequence[Polygon],
        density: object,
        signed: bool,
    ) -> None:
        if symbols[0] == symbols[1]:
            raise InputError(f"Both coordinates are {symbols[0]}. Use two symbols.")
        self.symbols, self.signed, self.domain = symbols, signed, Region(shapes)
        self.f, self.density = read_formula(f, symbols), read_density(density, symbols)
        with closed_form_budget():
            self.linear = as_polynomial(self.f, symbols, degree=1)

    def formulas(self) -> Iterator[tuple[sympy.Expr, bool, bool]]:
        """Yield each formula to check, with whether it must be nonnegative and is the density."""
        yield self.f, not self.signed, False
        if not isinstance(self.density, Real):
            yield self.density, True, True

    def _read_part(self, part: object) -> Region:
        """Check that a part is a `Region` of this domain, and return it."""
        if not isinstance(part, Region) or (
            part._whole is not self.domain and part._whole != self.domain
        ):
            raise InputError(f"{short(part)} is no part of {self}. Pass a Region that it made.")
        return part

    def _constant_density(self) -> Real:
        """Return the density, or raise `UndecidedError` if it varies."""
        if not isinstance(self.density, Real):
            raise no_closed_form(self.density)
        return self.density

    def _coefficients(self) -> list[Real]:
        """Return c, p and q in f = c + p·x + q·y, or raise `UndecidedError` if f is not linear."""
        if self.linear is None:
            raise no_closed_form(self.f)
        return [self.linear.get(k, RR.zero) for k in ((0, 0), (1, 0), (0, 1))]

    def _linear_f(self) -> Callable[[Vertex], Real]:
        """Return f as a function of a point, or raise `UndecidedError` if it is not linear."""
        c, p, q = self._coefficients()
        return lambda vertex: c + p * vertex[0] + q * vertex[1]

    def _sweep_height(self) -> Callable[[Vertex], Real]:
        """Return the linear function along whose level lines the domain is cut.

        It is f without its constant term. If f is constant or not linear, it is x: from left to
        right.
        """
        _, p, q = self._coefficients() if self.linear else (REAL_ZERO,) * 3
        p = p if p or q else RR(1)
        return lambda vertex: p * vertex[0] + q * vertex[1]

    @property
    def whole(self) -> Region:
        return Region(self.domain.polygons, self.domain)

    def measure(self, part: Region) -> Real:
        if isinstance(self.density, Real):
            return self.density * self._read_part(part).area
        with standard_sympy():
            weight = as_polynomial(self.density, self.symbols, _MOST_DEGREE)
        if weight is None:
            raise no_closed_form(self.density)
        return sum(
            (polygons.integrate_polynomial(p, weight) for p in self._read_part(part).polygons),
            REAL_ZERO,
        )

    def mass(self, part: Region) -> Real:
        f = self._linear_f()
        return self._constant_density() * sum(
            polygons.integrate(p, f) for p in self._read_part(part).polygons
        )

    def intersect(self, a: Region, b: Region) -> Region:
        return self._read_part(a)._intersect(self._read_part(b))

    def split(self, quantities: Sequence[Scalar]) -> list[Region]:
        self._coefficients()  # Raises unless f is linear.
        density = self._constant_density()
        sweep = polygons.LinearSublevelSets(self.domain.polygons, self._sweep_height())
        levels = map(sweep.level, accumulate((q / density for q in quantities), initial=REAL_ZERO))
        return [Region(sweep.band(low, high), self.domain) for low, high in pairwise(levels)]

    def overlapping_pair(self, parts: Sequence[Region]) -> tuple[int, int] | None:
        """Find two parts that overlap. A sweep compares only those whose heights overlap."""
        height = self._sweep_height()
        heights = ([height(v) for p in self._read_part(part).polygons for v in p] for part in parts)
        ranges = sorted((min(found), max(found), k) for k, found in enumerate(heights) if found)
        active: list[tuple[Real, int]] = []
        for low, high, k in ranges:
            active = [(top, j) for top, j in active if top > low]
            for _, j in active:
                if self.intersect(parts[j], parts[k]).area:
                    return min(j, k), max(j, k)
            active.append((high, k))
        return None

    def extent(self, part: Region) -> Extent:
        values = [*map(self._linear_f(), (v for p in self._read_part(part).polygons for v in p))]
        _, p, q = self._coefficients()
        is_flat = not (p or q)
        return Extent(min(values), max(values), is_flat, is_flat)

    def parts_of(self, partition: TiledPartition) -> list[Region]:
        def polygon(function: ChartedFunction, shape: Subbox) -> Polygon:
            (a, b), (c, d) = shape
            corners = (function.point(place) for place in ((a, c), (b, c), (b, d), (a, d)))
            return polygons.without_repeats(tuple((to_real(x), to_real(y)) for x, y in corners))

        def region(part: Sequence[tuple[int, Subbox]]) -> Region:
            by_chart: dict[int, list[Subbox]] = {}
            for k, shape in part:
                by_chart.setdefault(k, []).append(shape)
            joined = (
                (k, shape)
                for k, shapes in by_chart.items()
                for shape in _join_boxes(_join_boxes(shapes, 0), 1)
            )
            return Region(
                [polygon(self.charted_functions[k], shape) for k, shape in joined], self.domain
            )

        return list(map(region, partition.shapes))

    def holds(self, part: Region, point: object) -> bool:
        return point in part


def _join_boxes(shapes: list[Subbox], axis: int) -> list[Subbox]:
    """Merge boxes that follow one another along an axis, and have the same side across it."""
    joined: list[Subbox] = []
    for shape in sorted(shapes, key=lambda s: (s[1 - axis], s[axis])):
        last = joined[-1] if joined else None
        if last and last[1 - axis] == shape[1 - axis] and last[axis][1] == shape[axis][0]:
            joined[-1] = with_side(shape, axis, (last[axis][0], shape[axis][1]))
        else:
            joined.append(shape)
    return joined
