"""An interval of the line, with a formula for f."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

from ordgroups.allocation.certificate import Estimate
from ordgroups.allocation.spaces.base import Extent
from ordgroups.allocation.spaces.continuum import Continuum, closed_form_budget
from ordgroups.calculus import domain, sets
from ordgroups.calculus.antiderivative import antiderivative
from ordgroups.calculus.branches import Piece, first_switch, pieces
from ordgroups.calculus.sets import Span
from ordgroups.calculus.sweep import Run, Sweep, monotone_runs
from ordgroups.calculus.symbolic import no_closed_form
from ordgroups.calculus.tiles import Field
from ordgroups.errors import InputError, UndecidedError
from ordgroups.gmp import mpq
from ordgroups.groups.protocol import convert_at
from ordgroups.groups.reals import RR
from ordgroups.lazy import sympy
from ordgroups.reals import Real
from ordgroups.reals.element import evaluate


class Segment(Continuum[Any]):
    """The range `(x, a, b)` with the responsiveness `f`, a sympy expression. A part is a sympy set.

    A part measures density × length. Answers are exact if f is piecewise linear, quadratic, or
    monotone with a closed-form integral, and for some symmetric f. Otherwise `allocate` gives
    proven bounds, while `split` and `mass` raise `UndecidedError`.

    >>> from sympy.abc import x
    >>> Segment(x * (1 - x), (x, 0, 1)).split(["1/2", "1/2"])[1]
    Interval(1/4, 3/4)
    """

    _default_rtol = mpq(1, 10**6)

    def __init__(self, f: object, limits: Sequence[Any], density: object = 1) -> None:
        super().__init__(f, [limits], density)
        (self._x,), (self._span,) = self._field[1:]
        self._antiderivatives: dict[int, Any] = {}
        with closed_form_budget():
            # Max and Min need every argument, and their pieces keep only one.
            if not self._field.f.has(sympy.Piecewise) and first_switch(self._field.f) is not None:
                domain.check_defined(self._field)
            self._pieces = pieces(self._field.f, self._x, *self._span)
            self._fields = [Field(piece.f, [self._x], [piece[:2]]) for piece in self._pieces]
            for field in self._fields:
                domain.check_defined(field)
                domain.check_nonnegative(field)
        for point in (*(piece.low for piece in self._pieces), self._span[1]):
            if (value := self._value(point)) is not None and value < 0:
                raise domain.negative_error(self._field, [point])

    def _value(self, point: Real) -> Real | None:
        """f may be left undefined where its cases meet."""
        with suppress(InputError, UndecidedError):
            return evaluate(self._field.f, {self._x: point})
        return None

    @property
    def whole(self) -> Any:
        return sets.write([(*self._span, False, False)])

    def _read(self, part: Any) -> list[Span]:
        spans = sets.read(part)
        if spans and (spans[0][0] < self._span[0] or spans[-1][1] > self._span[1]):
            raise InputError(f"It reaches from {spans[0][0]} to {spans[-1][1]}, outside {self}.")
        return spans

    def measure(self, part: Any) -> Real:
        return self._density * sum(high - low for low, high in self._read(part))

    def mass(self, part: Any) -> Real:
        spans, total = self._read(part), RR.zero
        for k, piece in enumerate(self._pieces):
            for low, high in sets.common(spans, [piece[:2]]):
                F = self._antiderivative(k, piece)
                total += evaluate(F, {self._x: high}) - evaluate(F, {self._x: low})
        return self._density * total

    def _antiderivative(self, k: int, piece: Piece) -> Any:
        if k not in self._antiderivatives:
            with closed_form_budget():
                self._antiderivatives[k] = antiderivative(piece, self._x)
        if self._antiderivatives[k] is None:
            raise no_closed_form(piece.f)
        return self._antiderivatives[k]

    def intersect(self, a: Any, b: Any) -> Any:
        """What two parts have in common, single points aside."""
        return sets.write((*s, False, False) for s in sets.common(self._read(a), self._read(b)))

    @cached_property
    def _runs(self) -> list[Run]:
        return monotone_runs(self._pieces, self._x)

    def _split(self, quantities: Sequence[Real]) -> list[Any]:
        sweep = Sweep(self._runs)
        last = max(k for k, q in enumerate(quantities) if q)
        parts = [sweep.take(q / self._density, k == last) for k, q in enumerate(quantities)]
        return self._as_sets(parts, lambda rank: self._range(sets.merge(parts[rank])).least)

    def _as_sets(self, parts: Sequence[list[Span]], least: Callable[[int], Any]) -> list[Any]:
        """A border point goes to the stronger side, unless a jump of f leaves it too low."""
        row = sorted(
            ((*s, rank) for rank, p in enumerate(parts) for s in sets.merge(p)), key=lambda s: s[0]
        )
        levels = {rank: least(rank) for rank, part in enumerate(parts) if part}
        jumps = [piece.low for piece in self._pieces[1:]]
        goes_right = [True]
        for (_, point, left), (_, _, right) in pairwise(row):
            value = self._value(point) if point in jumps else None
            stronger = value is None or value >= levels[max(left, right)]
            goes_right.append(stronger == (right > left))
        found: list[list[Any]] = [[] for _ in parts]
        for (low, high, rank), has_low, lacks_high in zip(
            row, goes_right, [*goes_right[1:], False]
        ):
            found[rank].append((low, high, not has_low, lacks_high))
        return list(map(sets.write, found))

    def _extent(self, part: Any) -> Extent:
        return self._range(self._read(part))

    def _range(self, spans: list[Span]) -> Extent:
        values: list[Real] = []
        plateaus = []
        for run in self._runs:
            for span in sets.common(spans, [run.piece[:2]]):
                values += map(run.value, span)
                plateaus += [run.top] if run.top == run.bottom else []
        least, greatest = min(values), max(values)
        return Extent(least, greatest, least in plateaus, greatest in plateaus)

    def _parts_of(self, estimate: Estimate) -> list[Any]:
        parts = [
            [
                (self._fields[k].point([u])[0], self._fields[k].point([v])[0])
                for k, ((u, v),) in part
            ]
            for part in estimate.shapes
        ]
        return self._as_sets(parts, [0, *estimate.levels].__getitem__)

    def _holds(self, part: Any, point: Any) -> bool:
        return sets.holds(part, convert_at(RR, point, "The point"))
