"""Paths and circuits of a flow of floats: none that is only rounding, and all that are small.

Floats that were meant to cancel leave a little behind, and a path through that would mean nothing.
So each arc has a *floor*, at or below which it counts as empty. That is a running estimate of the
arc's own rounding error, so that a large flow in one place does not hide a small one in another.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk
from ordgroups.decompositions.circuits.flow_paths import FlowRemainder, surpluses, take_paths
from ordgroups.decompositions.fewest.cycle_search import (
    HUB,
    close_paths,
    open_paths,
    suggest_cycles,
)
from ordgroups.decompositions.float_tolerance import adds_exactly, arc_errors, float_precision
from ordgroups.decompositions.problem import Problem
from ordgroups.matrices.balance import row_and_column_sums

Nodes = tuple[int, ...]


class RoundedFlowRemainder(FlowRemainder):
    """The amount that is left on each arc of a flow of floats with `precision` bits.

    Each floor starts at the error of its entry, and may rise as errors are passed on.
    """

    def __init__(self, table: Table[Any], precision: int, tol: Any) -> None:
        super().__init__(table, 0)
        errors, ceilings = arc_errors(table, precision, tol)
        terminals = [0] * len(table.rows)
        self.floors = errors + terminals
        self._ceilings = ceilings + terminals  # The most that each floor may become.

    @cached_property
    def _arc_at(self) -> dict[tuple[int, int], int]:
        """The arc from one node to another. A step to or from the `HUB` is a terminal arc."""
        arc_at = {step: cell for cell, step in enumerate(zip(self.table.i, self.table.j))}
        for node in range(len(self.table.rows)):
            arc_at[HUB, node] = arc_at[node, HUB] = self.terminal_arc(node)
        return arc_at

    def arcs_along(self, walk: Nodes) -> list[int]:
        """List the arcs from each of these nodes to the next."""
        return list(map(self._arc_at.__getitem__, pairwise(walk)))

    def holds_just(self, arc: int, amount: Any) -> bool:
        """Say whether the arc has that amount left, up to rounding."""
        return bool(abs(self.values[arc] - amount) <= self.floors[arc])

    def set_terminals(self, surplus: Sequence[Any]) -> None:
        """Fill the terminal arcs. Each is as uncertain as the flow through its node."""
        super().set_terminals(surplus)
        table, cells = self.table, self.cells_with_flow()
        for bounds in (self.floors, self._ceilings):
            at_node = [0] * len(surplus)
            for cell in cells:
                for node in (table.i[cell], table.j[cell]):
                    at_node[node] = max(at_node[node], bounds[cell])
            bounds[self.terminal_arc(0) :] = at_node

    def subtract(self, weight: Any, arcs: Sequence[int]) -> None:
        """Subtract the weight, and pass the error of the arc that it came from to the others."""
        floors = self.floors
        error = min((floors[arc] for arc in arcs if self.values[arc] == weight), default=0)
        self.pass_error(error, arcs)
        super().subtract(weight, arcs)

    def pass_error(self, error: Any, arcs: Sequence[int]) -> None:
        """Raise the floors of some arcs to `error`, as far as their ceilings allow."""
        for arc in arcs:
            if self.floors[arc] < error:
                self.floors[arc] = min(error, self._ceilings[arc])

    def absorb(self, weight: Any, cells: Sequence[int]) -> bool:
        """Put a weight back on some cells if it is only rounding there, and say whether it was.

        It must be within each floor, and must not make an empty cell carry flow again.
        """
        for cell in cells:
            used = 0 if self.carries_flow(cell) else self.values[cell]
            if used + weight > self.floors[cell]:
                return False
        for cell in cells:
            self.values[cell] += weight
        return True


def precision_of_sums(problem: Problem[Any]) -> int | None:
    """Return the bits of the floats, or `None` if no sum of the entries can have been rounded.

    That is so for exact input, and for whole numbers that are small enough to add exactly.
    """
    precision, table = float_precision(problem.matrix), problem.table
    if (
        precision
        and all(isinstance(x, int) for x in table.values)
        and problem.denominator in (1, None)
    ):
        largest = max(chain(*row_and_column_sums(table, problem.zero)), default=0)
        if adds_exactly(largest, precision):
            return None
    return precision


def subtract_true_cycles(remainder: RoundedFlowRemainder, cycles: Sequence[Walk]) -> list[Walk]:
    """Subtract and return those cycles of an exact cancellation that are more than rounding."""
    cells = [remainder.arcs_along(cycle + cycle[:1]) for _, cycle in cycles]
    for (weight, _), on in zip(cycles, cells):
        remainder.subtract(weight, on)
    return [term for term, on in zip(cycles, cells) if not remainder.absorb(term[0], on)]


def shorten_float_flow(
    problem: Problem[Any],
    precision: int,
    paths: list[Walk],
    cycles: list[Walk],
    effort: float,
    progress: bool,
) -> tuple[list[Walk], list[Walk], list[Any]] | None:
    """Return fewer paths and cycles for a flow of floats, and what they leave in each cell.

    The entries are sums of a few weights only up to rounding. So the search counts nearly equal
    values as equal, and its cycles are then subtracted exactly from the true entries.

    Return `None` unless the search finds fewer terms that leave nothing but rounding.
    """
    remainder = RoundedFlowRemainder(problem.table, precision, tol=None)
    remainder.set_terminals(surpluses(remainder))
    known, found = close_paths(paths) + cycles, []
    for nodes in suggest_cycles(known, max(remainder.floors, default=0), effort, progress):
        arcs = remainder.arcs_along(nodes + nodes[:1])
        if all(map(remainder.carries_flow, arcs)):
            weight = min(remainder.values[arc] for arc in arcs)
            remainder.subtract(weight, arcs)
            found.append((weight, nodes))
    if len(found) >= len(known) or remainder.cells_with_flow():
        return None
    return *open_paths(found), remainder.cell_values()


def drop_rounding(
    remainder: RoundedFlowRemainder,
    paths: list[Walk],
    cycles: list[Walk],
    lightest: Any,
) -> tuple[list[Walk], list[Walk]]:
    """Put the terms of a search that are only rounding into the remainder, and return the others.

    The search takes floats as exact, and may carry the error of any entry to any other. Only a
    term well below `lightest`, the least weight of the greedy method, is taken for such an error.
    """
    largest_error = max(remainder.floors, default=0)

    def is_absorbed(weight: Any, walk: Nodes) -> bool:
        if 2 * weight > lightest or weight > largest_error:
            return False
        cells = remainder.arcs_along(walk)
        remainder.pass_error(largest_error, cells)
        return remainder.absorb(weight, cells)

    return (
        [(weight, path) for weight, path in paths if not is_absorbed(weight, path)],
        [(weight, cycle) for weight, cycle in cycles if not is_absorbed(weight, cycle + cycle[:1])],
    )


def with_small_paths(remainder: RoundedFlowRemainder, paths: list[Walk]) -> list[Walk]:
    """Add paths for the flow that is left because it vanishes beside a larger one.

    The float 1 + 10⁻²⁰ is 1, so a branch of 10⁻²⁰ seems to start from nothing, at a node that
    balances up to rounding. Such a piece is found by a further round on what is left, and is then
    joined to a larger path through that node.
    """
    if not remainder.cells_with_flow():
        return paths
    joiner = _PathJoiner(remainder, paths)
    while remainder.cells_with_flow():
        for weight, nodes in list(take_paths(remainder, surpluses(remainder))):
            joiner.add_piece(weight, nodes)
    return [(weight, nodes) for nodes, weight in joiner.weights.items() if weight]


class _PathJoiner:
    """A set of paths, to which small pieces are added so that none starts where another ends.

    `weights` has the weight of each path, which is zero if pieces have taken it all.
    """

    def __init__(self, remainder: RoundedFlowRemainder, paths: Iterable[Walk]) -> None:
        self._remainder = remainder
        self.weights: dict[Nodes, Any] = {}
        self._starting_at: dict[int, list[Nodes]] = defaultdict(list)
        self._ending_at: dict[int, list[Nodes]] = defaultdict(list)
        self._heaviest_through: dict[int, Nodes] = {}
        for weight, nodes in paths:
            self._add(weight, nodes)

    def add_piece(self, weight: Any, piece: Nodes) -> None:
        """Add a piece, extended back to a source and on to a sink where other paths allow it."""
        pending = [(weight, piece)]
        while pending:
            weight, piece = pending.pop()
            if other := self._last_with_weight(self._ending_at[piece[0]]):
                joined = other + piece[1:]
            elif other := self._last_with_weight(self._starting_at[piece[-1]]):
                joined = piece + other[1:]
            else:
                before = self._borrow(weight, piece[0], leading=True)
                after = self._borrow(weight, piece[-1], leading=False)
                self._add(weight, before + piece + after)
                continue
            shared = min(weight, self.weights[other])
            self.weights[other] -= shared
            if weight > shared:
                pending.append((weight - shared, piece))
            pending.append((shared, joined))

    def _last_with_weight(self, paths: list[Nodes]) -> Nodes:
        """Drop the spent paths from the end of a list, and return the last other, or no nodes."""
        while paths and not self.weights[paths[-1]]:
            paths.pop()
        return paths[-1] if paths else ()

    def _add(self, weight: Any, nodes: Nodes) -> None:
        self.weights[nodes] = weight = self.weights.get(nodes, 0) + weight
        self._starting_at[nodes[0]].append(nodes)
        self._ending_at[nodes[-1]].append(nodes)
        for node in nodes[1:-1]:
            if self.weights[self._heaviest_through.setdefault(node, nodes)] < weight:
                self._heaviest_through[node] = nodes

    def _borrow(self, weight: Any, node: int, leading: bool) -> Nodes:
        """Take `weight` off a path through the node, and return its nodes before or after that.

        On the other part of that path the weight goes to the residual. Return no nodes if it is
        more than rounding there, or if the node is a source or a sink anyway.
        """
        is_terminal = self._starting_at[node] or self._ending_at[node]
        lender = self._heaviest_through.get(node)
        if is_terminal or lender is None or not self.weights[lender] > weight:
            return ()
        k = lender.index(node)
        lent, unused = (lender[:k], lender[k:]) if leading else (lender[k + 1 :], lender[: k + 1])
        if not self._remainder.absorb(weight, self._remainder.arcs_along(unused)):
            return ()
        self.weights[lender] -= weight
        return lent
