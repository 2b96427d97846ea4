"""The loop that subtracts cycles, on small matrices of integers, and the walk that finds them."""

import random
from itertools import islice, product

import pytest

from ordgroups import InputError
from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.cycle_cancelling import CycleWalk, cancel_cycles
from tests.internals.decompositions.small_tables import (
    Undiminished,
    is_acyclic,
    random_rows,
    rows_of,
    table_of,
)
from tests.oracles import nonzero

# Pairs of a matrix and a floor. In the last, nodes have too many arcs to look at them all.
CASES = [(random_rows(k, 1 + k % 7, 1 + k % 7, [0, 0, 1, 2, 3, 5, 9]), k % 3) for k in range(42)]
CASES.append(
    ([[(1 + i * j % 5) * (0 < (j - i) % 29 < 15) for j in range(29)] for i in range(29)], 0)
)


def cancel(rows, floor=0):
    """Return the terms, at most one more than there are entries, and the matrix that is left."""
    table = table_of(rows)
    values = list(table.values)
    terms = list(islice(cancel_cycles(table, values, floor), len(values) + 1))
    return terms, rows_of(table, values)


def cycles_of(entries):
    n = 1 + max(map(max, entries))
    terms, _ = cancel([[entries.get((i, j), 0) for j in range(n)] for i in range(n)])
    return [cycle for _, cycle in terms]


def test_each_term_takes_the_least_entry_of_a_cycle_above_the_floor():
    for rows, floor in CASES:
        terms, left = cancel(rows, floor)
        rest = [list(row) for row in rows]
        for weight, cycle in terms:
            cells = list(zip(cycle, cycle[1:] + cycle[:1]))
            assert weight == min(rest[i][j] for i, j in cells) > floor
            for i, j in cells:
                rest[i][j] -= weight
        assert left == rest


def test_no_cycle_is_left_above_the_floor():
    for rows, floor in CASES:
        _, left = cancel(rows, floor)
        assert is_acyclic(cell for cell, value in nonzero(left).items() if value > floor)


def test_each_cycle_lists_its_nodes_once_from_the_least():
    for rows, floor in CASES:
        for _, cycle in cancel(rows, floor)[0]:
            assert cycle[0] == min(cycle)
            assert len(set(cycle)) == len(cycle)


def test_cycle_of_length_two_is_cancelled_before_a_longer_one():
    assert cycles_of({(0, 1): 1, (1, 2): 1, (2, 0): 1, (2, 1): 1}) == [(1, 2)]


def test_cycle_of_length_two_starts_at_its_least_node_whichever_cell_is_first():
    table = Table(range(2), range(2), [1, 0], [0, 1], [3, 3])
    assert list(cancel_cycles(table, [3, 3], 0)) == [(3, (0, 1))]


@pytest.mark.parametrize(("equal", "other"), [(2, 3), (3, 2)])
def test_walk_prefers_the_arc_that_would_empty_with_the_last(equal, other):
    entries = {(0, 1): 5, (1, equal): 5, (1, other): 7, (equal, 0): 9, (other, 0): 9}
    assert cycles_of(entries) == [(0, 1, equal)]


def test_walk_prefers_the_arc_that_closes_a_cycle():
    assert cycles_of({(0, 1): 1, (1, 2): 2, (2, 0): 3, (2, 3): 4, (3, 0): 5}) == [(0, 1, 2)]


def test_cycle_that_does_not_empty_is_refused_with_its_weight():
    seven = Undiminished(7)
    with pytest.raises(InputError, match=r"\b7\b.*check_laws"):
        cancel([[0, seven, 0], [0, 0, seven], [seven, 0, 0]])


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
