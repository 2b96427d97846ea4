"""Maximum flow by the push–relabel method, over any ordered group.

Flow is routed from the nodes with a positive excess to those with a negative one, a *deficit*.
Active nodes are taken first in, first out, with periodic global relabelling. Only `+`, `-` and
comparisons are used. The number of pushes is bounded in terms of the graph alone, so the method
ends even where the capacities are infinitely far apart.

Arc a of the network has two *residual arcs*: 2a runs along it and 2a + 1 against it. So `arc ^ 1`
is the reverse of a residual arc, and flow pushed along one adds to the residual capacity of the
other.

Reference: Goldberg and Tarjan (1988), "A new approach to the maximum-flow problem".
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.groups.protocol import E

# For each node, the residual arcs that leave it, as pairs (residual arc, target).
ResidualGraph = list[list[tuple[int, int]]]


def residual_graph(size: int, tails: Iterable[int], heads: Iterable[int]) -> ResidualGraph:
    """Build the residual graph on `size` nodes, where arc a leads from `tails[a]` to `heads[a]`."""
    leaving: list[list[int]] = [[] for _ in range(size)]
    targets: list[int] = []
    for arc, tail, head in zip(itertools.count(0, 2), tails, heads):
        leaving[tail].append(arc)
        leaving[head].append(arc + 1)
        targets += head, tail
    # Make the pairs node by node (`^ 0` makes a new int), so that those of one node lie together
    # in memory. That halves the time of a scan. It also helps to have one int for each node.
    nodes = list(range(size))
    return [[(arc ^ 0, nodes[targets[arc]]) for arc in out] for out in leaving]


def route_excess(
    graph: ResidualGraph, capacity: list[E], has_capacity: list[bool], excess: list[E], zero: E
) -> bool:
    """Push flow until no excess can reach a deficit, and return whether all excess is gone.

    Each node has a height, which is at most its distance from a deficit. It pushes its excess one
    step downhill, or is relabelled higher if it cannot. From time to time all heights are reset to
    the true distances. Heights never fall, so the work ends whatever the amounts are.

    Args:
        graph: The residual arcs that may be used.
        capacity: The residual capacity of each residual arc. It is updated in place.
        has_capacity: Whether each capacity is positive, which saves comparisons in the group. It
            is updated in place.
        excess: What each node has to send, negative for a deficit. It is updated in place.
        zero: The zero of the group.
    """
    deficits = [node for node, amount in enumerate(excess) if amount < zero]
    queue = [node for node, amount in enumerate(excess) if amount > zero]
    size = len(graph)
    for _ in range(size**2 + 2):
        height = _distances_to_deficits(graph, has_capacity, deficits)
        active = sorted(
            (node for node in queue if height[node] < size), key=height.__getitem__, reverse=True
        )
        if not active:
            return not any(amount > zero for amount in excess)
        queue = _discharge(graph, capacity, has_capacity, excess, zero, height, active)
        deficits = [node for node in deficits if excess[node] < zero]
    raise group_law_error(zero)


def _discharge(
    graph: ResidualGraph,
    capacity: list[E],
    has_capacity: list[bool],
    excess: list[E],
    zero: E,
    height: list[int],
    queue: list[int],
) -> list[int]:
    """Push and relabel the queued nodes in turn, and return those that are still to do.

    This stops after about n/4 relabellings, when a global relabelling is due.
    """
    size = len(graph)
    relabels_left = size // 4 + 1
    for done, node in enumerate(queue):
        if not relabels_left:
            return queue[done:]
        amount, downhill, lowest = excess[node], height[node] - 1, size
        for arc, target in graph[node]:
            if not has_capacity[arc]:
                continue
            if (level := height[target]) != downhill:
                lowest = level if level < lowest else lowest
                continue
            # Push as much as the arc can take.
            available, target_excess = capacity[arc], excess[target]
            has_capacity[arc] = fits = amount < available
            moved = amount if fits else available
            capacity[arc] = available - moved
            capacity[arc ^ 1] = capacity[arc ^ 1] + moved
            has_capacity[arc ^ 1] = True
            excess[target] = target_excess + moved
            amount = amount - moved
            if not target_excess > zero and excess[target] > zero:
                queue.append(target)
            if fits or not amount > zero:
                break
        else:
            # Excess remains and no arc leads downhill: relabel, to just above the lowest neighbour.
            height[node] = lowest + 1
            relabels_left -= 1
            if lowest + 1 < size:
                queue.append(node)
        excess[node] = amount
    return []


def _distances_to_deficits(
    graph: ResidualGraph, has_capacity: list[bool], deficits: list[int]
) -> list[int]:
    """Find each node's distance to a deficit by breadth-first search: the global relabelling.

    A node that can reach no deficit gets the number of nodes.
    """
    unreachable = len(graph)
    distance, order = [unreachable] * unreachable, list(deficits)
    for node in deficits:
        distance[node] = 0
    for node in order:
        step = distance[node] + 1
        for arc, source in graph[node]:
            if distance[source] == unreachable and has_capacity[arc ^ 1]:
                distance[source] = step
                order.append(source)
    return distance


def heaviest_directed_cut(
    size: int, tails: Sequence[int], heads: Sequence[int], weights: Sequence[int]
) -> list[int]:
    """Return the arcs of a directed cut of the greatest total weight, in a graph of `size` nodes.

    A *directed cut* is the set of arcs that leave a set of nodes which no arc enters. A walk meets
    it at most once. In an acyclic graph the widest is a largest antichain of arcs, which is dual to
    covering the arcs with the fewest paths (Dilworth's theorem).

    Give each node the weight that leaves it less the weight that enters it. The weight of a
    directed cut is the sum of that over its set of nodes. So this is the maximum closure problem,
    which one maximum flow solves.
    """
    excess = [0] * size
    for tail, head, weight in zip(tails, heads, weights):
        excess[tail] += weight
        excess[head] -= weight
    # Excess moves against the arcs without limit, so what it reaches includes all predecessors.
    graph = residual_graph(size, heads, tails)
    capacity = [sum(weights) + 1, 0] * len(tails)
    has_capacity = [True, False] * len(tails)
    route_excess(graph, capacity, has_capacity, excess, 0)

    is_reached = [amount > 0 for amount in excess]
    reached = [node for node in range(size) if is_reached[node]]
    for node in reached:
        for arc, target in graph[node]:
            if has_capacity[arc] and not is_reached[target]:
                is_reached[target] = True
                reached.append(target)
    return [k for k, (i, j) in enumerate(zip(tails, heads)) if is_reached[i] and not is_reached[j]]
