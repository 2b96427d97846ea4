"""Recover a planted decomposition, a sum of few permutations, by constraint propagation.

Many cells of such a sum lie under one term alone, so the commonest values are the weights. Every
line holds each weight once. So, as in a sudoku, a cell that can be written in just one way as a sum
of weights that its row and its column still lack is taken to be that sum. A guess can be wrong, so
only the permutations that come out complete are kept.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from itertools import count, islice
from math import comb
from operator import add
from typing import TypeVar

from ordgroups.decompositions.algorithms.matchings import WeightedPermutations, min_cost_assignment
from ordgroups.decompositions.fewest.hashable_weights import HashableWeight
from ordgroups.decompositions.fewest.permutation_beam import CellsByRow, Remainder

Key = TypeVar("Key")

_MIN_OCCURRENCES = 3  # A value that is rarer than this is not taken for a weight.
_MAX_SUBSETS = 3000  # A cell is passed over if it would need more sets of weights to be tried.


def _guess_weights(lines: CellsByRow, values: Remainder) -> Counter[HashableWeight]:
    """Guess the weights, with their multiplicities, from the commonest values.

    Values are taken as long as they fit into the line sum. What is left of it is one more weight.
    """
    n = len(lines)
    left: HashableWeight = reduce(add, (values[cell] for cell in lines[0].values()))
    found: Counter[HashableWeight] = Counter()
    common = Counter(values).most_common(2 * n)
    for value, times in common:
        # A value that is a sum of two weights is far rarer than the last true weight.
        if (
            times < _MIN_OCCURRENCES
            or not value <= left
            or (found and 3 * times < common[len(found) // 2][1])
        ):
            break
        found[value], left = 1, left - value
    if left and found:
        found[left] += 1
    return found


def _ways_to_sum(
    target: HashableWeight, size: int, weights: list[HashableWeight]
) -> Iterator[tuple[HashableWeight, ...]]:
    """Yield each way to write the target as a sum of `size` of the ascending weights."""
    if size == 1:
        if target in weights:
            yield (target,)
        return
    for k, weight in enumerate(weights):
        if not weight <= (rest := target - weight):
            return
        if k == 0 or weight != weights[k - 1]:
            yield from ((weight, *way) for way in _ways_to_sum(rest, size - 1, weights[k + 1 :]))


def planted_terms(
    lines: CellsByRow, values: Remainder, steps: int
) -> tuple[WeightedPermutations, int]:
    """Return some terms that fit under the matrix together, and the steps that are left."""
    weights, n = _guess_weights(lines, values), len(lines)
    # The weights that are not yet placed in each row and in each column.
    in_row, in_column = [weights.copy() for _ in lines], [weights.copy() for _ in lines]
    # For each weight, how often it has been placed in each row and column.
    placed: dict[HashableWeight, list[dict[int, int]]] = {w: [{} for _ in lines] for w in weights}
    waiting = [(i, j, values[cell]) for i, line in enumerate(lines) for j, cell in line.items()]
    for size in count(1):  # First the cells that are one weight, then sums of two, and so on.
        unsolved = []
        for i, j, value in waiting:
            row, column = in_row[i], in_column[j]
            summands, steps = _unique_summands(value, size, row, column, steps)
            if not summands:
                unsolved.append((i, j, value))
            for weight in summands:
                placed[weight][i][j] = placed[weight][i].get(j, 0) + 1
                _remove_one(row, weight)
                _remove_one(column, weight)
        waiting = unsolved
        if not waiting or steps <= 0 or size > min(max(map(len, in_row)), n):
            break
    return [term for w, cells in placed.items() for term in _permutations_within(w, cells)], steps


def _unique_summands(
    value: HashableWeight,
    size: int,
    row: Counter[HashableWeight],
    column: Counter[HashableWeight],
    steps: int,
) -> tuple[tuple[HashableWeight, ...], int]:
    """Write a value as a sum of `size` weights that both its row and its column still lack.

    Return those weights and the steps that are left. No weights are returned unless there is
    exactly one way, and it can be found within the steps.
    """
    if size == 1:
        lacking = [value] if value in row and value in column else []
    else:
        lacking = sorted((row & column).elements())
    tries = comb(len(lacking), size - 1)
    steps -= len(row) + min(tries, _MAX_SUBSETS)
    if tries > _MAX_SUBSETS or steps <= 0:
        return (), steps
    ways = list(islice(_ways_to_sum(value, size, lacking), 2))
    return (ways[0] if len(ways) == 1 else ()), steps


def _remove_one(counts: dict[Key, int], key: Key) -> None:
    """Lower a count by one, and delete its key at zero."""
    counts[key] -= 1
    if not counts[key]:
        del counts[key]


def _permutations_within(
    weight: HashableWeight, placed: list[dict[int, int]]
) -> WeightedPermutations:
    """Take every complete permutation out of the cells on which one weight was placed.

    There may be several, since two terms may have the same weight.
    """
    terms = []
    while permutation := min_cost_assignment(placed)[0]:
        terms.append((weight, tuple(permutation)))
        for line, j in zip(placed, permutation):
            _remove_one(line, j)
    return terms
