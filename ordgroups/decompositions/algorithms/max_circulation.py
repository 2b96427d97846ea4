"""The largest circulation under a matrix, by the primal–dual method for minimum-cost flow.

What a circulation leaves of the matrix is a flow that carries the imbalances of the nodes. So the
circulation is largest when that flow is cheapest, with the entries as capacities and a cost of 1 on
each arc.

Each node has an integer potential. A residual arc (see `push_relabel`) costs 1 along an entry and
−1 against it, and its *reduced cost* is that less the fall in potential along it. No residual arc
with capacity has a negative reduced cost. Each round raises the potentials by shortest distances,
and then sends a maximum flow through the *tight* arcs, of reduced cost zero. So the flow is always
the cheapest for what it has carried.
"""

from __future__ import annotations

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.push_relabel import (
    ResidualGraph,
    residual_graph,
    route_excess,
)
from ordgroups.groups.protocol import E


def least_residual(table: Table[E], zero: E) -> tuple[list[E], list[int]]:
    """Return what the largest circulation leaves in each cell, and potentials that prove it."""
    excess = [zero] * len(table.rows)
    for tail, head, value in zip(table.i, table.j, table.values):
        excess[tail] = excess[tail] + value
        excess[head] = excess[head] - value
    capacity = [zero] * (2 * len(table.values))
    capacity[::2] = table.values
    has_capacity = [False] * len(capacity)
    has_capacity[::2] = [value > zero for value in table.values]
    graph, potential = residual_graph(len(excess), table.i, table.j), [0] * len(excess)
    # Each round raises every node with excess, and none can rise above the number of nodes.
    for _ in range(len(excess) + 2):
        deficits = [node for node, amount in enumerate(excess) if amount < zero]
        potential = _raised_potentials(graph, has_capacity, potential, deficits)
        if route_excess(_tight_arcs(graph, potential), capacity, has_capacity, excess, zero):
            return capacity[1::2], potential  # The flow on an arc is the capacity of its reverse.
    raise group_law_error(zero)


def _tight_arcs(graph: ResidualGraph, potential: list[int]) -> ResidualGraph:
    """Keep the residual arcs of reduced cost zero. The odd-numbered ones run against an entry.

    The pairs are made anew so that they lie together in memory, as in `residual_graph`.
    """
    return [
        [
            (arc ^ 0, target)
            for arc, target in out
            if potential[target] == (level + 1 if arc & 1 else level - 1)
        ]
        for out, level in zip(graph, potential)
    ]


def _raised_potentials(
    graph: ResidualGraph, has_capacity: list[bool], potential: list[int], deficits: list[int]
) -> list[int]:
    """Raise each potential by the node's distance to a deficit, measured in reduced costs.

    This is Dijkstra's algorithm with a bucket for each distance. A node that can reach no deficit
    rises as much as the farthest that can.
    """
    unreachable = 3 * len(graph) + 3
    rise = [unreachable] * len(graph)
    for node in deficits:
        rise[node] = 0
    buckets, farthest = {0: deficits}, 0
    while buckets:
        distance = min(buckets)
        for node in buckets[distance]:
            if rise[node] != distance:
                continue
            farthest, base = distance, distance + potential[node]
            for arc, source in graph[node]:
                if rise[source] > distance and has_capacity[arc ^ 1]:
                    found = (base + 1 if arc & 1 else base - 1) - potential[source]
                    if found < rise[source]:
                        rise[source] = found
                        buckets.setdefault(found, []).append(source)
        del buckets[distance]
    return [level + min(extra, farthest) for level, extra in zip(potential, rise)]
