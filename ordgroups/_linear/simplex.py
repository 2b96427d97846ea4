"""The simplex method: solve homogeneous inequalities in integers, or find a Farkas certificate.

A solution can be scaled. So the system keeps or lacks a solution when each `form > 0` is replaced
by `form ≥ 1`, and a rational solution gives an integer one. Each inequality thus has a *bound* of
1 or 0, and is *tight* at a point where its form equals that bound.

There is no objective, and inequalities are added one at a time, as in the simplex method of
Dutertre and de Moura. While the current point violates an inequality, a pivot moves the point
along an edge until that inequality is tight. If no edge leads that way, the tight inequalities
and the violated one contradict each other, and the tableau holds the multipliers that show it.

Pivots follow Bland's rule: take the violated inequality of least index, and release the tight one
of least index that helps. So the method cannot cycle.

There are two tableaux. That of a `Cone` is dense and immutable, which is quickest for a few
unknowns. It is kept in integers over one common denominator, as in Bareiss's fraction-free
elimination. A `SparseTableau` is for a search by cases in many unknowns: its inequalities can be
taken back, so one tableau serves all the cases.

References:
    B. Dutertre and L. de Moura (2006), "A fast linear-arithmetic solver for DPLL(T)".
    R. G. Bland (1977), "New finite pivoting rules for the simplex method".
    E. H. Bareiss (1968), "Sylvester's identity and multistep integer-preserving Gaussian
    elimination".
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd, lcm
from operator import mul
from typing import NamedTuple

from ordgroups._linear.inequalities import (
    FarkasCertificate,
    Inequality,
    IntegerPoint,
    LinearForm,
    primitive,
)

# In `Cone.tight`, a place that no inequality has taken yet. Its symbol is held at 0, but has no
# bound, so it may move either way. As the least index, it comes first under Bland's rule.
_FREE = -1


class Cone(NamedTuple):
    """The nonempty set of solutions of some inequalities, with a simplex tableau for it.

    Attributes:
        inequalities: The system, in the order in which it was added.
        tight: The n constraints that fix the current point, each an index into `inequalities` or
            `_FREE`. In a textbook, their slacks are the nonbasic variables.
        edges: A direction for each of those. A step of `edges[k]` raises the form of `tight[k]`
            by `denominator`, and leaves the others as they are.
        denominator: The common denominator of the tableau. It is positive.
        point: The current point times `denominator`. It satisfies every inequality.
    """

    inequalities: tuple[Inequality, ...]
    tight: tuple[int, ...]
    edges: tuple[IntegerPoint, ...]
    denominator: int
    point: IntegerPoint

    @property
    def example(self) -> IntegerPoint:
        """A solution in integers: `point`, without a common factor."""
        return primitive(self.point)

    def intersect(self, inequality: Inequality) -> Cone | FarkasCertificate:
        """Add an inequality. Return the smaller cone, or a certificate that it is empty."""
        system, tight = (*self.inequalities, inequality), list(self.tight)
        edges, denominator, point = self.edges, self.denominator, self.point
        # The point satisfies the earlier inequalities, so only the new one needs a test.
        violated = _first_violated(system, len(self.inequalities), point, denominator)
        while violated is not None:
            form, strict = system[violated]
            rates = [sum(map(mul, form, edge)) for edge in edges]  # Of the form, along each edge.
            k = _choose_edge(tight, rates)
            if k is None:
                # The violated form is a combination of tight forms, with no positive coefficient.
                terms = [(-rate, system[index]) for index, rate in zip(tight, rates) if rate]
                return _in_lowest_terms([(denominator, system[violated]), *terms])
            edges = _pivot(edges, rates, k, denominator)
            # Move along the chosen edge until the violated form reaches its bound.
            rate = abs(rates[k])
            shortfall = strict * denominator - sum(map(mul, form, point))
            point = tuple(
                [(rate * x + shortfall * y) // denominator for x, y in zip(point, edges[k])]
            )
            tight[k], denominator = violated, rate
            violated = _first_violated(system, 0, point, denominator)
        return Cone(system, tuple(tight), edges, denominator, point)


def _first_violated(
    system: tuple[Inequality, ...], start: int, point: IntegerPoint, denominator: int
) -> int | None:
    """Find the least index from `start` on whose bound `point / denominator` misses, if any."""
    for index in range(start, len(system)):
        form, strict = system[index]
        if sum(map(mul, form, point)) < (denominator if strict else 0):
            return index
    return None


def _choose_edge(tight: list[int], rates: list[int]) -> int | None:
    """Choose an edge along which the violated form rises, by Bland's rule. `None` if none does.

    The edge of an inequality may be followed only forwards, and that of a free symbol either way.
    """
    chosen = None
    for k, rate in enumerate(rates):
        raises_the_form = rate > 0 or (rate < 0 and tight[k] == _FREE)
        if raises_the_form and (chosen is None or tight[k] < tight[chosen]):
            chosen = k
    return chosen


def _pivot(
    edges: tuple[IntegerPoint, ...], rates: list[int], k: int, denominator: int
) -> tuple[IntegerPoint, ...]:
    """Compute the edges for the tableau in which the violated inequality has taken place k.

    Edge k is turned so that it raises the violated form. Each other edge loses a multiple of it,
    so as to leave that form constant. The new denominator is `abs(rates[k])`, and each division
    by the old one is exact, as in Bareiss's elimination.
    """
    pivot = abs(rates[k])
    rising = edges[k] if rates[k] > 0 else tuple([-x for x in edges[k]])
    result = list(edges)
    result[k] = rising
    for j, rate in enumerate(rates):
        if j != k and (rate or pivot != denominator):  # Otherwise the edge stays as it is.
            result[j] = tuple(
                [(pivot * x - rate * y) // denominator for x, y in zip(edges[j], rising)]
            )
    return tuple(result)


def _in_lowest_terms(terms: list[tuple[int, Inequality]]) -> FarkasCertificate:
    """Divide the multipliers of a certificate by their greatest common divisor."""
    common = gcd(*(multiplier for multiplier, _ in terms))
    return tuple((multiplier // common, inequality) for multiplier, inequality in terms)


def unconstrained_cone(n: int) -> Cone:
    """Return the cone of all points in n symbols, with the origin as its current point."""
    axes = tuple(tuple(int(i == j) for j in range(n)) for i in range(n))
    return Cone(inequalities=(), tight=(_FREE,) * n, edges=axes, denominator=1, point=(0,) * n)


def cone_of(n: int, inequalities: Iterable[Inequality]) -> Cone | None:
    """Solve inequalities in n symbols. Return `None` if they contradict each other."""
    cone = unconstrained_cone(n)
    for inequality in inequalities:
        smaller = cone.intersect(inequality)
        if not isinstance(smaller, Cone):
            return None
        cone = smaller
    return cone


def holds_throughout(inequality: Inequality, cone: Cone | None) -> bool:
    """Say whether every point of the cone satisfies the inequality. `None` is the empty cone."""
    return cone is None or not isinstance(cone.intersect(inequality.negation()), Cone)


# The sparse tableau.

SparseForm = tuple[tuple[int, int], ...]  # Pairs (index, coefficient) without the zeros.

# The equation d·x = c + Σ aⱼ·δⱼ of a basic variable x, where δⱼ is how far the nonbasic variable j
# moves from its current value. So x is now c / d. The keys are each j, and these two:
_Row = dict[int, int]
_CONSTANT, _DENOMINATOR = -1, -2


def terms_of(form: LinearForm) -> SparseForm:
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


class SparseTableau:
    """A stack of inequalities, and a simplex tableau for them. `len` is the height of the stack.

    Each form is a *variable* of the tableau, and an inequality is a lower or an upper bound on it:
    0, or ±1 if it is strict. Taking an inequality back only removes its bound, so the next case
    starts from the vertex at which the last one ended.
    """

    def __init__(self, indices: Iterable[int], width: int) -> None:
        """Start at the origin, for forms that are zero outside these indices below `width`."""
        self._width = width  # The variables from here on are forms. Those below it are coordinates.
        self._nonbasic = dict.fromkeys(indices, 0)  # The current value of each.
        self._rows: dict[int, _Row] = {}
        self._variables: dict[SparseForm, int] = {}
        self._bounds: dict[int, dict[int, _Bound]] = {1: {}, -1: {}}  # By sign, then by variable.
        self._undo: list[tuple[int, int, _Bound | None]] = []  # A sign, a variable, its old bound.

    def __len__(self) -> int:
        return len(self._undo)

    def assume(self, inequality: Inequality, terms: SparseForm) -> None:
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

    def _row_of(self, terms: SparseForm) -> _Row:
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
    return Conflict(
        _in_lowest_terms([(multiplier, bound.inequality) for multiplier, bound in terms]),
        frozenset([bound.place for _, bound in terms]),
    )
