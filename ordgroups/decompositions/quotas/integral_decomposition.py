"""Write a fractional circulation as a convex combination of integral ones.

This is the constructive side of the theorem that a table under a bihierarchy of quotas is the
expectation of a lottery that keeps them all. As in Theorem 2, each term takes as much weight as
fits. A maximum flow takes the place of the matching, and is repaired from one term to the next.

Reference: Budish, Che, Kojima and Milgrom (2013), "Designing random allocation mechanisms: theory
and applications".
"""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator
from typing import Any, Generic

from ordgroups._support.gmp import mpq
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.push_relabel import residual_graph, route_excess
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.groups.protocol import E


def integral_circulations(flow: Circulation[E]) -> Iterator[tuple[E, list[int]]]:
    """Yield a weight, and the whole number in each cell, until the weights add up to the unit.

    While the weight `left` is still to be given out, each arc must yet be rounded up in terms that
    weigh `up_weight[arc]` together. The arc is *free* as long as that lies strictly between zero
    and `left`. Each term takes as much weight as it can. That uses up one direction of some free
    arc, which is rounded the other way in all later terms.
    """
    zero, left, up_weight = flow.zero, flow.unit, list(flow.fractional_parts)
    free = [arc for arc, part in enumerate(up_weight) if part > zero]
    rounding = _Rounding(flow, free)
    while left > zero:
        # By the integrality theorem, bounds that hold a fractional circulation hold a whole one.
        if not rounding.balance():
            raise group_law_error(left)
        is_up = rounding.is_up()
        limits = [up_weight[arc] if is_up[arc] else left - up_weight[arc] for arc in free]
        weight = min(limits, default=left)
        yield weight, list(map(operator.add, rounding.base[: flow.cell_count], is_up))
        left, still_free = left - weight, []
        for arc, limit in zip(free, limits):
            if is_up[arc]:
                up_weight[arc] = limit - weight
            if limit > weight:
                still_free.append(arc)
            else:
                rounding.flip_and_fix(arc)
        # In an ordered group each term fixes a free arc, or is the last.
        if len(still_free) == len(free) and (free or left > zero):
            raise group_law_error(weight)
        free = still_free


class _Rounding(Generic[E]):
    """A choice of rounding down or up for each free arc, held as a flow of 0 or 1 on that arc.

    `base` has the whole number that each arc carries besides. A free arc starts at the whole
    number that is nearer to its flow.
    """

    def __init__(self, flow: Circulation[E], free: list[int]) -> None:
        self.base = list(flow.units)
        self._tails, self._heads = flow.tails, flow.heads
        self._graph = residual_graph(flow.node_count, flow.tails, flow.heads)
        self._capacity = capacity = [0] * (2 * len(self.base))
        for arc in free:
            part = flow.fractional_parts[arc]
            is_up = int(part + part > flow.unit)
            capacity[2 * arc : 2 * arc + 2] = 1 - is_up, is_up
        self._has_capacity = list(map(bool, capacity))
        self._excess = [0] * flow.node_count
        for tail, head, base, is_up in zip(flow.tails, flow.heads, self.base, self.is_up()):
            self._excess[head] += base + is_up
            self._excess[tail] -= base + is_up

    def is_up(self) -> list[int]:
        """List 1 for each free arc that is rounded up, and 0 for every other arc."""
        return self._capacity[1::2]

    def balance(self) -> bool:
        """Round some free arcs the other way so that the flow balances, and say if it does."""
        return route_excess(self._graph, self._capacity, self._has_capacity, self._excess, 0)

    def flip_and_fix(self, arc: int) -> None:
        """Round a free arc the other way, and keep it so from now on."""
        along, against = 2 * arc, 2 * arc + 1
        change = -1 if self._capacity[against] else 1
        self.base[arc] += change > 0
        self._capacity[along] = self._capacity[against] = 0
        self._has_capacity[along] = self._has_capacity[against] = False
        self._excess[self._heads[arc]] += change
        self._excess[self._tails[arc]] -= change


def estimate_total_entries(flow: Circulation[Any]) -> int:
    """Estimate, on the low side, how many nonzero entries all the terms will have together.

    The estimate is 0 unless the flow is rational. A term fixes one arc, and those that the network
    ties to it. So there are about as many terms as independent cycles of fractional arcs, unless
    arcs with equal fractional parts are fixed together. That is common only if those parts lie on a
    coarse grid, and the estimate is then halved.
    """
    if not isinstance(flow.unit, int | mpq):
        return 0
    unit, free = flow.unit, [arc for arc, part in enumerate(flow.fractional_parts) if part]
    nodes = {ends[arc] for ends in (flow.tails, flow.heads) for arc in free}
    distinct = {min(flow.fractional_parts[arc], unit - flow.fractional_parts[arc]) for arc in free}
    terms = min(len(free) - len(nodes), len(distinct))
    is_coarse = isinstance(unit, int) and unit // math.gcd(unit, *distinct) < 100 * len(free)
    cells = zip(flow.units, flow.fractional_parts[: flow.cell_count])
    # The mean number of nonzero cells in a term, added up in hundredths.
    filled = sum(100 if units else int(100 * part // unit) for units, part in cells) // 100
    return terms * filled * (5 if is_coarse else 9) // 10
