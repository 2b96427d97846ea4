"""Cycle cancelling that keeps the cycles short, by a walk that a breadth-first tree leads home.

On a random sparse graph of n nodes, a blind walk meets itself after about √n steps. Here the walk
starts at a root, and a tree of shortest paths into the root covers a few times √n nodes. The walk
soon runs into the tree, and follows it back. Each cycle empties an arc, so the tree wears out and
is grown again, but one tree serves many cycles. They are short, though not the shortest.

Arcs are numbered as their cells are in the table, as in `cycle_cancelling`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import isqrt
from typing import Generic

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.cycle_cancelling import (
    OutArcs,
    Walk,
    cancel_cycles,
    from_least_node,
)
from ordgroups.groups.protocol import E

_MAX_NODES_PER_ENTRY = 12  # The plain walk may write so many nodes for each entry that it empties.
_TREE_SIZE = 6  # A tree is grown from this many times √n arcs.
_MAX_SCANNED_ARCS = 64  # A step looks for an arc into the tree only among so few.


def cancel_short_cycles(table: Table[E], values: list[E], floor: E) -> Iterator[Walk]:
    """Subtract cycles from `values` in place and yield them, as `cancel_cycles` does, but shorter.

    That function goes first, since it looks for cycles that empty several entries at once, and so
    tends to recover the cycles that a matrix was added up from. The guided walk takes over if the
    cycles prove long for the few entries that they empty. Counting the entries takes a pass over
    the table, so it is done only after a third as many nodes have been written.
    """
    entries, written = sum(1 for value in values if value > floor), 0
    for weight, cycle in cancel_cycles(table, values, floor):
        yield weight, cycle
        written += len(cycle)
        if 3 * written >= len(values):
            entries_left = sum(1 for value in values if value > floor)
            if written > _MAX_NODES_PER_ENTRY * (entries - entries_left):
                yield from GuidedWalk(table, values, floor).cycles()
                return
            entries, written = entries_left, 0


class GuidedWalk(Generic[E]):
    """The graph of the entries above the floor, from which cycles are cancelled root by root.

    Attributes:
        out_arcs: `out_arcs[source][target]` is the cell of the arc from source to target.
        in_arcs: `in_arcs[target][source]` is the same cell.
        depth: The index of each node in the path, or −1 if it is not there.
        tree: The nodes of the tree, from the root outwards.
        parent: The next node on the tree's path to the root, or `None` outside the tree. The
            root is its own parent.
    """

    def __init__(self, table: Table[E], values: list[E], floor: E) -> None:
        self.values, self.floor = values, floor
        # One int object for each node makes the look-ups in dicts faster.
        nodes = list(range(len(table.rows)))
        self.sources, self.targets = [nodes[i] for i in table.i], [nodes[j] for j in table.j]
        self.out_arcs: OutArcs = [{} for _ in nodes]
        self.in_arcs: OutArcs = [{} for _ in nodes]
        for cell, (source, target, value) in enumerate(zip(self.sources, self.targets, values)):
            if value > floor:
                self.out_arcs[source][target] = self.in_arcs[target][source] = cell
        self.depth = [-1] * len(nodes)
        self.tree: list[int] = []
        self.parent: list[int | None] = [None] * len(nodes)
        self.tree_size = _TREE_SIZE * isqrt(sum(map(bool, self.out_arcs)))

    def cycles(self) -> Iterator[Walk]:
        """Cancel all cycles. The roots with most arcs go first, since their trees last longest."""
        degrees = list(map(len, self.out_arcs))
        for root in sorted(range(len(degrees)), key=degrees.__getitem__, reverse=True):
            if self.out_arcs[root]:
                yield from self._cycles_from(root)

    def _cycles_from(self, root: int) -> Iterator[Walk]:
        """Walk from the root and cancel each cycle that closes, until no arc leaves the root.

        A step is *blind* if it does not follow the tree. The tree is grown again once the blind
        steps have cost about as much as growing it does.
        """
        out_arcs, depth, parent = self.out_arcs, self.depth, self.parent
        path: list[int] = []
        cells: list[int] = []  # `cells[k]` is the arc that leaves `path[k]`.
        node, blind_steps_left = root, 0
        while out_arcs[root]:
            if blind_steps_left <= 0:
                self._grow_tree(root)
                blind_steps_left = self.tree_size // 3
            while depth[node] < 0 and (out := out_arcs[node]):
                target = parent[node]
                if target is None or target not in out:
                    if node != root:
                        parent[node] = None  # If it was in the tree, its arc has been emptied.
                    target = _target_in_tree(out, parent)
                    blind_steps_left -= 1
                depth[node] = len(path)
                path.append(node)
                cells.append(out[target])
                node = target
            if (start := depth[node]) >= 0:
                first_emptied, weighted_cycle = self._cancel(path[start:], cells[start:])
                cut = start + first_emptied
                yield weighted_cycle
            else:  # A dead end: the arc that led here lies on no cycle.
                self._remove(cells[-1])
                cut = len(path) - 1
            node = path[cut]
            for dropped in path[cut:]:
                depth[dropped] = -1
            del path[cut:], cells[cut:]

    def _grow_tree(self, root: int) -> None:
        """Replace the tree, by a breadth-first search back from the root along `tree_size` arcs."""
        in_arcs, parent, arcs_left = self.in_arcs, self.parent, self.tree_size
        for node in self.tree:
            parent[node] = None
        self.tree = tree = [root]
        parent[root] = root
        for node in tree:
            sources = in_arcs[node]
            arcs_left -= len(sources)
            for source in sources if arcs_left >= 0 else islice(sources, len(sources) + arcs_left):
                if parent[source] is None:
                    parent[source] = node
                    tree.append(source)
            if arcs_left <= 0:
                return

    def _cancel(self, cycle: list[int], cells: list[int]) -> tuple[int, Walk]:
        """Subtract a cycle. Return the index of its first emptied arc, and the weighted cycle."""
        values, floor = self.values, self.floor
        weight, first_emptied = min([values[cell] for cell in cells]), -1
        for cell in cells:
            values[cell] = rest = values[cell] - weight
            if not rest > floor:
                self._remove(cell)
                if first_emptied < 0:
                    first_emptied = cells.index(cell)
        if first_emptied < 0:
            raise group_law_error(weight)
        return first_emptied, (weight, from_least_node(cycle))

    def _remove(self, cell: int) -> None:
        """Take an arc out of the graph."""
        source, target = self.sources[cell], self.targets[cell]
        del self.out_arcs[source][target], self.in_arcs[target][source]


def _target_in_tree(out: dict[int, int], parent: list[int | None]) -> int:
    """Return a target of the arcs `out` that is in the tree, or failing that the last."""
    if len(out) > _MAX_SCANNED_ARCS:
        # Unlike iteration, `popitem` does not pass again and again over the deleted keys.
        target, cell = out.popitem()
        out[target] = cell
        return target
    for target in out:
        if parent[target] is not None:
            break
    return target
