"""Charts: changes of variables that map a box onto part of a domain.

With them, a trapezoid, an infinite tail and the neighbourhood of a pole are all handled as boxes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from ordgroups._calculus.boxes import Subbox, relative_volume
from ordgroups._calculus.endpoints import Endpoint
from ordgroups._calculus.sets import ExtendedReal
from ordgroups._calculus.taylor import TaylorArithmetic, TaylorSeries, constant
from ordgroups._geometry.polygons import Polygon
from ordgroups._reals import (
    ONE_INTERVAL,
    ZERO_INTERVAL,
    Interval,
    Real,
    Scalar,
    as_expression,
    enclosure,
    to_real,
    to_scalar,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy


class Chart(ABC):
    """A map from the box of a `BoxFunction` to the variables of its formula.

    `cut_axes` is as in `Patch`.
    """

    cut_axes: tuple[int, ...] | None = None

    @abstractmethod
    def point(self, coordinates: Sequence[Real]) -> Sequence[ExtendedReal]:
        """Return the image of a point of the box."""

    @abstractmethod
    def apply(
        self, taylor: TaylorArithmetic, coordinates: Sequence[TaylorSeries]
    ) -> tuple[Sequence[TaylorSeries], TaylorSeries]:
        """Apply the map to Taylor series. Return those of the variables, and of |Jacobian|."""

    def image_volume(self, subbox: Subbox) -> Scalar | None:
        """Return the volume of the image of a subbox, divided by that of the whole box.

        `None` means that the chart does not know it, as for an infinite tail.
        """
        return relative_volume(subbox)


class IdentityChart(Chart):
    """The chart of a domain that is itself a box."""

    def point(self, coordinates: Sequence[Real]) -> Sequence[ExtendedReal]:
        return coordinates

    def apply(
        self, taylor: TaylorArithmetic, coordinates: Sequence[TaylorSeries]
    ) -> tuple[Sequence[TaylorSeries], TaylorSeries]:
        return coordinates, constant(ONE_INTERVAL, len(coordinates[0]))


@dataclass(frozen=True)
class EndpointChart(Chart):
    """The chart near a singular or infinite endpoint: x = a ± t, or x = ±1/t, for small t > 0."""

    end: Endpoint

    def point(self, coordinates: Sequence[Real]) -> Sequence[ExtendedReal]:
        return [self.end.at(t) if t else self.end.point for t in coordinates]

    def apply(
        self, taylor: TaylorArithmetic, coordinates: Sequence[TaylorSeries]
    ) -> tuple[Sequence[TaylorSeries], TaylorSeries]:
        (t,), (point, side) = coordinates, self.end
        if isinstance(point, float):
            return [taylor.reciprocal(t if side < 0 else taylor.neg(t))], taylor.power(t, mpq(-2))
        start = constant(enclosure(point, taylor.ops.bits), len(t))
        return [taylor.add(start, t if side > 0 else taylor.neg(t))], constant(ONE_INTERVAL, len(t))

    def image_volume(self, subbox: Subbox) -> Scalar | None:
        return None if isinstance(self.end.point, float) else relative_volume(subbox)


class Trapezoid(Chart):
    """The bilinear map from the unit square onto a trapezoid with vertical sides.

    It takes (u, v) to (x(u), floor(u) + v·height(u)), where x, floor and height are linear. The
    Jacobian does not depend on v, so a cut at constant v divides the area in proportion. The
    corners run counterclockwise from the lower left.
    """

    cut_axes = (1,)

    def __init__(self, corners: Polygon) -> None:
        self.corners = corners
        (x0, low0), (x1, low1), (_, high1), (_, high0) = corners
        # x, the floor and the height, each as its value at u = 0 and its slope in u.
        pairs = (x0, x1), (low0, low1), (high0 - low0, high1 - low1)
        self._lines = [(to_scalar(a), to_scalar(b - a)) for a, b in pairs]
        self._enclosed_lines: dict[int, list[list[Interval]]] = {}

    def point(self, coordinates: Sequence[Real]) -> Sequence[Real]:
        u, v = map(to_scalar, coordinates)
        x, floor, height = (start + rise * u for start, rise in self._lines)
        return to_real(x), to_real(floor + v * height)

    def formulas(self, u: sympy.Expr, v: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
        """Return x and y as expressions in u and v."""
        x, floor, height = (
            as_expression(start) + as_expression(rise) * u for start, rise in self._lines
        )
        return x, floor + v * height

    def enclosed_lines(self, bits: int) -> list[list[Interval]]:
        """Enclose the intercept and the slope of x(u), floor(u) and height(u), in that order."""
        if bits not in self._enclosed_lines:
            self._enclosed_lines[bits] = [
                [enclosure(c, bits) if c else ZERO_INTERVAL for c in line] for line in self._lines
            ]
        return self._enclosed_lines[bits]

    def apply(
        self, taylor: TaylorArithmetic, coordinates: Sequence[TaylorSeries]
    ) -> tuple[Sequence[TaylorSeries], TaylorSeries]:
        u, v = coordinates
        (x0, width), (floor, floor_slope), (height, height_slope) = self.enclosed_lines(
            taylor.ops.bits
        )

        def line(start: Interval, rise: Interval, t: TaylorSeries) -> TaylorSeries:
            if rise is ZERO_INTERVAL:
                return constant(start, len(t))
            return taylor.add(constant(start, len(t)), taylor.scale(t, rise))

        y = taylor.add(line(floor, height, v), taylor.mul(line(floor_slope, height_slope, v), u))
        jacobian = taylor.scale(line(height, height_slope, u), width)
        return [line(x0, width, u), y], jacobian

    def image_volume(self, subbox: Subbox) -> Scalar:
        (u0, u1), _ = subbox
        (_, width), _, (height, height_slope) = self._lines
        return relative_volume(subbox) * width * (height + height_slope * (u0 + u1) / 2)
