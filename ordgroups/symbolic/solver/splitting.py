"""Decide inequalities in symbols and maxima, by the simplex method with splitting on demand.

A `FeasibleRegion` holds the solutions of a path condition, and takes one inequality at a time.
Where the answer depends on a maximum it calls `solve`, which works as follows.

Of a definition m = max(f₁, …, fₖ), the linear programme knows at first only that m ≥ fᵢ. If this
*relaxation* has no solution, its Farkas certificate settles the matter. If it has one, the maxima
are computed anew from the symbols, and that point may satisfy every inequality. Otherwise some m
was larger than its true value, and an inequality held thanks to that. Then m is *split*: for each i
in turn, the search assumes that fᵢ is the first piece to equal m. No branch splits a definition
twice, so the search ends. An unknown that the inequalities only bound from above is never split.

Three things keep the cases few. If a branch is refuted without its own assumption, that refutation
replaces the whole split (*backjumping*). If one of two pieces is never the smaller, it is taken
without a split. And if the first few cases do not settle the matter, the search starts again, and
`lemmas` tries to bound each long sum of maxima term by term.

Reference: C. Barrett, R. Nieuwenhuis, A. Oliveras and C. Tinelli (2006), "Splitting on demand in
SAT modulo theories".
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ordgroups._linear.inequalities import Inequality, IntegerPoint, primitive, satisfies
from ordgroups._linear.simplex import Cone, SparseForm, SparseTableau, terms_of, unconstrained_cone
from ordgroups.symbolic.execution_tree import Definition, Lemmas, Refutation, Split
from ordgroups.symbolic.solver.lemmas import LemmaFinder
from ordgroups.symbolic.solver.unknowns import (
    Constraint,
    FeasiblePoint,
    Maxima,
    value_at,
    with_unknowns,
)

_LEMMA_DEPTH = 3  # How deeply lemmas may nest.
# Lemmas take time to find. They are not sought for so few cases, or so few splits on a branch.
_CASES_WITHOUT_LEMMAS, _SPLITS_WITHOUT_LEMMAS = 3, 16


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
        return primitive(self.point[: len(self.cone.point)])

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
            if not isinstance(outcome, FeasiblePoint):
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


def solve(
    n: int,
    definitions: Sequence[Definition],
    inequalities: Sequence[Inequality],
    count_case: Callable[[], object] = lambda: None,
) -> FeasiblePoint | Refutation:
    """Find integers that meet the definitions and the inequalities, or prove that none do.

    Args:
        n: The number of symbols.
        definitions: One for each further unknown, in order. Those that the inequalities do not
            depend on play no part in the search.
        inequalities: The system. The search attends to the last one first.
        count_case: Called for each case beyond the first, where a branch that is contradictory
            from the start is no case. It may raise, to stop the search.
    """
    outcome = _SplittingSearch(Maxima(n, definitions), inequalities, count_case).run()
    if isinstance(outcome, FeasiblePoint):
        return FeasiblePoint(with_unknowns(outcome.point, definitions))
    return outcome


class _ClosedBranch(NamedTuple):
    """A refutation, with the places in the tableau of the assumptions that it uses."""

    refutation: Refutation
    places: frozenset[int]


class _NeedsLemmas(Exception):
    """The search without lemmas has grown too large."""


class _SplittingSearch:
    """One depth-first search. Its solutions give values to the symbols alone."""

    def __init__(
        self,
        maxima: Maxima,
        inequalities: Sequence[Inequality],
        count_case: Callable[[], object],
        depth: int = 0,
    ) -> None:
        self._maxima, self._count_case = maxima, count_case
        self._depth = depth  # Of how many lemmas, one within the other, this is the proof.
        self._system = [(inequality, terms_of(inequality.form)) for inequality in inequalities]
        reached = maxima.reached_by(terms for _, terms in self._system)
        self._unknowns = [index for index in reached if index >= maxima.n]
        self._tableau = SparseTableau(reached, maxima.width)
        for unknown in self._unknowns:
            for piece in maxima.pieces(unknown):
                self._tableau.assume(*piece.at_least)
        for constraint in self._system:
            self._tableau.assume(*constraint)
        self._cases, self._uses_lemmas = 1, False
        self._chosen: dict[int, SparseForm] = {}  # The piece that each split unknown equals here.
        self._lemma_finder = LemmaFinder(
            maxima,
            self._system,
            lambda facts: _SplittingSearch(maxima, facts, count_case, depth + 1).run(),
        )

    def run(self) -> FeasiblePoint | Refutation:
        try:
            outcome = self._refute_relaxation() or self._explore(frozenset(), may_be_new=True)
        except _NeedsLemmas:
            self._uses_lemmas = True
            return self.run()
        return outcome if isinstance(outcome, FeasiblePoint) else outcome.refutation

    def _add_case(self) -> None:
        self._cases += 1
        if self._cases > _CASES_WITHOUT_LEMMAS and not self._uses_lemmas:
            raise _NeedsLemmas
        self._count_case()

    def _refute_relaxation(self) -> _ClosedBranch | None:
        conflict = self._tableau.find_conflict()
        return None if conflict is None else _ClosedBranch(*conflict)

    def _explore(self, seen: frozenset[int], may_be_new: bool) -> FeasiblePoint | _ClosedBranch:
        """Decide the current branch, whose relaxation has just been solved.

        Args:
            seen: The unknowns for which this branch has sought lemmas already.
            may_be_new: Whether the last step can have brought other unknowns into play.
        """
        relaxed = self._tableau.point()
        exact = self._maxima.recomputed(relaxed, self._unknowns)
        for inequality, terms in reversed(self._system):
            if value_at(terms, exact) < inequality.strict:
                break
        else:
            return FeasiblePoint(primitive(exact[: self._maxima.n]))
        if may_be_new and self._uses_lemmas and self._may_seek_lemmas(inequality):
            seen, lemmas = self._lemma_finder.find(inequality, terms, self._chosen, seen)
            if lemmas:
                return self._explore_with(lemmas, seen)
        if len(self._chosen) >= _SPLITS_WITHOUT_LEMMAS and not self._uses_lemmas:
            raise _NeedsLemmas
        return self._split(self._maxima.culprit(terms, relaxed, exact, self._chosen), seen)

    def _may_seek_lemmas(self, goal: Inequality) -> bool:
        """Allow lemmas, but within the proof of one only for its own goal, and not without end."""
        return self._depth == 0 or (self._depth < _LEMMA_DEPTH and goal is self._system[-1][0])

    def _explore_with(
        self, lemmas: list[tuple[Inequality, Refutation]], seen: frozenset[int]
    ) -> FeasiblePoint | _ClosedBranch:
        """Assume the lemmas and go on. Keep only those that the refutation uses."""
        height = len(self._tableau)
        for inequality, _ in lemmas:
            self._tableau.assume(inequality, terms_of(inequality.form))
        outcome = self._refute_relaxation() or self._explore(seen, may_be_new=True)
        self._tableau.retract_to(height)
        if isinstance(outcome, FeasiblePoint):
            return outcome
        used = tuple([lemma for k, lemma in enumerate(lemmas, height) if k in outcome.places])
        if not used:
            return outcome
        # The lemmas rest on the system alone, which no split takes back.
        return _ClosedBranch(Lemmas(used, outcome.refutation), _below(height, outcome.places))

    def _split(self, unknown: int, seen: frozenset[int]) -> FeasiblePoint | _ClosedBranch:
        """Try each piece of a definition as the first that equals the maximum."""
        tableau, height = self._tableau, len(self._tableau)
        pieces = self._maxima.pieces(unknown)
        branches: list[_ClosedBranch] = []
        has_case = False
        try:
            for piece in pieces:
                tableau.assume(*piece.at_most)
                outcome: FeasiblePoint | _ClosedBranch | None = self._refute_relaxation()
                if outcome is None:
                    is_first_of_two = len(pieces) == 2 and not branches
                    if is_first_of_two and (tie := self._refute_assuming(pieces[1].exceeded)):
                        tableau.retract_to(height)
                        return self._take_second_piece(unknown, tie, seen)
                    if has_case:
                        self._add_case()
                    has_case, self._chosen[unknown] = True, piece.terms
                    outcome = self._explore(seen, piece.has_unknowns)
                if isinstance(outcome, FeasiblePoint) or max(outcome.places, default=-1) < height:
                    return outcome
                branches.append(outcome)
                tableau.retract_to(len(tableau) - 1)
                tableau.assume(*piece.exceeded)
        finally:
            tableau.retract_to(height)
            self._chosen.pop(unknown, None)
        split = Split(self._maxima.definition(unknown), tuple([b.refutation for b in branches]))
        return _ClosedBranch(
            split, _below(height, frozenset().union(*[b.places for b in branches]))
        )

    def _refute_assuming(self, constraint: Constraint) -> _ClosedBranch | None:
        """Try to refute the relaxation with one more inequality. Then take that back."""
        self._tableau.assume(*constraint)
        refuted = self._refute_relaxation()
        self._tableau.retract_to(len(self._tableau) - 1)
        return refuted

    def _take_second_piece(
        self, unknown: int, tie: _ClosedBranch, seen: frozenset[int]
    ) -> FeasiblePoint | _ClosedBranch:
        """Go on with the lemma m ≤ g, where m = max(f, g) and `tie` refutes g < m ≤ f.

        A split would make a case of f = g, and k such ties would make 2ᵏ cases.
        """
        second, height = self._maxima.pieces(unknown)[1], len(self._tableau)
        self._tableau.assume(*second.at_most)
        self._chosen[unknown] = second.terms
        outcome = self._refute_relaxation() or self._explore(seen, second.has_unknowns)
        if isinstance(outcome, FeasiblePoint) or height not in outcome.places:
            return outcome
        (at_most, _), (exceeded, _) = second.at_most, second.exceeded
        branches = tie.refutation, ((1, at_most), (1, exceeded))
        lemma = at_most, Split(self._maxima.definition(unknown), branches)
        places = _below(height, outcome.places | tie.places)
        return _ClosedBranch(Lemmas((lemma,), outcome.refutation), places)


def _below(height: int, places: frozenset[int]) -> frozenset[int]:
    return frozenset([place for place in places if place < height])
