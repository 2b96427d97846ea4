import pickle
import random
from fractions import Fraction
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    InputError,
    Matrix,
    QuotaTerm,
    VerificationError,
    quota_decomposition,
    random_rounding,
)
from ordgroups.testing import quota_problems
from tests.data import data_file
from tests.decompositions.draws import exact_law, is_law_near, mean_cells
from tests.oracles import BareGroup, fraction
from tests.zoo import GROUPS

SCHOOLS = [[0.5, 0.5], [0.75, 0.25], [0.75, 0.25]]


def keeps_every_quota(T, M, quotas, unit):
    cells = list(product(T.rows, T.columns))
    sets = [cells, *quotas, *([cell] for cell in cells)]
    sets += [
        [c for c in cells if c[k] == x] for k, xs in enumerate((T.rows, T.columns)) for x in xs
    ]
    gaps = (sum(M[c] for c in s) * unit - sum((T[c] for c in s), T.group.zero) for s in sets)
    return all(abs(gap) < unit for gap in gaps)


def test_each_pupil_gets_one_place_and_each_school_its_capacity():
    d = quota_decomposition(SCHOOLS)
    assert {(M.row_sums, M.column_sums) for _, M in d} == {((1, 1, 1), (2, 1))}
    assert d.verify()


def test_row_may_have_several_places():
    assert [w for w, _ in quota_decomposition([[1, 0.5, 0.5, 0], [0, 0.5, 0.5, 1]])] == [0.5, 0.5]


def test_result_survives_pickling():
    d = quota_decomposition(SCHOOLS)
    assert pickle.loads(pickle.dumps(d)) == d


def test_plot_has_patches():
    assert quota_decomposition(SCHOOLS).plot().patches


def test_terms_are_typeset_as_matrices():
    assert "pmatrix" in quota_decomposition(SCHOOLS)._repr_latex_()


@given(
    st.sampled_from(GROUPS).flatmap(lambda G: quota_problems(G, 3)),
    st.randoms(use_true_random=True),
)
def test_every_term_keeps_every_quota_and_they_add_up(problem, rng):
    T, quotas, unit = problem
    d, zero = quota_decomposition(T, quotas=quotas, unit=unit), T.group.zero
    drawn = [random_rounding(T, rng, quotas=quotas, unit=unit), d.sample(rng).counts]
    assert all(keeps_every_quota(T, M, quotas, unit) for M in [*drawn, *(M for _, M in d)])
    assert all(sum((M[cell] * w for w, M in d), zero) == x for cell, x in T.entries.items())
    assert sum((w for w, _ in d), zero) == unit
    assert len(d) <= len(T.entries) + 1
    assert d.verify()


def test_expectation_is_exact_with_the_shuffles_and_coins_as_they_are():
    law = exact_law(partial(random_rounding, Matrix([[1, 5], [2, 0]]), unit=3))
    assert mean_cells(law) == {
        (0, 0): Fraction(1, 3),
        (0, 1): Fraction(5, 3),
        (1, 0): Fraction(2, 3),
    }


@pytest.mark.parametrize(
    ("G", "row", "unit"), [(BareGroup(), [3, 7], 10), (None, [(3, 1), (7, -1)], (10, 0))]
)
def test_draws_in_a_group_without_ratios_have_the_right_odds(G, row, unit):
    d = quota_decomposition([row], G, unit=unit)
    chances = {Matrix([[1, 0]]): Fraction(3, 10), Matrix([[0, 1]]): Fraction(7, 10)}
    assert is_law_near(lambda rng: random_rounding([row], rng, G, unit=unit), chances, depth=12)
    assert is_law_near(lambda rng: d.sample(rng).counts, chances, depth=12)
    assert d.verify()


def test_later_terms_over_lex_are_drawn_against_the_weight_that_is_left():
    d = quota_decomposition([[(5, 1), (3, 0), (2, -1)]], unit=(10, 0))
    chances = {(0, 0): Fraction(5, 10), (0, 1): Fraction(3, 10), (0, 2): Fraction(2, 10)}
    assert is_law_near(lambda rng: min(d.sample(rng).counts.entries), chances, depth=12)


def test_numpy_generator_draws_in_a_group_without_ratios():
    rng, G = np.random.default_rng(0), BareGroup()
    assert {random_rounding([[3, 7]], rng, G, unit=10)[0, 0] for _ in range(20)} == {0, 1}


