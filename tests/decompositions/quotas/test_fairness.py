"""No chance is lost, and sums that were meant to be whole are so, however the table is written."""

import random
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

from ordgroups import (
    InputError,
    InputWarning,
    birkhoff_decomposition,
    quota_decomposition,
    random_rounding,
)
from tests.oracles import fraction


def winners(table, draws, **options):
    rng = random.Random(0)
    drawn = (random_rounding(table, rng, **options) for _ in range(draws))
    return [tuple(row for row, _ in M.entries) for M in drawn]


def test_neighbours_in_a_row_can_win_together():
    rng = random.Random(0)
    assert len({random_rounding([[0.5] * 4], rng) for _ in range(40)}) == 6


def test_twelve_people_split_in_more_than_64_ways():
    rng = random.Random(0)
    assert len({random_rounding([[0.5, 0.5]] * 12, rng) for _ in range(90)}) > 75  # Of 924.


def kept_chances(table):
    d = quota_decomposition(table)
    assert d.verify()
    return [sum(fraction(w) * M[cell] for w, M in d) for cell in d.matrix.entries]


@pytest.mark.filterwarnings("ignore::ordgroups.InputWarning")  # Some look like rounded decimals.
@pytest.mark.parametrize(
    ("dtype", "small"), [("f2", "0.003"), ("f2", "0.0002"), ("f4", "1e-6"), ("f8", "1e-11")]
)
def test_small_chance_is_kept_in_any_company(dtype, small):
    p = float(small)
    for others in ([], [1], [1] * 300, [0.5, 0.5], [1 - p], [0.25] * 40, [p] * 9):
        for table in (np.array([[p, *others]], dtype), np.array([p, *others], dtype)):
            assert abs(kept_chances(table)[0] / Fraction(small) - 1) < Fraction(1, 200)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_rows_that_were_normalised_in_floats_give_one_place_each(dtype):
    table = np.random.default_rng(0).random((60, 5)).astype(dtype) ** 3
    table /= table.sum(axis=1, keepdims=True)
    d = quota_decomposition(table)
    assert {M.row_sums for _, M in d} == {(1,) * 60}
    assert d.verify()


def test_sinkhorn_scaled_doubles_give_permutations():
    table = np.random.default_rng(0).random((6, 6))
    while abs(table.sum(axis=0) - 1).max() > 1e-9:
        table /= table.sum(axis=0)
        table /= table.sum(axis=1, keepdims=True)
    assert {M.column_sums for _, M in quota_decomposition(table)} == {(1,) * 6}


def test_birkhoff_sample_warns_of_a_chance_in_the_residual():
    d = birkhoff_decomposition(np.float16([[0.995, 0.005], [0, 1]]))
    with pytest.warns(InputWarning, match=r"\(0, 1\).*random_rounding"):
        d.sample(random.Random(0))


def test_birkhoff_sample_is_silent_about_the_rounding_of_doubles():
    d = birkhoff_decomposition([[0.1 + 0.2, 0.7], [0.7, 0.3]])
    assert d.sample(random.Random(0)) in d


PUBLISHED = [[0.167, 0.167, 0.667], [0.667, 0.167, 0.167], [0.167, 0.667, 0.167]]


@pytest.mark.parametrize("write", [float, str, np.float32])
def test_rounded_chances_are_noticed_and_taken_as_written(write):
    table = [list(map(write, row)) for row in PUBLISHED]
    with pytest.warns(InputWarning, match="row 0.*tol=0.001"):
        d = quota_decomposition(table)
    assert sum(fraction(w) for w, M in d if M.row_sums[0] == 2) == Fraction(1, 1000)
    with pytest.warns(InputWarning, match="row 0.*tol=0.001"):
        random_rounding(table, random.Random(0))


def test_named_tolerance_gives_one_place_each():
    assert {M.row_sums for _, M in quota_decomposition(PUBLISHED, tol=0.001)} == {(1, 1, 1)}


