"""The execution tree: a record of every path through the function, which is the proof.

`solver/` builds it, `proof_checker` checks it, and `writing/` prints it. Its nodes are the
comparisons, the ends of paths, and a `Definition` wherever the function took a new maximum.

With n symbols, the j-th definition on a path brings in the unknown of index n + j. A form may stop
short of the later unknowns, whose coefficients are then 0. A definition has one subtree, in which
alone its unknown has a meaning: another path may give the same index to another maximum.
"""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple, TypeAlias

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, LinearForm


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


class ComparisonNode(NamedTuple):
    """An inner node of the tree: one comparison that the function made.

    Attributes:
        inequality: The answer that the run went on with.
        certificate: A proof that the other answer contradicts the path condition. The comparison
            is then *forced*, and the node has one subtree. `None` marks a *fork*, which has two:
            first the paths on which the inequality holds, and then those on which it fails.
    """

    inequality: Inequality
    certificate: Refutation | None


class PathEnd(Enum):
    """A leaf of the tree: how one run ended."""

    CASE = "the function returned"
    EXCLUDED = "`given` was false"


TreeNode = Definition | ComparisonNode | PathEnd
ExecutionTree = tuple[TreeNode, ...]  # The nodes in preorder.
