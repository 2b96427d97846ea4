"""The walk that finds cycles, on graphs without weights."""

import random
from itertools import product

from ordgroups.decompositions.algorithms.cycle_cancelling import CycleWalk
from tests.internals.decompositions.small_tables import is_acyclic


def walk_random_graph(seed):
    """Delete a random arc of each cycle. Return the walk, the cycles and the arcs that survive.

    A cycle is given as its nodes, its arcs, and the arcs that were alive when it was found.
    """
    rng, n = random.Random(seed), 1 + seed % 8
    ends = [pair for pair in product(range(n), repeat=2) if rng.random() < 0.4]
    out_arcs = [{} for _ in range(n)]
    for arc, (tail, head) in enumerate(ends):
        out_arcs[tail][head] = arc
    alive = set(ends)

    def pop_next_arc(node, out):
        assert out is out_arcs[node]
        return out.popitem()

    def cancel(nodes, arcs):
        cycle = nodes, [ends[arc] for arc in arcs], set(alive)
        cut = rng.randrange(len(arcs))
        alive.remove(ends[arcs[cut]])
        for arc in arcs[cut + 1 :]:
            tail, head = ends[arc]
            out_arcs[tail][head] = arc
        return cut, cycle

    walk = CycleWalk(out_arcs)
    return walk, list(walk.cycles(pop_next_arc, cancel)), alive


def test_each_cycle_is_a_simple_cycle_of_what_is_left():
    cycles = [cycle for seed in range(24) for cycle in walk_random_graph(seed)[1]]
    assert max(len(nodes) for nodes, _, _ in cycles) > 3
    for nodes, arcs, alive in cycles:
        assert arcs == list(zip(nodes, nodes[1:] + nodes[:1]))
        assert len(set(nodes)) == len(nodes)
        assert set(arcs) <= alive


def test_no_cycle_is_left_at_the_end():
    for seed in range(24):
        _, _, alive = walk_random_graph(seed)
        assert is_acyclic(alive)


def test_path_is_empty_at_the_end():
    for seed in range(8):
        walk, _, _ = walk_random_graph(seed)
        assert (walk.nodes, walk.arcs, set(walk.depth)) == ([], [], {-1})


def walk_along(nodes):
    walk = CycleWalk([{} for _ in range(20)])
    walk.nodes += nodes
    return walk


def test_arc_to_the_more_recent_node_is_preferred():
    """The walk has gone 0 → 1 → … → 6. Node 6 has arcs back to `recent` and to the one before."""
    for recent in (4, 3, 2):
        onward = {target: 100 + target for target in range(7, 20)}
        out = {recent: 50, recent - 1: 51} | onward
        assert walk_along(range(6)).pop_arc_to_recent_node(out) == (recent, 50)
        assert out == {recent - 1: 51} | onward


def test_some_arc_is_taken_if_none_leads_back():
    arcs = {7: 0, 8: 1, 9: 2, 10: 3}
    out = dict(arcs)
    target, arc = walk_along(range(6)).pop_arc_to_recent_node(out)
    assert arcs.pop(target) == arc
    assert out == arcs
