import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from ordgroups.decompositions.algorithms.matchings import min_cost_assignment
from tests.decompositions.birkhoff.test_fewest import seeds


@given(st.integers(1, 9), seeds)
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
