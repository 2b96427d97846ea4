"""Unknowns that are defined as a maximum, and proofs by cases about them.

With n symbols, the j-th definition brings in the unknown of index n + j. A form may stop short of
the later unknowns, whose coefficients are then 0.
"""

from __future__ import annotations

from collections.abc import Iterable
from operator import mul
from typing import NamedTuple, TypeAlias

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, IntegerPoint, LinearForm


class Definition(NamedTuple):
    """The statement m = max(f₁, …, fₖ). It says that m ≥ fᵢ for all i, and m ≤ fᵢ for some i.

    Attributes:
        unknown: The index of m in a form.
        pieces: The forms fᵢ, in the symbols and the earlier unknowns. There is at least one.
    """

    unknown: int
    pieces: tuple[LinearForm, ...]

    def at_least(self, i: int) -> Inequality:
        """Return the defining inequality m − fᵢ ≥ 0. Its form ends at m."""
        piece = self.pieces[i][: self.unknown]
        padding = (0,) * (self.unknown - len(piece))
        return Inequality((*[-c for c in piece], *padding, 1), False)

    def at_most(self, i: int) -> Inequality:
        """Return fᵢ − m ≥ 0, which says that the maximum is fᵢ. Its form ends at m."""
        return Inequality(self.at_least(i).negation().form, False)


class Split(NamedTuple):
    """A proof by cases on which piece of a definition is the maximum.

    Attributes:
        definition: What is split.
        branches: A refutation for each piece. The i-th treats the case that fᵢ is the first piece
            to equal the maximum. So it may also use `definition.at_most(i)`, and for each j < i
            the negation of `definition.at_most(j)`, which is m − fⱼ > 0.
    """

    definition: Definition
    branches: tuple[Refutation, ...]


class Lemmas(NamedTuple):
    """A refutation that first proves some inequalities, each on its own, and then uses them.

    A sum of n independent terms needs a few cases for each term in this way, and not 2ⁿ in all.

    Attributes:
        lemmas: Pairs (inequality, proof). The proof is a refutation that may also use the
            negation of its inequality.
        conclusion: A refutation that may also use all those inequalities.
    """

    lemmas: tuple[tuple[Inequality, Refutation], ...]
    conclusion: Refutation


# A proof that some inequalities have no solution that meets the definitions. Each certificate in
# it may use those inequalities, the defining ones, and what the nodes above it allow.
Refutation: TypeAlias = FarkasCertificate | Split | Lemmas


class Solution(NamedTuple):
    """Integers for the symbols and all the unknowns, which meet every definition exactly."""

    point: IntegerPoint


def with_unknowns(point: IntegerPoint, definitions: Iterable[Definition]) -> IntegerPoint:
    """Extend a point by the value of each defined unknown that it does not have yet."""
    values = list(point)
    for unknown, pieces in definitions:
        if unknown >= len(values):
            values.append(max(sum(map(mul, piece, values)) for piece in pieces))
    return tuple(values)
