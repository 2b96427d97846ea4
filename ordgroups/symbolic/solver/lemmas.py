"""Guess and prove lemmas that bound a long sum of maxima term by term.

To refute Σ|aᵢ − cᵢ| > Σ|aᵢ − bᵢ| + Σ|bᵢ − cᵢ| by splitting alone takes 2ⁿ cases. With the lemmas
|aᵢ − cᵢ| ≤ |aᵢ − bᵢ| + |bᵢ − cᵢ| it takes 2n. In a form that is said to be positive, call a maximum
a *gain* if its coefficient is positive. The gains are what would be split. The guesses are these.

1. The form falls into parts that share no symbol, and no part is positive.
2. A gain is a subtracted maximum, shifted and scaled, as max(a, b) is a + b + max(−a, −b).
3. A gain is at most some combination of the terms that are subtracted. To find the weights, suppose
   that the gain is positive and that those terms are not, and read the Farkas certificates.

A guess is used only once it has been proved, so a bad one costs nothing but time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import gcd, lcm
from operator import sub
from typing import NamedTuple

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, LinearForm, primitive
from ordgroups._linear.simplex import SparseForm
from ordgroups.symbolic.execution_tree import Lemmas, Refutation, Split
from ordgroups.symbolic.solver.unknowns import Constraint, FeasiblePoint, Maxima, negated

_MANY_GAINS = 4  # Fewer than these are simply split, which makes a plainer proof.

Lemma = tuple[Inequality, Refutation]
Solver = Callable[[list[Inequality]], FeasiblePoint | Refutation]


class _Shape(NamedTuple):
    """A maximum, written as start + scale · max(0, *steps) with steps in lowest terms."""

    start: LinearForm
    scale: int
    steps: tuple[LinearForm, ...]


class LemmaFinder:
    """A source of lemmas for one system. They follow from it, and so hold on every branch."""

    def __init__(self, maxima: Maxima, system: list[Constraint], solve: Solver) -> None:
        self._maxima, self._system, self._solve = maxima, system, solve
        self._found: dict[tuple[Inequality, SparseForm], list[Lemma]] = {}

    def find(
        self,
        goal: Inequality,
        terms: SparseForm,
        chosen: dict[int, SparseForm],
        seen: frozenset[int],
    ) -> tuple[frozenset[int], list[Lemma]]:
        """Look for lemmas against one inequality of the system, if it has many new gains.

        Args:
            goal: The inequality.
            terms: The terms of its form.
            chosen: The piece that each split unknown equals on the current branch.
            seen: The gains for which the branch has sought lemmas before.

        Returns:
            The new value of `seen`, and the lemmas.
        """
        terms = _substituted(terms, chosen)
        gains = self._gains(terms)
        if len(set(gains) - seen) < _MANY_GAINS:
            return seen, []
        if (goal, terms) not in self._found:
            self._found[goal, terms] = list(self._lemmas_against(goal, terms))
        return seen.union(gains), self._found[goal, terms]

    def _gains(self, terms: SparseForm) -> list[int]:
        return [index for index, c in terms if c > 0 and index >= self._maxima.n]

    def _lemmas_against(self, goal: Inequality, terms: SparseForm) -> Iterator[Lemma]:
        # A premise that is a long sum itself would make a lemma as hard as the whole.
        premises = [
            inequality
            for inequality, its_terms in self._system
            if inequality != goal and len(self._gains(its_terms)) < _MANY_GAINS
        ]
        parts = [part for part in self._independent_parts(terms) if self._gains(part)]
        subtracted = {self._shape(j).steps: j for j, c in terms if c < 0 and j >= self._maxima.n}
        for part in parts:
            if len(parts) > 1 and (lemma := self._bound_part(part, goal.strict, premises)):
                yield lemma
                continue
            for gain in self._gains(part):
                if (twin := subtracted.get(self._shape(gain).steps)) is not None:
                    lemma = self._prove(self._compare_twins(gain, twin), [])
                else:
                    lemma = self._bound_gain(gain, terms, premises)
                if lemma:
                    yield lemma

    def _independent_parts(self, terms: SparseForm) -> list[SparseForm]:
        """Group the terms, so that no two groups depend on the same symbol."""
        parts: list[tuple[set[int], SparseForm]] = []
        for term in terms:
            reached, part = set(self._maxima.reached_by([(term,)])), [term]
            apart = []
            for other_reached, other in parts:
                if reached.isdisjoint(other_reached):
                    apart.append((other_reached, other))
                else:
                    reached |= other_reached
                    part += other
            parts = [*apart, (reached, tuple(sorted(part)))]
        return [part for _, part in parts]

    def _bound_part(
        self, part: SparseForm, is_strict: bool, premises: list[Inequality]
    ) -> Lemma | None:
        """Prove that a part is not positive. Against a weak goal, first try for negative."""
        lemma = None if is_strict else self._prove(_inequality(negated(part), True), premises)
        return lemma or self._prove(_inequality(negated(part), False), premises)

    def _shape(self, unknown: int) -> _Shape:
        pieces = self._maxima.definition(unknown).pieces
        start, *rest = sorted([_padded(piece, self._maxima.width) for piece in pieces])
        steps = [list(map(sub, piece, start)) for piece in rest]
        scale = gcd(*[c for step in steps for c in step]) or 1
        return _Shape(start, scale, tuple([tuple([c // scale for c in step]) for step in steps]))

    def _compare_twins(self, gain: int, twin: int) -> Inequality:
        """Say of two maxima with the same steps that (m − start) / scale is no more for `gain`."""
        ours, theirs = self._shape(gain), self._shape(twin)
        form = [theirs.scale * x - ours.scale * y for x, y in zip(ours.start, theirs.start)]
        form[gain] -= theirs.scale
        form[twin] += ours.scale
        return Inequality(primitive(form), False)

    def _bound_gain(self, gain: int, terms: SparseForm, premises: list[Inequality]) -> Lemma | None:
        """Bound a gain by the subtracted maxima of a form, or else by those and its symbols."""
        n = self._maxima.n
        subtracted = [(index, -1) for index, c in terms if c < 0 and index >= n]
        symbols = [(index, 1 if c > 0 else -1) for index, c in terms if index < n]
        for others in [subtracted, subtracted + symbols] if symbols else [subtracted]:
            guess = self._guess_bound(gain, others, premises)
            if guess and (lemma := self._prove(guess, premises)):
                return lemma
        return None

    def _guess_bound(
        self, gain: int, others: list[tuple[int, int]], premises: list[Inequality]
    ) -> Inequality | None:
        """Guess weights w with gain + Σ w·other ≤ 0: the most that any case needs of each."""
        is_positive = _inequality(((gain, 1),), True)
        supposed = {_inequality((term,), False): term for term in others}
        # A strict premise might contradict the suppositions, and tell nothing about the gain.
        weak_premises = [Inequality(form, False) for form, _ in premises]
        outcome = self._solve([*weak_premises, *supposed, is_positive])
        if isinstance(outcome, FeasiblePoint):
            return None
        weights = {(gain, 1): Fraction(1)}
        for certificate in _certificates(outcome):
            unit = sum(multiplier for multiplier, used in certificate if used == is_positive)
            for multiplier, used in certificate:
                if unit and (term := supposed.get(used)):
                    weights[term] = max(Fraction(multiplier, unit), weights.get(term, Fraction()))
        scale = lcm(*[weight.denominator for weight in weights.values()])
        bound = [(index, -int(c * weight * scale)) for (index, c), weight in weights.items()]
        return _inequality(tuple(sorted(bound)), False)

    def _prove(self, inequality: Inequality, premises: list[Inequality]) -> Lemma | None:
        outcome = self._solve([*premises, inequality.negation()])
        return None if isinstance(outcome, FeasiblePoint) else (inequality, outcome)


def _inequality(terms: SparseForm, strict: bool) -> Inequality:
    """Make an inequality from terms that are in order."""
    form = [0] * (terms[-1][0] + 1)
    for index, c in terms:
        form[index] = c
    return Inequality(tuple(form), strict)


def _padded(form: LinearForm, width: int) -> LinearForm:
    return form + (0,) * (width - len(form))


def _substituted(terms: SparseForm, chosen: dict[int, SparseForm]) -> SparseForm:
    """Replace each split unknown in a form by its chosen piece, the outermost first."""
    form = Counter(dict(terms))
    for unknown in sorted(chosen, reverse=True):
        if factor := form.pop(unknown, 0):
            for index, c in chosen[unknown]:
                form[index] += factor * c
    return tuple(sorted([(index, c) for index, c in form.items() if c]))


def _certificates(refutation: Refutation) -> Iterator[FarkasCertificate]:
    """Yield the certificate of each case, leaving out the proofs of lemmas."""
    if isinstance(refutation, Split):
        for branch in refutation.branches:
            yield from _certificates(branch)
    elif isinstance(refutation, Lemmas):
        yield from _certificates(refutation.conclusion)
    else:
        yield refutation
