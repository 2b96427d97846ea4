"""`quota_decomposition` and `random_rounding`: a lottery over whole tables, or one draw from it."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ordgroups._display import latex, term_plots
from ordgroups._inputs.randomness import as_generator
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.progress import with_progress
from ordgroups._support.squaring import multiple
from ordgroups._support.text import listing, node_label, short
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.algorithms.sampling import bernoulli
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.decompositions.quotas.dependent_rounding import (
    draw_with_short_numbers,
    round_dependently,
)
from ordgroups.decompositions.quotas.integral_decomposition import (
    estimate_total_entries,
    integral_circulations,
)
from ordgroups.decompositions.quotas.lottery_problem import LotteryProblem
from ordgroups.decompositions.quotas.lottery_verifier import LotteryRules, check_lottery
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import Term, make_terms
from ordgroups.errors import InputError
from ordgroups.groups.numbers import is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, matrix_from_table, table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_SHOWN_CELLS = 6  # The most cells in the repr of a large or labelled term.


def quota_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    quotas: object = (),
    unit: object = 1,
    tol: object = None,
    progress: bool = False,
) -> QuotaDecomposition[E]:
    """Write a table as Σ weight · M, with each M whole and the weights adding up to `unit`.

    In every M, each cell, row, column and quota, and the total, is the table's own sum in units,
    rounded down or up. What `tol` moves is in `.residual`.

    This is the theorem of Budish, Che, Kojima and Milgrom (2013), which extends Theorem 2 from rows
    and columns to two families of nested sets. The plain `ordgroups.theorems.permutations` finds a
    matching for each term. Here an integral flow takes its place, found by push–relabel.

    There is at most one term more than there are fractional cells, and each costs a pass over the
    table. For a large table, use `random_rounding`.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads. A flat list is a matrix of one column.
        group: The group of the entries. By default it is the smallest that holds them.
        quotas: A list of quotas, or a dict of them by name. Each is a collection of `(row, column)`
            cells, or a boolean mask with the shape of the table.
        unit: What one place, seat or step of rounding is worth.
        tol: A sum or a cell this near to whole counts as whole. By default, a sum of floats may
            miss by the rounding of its own cells.
        progress: Show a bar on standard error.

    Returns:
        A `QuotaDecomposition`, whose terms unpack as `(weight, counts)`.

    Raises:
        NegativeEntryError: An entry is negative.
        InputError: The quotas, rows and columns do not fall into two families of nested or disjoint
            sets, an entry has too many units, or the sums within `tol` cannot all be made whole.

    >>> quota_decomposition([[1, 0.5, 0.5, 0], [0, 0.5, 0.5, 1]])[0].weight
    mpq(1,2)
    """
    # Read and check.
    problem = LotteryProblem(T, group, quotas, unit, tol)
    _check_size_limit(estimate_total_entries(problem.flow))

    # Solve.
    found, entries = [], len(problem.table.values)
    circulations = integral_circulations(problem.flow)
    for weight, counts in with_progress(circulations, progress, "Lottery", "terms"):
        found.append((weight, problem.as_matrix(counts)))
        entries += len(table_of(found[-1][1]).values)
        _check_size_limit(entries)

    # Report.
    found.sort(key=operator.itemgetter(0), reverse=True)
    pairs = ((problem.restore(weight), counts) for weight, counts in found)
    terms = make_terms(QuotaTerm, pairs, problem.matrix)
    return QuotaDecomposition(problem.matrix, terms, problem.residual(), problem.rules)


def _check_size_limit(entries: int) -> None:
    """Raise if the terms together would have more entries than can be listed."""
    if entries > limits.LISTED_CELLS:
        raise InputError(
            f"The terms would pass the limit of {limits.LISTED_CELLS:,} entries in all. Draw one "
            "with random_rounding."
        )


def random_rounding(
    T: object,
    rng: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    quotas: object = (),
    unit: object = 1,
    tol: object = None,
) -> Matrix[int]:
    """Draw one M of the kind that `quota_decomposition` lists, without making the list.

    Its expectation times `unit` is exactly the table, less what `tol` moves. An infinitesimal
    chance counts as zero. The law of the draw does not depend on the order of the rows or of the
    columns. The method is dependent rounding (Gandhi, Khuller, Parthasarathy and Srinivasan, 2006),
    and its work is a small multiple of that of `circuit_decomposition`.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads. A flat list is a matrix of one column.
        rng: An integer seed, a `random.Random` or a NumPy generator.
        group: The group of the entries. By default it is the smallest that holds them.
        quotas: A list of quotas, or a dict of them by name. Each is a collection of `(row, column)`
            cells, or a boolean mask with the shape of the table.
        unit: What one place, seat or step of rounding is worth.
        tol: A sum or a cell this near to whole counts as whole. By default, a sum of floats may
            miss by the rounding of its own cells.

    Returns:
        A `Matrix` over `ZZ`, with the number of units in each cell.

    Raises:
        NegativeEntryError: An entry is negative.
        InputError: The quotas, rows and columns do not fall into two families of nested or disjoint
            sets, an entry has too many units, or the sums within `tol` cannot all be made whole.

    >>> import random
    >>> random_rounding([[12, 3], [8, 7]], random.Random(0), unit=5).row_sums
    (3, 3)
    """
    rng = as_generator(rng)
    problem = LotteryProblem(T, group, quotas, unit, tol, rng)
    flow: Circulation[Any] = problem.flow
    if isinstance(flow.unit, mpq):  # The denominators were too many to put them over one.
        flow = draw_with_short_numbers(flow, rng)
    return problem.as_matrix(round_dependently(flow, rng))


class QuotaTerm(Term[Matrix[int], E]):
    """A weight on a matrix of whole numbers. It unpacks as `(weight, counts)`.

    >>> from ordgroups import quota_decomposition
    >>> term = quota_decomposition([["1/4", "3/4"]])[0]
    >>> term.counts, term.matrix
    (Matrix([[0, 1]], ZZ), Matrix([[0, 3/4]], QQ))
    """

    @property
    def matrix(self) -> Matrix[E]:
        """The counts times the weight."""
        if self._context is None:
            return self.counts * self.weight
        table, group = table_of(self.counts), self._context.group
        values = [multiple(n, self.weight, group.zero) for n in table.values]
        return matrix_from_table(table.with_values(values), group, None, self._context.is_decimal)

    @property
    def counts(self) -> Matrix[int]:
        """The number of units in each cell, over `ZZ`."""
        return self[1]

    def _pattern_latex(self) -> str:
        return latex.number(self.counts)

    def _pattern_text(self) -> str:
        table = table_of(self.counts)
        if not table.is_labelled and len(table.rows) * len(table.columns) <= 16:
            return f"[{', '.join(f'[{listing(row, short, 16)}]' for row in self.counts.tolist())}]"
        cells = (
            f"{node_label(row)}→{node_label(column)}" + f" ×{short(n)}" * (n != 1)
            for (row, column), n in self.counts.entries.items()
        )
        return f"[{listing(cells, str, _SHOWN_CELLS)}]"


class QuotaDecomposition(Decomposition[QuotaTerm[E], E]):
    """The result of `quota_decomposition`: a sequence of `QuotaTerm`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import quota_decomposition
    >>> d = quota_decomposition([[0.25, 0.75]])
    >>> d, d.verify()
    (0.75·[[0, 1]] + 0.25·[[1, 0]], True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        terms: Iterable[QuotaTerm[E]],
        residual: Matrix[E],
        rules: LotteryRules,
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._rules = rules

    def sample(self, rng: object) -> QuotaTerm[E]:
        """Draw a term with the chance weight/unit.

        An infinitesimal chance counts as zero. Only the listed terms can come out, so two people
        may never win together. `random_rounding` draws from many more outcomes.

        Args:
            rng: An integer seed, a `random.Random` or a NumPy generator. One seed always gives the
                same term, so pass a generator to draw many.
        """
        if is_real(self.group):
            return self._draw_term(rng)
        # The weights are not real numbers, so toss a biased coin for each term in turn.
        rng, left = as_generator(rng), self._rules.unit
        for term in self._terms[:-1]:
            if bernoulli(term.weight, left, rng):
                return term
            left = left - term.weight
        return self._terms[-1]

    def verify(self) -> bool:
        """Check that the terms add up, and that each keeps every quota.

        Return `True`, or raise `VerificationError`.
        """
        self._check_group()
        verifiers.check_descending(self)
        check_lottery(self.matrix, self._terms, self.residual, self._rules)
        return True

    def _options(self) -> object:
        return self._rules

    def _table_columns(self) -> dict[str, Iterable[object]]:
        return {"counts": (term.counts.entries for term in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest terms as patterns of cells, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        tables = [
            (weight, table_of(counts)) for weight, counts in self._terms[: term_plots.MAX_PANELS]
        ]
        panels = [(weight, list(zip(t.i, t.j, t.values))) for weight, t in tables]
        return self._plot_patterns(ax, panels, "term")
