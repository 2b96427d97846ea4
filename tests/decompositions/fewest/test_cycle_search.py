"""`method="fewest"` for circuits and flows. The oracles are planted sums and NetworkX."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from ordgroups import InputError, circuit_decomposition, flow_decomposition
from tests.oracles import Bare, BareGroup, add_up, sum_of_circuits


def planted_cycles(seed, nodes=10, count=8, weight=lambda k: k):
    rng = random.Random(seed)
    cycles = [rng.sample(range(nodes), rng.randint(2, nodes)) for _ in range(count)]
    return [(weight(rng.randint(1, 10**6)), cycle) for cycle in cycles]


def fewest(T, group=None, effort=0.05, **options):
    return circuit_decomposition(T, group, method="fewest", effort=effort, **options)


def sum_of_flow(paths, circuits):
    steps = [(w, pairwise(nodes)) for w, nodes in paths]
    return add_up(steps + [(w, pairwise([*nodes, nodes[0]])) for w, nodes in circuits])


@pytest.mark.parametrize("seed", range(5))
def test_planted_weights_come_back(seed):
    terms = planted_cycles(seed)
    assert sorted(fewest(sum_of_circuits(terms)).weights) == sorted(w for w, _ in terms)


def test_group_without_a_hash_gets_the_planted_count():
    T = sum_of_circuits(planted_cycles(0, weight=Bare), Bare(0))
    assert len(fewest(T, BareGroup())) == 8


def test_weights_with_no_common_unit_get_the_planted_count():
    T = sum_of_circuits(planted_cycles(1, count=5))
    other = sum_of_circuits(planted_cycles(1, count=5, weight=lambda k: k * k % 1009))
    d = fewest({cell: (x, other.get(cell, 0)) for cell, x in T.items()})
    assert (len(d), d.verify()) == (5, True)


def test_rounded_sums_of_floats_get_the_planted_count():
    d = fewest(sum_of_circuits(planted_cycles(2, weight=lambda k: k / 7)))
    assert (len(d), d.verify()) == (8, True)


@pytest.mark.parametrize("options", [{"partial": True}, {"tol": Fraction(1, 2)}])
def test_arc_on_no_cycle_stays_in_the_residual(options):
    d = fewest(sum_of_circuits(planted_cycles(3)) | {(0, 10): Fraction(1, 2)}, **options)
    assert (len(d), dict(d.residual.entries)) == (8, {(0, 10): Fraction(1, 2)})


@pytest.mark.parametrize("seed", range(4))
def test_paths_and_circuits_are_counted_together(seed):
    rng = random.Random(seed)
    paths = [(rng.randint(1, 10**6), [k % 2 + 10, *rng.sample(range(8), 4), 20]) for k in range(4)]
    T = sum_of_flow(paths, planted_cycles(seed, nodes=8, count=2))
    assert len(flow_decomposition(T, method="fewest", effort=0.05)) <= 6


def test_any_flow_is_added_up_exactly_by_no_more_terms_than_the_default():
    rng = random.Random(0)
    for _ in range(60):
        n = rng.randint(1, 7)
        T = {(rng.randrange(n), rng.randrange(n)): rng.randint(1, 9) for _ in range(2 * n)}
        d = flow_decomposition(T, method="fewest", effort=0.01)
        assert sum_of_flow(d.paths, d.circuits) == T
        assert len(d) <= len(flow_decomposition(T))
        assert d.verify()


def test_blocks_that_share_a_node_are_each_searched():
    terms = [
        (w, [node and node + 10 * block for node in cycle])
        for block in range(6)
        for w, cycle in planted_cycles(block, nodes=7, count=4)
    ]
    assert len(fewest(sum_of_circuits(terms))) <= 24


def test_moves_are_kept_when_the_budget_runs_out():
    T = sum_of_circuits(planted_cycles(0, nodes=30, count=30))
    d = fewest(T, effort=0.008)
    assert sum_of_circuits(d) == T
    assert 30 < len(d) < len(circuit_decomposition(T))


def test_graph_beyond_the_budget_gets_the_default():
    T = sum_of_circuits(planted_cycles(0))
    assert sorted(fewest(T, effort=1e-9).weights) == sorted(circuit_decomposition(T).weights)


def test_ring_longer_than_the_recursion_limit_is_one_circuit():
    [(_, cycle)] = fewest({(k, (k + 1) % 3000): 1 for k in range(3000)})
    assert cycle == tuple(range(3000))


@pytest.mark.parametrize("effort", [0, -1, float("inf"), float("nan"), "2"])
def test_effort_must_be_a_positive_number(effort):
    with pytest.raises(InputError, match="effort is"):
        fewest([[1]], effort=effort)


def test_bounds_of_separate_circuits_and_loops_add_up():
    flow = sum_of_circuits([(1, (0, 1)), (1, (1, 2)), (1, (3, 4)), (1, (5,))])
    assert circuit_decomposition(flow).lower_bound == 4
