"""Proven lower bounds on the number of terms: permutations, or paths and circuits.

A *line* is a set of entries that no term meets twice. For permutations it is a row or a column,
which a full permutation meets exactly once. For circuits it is the arcs into a node, the arcs out
of a node, or a directed cut. So the longest line is a first bound.

Two arguments raise it. One counts how often the entries must be covered. The other compares two
lines. A *block* is a nonempty subset of one line together with a subset of the other that has the
same sum. The fewer disjoint blocks two lines hold, the more terms the matrix needs. The proofs are
in docs/mathematics.md.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, combinations, groupby
from operator import itemgetter
from typing import Generic

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.contraction import (
    ContractedGraph,
    ValuedArc,
    biconnected_components,
)
from ordgroups.decompositions.algorithms.push_relabel import heaviest_directed_cut
from ordgroups.errors import UndecidedError
from ordgroups.groups.protocol import E

_COMPARED_LINES = 32  # Only this many of the longest lines are compared in pairs.
_COMPARED_NODE_LINES = 24  # The same, for the lines at the nodes of a graph.
_MAX_ENTRIES_FOR_SUBSETS = 9  # The subsets of a line are listed only if it is this short.
_PERMUTATION_BUDGET = 2_000_000  # The steps that a bound may spend on comparing lines.
_WALK_BUDGET = 1_000_000  # The same, for all the pieces of a flow together.
_MAX_ENTRIES_FOR_PAIRS = 400  # Sums of two entries are tried only in a matrix this small.
_MAX_ARCS_FOR_MORE_CUTS = 300  # A larger piece gets one directed cut, and not one for each line.
_MAX_SUBSETS = 2**13  # Two lists with more subsets than this between them are not searched.
_STEPS_PER_SUBSET = 4  # What it costs to add up and sort a subset, beside a step of the search.
OUTSIDE = 0  # The node that is added to a flow. Node v of the table becomes node v + 1.


def term_count_lower_bound(table: Table[E], meets_every_line: bool, enough: int) -> int:
    """Return a number of terms that every decomposition of the table needs.

    Args:
        table: The positive entries of the matrix.
        meets_every_line: Whether the terms are full permutations, which allows more arguments.
        enough: The costlier arguments are tried only while the bound is below this.
    """
    longest = _longest_lines(table)
    if not longest:
        return 0
    bound = len(longest[0])
    # With only as many terms as a line has entries, those entries are the weights. So two such
    # lines that differ need one term more.
    if any(len(line) == bound and line != longest[0] for line in longest):
        bound += 1
    if meets_every_line:
        for first, second in combinations(longest, 2):
            # A block is a pair of equal entries, or has at least three. See `_two_line_bound`.
            pairs, ours, theirs = _without_equal_pairs(first, second)
            unpaired = len(ours) + len(theirs)
            bound = max(bound, pairs + unpaired - unpaired // 3)
    with suppress(UndecidedError):
        if bound < enough:
            cells = min(len(set(table.i)), len(set(table.j)))
            bound = _covering_bound(sorted(table.values), cells, bound)
        if bound < enough and meets_every_line:
            short = [line for line in longest if len(line) <= _MAX_ENTRIES_FOR_SUBSETS]
            bound = _two_line_bound(short, bound, enough, [_PERMUTATION_BUDGET])
    return bound


def _longest_lines(table: Table[E]) -> list[list[E]]:
    """List the rows and columns with the most entries, longest first, each in ascending order."""
    lines: dict[tuple[str, int], list[E]] = {}
    for i, j, value in zip(table.i, table.j, table.values):
        lines.setdefault(("row", i), []).append(value)
        lines.setdefault(("column", j), []).append(value)
    by_length = sorted(lines.values(), key=len, reverse=True)
    return [sorted(line) for line in by_length[:_COMPARED_LINES]]


def walk_count_lower_bound(table: Table[E], zero: E, enough: int) -> int:
    """Return a number of terms that every decomposition into paths and circuits needs.

    A path leads from a surplus to a deficit, so for a balanced table this counts circuits alone.
    The flow is reduced to balanced pieces that share no term, and their bounds add up.

    Args:
        table: A graph: row v and column v are one node. Only positive entries count.
        zero: The zero of the group.
        enough: The costlier arguments are tried only while the bound is below this.
    """
    try:
        arcs = _balanced_arcs(table, zero)
    except UndecidedError:
        # It is not known where paths may end, but each term still leaves a node at most once.
        rows = Counter(i for i, x in zip(table.i, table.values) if x > zero)
        return max(rows.values(), default=0)
    graph = ContractedGraph([(tail, head) for tail, head, _ in arcs], keep=OUTSIDE)
    links = [(tail, head, arcs[k][2]) for k, (tail, head) in graph.arcs.items() if tail != head]
    loops = len(graph.arcs) - len(links)  # Each is one term.
    pieces = [_Piece(component) for component in biconnected_components(links)]
    total = loops + sum(piece.bound for piece in pieces)
    budget = [_WALK_BUDGET]
    for piece in pieces:
        if total >= enough:
            break
        others = total - piece.bound
        with suppress(UndecidedError):
            piece.count_values()
            piece.compare_lines(enough - others, budget)
        total = others + piece.bound
    return total


def _balanced_arcs(table: Table[E], zero: E) -> list[ValuedArc[E]]:
    """List the positive entries, with arcs from `OUTSIDE` to each surplus and back from a deficit.

    A path from a surplus to a deficit thus becomes a circuit through `OUTSIDE`.
    """
    arcs = [(i + 1, j + 1, x) for i, j, x in zip(table.i, table.j, table.values) if x > zero]
    surplus: dict[int, E] = {}
    for tail, head, amount in arcs:
        surplus[tail] = surplus.get(tail, zero) + amount
        surplus[head] = surplus.get(head, zero) - amount
    for node, amount in surplus.items():
        if amount > zero:
            arcs.append((OUTSIDE, node, amount))
        elif amount < zero:
            arcs.append((node, OUTSIDE, zero - amount))
    return arcs


class _Piece(Generic[E]):
    """A balanced graph without loops, and the best `bound` so far on its number of circuits.

    The first bound is the length of the longest line. Arcs are named by their positions.
    """

    def __init__(self, arcs: list[ValuedArc[E]]) -> None:
        # The root is split into a start, node 0, and an end, the last node. That opens the circuits
        # through it into paths. Any root is sound, and `OUTSIDE` is the one that all paths pass.
        degrees = Counter(tail for tail, _, _ in arcs)
        root = OUTSIDE if OUTSIDE in degrees else max(degrees, key=degrees.__getitem__)
        number = {node: k for k, node in enumerate(dict.fromkeys([root, *degrees]))}
        self.nodes = len(number)
        self.tails = [number[tail] for tail, _, _ in arcs]
        self.heads = [number[head] or self.nodes for _, head, _ in arcs]
        self.values = [value for _, _, value in arcs]
        self.lines = self._longest_lines_at_nodes()
        self.widest_cut = self._widest_cut([])
        self.bound = max(len(self.lines[0]), len(self.widest_cut))

    def _longest_lines_at_nodes(self) -> list[list[int]]:
        lines: list[list[int]] = [[] for _ in range(2 * self.nodes + 2)]
        for arc, (tail, head) in enumerate(zip(self.tails, self.heads)):
            lines[2 * tail].append(arc)
            lines[2 * head + 1].append(arc)
        return sorted(filter(None, lines), key=len, reverse=True)[:_COMPARED_NODE_LINES]

    def _widest_cut(self, preferred: list[int]) -> list[int]:
        """Return the widest of the directed cuts that hold the most of the preferred arcs."""
        weights = [1] * len(self.values)
        for arc in preferred:
            weights[arc] += len(weights)
        return heaviest_directed_cut(self.nodes + 1, self.tails, self.heads, weights)

    def count_values(self) -> None:
        """Raise the bound until that many weights could give all the different entries."""
        values = sorted(self.values)
        distinct = sum(1 for _ in groupby(values))  # k weights have 2^k − 1 nonempty subsets.
        self.bound = _covering_bound(values, self.nodes, max(self.bound, distinct.bit_length()))

    def compare_lines(self, enough: int, budget: list[int]) -> None:
        """Raise the bound towards `enough` by the two-line argument, while the budget lasts."""
        enough = min(enough, len(self.values) - self.nodes + 1)  # The cycle rank always suffices.
        if self.bound >= enough or budget[0] < 0:
            return
        lines = [self.widest_cut, *self.lines]
        if len(self.values) <= _MAX_ARCS_FOR_MORE_CUTS:
            budget[0] -= len(self.lines) * len(self.values)
            lines += map(self._widest_cut, self.lines)
        entries = [sorted(self.values[arc] for arc in line) for line in _maximal(lines)]
        self.bound = _two_line_bound(entries, self.bound, enough, budget)


def _maximal(lines: list[list[int]]) -> list[set[int]]:
    """Return the lines that lie within no other, longest first. The rest prove nothing more."""
    kept: list[set[int]] = []
    for line in sorted(lines, key=len, reverse=True):
        if not any(other.issuperset(line) for other in kept):
            kept.append(set(line))
    return kept


def _covering_bound(entries: Sequence[E], cells_per_term: int, bound: int) -> int:
    """Raise `bound` by counting how often the ascending entries must be covered.

    Together, k terms cover entries at most k × `cells_per_term` times. An entry lies under at least
    two terms unless it equals a weight. It lies under at least three unless it equals a weight, is
    a sum of two entries, or lies under a term whose weight equals no entry.
    """
    runs = [(value, len(list(equal))) for value, equal in groupby(entries)]
    # `most_frequent[k]` counts the entries that have one of the k commonest values.
    most_frequent = list(accumulate(sorted((times for _, times in runs), reverse=True), initial=0))
    not_sums = 0  # A count of entries that are known not to be a sum of two entries.
    if len(entries) <= _MAX_ENTRIES_FOR_PAIRS:
        values = [value for value, _ in runs]
        not_sums = sum(
            times for k, (x, times) in enumerate(runs) if not _is_sum_of_two(x, values[:k])
        )

    def covers_needed(k: int, new_weights: int) -> int:
        """Bound the covers from below, if `new_weights` of the k weights equal no entry."""
        covered_once = most_frequent[min(k - new_weights, len(runs))]
        return (
            2 * len(entries)
            - covered_once
            + max(not_sums - covered_once - new_weights * cells_per_term, 0)
        )

    while all(
        covers_needed(bound, new_weights) > bound * cells_per_term
        for new_weights in range(min(bound, not_sums // cells_per_term + 1) + 1)
    ):
        bound += 1
    return bound


def _is_sum_of_two(target: E, values: list[E]) -> bool:
    """Say whether the target is a sum of two of the ascending values, which may be the same."""
    low, high = 0, len(values) - 1
    while low <= high:
        if (total := values[low] + values[high]) == target:
            return True
        low, high = (low + 1, high) if total < target else (low, high - 1)
    return False


def _two_line_bound(lines: list[list[E]], bound: int, enough: int, budget: list[int]) -> int:
    """Raise `bound` towards `enough` by comparing ascending lines in pairs, within the budget.

    Take the entries of two lines as vertices. Each term that meets both is an edge, between the
    entries in which it meets them. A component has as many terms as vertices, or more, unless it is
    a tree that no other term meets. Then it has one term fewer, and is a block. So lines of p and q
    entries that hold at most γ disjoint blocks need p + q − γ terms.
    """
    for first, second in combinations(lines, 2):
        if bound >= enough or budget[0] < 0:
            break
        size = len(first) + len(second)
        if size > bound:
            bound = size - most_disjoint_blocks(first, second, size - bound, budget)
    return bound


def most_disjoint_blocks(first: list[E], second: list[E], limit: int, budget: list[int]) -> int:
    """Bound from above the number of disjoint blocks in two ascending lists, or `limit` if less.

    The bound is exact for short lists, until `budget[0]`, the work that is left, runs out.
    """
    budget[0] -= len(first) + len(second)
    pairs, first, second = _without_equal_pairs(first, second)
    size = len(first) + len(second)
    # Each further block has an entry of both lists, and at least three in all.
    parts = min(limit - pairs, len(first), len(second), size // 3)
    subsets = 2 ** len(first) + 2 ** len(second)
    if parts > 0 and subsets <= _MAX_SUBSETS:
        ours, theirs = _subsets_by_sum([first, second])
        shared = [rank for rank in ours if rank in theirs]
        budget[0] -= _STEPS_PER_SUBSET * subsets
        budget[0] -= sum(len(ours[rank]) * len(theirs[rank]) for rank in shared)
        if budget[0] >= 0:
            blocks = [a | b << len(first) for r in shared for a in ours[r] for b in theirs[r]]
            blocks.sort(key=int.bit_count)
            while not _may_split(blocks, size, parts, budget):
                parts -= 1
    return pairs + parts


def _without_equal_pairs(first: list[E], second: list[E]) -> tuple[int, list[E], list[E]]:
    """Pair off equal entries of two ascending lists. Return the count of pairs and what is left.

    Some largest family of disjoint blocks has all these pairs among its blocks.
    """
    ours: list[E] = []
    theirs: list[E] = []
    i = j = 0
    while i < len(first) and j < len(second):
        if first[i] < second[j]:
            ours.append(first[i])
            i += 1
        elif second[j] < first[i]:
            theirs.append(second[j])
            j += 1
        else:
            i, j = i + 1, j + 1
    return i - len(ours), ours + first[i:], theirs + second[j:]


def _subsets_by_sum(lines: list[list[E]]) -> list[dict[int, list[int]]]:
    """For each line, group its nonempty subsets, as bit masks, by their sum.

    Group elements need not be hashable, so a sum is named by its rank among all the sums.
    """
    sums = [
        (x, k, mask) for k, line in enumerate(lines) for mask, x in enumerate(_subset_sums(line), 1)
    ]
    subsets: list[dict[int, list[int]]] = [{} for _ in lines]
    for rank, (_, equal) in enumerate(groupby(sorted(sums, key=itemgetter(0)), itemgetter(0))):
        for _, k, mask in equal:
            subsets[k].setdefault(rank, []).append(mask)
    return subsets


def _subset_sums(line: list[E]) -> list[E]:
    """List the sums of the nonempty subsets. The subset with bit mask m is at index m − 1."""
    sums: list[E] = []
    for x in line:
        sums += [x, *[total + x for total in sums]]
    return sums


def _may_split(blocks: list[int], size: int, parts: int, budget: list[int]) -> bool:
    """Return `False` only if `size` entries certainly hold no `parts` disjoint blocks.

    This is a backtracking search. `blocks` are bit masks, the smallest sets first. `budget[0]` is
    the work that is left, and once it is spent the answer is `True`.
    """
    if parts <= 1:
        return parts < 1 or bool(blocks)
    for k, block in enumerate(blocks):
        if block.bit_count() * parts > size:
            break
        budget[0] -= len(blocks) - k
        rest = [other for other in blocks[k + 1 :] if not other & block]
        if budget[0] < 0 or _may_split(rest, size - block.bit_count(), parts - 1, budget):
            return True
    return False
