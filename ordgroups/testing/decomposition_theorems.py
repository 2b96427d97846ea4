"""Test Theorem 1 (circuits) and Theorem 2 (Birkhoff–von Neumann) on drawn matrices.

Each check runs the library's solver, and verifies the terms and their number. Three related
results that are not in the paper are checked in the same way: the maximum circulation, the flow
decomposition theorem, and the decomposition of a table under a bihierarchy of quotas.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from itertools import groupby, islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from ordgroups._support.progress import progress_bar
from ordgroups.decompositions.birkhoff import birkhoff_decomposition as birkhoff
from ordgroups.decompositions.circuits import circuit_decomposition as circuits
from ordgroups.decompositions.circuits.flow_decomposition import flow_decomposition
from ordgroups.decompositions.quotas.quota_decomposition import (
    QuotaDecomposition,
    quota_decomposition,
    random_rounding,
)
from ordgroups.decompositions.verifiers import verify_birkhoff, verify_circuits
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix
from ordgroups.testing.problems import (
    equal_line_sum_matrices,
    nonnegative_matrices,
    sum_symmetric_matrices,
)
from ordgroups.testing.search import DEFAULT_OPTIONS, Property, SearchOptions, check_properties
from ordgroups.testing.values import Strategy

_MAX_ROWS = 5  # Of a drawn matrix.


class Theorem(NamedTuple):
    """One theorem about matrices, in a form that can be tested.

    Attributes:
        name: Its name in `LawViolation.law` and in `OrderedGroupTests`.
        statement: What is checked, to follow the name in messages.
        holds: Tests it on one matrix. A failure is a false result or an error.
        matrices: Makes the strategy of matrices that meet its hypothesis.
    """

    name: str
    statement: str
    holds: Callable[[Matrix], object]
    matrices: Callable[..., Strategy[object]]


def _check_terms(T: Matrix[E], terms: Sequence[tuple[E, object]], most: int) -> None:
    """Check that there are at most `most` terms, and that each has a positive weight."""
    if len(terms) > most:
        raise VerificationError(f"There are more than {most} terms.")
    if not all(weight > T.group.zero for weight, _ in terms):
        raise VerificationError("A weight is not positive.")


def _is_sum_of_circuits(T: Matrix[E]) -> bool:
    """Check Theorem 1 on a sum-symmetric matrix, with the bounds on the number of circuits."""
    n, terms = len(T.rows), list(circuits.circuit_decomposition(T))
    _check_terms(T, terms, min(len(T.entries), n * n - n + 1))
    return verify_circuits(T, terms)


def _is_sum_of_permutations(T: Matrix[E]) -> bool:
    """Check Theorem 2 on a matrix with equal line sums, with the number and order of the terms."""
    most = (len(T.rows) - 1) ** 2 + 1
    # Over a structure that is no ordered group the terms might never end, so count them lazily.
    _check_terms(T, list(islice(birkhoff.birkhoff_terms(T), most + 1)), most)
    terms = list(birkhoff.birkhoff_decomposition(T))
    _check_terms(T, terms, most)
    if any(first.weight < second.weight for first, second in pairwise(terms)):
        raise VerificationError("A lighter term comes before a heavier one.")
    return verify_birkhoff(T, terms)


def _has_maximum_circulation(T: Matrix[E]) -> bool:
    """Check that the largest circulation within T verifies, and leaves no more than the greedy."""
    largest = circuits.circuit_decomposition(T, partial=True, method="largest")
    greedy = circuits.circuit_decomposition(T, partial=True)
    zero = T.group.zero
    if not largest.verify():
        return False
    return sum(largest.residual.row_sums, zero) <= sum(greedy.residual.row_sums, zero)


def _is_sum_of_paths_and_circuits(T: Matrix[E]) -> bool:
    """Check the flow decomposition theorem, with its bound on the number of terms."""
    terms = flow_decomposition(T)
    _check_terms(T, terms, len(T.entries) + len(T.rows))
    return terms.verify()


def _is_lottery_under_quotas(T: Matrix[E]) -> bool:
    """Check that T is a lottery over tables of whole units, and check one random rounding of it.

    The largest entry is the unit, and each quota is the first few cells of the first column. Each
    row or column sum of the rounding must also occur in some table of the lottery.
    """
    if not T.entries:
        return True
    unit = max(T.entries.values())
    quotas = [[(i, 0) for i in range(k)] for k in range(len(T.rows))]
    lottery: QuotaDecomposition[E] = quota_decomposition(T, quotas=quotas, unit=unit)
    fractional_cells = sum(x != unit for x in T.entries.values())
    _check_terms(T, lottery, 1 + fractional_cells)
    drawn = random_rounding(T, random.Random(0), quotas=quotas, unit=unit)
    drawn_sums = drawn.row_sums + drawn.column_sums
    sums_of_terms = [counts.row_sums + counts.column_sums for _, counts in lottery]
    is_possible = all(total in possible for total, *possible in zip(drawn_sums, *sums_of_terms))
    return lottery.verify() and is_possible


THEOREMS = (
    Theorem(
        "sum_symmetric_matrix_is_a_sum_of_circuits",
        "Theorem 1, with at most n² − n + 1 circuits, and at most one for each nonzero entry",
        _is_sum_of_circuits,
        sum_symmetric_matrices,
    ),
    Theorem(
        "equal_line_sum_matrix_is_a_sum_of_permutations",
        "Theorem 2, with at most (n − 1)² + 1 permutations, heaviest first",
        _is_sum_of_permutations,
        equal_line_sum_matrices,
    ),
    Theorem(
        "largest_circulation_has_potentials",
        "integers on the nodes prove that no circulation clears more",
        _has_maximum_circulation,
        nonnegative_matrices,
    ),
    Theorem(
        "flow_is_a_sum_of_paths_and_circuits",
        "at most one for each nonzero entry and each node",
        _is_sum_of_paths_and_circuits,
        nonnegative_matrices,
    ),
    Theorem(
        "table_is_a_lottery_under_quotas",
        "at most one term more than there are fractional cells",
        _is_lottery_under_quotas,
        nonnegative_matrices,
    ),
)


def check_theorems(
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None = None,
    *,
    progress: bool = False,
    max_examples: int | None = None,
) -> None:
    """Test the decomposition theorems over `G`, with their bounds on the number of terms.

    They are Theorem 1 (circuits), Theorem 2 (permutations), the maximum circulation, the flow
    decomposition, and the lottery under quotas.

    Args:
        G: The group.
        elements: A strategy of values that `G` converts. The library's groups need none.
        progress: Show a bar on standard error.
        max_examples: How many matrices to draw for each theorem. The default is the profile's.

    Raises:
        LawViolation: At the first theorem that fails. Its `.witness` is a shrunk `Matrix`.
        InputError: `G` is no group, or needs `elements`.

    >>> from ordgroups import QQ
    >>> check_theorems(QQ, max_examples=5)
    """
    with progress_bar(progress, "Theorems", "examples") as advance:
        check_some_theorems(THEOREMS, G, elements, SearchOptions(max_examples, advance))


def check_some_theorems(
    theorems: Sequence[Theorem],
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None,
    options: SearchOptions = DEFAULT_OPTIONS,
) -> None:
    """Test these theorems over `G`. Neighbours with the same hypothesis share their matrices."""
    for matrices, alike in groupby(theorems, attrgetter("matrices")):
        properties = [Property(t.name, t.statement, t.holds) for t in alike]
        check_properties(properties, matrices(G, _MAX_ROWS, elements=elements), options)
