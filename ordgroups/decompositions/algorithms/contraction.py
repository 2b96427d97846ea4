"""Shrink a graph and split it into blocks, without changing its cycles.

If an arc is the only way into its head, or the only way out of its tail, then every cycle through
that node uses it. So it can be contracted, and the cycles that repeat no node are the same before
and after. The smaller graph may have loops and parallel arcs. The proofs are in
docs/mathematics.md.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

from ordgroups.groups.protocol import E

Arc = tuple[int, int]  # Its tail and its head.
ValuedArc: TypeAlias = tuple[int, int, E]  # The tail, the head and the amount.


class ContractedGraph:
    """A graph in which every arc lies on a cycle, contracted as far as it can be.

    Arcs are numbered in the order given. A merged node takes the name of one of its members, which
    is `keep` if that is among them.

    Attributes:
        arcs: The tail and head of each arc that survives, by its number.
    """

    def __init__(self, arcs: Iterable[Arc], keep: int) -> None:
        self._given = list(arcs)
        self._contracted: list[int] = []
        tails, heads = [tail for tail, _ in self._given], [head for _, head in self._given]
        # The arcs at each node, without loops: a loop is on no cycle but itself.
        leaving: dict[int, set[int]] = defaultdict(set)
        entering: dict[int, set[int]] = defaultdict(set)
        for arc, (tail, head) in enumerate(self._given):
            if tail != head:
                leaving[tail].add(arc)
                entering[head].add(arc)

        def cost_to_rename(node: int) -> tuple[bool, int]:
            return node == keep, len(leaving[node]) + len(entering[node])

        pending = sorted(leaving)
        while pending:
            node = pending.pop()
            if len(entering[node]) != 1 and len(leaving[node]) != 1:
                continue
            (forced,) = entering[node] if len(entering[node]) == 1 else leaving[node]
            self._contracted.append(forced)
            gone, kept = sorted((tails[forced], heads[forced]), key=cost_to_rename)
            # All the arcs between the two nodes, but for the forced one, become loops.
            between = (leaving[gone] & entering[kept]) | (entering[gone] & leaving[kept])
            for ends, arcs_at in ((tails, leaving), (heads, entering)):
                for arc in arcs_at[gone]:
                    ends[arc] = kept
                arcs_at[kept] |= arcs_at.pop(gone)
                arcs_at[kept] -= between
            pending.append(kept)
        self.arcs = dict(enumerate(zip(tails, heads)))
        for arc in self._contracted:
            del self.arcs[arc]

    def nodes_of(self, cycle: Sequence[int]) -> list[int]:
        """List the nodes of the original graph that a cycle of surviving arcs visits, in order."""
        nodes = []
        for arc, following in zip(cycle, [*cycle[1:], cycle[0]]):
            (_, head), (tail, _) = self._given[arc], self._given[following]
            nodes += self._tree_path(head, tail)
        return nodes

    def _tree_path(self, start: int, end: int) -> list[int]:
        """Return the one path of contracted arcs between two members of a merged node."""
        parent, depth = self._forest
        up, down = [start], [end]
        while up[-1] != down[-1]:
            deeper = up if depth[up[-1]] > depth[down[-1]] else down
            deeper.append(parent[deeper[-1]])
        return up + down[-2::-1]

    @cached_property
    def _forest(self) -> tuple[dict[int, int], dict[int, int]]:
        """The parent and depth of each node in the forest of contracted arcs, undirected."""
        neighbours: dict[int, list[int]] = defaultdict(list)
        for tail, head in map(self._given.__getitem__, self._contracted):
            neighbours[tail].append(head)
            neighbours[head].append(tail)
        parent: dict[int, int] = {}
        depth: dict[int, int] = {}
        for root in neighbours:
            if root in depth:
                continue
            depth[root], queue = 0, [root]
            for node in queue:
                for other in neighbours[node]:
                    if other not in depth:
                        parent[other], depth[other] = node, depth[node] + 1
                        queue.append(other)
        return parent, depth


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
