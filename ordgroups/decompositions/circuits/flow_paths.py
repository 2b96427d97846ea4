"""Split an acyclic flow into paths, by walking from each source along the heaviest exits.

A node's *surplus* is what it sends less what it receives. A source has a positive one, and a sink
a negative one. An arc counts as empty at or below its *floor*, which is zero for exact input. For
floats, see `float_flows.py`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heapreplace
from typing import Any

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk

_MAX_SCANNED_EXITS = 12  # A step looks for an exact fit among only this many exits.


class FlowRemainder:
    """The amount that is left on each arc of an exact flow.

    The first arcs are the cells of the table. After them comes one *terminal arc* for each node,
    which holds what paths may still start or end there.
    """

    def __init__(self, table: Table[Any], zero: Any) -> None:
        self.table, self.zero = table, zero
        self.values = [*table.values, *[zero] * len(table.rows)]
        self.floors = [zero] * len(self.values)

    def terminal_arc(self, node: int) -> int:
        """Return the number of a node's terminal arc."""
        return len(self.table.values) + node

    def carries_flow(self, arc: int) -> bool:
        """Say whether the arc has more left than its floor."""
        return bool(self.values[arc] > self.floors[arc])

    def holds_just(self, arc: int, amount: Any) -> bool:
        """Say whether the arc has that amount left, no more and no less."""
        return bool(self.values[arc] == amount)

    def cell_values(self) -> list[Any]:
        """Return what is left in each cell of the table."""
        return self.values[: len(self.table.values)]

    def cells_with_flow(self) -> list[int]:
        """List the cells that have more left than their floors."""
        return list(filter(self.carries_flow, range(len(self.table.values))))

    def set_terminals(self, surplus: Sequence[Any]) -> None:
        """Put the absolute value of each node's surplus on its terminal arc."""
        zero = self.zero
        self.values[self.terminal_arc(0) :] = [zero - x if x < zero else x for x in surplus]

    def subtract(self, weight: Any, arcs: Sequence[int]) -> None:
        """Subtract the least value on some arcs, which is `weight`, from each of them."""
        if weight - weight > self.zero:
            raise group_law_error(weight)
        values = self.values
        for arc in arcs:
            values[arc] = values[arc] - weight


def surpluses(remainder: FlowRemainder) -> list[Any]:
    """Return the surplus of each node in the cells that still carry flow."""
    table = remainder.table
    surplus = [remainder.zero] * len(table.rows)
    for cell in remainder.cells_with_flow():
        i, j, value = table.i[cell], table.j[cell], remainder.values[cell]
        surplus[i] = surplus[i] + value
        surplus[j] = surplus[j] - value
    return surplus


def take_paths(remainder: FlowRemainder, surplus: Sequence[Any]) -> Iterator[Walk]:
    """Subtract paths from the remainder until no source can reach a sink, and yield each.

    A path ends at the first sink that it meets, and empties an arc. If the surpluses are exact,
    every other node sends on all that it receives, so the paths use up the whole flow.
    """
    remainder.set_terminals(surplus)
    walk = _PathWalk(remainder, [x < remainder.zero for x in surplus])
    for source, amount in enumerate(surplus):
        if amount > remainder.zero:
            yield from walk.paths_from(source)


class _PathWalk:
    """A depth-first search for paths, which remembers the nodes that lead to no sink."""

    def __init__(self, remainder: FlowRemainder, is_sink: list[bool]) -> None:
        self._remainder, self._is_sink = remainder, is_sink
        self._is_dead_end = [False] * len(is_sink)
        # For each node, a heap of (−value, cell). A value is brought up to date at the top.
        self._exits: list[list[tuple[Any, int]]] = [[] for _ in is_sink]
        for cell in remainder.cells_with_flow():
            key = remainder.zero - remainder.values[cell]
            self._exits[remainder.table.i[cell]].append((key, cell))
        for heap in self._exits:
            heapify(heap)

    def paths_from(self, source: int) -> Iterator[Walk]:
        """Subtract and yield paths until the source is used up, or can reach no sink."""
        remainder = self._remainder
        while remainder.carries_flow(remainder.terminal_arc(source)):
            if not (path := self._subtract_path(source)):
                return
            yield path

    def _subtract_path(self, source: int) -> Walk | None:
        """Walk to a sink and subtract the path. Return `None` if there is no way to one."""
        remainder, values = self._remainder, self._remainder.values
        nodes, arcs = [source], [remainder.terminal_arc(source)]
        widths = [values[arcs[0]]]  # The least value on the way to each node.
        while nodes:
            node, width = nodes[-1], widths[-1]
            if self._is_sink[node] and remainder.carries_flow(end := remainder.terminal_arc(node)):
                weight = min(width, values[end])
                remainder.subtract(weight, [*arcs, end])
                return weight, tuple(nodes)
            if (cell := self._choose_exit(node, width)) is None:
                self._is_dead_end[node] = True
                del nodes[-1], arcs[-1], widths[-1]
            else:
                nodes.append(remainder.table.j[cell])
                arcs.append(cell)
                widths.append(min(width, values[cell]))
        return None

    def _choose_exit(self, node: int, width: Any) -> int | None:
        """Return an exit that holds just `width`, and so may empty too, or else the heaviest."""
        heap, values, zero = self._exits[node], self._remainder.values, self._remainder.zero
        if len(heap) > 1:
            for _, cell in heap[:_MAX_SCANNED_EXITS]:
                if self._remainder.holds_just(cell, width) and self._is_open(cell):
                    return cell
        while heap:
            key, cell = heap[0]
            if not self._is_open(cell):
                heappop(heap)
            elif len(heap) > 1 and key < (current := zero - values[cell]):
                heapreplace(heap, (current, cell))
            else:
                return cell
        return None

    def _is_open(self, cell: int) -> bool:
        remainder = self._remainder
        return remainder.carries_flow(cell) and not self._is_dead_end[remainder.table.j[cell]]
