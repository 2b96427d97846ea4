"""Verifiers, which check a claimed decomposition by adding it up.

They share no code with the solvers. Each `check_…` function raises `VerificationError` at the first
fault. Each `…_cells` function checks the form of one kind of term, and yields its cells.
"""

from __future__ import annotations

import numbers
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sized
from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise
from typing import Any

from ordgroups._inputs.sequences import as_cycle, as_items, read_iterator
from ordgroups._reals import to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError, VerificationError
from ordgroups.groups.conversion import convert
from ordgroups.groups.numbers import is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, precision_of

LabelledCell = tuple[Hashable, Hashable]  # A row label and a column label.
ClaimedTerm = tuple[E, tuple[Any, ...]]  # A weight with a cycle, path or permutation to be checked.
WeightedCells = tuple[E, Iterable[LabelledCell]]  # A weight with the cells that it lies on.


def verify_circuits(
    T: object, terms: Iterable[object], group: OrderedAbelianGroup[E] | None = None
) -> bool:
    """Return `True` if some weighted cycles add up to a matrix.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        terms: Pairs `(weight, cycle)`, from any source. A cycle may be a sympy `Permutation`.
        group: The group of the entries and the weights. Without it, numbers may have any real
            weight.

    Raises:
        VerificationError: With the first term or cell that is wrong.

    >>> verify_circuits([[1, 2], [2, 0]], [(2, (0, 1)), (1, (0,))])
    True
    """
    matrix = Matrix(T, group)
    check_sum(matrix, circuit_cells(matrix, read_terms(matrix, terms, group is None, as_cycle)))
    return True


def verify_birkhoff(
    T: object, terms: Iterable[object], group: OrderedAbelianGroup[E] | None = None
) -> bool:
    """Return `True` if some weighted permutations add up to a matrix.

    A row may be unmatched (`None`) only if the weights add up to the largest line sum, which rules
    it out for a matrix with equal line sums.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        terms: Pairs `(weight, permutation)`, from any source.
        group: The group of the entries and the weights. Without it, numbers may have any real
            weight.

    Raises:
        VerificationError: With the first term or cell that is wrong.

    >>> verify_birkhoff([[1, 2], [2, 1]], [(1, [0, 1]), (2, [1, 0])])
    True
    """
    matrix = Matrix(T, group)
    pairs = read_terms(matrix, terms, group is None)
    check_sum(matrix, permutation_cells(matrix, pairs, partial=True))
    check_total_weight(matrix, pairs)
    return True


def read_terms(
    matrix: Matrix[E],
    terms: Iterable[Any],
    widen: bool,
    read_pattern: Callable[[object], tuple[object, ...]] = lambda x: as_items(x, "a sequence"),
) -> list[ClaimedTerm[E]]:
    """Read terms from any source as pairs of a nonnegative weight and a tuple.

    The weights must lie in the group of the matrix. With `widen`, a matrix of numbers may have any
    real weights.
    """
    if not isinstance(terms, Iterable):
        raise InputError(f"{short(terms)} is no list of terms. Pass [(weight, …), …].")
    widen, zero = widen and is_real(matrix.group), matrix.group.zero
    if not isinstance(terms, Sized):
        terms = read_iterator(terms, "a list of terms", limits.LINES)
    pairs = []
    for k, term in enumerate(terms):
        try:
            given, pattern = term
            weight: Any = to_scalar(given) if widen else convert(matrix.group, given)
            pairs.append((weight, pattern if type(pattern) is tuple else read_pattern(pattern)))
        except (TypeError, ValueError) as error:
            raise VerificationError(
                f"Term {k}, {short(term)}, is no pair of a weight and a sequence: {error}"
            ) from error
        if weight < zero:
            raise VerificationError(f"Term {k} has the negative weight {short(weight)}.")
    return pairs


