"""The exact cut of a segment: raise a level through the monotone runs of f."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from ordgroups.calculus.branches import Piece, first_switch
from ordgroups.calculus.formula import Formula, box_of
from ordgroups.calculus.sets import Span
from ordgroups.calculus.symbolic import no_closed_form, polynomial
from ordgroups.calculus.zeros import zeros
from ordgroups.errors import InputError
from ordgroups.inputs.expressions import Expression
from ordgroups.reals import NOUGHT, Real, Unbounded, as_expression, evaluate, to_real


class Run(NamedTuple):
    """A stretch on which f is constant or strictly monotone. It starts where f is least."""

    piece: Piece
    x: Expression
    bottom: Real
    top: Real
    rises: bool
    is_linear: bool

    @property
    def length(self) -> Real:
        return self.piece.high - self.piece.low

    def point(self, distance: Real) -> Real:
        return self.piece.low + distance if self.rises else self.piece.high - distance

    def value(self, point: Real) -> Real:
        return evaluate(self.piece.f, {self.x: point})


def monotone_runs(pieces: Sequence[Piece], x: Expression) -> list[Run]:
    """From left to right. Raises `UndecidedError` if a turning point has no closed form."""
    runs = []
    for piece in pieces:
        is_linear = polynomial(piece.f, [x], degree=1) is not None
        for a, b in pairwise([piece.low, *([] if is_linear else _turns(piece, x)), piece.high]):
            left, right = (evaluate(piece.f, {x: end}) for end in (a, b))
            bottom, top = sorted([left, right])
            runs.append(Run(Piece(a, b, piece.f), x, bottom, top, left <= right, is_linear))
    return runs


def _turns(piece: Piece, x: Expression) -> list[Real]:
    if first_switch(piece.f) is not None:
        raise no_closed_form(piece.f)
    with suppress(Unbounded):
        jet = Formula(piece.f, [x]).jet(box_of([piece.span]), 0, 2)
        if len(jet) == 2 and (jet[1][0] >= 0 or jet[1][1] <= 0):
            return []
    try:
        return zeros(piece.f.diff(x), x, piece.low, piece.high)
    except InputError as error:  # The derivative has a function without bounds.
        raise no_closed_form(piece.f) from error


class Sweep:
    """Takes the segment in ascending order of f. `taken[k]` is how much of run k is gone.

    Several runs can hold the level at once. Linear ones then advance against their slopes, and
    curved ones at equal speed, as mirror images would. Each step is checked exactly.
    """

    def __init__(self, runs: Sequence[Run]) -> None:
        self._runs = runs
        self._taken = [NOUGHT] * len(runs)
        self._waiting = sorted(range(len(runs)), key=lambda k: runs[k].bottom)[::-1]
        self._active: list[int] = []
        self._level = NOUGHT

    def take(self, length: Real, is_last: bool) -> list[Span]:
        """The next spans of this total length."""
        before = list(self._taken)
        if is_last:
            self._taken = [run.length for run in self._runs]
        while not is_last and length > 0:
            length = length - self._step(length)
        spans: list[Span] = []
        for run, start, stop in zip(self._runs, before, self._taken):
            if start < stop:
                ends = run.point(start), run.point(stop)
                spans.append(ends if run.rises else (ends[1], ends[0]))
        return spans

    def _step(self, most: Real) -> Real:
        runs, taken, waiting = self._runs, self._taken, self._waiting
        self._active = [k for k in self._active if taken[k] < runs[k].length]
        if not self._active:
            self._level = runs[waiting[-1]].bottom
        while waiting and runs[waiting[-1]].bottom == self._level:
            self._active.append(waiting.pop())
        if flat := [k for k in self._active if runs[k].top == runs[k].bottom]:
            k = min(flat)
            used = min(most, runs[k].length - taken[k])
            taken[k] = taken[k] + used
            return used
        linear = all(runs[k].is_linear for k in self._active)
        speeds = {
            k: runs[k].length / (runs[k].top - runs[k].bottom) if linear else to_real(1)
            for k in self._active
        }
        speed = sum(speeds.values(), NOUGHT)
        time = min(most / speed, *((runs[k].length - taken[k]) / v for k, v in speeds.items()))
        if waiting and self._value(self._active[0], time, speeds) > runs[waiting[-1]].bottom:
            time = self._time_to(runs[waiting[-1]].bottom, linear)
        level, *others = (self._value(k, time, speeds) for k in self._active)
        if any(value != level for value in others):
            raise no_closed_form(runs[self._active[0]].piece.f)
        for k, v in speeds.items():
            taken[k] = taken[k] + time * v
        self._level = level
        return time * speed

    def _value(self, k: int, time: Real, speeds: dict[int, Real]) -> Real:
        return self._runs[k].value(self._runs[k].point(self._taken[k] + time * speeds[k]))

    def _time_to(self, level: Real, linear: bool) -> Real:
        if linear:
            return level - self._level
        run, start = self._runs[self._active[0]], self._taken[self._active[0]]
        low, high, f = run.piece
        for point in zeros(f - as_expression(level), run.x, low, high):
            if run.value(point) == level:
                return (point - low if run.rises else high - point) - start
        raise no_closed_form(f)
