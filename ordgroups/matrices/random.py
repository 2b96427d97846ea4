"""Make random matrices that satisfy the hypotheses of Theorem 1 or 2, without Hypothesis."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ordgroups._inputs.randomness import as_generator, random_below, shuffled
from ordgroups._inputs.table import Table, check_line_count
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import require_group
from ordgroups.groups.numbers import ZZ, integer_at
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure import small_positive_elements
from ordgroups.matrices.matrix import Matrix, matrix_from_table

_INTEGERS: OrderedAbelianGroup[Any] = ZZ  # Typed so that it can be the default for any E.
_MOST_TERMS = 8  # The circuits or permutations in one matrix.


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
