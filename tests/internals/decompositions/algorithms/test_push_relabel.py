"""Maximum flow, judged by trying every cut."""

import random
from itertools import combinations, permutations

import pytest

from ordgroups import InputError
from ordgroups.decompositions.algorithms.push_relabel import residual_graph, route_excess


def random_network(seed):
    """A dict of capacities, some of them zero, and the excess of each node."""
    rng, n = random.Random(seed), 1 + seed % 7
    arcs = {arc: rng.randrange(5) for arc in permutations(range(n), 2) if rng.random() < 0.45}
    return arcs, [rng.choice([-6, -2, -1, 0, 0, 0, 1, 2, 5]) for _ in range(n)]


NETWORKS = [random_network(seed) for seed in range(140)]


def route(arcs, excess):
    """Return the verdict, the excess that is left, the residual capacities, and their flags."""
    graph = residual_graph(len(excess), [u for u, _ in arcs], [v for _, v in arcs])
    capacity = [amount for limit in arcs.values() for amount in (limit, 0)]
    has_capacity, left = [amount > 0 for amount in capacity], list(excess)
    return route_excess(graph, capacity, has_capacity, left, 0), left, capacity, has_capacity


def trapped_excess(arcs, excess):
    """The most by which the excess of a set of nodes passes the capacity that leaves the set."""
    nodes = range(len(excess))
    return max(
        sum(excess[u] for u in inside)
        - sum(limit for (u, v), limit in arcs.items() if u in inside and v not in inside)
        for size in range(len(excess) + 1)
        for inside in combinations(nodes, size)
    )


def test_residual_graph_has_each_arc_and_its_reverse():
    graph = residual_graph(4, [0, 2, 0], [1, 1, 2])
    assert list(map(sorted, graph)) == [[(0, 1), (4, 2)], [(1, 0), (3, 2)], [(2, 1), (5, 0)], []]


def test_only_the_excess_behind_a_minimum_cut_is_left():
    for arcs, excess in NETWORKS:
        _, left, _, _ = route(arcs, excess)
        assert sum(amount for amount in left if amount > 0) == trapped_excess(arcs, excess)


def test_verdict_says_whether_all_excess_is_gone():
    for arcs, excess in NETWORKS:
        is_gone, left, _, _ = route(arcs, excess)
        assert is_gone is (max(left) <= 0)


def test_flow_keeps_within_the_capacities():
    for arcs, excess in NETWORKS:
        _, _, capacity, _ = route(arcs, excess)
        for limit, spare, flow in zip(arcs.values(), capacity[::2], capacity[1::2]):
            assert 0 <= flow == limit - spare <= limit


def test_excess_moves_with_the_flow():
    for arcs, excess in NETWORKS:
        _, left, capacity, _ = route(arcs, excess)
        for (tail, head), flow in zip(arcs, capacity[1::2]):
            left[tail] += flow
            left[head] -= flow
        assert left == excess


def test_flags_follow_the_capacities():
    for arcs, excess in NETWORKS:
        _, _, capacity, has_capacity = route(arcs, excess)
        assert has_capacity == [amount > 0 for amount in capacity]


def test_flow_is_taken_back_from_a_deficit_that_another_node_needs():
    """Node k can send to n + k or n + k + 1, and the last of them only to n."""
    n = 12
    arcs = {(k, n + k + step): 1 for k in range(n - 1) for step in (0, 1)} | {(n - 1, n): 1}
    _, left, _, _ = route(arcs, [1] * n + [-1] * n)
    assert left == [0] * (2 * n)


def test_excess_fills_a_long_row_of_deficits():
    n = 30
    _, left, _, _ = route({(k, k + 1): n for k in range(n)}, [n] + [-1] * n)
    assert left == [0] * (n + 1)


def test_excess_turns_back_from_a_full_deficit_to_reach_another():
    _, left, _, _ = route({(0, 1): 9, (1, 2): 9, (1, 3): 30, (2, 0): 9}, [9, -1, -1, -1])
    assert sorted(left) == [0, 0, 0, 6]


def test_network_without_nodes_has_no_excess():
    assert route({}, []) == (True, [], [], [])


def test_amount_on_both_sides_of_zero_is_refused_and_does_not_loop():
    class Unordered(int):
        def __lt__(self, other):
            return True

        __gt__ = __lt__

    with pytest.raises(InputError, match="check_laws"):
        route({(0, 1): 1, (1, 0): 1}, [Unordered(1), Unordered(1)])
