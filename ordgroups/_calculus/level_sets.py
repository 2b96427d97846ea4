"""Exact sublevel sets of a piecewise monotone function: the set of given measure where f is lowest.

Such a set meets each monotone branch in an interval that begins at the branch's `start`. So it is
described by one point on each branch, where that interval ends.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby

from ordgroups._calculus.closed_forms import no_closed_form
from ordgroups._calculus.inverses import Inverse
from ordgroups._calculus.polynomials import as_polynomial
from ordgroups._calculus.sets import ExtendedReal
from ordgroups._calculus.smooth_pieces import MonotoneBranch
from ordgroups._reals import REAL_ZERO, Real, as_expression, to_real
from ordgroups._support.sympy_nodes import substitute
from ordgroups.errors import InputError, UndecidedError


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
