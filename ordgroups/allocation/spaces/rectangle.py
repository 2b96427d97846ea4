"""A rectangular field, with a formula for f."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

from ordgroups.allocation.certificate import Estimate
from ordgroups.allocation.spaces.base import Space
from ordgroups.allocation.spaces.continuum import Continuum
from ordgroups.allocation.spaces.ground import Extent
from ordgroups.allocation.spaces.region import Region
from ordgroups.allocation.treatments import Treatments
from ordgroups.calculus import (
    Polygon,
    Shape,
    Vertex,
    check_defined,
    check_nonnegative,
    closed_form_budget,
    no_closed_form,
    polygons,
    polynomial,
    with_side,
)
from ordgroups.display import allocation_plots
from ordgroups.display.text import label, short
from ordgroups.errors import InputError
from ordgroups.gmp import mpq
from ordgroups.groups.reals import RR
from ordgroups.reals import NOUGHT, Real, Scalar


class Rectangle(Space[Region]):
    """The ranges `(x, a, b)` and `(y, c, d)` with the responsiveness `f`, a sympy expression.

    A part is a `Region`, and measures density × area. Answers are exact if f is linear. Otherwise
    `allocate` gives proven bounds, while `split` and `mass` raise `UndecidedError`.

    >>> from sympy.abc import x, y
    >>> Rectangle(x + y, (x, 0, 1), (y, 0, 1)).split(["7/8", "1/8"])[1].polygons
    (((1, 1/2), (1, 1), (1/2, 1)),)
    """

    def __init__(
        self, f: object, x_limits: Sequence[object], y_limits: Sequence[object], density: object = 1
    ) -> None:
        super().__init__(_Box(f, [x_limits, y_limits], density))


class _Box(Continuum[Region]):
    name = "Rectangle"
    default_rtol = mpq(1, 10**4)

    def __init__(self, f: object, ranges: Sequence[object], density: object) -> None:
        super().__init__(f, ranges, density)
        self.smooth = [self.function]
        self._outline = polygons.box(*zip(*self.function.sides))
        with closed_form_budget():
            check_defined(self.function)
            check_nonnegative(self.function)
            self._linear = polynomial(self.function.f, self.function.symbols, degree=1)

    def _region(self, shapes: Sequence[Polygon]) -> Region:
        return Region(shapes, self._outline)

    def _own(self, part: object) -> Region:
        if not isinstance(part, Region) or part._outline != self._outline:
            raise InputError(f"{short(part)} is no part of {self}. Pass a Region that it made.")
        return part

    def _coefficients(self) -> list[Real]:
        """c, p and q in f = c + p·x + q·y."""
        if self._linear is None:
            raise no_closed_form(self.function.f)
        return [self._linear.get(k, RR.zero) for k in ((0, 0), (1, 0), (0, 1))]

    def _plane(self) -> Callable[[Vertex], Real]:
        c, p, q = self._coefficients()
        return lambda vertex: c + p * vertex[0] + q * vertex[1]

    @property
    def whole(self) -> Region:
        return self._region([self._outline])

    def measure(self, part: Region) -> Real:
        return self._density * self._own(part).area

    def mass(self, part: Region) -> Real:
        f = self._plane()
        return self._density * sum(polygons.integrate(p, f) for p in self._own(part).polygons)

    def intersect(self, a: Region, b: Region) -> Region:
        return self._own(a)._intersect(self._own(b))

    def split(self, quantities: Sequence[Scalar]) -> list[Region]:
        self._coefficients()  # Raises unless f is linear.
        (p, q), height = self._slopes(), self._height()

        (a, b), (c, d) = self.function.sides
        rises = sorted([abs(p) * (b - a), abs(q) * (d - c)])
        base = min(map(height, self._outline))
        shares = accumulate((quantity / self.size() for quantity in quantities), initial=RR.zero)
        levels = [base + _quantile(share, *rises) for share in shares]

        def band(low: Real, high: Real) -> Polygon:
            above = polygons.clip(self._outline, lambda vertex: height(vertex) - low)
            return polygons.clip(above, lambda vertex: high - height(vertex))

        return [self._region([band(low, high)]) for low, high in pairwise(levels)]

    def clash(self, parts: Sequence[Region]) -> tuple[int, int] | None:
        """Only parts whose ranges of height overlap can overlap."""
        height = self._height()
        heights = ([height(v) for p in self._own(part).polygons for v in p] for part in parts)
        ranges = sorted((min(found), max(found), k) for k, found in enumerate(heights) if found)
        reaching: list[tuple[Real, int]] = []
        for low, high, k in ranges:
            reaching = [(top, j) for top, j in reaching if top > low]
            for _, j in reaching:
                if self.intersect(parts[j], parts[k]).area:
                    return min(j, k), max(j, k)
            reaching.append((high, k))
        return None

    def _slopes(self) -> tuple[Real, Real]:
        """A constant f is one plateau, cut from left to right."""
        _, p, q = self._coefficients() if self._linear else (NOUGHT,) * 3
        return p if p or q else RR(1), q

    def _height(self) -> Callable[[Vertex], Real]:
        p, q = self._slopes()
        return lambda vertex: p * vertex[0] + q * vertex[1]

    def extent(self, part: Region) -> Extent:
        values = [*map(self._plane(), (v for p in self._own(part).polygons for v in p))]
        _, p, q = self._coefficients()
        is_flat = not (p or q)
        return Extent(min(values), max(values), is_flat, is_flat)

    def parts_of(self, estimate: Estimate) -> list[Region]:
        def polygon(shape: Shape) -> Polygon:
            return polygons.box(*map(self.function.point, zip(*shape)))

        joined = (_join(_join([shape for _, shape in part], 0), 1) for part in estimate.shapes)
        return [self._region(list(map(polygon, shapes))) for shapes in joined]

    def holds(self, part: Region, point: object) -> bool:
        return point in part

    def draw(
        self,
        ax: object,
        treatments: Treatments,
        parts: Sequence[Region],
        thresholds: Sequence[Scalar],
    ) -> object:
        shapes = [[[(float(x), float(y)) for x, y in p] for p in part.polygons] for part in parts]
        x, y = (label(str(symbol)) for symbol in self.function.symbols)
        return allocation_plots.regions(ax, treatments.ranked, shapes, (x, y))


def _quantile(share: Real, short_rise: Real, long_rise: Real) -> Real:
    """The level above its minimum below which a linear function has this share of a rectangle.

    The area below a level is first a triangle, then a trapezoid, then all but a triangle.
    """
    if 2 * share > 1:
        return short_rise + long_rise - _quantile(1 - share, short_rise, long_rise)
    if 2 * share * long_rise < short_rise:
        return (2 * share * short_rise * long_rise) ** mpq(1, 2)
    return share * long_rise + short_rise / 2


def _join(shapes: list[Shape], axis: int) -> list[Shape]:
    """Fuse boxes that follow one another along an axis."""
    joined: list[Shape] = []
    for shape in sorted(shapes, key=lambda s: (s[1 - axis], s[axis])):
        last = joined[-1] if joined else None
        if last and last[1 - axis] == shape[1 - axis] and last[axis][1] == shape[axis][0]:
            joined[-1] = with_side(shape, axis, (last[axis][0], shape[axis][1]))
        else:
            joined.append(shape)
    return joined