def test_tolerance_that_would_fail_is_not_advised():
    with pytest.warns(InputWarning, match="scale each line"):
        random_rounding([[0.333] * 3] * 1500, random.Random(0))


@pytest.mark.parametrize("table", [[[0.5] * 11], [[0.25, 0.7]], [["999/1000", "1/3"]], [[0.01]]])
def test_gap_that_rounding_does_not_explain_is_silent(table):
    assert quota_decomposition(table).verify()


@pytest.mark.parametrize("make", [list, tuple, iter, np.array, pd.Series, pl.Series])
def test_flat_list_is_a_column(make):
    d = quota_decomposition(make([0.25, 0.75]))
    assert [M.tolist() for _, M in d] == [[[0], [1]], [[1], [0]]]


@pytest.mark.parametrize("make", [dict, pd.Series])
def test_flat_list_keeps_its_labels_and_its_quotas_name_them(make):
    table = make({"ann": 0.5, "bob": 0.5, "cy": 0.5, "dee": 0.5})
    drawn = set(winners(table, 60, quotas=[["ann", "bob"]]))
    assert drawn == {(a, b) for a in ("ann", "bob") for b in ("cy", "dee")}


MASK = np.array([[1, 0], [0, 0], [1, 0], [0, 0]], bool)
HALVES = pd.DataFrame(0.5, index=range(4), columns=range(2))


@pytest.mark.parametrize(
    "mask",
    [MASK, MASK.tolist(), pd.DataFrame(MASK).iloc[::-1, ::-1], scipy.sparse.csr_array(MASK)],
    ids=["array", "lists", "frame in another order", "sparse"],
)
def test_mask_stands_for_its_cells(mask):
    rng = random.Random(0)
    drawn = (random_rounding(HALVES, rng, quotas=[mask]) for _ in range(30))
    assert {M[0, 0] + M[2, 0] for M in drawn} == {1}


def test_flat_mask_serves_a_flat_list():
    drawn = winners([0.5] * 4, 30, quotas=[MASK[:, 0]])
    assert all((0 in won) != (2 in won) for won in drawn)


@pytest.mark.parametrize("quota", [np.nonzero(MASK[:2] | MASK[1:3]), MASK.astype(int)])
def test_pairs_that_may_be_a_mask_are_announced(quota):
    with pytest.warns(InputWarning, match="read as the cells"):
        quota_decomposition(HALVES, quotas=[quota])


@pytest.mark.parametrize("quotas", [MASK, [MASK.T], [MASK[:3]]])
def test_mask_of_another_shape_is_refused(quotas):
    with pytest.raises(InputError, match="shape"):
        quota_decomposition(HALVES, quotas=quotas)


def test_large_table_with_few_terms_is_not_refused():
    assert len(quota_decomposition(np.full((120, 120), 0.5))) == 2


def test_tol_leaves_alone_a_chance_that_no_sum_needs():
    d = quota_decomposition([[0.5, 0.5]] + [[0.01, 0.99]] * 50, tol=0.01)
    assert not d.residual.entries


@pytest.mark.parametrize("tol", ["0.01", "0.05"])
def test_no_chance_moves_by_more_than_tol(tol):
    chances = np.random.default_rng(0).dirichlet([1, 1, 1], 120)
    for _ in range(300):  # Sinkhorn's scaling, to schools of 50, 40 and 30.
        chances *= [50, 40, 30] / chances.sum(0)
        chances /= chances.sum(1, keepdims=True)
    d = quota_decomposition(chances.round(2), tol=tol)
    assert 0 < max(map(abs, d.residual.entries.values())) <= Fraction(tol)
    assert {counts.row_sums for _, counts in d} == {(1,) * 120}


def test_a_chance_that_must_move_further_is_warned_of():
    # Four rows gain 0.01 in the first column, whose sum is whole. The last must lose it all.
    chances = [["0.99", 0]] * 4 + [["0.04", "0.96"]]
    with pytest.warns(InputWarning, match="more than tol"):
        assert quota_decomposition(chances, tol="0.01").verify()
