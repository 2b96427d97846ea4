"""Exact sublevel sets of a function under a density: the set of given measure where f is lowest.

A `SmoothPiece` of f has exact integrals, and is cut at its turning points into `MonotoneBranch`es.
A sublevel set meets each branch in an interval that begins at the branch's `start`. So it is
described by one point on each branch, where that interval ends. `SublevelSets` finds these points.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from ordgroups._calculus.closed_forms.antiderivatives import antiderivative
from ordgroups._calculus.closed_forms.open_intervals import Inverse, OpenInterval
from ordgroups._calculus.closed_forms.step_limit import (
    closed_form_budget,
    is_identically_zero,
    no_closed_form,
)
from ordgroups._calculus.closed_forms.zeros import first_switch
from ordgroups._calculus.compiled_formula import Formula, enclosing_box
from ordgroups._calculus.polynomial_form import as_polynomial
from ordgroups._calculus.sets import ExtendedReal, Span, between
from ordgroups._reals import (
    REAL_ZERO,
    Real,
    Unbounded,
    as_expression,
    evaluate,
    strict_sign,
    to_real,
)
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import substitute
from ordgroups.errors import InputError, UndecidedError


class SmoothPiece:
    """f and a density on an open interval, with no switch or singularity that could be located.

    `uniform_density` is the density if that is a constant, and otherwise `None`. A method raises
    `UndecidedError` if its answer has no closed form that can be found.
    """

    def __init__(self, domain: OpenInterval, f: sympy.Expr, density: sympy.Expr) -> None:
        self.domain, self.f, self.density = domain, f, density
        self.span: Span = domain.low, domain.high
        self.uniform_density = None if density.free_symbols else to_real(density)
        self._antiderivatives: dict[sympy.Expr, sympy.Expr | None] = {}
        self._endpoint_values: dict[tuple[sympy.Expr, bool], ExtendedReal] = {}
        self._inverses: dict[sympy.Expr, Inverse] = {}

    def value(self, g: sympy.Expr, point: ExtendedReal) -> ExtendedReal:
        """Return the value of g at a point. At an endpoint it is the one-sided limit."""
        if point not in self.span:
            return evaluate(g, {self.domain.x: to_real(point)})
        if (key := (g, point == self.domain.low)) not in self._endpoint_values:
            self._endpoint_values[key] = self.domain.value(g, point)
        return self._endpoint_values[key]

    def simplified(self) -> SmoothPiece:
        """Return the piece with f replaced by a number, if f is constant in disguise.

        An example is sin²x + cos²x. f must be known to be continuous, so that it is constant if its
        derivative vanishes.
        """
        x, low, high = self.domain
        if as_polynomial(self.f, [x]) is not None or first_switch(self.f) is not None:
            return self
        middle = between(low, high)
        with suppress(Unbounded, InputError, UndecidedError):
            # A nonzero derivative at a sample point saves asking sympy.
            for point in (between(low, middle), between(middle, high)):
                series = Formula(self.f, [x]).series(enclosing_box([(point, point)]), 0, 3)
                if any(map(strict_sign, series[1:])):
                    return self
            if is_identically_zero(self.f.diff(x)):
                values = [self.value(self.f, middle)]
                for end in self.span:  # The value may have a simpler form there.
                    with suppress(InputError, UndecidedError):
                        values.append(self.value(self.f, end))
                simplest = min(values, key=lambda value: len(str(value)))
                return SmoothPiece(self.domain, as_expression(to_real(simplest)), self.density)
        return self

    def antiderivative(self, g: sympy.Expr) -> sympy.Expr:
        """Return a proven antiderivative of g on the piece. Successes and failures are cached."""
        if g not in self._antiderivatives:
            # Under a density or at a singular end a closed form is rare, so it gets fewer steps.
            is_singular = any(end.is_singular(g, self.domain.x) for end in self.domain.ends)
            budget_divisor = 3 if is_singular or self.uniform_density is None else 1
            with closed_form_budget():
                self._antiderivatives[g] = antiderivative(g, self.domain, budget_divisor)
        if (found := self._antiderivatives[g]) is None:
            raise no_closed_form(g)
        return found

    def measure(self, low: ExtendedReal, high: ExtendedReal) -> Real:
        """Return the integral of the density from `low` to `high`."""
        if self.uniform_density:
            return self.uniform_density * (to_real(high) - low)
        return self._integral(self.density, low, high)

    def mass(self, low: ExtendedReal, high: ExtendedReal) -> Real:
        """Return the integral of f times the density from `low` to `high`."""
        if self.uniform_density:
            return self.uniform_density * self._integral(self.f, low, high)
        return self._integral(self.f * self.density, low, high)

    def _integral(self, g: sympy.Expr, low: ExtendedReal, high: ExtendedReal) -> Real:
        F = self.antiderivative(g)
        return to_real(self.value(F, high)) - self.value(F, low)

    def solve(self, g: sympy.Expr, value: Real, span: Span, ask_sympy: bool = True) -> Real:
        """Solve g(x) = value inside a span on which g is monotone, as `Inverse.at` does."""
        if g not in self._inverses:
            self._inverses[g] = Inverse(g, self.domain.x)
        return self._inverses[g].at(value, *span, ask_sympy)

    @cached_property
    def branches(self) -> list[MonotoneBranch]:
        """The monotone branches of f, from left to right. A piece of density 0 has none."""
        if self.density == 0:
            return []
        branches = []
        for a, b in pairwise([self.domain.low, *self._turning_points(), self.domain.high]):
            left, right = self.value(self.f, a), self.value(self.f, b)
            branches.append(
                MonotoneBranch(self, a, b, left, right)
                if left <= right
                else MonotoneBranch(self, b, a, right, left)
            )
        return branches

    def _turning_points(self) -> list[Real]:
        """Return the points between which f is constant or strictly monotone.

        They are the zeros of f′. None are needed if an enclosure shows that f′ does not change
        sign.
        """
        x, low, high = self.domain
        if first_switch(self.f) is not None:
            raise no_closed_form(self.f)
        if isinstance(low, Real) and isinstance(high, Real):
            with suppress(Unbounded):
                series = Formula(self.f, [x]).series(enclosing_box([(low, high)]), 0, 2)
                if len(series) == 2 and (series[1][0] >= 0 or series[1][1] <= 0):
                    return []
        try:
            return self.domain.zeros(self.f.diff(x))
        except InputError as error:  # The derivative has a function without bounds.
            raise no_closed_form(self.f) from error


class MonotoneBranch(NamedTuple):
    """An interval of a piece on which f is strictly monotone, or constant (a plateau).

    f rises from the value `bottom` at the point `start` to the value `top` at `stop`. So `start` is
    the right end if f decreases. A plateau starts at its left end.
    """

    piece: SmoothPiece
    start: ExtendedReal
    stop: ExtendedReal
    bottom: ExtendedReal
    top: ExtendedReal

    def up_to(self, point: ExtendedReal) -> Span:
        """Return the span between `start` and a point, with its ends in ascending order."""
        return (self.start, point) if self.start <= point else (point, self.start)

    def measure(self, point: ExtendedReal) -> Real:
        """Return the measure of the branch between `start` and a point."""
        if point == self.start:
            return REAL_ZERO
        return self.piece.measure(*self.up_to(point))

    def at_measure(self, measure: Real) -> ExtendedReal:
        """Return the point up to which the branch has this measure: the inverse of `measure`."""
        piece = self.piece
        if piece.uniform_density:
            length = measure / piece.uniform_density
            return to_real(self.start) + (length if self.start < self.stop else -length)
        if not measure or measure == self.measure(self.stop):
            return self.stop if measure else self.start
        cumulative = piece.antiderivative(piece.density)
        goal = piece.value(cumulative, self.start) + (
            measure if self.start < self.stop else -measure
        )
        return piece.solve(cumulative, goal, self.up_to(self.stop))

    def at_level(self, level: ExtendedReal) -> ExtendedReal:
        """Return the point up to which f is below a level: `start`, for a plateau at that level."""
        if level <= self.bottom or level >= self.top:
            return self.start if level <= self.bottom else self.stop
        piece, span = self.piece, self.up_to(self.stop)
        # The search for zeros below asks sympy too, but may not reach into a tail.
        has_tail = any(isinstance(end, float) for end in span)
        with suppress(UndecidedError):
            return piece.solve(piece.f, to_real(level), span, ask_sympy=has_tail)
        difference = piece.f - as_expression(to_real(level))
        for point in OpenInterval(piece.domain.x, *span).zeros(difference):
            if piece.value(piece.f, point) == level:
                return point
        raise no_closed_form(piece.f)


class SublevelSets:
    """Finds the set of a given measure on which f is lowest, in closed form.

    The values of f at the ends of its branches divide its range into bands. Inside one band, every
    level is crossed by the same branches. Binary search finds the band in which the set ends.
    """

    def __init__(self, branches: Sequence[MonotoneBranch]) -> None:
        self._branches = branches
        ends = sorted(level for branch in branches for level in (branch.bottom, branch.top))
        self._levels = [level for level, _ in groupby(ends)]
        self._bands: dict[int, _Band | None] = {}

    def cut(self, measure: Real) -> list[ExtendedReal]:
        """Return, for each branch, the point at which the sublevel set of this measure ends.

        Raises `UndecidedError` if these points have no closed form.
        """
        found, ranks = None, list(range(len(self._levels)))
        while ranks:
            middle = len(ranks) // 2
            if (band := self._band(ranks[middle])) is None:
                del ranks[middle]  # The answer may lie in another band.
            elif band.measure_below <= measure:
                found, ranks = band, ranks[middle + 1 :]
            else:
                ranks = ranks[:middle]
        if found is None:
            raise no_closed_form(self._branches[0].piece.f)
        return found.cut(measure)

    def _band(self, rank: int) -> _Band | None:
        """Return the band above level number `rank`, or `None` if its floor has no closed form."""
        if rank not in self._bands:
            self._bands[rank] = None
            floor, ceiling = self._levels[rank], self._levels[min(rank + 1, len(self._levels) - 1)]
            with suppress(UndecidedError):
                self._bands[rank] = _Band(self._branches, floor, ceiling)
        return self._bands[rank]


class _Band:
    """The part of the domain where floor ≤ f < ceiling, for two neighbouring levels.

    `measure_below` is the measure of {f < floor}. `_plateaus` indexes the branches that are
    constant at the floor, and `_rising` those that cross the band.
    """

    def __init__(
        self, branches: Sequence[MonotoneBranch], floor: ExtendedReal, ceiling: ExtendedReal
    ) -> None:
        self._branches, self._levels = branches, (floor, ceiling)
        self._points = _points_at_level(branches, floor)
        self._measures = [branch.measure(point) for branch, point in zip(branches, self._points)]
        self.measure_below = sum(self._measures, REAL_ZERO)
        self._plateaus = [k for k, b in enumerate(branches) if b.bottom == b.top == floor]
        self._rising = [k for k, b in enumerate(branches) if b.bottom <= floor < b.top]

    def cut(self, measure: Real) -> list[ExtendedReal]:
        """Do `SublevelSets.cut` for a set that ends in this band.

        The plateaus at the floor are filled first, from left to right. Then the level rises.
        """
        points, needed = list(self._points), measure - self.measure_below
        for k in self._plateaus:
            plateau = self._branches[k]
            taken = min(needed, plateau.measure(plateau.stop))
            points[k], needed = plateau.at_measure(taken), needed - taken
        if not needed:
            return points
        if not self._rising:  # The answer lies in a higher band, which has no closed form.
            raise no_closed_form(self._branches[0].piece.f)
        for k, point in zip(self._rising, self._points_above_floor(needed)):
            points[k] = point
        return points

    def _points_above_floor(self, needed: Real) -> list[ExtendedReal]:
        """Return where the rising branches cross the level that adds this much measure."""
        branches = [self._branches[k] for k in self._rising]
        measures = [self._measures[k] for k in self._rising]
        if self._level_at_measure is not None:
            with suppress(UndecidedError):
                level = self._level_at_measure.at(sum(measures, needed), *self._levels)
                return [branch.at_level(level) for branch in branches]
        # Guess that the branches gain equal measures, as mirror images do. Then test the guess.
        goals = [measure + needed / len(branches) for measure in measures]
        if all(goal <= whole for goal, whole in zip(goals, self._whole_measures)):
            points = [branch.at_measure(goal) for branch, goal in zip(branches, goals)]
            if self._are_at_one_level(branches, points):
                return points
        raise no_closed_form(branches[0].piece.f)

    def _are_at_one_level(
        self, branches: Sequence[MonotoneBranch], points: Sequence[ExtendedReal]
    ) -> bool:
        """Say whether f has the same value at the point on each branch, and at most the ceiling."""
        _, ceiling = self._levels
        if len(branches) == 1 and branches[0].top == ceiling:
            return True
        first, *others = (b.piece.value(b.piece.f, p) for b, p in zip(branches, points))
        return first <= ceiling and all(value == first for value in others)

    @cached_property
    def _whole_measures(self) -> list[Real]:
        """The whole measure of each rising branch."""
        return [self._branches[k].measure(self._branches[k].stop) for k in self._rising]

    @cached_property
    def _level_at_measure(self) -> Inverse | None:
        """The level as a function of the measure below it on the rising branches, or `None`.

        It exists if there are several such branches and f is linear on each. The measure is then
        one formula in the level, which is written with the symbol x and inverted.
        """
        if len(self._rising) == 1:
            return None
        x, total = self._branches[0].piece.domain.x, as_expression(0)
        for branch in (self._branches[k] for k in self._rising):
            piece = branch.piece
            if not (line := as_polynomial(piece.f, [x], degree=1)):
                return None
            cumulative = piece.antiderivative(piece.density)
            place = (x - as_expression(line.get((0,), REAL_ZERO))) / as_expression(line[(1,)])
            start = as_expression(to_real(piece.value(cumulative, branch.start)))
            gained = substitute(cumulative, {x: place}) - start
            total += gained if branch.start < branch.stop else -gained
        return Inverse(total, x)


def _points_at_level(branches: Sequence[MonotoneBranch], level: ExtendedReal) -> list[ExtendedReal]:
    """Return the point at which each branch reaches a level.

    Where that equation cannot be solved, a solution on another branch may give one by symmetry.
    """
    points: dict[int, ExtendedReal] = {}
    for k, branch in enumerate(branches):
        with suppress(UndecidedError, InputError):
            points[k] = branch.at_level(level)
    solved = [
        (branches[k], p)
        for k, p in points.items()
        if branches[k].bottom <= level <= branches[k].top
    ]
    return [
        points[k] if k in points else _point_by_symmetry(b, level, solved)
        for k, b in enumerate(branches)
    ]


def _point_by_symmetry(
    branch: MonotoneBranch,
    level: ExtendedReal,
    solved: Sequence[tuple[MonotoneBranch, ExtendedReal]],
) -> Real:
    """Find where a branch reaches a level, by reflecting or translating a known solution.

    `solved` pairs other branches with their points at that level. A guess lies as far from an end
    of this branch as a known point does from the like end of its own, and is tested exactly.
    """
    piece, (low, high) = branch.piece, branch.up_to(branch.stop)
    for other, known in solved:
        for end, other_end in ((branch.start, other.start), (branch.stop, other.stop)):
            if isinstance(end, Real) and isinstance(other_end, Real) and isinstance(known, Real):
                distance = abs(known - other_end)
                point = end + distance if end == low else end - distance
                if low < point < high and piece.value(piece.f, point) == level:
                    return point
    raise no_closed_form(piece.f)
