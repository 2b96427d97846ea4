"""`method="fewest"` for permutations, and the lower bound on their number."""

import random
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from ordgroups import RR, ZZ, Lex, birkhoff_decomposition, circuit_decomposition
from tests.data import qoblib
from tests.decompositions.birkhoff.drawn import matrices_over_any_group
from tests.oracles import BareGroup, nonzero, random_permutation_sum, sum_of_permutations
from tests.zoo import PRODUCTS

seeds = st.integers(0, 10**6)


def fewest(T, group=None, effort=0.02, **options):
    return birkhoff_decomposition(T, group, method="fewest", effort=effort, **options)


def test_search_is_exact_and_never_longer_over_any_group():
    for T in matrices_over_any_group():
        d = fewest(T, effort=0.01)
        weights = [term.weight for term in d]
        assert sum_of_permutations(d, T.group.zero) == T.entries
        assert d.lower_bound <= len(d) <= len(birkhoff_decomposition(T))
        assert weights == sorted(weights, reverse=True)
        assert d.verify()


@given(seeds, st.integers(1, 5), st.sampled_from([3, 100]))
def test_search_is_shortest_at_order_three_and_the_lower_bound_holds(seed, terms, largest):
    rows = random_permutation_sum(random.Random(seed), 3, terms, largest)
    patterns = [np.eye(3)[list(p)].ravel() for p in permutations(range(3))]
    target = np.ravel(rows).astype(float)
    least = next(
        k
        for k in range(1, 7)
        for chosen in combinations(patterns, k)
        if nnls(np.array(chosen).T, target)[1] < 1e-7
    )
    d = fewest(rows)
    assert d.lower_bound <= least == len(d)


@given(st.integers(4, 12), st.integers(1, 22), st.sampled_from([5, 50, 10**6]), seeds)
def test_lower_bound_does_not_pass_a_planted_decomposition(n, terms, largest, seed):
    rows = random_permutation_sum(random.Random(seed), n, terms, largest)
    longest = max(np.count_nonzero(rows, axis=axis).max() for axis in (0, 1))
    assert longest <= birkhoff_decomposition(rows).lower_bound <= terms


def test_lower_bound_sees_lines_that_cannot_share_their_terms():
    rows = random_permutation_sum(random.Random(0), 9, 200, 10**9)
    assert birkhoff_decomposition(rows).lower_bound == 2 * 9 - 1


def least_over(rows, shapes):
    """By trying every set of these patterns, the smallest first."""
    target = np.ravel(rows).astype(float)
    support = set(np.flatnonzero(target).tolist())
    patterns = [
        (set(cells), np.isin(range(target.size), cells))
        for cells in shapes
        if support >= set(cells)
    ]
    return next(
        k
        for k in range(1, len(patterns) + 1)
        for chosen in combinations(patterns, k)
        if set().union(*(cells for cells, _ in chosen)) == support
        and nnls(np.array([column for _, column in chosen], float).T, target)[1] < 1e-7
    )


@pytest.mark.parametrize("seed", range(40))
def test_lower_bound_against_exhaustive_search_at_order_four(seed):
    rows = random_permutation_sum(random.Random(seed), 4, 3 + seed % 3, [4, 30][seed % 2])
    shapes = [[4 * i + j for i, j in enumerate(p)] for p in permutations(range(4))]
    assert birkhoff_decomposition(rows).lower_bound <= least_over(rows, shapes)


@pytest.mark.parametrize("seed", range(40))
def test_lower_bound_of_circuits_against_exhaustive_search(seed):
    rows = random_permutation_sum(random.Random(seed), 3, 2 + seed % 5, [4, 30][seed % 2])
    cycles = [c for k in (1, 2, 3) for c in permutations(range(3), k) if c[0] == min(c)]
    shapes = [[3 * i + j for i, j in zip(c, c[1:] + c[:1])] for c in cycles]
    assert circuit_decomposition(rows).lower_bound <= least_over(rows, shapes)


def test_lower_bounds_on_the_dense_benchmark_reach_the_published_ones():
    found = (birkhoff_decomposition(T) for n in range(3, 17) for T in qoblib(n, "dense"))
    assert sum(d.lower_bound for d in found) >= 2478


@pytest.mark.parametrize("twice", [False, True])
def test_large_planted_sum_is_recovered(twice):
    rng = random.Random(1)
    weights = rng.sample(range(1, 40_000), 48)
    weights[0] = weights[twice]
    T = sum_of_permutations([(w, rng.sample(range(48), 48)) for w in weights])
    assert sorted(fewest(T, effort=1).weights) == sorted(weights)


@pytest.mark.parametrize("n", [8, 12, 16, 20])
def test_planted_terms_are_found(n):
    rows = random_permutation_sum(random.Random(n), n, n, 10**4)
    assert len(fewest(rows, effort=1)) <= n < len(birkhoff_decomposition(rows))


def test_multiples_of_one_unit_get_one_answer_in_every_group():
    rows = random_permutation_sum(random.Random(3), 7, 30, 1000)
    d = list(fewest(rows))
    assert len(d) < len(birkhoff_decomposition(rows))
    assert [(w.n, p) for w, p in fewest(rows, BareGroup())] == d
    for unit in (6, Fraction(1, 7), RR(sympy.pi), Lex(ZZ, ZZ)((1, -1))):
        assert list(fewest([[x * unit for x in row] for row in rows])) == [
            (w * unit, p) for w, p in d
        ]


@pytest.mark.parametrize(
    "weight",
    [
        lambda a, b: Lex(ZZ, ZZ)((a, b)),
        lambda a, b: a + b * RR(2) ** 0.5,
        lambda a, b: PRODUCTS(Fraction(a + b + 1, b)),
    ],
)
def test_planted_terms_are_found_among_incommensurable_weights(weight):
    rng = random.Random(5)
    terms = [
        (weight(rng.randint(0, 9), rng.randint(1, 99)), rng.sample(range(10), 10))
        for _ in range(10)
    ]
    T = sum_of_permutations(terms)
    d = fewest(T, effort=0.1)
    assert sum_of_permutations(d) == T
    assert len(d) <= 10 < len(birkhoff_decomposition(T))


def test_partial_search_is_exact_and_shorter():
    rows = random_permutation_sum(random.Random(2), 9, 9, 1000)[:-1]
    d = fewest(rows, partial=True, effort=0.05)
    assert sum_of_permutations(d) == nonzero(rows)
    assert d.verify()
    assert len(d) < len(birkhoff_decomposition(rows, partial=True))


def test_search_makes_no_term_of_the_rounding_of_floats():
    d = fewest(np.array(random_permutation_sum(random.Random(2), 9, 9, 1000)) / 7)
    assert d.verify()
    assert min(d.weights) > 0.1


def test_search_with_too_few_steps_for_the_matrix_is_never_longer():
    rows = random_permutation_sum(random.Random(0), 30, 30, 200)
    d = fewest(rows, effort=0.01)
    assert sum_of_permutations(d) == nonzero(rows)
    assert len(d) <= len(birkhoff_decomposition(rows))


def test_sparse_benchmark_instances_up_to_order_12_reach_the_optimum():
    sizes = range(3, 13)
    found = [sum(len(fewest(T)) for T in qoblib(n, "sparse")) for n in sizes]
    assert found == [27, 38, 48, *(10 * n for n in sizes[3:])]


def test_dense_benchmark_instances_of_order_8_beat_the_greedy_method():
    instances = qoblib(8, "dense")
    greedy = sum(len(birkhoff_decomposition(T)) for T in instances)
    assert sum(len(fewest(T, effort=0.03)) for T in instances) <= 338 < greedy
