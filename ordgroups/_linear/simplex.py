"""The simplex method: solve homogeneous inequalities in integers, or find a Farkas certificate.

A solution can be scaled. So the system keeps or lacks a solution when each `form > 0` is replaced
by `form ≥ 1`, and a rational solution gives an integer one. Each inequality thus has a *bound* of
1 or 0, and is *tight* at a point where its form equals that bound.

There is no objective, and inequalities are added one at a time, as in the simplex method of
Dutertre and de Moura. While the current point violates an inequality, a pivot moves the point
along an edge until that inequality is tight. If no edge leads that way, the tight inequalities
and the violated one contradict each other, and the tableau holds the multipliers that show it.

Pivots follow Bland's rule: take the violated inequality of least index, and release the tight one
of least index that helps. So the method cannot cycle. The tableau is kept in integers over one
common denominator, as in Bareiss's fraction-free elimination.

References:
    B. Dutertre and L. de Moura (2006), "A fast linear-arithmetic solver for DPLL(T)".
    R. G. Bland (1977), "New finite pivoting rules for the simplex method".
    E. H. Bareiss (1968), "Sylvester's identity and multistep integer-preserving Gaussian
    elimination".
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from operator import mul
from typing import NamedTuple

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, IntegerPoint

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
        common = gcd(*self.point) or 1
        return tuple(x // common for x in self.point)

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