def test_infinitesimal_entry_gets_its_own_term():
    d = quota_decomposition([[(0, 1), (1, -1)]], unit=(1, 0))
    assert [(tuple(w), M.tolist()) for w, M in d] == [((1, -1), [[0, 1]]), ((0, 1), [[1, 0]])]


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2"])
def test_floats_that_nearly_add_up_give_permutations_only(dtype):
    for T in (
        np.full((3, 3), 1 / 3, dtype),
        np.array([[0.1 + 0.2, 0.7, 1e-17], [0.7, 0.3, 0], [0, -1e-17, 1]], dtype),
    ):
        d = quota_decomposition(T)
        drawn = random_rounding(T, random.Random(0))
        assert all(M.row_sums == M.column_sums == (1, 1, 1) for M in [drawn, *(M for _, M in d)])
        assert d.verify()
        assert max(map(abs, d.residual.entries.values()), default=0) < 8 * np.finfo(dtype).eps


NEARLY_WHOLE = [["0.33", "0.66"], ["0.67", "0.34"]]


def test_tol_makes_sums_whole_and_the_residual_has_either_sign():
    d = quota_decomposition(NEARLY_WHOLE, tol="0.01")
    assert len(d) == 2
    assert {fraction(x) for x in d.residual.row_sums} == {Fraction(-1, 100), Fraction(1, 100)}
    assert d.verify()


def test_tol_of_zero_leaves_no_residual():
    assert not quota_decomposition(NEARLY_WHOLE, tol=0).residual.entries


def test_reviewers_get_three_papers_each():
    T = Matrix.from_edges(pd.read_csv(data_file("synthetic/reviewers.csv")).to_numpy())
    M = random_rounding(T, random.Random(1), unit=100_000)
    assert set(M.row_sums) == {3}
    assert M.entries.keys() <= T.entries.keys()
    assert all(abs(100_000 * n - x) < 100_000 for n, x in zip(M.column_sums, T.column_sums))


@given(st.lists(st.sets(st.tuples(st.integers(0, 2), st.integers(0, 1)), min_size=1), max_size=3))
def test_families_are_found_exactly_when_they_exist(quotas):
    cells = set(product(range(3), range(2)))
    sets = quotas + [{c for c in cells if c[k] == x} for k in (0, 1) for x in range(3 - k)]
    crossing = [
        (i, j) for (i, a), (j, b) in combinations(enumerate(sets), 2) if a & b and a - b and b - a
    ]
    if any(
        all(side[i] != side[j] for i, j in crossing) for side in product((0, 1), repeat=len(sets))
    ):
        assert quota_decomposition(SCHOOLS, quotas=quotas).verify()
    else:
        with pytest.raises(InputError, match="ring .*quota"):
            quota_decomposition(SCHOOLS, quotas=quotas)


@pytest.mark.parametrize(
    ("T", "options", "cause"),
    [
        ([[0.5, 0.5]] * 2, {"quotas": [[(0, 0), (1, 1)]]}, "quota 0, row 0, column 0"),
        ([[1]], {"quotas": {"girls": [(0, "x")]}}, "quota 'girls' names the column 'x'"),
        ([[1]], {"quotas": [(0, 0)]}, "no cell"),
        ([[1, -1]], {}, r"\(0, 1\).*negative"),
        ([[1]], {"unit": 0}, "positive"),
        ([[(1, 0)]], {}, "unit="),
        ([[(1, 0)]], {"unit": (0, 1)}, "infinitely many"),
        ([[10**40]], {}, "limit"),
        ([[0.3] * 5], {"tol": -1}, "tol"),
    ],
)
def test_bad_input_names_the_place(T, options, cause):
    for call in (quota_decomposition, partial(random_rounding, rng=random.Random(0))):
        with pytest.raises(InputError, match=cause):
            call(T, **options)


def test_term_that_breaks_a_quota_is_caught():
    d = quota_decomposition([[0.5, 0.5]])
    d._terms = tuple(QuotaTerm((QQ(0.5), Matrix(rows))) for rows in ([[1, 1]], [[0, 0]]))
    with pytest.raises(VerificationError, match="units in"):
        d.verify()
