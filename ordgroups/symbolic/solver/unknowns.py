"""The defined unknowns: their values at a point, what they depend on, and which to split."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from operator import mul
from typing import NamedTuple

from ordgroups._linear.inequalities import Inequality, IntegerPoint
from ordgroups._linear.simplex import SparseForm, terms_of
from ordgroups.symbolic.execution_tree import Definition

Constraint = tuple[Inequality, SparseForm]  # An inequality, with the terms of its form.


class FeasiblePoint(NamedTuple):
    """Integers for the symbols and all the unknowns, which meet every definition exactly."""

    point: IntegerPoint


def with_unknowns(point: IntegerPoint, definitions: Iterable[Definition]) -> IntegerPoint:
    """Extend a point by the value of each defined unknown that it does not have yet."""
    values = list(point)
    for unknown, pieces in definitions:
        if unknown >= len(values):
            values.append(max(sum(map(mul, piece, values)) for piece in pieces))
    return tuple(values)


def value_at(terms: SparseForm, point: Sequence[int]) -> int:
    total = 0
    for index, c in terms:
        total += c * point[index]
    return total


def negated(terms: SparseForm) -> SparseForm:
    return tuple([(index, -c) for index, c in terms])


class Candidate(NamedTuple):
    """A form f of which the unknown m is the maximum, and the ways in which the two compare."""

    terms: SparseForm
    has_unknowns: bool
    at_least: Constraint  # m ≥ f
    at_most: Constraint  # m ≤ f
    exceeded: Constraint  # m > f


class Maxima:
    """The definitions of the unknowns from index `n` up to `width`, each read when it is needed."""

    def __init__(self, n: int, definitions: Sequence[Definition]) -> None:
        self.n, self.width = n, n + len(definitions)
        self._definitions = definitions
        self._pieces: dict[int, list[Candidate]] = {}

    def definition(self, unknown: int) -> Definition:
        return self._definitions[unknown - self.n]

    def pieces(self, unknown: int) -> list[Candidate]:
        if unknown not in self._pieces:
            count = len(self.definition(unknown).pieces)
            self._pieces[unknown] = [self._read_piece(unknown, i) for i in range(count)]
        return self._pieces[unknown]

    def _read_piece(self, unknown: int, i: int) -> Candidate:
        definition = self.definition(unknown)
        terms = terms_of(definition.pieces[i])
        gap = (*negated(terms), (unknown, 1))
        at_least = definition.at_least(i)
        return Candidate(
            terms,
            has_unknowns=any(index >= self.n for index, _ in terms),
            at_least=(at_least, gap),
            at_most=(definition.at_most(i), negated(gap)),
            exceeded=(Inequality(at_least.form, True), gap),
        )

    def reached_by(self, forms: Iterable[SparseForm]) -> list[int]:
        """List in order the symbols and unknowns in these forms, or in definitions beneath them."""
        reached: set[int] = set()
        waiting = list(forms)
        while waiting:
            for index, _ in waiting.pop():
                if index >= self.n and index not in reached:
                    waiting += [piece.terms for piece in self.pieces(index)]
                reached.add(index)
        return sorted(reached)

    def recomputed(self, point: list[int], unknowns: list[int]) -> list[int]:
        """Copy a point, and give these unknowns, in order, the values that they are defined as."""
        exact = point.copy()
        for unknown in unknowns:
            exact[unknown] = max([value_at(piece.terms, exact) for piece in self._pieces[unknown]])
        return exact

    def culprit(
        self, terms: SparseForm, relaxed: list[int], exact: list[int], split: Container[int]
    ) -> int:
        """Find the outermost unknown, not split yet, that is too large and so inflates a form.

        The form must be greater at `relaxed` than at the recomputed point `exact`. Then so is one
        of its terms, and the worst is taken. If that unknown is too small, or is split already, it
        has its error from one of its pieces, and the search goes on in that piece.
        """
        while True:
            _, unknown, c = max([(c * (relaxed[j] - exact[j]), j, c) for j, c in terms])
            if c > 0 and unknown not in split:
                return unknown
            pieces = [piece.terms for piece in self.pieces(unknown)]
            if c > 0:
                terms = max(pieces, key=lambda piece: value_at(piece, relaxed))
            else:
                terms = negated(max(pieces, key=lambda piece: value_at(piece, exact)))
