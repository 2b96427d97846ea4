"""Bottleneck matchings, judged by trying every permutation."""

import random
from itertools import permutations

from ordgroups.decompositions.algorithms.matchings import BottleneckMatching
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
