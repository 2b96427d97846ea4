"""Finitely many members, one by one or in classes."""

import csv
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import ZZ, InputError, MeasureSpace, Population, VerificationError, allocate
from ordgroups.testing import allocation_problems
from tests.data import data_file
from tests.oracles import best_assignments


@given(allocation_problems(ZZ))
def test_score_uniqueness_and_prices_agree_with_brute_force(problem):
    space, potencies, quantities = problem
    values = [space.mass((x,)) for x in space.whole]
    a = allocate(*problem)
    best, ways = best_assignments(values, potencies, quantities)
    assert (a.score, a.is_unique, a.bounds, a.is_exact) == (best, ways == 1, (best, best), True)
    assert list(a.measures) == list(map(len, a.parts)) == quantities
    for x, f in enumerate(values):
        surplus = [s * f - price for s, price in zip(potencies, a.prices)]
        assert surplus[a.assignment[x]] == max(surplus)
        assert x in a.parts[a.assignment[x]]
    assert a.prices[potencies.index(min(potencies))] == 0
    assert a.verify()


@given(st.lists(st.integers(0, 4), max_size=40), st.lists(st.integers(0, 40), max_size=4))
def test_array_path_gives_the_generic_answer(values, marks):
    ends = [0, *sorted(min(mark, len(values)) for mark in marks), len(values)]
    quantities = np.diff(ends)
    generic = allocate([Fraction(x, 10) for x in values], range(len(quantities)), quantities)
    floats = np.array(values) / 10
    for data in (floats, floats.astype(np.float32), pd.Series(floats), floats.tolist()):
        a = allocate(data, range(len(quantities)), quantities)
        assert (a.parts, a.score, a.thresholds) == (
            generic.parts,
            generic.score,
            generic.thresholds,
        )
        assert a.assignment == generic.assignment


def test_long_list_of_floats_gives_the_generic_answer():
    values = (np.random.default_rng(0).integers(0, 50, 3000) / 10).tolist()
    problem = [1, 0, 2], [1000, 1500, 500]
    assert allocate(values, *problem).parts == allocate(list(map(str, values)), *problem).parts


def test_ties_give_the_earlier_member_the_weaker_treatment():
    a = allocate([0, 0, 0, 1], [0, 1], [2, 2])
    assert a.parts == ((0, 1), (2, 3))
    assert a.is_unique is False


@pytest.mark.parametrize(
    "values", [[2**53 + 1, 2**53], np.array([2**53 + 1, 2**53]), [1e23, 10**23 - 1]]
)
def test_close_values_do_not_tie(values):
    assert allocate(values, [0, 1], [1, 1]).assignment[0] == 1


def test_named_treatments_in_any_order():
    values = pd.Series({"p": 3, "q": 1, "r": 2, "s": 5})
    a = allocate(values, {"hi": 2, "none": 9, "lo": -1}, {"lo": 2, "hi": 2, "none": 0})
    assert a.parts == {"hi": ("p", "s"), "none": (), "lo": ("q", "r")}
    assert a.masses == {"hi": 8, "none": 0, "lo": 3}
    assert (a.score, a.thresholds, a.prices["hi"], a.assignment["q"]) == (13, (3,), 9, "lo")


def test_irrational_values_and_potencies():
    assert allocate([sympy.sqrt(2), 1], [sympy.sqrt(2), 0], [1, 1]).score == 2


def test_empty_population():
    assert allocate([], [], []).score == allocate([], [1], [0]).score == 0


def test_later_change_to_the_callers_array_has_no_effect():
    values = np.array([1.0, 2.0])
    a = allocate(values, [0, 1], [1, 1])
    values[0] = 9
    assert a.parts == ((0,), (1,))


def test_billion_members_in_two_classes():
    space = Population({"a": 2, "b": 1, "c": 7}, counts={"b": 4 * 10**8, "a": 6 * 10**8, "c": 0})
    a = allocate(space, [0, 1], [5 * 10**8] * 2)
    assert a.parts == ({"a": 10**8, "b": 4 * 10**8}, {"a": 5 * 10**8})
    assert (a.score, a.is_unique, a.verify()) == (10**9, False, True)
    assert allocate(space, [0, 1], [4 * 10**8, 6 * 10**8]).is_unique
    assert not hasattr(a, "assignment")


@given(allocation_problems(ZZ))
def test_classes_agree_with_their_members(problem):
    values = [problem.space.mass((x,)) for x in problem.space.whole]
    classes = sorted(set(values))
    a = allocate(Population(classes, [values.count(v) for v in classes]), *problem[1:])
    b = allocate(*problem)
    assert (a.masses, a.prices, a.is_unique) == (b.masses, b.prices, b.is_unique)


