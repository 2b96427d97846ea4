"""Shorten a decomposition into paths and cycles, by sharing a budget among its graph's blocks.

A path becomes a cycle through one extra node, the *hub*, which sends each source its surplus and
takes each sink's deficit. So one search serves for both, and counts them together.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._inputs.table import Table
from ordgroups._support.progress import Advance, progress_bar
from ordgroups.decompositions.algorithms.contraction import (
    Arc,
    ContractedGraph,
    biconnected_components,
)
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk, from_least_node
from ordgroups.decompositions.fewest.cycle_beam import ArcCycle, CycleSearch, is_worth_searching
from ordgroups.decompositions.fewest.hashable_weights import (
    EncodedWeights,
    encode_rounded_weights,
    encode_weights,
)
from ordgroups.decompositions.fewest.lower_bounds import walk_count_lower_bound
from ordgroups.decompositions.float_tolerance import SEARCH_MARGIN
from ordgroups.errors import UndecidedError
from ordgroups.groups.protocol import E

_STEPS = 12_000_000  # The budget at effort 1.
_WIDEST = 256  # The greatest width of a beam at effort 1.
_WIDENING = 2  # Each beam is this many times as wide as the one before.
_STEPS_WORTH_A_PROOF = 500_000  # With fewer left, the full lower bound costs more than it saves.

HUB = -1  # It is the least node, so a cycle through it starts there.


def shorten_flow(
    paths: list[Walk], cycles: list[Walk], zero: E, effort: float, progress: bool
) -> tuple[list[Walk], list[Walk]]:
    """Return paths and cycles with exactly the same sum, and fewer in all if the search succeeds.

    No node may be the start of one of the given paths and the end of another.
    """
    return open_paths(_search(close_paths(paths) + cycles, zero, None, effort, progress))


def suggest_cycles(
    cycles: list[Walk], noise: Any, effort: float, progress: bool
) -> list[tuple[int, ...]]:
    """List few cycles whose sum can equal that of the given ones, up to rounding of size `noise`.

    The caller finds the weights, by subtracting as much of each cycle in turn as fits.
    """
    tolerance = noise * SEARCH_MARGIN
    heavy = [(weight, nodes) for weight, nodes in cycles if weight > tolerance]
    return [nodes for _, nodes in _search(heavy, 0, tolerance, effort, progress)]


def close_paths(paths: list[Walk]) -> list[Walk]:
    """Turn paths into cycles that start at the hub."""
    return [(weight, (HUB, *nodes)) for weight, nodes in paths]


def open_paths(cycles: list[Walk]) -> tuple[list[Walk], list[Walk]]:
    """Return the cycles that start at the hub, as paths, and then the other cycles."""
    return (
        [(weight, nodes[1:]) for weight, nodes in cycles if nodes[0] == HUB],
        [(weight, nodes) for weight, nodes in cycles if nodes[0] != HUB],
    )


def _search(
    cycles: list[Walk], zero: Any, tolerance: Any, effort: float, progress: bool
) -> list[Walk]:
    """Return at most as many cycles, with the same sum. Each starts at its least node."""
    steps = int(_STEPS * to_rational(effort))
    widest = max(int(_WIDEST * to_rational(effort)), 1)
    graph, blocks = _split(cycles)
    result: list[Walk] = []
    terms_left = len(cycles)
    with progress_bar(progress, "Search", "steps", steps) as advance:
        for block in blocks:  # The steps that a small block does not need go to the larger ones.
            share = steps * len(block) // terms_left
            terms_left -= len(block)
            arcs = {arc: graph.arcs[arc] for _, cycle in block for arc in cycle}
            if len(block) > 2 and is_worth_searching(len(arcs), share):
                with suppress(UndecidedError):  # Then the known cycles stand.
                    weights = _encode([weight for weight, _ in block], zero, tolerance)
                    search = _BlockSearch(arcs, block, weights, is_exact=tolerance is None)
                    steps -= search.widen_beams(share, widest, advance)
                    block = search.best
            result += _as_walks(graph, block)
    return result


def _encode(weights: list[Any], zero: Any, tolerance: Any) -> EncodedWeights:
    """Return hashable stand-ins, which are exact unless there is a tolerance."""
    if tolerance is None:
        return encode_weights(weights, zero)
    return encode_rounded_weights(weights, tolerance)


class _BlockSearch:
    """The search of one block. `best` is the shortest decomposition of it that is known."""

    def __init__(
        self, arcs: dict[int, Arc], cycles: list[ArcCycle], weights: EncodedWeights, is_exact: bool
    ) -> None:
        self.best, self._weights, self._is_exact = cycles, weights, is_exact
        totals = dict.fromkeys(sorted(arcs), weights.zero)
        for weight, (_, cycle) in zip(weights.weights, cycles):
            for arc in cycle:
                totals[arc] += weight
        self._names, self._values = list(totals), tuple(totals.values())

        # The nodes are renumbered from 0, which is the one on most of the known cycles.
        visits = Counter(arcs[arc][0] for _, cycle in cycles for arc in cycle)
        number = {node: k for k, (node, _) in enumerate(visits.most_common())}
        self._arcs = [(number[tail], number[head]) for tail, head in map(arcs.__getitem__, totals)]

    def _lower_bound(self, steps: int) -> int:
        """Return a number of cycles at which a search with these steps may stop.

        The full bound needs values that balance, which rounded ones may not.
        """
        tails, heads = [tail for tail, _ in self._arcs], [head for _, head in self._arcs]
        if not self._is_exact or steps < _STEPS_WORTH_A_PROOF:
            return max(Counter(tails).values())  # No cycle leaves a node twice.
        nodes = range(max(tails) + 1)
        table = Table(nodes, nodes, tails, heads, list(self._values))
        return walk_count_lower_bound(table, self._weights.zero, enough=len(self.best))

    def widen_beams(self, steps: int, widest: int, advance: Advance) -> int:
        """Run ever wider beams until the lower bound is met, and return the steps spent."""
        cost, restore = self._weights.step_cost, self._weights.restore
        search = CycleSearch(self._arcs, steps // cost, lambda spent: advance(spent * cost))
        width, least = 1, self._lower_bound(steps=0)
        while len(self.best) > least:
            before = search.steps
            if found := search.run(self._values, width, fewer_than=len(self.best)):
                self.best = [(restore(w), [self._names[k] for k in cycle]) for w, cycle in found]
            affordable = width * search.steps // (before - search.steps + 1)
            wider = min(_WIDENING * width, widest, affordable)
            if wider <= width:
                break
            if width == 1:  # The costlier bounds are quicker once a short answer is known.
                least = self._lower_bound(search.steps * cost)
            width = wider
        return steps - search.steps * cost


def _split(cycles: list[Walk]) -> tuple[ContractedGraph, list[list[ArcCycle]]]:
    """Contract the graph of the cycles, and group them by block, the smallest group first."""
    number: dict[Arc, int] = {}
    numbered = [
        (weight, [number.setdefault(arc, len(number)) for arc in pairwise((*nodes, nodes[0]))])
        for weight, nodes in cycles
    ]
    graph = ContractedGraph(number, keep=HUB)
    links = [(tail, head, arc) for arc, (tail, head) in graph.arcs.items() if tail != head]
    block_of = {arc: arc for arc in graph.arcs}  # A block is named by one arc. A loop is a block.
    for component in biconnected_components(links):
        _, _, name = component[0]
        block_of.update((arc, name) for _, _, arc in component)
    blocks: dict[int, list[ArcCycle]] = defaultdict(list)
    for weight, cycle in numbered:
        surviving = [arc for arc in cycle if arc in block_of]
        blocks[block_of[surviving[0]]].append((weight, surviving))
    return graph, sorted(blocks.values(), key=len)


def _as_walks(graph: ContractedGraph, cycles: list[ArcCycle]) -> list[Walk]:
    """Turn cycles of the contracted graph into those of the original, each from its least node."""
    return [(weight, from_least_node(graph.nodes_of(cycle))) for weight, cycle in cycles]
