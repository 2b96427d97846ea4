"""The simplex method on a sparse tableau, whose inequalities can be taken back.

This is the method of `simplex`, arranged for a search by cases in many unknowns. There a tableau is
dense and immutable, which is quickest for a few symbols. Here one tableau serves all the cases.

Each form is a *variable* of the tableau, and an inequality is a lower or an upper bound on it: 0,
or ±1 if it is strict. Taking an inequality back only removes its bound, so the next case starts
from the vertex at which the last one ended. Pivots follow Bland's rule, and so cannot cycle.

Reference: B. Dutertre and L. de Moura (2006), "A fast linear-arithmetic solver for DPLL(T)".
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, lcm
from typing import NamedTuple

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, LinearForm

Terms = tuple[tuple[int, int], ...]  # A form, as pairs (index, coefficient) without the zeros.

# The equation d·x = c + Σ aⱼ·δⱼ of a basic variable x, where δⱼ is how far the nonbasic variable j
# moves from its current value. So x is now c / d. The keys are each j, and these two:
_Row = dict[int, int]
_CONSTANT, _DENOMINATOR = -1, -2


def terms_of(form: LinearForm) -> Terms:
    return tuple([(index, c) for index, c in enumerate(form) if c])


class Conflict(NamedTuple):
    """A certificate, with the places of its inequalities in the order of assumption."""

    certificate: FarkasCertificate
    places: frozenset[int]


class _Bound(NamedTuple):
    """An inequality, read as `sign · variable ≥ least`. Its place counts the earlier ones."""

    least: int
    inequality: Inequality
    place: int


class Tableau:
    """A stack of inequalities, and a simplex tableau for them. `len` is the height of the stack."""

    def __init__(self, indices: Iterable[int], width: int) -> None:
        """Start at the origin, for forms that are zero outside these indices below `width`."""
        self._width = width  # The variables from here on are forms. Those below it are coordinates.
        self._nonbasic = dict.fromkeys(indices, 0)  # The current value of each.
        self._rows: dict[int, _Row] = {}
        self._variables: dict[Terms, int] = {}
        self._bounds: dict[int, dict[int, _Bound]] = {1: {}, -1: {}}  # By sign, then by variable.
        self._undo: list[tuple[int, int, _Bound | None]] = []  # A sign, a variable, its old bound.

    def __len__(self) -> int:
        return len(self._undo)

    def assume(self, inequality: Inequality, terms: Terms) -> None:
        """Push an inequality, whose form has these terms."""
        sign = -1 if terms and terms[-1][1] < 0 else 1
        if sign < 0:  # A form and its negative share one variable.
            terms = tuple([(index, -c) for index, c in terms])
        variable = self._variables.setdefault(terms, self._width + len(self._variables))
        if variable not in self._rows and variable not in self._nonbasic:
            self._rows[variable] = self._row_of(terms)
        old, least = self._bounds[sign].get(variable), int(inequality.strict)
        if old is None or old.least < least:
            self._bounds[sign][variable] = _Bound(least, inequality, len(self))
        self._undo.append((sign, variable, old))

    def retract_to(self, height: int) -> None:
        """Pop inequalities until only so many are left."""
        while len(self._undo) > height:
            sign, variable, old = self._undo.pop()
            if old is None:
                del self._bounds[sign][variable]
            else:
                self._bounds[sign][variable] = old

    def point(self) -> list[int]:
        """Return a positive multiple of the current point, in integers."""
        basic = [(index, row) for index, row in self._rows.items() if index < self._width]
        scale = lcm(*[row[_DENOMINATOR] for _, row in basic])
        values = [0] * self._width
        for index, row in basic:
            values[index] = row.get(_CONSTANT, 0) * scale // row[_DENOMINATOR]
        return values  # A coordinate that is nonbasic has never moved.

    def find_conflict(self) -> Conflict | None:
        """Move to a point that satisfies every inequality, or else show that there is none."""
        lower, upper = self._bounds[1], self._bounds[-1]
        for variable, bound in upper.items():
            if variable in lower and bound.least + lower[variable].least > 0:
                return _conflict([(1, lower[variable]), (1, bound)])
        for sign, bounds in self._bounds.items():
            for variable, value in self._nonbasic.items():
                if variable in bounds and sign * value < bounds[variable].least:
                    self._move(variable, sign * bounds[variable].least)
        while (violated := self._first_violated()) is not None:
            variable, sign = violated
            row, bound = self._rows[variable], self._bounds[sign][variable]
            blockers = [(row[_DENOMINATOR], bound)]
            for j in sorted(row):
                if j >= 0:
                    direction = sign if row[j] > 0 else -sign  # The way that j would have to move.
                    blocker = self._bounds[-direction].get(j)
                    if blocker is None or -direction * self._nonbasic[j] > blocker.least:
                        self._pivot(variable, sign * bound.least, j)
                        break
                    blockers.append((abs(row[j]), blocker))
            else:
                return _conflict(blockers)
        return None

    def _first_violated(self) -> tuple[int, int] | None:
        """Find the least basic variable that misses a bound, and the sign of that bound."""
        rows = self._rows
        violated = [
            (variable, sign)
            for sign, bounds in self._bounds.items()
            for variable, bound in bounds.items()
            if (row := rows.get(variable))
            and sign * row.get(_CONSTANT, 0) < bound.least * row[_DENOMINATOR]
        ]
        return min(violated, default=None)

    def _row_of(self, terms: Terms) -> _Row:
        """Write a form in the variables that are now nonbasic."""
        row = dict(terms)
        row[_DENOMINATOR] = 1
        for index, _ in terms:
            if index in self._rows:
                row = _substitute(row, index, self._rows[index])
        return row

    def _move(self, variable: int, value: int) -> None:
        """Give a nonbasic variable a new value."""
        step = value - self._nonbasic[variable]
        self._nonbasic[variable] = value
        for row in self._rows.values():
            if variable in row:
                row[_CONSTANT] = row.get(_CONSTANT, 0) + step * row[variable]

    def _pivot(self, leaving: int, value: int, entering: int) -> None:
        """Make `leaving` nonbasic at the given value, by moving `entering`, which turns basic."""
        rows = self._rows
        row = rows.pop(leaving)
        denominator, rate = row.pop(_DENOMINATOR), row.pop(entering)
        row[_CONSTANT] = row.get(_CONSTANT, 0) - denominator * value
        row[leaving] = -denominator
        # Now rate·δ + row = 0, where δ is the step of `entering`. Solve that for δ.
        step = {j: -c if rate > 0 else c for j, c in row.items() if c}
        step[_DENOMINATOR] = abs(rate)
        for variable, other in rows.items():
            if entering in other:
                rows[variable] = _substitute(other, entering, step)
        step[_CONSTANT] = step.get(_CONSTANT, 0) + abs(rate) * self._nonbasic.pop(entering)
        rows[entering] = step
        self._nonbasic[leaving] = value


def _substitute(row: _Row, variable: int, replacement: _Row) -> _Row:
    """Eliminate a variable from a row, which is used up. Return the new row, in lowest terms."""
    factor, scale = row.pop(variable), replacement[_DENOMINATOR]
    denominator = row[_DENOMINATOR] * scale
    if scale != 1:
        row = {j: scale * c for j, c in row.items()}
    for j, c in replacement.items():
        if total := row.get(j, 0) + factor * c:
            row[j] = total
        else:
            row.pop(j, None)
    row[_DENOMINATOR] = denominator
    if denominator != 1 and (common := gcd(*row.values())) != 1:
        row = {j: c // common for j, c in row.items()}
    return row


def _conflict(terms: list[tuple[int, _Bound]]) -> Conflict:
    """Make a certificate, in lowest terms, from multiples of bounds that add up to 0 > 0."""
    common = gcd(*[multiplier for multiplier, _ in terms])
    return Conflict(
        tuple([(multiplier // common, bound.inequality) for multiplier, bound in terms]),
        frozenset([bound.place for _, bound in terms]),
    )
