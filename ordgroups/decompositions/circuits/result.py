"""The result of `circuit_decomposition`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from ordgroups._support.frozen import FrozenDict
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import Circuit
from ordgroups.decompositions.verifiers import ClaimedTerm, LabelledCell, WeightedCells
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E
from ordgroups.matrices.matrix import Matrix

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CircuitDecomposition(Decomposition[Circuit[E], E]):
    """The result of `circuit_decomposition`: a sequence of `Circuit`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import circuit_decomposition
    >>> d = circuit_decomposition([[0, 5], [4, 0]], partial=True)
    >>> d.weights, d[0].cycle, d.residual, d.verify()
    ((4,), (0, 1), Matrix([[0, 1], [0, 0]], ZZ), True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        terms: Iterable[Circuit[E]],
        residual: Matrix[E],
        partial: bool = False,
        potentials: Mapping[Hashable, int] | None = None,
    ) -> None:
        super().__init__(matrix, terms, residual, partial)
        self._potentials = None if potentials is None else FrozenDict(potentials)

    @property
    def potentials(self) -> Mapping[Any, int] | None:
        """For `method="largest"`, an integer for each node that proves the residual least.

        An entry leaves something in the residual only if the potential falls by at least 1 from its
        row to its column. It lies wholly in the residual if the potential falls by 2 or more. For
        other methods this is `None`.
        """
        return self._potentials

    def _cells(self, pairs: list[ClaimedTerm[E]]) -> Iterable[WeightedCells[E]]:
        return verifiers.circuit_cells(self._matrix, pairs)

    def _check_nothing_missed(self, pairs: list[ClaimedTerm[E]], left: list[LabelledCell]) -> None:
        if verifiers.has_cycle(left):
            raise VerificationError("The residual holds a circuit that should be a term.")
        if (self.potentials is None) != (self._potentials is None):
            raise VerificationError("The potentials are not those of this method.")
        if self.potentials is not None:
            verifiers.check_potentials(self.matrix, self.residual, self.potentials)

    def _table_columns(self) -> dict[str, Iterable[object]]:
        return {"cycle": (term.cycle for term in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest circuits and any residual, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        return self._draw_graph(ax, self._terms, "circuit")
