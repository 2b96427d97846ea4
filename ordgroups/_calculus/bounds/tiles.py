"""Bound the range and the integral of a formula on any part of a box, by Taylor's theorem.

A `BoxFunction` is a formula on a box. A `Patch` compiles it, and makes the `Tile` of any subbox:
that subbox, with enclosures of f on it. A subbox is written in unit coordinates, in which the whole
box is [0, 1]ⁿ. So bisection needs only rationals, even if the box has irrational corners.

Let a subbox have the centre c and the half-sides rᵢ, and write [g] for an enclosure of g on it. The
range of f lies in its natural interval extension [f], and also in the mean value form

    f(c) + Σ [∂ᵢf]·[−rᵢ, rᵢ].

The mean of f is enclosed by the midpoint rule with its remainder, one axis at a time:

    f(c) + Σ [∂ᵢ²f/2]·rᵢ²/3.

All integrals are against the measure of the space, which includes its density.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from math import prod
from operator import mul
from typing import NamedTuple

import gmpy2

from ordgroups._calculus.compiled_formula import BITS, Formula
from ordgroups._calculus.taylor import TaylorSeries
from ordgroups._reals import (
    ZERO_INTERVAL,
    Arithmetic,
    Interval,
    Real,
    Scalar,
    Unbounded,
    enclosure,
    intersection,
    to_real,
    to_scalar,
)
from ordgroups._support.gmp import mpfr, mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import describe
from ordgroups.errors import InputError, UndecidedError

Box = Sequence[tuple[Real, Real]]  # The exact range of each variable.
Subrange = tuple[mpq | Real, mpq | Real]  # A range within [0, 1].
Subbox = tuple[Subrange, ...]  # A range for each axis, in unit coordinates.

_SMALLEST_SIDE = mpq(1, 2**100)  # A smaller subbox with no finite enclosure is taken for a pole.
MOST_TILES = 12_000  # A proof by bisection gives up after this many.


class BoxFunction(NamedTuple):
    """An expression f in `symbols`, on the box that has one range in `sides` for each symbol."""

    f: sympy.Expr
    symbols: Sequence[sympy.Expr]
    sides: Box

    def point(self, unit_point: Sequence[Scalar]) -> list[Real]:
        """Convert a point from unit coordinates to the coordinates of the box."""
        sides = (map(to_scalar, side) for side in self.sides)  # Rationals are quicker so.
        return [to_real(low + (high - low) * u) for (low, high), u in zip(sides, unit_point)]

    @property
    def volume(self) -> Scalar:
        return to_scalar(prod((high - low for low, high in self.sides), start=to_real(1)))


def halves(subbox: Subbox, axis: int) -> list[Subbox]:
    """Bisect a subbox along an axis. The lower half comes first."""
    low, high = subbox[axis]
    middle = (low + high) / 2
    return [with_side(subbox, axis, side) for side in ((low, middle), (middle, high))]


def with_side(subbox: Subbox, axis: int, side: Subrange) -> Subbox:
    """Return the subbox with its range along one axis replaced."""
    return (*subbox[:axis], side, *subbox[axis + 1 :])


def longest_axis(subbox: Subbox) -> int:
    return max(range(len(subbox)), key=lambda axis: subbox[axis][1] - subbox[axis][0])


def relative_volume(subbox: Subbox) -> Scalar:
    """Return the volume of a subbox, as a fraction of that of the whole box."""
    return reduce(mul, [high - low for low, high in subbox])


class Tile(NamedTuple):
    """A subbox, with proven enclosures of its measure and of f on it.

    Attributes:
        patch: The number of the `Patch` that it is part of.
        shape: The subbox, in the unit coordinates of that patch.
        volume: Encloses its measure.
        span: Encloses the range of f. At a singular or infinite endpoint it may be infinite.
        mean: Encloses the mean of f.
        centre: A number in `span` that is near the value of f at the middle.
        linear_terms: For each axis, encloses the partial derivative of f times half the side.
            `None` if that derivative has no enclosure.
        axis_errors: For each axis, how much it adds to the uncertainty of the integral. This only
            guides the choice of an axis to bisect.
        excess: Encloses ∫ (f − centre). With the centre taken out, an error in the measure is
            multiplied by the variation of f, and not by its size.
        absolute_excess: At a singular or infinite endpoint, an upper bound on ∫ |f − centre|.
            Otherwise `None`.
    """

    patch: int
    shape: Subbox
    volume: Interval
    span: Interval
    mean: Interval
    centre: mpfr
    linear_terms: list[Interval | None]
    axis_errors: list[mpfr]
    excess: Interval
    absolute_excess: mpfr | None = None


class BoxEnclosures(NamedTuple):
    """What Taylor's theorem gives for a function on a subbox. The fields are as in `Tile`."""

    span: Interval
    mean: Interval
    linear_terms: list[Interval | None]
    axis_errors: list[mpfr]


