"""The greedy Birkhoff–von Neumann method: subtract the heaviest permutation that fits, and repeat.

Reference: Dufossé and Uçar (2016), "Notes on Birkhoff–von Neumann decomposition of doubly
stochastic matrices".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, Generic

from ordgroups._inputs.table import Table
from ordgroups._support.progress import with_progress
from ordgroups.decompositions.algorithms.matchings import greedy_permutations
from ordgroups.decompositions.fewest.permutation_search import shorten_permutations
from ordgroups.decompositions.problem import Problem, ever_wider, residual_matrix, retry_on_overflow
from ordgroups.groups.packing import FieldOverflow
from ordgroups.groups.protocol import E
from ordgroups.matrices.balance import row_and_column_sums
from ordgroups.matrices.matrix import Matrix

# A weight, and the column of each row. In a partial permutation, an unmatched row has `None`.
PermutationPair = tuple[E, tuple[int | None, ...]]


@retry_on_overflow
def greedy_terms(
    problem: Problem[E], partial: bool, progress: bool
) -> tuple[list[PermutationPair[E]], Matrix[E]]:
    """Return the terms of the greedy method, heaviest first, and the residual."""
    run = _GreedyRun(problem, partial)
    found = list(with_progress(run.found, progress, "Birkhoff", "terms"))
    return run.restore(found), residual_matrix(problem, run.remaining)


def shortened_terms(
    problem: Problem[E], partial: bool, effort: float, progress: bool
) -> tuple[list[PermutationPair[E]], Matrix[E]]:
    """Return the greedy terms after a search for fewer with the same sum, and the residual."""
    run = _GreedyRun(problem, partial)
    found = list(with_progress(run.found, progress, "Birkhoff", "terms"))
    found = shorten_permutations(found, problem.zero, problem.floor, run.unpad, effort, progress)
    return run.restore(found), residual_matrix(problem, run.remaining)


def lazy_greedy_terms(problem: Problem[E], partial: bool) -> Iterator[PermutationPair[E]]:
    """Yield the terms of `greedy_terms`, computing each on demand.

    If a packed value overflows, a run with wider fields takes over. The runs agree up to that
    point, so it skips the terms that were already yielded.
    """
    done = 0
    for attempt in ever_wider(problem):
        run = _GreedyRun(attempt, partial)
        with suppress(FieldOverflow):
            for pair in islice(run.found, done, None):
                yield from run.restore([pair])
                done += 1
            return


class _GreedyRun(Generic[E]):
    """One run of the greedy method. With `partial`, it runs on the matrix padded to equal sums.

    Attributes:
        found: An iterator of (weight, permutation), in the solver's values and with any padding.
            It leaves out the terms that are only rounding noise.
        remaining: What is left in each cell, which falls as `found` is consumed.
    """

    def __init__(self, problem: Problem[E], partial: bool) -> None:
        self._problem, self._partial = problem, partial
        table, adjust = problem.table, None
        if partial:
            table, adjust = pad_to_equal_line_sums(table, problem.zero), mirror(len(table.rows))
        self.remaining = list(table.values)
        self.found = greedy_permutations(table, self.remaining, problem.zero, adjust)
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

    def restore(self, found: Sequence[tuple[Any, tuple[int, ...]]]) -> list[PermutationPair[E]]:
        """Turn pairs from `found` into group elements and permutations of the given matrix."""
        weights = self._problem.restore_all([weight for weight, _ in found])
        return list(zip(weights, (self.unpad(permutation) for _, permutation in found)))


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


def mirror(m: int) -> Callable[[list[int]], None]:
    """Return a function that makes the matching in the block Tᵀ the transpose of that in T.

    It changes a permutation of the padded matrix in place, where T has m rows. Then every term
    empties an entry of T or the slack of a line, and no partial permutation comes twice.
    """

    def adjust(column_of: list[int]) -> None:
        n = len(column_of) - m
        transposed = {j: n + i for i, j in enumerate(column_of[:m]) if j < n}
        column_of[m:] = [transposed.get(j, j) for j in range(n)]

    return adjust
