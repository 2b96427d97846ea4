"""The greedy Birkhoff–von Neumann method: subtract the heaviest permutation that fits, and repeat.

Reference: Dufossé and Uçar (2016), "Notes on Birkhoff–von Neumann decomposition of doubly
stochastic matrices".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Generic

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.matchings import greedy_permutations
from ordgroups.decompositions.problem import Problem
from ordgroups.decompositions.terms import BirkhoffTerm, attach_context, context_of
from ordgroups.groups.packing import FieldOverflow
from ordgroups.groups.protocol import E
from ordgroups.matrices.balance import row_and_column_sums


def pad_to_equal_line_sums(table: Table[E], zero: E) -> Table[E]:
    """Embed an m × n matrix T in [[T, D], [D′, Tᵀ]], whose lines all have T's largest line sum.

    D and D′ are diagonal, and hold the *slack* of each row and column: what it lacks of that sum. A
    permutation of the whole restricts to a partial permutation of T. The cells of T come first in
    the new table, in their old order.
    """
    m, n = len(table.rows), len(table.columns)
    row_sums, column_sums = row_and_column_sums(table, zero)
    largest = max(row_sums + column_sums, default=zero)
    return Table(
        range(m + n),
        range(m + n),
        [*table.i, *(m + j for j in table.j), *range(m + n)],
        [*table.j, *(n + i for i in table.i), *range(n, n + m), *range(n)],
        [*table.values, *table.values, *(largest - total for total in row_sums + column_sums)],
    )


def resume_on_overflow(solvers: Iterator[GreedySolver[E]]) -> Iterator[BirkhoffTerm[E]]:
    """Yield the terms of the first solver, and go on with the next if a packed value overflows.

    The solvers agree up to that point, so the next one skips the terms that were already yielded.
    """
    done = 0
    for solver in solvers:
        with suppress(FieldOverflow):
            for pair in islice(solver.found, done, None):
                yield from solver.as_terms([pair])
                done += 1
            return


class GreedySolver(Generic[E]):
    """One run of the greedy method. With `partial`, it runs on the matrix padded to equal sums.

    Attributes:
        found: An iterator of (weight, permutation), in the solver's values and with any padding.
            It leaves out the terms that are only rounding noise.
        remaining: What is left in each cell, which falls as `found` is consumed.
    """

    def __init__(self, problem: Problem[E], partial: bool) -> None:
        self._problem, self._partial, self._context = problem, partial, context_of(problem.matrix)
        table, original_rows = problem.table, None
        if partial:
            table, original_rows = pad_to_equal_line_sums(table, problem.zero), len(table.rows)
        self.remaining = list(table.values)
        self.found = greedy_permutations(table, self.remaining, problem.zero, original_rows)
        if noise_filter := problem.noise_filter:
            self.found = (
                (weight, permutation)
                for weight, permutation in self.found
                if noise_filter.passes(weight, enumerate(self.unpad(permutation)))
            )

    def unpad(self, permutation: tuple[int, ...]) -> tuple[int | None, ...]:
        """Restrict a permutation to the given matrix. A row matched in the padding gets `None`."""
        if not self._partial:
            return permutation
        m, n = len(self._problem.table.rows), len(self._problem.table.columns)
        return tuple(j if j < n else None for j in permutation[:m])

    def as_terms(self, found: Sequence[tuple[object, tuple[int, ...]]]) -> list[BirkhoffTerm[E]]:
        """Turn pairs from `found` into terms with the group and the labels of the matrix."""
        weights = self._problem.restore_all([weight for weight, _ in found])
        permutations = (self.unpad(permutation) for _, permutation in found)
        return attach_context(map(BirkhoffTerm, zip(weights, permutations)), self._context)
