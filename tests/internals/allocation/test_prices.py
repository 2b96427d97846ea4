"""Levels, dual prices and complementary slackness, against hand computation and brute force."""

from fractions import Fraction
from itertools import product
from math import inf

import pytest

from ordgroups import UndecidedError, VerificationError
from ordgroups.allocation.prices import check_complementary_slackness, cut_levels, dual_prices
from ordgroups.allocation.spaces.core.interface import Extent
from ordgroups.allocation.treatments import Treatments


def extents(ranges):
    return [ends and Extent(*ends) for ends in ranges]


def of_potencies(potencies):
    return Treatments([], [], potencies, [])


def check(potencies, prices, ranges):
    """Check treatments a, b, …, on whose parts f has these ranges. `None` is an empty part."""
    names = list("abcd"[: len(potencies)])
    treatments = Treatments(names, names, potencies, [int(bool(ends)) for ends in ranges])
    check_complementary_slackness(treatments, prices, extents(ranges))


def is_accepted(potencies, prices, ranges):
    try:
        check(potencies, prices, ranges)
    except VerificationError:
        return False
    return True


@pytest.mark.parametrize(
    ("ranges", "levels"),
    [
        ([(1, 2), (3, 4), (5, 6)], [3, 5]),
        ([(1, 2), None, (5, 6)], [5, 5]),
        ([(1, 2), (3, 4), None], [3, 4]),
        ([None, (3, 4)], [3]),
        ([(-inf, 2), (3, inf), None], [3, inf]),
        ([None, None], [0]),
        ([(1, 2)], []),
    ],
)
def test_level_of_a_cut_is_the_least_value_above_it(ranges, levels):
    assert cut_levels(of_potencies([]), extents(ranges)) == levels


def test_cut_at_minus_infinity_is_undecided():
    with pytest.raises(UndecidedError, match="lower bound"):
        cut_levels(of_potencies([]), extents([None, (-inf, 0)]))


@pytest.mark.parametrize(
    ("potencies", "levels", "prices"),
    [
        ([1, 3, 6], [5, 7], [0, 10, 31]),
        ([1, 3, 6, 6], [5, 7, 8], [0, 10, 31, 31]),
        ([1, 3, 6], [5, inf], [0, 10, inf]),
        ([1, 1], [inf], [0, 0]),
        ([0, 3], [0.1], [0, Fraction(3, 10)]),
        ([4], [], [0]),
        ([], [], []),
    ],
)
def test_price_rises_by_the_step_in_potency_times_the_level(potencies, levels, prices):
    assert dual_prices(of_potencies(potencies), levels) == prices


@pytest.mark.parametrize("potencies", [[-1, 1, 2], [1, 2, 2]])
def test_slackness_holds_exactly_if_nobody_gains_by_a_switch(potencies):
    for ranges in product([None, (0, 1), (1, 1), (2, 3)], repeat=3):
        for prices in product([0], [1, 2, 3], [1, 2, 4, 5]):
            nobody_gains = all(
                s * f - p == max(t * f - q for t, q in zip(potencies, prices))
                for s, p, ends in zip(potencies, prices, ranges)
                for f in ends or ()
            )
            assert is_accepted(potencies, prices, ranges) == nobody_gains, (ranges, prices)


@pytest.mark.parametrize(
    ("prices", "ranges", "accepted"),
    [
        ([0, 2], [(-inf, 2), (2, inf)], True),
        ([0, inf], [(0, inf), None], True),
        ([0, 10**30], [(0, inf), None], False),
        ([0, -(10**30)], [(-inf, 0), (-inf, 0)], False),
        ([0, inf], [(0, 1), (1, 2)], False),
        ([inf, 0], [None, (-5, 2)], True),
    ],
)
def test_slackness_with_infinite_levels_and_prices(prices, ranges, accepted):
    assert is_accepted([0, 1], prices, ranges) == accepted


def test_refusal_names_the_level_its_treatment_and_the_better_one():
    with pytest.raises(VerificationError, match="7.*'a'.*'b'"):
        check([0, 1], [0, 6], [(1, 7), (8, 9)])


def test_parts_out_of_order_are_compared_beyond_their_neighbours():
    # Equal potencies hide the disorder from each pair of neighbours.
    with pytest.raises(VerificationError, match="9.*'a'.*'c'"):
        check([0, 0, 1], [0, 0, 5], [(9, 9), (1, 1), (5, 5)])


@pytest.mark.parametrize(
    ("wrong", "switch"),
    [
        ([0, 1, 6], "'a'.*'b'"),
        ([0, 4, 9], "'b'.*'a'"),
        ([0, 3, 6], "'b'.*'c'"),
        ([0, 3, 9], "'c'.*'b'"),
    ],
)
def test_fault_in_the_formula_for_prices_is_caught(monkeypatch, wrong, switch):
    monkeypatch.setattr("ordgroups.allocation.prices.dual_prices", lambda *_: wrong)
    with pytest.raises(VerificationError, match=switch):
        check([0, 1, 2], wrong, [(1, 2), (3, 4), (5, 6)])
