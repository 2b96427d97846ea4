"""`birkhoff_decomposition`: Theorem 2 (Birkhoff–von Neumann), with its lazy form `birkhoff_terms`.

A nonnegative matrix with equal line sums is a sum of weighted permutations. The statement and its
proof are in `ordgroups.theorems.theorem_2_permutations`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import Generic, overload

from ordgroups._support.progress import with_progress
from ordgroups._support.text import short
from ordgroups.decompositions.birkhoff.fewest import shorten
from ordgroups.decompositions.birkhoff.greedy import greedy_permutations, pad_to_equal_line_sums
from ordgroups.decompositions.birkhoff.result import BirkhoffDecomposition
from ordgroups.decompositions.effort import check_effort
from ordgroups.decompositions.hypotheses import check_equal_line_sums
from ordgroups.decompositions.problem import GROWTH_BITS, Problem, prepare_matrix, retry_on_overflow
from ordgroups.decompositions.reporting import residual_matrix
from ordgroups.decompositions.terms import BirkhoffTerm, attach_context, context_of
from ordgroups.errors import InputError
from ordgroups.groups.packing import FieldOverflow
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, in_notation_of


@overload
def birkhoff_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> BirkhoffDecomposition[E]: ...
@overload
def birkhoff_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> BirkhoffDecomposition[E]: ...
def birkhoff_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> BirkhoffDecomposition[E]:
    """Write a nonnegative matrix with equal line sums as weighted permutations, heaviest first.

    This is Theorem 2, the Birkhoff–von Neumann theorem. There are at most (n − 1)² + 1 terms, and
    each costs the repair of one matching.

    The plain version is `ordgroups.theorems.permutations`, which takes any permutation that fits
    and finds each afresh. This one takes the heaviest, by a bottleneck matching that it keeps from
    term to term, so the two may give different terms. It also stores only the nonzero entries,
    computes with integers where it can, and allows for the rounding of floats.

    Every permutation is allowed. Pinelis (arXiv:1906.11227) prints the theorem with cycles through
    all n indices only, which is false: for n = 2 the one such cycle has a zero diagonal, so its
    multiples never add up to the identity.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.
        tol: The largest gap accepted between two line sums. The rest stays in `.residual`.
        partial: Take any rectangular matrix to partial permutations, whose weights add up to the
            largest line sum.
        method: `"greedy"`, or `"fewest"` to look for a shorter decomposition by beam search.
        effort: Scales the steps of that search. At 1 it takes about 3 s up to n = 16, and up to ten
            times that for larger n.
        progress: Show a bar on standard error.

    Returns:
        A `BirkhoffDecomposition`, whose terms unpack as `(weight, permutation)`.

    Raises:
        NegativeEntryError: An entry is negative.
        UnbalancedError: Two line sums differ by more than `tol`.
        InputError: `T` cannot be read, or is not square.

    >>> birkhoff_decomposition([[0.1, 0.9], [0.9, 0.1]])
    0.9·[1 0] + 0.1·[0 1]
    """
    if method not in ("greedy", "fewest"):
        raise InputError(f"method is {short(method)}. Pass 'greedy' or 'fewest'.")
    check_effort(effort)
    matrix = Matrix(T, group)  # Read.

    def decompose(growth_bits: int) -> BirkhoffDecomposition[E]:
        # Check.
        problem = check_equal_line_sums(prepare_matrix(matrix, growth_bits), tol, partial)

        # Solve.
        solver = _GreedySolver(problem, partial)
        found = list(with_progress(solver.found, progress, "Birkhoff", "terms"))
        if method == "fewest":
            found = shorten(found, problem.zero, problem.floor, solver.unpad, effort, progress)

        # Report.
        terms, residual = solver.as_terms(found), residual_matrix(problem, solver.remaining)
        return BirkhoffDecomposition(matrix, terms, residual, partial)

    with in_notation_of(matrix):
        return retry_on_overflow(decompose) if method == "greedy" else decompose(growth_bits=0)


@overload
def birkhoff_terms(
    T: Matrix[E], group: None = None, *, tol: object = None, partial: bool = False
) -> Iterator[BirkhoffTerm[E]]: ...
@overload
def birkhoff_terms(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
) -> Iterator[BirkhoffTerm[E]]: ...
def birkhoff_terms(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
) -> Iterator[BirkhoffTerm[E]]:
    """Iterate over the terms of the greedy `birkhoff_decomposition`, computing each on demand.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.
        tol: The largest gap accepted between two line sums.
        partial: Take any rectangular matrix to partial permutations.

    Returns:
        An iterator of `BirkhoffTerm`.

    Raises:
        InputError: At once, wherever `birkhoff_decomposition` would.

    >>> next(birkhoff_terms([[1, 9], [9, 1]]))
    9·[1 0]
    """
    matrix = Matrix(T, group)
    problems = (
        check_equal_line_sums(prepare_matrix(matrix, growth_bits), tol, partial)
        for growth_bits in GROWTH_BITS
    )
    solvers = (_GreedySolver(problem, partial) for problem in problems)
    first = next(solvers)  # Bad input raises here, and not when the first term is asked for.
    return _resume_on_overflow(chain([first], solvers))


def _resume_on_overflow(solvers: Iterator[_GreedySolver[E]]) -> Iterator[BirkhoffTerm[E]]:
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


class _GreedySolver(Generic[E]):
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
