"""Balanced matrices: those that are sum-symmetric, and those with equal line sums.

These are the hypotheses of Theorems 1 and 2. The functions here test for them, and make matrices
that satisfy them: a circuit matrix, or a random one, which needs no Hypothesis.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ordgroups._inputs.labels import Labels, positions, union
from ordgroups._inputs.randomness import as_generator, random_below, shuffled
from ordgroups._inputs.sequences import as_cycle, as_items
from ordgroups._inputs.table import Table, check_label_match, check_line_count, table_from_labels
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import require_group
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure import small_positive_elements
from ordgroups.matrices.algebra import line_sums
from ordgroups.matrices.matrix import Matrix, derived_matrix, matrix_from_table

_INTEGERS: OrderedAbelianGroup[Any] = ZZ  # Typed so that it can be the default for any E.
_MOST_TERMS = 8  # The circuits or permutations in one matrix.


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


def random_sum_symmetric_matrix(
    n: int, group: OrderedAbelianGroup[E] = _INTEGERS, *, rng: object
) -> Matrix[E]:
    """A nonnegative n × n matrix whose rows have the sums of their columns.

    It is a sum of up to eight circuits with small weights, and follows no named distribution.

    Args:
        n: The number of rows.
        group: The group of the entries.
        rng: An integer seed, a `random.Random` or a NumPy generator.

    Raises:
        InputError: if `group` is one of your own that converts no small integer.

    >>> from ordgroups import is_sum_symmetric
    >>> is_sum_symmetric(random_sum_symmetric_matrix(4, rng=1))
    True
    """
    generator = as_generator(rng)

    def cycle(order: list[int]) -> tuple[list[int], list[int]]:
        # The larger of two draws favours long cycles.
        length = 1 + max(random_below(len(order), generator), random_below(len(order), generator))
        nodes = order[:length]
        return nodes, nodes[1:] + nodes[:1]

    return _random_sum(cycle, n, group, generator)


def random_equal_line_sum_matrix(
    n: int, group: OrderedAbelianGroup[E] = _INTEGERS, *, rng: object
) -> Matrix[E]:
    """A nonnegative n × n matrix whose rows and columns all have one sum.

    It is a sum of up to eight permutations with small weights, and follows no named distribution.

    Args:
        n: The number of rows.
        group: The group of the entries.
        rng: An integer seed, a `random.Random` or a NumPy generator.

    Raises:
        InputError: if `group` is one of your own that converts no small integer.

    >>> T = random_equal_line_sum_matrix(3, rng=1)
    >>> set((T / T.row_sums[0]).column_sums) == {1}
    True
    """

    def permutation(order: list[int]) -> tuple[list[int], list[int]]:
        return sorted(order), order

    return _random_sum(permutation, n, group, as_generator(rng))


def _random_sum(
    cells_of_term: Callable[[list[int]], tuple[list[int], list[int]]],
    n: int,
    group: OrderedAbelianGroup[E],
    rng: object,
) -> Matrix[E]:
    """Add up a few terms, each with one small positive weight on all its cells.

    `cells_of_term` turns a random permutation of range(n) into the rows and the columns of those
    cells.
    """
    require_group(group, "group")
    if (n := integer_at(n, "n")) < 0:
        raise InputError(f"n is {short(n)}. Pass the number of rows.")
    check_line_count(n, n)
    units = small_positive_elements(group)
    table: Table[E] = Table(range(n), range(n), [], [], [])
    for _ in range(min(n + 1, _MOST_TERMS) if n and units else 0):
        rows, columns = cells_of_term(shuffled(n, rng))
        weight = multiple(
            1 + random_below(5, rng), units[random_below(len(units), rng)], group.zero
        )
        table.i.extend(rows)
        table.j.extend(columns)
        table.values.extend([weight] * len(rows))
    return matrix_from_table(table, group, None)
