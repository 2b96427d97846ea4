"""`birkhoff_decomposition`: Theorem 2 (Birkhoff–von Neumann), with its lazy form `birkhoff_terms`.

A nonnegative matrix with equal line sums is a sum of weighted permutations. The statement and its
proof are in `ordgroups.theorems.theorem_2_permutations`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Literal, overload

from ordgroups._display import term_plots
from ordgroups._reals import ratio, to_scalar
from ordgroups._support.frozen import is_pending
from ordgroups._support.text import short
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.birkhoff.greedy import (
    greedy_terms,
    lazy_greedy_terms,
    shortened_terms,
)
from ordgroups.decompositions.fewest.lower_bounds import term_count_lower_bound
from ordgroups.decompositions.float_tolerance import NEGLIGIBLE_RESIDUAL
from ordgroups.decompositions.hypotheses import check_equal_line_sums, check_method
from ordgroups.decompositions.problem import prepare_matrix
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import BirkhoffTerm, make_terms
from ordgroups.decompositions.verifiers import LabelledCell
from ordgroups.errors import VerificationError, warn
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, in_notation_of, table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@overload
def birkhoff_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: Literal["greedy", "fewest"] = "greedy",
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
    method: Literal["greedy", "fewest"] = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> BirkhoffDecomposition[E]: ...
def birkhoff_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: Literal["greedy", "fewest"] = "greedy",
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
        tol: The largest gap accepted between two line sums. The rest stays in `.residual`. By
            default it is 0, or for floats a share of the largest line sum: 10⁻⁹ for float64.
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
    check_method(method, ("greedy", "fewest"), effort)

    # Read.
    matrix = Matrix(T, group)
    problem = prepare_matrix(matrix, packed=method == "greedy")

    # Check.
    with in_notation_of(matrix):
        problem = check_equal_line_sums(problem, tol, partial)

    # Solve.
    if method == "greedy":
        pairs, residual = greedy_terms(problem, partial, progress)
    else:
        pairs, residual = shortened_terms(problem, partial, effort, progress)

    # Report.
    return BirkhoffDecomposition(matrix, make_terms(BirkhoffTerm, pairs, matrix), residual, partial)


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
        tol: The largest gap accepted between two line sums, with the same default.
        partial: Take any rectangular matrix to partial permutations.

    Returns:
        An iterator of `BirkhoffTerm`.

    Raises:
        InputError: At once, wherever `birkhoff_decomposition` would.

    >>> next(birkhoff_terms([[1, 9], [9, 1]]))
    9·[1 0]
    """
    matrix = Matrix(T, group)
    problem = check_equal_line_sums(prepare_matrix(matrix, packed=True), tol, partial)
    pairs = lazy_greedy_terms(problem, partial)
    return (term for pair in pairs for term in make_terms(BirkhoffTerm, [pair], matrix))


class BirkhoffDecomposition(Decomposition[BirkhoffTerm[E], E]):
    """The result of `birkhoff_decomposition`: a sequence of `BirkhoffTerm`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import birkhoff_decomposition
    >>> d = birkhoff_decomposition([[1, 3], [3, 1]])
    >>> d.weights, d[0].permutation, d.lower_bound, d.verify()
    ((3, 1), (1, 0), 2, True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        terms: Iterable[BirkhoffTerm[E]],
        residual: Matrix[E],
        partial: bool = False,
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._partial = partial

    @cached_property
    def lower_bound(self) -> int:
        """No decomposition of `matrix - residual` into such terms is shorter than this."""
        return self._prove_lower_bound()

    def _prove_lower_bound(self) -> int:
        return term_count_lower_bound(table_of(self._decomposed()), not self._partial, len(self))

    def verify(self) -> bool:
        """Check every field. Return `True`, or raise `VerificationError`.

        The terms and the residual add up to the matrix, the terms descend, and the residual holds
        no further term above the rounding of floats.
        """
        matrix, residual = self.matrix, self.residual
        pairs = verifiers.read_terms(matrix, self, widen=True)
        placed = verifiers.permutation_cells(matrix, pairs, self._partial)
        verifiers.check_terms_and_residual(matrix, pairs, placed, residual)
        if not residual.entries:
            verifiers.check_total_weight(matrix, pairs)
        rows, columns = matrix.rows, matrix.columns
        left = verifiers.cells_above_rounding(matrix, residual)
        if left and (self._partial or verifiers.has_perfect_matching(left, len(rows))):
            raise VerificationError("The residual holds a permutation that should be a term.")
        for term, (_, permutation) in zip(self, pairs):
            mapping = {row: columns[j] for row, j in zip(rows, permutation) if j is not None}
            if getattr(term, "mapping", mapping) != mapping:
                raise VerificationError(f"The mapping of {short(term)} is not its permutation.")
        verifiers.check_descending(pairs)
        self._check_group()
        if not is_pending(self, "lower_bound"):
            verifiers.check_lower_bound(self.lower_bound, self._prove_lower_bound(), len(self))
        return True

    def sample(self, rng: object) -> BirkhoffTerm[E]:
        """Draw a term exactly in proportion to its weight.

        Only the listed terms can come out. If `.residual` holds more than a hundredth of some
        entry, that chance is not honoured, and an `InputWarning` says so.

        Args:
            rng: An integer seed, a `random.Random` or a NumPy generator. One seed always gives the
                same term, so pass a generator to draw many.
        """
        term = self._draw_term(rng)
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
        noise = max(map(to_scalar, self.matrix.row_sums), default=0) * NEGLIGIBLE_RESIDUAL
        shares = {
            cell: ratio(to_scalar(left), to_scalar(self.matrix.entries[cell]))
            for cell, left in self.residual.entries.items()
            if to_scalar(left) > noise
        }
        worst = max(shares, key=shares.__getitem__, default=None)
        return worst if worst and 100 * shares[worst] > 1 else None

    def _options(self) -> object:
        return self._partial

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
        return self._plot_patterns(ax, panels, "permutation")