def circuit_cells(matrix: Matrix[E], pairs: list[ClaimedTerm[E]]) -> Iterator[WeightedCells[E]]:
    """Check that each term is a cycle of distinct nodes, and yield its weight and cells."""
    nodes = {*matrix.rows, *matrix.columns}
    for k, (weight, cycle) in enumerate(pairs):
        if not cycle:
            raise VerificationError(f"Term {k} has an empty cycle.")
        _check_nodes(cycle, nodes, f"Term {k}")
        if len(set(cycle)) < len(cycle):
            raise VerificationError(f"Term {k} repeats a node in its cycle {short(cycle)}.")
        yield weight, zip(cycle, cycle[1:] + cycle[:1])


def _check_nodes(walk: Iterable[object], nodes: Container[object], name: str) -> None:
    """Check that a cycle or a path visits only nodes. Messages call it by `name`."""
    for node in walk:
        try:
            is_node = node in nodes
        except TypeError:  # It is unhashable, as a list is, or a tuple that holds one.
            is_node = False
        if not is_node:
            raise VerificationError(f"{name} visits {short(node)}, which is not a node.")


def permutation_cells(
    matrix: Matrix[E], pairs: list[ClaimedTerm[E]], partial: bool
) -> Iterator[WeightedCells[E]]:
    """Check that each term is a permutation, and yield its weight and cells.

    With `partial`, a row may have `None` in place of a column.
    """
    rows, columns = matrix.rows, matrix.columns
    positions = set(range(len(columns)))
    for k, (weight, permutation) in enumerate(pairs):
        used = [j for j in permutation if j is not None or not partial]
        are_integers = all(issubclass(kind, numbers.Integral) for kind in set(map(type, used)))
        if (
            not are_integers
            or len(permutation) != len(rows)
            or len(positions & set(used)) < len(used)
        ):
            raise VerificationError(
                f"Term {k} has {short(permutation)}, which is not a permutation: each of the "
                f"{len(rows)} rows needs its own column position below {len(columns)}."
            )
        yield weight, [(row, columns[j]) for row, j in zip(rows, permutation) if j is not None]


def check_total_weight(matrix: Matrix[E], pairs: list[ClaimedTerm[E]]) -> None:
    """Check that the weights add up to the largest line sum."""
    zero = matrix.group.zero
    total = sum((weight for weight, _ in pairs), zero)
    largest = max(matrix.row_sums + matrix.column_sums, default=zero)
    if total != largest:
        raise VerificationError(
            f"The weights add up to {short(total)}, not to the largest line sum "
            f"{short(largest)}: some term is not a permutation of all that it could match."
        )


def check_sum(matrix: Matrix[E], terms: Iterable[WeightedCells[E]]) -> None:
    """Check that the terms add up to the matrix in every cell."""
    zero = matrix.group.zero
    totals = dict.fromkeys(matrix.entries, zero)
    for weight, cells in terms:
        for cell in cells:
            totals[cell] = totals.get(cell, zero) + weight
    for cell, total in totals.items():
        if total != (entry := matrix.entries.get(cell, zero)):
            raise VerificationError(
                f"The sum is wrong at {short(cell)}: the terms give {short(total)}, "
                f"and the matrix has {short(entry)}."
            )


def check_terms_and_residual(
    matrix: Matrix[E],
    pairs: list[ClaimedTerm[E]],
    placed: Iterable[WeightedCells[E]],
    residual: Matrix[E],
) -> None:
    """Check that the weights are positive, and that terms and residual add up to the matrix.

    The residual may be negative only where it equals the entry of the matrix.
    """
    zero = matrix.group.zero
    for k, (weight, _) in enumerate(pairs):
        if not weight > zero:
            raise VerificationError(f"Term {k} has weight zero.")
    for cell, value in residual.entries.items():
        if value < zero and value != matrix.entries.get(cell, zero):
            raise VerificationError(f"The residual is negative at {short(cell)}.")
    check_sum(matrix, chain(placed, ((x, [cell]) for cell, x in residual.entries.items())))


def cells_above_rounding(matrix: Matrix[Any], residual: Matrix[Any]) -> list[LabelledCell]:
    """List the cells of the residual that the rounding of floats does not account for."""
    level, bits = matrix.group.zero, precision_of(matrix)
    if bits and is_real(matrix.group) and residual.entries:
        level = max(matrix.row_sums + matrix.column_sums) * mpq(8, 2 ** (bits - 1))
    return [cell for cell, value in residual.entries.items() if value > level]


