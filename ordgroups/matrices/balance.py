"""Test a matrix for sum-symmetry or for equal line sums, and make circuit matrices."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from ordgroups._inputs.label_checks import check_label_match
from ordgroups._inputs.labels import Labels, positions, union
from ordgroups._inputs.sequences import as_cycle, as_items
from ordgroups._inputs.table import Table, check_line_count, table_from_labels
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.numbers import integer_at
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.algebra import line_sums
from ordgroups.matrices.matrix import Matrix, derived_matrix


def as_graph(table: Table[E]) -> Table[E]:
    """Return the same cells in the same order, with one list of nodes for rows and columns."""
    if table.rows == table.columns:
        return table
    nodes = union(table.rows, table.columns)
    place = positions(nodes)

    def renumbered(lines: list[int], labels: Labels) -> list[int]:
        moved = list(map(place.__getitem__, labels))
        return lines if moved == list(range(len(moved))) else list(map(moved.__getitem__, lines))

    i, j = renumbered(table.i, table.rows), renumbered(table.j, table.columns)
    return Table(nodes, nodes, i, j, table.values)


def is_square(table: Table[E]) -> bool:
    """Say whether a table is square. One without rows or without columns counts as square."""
    return len(table.rows) == len(table.columns) or not (table.rows and table.columns)


def row_and_column_sums(table: Table[E], zero: E) -> tuple[list[E], list[E]]:
    """Return the row sums and the column sums."""
    row_sums = line_sums(table.i, table.values, len(table.rows), zero)
    return row_sums, line_sums(table.j, table.values, len(table.columns), zero)


def is_sum_symmetric(T: object, group: OrderedAbelianGroup[E] | None = None) -> bool:
    """Say whether each row has exactly the sum of the column with its label.

    The sums are compared with no tolerance.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.

    Raises:
        InputError: `T` cannot be read.

    >>> is_sum_symmetric([[0, 2, 0], [0, 5, 2], [2, 0, 0]])
    True
    """
    matrix = Matrix(T, group)
    if not matrix._table.is_labelled and not is_square(matrix._table):
        return False
    check_label_match(matrix._table)
    outflows, inflows = row_and_column_sums(as_graph(matrix._table), matrix.group.zero)
    return outflows == inflows


def has_equal_line_sums(T: object, group: OrderedAbelianGroup[E] | None = None) -> bool:
    """Say whether the matrix is square, and all rows and columns have exactly one sum.

    The sums are compared with no tolerance.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.

    Raises:
        InputError: `T` cannot be read.

    >>> has_equal_line_sums([[1, 2], [2, 1]]), has_equal_line_sums([[1, 2], [1, 2]])
    (True, False)
    """
    matrix = Matrix(T, group)
    totals = matrix.row_sums + matrix.column_sums
    return is_square(matrix._table) and all(total == totals[0] for total in totals)


def circuit_matrix(
    n: int | Iterable[Hashable],
    cycle: Iterable[Hashable],
    weight: object,
    group: OrderedAbelianGroup[E] | None = None,
) -> Matrix[E]:
    """The square matrix with one weight on each step of a cycle.

    Args:
        n: The number of nodes, or their labels.
        cycle: Distinct nodes in order, the first not repeated, or a sympy `Permutation` that is
            one cycle.
        weight: The entry on each step.
        group: The group of the entries. By default it is the smallest that holds them.

    Raises:
        InputError: The cycle repeats a node, or names an unknown one.

    >>> circuit_matrix(3, (0, 2), 5)
    Matrix([[0, 0, 5], [0, 0, 0], [5, 0, 0]], ZZ)
    """
    nodes: Labels
    if isinstance(n, Iterable):
        nodes = tuple(dict.fromkeys(as_items(n, "a list of labels")))
    else:
        size = integer_at(n, "n")
        if size < 0:
            raise InputError(f"n is {short(size)}. Pass the number of nodes.")
        check_line_count(size, size)
        nodes = range(size)
    steps = as_cycle(cycle)
    for node in steps:
        if node not in nodes:
            raise InputError(f"The cycle's node {short(node)} is not among {short(nodes)}.")
    if len(set(steps)) < len(steps):
        raise InputError(f"The cycle {short(steps)} repeats a node. Name each once.")
    entry = Matrix([[weight]], group)
    table = table_from_labels(
        nodes, nodes, steps, steps[1:] + steps[:1], [entry[0, 0]] * len(steps)
    )
    return derived_matrix(table, entry.group, entry)
