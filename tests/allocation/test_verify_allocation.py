"""Each refusal of `Allocation.verify` for an exact allocation, and what it must accept."""

from itertools import permutations

import pytest

from ordgroups import InputError, VerificationError, allocate
from tests.allocation.forgeries import FixedSplit, with_field

POTENCIES = {"high": 3, "low": 0, "mid": 1}


def by_name(high, low, mid):
    return {"high": high, "low": low, "mid": mid}


@pytest.fixture(scope="module")
def allocation():
    a = allocate([4, 1, 9, 6], POTENCIES, by_name(1, 1, 2))
    assert a.verify()
    return a


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("measures", by_name(1, 1, 2), by_name(1, 2, 1)),
        ("masses", by_name(9, 1, 10), by_name(9, 2, 10)),
        ("thresholds", (4, 9), (4, 8)),
        ("threshold_bounds", ((4, 4), (9, 9)), ((4, 4), (9, 10))),
        ("prices", by_name(22, 0, 4), by_name(21, 0, 4)),  # These are optimal prices too.
        ("score", 37, 38),
        ("bounds", (37, 37), (37, 38)),
        ("is_exact", True, False),
        ("is_unique", True, False),
        ("assignment", {0: "mid", 1: "low", 2: "high", 3: "mid"}, dict.fromkeys(range(4), "mid")),
    ],
)
def test_wrong_field_is_named(allocation, name, right, wrong):
    assert with_field(allocation, name, right).verify()
    with pytest.raises(VerificationError, match=rf"\b{name}\b"):
        with_field(allocation, name, wrong).verify()


def test_refusal_gives_the_claimed_value_and_the_right_one(allocation):
    with pytest.raises(VerificationError, match="38.*37"):
        with_field(allocation, "score", 38).verify()


@pytest.mark.parametrize("name", ["parts", "prices"])
@pytest.mark.parametrize("keys", [["high", "low"], ["high", "low", "mid", "other"]])
def test_field_needs_one_value_for_each_treatment(allocation, name, keys):
    claimed = {key: getattr(allocation, name).get(key, 0) for key in keys}
    with pytest.raises(VerificationError, match=f"{name}.*each"):
        with_field(allocation, name, claimed).verify()


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (by_name((2,), (1,), (0,)), "'mid' measures 1.*2"),
        (by_name((2, 3), (1,), (0, 3)), "'high' measures 2.*1"),
        (by_name((7,), (1,), (0, 3)), "'high'.*7"),
        (by_name((2,), (1,), (0, 2)), "'mid' and 'high' overlap"),
    ],
)
def test_infeasible_part_is_named(allocation, parts, cause):
    with pytest.raises(VerificationError, match=cause):
        with_field(allocation, "parts", parts).verify()


@pytest.mark.parametrize("order", list(permutations(range(4)))[::2], ids=str)
def test_feasible_partition_passes_exactly_if_it_is_optimal(order):
    values, potency_of_place = [1, 2, 2, 3], [0, 1, 3, 3]

    def score(members):
        return sum(s * values[k] for s, k in zip(potency_of_place, members))

    a = allocate(FixedSplit(values, [order[:1], order[1:2], order[2:]]), [0, 1, 3], [1, 1, 2])
    if score(order) == max(map(score, permutations(range(4)))):
        assert a.verify()
    else:
        with pytest.raises(VerificationError, match="prices"):
            a.verify()


@pytest.mark.parametrize(
    ("quantities", "thresholds"),
    [([0, 1, 2], (5,)), ([1, 0, 2], (5,)), ([2, 1, 0], (7,)), ([0, 3, 0], ())],
)
def test_empty_part_has_no_threshold(quantities, thresholds):
    a = allocate([3, 5, 7], [0, 1, 2], quantities)
    assert with_field(a, "thresholds", thresholds).verify()


@pytest.mark.parametrize(
    ("potencies", "low", "high", "is_unique"),
    [
        ([0, 1], (1, 2, True, True), (2, 3, True, True), False),
        ([0, 1], (1, 2, False, True), (2, 3, True, False), False),
        ([0, 1], (1, 2, True, False), (2, 3, True, True), True),
        ([0, 1], (1, 2, True, True), (2, 3, False, True), True),
        ([0, 1], (1, 1, True, True), (3, 3, True, True), True),
        ([1, 1], (1, 1, True, True), (3, 3, True, True), False),
    ],
)
def test_tie_needs_equal_potencies_or_a_level_flat_on_both_sides(potencies, low, high, is_unique):
    space = FixedSplit([1, 3], [(0,), (1,)])
    space.extent = {(0,): low, (1,): high}.get
    a = allocate(space, potencies, [1, 1])
    assert with_field(a, "is_unique", is_unique).verify()
    with pytest.raises(VerificationError, match="is_unique"):
        with_field(a, "is_unique", not is_unique).verify()


def test_split_that_leaves_out_a_part_gives_no_score():
    with pytest.raises(InputError, match="one for each"):
        _ = allocate(FixedSplit([1, 3], [(0,)]), [0, 1], [1, 1]).score