def has_cycle(cells: Iterable[LabelledCell]) -> bool:
    """Say whether the cells, read as arcs from row to column, contain a directed cycle."""
    order: TopologicalSorter[Hashable] = TopologicalSorter()
    for source, target in cells:
        order.add(target, source)
    try:
        order.prepare()
    except CycleError:
        return True
    return False


def has_perfect_matching(cells: Iterable[LabelledCell], size: int) -> bool:
    """Say whether the cells contain a permutation of order `size`, by augmenting paths."""
    columns_of: dict[Hashable, list[Hashable]] = {}
    for row, column in cells:
        columns_of.setdefault(row, []).append(column)
    if len(columns_of) < size:
        return False
    row_of: dict[Hashable, Hashable] = {}
    column_of: dict[Hashable, Hashable] = {}

    def augment(root: Hashable) -> bool:
        """Match one more row, by a breadth-first search for an augmenting path."""
        reached_from: dict[Hashable, Hashable] = {}
        queue = [root]
        for row in queue:
            for column in columns_of[row]:
                if column in reached_from:
                    continue
                reached_from[column] = row
                if column not in row_of:
                    flip_path(column, reached_from)
                    return True
                queue.append(row_of[column])
        return False

    def flip_path(column: Hashable, reached_from: dict[Hashable, Hashable]) -> None:
        """Give each row on the path to a free column the column that was reached from it."""
        while (row := reached_from[column]) in column_of:
            row_of[column] = row
            column_of[row], column = column, column_of[row]
        row_of[column], column_of[row] = row, column

    return all(map(augment, columns_of))


def check_potentials(
    matrix: Matrix[E], residual: Matrix[E], potentials: Mapping[Hashable, int]
) -> None:
    """Check complementary slackness, which proves that no circulation under T is larger.

    An entry may leave something in the residual only if the potential falls by at least 1 along it,
    and must lie wholly in the residual if the potential falls by more.
    """
    zero = matrix.group.zero
    if not all(type(potentials.get(node)) is int for node in (*matrix.rows, *matrix.columns)):
        raise VerificationError("The potentials are not one integer for each node.")
    for cell, entry in matrix.entries.items():
        (source, target), left = cell, residual.entries.get(cell, zero)
        drop = potentials[source] - potentials[target]
        if (drop < 1 and left > zero) or (drop > 1 and left < entry):
            raise VerificationError(
                f"The potentials fall by {drop} along {short(cell)}, where {short(left)} of "
                f"{short(entry)} stays. So they do not prove the residual least."
            )


def path_cells(matrix: Matrix[E], pairs: list[ClaimedTerm[E]]) -> Iterator[WeightedCells[E]]:
    """Check that each term is a simple path from source to sink, and yield its weight and cells."""
    zero = matrix.group.zero
    surplus = dict.fromkeys((*matrix.rows, *matrix.columns), zero)  # Sent, less received.
    surplus.update(zip(matrix.rows, matrix.row_sums))
    for node, received in zip(matrix.columns, matrix.column_sums):
        surplus[node] = surplus[node] - received
    for k, (weight, nodes) in enumerate(pairs):
        _check_nodes(nodes, surplus, f"Path {k}")
        if len(nodes) < 2 or len(set(nodes)) < len(nodes):
            raise VerificationError(f"Path {k}, {short(nodes)}, has no step or repeats a node.")
        if not surplus[nodes[0]] > zero > surplus[nodes[-1]]:
            raise VerificationError(
                f"Path {k}, {short(nodes)}, does not lead from a source to a sink."
            )
        yield weight, pairwise(nodes)


def check_descending(pairs: Iterable[tuple[E, object]]) -> None:
    """Check that the terms come heaviest first."""
    if any(first < second for (first, _), (second, _) in pairwise(pairs)):
        raise VerificationError("A lighter term comes before a heavier one.")


def check_lower_bound(claimed: int, proved: int, terms: int) -> None:
    """Check that a lower bound is the one that is proved afresh, and that the terms respect it."""
    if not claimed == proved <= terms:
        raise VerificationError(f"The lower bound {short(claimed)} is not what is proved.")
