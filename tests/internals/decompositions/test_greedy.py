"""The loop that subtracts permutations, and the padding of a rectangle."""

import random
from itertools import islice

import pytest

from ordgroups import InputError
from ordgroups.decompositions.algorithms.matchings import greedy_permutations
from ordgroups.decompositions.birkhoff.greedy import mirror, pad_to_equal_line_sums
from tests.internals.decompositions.small_tables import Undiminished, random_rows, rows_of, table_of
from tests.oracles import nonzero, random_permutation_sum, sum_of_permutations

RECTANGLES = [random_rows(k, 1 + k % 4, 1 + k % 5, [0, 1, 1, 2, 7]) for k in range(40)]


def greedy(table, floor=0, adjust=None):
    """Return the terms, at most one more than there are cells."""
    values = list(table.values)
    return list(islice(greedy_permutations(table, values, floor, adjust), len(values) + 1))


def padded_terms(rows):
    return greedy(pad_to_equal_line_sums(table_of(rows), 0), adjust=mirror(len(rows)))


def test_padding_puts_the_slack_beside_the_matrix_and_its_transpose():
    padded = pad_to_equal_line_sums(table_of([[1, 2, 0], [0, 5, 1]]), 0)
    assert rows_of(padded, padded.values) == [
        [1, 2, 0, 4, 0],
        [0, 5, 1, 0, 1],
        [6, 0, 0, 1, 0],
        [0, 0, 0, 2, 5],
        [0, 0, 6, 0, 1],
    ]


def test_padding_keeps_the_old_cells_first():
    padded = pad_to_equal_line_sums(table_of([[0, 2], [3, 4]]), 0)
    assert list(zip(padded.i, padded.j, padded.values))[:3] == [(0, 1, 2), (1, 0, 3), (1, 1, 4)]


def test_empty_matrix_has_no_terms():
    assert padded_terms([]) == []


def test_terms_add_up_to_a_matrix_with_equal_line_sums():
    for n in range(1, 13):
        rows = random_permutation_sum(random.Random(n), n, 6, 9)
        assert sum_of_permutations(greedy(table_of(rows))) == nonzero(rows)


@pytest.mark.parametrize(("floor", "count"), [(0, 2), (1, 2), (2, 1), (5, 0)])
def test_terms_come_heaviest_first_and_stop_at_the_floor(floor, count):
    assert greedy(table_of([[2, 5], [5, 2]]), floor) == [(5, (1, 0)), (2, (0, 1))][:count]


def test_padded_terms_add_up_to_the_padded_matrix():
    for rows in RECTANGLES:
        padded = pad_to_equal_line_sums(table_of(rows), 0)
        assert sum_of_permutations(padded_terms(rows)) == nonzero(rows_of(padded, padded.values))


def test_padded_term_matches_the_transpose_as_it_does_the_matrix():
    for rows in RECTANGLES:
        m, n = len(rows), len(rows[0])
        for _, columns in padded_terms(rows):
            in_matrix = {(i, j) for i, j in enumerate(columns[:m]) if j < n}
            assert {(i - n, j) for j, i in enumerate(columns[m:]) if i >= n} == in_matrix


def test_weight_that_does_not_vanish_is_refused_with_its_value():
    with pytest.raises(InputError, match=r"\b7\b.*check_laws"):
        greedy(table_of([[Undiminished(7)]]))
