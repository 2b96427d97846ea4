"""A circulation is a convex combination of whole ones, and their size is known beforehand."""

from itertools import chain, islice

import pytest

from ordgroups import InputError
from ordgroups._support.gmp import mpq
from ordgroups.decompositions.quotas.integral_decomposition import (
    estimate_total_entries,
    integral_circulations,
)
from tests.internals.decompositions.quotas.tables import broken_quotas, circulation, random_table

QUOTAS = [[(0, 0), (1, 0)], [(2, 1), (2, 2)]]
CASES = [(random_table(seed, 3, 4, 2 * unit), unit) for unit in (1, 2, 7, 100) for seed in range(4)]


def terms_of(flow):
    return list(islice(integral_circulations(flow), 100))  # A faulty solver may never end.


def solved_cases():
    return [(rows, unit, terms_of(circulation(rows, unit, QUOTAS))) for rows, unit in CASES]


def test_terms_add_up_to_the_table():
    for rows, _, terms in solved_cases():
        assert [sum(w * counts[k] for w, counts in terms) for k in range(12)] == list(chain(*rows))


def test_weights_are_positive_parts_of_the_unit():
    for _, unit, terms in solved_cases():
        assert min(w for w, _ in terms) > 0
        assert sum(w for w, _ in terms) == unit


def test_each_term_keeps_every_quota():
    for rows, unit, terms in solved_cases():
        for _, counts in terms:
            assert broken_quotas(rows, unit, counts, QUOTAS) == []


def test_there_is_at_most_one_term_more_than_fractional_cells():
    for rows, unit, terms in solved_cases():
        assert len(terms) <= 1 + sum(x % unit > 0 for x in chain(*rows))


@pytest.mark.parametrize(
    ("rows", "first"),
    [([[7, 3], [3, 7]], (7, [1, 0, 0, 1])), ([[14, 6]], (6, [1, 1])), ([[5]], (5, [0]))],
)
def test_first_term_is_the_nearest_rounding_if_that_balances(rows, first):
    assert terms_of(circulation(rows, 10))[0] == first


def test_flow_that_does_not_balance_is_blamed_on_the_group():
    flow = circulation([[17]], 17)
    flow.units[0] += 1
    with pytest.raises(InputError, match="17 .*check_laws"):
        terms_of(flow)


class NeverUsedUp(int):
    def __sub__(self, other):
        return self


def test_unit_that_is_never_used_up_is_refused():
    flow = circulation([[17]], 17)
    flow.unit = NeverUsedUp(17)
    with pytest.raises(InputError, match="17 .*check_laws"):
        terms_of(flow)


class AboveItself(int):
    def __gt__(self, other):
        return self >= other


def test_weight_that_exceeds_itself_is_refused_at_the_first_term():
    flow = circulation([[13]], 17)
    flow.fractional_parts = list(map(AboveItself, flow.fractional_parts))
    with pytest.raises(InputError, match="13 .*check_laws"):
        list(islice(integral_circulations(flow), 2))


FINE = 10**12


def generic_table(least):
    """Return 10 × 10 cells a little above `least`, with no two cells or sums alike.

    Its network has 121 fractional arcs on 22 nodes, which gives the estimate 99 terms.
    """
    return [[least + x for x in row] for row in random_table(0, 10, 10, FINE // 10**4)]


@pytest.mark.parametrize(
    ("least", "filled"), [(FINE, 100), (FINE * 999 // 1000, 99), (FINE // 4, 25)]
)
def test_estimate_is_nine_tenths_of_terms_times_filled_cells(least, filled):
    estimate = estimate_total_entries(circulation(generic_table(least), FINE))
    assert estimate == 99 * filled * 9 // 10


def test_estimate_takes_numbers_past_the_range_of_floats():
    flow = circulation(generic_table(10**400 - FINE), 10**400)
    assert estimate_total_entries(flow) == 99 * 99 * 9 // 10


def test_table_that_fills_less_than_one_cell_has_no_estimate():
    rows = generic_table(1)
    rows[0][0] += FINE // 2
    assert estimate_total_entries(circulation(rows, FINE)) == 0


def chessboard(part, unit):
    """Return 10 × 10 cells that miss a whole number by ±`part`. One term fixes them all."""
    rows = [[2 * unit + (-1) ** (i + j) * part for j in range(10)] for i in range(10)]
    return circulation(rows, unit)


@pytest.mark.parametrize(
    ("part", "unit", "estimate"), [(1, 4, 50), (1, 9_999, 50), (3, 29_997, 50), (3, 10_000, 90)]
)
def test_estimate_is_lower_on_a_grid_of_under_100_steps_an_arc(part, unit, estimate):
    assert estimate_total_entries(chessboard(part, unit)) == estimate


def test_fractions_with_no_common_denominator_count_as_a_fine_grid():
    flow = chessboard(1, 4)
    flow = flow.with_fractional_parts([mpq(x, 4) for x in flow.fractional_parts], mpq(1))
    assert estimate_total_entries(flow) == 90


def test_there_is_no_estimate_outside_the_rationals():
    assert estimate_total_entries(circulation([[(1, 1), (1, 2)]], (3, 0))) == 0


@pytest.mark.parametrize("unit", [2, 10, FINE])
def test_estimate_is_on_the_low_side(unit):
    flow = circulation(random_table(0, 8, 8, 2 * unit), unit)
    entries = sum(n > 0 for _, counts in terms_of(flow) for n in counts)
    assert 0 < estimate_total_entries(flow) <= entries
