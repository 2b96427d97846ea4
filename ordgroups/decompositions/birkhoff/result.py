"""The result of `birkhoff_decomposition`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ordgroups.decompositions import verifiers
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import BirkhoffTerm
from ordgroups.decompositions.verifiers import Cell, Claim, Placed
from ordgroups.display import latex, term_plots
from ordgroups.display.text import count, short
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E
from ordgroups.matrices.matrix import table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LATEX_MATRIX_SIZE = 5


class BirkhoffDecomposition(Decomposition[BirkhoffTerm[E], E]):
    """The result of `birkhoff_decomposition`."""

    def _meets_every_line(self) -> bool:
        return not self._partial

    def _cells(self, pairs: list[Claim[E]]) -> Iterable[Placed[E]]:
        return verifiers.permutation_cells(self._matrix, pairs, self._partial)

    def _check_complete(self, pairs: list[Claim[E]], left: list[Cell]) -> None:
        rows, columns = self.matrix.rows, self.matrix.columns
        if not self.residual.entries:
            verifiers.check_total_weight(self.matrix, pairs)
        if left and (self._partial or verifiers.has_perfect_matching(left, len(rows))):
            raise VerificationError("The residual holds a permutation that should be a term.")
        for term, (_, permutation) in zip(self, pairs):
            mapping = {row: columns[j] for row, j in zip(rows, permutation) if j is not None}
            if getattr(term, "mapping", mapping) != mapping:
                raise VerificationError(f"The mapping of {short(term)} is not its permutation.")

    def _columns(self) -> dict[str, Iterable[object]]:
        return {
            "permutation": (term.permutation for term in self),
            "mapping": (term.mapping for term in self),
        }

    def _shape_latex(self, term: BirkhoffTerm[E]) -> str:
        table = table_of(self._matrix)
        if table.is_labelled:
            arrows = [
                rf"{latex.label(row)} \to {latex.label(column)}"
                for row, column in list(term.mapping.items())[:6]
            ]
            return latex.word(arrows, str, "[]", r",\ ", limit=5)
        if max(len(table.rows), len(table.columns)) > _LATEX_MATRIX_SIZE:
            return latex.word(
                term.permutation, lambda j: "-" if j is None else str(j), "[]", r"\;\;"
            )
        return latex.matrix(
            table.rows, table.columns, lambda i, j: str(int(term.permutation[i] == j)), heads=False
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest terms as permutation patterns, and return the Matplotlib axes."""
        shares = self._shares(term_plots.PATTERNS)
        panels = [
            (weight, [(i, j, 1) for i, j in enumerate(order) if j is not None])
            for weight, order in self._terms[: term_plots.PATTERNS]
        ]
        return term_plots.patterns(
            ax,
            panels,
            shares,
            self._matrix.rows,
            self._matrix.columns,
            count(len(self), "permutation"),
        )
