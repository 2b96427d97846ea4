"""The result of `circuit_decomposition`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ordgroups.decompositions import verifiers
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import Circuit
from ordgroups.decompositions.verifiers import Cell, Claim, Placed
from ordgroups.display import latex, term_plots
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E


class CircuitDecomposition(Decomposition[Circuit[E], E]):
    """The result of `circuit_decomposition`."""

    def _cells(self, pairs: list[Claim[E]]) -> Iterable[Placed[E]]:
        return verifiers.circuit_cells(self._matrix, pairs)

    def _check_complete(self, pairs: list[Claim[E]], left: list[Cell]) -> None:
        if verifiers.has_cycle(left):
            raise VerificationError("The residual holds a circuit that should be a term.")

    def _shape_latex(self, term: Circuit[E]) -> str:
        return latex.word(term.cycle, latex.label, "()", r"\;\;")

    def plot(self, ax: Any = None) -> Any:
        """Draw the heaviest circuits on the matrix's graph, and return the Matplotlib axes."""
        shares = self._shares(term_plots.CIRCUITS)
        return term_plots.circuits(ax, self._terms, shares, self._matrix.entries)
