"""The least residual, judged by brute force and by linear programming duality."""

from itertools import product

import pytest

from ordgroups import InputError
from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.max_circulation import least_residual
from tests.internals.decompositions.small_tables import Undiminished, random_rows, rows_of, table_of

DENSE = [random_rows(k, 1 + k % 6, 1 + k % 6, [0, 0, 1, 2, 3, 9]) for k in range(24)]
SPARSE = [random_rows(k, 7 + k % 8, 7 + k % 8, [0] * 16 + [1, 1, 2, 9]) for k in range(40)]
TABLES = [table_of(rows) for rows in DENSE + SPARSE]


def surpluses(table, values):
    rows = rows_of(table, values)
    return [sum(row) - sum(column) for row, column in zip(rows, zip(*rows))]


def test_residual_is_the_least_of_all_that_carry_the_imbalance():
    for seed in range(8):
        table = table_of(random_rows(seed, 3, 3, [0, 1, 1, 2]))
        imbalance = surpluses(table, table.values)
        candidates = sorted(product(*(range(value + 1) for value in table.values)), key=sum)
        least = next(flow for flow in candidates if surpluses(table, flow) == imbalance)
        assert sum(least_residual(table, 0)[0]) == sum(least)


def test_what_is_taken_out_is_a_circulation_under_the_matrix():
    for table in TABLES:
        residual, _ = least_residual(table, 0)
        assert surpluses(table, residual) == surpluses(table, table.values)
        assert all(0 <= left <= value for left, value in zip(residual, table.values))


def test_potentials_meet_complementary_slackness():
    for table in TABLES:
        residual, potential = least_residual(table, 0)
        for i, j, value, left in zip(table.i, table.j, table.values, residual):
            fall = potential[i] - potential[j]
            if fall != 1:
                assert left == (value if fall > 1 else 0)


def test_path_that_needs_a_round_for_each_node_is_left_whole():
    """Each node of the path keeps one unit, so the nearest deficit moves a step in each round."""
    n = 12
    table = Table(range(n + 1), range(n + 1), [*range(n)], [*range(1, n + 1)], [*range(n, 0, -1)])
    assert least_residual(table, 0)[0] == table.values


def test_cell_that_holds_zero_carries_nothing():
    table = Table(range(3), range(3), [0, 0, 1], [1, 2, 2], [4, 0, 4])
    assert least_residual(table, 0)[0] == [4, 0, 4]


def test_empty_matrix_leaves_nothing():
    assert least_residual(table_of([]), 0) == ([], [])


def test_excess_that_never_drains_is_refused_and_does_not_loop():
    class Inexhaustible(Undiminished):
        def __radd__(self, other):
            return self

    with pytest.raises(InputError, match="check_laws"):
        least_residual(table_of([[0, Inexhaustible(1)], [0, 0]]), 0)