class Squares:
    """The members 0, 1, 2, 3 with f(x) = x², by the protocol alone."""

    group, whole = ZZ, frozenset(range(4))
    measure = staticmethod(len)
    intersect = staticmethod(frozenset.intersection)

    def __init__(self, order=(0, 1, 2, 3)):
        self.order = order

    def mass(self, part):
        return sum(x * x for x in part)

    def split(self, quantities):
        members = iter(self.order)
        return [frozenset(next(members) for _ in range(q)) for q in quantities]


def test_theorem_needs_only_the_protocol():
    assert isinstance(Squares(), MeasureSpace)
    assert isinstance(Population([1]), MeasureSpace)
    a = allocate(Squares(), [1, 0], [2, 2])
    assert (a.score, a.thresholds, a.is_unique, a.verify()) == (13, (4,), True, True)
    assert a.prove([frozenset({0, 1}), frozenset({2, 3})]).gains == (12,)


def test_verify_rejects_a_space_that_splits_wrongly():
    with pytest.raises(VerificationError, match="rather"):
        allocate(Squares((0, 2, 1, 3)), [0, 1], [2, 2]).verify()


@pytest.mark.parametrize(
    ("field", "value", "fault"),
    [
        ("parts", ((0, 1), (2,)), "measures 2"),
        ("parts", ((1,), (1, 2)), "overlap"),
        ("parts", ((9,), (1, 2)), "no member 9"),
        ("prices", (0, 0), "rather"),
        ("prices", (0, 3), "rather"),
        ("masses", (1, 6), "masses"),
        ("score", 6, "score"),
    ],
)
def test_verify_rejects_a_tampered_result(field, value, fault):
    a = allocate([1, 2, 3], [0, 1], [1, 2])
    vars(a)[field] = value
    with pytest.raises(VerificationError, match=fault):
        a.verify()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1, float("nan"), 2], [0, 1], [1, 2]), "member 1 is missing"),
        ((np.array([1, np.nan]), [0], [2]), "member 1 is missing"),
        ((np.ma.array([1, 2], mask=[0, 1]), [0], [2]), "member 1 is missing"),
        (
            (pd.Series([1, None], index=["a", "b"], dtype="Int64"), [0], [2]),
            "member 'b' is missing",
        ),
        (([1.0, float("inf")], [0], [2]), "member 1.*infinite"),
        (([1, -2], [0], [2]), "member 1 .*-2.*negative"),
        ((np.array([1, -2]), [0], [2]), "member 1 is -2"),
        (([1, 2, 3], [1, 2], [1, 1]), r"\b2\b.*\b3\b.*potency 0"),
        (([1], [1], [2]), r"by 1\b"),
        (([1], [1, 2], [2, -1]), "quantity of 1 is -1"),
        (([1], [1, 2], [0.5, 0.5]), "whole"),
        (([1], [1, 2], [1]), "2 potencies.*1 quantity"),
        (([1], {"a": 1}, {"b": 1}), "'a' has no quantity"),
        (([1], [None], [1]), "potency of 0"),
        (({1, 2}, [0], [2]), "sequence"),
        ((np.ones((2, 2)), [0], [4]), "Cells"),
        ((pd.DataFrame({"a": [1], "b": [2]}), [0], [1]), "one column"),
        ((pd.Series([1, 2], index=["a", "a"]), [0], [2]), "'a' repeats"),
    ],
)
def test_bad_input_names_the_place(arguments, cause):
    with pytest.raises(InputError, match=cause):
        allocate(*arguments)


@pytest.mark.parametrize("counts", [[1], [1, -1], [1, 0.5], {0: 1, 2: 1}])
def test_bad_counts_are_refused(counts):
    with pytest.raises(InputError, match="count"):
        Population([1, 2], counts)


def test_wiebes_wheat():
    with data_file("fields/wiebe.wheat.uniformity.txt").open(encoding="utf-8") as file:
        yields = [row["yield"] for row in csv.DictReader(file, delimiter="\t")]
    a = allocate(yields, [5, -1, 1, 0, 2], [300] * 5)
    assert a.score == 1_521_608
    assert a.verify()


@pytest.mark.parametrize("values", [[0.5, 1.5, 3.0], np.array([0.5, 1.5, 3.0]), ["1/2", "3/2", 3]])
@pytest.mark.parametrize("counts", [None, [1, 1, 1]])
def test_whole_mass_of_fractions_still_divides_exactly(values, counts):
    low, high = allocate(Population(values, counts), [0, 1], [2, 1]).masses
    assert low / 3 == Fraction(2, 3)
    assert type(high) is int
