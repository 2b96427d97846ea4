"""Snap nearly integral sums to integers, and then balance the circulation again.

A row of chances that adds up to 1.0000001 would now and then give one person two places. With
`tol`, the caller says which sums count as whole. For floats the default judges each sum by the
rounding of its own cells, and never takes away a chance.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic

from ordgroups._support.squaring import multiple
from ordgroups.decompositions.algorithms.push_relabel import residual_graph, route_excess
from ordgroups.decompositions.float_tolerance import LotteryErrors
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.groups.protocol import E


class _Rebalancing(Generic[E]):
    """A circulation in which some arcs are set to whole numbers, and that must balance again.

    `counts_as_whole(arc, gap)` chooses those arcs, given the distance to the nearest whole number.
    The circulation itself changes only on `apply`.

    Attributes:
        low: The least fractional part that each arc may take, which is at least zero.
        high: The greatest, which is at most the unit.
        made_whole: The arcs that were set to a whole number.
    """

    def __init__(self, flow: Circulation[E], counts_as_whole: Callable[[int, E], bool]) -> None:
        self._flow, unit, zero = flow, flow.unit, flow.zero
        self._parts, self._excess = list(flow.fractional_parts), [zero] * flow.node_count
        self.low, self.high = [zero] * len(self._parts), [zero] * len(self._parts)
        self.made_whole: list[int] = []
        for arc, part in enumerate(flow.fractional_parts):
            if not part > zero:
                continue
            if not counts_as_whole(arc, min(part, unit - part)):
                self.high[arc] = unit
                continue
            whole = unit if unit - part < part else zero
            self._parts[arc] = self.low[arc] = self.high[arc] = whole
            self._excess[flow.heads[arc]] = self._excess[flow.heads[arc]] + (whole - part)
            self._excess[flow.tails[arc]] = self._excess[flow.tails[arc]] - (whole - part)
            self.made_whole.append(arc)

    def balance(self) -> bool:
        """Route the excess within the bounds by a maximum flow, and say whether none is left."""
        if not self.made_whole:
            return True
        flow, zero = self._flow, self._flow.zero
        bounds = zip(self.low, self._parts, self.high)
        capacity = [side for low, part, high in bounds for side in (high - part, part - low)]
        graph = residual_graph(flow.node_count, flow.tails, flow.heads)
        is_balanced = route_excess(
            graph, capacity, [side > zero for side in capacity], self._excess, zero
        )
        self._parts = [low + above for low, above in zip(self.low, capacity[1::2])]
        return is_balanced

    def apply(self) -> None:
        """Write the balanced flow into the circulation."""
        flow = self._flow
        is_full = [not part < flow.unit for part in self._parts]
        flow.units = [units + full for units, full in zip(flow.units, is_full)]
        flow.fractional_parts = [
            flow.zero if full else part for part, full in zip(self._parts, is_full)
        ]


def make_whole_within_tol(flow: Circulation[E], tol: E, apply: bool = True) -> int:
    """Make whole every sum within `tol` of it, and every such cell too if that can be done.

    No cell moves by more than `tol`, or failing that by 2, 4, … times as much. Return that factor,
    or 0 if the sums cannot be made whole. Then, or without `apply`, nothing changes.
    """
    tries = [(0, 1)]  # Each is the first arc that may count as whole, and a factor.
    # The gaps add up to at most `tol` for each arc, so no cell need move by more.
    tries += [(flow.cell_count, 2**k) for k in range(len(flow.units).bit_length() + 1)]
    for first, factor in tries:
        rebalancing = _Rebalancing(flow, lambda arc, gap: gap <= tol and arc >= first)  # noqa: B023
        most = multiple(factor, tol, flow.zero)
        for k, part in enumerate(flow.fractional_parts[: flow.cell_count]):
            rebalancing.low[k] = max(rebalancing.low[k], part - most)
            rebalancing.high[k] = min(rebalancing.high[k], part + most)
        if rebalancing.balance():
            if apply:
                rebalancing.apply()
            return factor
    return 0


def make_whole_within_rounding(flow: Circulation[Any], precision: int, row_arcs: set[int]) -> None:
    """Make whole the cells and sums that miss it by no more than the rounding of their floats.

    The other cells take up the change, each within its own rounding, and failing that within a
    thousandth of its chance. Where that is not enough either, some arcs go back towards what they
    were: the cells first, and the `row_arcs` last, since a row is usually one person.
    """
    parts, cells = flow.fractional_parts, range(flow.cell_count)
    errors = LotteryErrors(flow.units, parts[: flow.cell_count], flow.unit, precision)

    def counts_as_whole(arc: int, gap: Any) -> bool:
        if flow.units[arc] == 0 and gap == parts[arc]:
            return False  # Nothing counts as zero, since that would take a chance away.
        return errors.explain(gap, [arc] if arc in cells else flow.summands[arc - flow.cell_count])

    rebalancing = _Rebalancing(flow, counts_as_whole)
    if not rebalancing.made_whole:
        return
    fixed = set(rebalancing.made_whole)
    leeway = {k: errors.of_sum([k]) for k in cells if parts[k] and k not in fixed}
    wider = {k: x + errors.extra_leeway(k) for k, x in leeway.items()}
    for allowed in (leeway, wider):
        for k, most in allowed.items():
            rebalancing.low[k] = max(flow.zero, parts[k] - most)
            rebalancing.high[k] = min(flow.unit, parts[k] + most)
        if rebalancing.balance():
            return rebalancing.apply()
    for released in (fixed.intersection(cells), fixed - row_arcs, fixed):
        for arc in released:
            rebalancing.low[arc] = min(rebalancing.low[arc], parts[arc])
            rebalancing.high[arc] = max(rebalancing.high[arc], parts[arc])
        # The last try must succeed, since the table itself is then within the bounds.
        if rebalancing.balance():
            return rebalancing.apply()
