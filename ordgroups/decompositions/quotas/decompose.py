"""`quota_decomposition` and `random_rounding`: a lottery over whole tables, or one draw from it."""

from __future__ import annotations

import operator
from typing import Any

from ordgroups._inputs.randomness import as_generator
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.progress import with_progress
from ordgroups.decompositions.quotas.binary_grid import draw_with_short_numbers
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.decompositions.quotas.dependent_rounding import round_dependently
from ordgroups.decompositions.quotas.integral_decomposition import (
    estimate_total_entries,
    integral_circulations,
)
from ordgroups.decompositions.quotas.lottery_problem import LotteryProblem
from ordgroups.decompositions.quotas.result import QuotaDecomposition, QuotaTerm
from ordgroups.decompositions.terms import attach_context, context_of
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, table_of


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
            sets, or an entry has too many units.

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
    terms = attach_context(map(QuotaTerm, pairs), context_of(problem.matrix))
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
            sets, or an entry has too many units.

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
