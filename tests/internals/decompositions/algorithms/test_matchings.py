"""The bottleneck matching with its queue, and the assignment of least cost."""

import random
from itertools import permutations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from ordgroups.decompositions.algorithms.matchings import (
    BatchedQueue,
    BottleneckMatching,
    min_cost_assignment,
)
from tests.internals.decompositions.small_tables import random_rows, rows_of, table_of
from tests.oracles import bottleneck

# Pairs of a matrix and a floor. Some have many equal entries, and some have few.
CASES = [
    (random_rows(k, 1 + k % 5, 1 + k % 5, range(largest + 1)), k % 3)
    for largest in (4, 30)
    for k in range(20)
]


def matching_of(table, floor=0):
    return BottleneckMatching(len(table.rows), table.i, table.j, table.values, floor)


def rounds(rows, floor):
    """Yield the matrix, the threshold, the matching, and the matrix after the subtraction."""
    table = table_of(rows)
    matching = matching_of(table, floor)
    for _ in table.values:
        if not matching.complete():
            return
        before = rows_of(table, table.values)
        threshold, columns = matching.threshold, list(matching.column_of)
        matching.subtract()
        yield before, threshold, columns, rows_of(table, table.values)


def test_matching_is_perfect_and_no_other_has_a_larger_least_entry():
    for rows, floor in CASES:
        for before, threshold, columns, _ in rounds(rows, floor):
            assert sorted(columns) == list(range(len(rows)))
            assert min(row[j] for row, j in zip(before, columns)) == threshold > floor
            assert threshold == bottleneck(before)


def test_subtraction_lowers_the_matched_entries_alone():
    for rows, floor in CASES:
        for before, threshold, columns, after in rounds(rows, floor):
            for row, j in zip(before, columns):
                row[j] -= threshold
            assert after == before


def test_matching_fails_only_when_none_lies_above_the_floor():
    for rows, floor in CASES:
        matrices = [rows, *(after for *_, after in rounds(rows, floor))]
        assert bottleneck(matrices[-1]) <= floor


def test_only_matching_is_found_at_the_end_of_a_long_augmenting_path():
    """Row k likes column k best, but the last row can take only column 0."""
    n = 9
    rows = [[{0: 3, 1: 2}.get(j - i, 0) for j in range(n)] for i in range(n - 1)]
    matching = matching_of(table_of([*rows, [1] + [0] * (n - 1)]))
    assert matching.complete()
    assert matching.column_of == [*range(1, n), 0]


def test_row_takes_its_lightest_edge_above_the_threshold():
    matching = matching_of(table_of([[5, 0, 0], [0, 9, 6], [0, 6, 9]]))
    assert matching.complete()
    assert matching.column_of == [0, 2, 1]


def test_completing_twice_changes_nothing():
    matching = matching_of(table_of([[3, 3], [3, 3]]))
    matching.complete()
    columns = list(matching.column_of)
    assert matching.complete()
    assert matching.column_of == columns


def test_caller_may_put_in_any_matching_that_reaches_the_threshold():
    for seed in range(150):
        rng, n = random.Random(seed), 2 + seed % 3
        rows = random_rows(seed, n, n, [0, 1, 1, 2, 2, 3, 4, 6])
        table = table_of(rows)
        matching = matching_of(table)
        while matching.complete():
            weight = matching.threshold
            orders = permutations(range(n))
            fitting = [p for p in orders if all(row[j] >= weight for row, j in zip(rows, p))]
            matching.column_of[:] = columns = rng.choice(fitting)
            matching.subtract()
            for row, j in zip(rows, columns):
                row[j] -= weight
            assert rows_of(table, table.values) == rows


def test_empty_matrix_has_the_empty_matching():
    matching = matching_of(table_of([]))
    assert matching.complete()
    assert matching.column_of == []


def test_empty_queue_has_nothing_to_refill_with():
    assert BatchedQueue([], [], 3).refill() is False


def test_heaviest_cell_comes_first_while_cells_return_lighter():
    for seed in range(20):
        rng = random.Random(seed)
        values = [rng.randint(1, 40) for _ in range(1 + 2 * seed)]
        waiting = set(range(len(values)))
        queue = BatchedQueue(sorted(waiting), values, 1)
        while waiting:
            assert queue.heaviest or queue.refill()
            cell = queue.heaviest.pop()
            assert values[cell] == max(values[k] for k in waiting)
            waiting.remove(cell)
            values[cell] -= rng.randint(1, 30)
            if values[cell] > 0:
                waiting.add(cell)
                queue.push_all([cell])
        assert not queue.heaviest
        assert not queue.refill()


def test_batch_takes_all_the_cells_of_its_least_value():
    queue = BatchedQueue(list(range(50)), [1] * 10 + [2] * 39 + [3], 1)
    queue.refill()
    assert set(queue.heaviest) >= set(range(10, 50))


def test_cell_that_returns_at_the_cutoff_joins_its_equals():
    values = [2, 2, 5]
    queue = BatchedQueue([0, 1, 2], values, 3)
    queue.refill()
    values[queue.heaviest.pop()] = 2
    queue.push_all([2])
    assert sorted(queue.heaviest) == [0, 1, 2]


@given(st.integers(1, 9), st.integers(0, 2**32))
def test_assignment_agrees_with_scipy(n, seed):
    rng = np.random.default_rng(seed)
    table = np.where(rng.random((n, n)) < 0.6, rng.integers(-20, 20, (n, n)), 10**6)
    costs = [{j: int(x) for j, x in enumerate(row) if x < 10**6} for row in table]
    found, _ = min_cost_assignment(costs)
    best = table[linear_sum_assignment(table)].sum()
    assert found is None if best > 10**5 else table[range(n), found].sum() == best
    assert min_cost_assignment(costs, best)[0] == found
    assert min_cost_assignment(costs, best - 1)[0] is None


def test_three_rows_that_share_two_columns_have_no_assignment():
    costs = [{0: 1, 1: 2}, {0: 2, 1: 1}, {0: 1, 1: 1}, {2: 1, 3: 1}]
    assert min_cost_assignment(costs)[0] is None
