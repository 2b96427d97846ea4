"""Cycle cancelling: follow arcs until a node repeats, change the flow around that cycle, go on.

`cancel_cycles` is the method of Theorem 1. It reads a table as a directed graph, with an arc i → j
for each positive entry (i, j). An arc is numbered as its cell is in the table. Its depth-first
`CycleWalk` serves dependent rounding too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.groups.protocol import E

R = TypeVar("R")
# A directed graph: `out_arcs[node][target]` is the number of the arc from node to target.
OutArcs = list[dict[int, int]]

Walk = tuple[Any, tuple[int, ...]]  # A weight, and the nodes of a path or a cycle in order.

_MAX_SCANNED_ARCS = 12  # A step looks at every arc of a node only if it has no more than these.
_LOOK_BACK = 64  # How far back along the path a node with many arcs looks for a short cycle.


def cancel_cycles(table: Table[E], values: list[E], floor: E) -> Iterator[Walk]:
    """Subtract cycles from `values` in place, and yield each as `(weight, cycle)`.

    `values` has what remains in each cell of the table. Entries at or below `floor` are ignored,
    and at the end the others contain no cycle. Each cycle is listed from its least node.

    Loops and cycles of length two are cancelled while the graph is built, and a walk finds the
    rest. Any choice of arcs would be correct. The choices here favour short cycles, and cycles that
    empty several entries at once.
    """
    out_arcs: OutArcs = [{} for _ in table.rows]
    for cell, (source, target, value) in enumerate(zip(table.i, table.j, values)):
        if not value > floor:
            continue
        if source == target:  # A loop.
            values[cell] = value - value
            yield value, (source,)
        elif source in out_arcs[target]:  # A cycle of length two.
            back = out_arcs[target][source]
            other = values[back]
            weight = value if value < other else other
            values[cell], values[back] = value, other = value - weight, other - weight
            if value > floor:
                out_arcs[source][target] = cell
            if not other > floor:
                del out_arcs[target][source]
            yield weight, (source, target) if source < target else (target, source)
        else:
            out_arcs[source][target] = cell
    yield from _cancel_longer_cycles(out_arcs, table.j, values, floor)


def from_least_node(cycle: list[int]) -> tuple[int, ...]:
    """Rotate a cycle so that it starts at its least node, as every result lists it."""
    least = cycle.index(min(cycle))
    return tuple(cycle[least:] + cycle[:least] if least else cycle)


def _cancel_longer_cycles(
    out_arcs: OutArcs, targets: list[int], values: list[E], floor: E
) -> Iterator[Walk]:
    """Cancel all cycles of the graph by a walk. `targets` has the column of each cell."""
    walk = CycleWalk(out_arcs)
    depth, cells_walked, value_of = walk.depth, walk.arcs, values.__getitem__

    def pop_next_arc(node: int, out: dict[int, int]) -> tuple[int, int]:
        """Choose the next arc, and remove it from `out`.

        Prefer one that closes a cycle, or that equals the last arc and so would empty with it.
        """
        if len(out) > _MAX_SCANNED_ARCS:
            return walk.pop_arc_to_recent_node(out)
        arriving = values[cells_walked[-1]] if cells_walked else floor
        for target, cell in out.items():
            if values[cell] == arriving or depth[target] >= 0:
                break
        del out[target]
        return target, cell

    def cancel(cycle: list[int], cells: list[int]) -> tuple[int, Walk]:
        """Subtract the least entry of the cycle from each of its entries."""
        weight, first_emptied = min(map(value_of, cells)), -1
        for k, cell in enumerate(cells):
            values[cell] = rest = values[cell] - weight
            if first_emptied >= 0:
                if rest > floor:
                    out_arcs[cycle[k]][targets[cell]] = cell
            elif not rest > floor:
                first_emptied = k
        if first_emptied < 0:
            raise group_law_error(weight)
        return first_emptied, (weight, from_least_node(cycle))

    return walk.cycles(pop_next_arc, cancel)


class CycleWalk:
    """A path that grows through a directed graph until it closes a cycle.

    The caller then changes the flow around that cycle so that some arc drops out of the graph. The
    walk keeps its path up to that arc and goes on from there, so the work is proportional to the
    number of arcs plus the total length of the cycles.

    Attributes:
        out_arcs: The graph. An arc is taken out of it while the arc is on the path.
        nodes: The nodes that the path has left, in order.
        arcs: The arcs of the path. `arcs[k]` leaves `nodes[k]`.
        depth: The index of each node in `nodes`, or −1 if it is not there.
    """

    def __init__(self, out_arcs: OutArcs) -> None:
        self.out_arcs = out_arcs
        self.nodes: list[int] = []
        self.arcs: list[int] = []
        self.depth = [-1] * len(out_arcs)

    def cycles(
        self,
        pop_next_arc: Callable[[int, dict[int, int]], tuple[int, int]],
        cancel: Callable[[list[int], list[int]], tuple[int, R]],
    ) -> Iterator[R]:
        """Cancel cycles until none is left, and yield the result of `cancel` for each.

        Args:
            pop_next_arc: Given a node and the arcs that leave it, removes one of those arcs and
                returns it as (target, arc).
            cancel: Given the nodes and the arcs of a cycle, changes the flow so that some arc
                drops out. It returns the index in the cycle of the first such arc, and a result.
                The path is cut at that arc, so `cancel` must put the later arcs that survive back
                into `out_arcs`.
        """
        out_arcs, nodes, arcs, depth = self.out_arcs, self.nodes, self.arcs, self.depth
        for node in range(len(out_arcs)):
            while (out := out_arcs[node]) or nodes:
                if not out:  # A dead end: the arc that led here lies on no cycle.
                    node = nodes.pop()
                    depth[node] = -1
                    arcs.pop()
                    continue
                target, arc = pop_next_arc(node, out)
                depth[node] = len(nodes)
                nodes.append(node)
                arcs.append(arc)
                node = target
                if (cycle_start := depth[node]) >= 0:
                    cut, result = cancel(nodes[cycle_start:], arcs[cycle_start:])
                    cut += cycle_start
                    node = nodes[cut]
                    for dropped in nodes[cut:]:
                        depth[dropped] = -1
                    del nodes[cut:], arcs[cut:]
                    yield result

    def pop_arc_to_recent_node(self, out: dict[int, int]) -> tuple[int, int]:
        """Remove one arc from `out`, and return it as (target, arc).

        An arc back to a recent node of the path is preferred, since it closes a short cycle. This
        is for a node with too many arcs to look at them all.
        """
        for target in self.nodes[-2 : -min(len(out), _LOOK_BACK) : -1]:
            if target in out:
                return target, out.pop(target)
        return out.popitem()
