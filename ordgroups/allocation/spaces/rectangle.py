"""`Rectangle`: a rectangle in the plane, with a formula for f."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._calculus import (
    BoxFunction,
    ChartedFunction,
    check_defined,
    check_nonnegative,
    closed_form_budget,
)
from ordgroups._geometry import polygons
from ordgroups.allocation.spaces.core.continuum import read_range
from ordgroups.allocation.spaces.core.interface import Space
from ordgroups.allocation.spaces.core.plane import PlaneBackend, Region
from ordgroups.errors import InputError


class Rectangle(Space[Region]):
    """A rectangle with a formula for its responsiveness f. A part is a `Region`.

    Answers are exact for linear f at a constant density. Otherwise `allocate` gives proven bounds,
    in some seconds, and `measure`, `mass` and `split` raise `UndecidedError` where they have no
    exact answer.

    Args:
        f: A sympy expression in the two symbols.
        x_limits: The range `(x, a, b)`.
        y_limits: The range `(y, c, d)`.
        density: The measure of a unit of area: a positive number, or a nonnegative formula.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.

    Raises:
        InputError: A range is empty or infinite, or a formula is undefined or negative on it.
        UndecidedError: That could be neither shown nor ruled out.

    >>> from sympy.abc import x, y
    >>> Rectangle(x + y, (x, 0, 1), (y, 0, 1)).split(["7/8", "1/8"])[1].polygons
    (((1, 1/2), (1, 1), (1/2, 1)),)
    """

    def __init__(
        self,
        f: object,
        x_limits: Sequence[object],
        y_limits: Sequence[object],
        density: object = 1,
        *,
        signed: bool = False,
    ) -> None:
        super().__init__(_RectangleBackend(f, [x_limits, y_limits], density, signed))


class _RectangleBackend(PlaneBackend):
    """The backend of a `Rectangle`. One box covers it, and the formulas are checked on that."""

    def __init__(self, f: object, ranges: Sequence[object], density: object, signed: bool) -> None:
        symbols, self._sides = zip(*map(read_range, ranges))
        if any(isinstance(end, float) for side in self._sides for end in side):
            raise InputError(
                "A limit of the rectangle is infinite. Pass finite ones, or use a Segment."
            )
        super().__init__(f, symbols, [polygons.box(*zip(*self._sides))], density, signed)
        self.charted_functions = [
            ChartedFunction(BoxFunction(self.f, symbols, self._sides), self.density)
        ]
        with closed_form_budget():
            for formula, is_nonnegative, is_density in self.formulas():
                check_defined(function := BoxFunction(formula, symbols, self._sides))
                if is_nonnegative:
                    check_nonnegative(function, is_density)

    def __repr__(self) -> str:
        ranges = (f"({x}, {low}, {high})" for x, (low, high) in zip(self.symbols, self._sides))
        return self._as_call("Rectangle", ", ".join(ranges))
