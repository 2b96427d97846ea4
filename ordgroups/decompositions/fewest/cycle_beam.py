"""Beam search for a decomposition of a circulation into few cycles.

A state is what remains on each arc. A move takes one of those values as a weight, and subtracts it
along a cycle that empties many arcs. At each depth only the states of least cost are kept. The cost
counts the independent cycles that are left, which is the most terms that a remainder can need, and
its distinct values, since equal arcs can be emptied together.

The costs and gains only steer the search, and decide no sign.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

from ordgroups._inputs.table import Table
from ordgroups._support.progress import Advance
from ordgroups.decompositions.algorithms.contraction import Arc
from ordgroups.decompositions.algorithms.cycle_cancelling import cancel_cycles
from ordgroups.decompositions.fewest.hashable_weights import HashableWeight

ArcCycle = tuple[Any, Sequence[int]]  # A weight, and the numbers of the arcs of a cycle, in order.
# For each node, the arcs out of it, each as its number and its head.
Exits = Sequence[Sequence[tuple[int, int]]]
_Remainder = tuple[HashableWeight, ...]  # What is still to be decomposed, by arc.

_EMPTYING_GAIN = 8  # The gain of an arc that is emptied, if that removes an independent cycle.
_MATCHING_GAIN = 2  # The gain of an arc that is left with a value that some arc has already.
_NEW_VALUE_GAIN = -1  # The gain of an arc that is left with a new value.
_FEWEST_WEIGHTS = 3  # A state tries this many weights, and one more for each unit of width.
_STEPS_PER_ARC = 10  # About what one move takes.
_FEWEST_MOVES = 20  # A search that could not make this many moves is not begun.
_MOST_STARTS = 2  # A weight is tried from at most this many of the arcs that equal it.


class _PartialSum(NamedTuple):
    """A state: a remainder, its cost, and the terms that were subtracted to reach it."""

    cost: int
    remainder: _Remainder
    terms: tuple[ArcCycle, ...]


def is_worth_searching(arcs: int, steps: int) -> bool:
    """Say whether the steps allow for more than a few moves on a graph with so many arcs."""
    return steps >= arcs * min(arcs, _FEWEST_MOVES) * _STEPS_PER_ARC


class CycleSearch:
    """Beam searches on one strongly connected graph without loops, within one budget.

    Attributes:
        steps: What is left of the budget. A step is about one arc looked at.
    """

    def __init__(self, arcs: list[Arc], steps: int, advance: Advance) -> None:
        """Take arcs on the nodes 0, 1, …. The search is best if node 0 is on every cycle."""
        self._arcs, self.steps, self._advance = arcs, steps, advance
        self._tails = [tail for tail, _ in arcs]
        self._exits: list[list[tuple[int, int]]] = [[] for _ in set(self._tails)]
        for arc, (tail, head) in enumerate(arcs):
            self._exits[tail].append((arc, head))
        self._fixed_order = order_if_on_every_cycle(self._exits, root=0)

    def run(self, start: _Remainder, width: int, fewer_than: int) -> list[ArcCycle] | None:
        """Return a decomposition with fewer terms than `fewer_than`, or `None` if none is found.

        If the steps run out, the best state is finished by plain cycle cancelling.
        """
        for exits in self._exits:  # Ties between cycles fall the other way than in the last run.
            exits.reverse()
        beam = [_PartialSum(0, start, ())]
        for terms_left in range(fewer_than - 1, 0, -1):
            children: dict[_Remainder, _PartialSum] = {}
            before = self.steps
            for state in beam:
                if self.steps < 0:
                    terms = [*beam[0].terms, *self._finish_greedily(beam[0].remainder)]
                    return terms if len(terms) < fewer_than else None
                for cycle in self._moves(state.remainder, _FEWEST_WEIGHTS + width, terms_left):
                    child = self._subtract(state, cycle)
                    if not child.cost:
                        return list(child.terms)
                    children.setdefault(child.remainder, child)
            self._advance(before - self.steps)
            if not children and self.steps >= 0:
                break
            beam = sorted(children.values(), key=lambda state: state.cost)[:width] or beam
        return None

    def _finish_greedily(self, remainder: _Remainder) -> Iterator[ArcCycle]:
        """Cancel the cycles of a remainder. Arcs get middle nodes, so that none are parallel."""
        n = len(self._exits)
        middles, heads = range(n, n + len(remainder)), [head for _, head in self._arcs]
        nodes, values = range(middles.stop), list[Any](2 * remainder)
        table = Table(nodes, nodes, [*self._tails, *middles], [*middles, *heads], values)
        for weight, cycle in cancel_cycles(table, values, values[0] - values[0]):
            yield weight, [node - n for node in cycle if node >= n]

    def _subtract(self, state: _PartialSum, cycle: list[int]) -> _PartialSum:
        """Subtract as much of a cycle as fits. The cost is zero only if nothing remains."""
        remainder = list(state.remainder)
        weight = min([remainder[arc] for arc in cycle])
        for arc in cycle:
            remainder[arc] -= weight
        values = list(filter(None, remainder))
        independent = len(values) - len(set(compress(self._tails, remainder)))
        cost = independent + len(set(values))
        self.steps -= len(remainder) // 2 + 20
        return _PartialSum(cost, tuple(remainder), (*state.terms, (weight, cycle)))

    def _moves(self, remainder: _Remainder, tries: int, terms_left: int) -> Iterator[list[int]]:
        """Yield cycles for the `tries` commonest values, the heaviest first among equals.

        A state is given up if more arcs leave some node than there are terms left.
        """
        degree = Counter(compress(self._tails, remainder))
        self.steps -= len(remainder) + 20
        if max(degree.values(), default=0) > terms_left:
            return
        arcs_with: dict[HashableWeight, list[int]] = {}
        for arc in compress(range(len(remainder)), remainder):
            arcs_with.setdefault(remainder[arc], []).append(arc)
        values = sorted(arcs_with, reverse=True)
        # The only arc out of a node takes the node with it, and so removes no independent cycle.
        forks = [degree[tail] > 1 for tail in self._tails]
        repeats = [sum(map(forks.__getitem__, arcs_with[value])) for value in values]
        too_heavy = 0  # So many of the heaviest values are known to fit on no cycle.
        for k in sorted(range(len(values)), key=repeats.__getitem__, reverse=True):
            if k < too_heavy:
                continue
            weight = values[k]
            gains = {arc: _EMPTYING_GAIN if forks[arc] else 1 for arc in arcs_with[weight]}
            for value in values[:k]:
                gain = _MATCHING_GAIN if value - weight in arcs_with else _NEW_VALUE_GAIN
                for arc in arcs_with[value]:
                    gains[arc] = gain
            self.steps -= len(gains)
            cycles = list(filter(None, self._cycles(gains, arcs_with[weight])))
            yield from cycles
            if cycles:
                tries -= 1
            elif self._fixed_order:
                too_heavy = k + 1
            if not tries or self.steps < 0:
                return

    def _cycles(self, gains: dict[int, int], starts: list[int]) -> Iterator[list[int]]:
        """Yield cycles of high gain, or empty lists. `starts` are arcs that they should empty."""
        if order := self._fixed_order:
            self.steps -= len(self._arcs) + 20
            yield (best := best_cycle(self._exits, order, gains))
            # Another cycle may do as well, through one of the arcs that the best has missed.
            if best and (missed := set(starts).difference(best)):
                self.steps -= len(self._arcs) + 20
                insisting = {**gains, min(missed): _EMPTYING_GAIN * len(gains)}
                yield best_cycle(self._exits, order, insisting)
            return
        exits = self._exits_by_gain(gains)
        for start in starts[:_MOST_STARTS]:
            self.steps -= 2 * len(gains) + len(exits) + 20
            root, head = self._arcs[start]
            forced = [*exits[:root], [(start, head)], *exits[root + 1 :]]
            yield best_cycle(forced, postorder(forced, root), gains)

    def _exits_by_gain(self, gains: dict[int, int]) -> Exits:
        """List the usable arcs out of each node, so that a depth-first search follows the best."""
        exits: list[list[tuple[int, int]]] = [[] for _ in self._exits]
        for arc in sorted(gains, key=gains.__getitem__, reverse=True):
            tail, head = self._arcs[arc]
            exits[tail].append((arc, head))
        return exits


def postorder(exits: Exits, root: int) -> list[int]:
    """List the nodes that the root reaches, in the order that a depth-first search leaves them."""
    order, seen, stack = [], {root}, [(root, iter(exits[root]))]
    while stack:
        for _, head in stack[-1][1]:
            if head not in seen:
                seen.add(head)
                stack.append((head, iter(exits[head])))
                break
        else:
            order.append(stack.pop()[0])
    return order


def order_if_on_every_cycle(exits: Exits, root: int) -> list[int] | None:
    """Return the `postorder` if every cycle of a strongly connected graph has the root on it."""
    order = postorder(exits, root)
    place = {node: k for k, node in enumerate(order)}
    heads = ((node, head) for node in order for _, head in exits[node] if head != root)
    return order if all(place[head] < place[node] for node, head in heads) else None


def best_cycle(exits: Exits, order: list[int], gains: Mapping[int, int]) -> list[int]:
    """List the arcs of the cycle of most gain through the last node of a postorder, if any.

    This is dynamic programming, on the arcs in `gains` alone. The best cycle is NP-hard to find in
    general, so the arcs that lead backwards in the depth-first order are ignored, apart from those
    into the root. If every cycle passes through the root, as in an acyclic flow, nothing is ignored
    and the cycle is the best there is.
    """
    root = order[-1]
    gain_from = {root: 0}  # The most that can be gained on the way from a node to the root.
    exit_of: dict[int, tuple[int, int]] = {}
    for node in order:
        most = None
        for arc, head in exits[node]:
            if arc in gains and head in gain_from:
                gain = gains[arc] + gain_from[head]
                if most is None or gain > most:
                    most, exit_of[node] = gain, (arc, head)
        if most is not None:
            gain_from[node] = most
    if root not in exit_of:
        return []
    arc, node = exit_of[root]
    cycle = [arc]
    while node != root:
        arc, node = exit_of[node]
        cycle.append(arc)
    return cycle
