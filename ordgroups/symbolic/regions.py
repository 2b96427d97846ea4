"""The solutions of a path condition that may mention defined unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import gcd
from typing import NamedTuple

from ordgroups._linear.inequalities import Inequality, IntegerPoint, satisfies
from ordgroups._linear.simplex import Cone, unconstrained_cone
from ordgroups.symbolic.definitions import Definition, Refutation, Solution, with_unknowns
from ordgroups.symbolic.splitting import solve


class FeasibleRegion(NamedTuple):
    """The nonempty set of solutions of some inequalities in symbols and maxima.

    It need not be convex. The inequalities in the symbols alone are kept in a simplex tableau,
    which takes one more quickly. Only what that leaves open goes to the search that splits maxima.

    Attributes:
        cone: The solutions of the inequalities that mention no defined unknown.
        definitions: The defined unknowns, in order.
        nonlinear: The inequalities that mention one.
        point: Integers for the symbols and the unknowns, which meet all of the above.
    """

    cone: Cone
    definitions: tuple[Definition, ...]
    nonlinear: tuple[Inequality, ...]
    point: IntegerPoint

    @property
    def inequalities(self) -> tuple[Inequality, ...]:
        return self.cone.inequalities + self.nonlinear

    @property
    def example(self) -> IntegerPoint:
        """A solution in integers for the symbols, without a common factor."""
        common = gcd(*self.point) or 1
        return tuple([x // common for x in self.point[: len(self.cone.point)]])

    def define(self, definition: Definition) -> FeasibleRegion:
        """Add an unknown. It has a value at every point, so no solution is lost."""
        point = with_unknowns(self.point, [definition])
        return FeasibleRegion(self.cone, (*self.definitions, definition), self.nonlinear, point)

    def intersect(
        self, inequality: Inequality, count_case: Callable[[], object] = lambda: None
    ) -> FeasibleRegion | Refutation:
        """Add an inequality. Return the smaller region, or a proof that it is empty.

        `count_case` is called for each case of a maximum that is tried, and may raise.
        """
        cone, definitions, nonlinear, point = self
        n = len(cone.point)
        if len(inequality.form) > n:
            nonlinear += (inequality,)
        else:
            smaller = cone.intersect(inequality)
            if not isinstance(smaller, Cone):
                return smaller
            cone = smaller
            if not definitions:
                return FeasibleRegion(cone, (), (), cone.point)
            if satisfies(vertex := with_unknowns(cone.point, definitions), nonlinear):
                point = vertex
        if not inequality.holds_at(point):
            outcome = solve(n, definitions, (*self.inequalities, inequality), count_case)
            if not isinstance(outcome, Solution):
                return outcome
            point = outcome.point
        return FeasibleRegion(cone, definitions, nonlinear, point)


def whole_space(n: int) -> FeasibleRegion:
    """Return the region of all points in n symbols."""
    cone = unconstrained_cone(n)
    return FeasibleRegion(cone, (), (), cone.point)


def region_of(
    n: int, definitions: Iterable[Definition], inequalities: Iterable[Inequality]
) -> FeasibleRegion | None:
    """Solve inequalities in n symbols and some maxima. `None` if they contradict each other."""
    region = whole_space(n)
    for definition in definitions:
        region = region.define(definition)
    for inequality in inequalities:
        smaller = region.intersect(inequality)
        if not isinstance(smaller, FeasibleRegion):
            return None
        region = smaller
    return region
