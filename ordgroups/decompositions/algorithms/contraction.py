"""Shrink a graph and split it into blocks, without changing its cycles.

If an arc is the only way into its head, or the only way out of its tail, then every cycle through
that node uses it. So it can be contracted, and the cycles that repeat no node are the same before
and after. The smaller graph may have loops and parallel arcs. The proofs are in
docs/mathematics.md.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeAlias

from ordgroups.groups.protocol import E

Arc = tuple[int, int]  # Its tail and its head.
ValuedArc: TypeAlias = tuple[int, int, E]  # The tail, the head and the amount.
# The nodes that an arc visits before its head: one node, or one route followed by another.
_Route: TypeAlias = "int | tuple[_Route, _Route]"


class ContractedGraph:
    """A graph in which every arc lies on a cycle, contracted as far as it can be.

    Attributes:
        arcs: The tail and head of each arc that survives, by its position among the given arcs.
    """

    def __init__(self, arcs: Iterable[Arc]) -> None:
        self.arcs = dict(enumerate(arcs))
        self._routes: list[_Route] = [tail for tail, _ in self.arcs.values()]
        # The arcs at each node, without loops: a loop is on no cycle but itself.
        self._leaving: dict[int, set[int]] = defaultdict(set)
        self._entering: dict[int, set[int]] = defaultdict(set)
        for arc, (tail, head) in self.arcs.items():
            self._attach(arc, tail, head)
        waiting = list(self._leaving)
        while waiting:
            node = waiting.pop()
            if len(self._entering[node]) == 1:
                waiting.append(self._merge_into_predecessor(node))
            elif len(self._leaving[node]) == 1:
                waiting.append(self._merge_into_successor(node))

    def nodes_of(self, cycle: Iterable[int]) -> list[int]:
        """List the nodes of the original graph that these arcs visit, in order."""
        nodes, routes = [], [self._routes[arc] for arc in cycle][::-1]
        while routes:
            if isinstance(route := routes.pop(), int):
                nodes.append(route)
            else:
                routes += reversed(route)
        return nodes

    def _merge_into_predecessor(self, node: int) -> int:
        """Put the one arc into a node in front of each arc out of it, and return its tail."""
        [only] = self._entering[node]
        predecessor, _ = self._detach(only)
        for arc in list(self._leaving[node]):
            _, head = self._detach(arc)
            self._attach(arc, predecessor, head)
            self._routes[arc] = self._routes[only], self._routes[arc]
        return predecessor

    def _merge_into_successor(self, node: int) -> int:
        """Put the one arc out of a node behind each arc into it, and return its head."""
        [only] = self._leaving[node]
        _, successor = self._detach(only)
        for arc in list(self._entering[node]):
            tail, _ = self._detach(arc)
            self._attach(arc, tail, successor)
            self._routes[arc] = self._routes[arc], self._routes[only]
        return successor

    def _attach(self, arc: int, tail: int, head: int) -> None:
        self.arcs[arc] = tail, head
        if tail != head:
            self._leaving[tail].add(arc)
            self._entering[head].add(arc)

    def _detach(self, arc: int) -> Arc:
        tail, head = self.arcs.pop(arc)
        self._leaving[tail].remove(arc)
        self._entering[head].remove(arc)
        return tail, head


def biconnected_components(arcs: list[ValuedArc[E]]) -> list[list[ValuedArc[E]]]:
    """Split a graph without loops at its cut nodes, ignoring directions. No circuit is split.

    This is the depth-first search of Hopcroft and Tarjan.
    """
    neighbours: dict[int, list[int]] = {}
    for tail, head, _ in arcs:
        neighbours.setdefault(tail, []).append(head)
        neighbours.setdefault(head, []).append(tail)
    order: dict[int, int] = {}  # When each node was first seen.
    low: dict[int, int] = {}  # The earliest node that is adjacent to its subtree.
    parent: dict[int, int] = {}
    for root in neighbours:
        if root in order:
            continue
        order[root] = low[root] = len(order)
        stack = [(root, iter(neighbours[root]))]
        while stack:
            node, unseen = stack[-1]
            for other in unseen:
                if other not in order:
                    order[other] = low[other] = len(order)
                    parent[other] = node
                    stack.append((other, iter(neighbours[other])))
                    break
                low[node] = min(low[node], order[other])
            else:
                stack.pop()
                if stack:
                    low[parent[node]] = min(low[parent[node]], low[node])

    # A node starts a component if its subtree reaches nothing earlier than its parent. An arc lies
    # in the component of its later end.
    first: dict[int, int] = {}
    for node, above in parent.items():
        first[node] = node if low[node] >= order[above] else first[above]
    components: dict[int, list[ValuedArc[E]]] = {}
    for arc in arcs:
        later = arc[0] if order[arc[0]] > order[arc[1]] else arc[1]
        components.setdefault(first[later], []).append(arc)
    return list(components.values())
