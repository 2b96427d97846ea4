"""Bound integrals under a density and a chart: a change of variables that maps a box onto a domain.

With charts, a trapezoid, an infinite tail and the neighbourhood of a pole are all handled as boxes.
By the change of variables formula, the measure on the box has the weight w = density·|Jacobian|. A
tile's measure is ∫ w, and its excess is ∫ (f − centre)·w. Both are enclosed as in `tiles.py`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import gmpy2

from ordgroups._calculus.asymptotics.endpoint_expansion import Endpoint
from ordgroups._calculus.bounds.tiles import (
    BoxEnclosures,
    BoxFunction,
    Patch,
    Subbox,
    Tile,
    relative_volume,
)
from ordgroups._calculus.compiled_formula import BITS, Formula, coordinate_series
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
    hull,
    intersection,
    to_real,
    to_scalar,
)
from ordgroups._support.gmp import mpq, standard_gmpy2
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


class ChartedFunction(NamedTuple):
    """A function and a density on the image of a box under a chart.

    `function.sides` is the box, in the chart's own coordinates. `function.f` and `density` are
    written in the variables onto which the chart maps. A constant density is a `Real`.
    """

    function: BoxFunction
    density: sympy.Expr | Real
    chart: Chart = IdentityChart()

    def point(self, unit_point: Sequence[Scalar]) -> Sequence[ExtendedReal]:
        """Convert a point from unit coordinates to the variables of f."""
        return self.chart.point(self.function.point(unit_point))

    def patch(self, number: int = 0, bits: int = BITS) -> Patch:
        """Compile the function to the quickest kind of `Patch` that its chart and density allow."""
        if isinstance(self.density, Real) and isinstance(self.chart, IdentityChart):
            return Patch(self.function, number, bits, to_scalar(self.density))
        if isinstance(self.density, Real) and isinstance(self.chart, Trapezoid):
            return _TrapezoidPatch(self, self.chart, number, bits)
        return _WeightedPatch(self, number, bits)


class _WeightedPatch(Patch):
    """A patch for any chart and any density."""

    def __init__(self, charted: ChartedFunction, number: int, bits: int) -> None:
        # In x = a ± t with a ≠ 0, a tiny t would be rounded away, so that takes more bits.
        is_shifted = (
            isinstance(charted.chart, EndpointChart)
            and isinstance(charted.chart.end.point, Real)
            and charted.chart.end.point != 0
        )
        super().__init__(charted.function, number, bits + 192 * is_shifted)
        self._charted, self._taylor = charted, TaylorArithmetic(self.ops)
        self.cut_axes = charted.chart.cut_axes
        self._density_expression = (
            as_expression(charted.density) if isinstance(charted.density, Real) else charted.density
        )
        self._density_formula = Formula(
            self._density_expression, charted.function.symbols, self.ops.bits
        )
        self.cost += self._density_formula.size + 12

    def point(self, unit_point: Sequence[Scalar]) -> Sequence[ExtendedReal]:
        return self._charted.point(unit_point)

    def measure(self, shape: Subbox) -> Scalar | None:
        _, density, chart = self._charted
        area = chart.image_volume(shape) if isinstance(density, Real) else None
        return None if area is None else area * self.volume * to_scalar(density)

    def _f_and_weight(
        self, box: Sequence[Interval], axis: int, length: int
    ) -> tuple[TaylorSeries, TaylorSeries]:
        """Return the series of f and of the weight, along one axis of a box of the chart."""
        coordinates = coordinate_series(box, axis, length)
        variables, jacobian = self._charted.chart.apply(self._taylor, coordinates)
        f = self.formula.apply(variables)
        return f, self._taylor.mul(self._density_formula.apply(variables), jacobian)

    def _enclose_measure(self, shape: Subbox, weight_integral: Interval) -> Interval:
        """Enclose the measure of a subbox: from its exact value if known, or else as ∫ w."""
        if (exact := self.measure(shape)) is not None:
            return enclosure(exact, self.ops.bits)
        low, high = weight_integral
        return max(low, ZERO_INTERVAL[0]), high

    def _tile(self, shape: Subbox) -> Tile:
        if isinstance(self._charted.chart, EndpointChart) and shape[0][0] == 0:
            return self._endpoint_tile(shape, self._charted.chart.end)
        ops, taylor, is_univariate = self.ops, self._taylor, len(shape) == 1
        box, centre, radii = zip(*map(self._side_enclosures, range(len(shape)), shape))
        # The series of f and w along each axis, and last of all at the centre.
        length, length_at_centre = (5, 3) if is_univariate else (3, 1)
        pairs = [self._f_and_weight(box, axis, length) for axis in range(len(shape))]
        pairs.append(self._f_and_weight(centre, 0, length_at_centre))

        def enclose(series: Sequence[TaylorSeries]) -> BoxEnclosures:
            return self._enclose(series[:-1], series[-1], radii)

        f_series, weight_series = zip(*pairs)
        f, weight = enclose(f_series), enclose(weight_series)
        middle = self._central_value(f_series[-1][0], f.span)
        moment = enclose(  # Of (f − middle)·w.
            [taylor.mul([ops.sub(u[0], (middle, middle)), *u[1:]], w) for u, w in pairs]
        )
        size = ops.mul(self._volume, enclosure(relative_volume(shape), ops.bits))
        volume = self._enclose_measure(shape, ops.mul(size, weight.mean))
        excess = intersection(
            ops.mul(size, moment.mean), ops.mul(volume, ops.sub(f.span, (middle, middle)))
        )
        variation = ops.width(f.span) or ONE_INTERVAL[0]
        with standard_gmpy2(ops.bits):
            errors = [a + variation * b for a, b in zip(moment.axis_errors, weight.axis_errors)]
        return Tile(
            self.number, shape, volume, f.span, f.span, middle, f.linear_terms, errors, excess
        )

    def _endpoint_tile(self, shape: Subbox, end: Endpoint) -> Tile:
        """Make the tile 0 < t ≤ h that touches the endpoint, from asymptotic series."""
        ops, (x,), ((_, box_length),) = self.ops, self.function.symbols, self.function.sides
        h = to_scalar(box_length * shape[0][1])
        expander = end.expander(x, h, ops.bits)
        f = expander.expand(self.function.f)
        weight = expander.expand(self._density_expression) * end.jacobian(f.neighbourhood)
        span = f.value_range()
        # Any error in the measure is later multiplied by the tile's central value. In a tail, that
        # value is taken at the border t = h. If f grows as fast as the density falls, a value from
        # farther out would make this error outweigh the whole tail.
        t = h if isinstance(end.point, float) else h * mpq(1, 2)
        (value,), _ = self._f_and_weight([enclosure(t, ops.bits)], 0, 1)
        middle = self._central_value(value, span)
        # An exact term can cancel, but with a huge exponent it would be a huge fraction.
        is_moderate = abs(gmpy2.get_exp(middle)) < 4096
        offset = f.term(mpq(middle)) if is_moderate else f.interval_term((middle, middle))
        moment = (f - offset) * weight
        volume = self._enclose_measure(shape, weight.integral())
        absolute_excess = moment.integral(absolute=True)[1]
        excess = moment.integral()
        return Tile(
            self.number,
            shape,
            volume,
            span,
            span,
            middle,
            [None],
            [absolute_excess],
            excess,
            absolute_excess,
        )


class _TrapezoidPatch(_WeightedPatch):
    """A quicker patch for a trapezoid at a constant density.

    Its weight is linear in u: w = w(c) + w′·(u − c), about the centre c of a subbox with half-side
    r. So only f needs Taylor series. By the mean value theorem, the mean of (f − centre)·w is w(c)
    times the plain mean of f − centre, plus a covariance that lies in w′·[∂f/∂u]·r²/3.
    """

    def __init__(self, charted: ChartedFunction, chart: Trapezoid, number: int, bits: int) -> None:
        super().__init__(charted, number, bits)
        self._lines, self.cost = chart.enclosed_lines(self.ops.bits), self.formula.size + 4
        (_, width), _, (_, height_slope) = self._lines
        self._weight_slope = self.ops.mul(
            self.ops.mul(width, height_slope), enclosure(to_real(charted.density), self.ops.bits)
        )

    def _image(self, u: Interval, v: Interval) -> list[Interval]:
        """Enclose x, y and the height of the trapezoid, at the chart's coordinates (u, v)."""
        ops = self.ops
        x, floor, height = (
            start if rise is ZERO_INTERVAL else ops.add(start, ops.mul(rise, u))
            for start, rise in self._lines
        )
        return [x, ops.add(floor, ops.mul(v, height)), height]

    def _tile(self, shape: Subbox) -> Tile:
        ops, ((_, width), (_, floor_slope), (_, height_slope)) = self.ops, self._lines
        (u, v), centre, radii = zip(*map(self._side_enclosures, range(2), shape))
        # These are linear in u, so their extremes are at its two ends.
        x, y, height = map(hull, *(self._image((end, end), v) for end in u))
        dy_du = (
            ZERO_INTERVAL
            if floor_slope is height_slope is ZERO_INTERVAL
            else ops.add(floor_slope, ops.mul(v, height_slope))
        )
        along_axes = [
            self.formula.apply([[x, width, ZERO_INTERVAL], [y, dy_du, ZERO_INTERVAL]]),
            self.formula.apply([[x, ZERO_INTERVAL, ZERO_INTERVAL], [y, height, ZERO_INTERVAL]]),
        ]
        at_centre = self.formula.apply([[t] for t in self._image(*centre)])
        span, mean, linear_terms, axis_errors = self._enclose(along_axes, at_centre, radii)
        middle = min(max(ops.middle(at_centre[0]), span[0]), span[1])
        volume = enclosure(self.measure(shape) or 0, ops.bits)
        excess = ops.mul(volume, ops.sub(mean, (middle, middle)))
        if linear_terms[0] and height_slope is not ZERO_INTERVAL:  # Then w′ ≠ 0.
            covariance = ops.mul(
                ops.mul(linear_terms[0], radii[0]), ops.mul(self._weight_slope, self._third)
            )
            excess = ops.add(
                excess, ops.mul(covariance, enclosure(relative_volume(shape), ops.bits))
            )
        return Tile(
            self.number, shape, volume, span, span, middle, linear_terms, axis_errors, excess
        )
