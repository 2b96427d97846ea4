"""`Parcel`: a polygon of any shape, with a formula for f."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from ordgroups._calculus import (
    BoxFunction,
    ChartedFunction,
    Trapezoid,
    as_polynomial,
    check_defined,
    closed_form_budget,
    negative_error,
    negative_point,
)
from ordgroups._geometry import polygons
from ordgroups._geometry.outlines import ClosedPath, trapezoids
from ordgroups._inputs.readers.shapes import read_outlines
from ordgroups._inputs.sequences import as_items
from ordgroups._reals import REAL_ZERO, evaluate, scalar_at
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression, substitute
from ordgroups._support.text import short
from ordgroups.allocation.spaces.core.continuum import read_range
from ordgroups.allocation.spaces.core.interface import Space
from ordgroups.allocation.spaces.core.plane import PlaneBackend, Region
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.numbers import RR

_UNIT_SQUARE = [(REAL_ZERO, RR(1))] * 2


class Parcel(Space[Region]):
    """A polygon with a formula for its responsiveness f. A part is a `Region`.

    Answers are exact for linear f at a constant density. Otherwise `allocate` gives proven bounds,
    and `measure`, `mass` and `split` raise `UndecidedError` where they have no exact answer.

    Args:
        f: A sympy expression in the two symbols.
        symbols: The pair `(x, y)`.
        shape: A list of vertices, a sympy `Polygon`, or GeoJSON, as a dict or from Shapely, with
            holes and several pieces. It lies in a plane, so project longitudes and latitudes first.
        density: The measure of a unit of area: a positive number, or a nonnegative formula.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.

    Raises:
        InputError: The polygon crosses itself, or a formula is undefined or negative on it.
        UndecidedError: That could be neither shown nor ruled out.

    >>> from sympy.abc import x, y
    >>> Parcel(x, (x, y), [(0, 0), (2, 0), (0, 2)]).split([..., "1/2"])[1].polygons
    (((1, 0), (2, 0), (1, 1)),)
    """

    def __init__(
        self,
        f: object,
        symbols: Sequence[object],
        shape: object,
        density: object = 1,
        *,
        signed: bool = False,
    ) -> None:
        super().__init__(_ParcelBackend(f, symbols, shape, density, signed))


def _read_rings(shape: object) -> list[ClosedPath]:
    """Read the boundary rings of a shape exactly. In each piece, all but the first are holes."""
    rings = []
    for piece in read_outlines(shape):
        for place, ring in enumerate(piece):
            corners = [
                (scalar_at(x, f"Vertex {k}"), scalar_at(y, f"Vertex {k}"))
                for k, (x, y) in enumerate(ring)
            ]
            rings.append(ClosedPath(corners, place > 0))
    return rings


class _ParcelBackend(PlaneBackend):
    """The backend of a `Parcel`. It cuts the polygon into trapezoids, each with a chart."""

    def __init__(
        self, f: object, symbols: object, shape: object, density: object, signed: bool
    ) -> None:
        given = as_items(symbols, "a pair of symbols (x, y)")
        pair = [x for x in given if is_expression(x, "Symbol")]
        if not len(pair) == len(given) == 2:
            raise InputError(f"{short(symbols)} is no pair of sympy symbols. Pass (x, y).")
        self._charts = list(map(Trapezoid, trapezoids(_read_rings(shape))))
        shapes = [polygons.without_repeats(chart.corners) for chart in self._charts]
        super().__init__(f, pair, shapes, density, signed)
        self.charted_functions = [
            ChartedFunction(BoxFunction(self.f, pair, _UNIT_SQUARE), self.density, chart)
            for chart in self._charts
        ]
        low_x, high_x, low_y, high_y = polygons.bounds(tuple(chain(*shapes)))
        for x, limits in zip(pair, sides := [(low_x, high_x), (low_y, high_y)]):
            read_range((x, *limits))  # Warns of assumptions that fail on the polygon.
        with closed_form_budget():
            for formula, is_nonnegative, is_density in self.formulas():
                self._check_formula(BoxFunction(formula, pair, sides), is_nonnegative, is_density)

    def _check_formula(
        self, on_bounding_box: BoxFunction, is_nonnegative: bool, is_density: bool
    ) -> None:
        """Prove a formula defined on the polygon, and nonnegative if that is asked for.

        A linear one is tested at the vertices. Any other is tried on the bounding box, and if that
        fails, on each trapezoid.
        """
        f, symbols, _ = on_bounding_box
        if as_polynomial(f, symbols, degree=1) is not None:
            if not is_nonnegative:
                return
            for vertex in chain.from_iterable(chart.corners for chart in self._charts):
                if evaluate(f, dict(zip(symbols, vertex))) < 0:
                    raise negative_error(on_bounding_box, vertex, is_density)
            return
        with suppress(InputError, UndecidedError):
            check_defined(on_bounding_box)
            if not (is_nonnegative and negative_point(on_bounding_box)):
                return
        u, v = (sympy.Dummy(name, real=True) for name in "uv")
        for chart in self._charts:
            pulled_back = BoxFunction(
                substitute(f, dict(zip(symbols, chart.formulas(u, v)))), [u, v], _UNIT_SQUARE
            )
            check_defined(
                pulled_back,
                ChartedFunction(on_bounding_box._replace(sides=_UNIT_SQUARE), RR(1), chart).patch(),
            )
            if is_nonnegative and (place := negative_point(pulled_back)):
                raise negative_error(on_bounding_box, chart.point(place), is_density)

    def __repr__(self) -> str:
        x, y = self.symbols
        return self._as_call("Parcel", f"({x}, {y}), a polygon of area {short(self.whole.area)}")
