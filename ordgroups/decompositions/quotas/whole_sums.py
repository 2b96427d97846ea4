"""Snap nearly integral sums to integers, and then balance the circulation again.

A row of chances that adds up to 1.0000001 would now and then give one person two places. With
`tol`, the caller says which sums count as whole. For floats the default judges each sum by the
rounding of its own cells, and never takes away a chance.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Generic

from ordgroups._reals import Scalar
from ordgroups._support.gmp import mpq
from ordgroups.decompositions.algorithms.push_relabel import residual_graph, route_excess
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.groups.protocol import E

# The rounding error of a cell, as a share of its value, by the least precision of the float. These
# are 512, 4 and 2 times the machine epsilon of double, single and half precision.
_ROUNDING = ((53, mpq(1, 2**43)), (24, mpq(1, 2**21)), (0, mpq(1, 2**9)))
# Shares of a cell's distance from the nearest whole number.
_SOLVER_ERROR = mpq(1, 10**8)  # The error that an iterative method, such as Sinkhorn's, leaves.
_MOST_MOVED = mpq(1, 1000)  # How far a cell may move beyond its rounding error.
# Shares of the unit.
_NOISE = mpq(1, 2**43)  # What a computation in doubles leaves in place of a zero.
_WIDEST_GAP = mpq(1, 10)  # A sum that is farther from whole is never made whole.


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
        self.low, self.high = (
            [zero] * len(flow.fractional_parts),
            [zero] * len(flow.fractional_parts),
        )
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


def make_whole_within_tol(flow: Circulation[E], tol: E, apply: bool = True) -> bool:
    """Make whole every sum within `tol` of it, and every such cell too if that can be done.

    Return whether the sums can be made whole. If not, or without `apply`, nothing changes.
    """
    for rebalancing in (
        _Rebalancing(flow, lambda _, gap: gap <= tol),
        _Rebalancing(flow, lambda arc, gap: gap <= tol and arc >= flow.cell_count),
    ):
        if rebalancing.balance():
            if apply:
                rebalancing.apply()
            return True
    return False


def make_whole_within_rounding(flow: Circulation[Any], precision: int, row_arcs: set[int]) -> None:
    """Make whole the cells and sums that miss it by no more than the rounding of their floats.

    The other cells take up the change, each within its own rounding, and failing that within a
    thousandth of its chance. Where that is not enough either, some arcs go back towards what they
    were: the cells first, and the `row_arcs` last, since a row is usually one person.
    """
    errors = _RoundingErrors(flow, precision)
    rebalancing = _Rebalancing(flow, errors.counts_as_whole)
    if not rebalancing.made_whole:
        return
    parts, cells = flow.fractional_parts, range(flow.cell_count)
    fixed = set(rebalancing.made_whole)
    leeway = {k: errors.of_sum([k]) for k in cells if parts[k] and k not in fixed}
    wider = {k: x + _share(errors.gaps[k], _MOST_MOVED) + errors.noise for k, x in leeway.items()}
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


class _RoundingErrors:
    """Estimates of the error in the cells and sums of a table that was given in floats.

    Attributes:
        gaps: The distance of each cell from the nearest whole number.
        noise: The absolute error that any computation in doubles may have.
    """

    def __init__(self, flow: Circulation[Any], precision: int) -> None:
        unit, parts = flow.unit, flow.fractional_parts
        self._flow = flow
        self._relative_error = next(share for bits, share in _ROUNDING if precision >= bits)
        # A value that is already whole is taken to be exact.
        self._values = [n * unit + part if part else 0 for n, part in zip(flow.units, parts)]
        self._widest_gap = _share(unit, _WIDEST_GAP)
        self.gaps = [min(part, unit - part) for part in parts[: flow.cell_count]]
        self.noise = _share(unit, _NOISE)

    def of_sum(self, cells: Sequence[int]) -> Scalar:
        """Return the error that rounding and an iterative solver may leave in a sum of cells."""
        value = sum(map(self._values.__getitem__, cells))
        gap = sum(map(self.gaps.__getitem__, cells))
        return _share(value, self._relative_error) + _share(gap, _SOLVER_ERROR)

    def counts_as_whole(self, arc: int, gap: Scalar) -> bool:
        """Say whether error explains the gap between an arc and the nearest whole number.

        Nothing counts as zero, since that would take a chance away.
        """
        flow = self._flow
        if gap > self._widest_gap or (flow.units[arc] == 0 and gap == flow.fractional_parts[arc]):
            return False
        cells = [arc] if arc < flow.cell_count else flow.summands[arc - flow.cell_count]
        return gap <= self.of_sum(cells) + self.noise


def _share(amount: Scalar, share: mpq) -> Scalar:
    """Return that share of the amount, rounded down if the amount is an integer."""
    if isinstance(amount, int):
        return amount * int(share.numerator) // int(share.denominator)
    return amount * share
