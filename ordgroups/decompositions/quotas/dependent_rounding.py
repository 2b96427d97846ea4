"""Dependent rounding: draw an integral circulation whose expectation is a given fractional one.

A node with one fractional arc has another, so the fractional arcs, taken in either direction,
contain a cycle. Shift flow around it, one way or the other, until some arc is whole. The odds of
the two ways are set so that no expectation changes. Repeat until every arc is whole.

Reference: Gandhi, Khuller, Parthasarathy and Srinivasan (2006), "Dependent rounding and its
applications to approximation algorithms".
"""

from __future__ import annotations

from typing import Any

from ordgroups._support.gmp import mpq
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.cycle_cancelling import CycleWalk, OutArcs
from ordgroups.decompositions.algorithms.push_relabel import residual_graph, route_excess
from ordgroups.decompositions.algorithms.sampling import bernoulli
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.groups.protocol import E

_MAX_SCANNED_ARCS = 12  # A step looks at every arc of a node only if it has no more than these.
DELTA = mpq(1, 2**32)  # δ, the probability of the slow case in `draw_with_short_numbers`.


def round_dependently(flow: Circulation[E], rng: object) -> list[int]:
    """Draw the whole number of units in each cell.

    As in `push_relabel`, arc a has the residual arcs 2a, along it, and 2a + 1, against it. The
    capacity of each is how far the flow can move that way before it is whole.
    """
    unit, zero = flow.unit, flow.zero
    capacity = [side for part in flow.fractional_parts for side in (unit - part, part)]
    out_arcs: OutArcs = [{} for _ in range(flow.node_count)]
    for arc, (tail, head, part) in enumerate(zip(flow.tails, flow.heads, flow.fractional_parts)):
        if part > zero:
            out_arcs[tail][head], out_arcs[head][tail] = 2 * arc, 2 * arc + 1
    walk = CycleWalk(out_arcs)
    depth_of = walk.depth.__getitem__

    def pop_next_arc(node: int, out: dict[int, int]) -> tuple[int, int]:
        """Choose the arc that closes the shortest cycle, and remove it in both directions."""
        if len(out) > _MAX_SCANNED_ARCS:
            target, residual_arc = walk.pop_arc_to_recent_node(out)
        else:
            target = max(reversed(out), key=depth_of)
            residual_arc = out.pop(target)
        del out_arcs[target][node]
        return target, residual_arc

    def cancel(cycle: list[int], residual_arcs: list[int]) -> tuple[int, None]:
        """Shift the cycle forward or back as far as it goes, at odds that keep every mean."""
        capacities = list(map(capacity.__getitem__, residual_arcs))
        forward, most = min(capacities), max(capacities)
        back = unit - most
        goes_forward = bernoulli(back, forward + back, rng)
        shift, tightest = (forward, forward) if goes_forward else (-back, most)
        for residual_arc, available in zip(residual_arcs, capacities):
            capacity[residual_arc] = available = available - shift
            capacity[residual_arc ^ 1] = unit - available
        # The tightest arcs are now whole. The others after the first of them rejoin the graph.
        first = capacities.index(tightest)
        cycle.append(cycle[0])
        for k in range(first + 1, len(residual_arcs)):
            if capacities[k] != tightest:
                node, target = cycle[k], cycle[k + 1]
                out_arcs[node][target] = residual_arcs[k]
                out_arcs[target][node] = residual_arcs[k] ^ 1
        return first, None

    for _ in walk.cycles(pop_next_arc, cancel):
        pass
    both_ways = zip(capacity[::2], capacity[1::2])
    if any(along > zero and against > zero for along, against in both_ways):
        raise group_law_error(unit)
    # A cell was rounded up if its arc has no capacity left.
    whole = flow.units[: flow.cell_count]
    return [units + (not capacity[2 * arc] > zero) for arc, units in enumerate(whole)]


def draw_with_short_numbers(flow: Circulation[mpq], rng: object) -> Circulation[Any]:
    """Move long fractions to a binary grid at random, without changing any expectation.

    Dependent rounding mixes the denominators along each cycle, until every number is as long as the
    whole input. So write the circulation T as (1 − δ)·A + δ·B for a tiny δ, where A lies on a fine
    binary grid, and B is what makes the sum exact. If A is near enough to T, both round down and up
    to the same whole numbers as T. Return A, whose numbers are short integers, and only with
    probability δ the slow B.
    """
    shares = [part / flow.unit for part in flow.fractional_parts]
    margin = min((min(x, 1 - x) for x in shares if x), default=mpq(1))
    # B lies within 1/(δ·steps) of T, which is less than T's distance from any whole number.
    steps = 2 ** int(1 / (margin * DELTA)).bit_length()
    near = _round_to_grid(flow, [x * steps for x in shares], steps)
    if not bernoulli(int(DELTA.numerator), int(DELTA.denominator), rng):
        return flow.with_fractional_parts(near, steps)
    fractional_parts = [(x - (1 - DELTA) * mpq(a, steps)) / DELTA for x, a in zip(shares, near)]
    return flow.with_fractional_parts(fractional_parts, mpq(1))


def _round_to_grid(flow: Circulation[mpq], fractional_parts: list[mpq], steps: int) -> list[int]:
    """Round each fractional part, given in steps of the grid, so that the flow still balances.

    The integrality theorem for flows says that this can be done. Each is rounded down, and a
    maximum flow then chooses those to round up.
    """
    floors = list(map(int, fractional_parts))
    excess = [0] * flow.node_count
    for tail, head, units, floor in zip(flow.tails, flow.heads, flow.units, floors):
        excess[head] += units * steps + floor
        excess[tail] -= units * steps + floor
    # An arc that is not on the grid may be raised by one step.
    capacity = [
        side for part, floor in zip(fractional_parts, floors) for side in (int(part != floor), 0)
    ]
    route_excess(
        residual_graph(flow.node_count, flow.tails, flow.heads),
        capacity,
        list(map(bool, capacity)),
        excess,
        0,
    )
    return [floor + up for floor, up in zip(floors, capacity[1::2])]
