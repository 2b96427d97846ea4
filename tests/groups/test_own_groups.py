"""A user's group converts its values, survives a pool, and can be allocated over."""

import operator
import pickle
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import permutations
from multiprocessing import get_context

import pandas as pd
import pytest
from hypothesis import strategies as st

import ordgroups as og
from ordgroups import CustomGroup, InputError, Lex, Matrix, Population, allocate
from ordgroups.testing import OrderedGroupTests
from tests.zoo import PRODUCTS


class Durations:
    zero = timedelta(0)

    def __init__(self, unit="minutes"):
        self.unit = unit

    def __call__(self, value):
        return value if isinstance(value, timedelta) else timedelta(**{self.unit: value})

    def __contains__(self, value):
        return isinstance(value, timedelta | int)


def ratio(value):
    if (q := Fraction(value)) <= 0:
        raise ValueError("a ratio is positive")
    return q


OPERATIONS = 1, operator.mul, partial(operator.truediv, 1), operator.le
RATIOS = CustomGroup(*OPERATIONS, convert=ratio, name="Ratios")


def test_matrices_come_back_from_a_pool_equal():
    square = [[15, 45], [45, 15]]
    given = [Matrix(square, Durations()), Matrix(square, RATIOS)]
    given.append(Matrix([[(1, 2)]], Lex(Durations(), RATIOS)))
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for T, d in zip(given, pool.map(og.birkhoff_decomposition, given)):
            assert d.matrix == T and not (d.matrix - T).entries
            assert d == og.birkhoff_decomposition(T) and d.verify()


def test_groups_that_differ_still_do_not_mix():
    assert Matrix([[60]], Durations()) != Matrix([[1]], Durations("hours"))
    minutes, hours = (Population([timedelta(1)], group=Durations(u)) for u in ("minutes", "hours"))
    assert allocate(minutes, [1], [1]) != allocate(hours, [1], [1])
    assert Lex(Durations()) != Lex(Durations("hours"))
    assert CustomGroup(*OPERATIONS, convert=ratio, name="Odds") != RATIOS
    assert len({RATIOS, pickle.loads(pickle.dumps(RATIOS))}) == 1


@pytest.mark.parametrize("G", [RATIOS, PRODUCTS])
def test_integers_stay_exact_among_ratios(G):
    left = og.circuit_decomposition([[1, 7], [3, 1]], G, partial=True).residual[0, 1].value
    assert (type(left), left, type((-G.zero).value)) == (Fraction, Fraction(7, 3), Fraction)
    assert "x" not in G
    assert og.birkhoff_decomposition([[2, 7], [7, 2]], G, tol=0).verify()


def test_convert_refuses_with_the_place_and_the_reason():
    assert "3/2" in RATIOS and 0 not in RATIOS and None not in RATIOS
    with pytest.raises(InputError, match=r"\(0, 1\).*-2 is not in Ratios: a ratio is positive"):
        Matrix([[1, -2]], RATIOS)
    assert "x" not in CustomGroup(0, operator.add, operator.neg, operator.le, convert=Decimal)


class TestDurations(OrderedGroupTests):
    """Sums of such elements often overflow, which refutes nothing."""

    group = Durations()
    elements = st.timedeltas()


@pytest.mark.parametrize("counts", [None, [1, 1, 1]])
def test_allocation_over_durations_is_the_best_of_all(counts):
    minutes, potencies = [30, -5, 12], [-1, 0, 3]
    space = Population(minutes, counts, signed=True, group=Durations())
    a = allocate(space, potencies, [1, 1, 1])
    best = max(sum(map(operator.mul, potencies, order)) for order in permutations(minutes))
    assert a.score == timedelta(minutes=best) and a.verify()
    assert a.thresholds == (timedelta(minutes=12), timedelta(minutes=30))
    assert a.prices == tuple(timedelta(minutes=m) for m in (0, 12, 102))
    proof = a.prove([a.parts[2], a.parts[1], a.parts[0]])
    assert sorted(proof.gains) == [timedelta(0), timedelta(minutes=140)] and proof.verify()
    for result in (a, proof):
        assert "days" in repr(result) or "seconds" in repr(result)
        assert result._repr_html_() and result._repr_latex_()


def test_allocation_over_ratios_multiplies():
    a = allocate(Population([2, 5, 3], group=RATIOS), [0, 2], [1, 2])
    assert a.score.value == (5 * 3) ** 2 and a.verify()


def test_a_column_of_durations_and_a_group_of_numbers_are_read():
    waits = pd.Series(pd.to_timedelta([3, 1], unit="min"), ["p", "q"])
    a = allocate(Population(waits, group=Durations()), [0, 1], [1, 1])
    assert (a.score, a.parts[1]) == (timedelta(minutes=3), ("p",))
    assert allocate(Population([1, 2], group=og.QQ), [0, "1/2"], [1, 1]).score == 1
    with pytest.raises(InputError, match="member 1"):
        Population([1, 2.5], group=og.ZZ)
    with pytest.raises(InputError, match="negative"):
        Population([-1], group=Durations())
