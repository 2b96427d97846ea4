"""A function of one variable under a density: its exact integrals, ranges and level sets.

This is what a `Segment` computes with. The interval may be infinite, and the formulas may have
finitely many singular points.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ordgroups._calculus import sets
from ordgroups._calculus.asymptotics.asymptotic_series import AsymptoticSeries
from ordgroups._calculus.asymptotics.endpoint_expansion import Endpoint, Expander
from ordgroups._calculus.bounds.charts import ChartedFunction, EndpointChart
from ordgroups._calculus.bounds.mesh import Mesh, graph_points
from ordgroups._calculus.bounds.tiles import BoxFunction, PoleError
from ordgroups._calculus.closed_forms.level_sets import SmoothPiece, SublevelSets
from ordgroups._calculus.closed_forms.nonnegativity import negative_error
from ordgroups._calculus.closed_forms.open_intervals import OpenInterval
from ordgroups._calculus.closed_forms.step_limit import closed_form_budget
from ordgroups._calculus.closed_forms.zeros import MOST_STEPS, first_switch, split_at_switch
from ordgroups._calculus.compiled_formula import Formula
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import ExtendedReal, Span
from ordgroups._reals import REAL_ZERO, Real, Scalar, evaluate, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import describe, standard_sympy
from ordgroups.errors import InputError, UndecidedError

_MOST_SINGULAR_POINTS = 500  # Formulas with more than this are refused.
# Replaces `MOST_STEPS` if the density is no polynomial: each step then needs an antiderivative.
_MOST_STEPS_UNDER_DENSITY = 40


class ValueRange(NamedTuple):
    """The infimum and the supremum of f on a set, and whether f has a plateau at each of them."""

    least: ExtendedReal
    greatest: ExtendedReal
    flat_bottom: bool
    flat_top: bool


class WeightedCurve:
    """A function f on an interval, under the measure ν that has a given density.

    The constructor proves that both formulas are real, that the density is nonnegative, as f is
    unless `signed`, and that ν and ∫ |f| dν are finite. It raises `InputError` if one of these is
    false, and `UndecidedError` if it cannot tell. The exact methods raise `UndecidedError` where
    they find no closed form.

    Attributes:
        span: The ends of the interval.
        charted_functions: They cover the interval, and a `Mesh` gives bounds from them.
        breakpoints: The points at which two smooth pieces meet.
    """

    def __init__(
        self, f: sympy.Expr, density: sympy.Expr, domain: OpenInterval, signed: bool
    ) -> None:
        self._f, self._density = f, density
        self.x, self.span = domain.x, (domain.low, domain.high)
        for formula in (f, density):
            Formula(formula, [self.x])  # Refuses a function for which no bounds are known.
        with closed_form_budget():
            # Every argument of Max or Min must be real, but a piece keeps only one of them.
            if not f.has(sympy.Piecewise) and first_switch(f) is not None:
                with suppress(PoleError, UndecidedError):  # Each piece is still checked below.
                    domain.check_real(f)
            self._pieces = _smooth_pieces(f, density, domain)
            for piece in self._pieces:
                _check_piece(piece, signed)
            self.charted_functions = [
                charted for piece in self._pieces for charted in _charted_functions(piece)
            ]
            Mesh(self.charted_functions)  # Refuses a pole that was not located.
            self._pieces = [piece.simplified() for piece in self._pieces]
        self.breakpoints = [to_real(piece.domain.high) for piece in self._pieces[:-1]]

    def value(self, point: Real) -> Real | None:
        """Return f at a point, or `None` if it has no known value, as where its cases meet."""
        with suppress(InputError, UndecidedError):
            return evaluate(self._f, {self.x: point})
        return None

    def _integrate(
        self, spans: Sequence[Span], over: Callable[[SmoothPiece, ExtendedReal, ExtendedReal], Real]
    ) -> Real:
        """Add up `over(piece, low, high)` for each overlap of a smooth piece with a span."""
        integrals = (
            over(piece, *span)
            for piece in self._pieces
            for span in sets.intersect(spans, [piece.span])
        )
        return sum(integrals, REAL_ZERO)

    @standard_sympy()
    def measure(self, spans: Sequence[Span]) -> Real:
        """Return ν of a union of disjoint ascending spans."""
        return self._integrate(spans, SmoothPiece.measure)

    @standard_sympy()
    def integral(self, spans: Sequence[Span]) -> Real:
        """Return ∫ f dν over a union of disjoint ascending spans."""
        return self._integrate(spans, SmoothPiece.mass)

    @standard_sympy()
    def level_sets(self, measures: Sequence[Scalar]) -> list[list[Span]]:
        """Partition the interval into parts of these measures, in ascending order of f.

        The measures add up to ν of the whole. Each part is the difference of two sublevel sets. The
        pieces of density 0 go to the first part that has a positive measure.
        """
        branches = [branch for piece in self._pieces for branch in piece.branches]
        parts: list[list[Span]] = [[] for _ in measures]
        nonempty = [k for k, measure in enumerate(measures) if measure]
        parts[nonempty[0]] += [piece.span for piece in self._pieces if not piece.branches]
        sublevel_sets = SublevelSets(branches)
        before = [branch.start for branch in branches]
        for k, total in zip(nonempty, accumulate(measures[k] for k in nonempty)):
            if k == nonempty[-1]:
                after = [branch.stop for branch in branches]
            else:
                after = sublevel_sets.cut(to_real(total))
            parts[k] += [(min(a, b), max(a, b)) for a, b in zip(before, after) if a != b]
            before = after
        return parts

    @standard_sympy()
    def range(self, spans: Sequence[Span]) -> ValueRange:
        """Return the range of f on disjoint ascending spans, ignoring pieces of density 0."""
        values: list[ExtendedReal] = []
        plateaus = []
        for piece in self._pieces:
            for branch in piece.branches:
                for span in sets.intersect(spans, [branch.up_to(branch.stop)]):
                    values += (piece.value(piece.f, point) for point in span)
                    plateaus += [branch.top] if branch.top == branch.bottom else []
        least, greatest = min(values), max(values)
        return ValueRange(least, greatest, least in plateaus, greatest in plateaus)

    def sample(self, marks: Sequence[float], of_density: bool) -> list[tuple[float, float]]:
        """Sample f or the density from left to right, for drawing, and reach past the `marks`."""
        g = self._density if of_density else self._f
        return graph_points(g, self.span, self.charted_functions, marks, of_density)


def _smooth_pieces(f: sympy.Expr, density: sympy.Expr, domain: OpenInterval) -> list[SmoothPiece]:
    """Cut the interval at each switch and singular point of either formula that can be located."""
    done: list[SmoothPiece] = []
    # A sympy `Tuple` lets the two formulas be searched and rewritten as one.
    pending: list[tuple[OpenInterval, Any]] = [(domain, sympy.Tuple(f, density))]
    singular_count = 0
    is_polynomial = as_polynomial(density, [domain.x]) is not None
    most_steps = MOST_STEPS if is_polynomial else _MOST_STEPS_UNDER_DENSITY
    while pending:
        interval, both = pending.pop()
        x, low, high = interval
        parts = split_at_switch(both, x, (low, high), interval.zeros, most_steps)
        if not parts and (cuts := interval.singular_points(both)):
            parts = [(a, b, both) for a, b in pairwise([low, *cuts, high])]
            singular_count += len(cuts)
        if singular_count > _MOST_SINGULAR_POINTS:
            raise InputError(
                f"The formulas have more than {_MOST_SINGULAR_POINTS} singular points. Use Cells."
            )
        if parts:
            pending += [(OpenInterval(x, a, b), part) for a, b, part in reversed(parts)]
        else:
            done.append(SmoothPiece(interval, *both.args))
    return done


def _is_singular(piece: SmoothPiece, end: Endpoint) -> bool:
    return any(end.is_singular(g, piece.domain.x) for g in (piece.f, piece.density))


def _check_piece(piece: SmoothPiece, signed: bool) -> None:
    """Raise `InputError` unless the formulas are integrable, real and of the right sign."""
    domain, f, density = piece.domain, piece.f, piece.density
    for end in domain.ends:
        if _is_singular(piece, end):
            _require_integrable(domain, end, "the density", [density])
            name = "f" if density == 1 else "f times the density"
            _require_integrable(domain, end, name, [f, density])
    for g, is_density in ((density, True), (f, False)):
        domain.check_real(g)
        if (is_density or not signed) and (point := domain.negative_point(g)) is not None:
            raise negative_error(BoxFunction(g, [domain.x], []), [point], is_density)


def _require_integrable(
    domain: OpenInterval, end: Endpoint, name: str, factors: Sequence[sympy.Expr]
) -> None:
    """Raise `InputError` if the integral of a product diverges at an endpoint.

    `name` is what the message calls the product.
    """

    def diverges(expander: Expander) -> bool:
        series: AsymptoticSeries = reduce(operator.mul, map(expander.expand, factors))
        return (series * end.jacobian(series.neighbourhood)).diverges()

    try:
        _, answer = domain.decide_near(end, diverges, f"whether the integral of {name} converges")
    except UndecidedError:
        inside = sets.between(domain.low, domain.high)
        for g in factors:  # If a factor is not real, or is undefined, report that instead.
            domain.check_real(g)
            try:
                evaluate(g, {domain.x: inside})
            except InputError as error:
                raise InputError(
                    f"{describe(g)} is undefined at {domain.x} = {inside}. Narrow the limits, or "
                    "correct it."
                ) from error
        raise
    if answer:
        where = "in the tail to" if isinstance(end.point, float) else "at the pole at"
        raise InputError(
            f"The integral of {name} diverges {where} {end.describe(domain.x)}. Narrow the "
            "limits, or pass a density that falls off there."
        )


def _charted_functions(piece: SmoothPiece) -> list[ChartedFunction]:
    """Cover a piece by an `EndpointChart` at each singular end, and a compact interval between."""
    (x, low, high), f = piece.domain, piece.f
    density = piece.density if piece.density.free_symbols else to_real(piece.density)
    finite = [point for point in (low, high) if isinstance(point, Real)]
    half_length = (finite[1] - finite[0]) / 2 if len(finite) == 2 else to_real(mpq(1, 2))
    charted, compact_ends = [], []
    for end in piece.domain.ends:
        if not _is_singular(piece, end):
            compact_ends.append(to_real(end.point))
            continue
        h = half_length  # The chart covers 0 < t ≤ h.
        if isinstance(end.point, float):  # A tail starts at an integer well past the other end.
            h = 1 / to_real(max([1, *(math.floor(-end.side * point) + 2 for point in finite)]))
        near_end = BoxFunction(f, [x], [(REAL_ZERO, h)])
        charted.append(ChartedFunction(near_end, density, EndpointChart(end)))
        compact_ends.append(end.at(h))
    start, stop = compact_ends
    if start < stop:
        charted.append(ChartedFunction(BoxFunction(f, [x], [(start, stop)]), density))
    return charted
