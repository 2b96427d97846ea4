"""The result of `birkhoff_decomposition`."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ordgroups._display import term_plots
from ordgroups._reals import ratio, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.lower_bound import term_count_lower_bound
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import BirkhoffTerm
from ordgroups.decompositions.verifiers import ClaimedTerm, LabelledCell, WeightedCells
from ordgroups.errors import VerificationError, warn
from ordgroups.groups.protocol import E
from ordgroups.matrices.matrix import table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Up to this share of a row sum, a residual is put down to the rounding of doubles, or to the last
# error of the iterative method that made the matrix.
_NEGLIGIBLE_SHARE = mpq(1, 10**9)


class BirkhoffDecomposition(Decomposition[BirkhoffTerm[E], E]):
    """The result of `birkhoff_decomposition`: a sequence of `BirkhoffTerm`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import birkhoff_decomposition
    >>> d = birkhoff_decomposition([[1, 3], [3, 1]])
    >>> d.weights, d[0].permutation, d.lower_bound, d.verify()
    ((3, 1), (1, 0), 2, True)
    """

    def _prove_lower_bound(self) -> int:
        return term_count_lower_bound(table_of(self._decomposed()), not self._partial, len(self))

    def _cells(self, pairs: list[ClaimedTerm[E]]) -> Iterable[WeightedCells[E]]:
        return verifiers.permutation_cells(self._matrix, pairs, self._partial)

    def _check_nothing_missed(self, pairs: list[ClaimedTerm[E]], left: list[LabelledCell]) -> None:
        rows, columns = self.matrix.rows, self.matrix.columns
        if not self.residual.entries:
            verifiers.check_total_weight(self.matrix, pairs)
        if left and (self._partial or verifiers.has_perfect_matching(left, len(rows))):
            raise VerificationError("The residual holds a permutation that should be a term.")
        for term, (_, permutation) in zip(self, pairs):
            mapping = {row: columns[j] for row, j in zip(rows, permutation) if j is not None}
            if getattr(term, "mapping", mapping) != mapping:
                raise VerificationError(f"The mapping of {short(term)} is not its permutation.")

    def sample(self, rng: object) -> BirkhoffTerm[E]:
        """Draw a term exactly in proportion to its weight.

        Only the listed terms can come out. If `.residual` holds more than a hundredth of some
        entry, that chance is not honoured, and an `InputWarning` says so.

        Args:
            rng: An integer seed, a `random.Random` or a NumPy generator. One seed always gives the
                same term, so pass a generator to draw many.
        """
        term = super().sample(rng)
        if cell := self._underdrawn_cell:
            warn(
                f"The chance {short(self.matrix.entries[cell])} at {short(cell)} is not honoured: "
                f"{short(self.residual.entries[cell])} of it lies in .residual, which is never "
                "drawn. To keep every chance, draw with random_rounding."
            )
        return term

    @cached_property
    def _underdrawn_cell(self) -> LabelledCell | None:
        """The cell with the largest share of its entry in the residual, which is never drawn.

        It is `None` if no share is above a hundredth, negligible amounts aside.
        """
        noise = max(map(to_scalar, self.matrix.row_sums), default=0) * _NEGLIGIBLE_SHARE
        shares = {
            cell: ratio(to_scalar(left), to_scalar(self.matrix.entries[cell]))
            for cell, left in self.residual.entries.items()
            if to_scalar(left) > noise
        }
        worst = max(shares, key=shares.__getitem__, default=None)
        return worst if worst and 100 * shares[worst] > 1 else None

    def _table_columns(self) -> dict[str, Iterable[object]]:
        return {
            "permutation": (term.permutation for term in self),
            "mapping": (term.mapping for term in self),
        }

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest terms and any residual as patterns, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        panels = [
            (weight, [(i, j, 1) for i, j in enumerate(order) if j is not None])
            for weight, order in self._terms[: term_plots.MAX_PANELS]
        ]
        return self._draw_patterns(ax, panels, "permutation")