class Patch:
    """A function on a box, compiled so that it can make the `Tile` of any subbox.

    This class is for a constant density. A subclass in `charts.py` adds a chart, or a density
    that varies.

    Attributes:
        number: Its place among the patches that cover a space. Its tiles carry this number.
        volume: The volume of the box, times the density passed here.
        whole: The subbox that is the whole box.
        cost: The work of making one tile, counted in nodes of the formula.
        cut_axes: The axes along which a cut divides a tile's measure in proportion to length.
            `None` means all of them.
    """

    cut_axes: tuple[int, ...] | None = None

    def __init__(
        self, function: BoxFunction, number: int = 0, bits: int = BITS, density: Scalar = 1
    ) -> None:
        self.function, self.number = function, number
        self.volume = to_scalar(function.volume * density)
        self.whole: Subbox = ((mpq(0), mpq(1)),) * len(function.sides)
        for low, high in function.sides:  # A narrow side far from zero takes more bits.
            offset = enclosure(low / (high - low), BITS)[1]
            bits += 64 * min(max(gmpy2.get_exp(offset), 0) // 32, 64)
        self.formula = Formula(function.f, function.symbols, bits)
        self.ops = ops = self.formula.ops
        self.cost = self.formula.size
        self._origins = [enclosure(low, bits) for low, _ in function.sides]
        self._widths = [enclosure(high - low, bits) for low, high in function.sides]
        self._volume = enclosure(self.volume, bits)
        self._known_sides: dict[tuple[int, Subrange], tuple[Interval, Interval, Interval]] = {}
        self._half, self._third, self._fifth = (ops.number(mpq(1, k)) for k in (2, 3, 5))

    def point(self, unit_point: Sequence[Scalar]) -> Sequence[Real | float]:
        """Convert a point from unit coordinates to the variables of f."""
        return self.function.point(unit_point)

    def measure(self, shape: Subbox) -> Scalar | None:
        """Return the exact measure of a subbox, or `None` if it can only be enclosed."""
        return self.volume * relative_volume(shape)

    def tile(self, shape: Subbox) -> Tile | None:
        """Enclose f on a subbox. Return `None` if no finite enclosure is found."""
        try:
            return self._tile(shape)
        except Unbounded:
            return None

    def _side_enclosures(self, axis: int, side: Subrange) -> tuple[Interval, Interval, Interval]:
        """Enclose one side of a subbox, its midpoint and half its length.

        The result is cached, because many tiles share a side.
        """
        is_rational = type(side[0]) is type(side[1]) is mpq  # Hashing a real is slow.
        if is_rational and (known := self._known_sides.get((axis, side))):
            return known
        ops, origin, width = self.ops, self._origins[axis], self._widths[axis]
        low, high = (ops.add(origin, ops.mul(width, enclosure(u, ops.bits))) for u in side)
        middle, radius = (ops.mul(x, self._half) for x in (ops.add(low, high), ops.sub(high, low)))
        found = (low[0], high[1]), middle, radius
        if is_rational:
            self._known_sides[axis, side] = found
        return found

    def _tile(self, shape: Subbox) -> Tile:
        """Like `tile`, but raise `Unbounded` in place of returning `None`.

        Derivatives go up to order 4 in one variable, and up to order 2 in several.
        """
        ops = self.ops
        box, centre, radii = zip(*map(self._side_enclosures, range(len(shape)), shape))
        is_univariate = len(shape) == 1
        along_axes = [
            self.formula.series(box, axis, 5 if is_univariate else 3) for axis in range(len(shape))
        ]
        at_centre = self.formula.series(centre, 0, 3 if is_univariate else 1)
        span, mean, linear_terms, axis_errors = self._enclose(along_axes, at_centre, radii)
        volume = ops.mul(self._volume, enclosure(relative_volume(shape), ops.bits))
        middle = self._central_value(at_centre[0], span)
        excess = ops.mul(volume, ops.sub(mean, (middle, middle)))
        return Tile(
            self.number, shape, volume, span, mean, middle, linear_terms, axis_errors, excess
        )

    def _central_value(self, value: Interval, span: Interval) -> mpfr:
        """Choose a tile's `centre`: the number in `span` nearest to the middle of `value`."""
        return min(max(self.ops.middle(value), span[0]), span[1])

    def _enclose(
        self, along_axes: Sequence[TaylorSeries], at_centre: TaylorSeries, radii: Sequence[Interval]
    ) -> BoxEnclosures:
        """Enclose the range and the mean of a function, by the formulas at the top of this file.

        It is given by its series along each axis of a subbox, and by its series at the centre. If a
        first derivative has no enclosure, the natural extension has to serve for both.
        """
        ops = self.ops
        span, mean_value_form, mean = along_axes[0][0], at_centre[0], at_centre[0]
        linear_terms: list[Interval | None] = []
        axis_errors = []
        for series, radius in zip(along_axes, radii):
            if len(series) < 2:
                linear_terms.append(None)
                axis_errors.append(ops.width(span))
                continue
            linear_terms.append(linear_term := ops.mul(series[1], radius))
            variation = ops.abs(linear_term)[1]
            mean_value_form = ops.add(mean_value_form, (ops.down.minus(variation), variation))
            error = self._midpoint_error(series, at_centre, radius, linear_term)
            mean = ops.add(mean, error)
            axis_errors.append(ops.width(error))
        if None in linear_terms:
            mean_value_form = mean = span
        span = intersection(span, mean_value_form)
        return BoxEnclosures(span, intersection(mean, span), linear_terms, axis_errors)

    def _midpoint_error(
        self,
        series: list[Interval],
        at_centre: list[Interval],
        radius: Interval,
        linear_term: Interval,
    ) -> Interval:
        """Enclose the mean of f along one axis, less its value at the midpoint c.

        Over [−r, r] the odd powers of t have mean 0, t² has r²/3, and t⁴ has r⁴/5. So, according to
        how many derivatives are enclosed, the error lies in:

            ±width([f′]·r)/4,    [f″/2]·r²/3,    or    f″(c)/2·r²/3 + [f⁗/24]·r⁴/5.

        The first holds because f(c + t) + f(c − t) − 2f(c) is t times a difference of two slopes.
        """
        ops = self.ops
        if len(series) == 2:
            quarter = ops.up.div_2exp(ops.width(linear_term), 2)
            return ops.down.minus(quarter), quarter
        square = ops.mul(radius, radius)
        second_moment = ops.mul(square, self._third)
        error = ZERO_INTERVAL if series[2] is ZERO_INTERVAL else ops.mul(series[2], second_moment)
        if len(series) < 5 or len(at_centre) < 3:
            return error
        fourth = ops.mul(series[4], ops.mul(ops.mul(square, square), self._fifth))
        return intersection(error, ops.add(ops.mul(at_centre[2], second_moment), fourth))


class PoleError(InputError):
    """A formula has no finite enclosure near some point: it has a pole, or is undefined there."""


def finite_tiles(patch: Patch) -> list[Tile]:
    """Cover a patch with tiles that have finite enclosures.

    Raises `PoleError` if bisection closes in on a point, and `UndecidedError` if it takes too many
    tiles.
    """
    tiles: list[Tile] = []
    function, pending = patch.function, [patch.whole]
    for _ in range(MOST_TILES):
        if not pending:
            return tiles
        shape = pending.pop()
        if tile := patch.tile(shape):
            tiles.append(tile)
            continue
        axis = longest_axis(shape)
        if shape[axis][1] - shape[axis][0] < _SMALLEST_SIDE:
            near = [to_real(f"{float(u):.12f}") for u, _ in shape]
            raise PoleError(
                f"{describe(function.f)} has a pole, or is undefined, at or near "
                f"{describe_point(function, patch.point(near))}. Narrow the limits, or cancel the "
                "factor."
            )
        pending += reversed(halves(shape, axis))
    raise unproved_error(function, "is bounded")


def describe_point(function: BoxFunction, point: Sequence[Real | float]) -> str:
    """Write a point for a message, as in "x = 1/2, y ≈ 0.707106781"."""

    def show(value: Real | float) -> str:
        return f"= {value}" if len(repr(value)) <= 12 else f"≈ {float(value):.9g}"

    return ", ".join(f"{x} {show(value)}" for x, value in zip(function.symbols, point))


def unproved_error(function: BoxFunction, claim: str) -> UndecidedError:
    """Return the error for a claim about f, such as "is bounded", that could not be decided."""
    shown = describe(function.f)
    return UndecidedError(
        f"It could not be proved within {MOST_TILES:,} boxes that {shown} {claim}. Write it so "
        "that this shows, as a square or inside Max(0, …) or Abs(…), or use Cells.",
        shown,
    )


def sum_intervals(ops: Arithmetic, intervals: Iterable[Interval]) -> Interval:
    return reduce(ops.add, intervals, ZERO_INTERVAL)


def integral_above(ops: Arithmetic, tile: Tile, level: Interval) -> Interval:
    """Enclose ∫ (f − level) over a tile, as ∫ (f − centre) + (centre − level)·volume."""
    return ops.add(tile.excess, ops.mul(tile.volume, ops.sub((tile.centre, tile.centre), level)))


def integral(ops: Arithmetic, tiles: Iterable[Tile]) -> Interval:
    """Enclose ∫ f over some tiles."""
    return sum_intervals(ops, (integral_above(ops, tile, ZERO_INTERVAL) for tile in tiles))


def overshoot(ops: Arithmetic, tile: Tile, level: Interval, side: int) -> mpfr:
    """Bound from above the integral over a tile of φ(f) = max(side·(f − level), 0).

    With `side` 1 this is how far f rises above the level, and with −1 how far it falls below.

    Let the level lie inside the range of f. Call the end of the range where φ vanishes `near`, and
    the other `far`. As φ is convex, it lies below its chord (the Edmundson–Madansky bound):

        ∫ φ(f) ≤ |far − level| / |far − near| · |∫ (f − near)|.

    If the range may be infinite, or is a single point, the triangle inequality is used instead:

        ∫ φ(f) ≤ ∫ |f − centre| + |centre − level|·volume.
    """
    least, greatest = tile.span
    if (greatest <= level[0]) if side > 0 else (least >= level[1]):
        return ZERO_INTERVAL[0]  # φ(f) vanishes on the whole tile.
    if (least >= level[1]) if side > 0 else (greatest <= level[0]):
        return ops.abs(integral_above(ops, tile, level))[1]  # φ is linear on the whole range.
    if tile.absolute_excess is not None or least == greatest:
        shift = ops.mul(tile.volume, ops.abs(ops.sub((tile.centre, tile.centre), level)))
        return ops.add(shift, (ZERO_INTERVAL[0], tile.absolute_excess or ZERO_INTERVAL[0]))[1]
    near, far = ((end, end) for end in tile.span[::side])
    slope = ops.div(ops.abs(ops.sub(far, level)), ops.abs(ops.sub(far, near)))
    # A level that is itself an interval may lie just past the near end.
    slack = ops.mul(tile.volume, (ZERO_INTERVAL[0], ops.width(level)))
    return ops.add(ops.mul(slope, ops.abs(integral_above(ops, tile, near))), slack)[1]
