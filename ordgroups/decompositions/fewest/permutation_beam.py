"""Beam search for a short Birkhoff decomposition.

A state is what remains of the matrix, and a move subtracts one weighted permutation. At each depth
only the states of least heuristic cost are kept. That cost is nearly a sum over the entries (see
`cost_models`), so for a given weight the best permutation solves an assignment problem. It is
abandoned as soon as it is too costly to enter the beam.

Work is counted in steps, so the answer does not depend on the machine. The constants that are
subtracted from `steps` estimate what each part takes.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import Counter
from heapq import heappush, heappushpop
from itertools import compress
from operator import itemgetter, mul
from typing import Any, NamedTuple

from ordgroups._support.progress import Advance
from ordgroups.decompositions.algorithms.matchings import (
    BottleneckMatching,
    WeightedPermutations,
    min_cost_assignment,
)
from ordgroups.decompositions.fewest.cost_models import (
    AVERAGE_SIZE,
    LARGEST_SIZE,
    CostModel,
    rarity,
    unique_entry_costs,
)
from ordgroups.decompositions.fewest.hashable_weights import HashableWeight

# What is still to be decomposed: the value of each cell. The cells are numbered row by row.
Remainder = tuple[HashableWeight, ...]
# `lines[row][column]` is the number of the cell there. Entries that start at zero have none.
CellsByRow = list[dict[int, int]]
# An entry above the weight being tried: its column, its value, its size, and the cost it now has.
_HeavyEntry = tuple[int, HashableWeight, int, int]


class _Move(NamedTuple):
    """A term that was subtracted, linked to the move before it, which is `None` for the first."""

    weight: HashableWeight
    permutation: tuple[int, ...]
    earlier: _Move | None


class _State(NamedTuple):
    """A remainder, with its heuristic cost and the last move that led to it, if any."""

    cost: int
    remainder: Remainder
    last: _Move | None


def steps_per_state(lines: CellsByRow) -> int:
    """Estimate the steps that it takes to expand one state."""
    return 6 * sum(map(len, lines)) + 2 * len(lines) ** 2 + 40 * len(lines) + 100


class BeamSearch:
    """One beam search, whose width is set at each depth to fit the steps that are left.

    Attributes:
        lines: The cells of each row, by column.
        rows: The row of each cell.
        columns: The column of each cell.
        steps: What is left of the budget. `advance` is told what is spent, for a progress bar.
    """

    def __init__(self, lines: CellsByRow, model: CostModel, steps: int, advance: Advance) -> None:
        self.lines, self._model, self._advance, self.steps = lines, model, advance, steps
        self.rows = [row for row, line in enumerate(lines) for _ in line]
        self.columns = [column for line in lines for column in line]

    def run(self, start: Remainder, fewer_than: int) -> WeightedPermutations | None:
        """Return a decomposition with fewer terms than `fewer_than`, or `None` if none is found."""
        states = [_State(0, start, None)]
        steps_each = steps_per_state(self.lines)
        overdraft = self.steps // 4  # How far the budget may be overrun to finish.
        for terms_left in range(fewer_than - 1, 0, -1):
            before, done = self.steps, 0
            next_beam = _NextBeam(self, self._model, states, steps_each, terms_left)
            for state in states:
                if done and next_beam.children and before - self.steps > next_beam.allowance:
                    break
                if self.steps < -overdraft:
                    return None
                done += 1
                if last := _Expansion(self, next_beam, state).expand(terms_left):
                    return _terms_of(last)
            self._advance(before - self.steps)
            steps_each = (before - self.steps) // done
            states = sorted(next_beam.children.values(), key=itemgetter(0))[: next_beam.width]
            if not states:
                break
        return None


class _NextBeam:
    """Collects the best states after one more move, and sets the scale on which they compare.

    Attributes:
        costs: The parameters of the cost model at this depth.
        unique_costs: By size, the cost of an entry that equals no other.
        unit: The value that is scaled to `AVERAGE_SIZE`.
        crowding: `costs.crowding`, over the square root of the mean number of entries in a row.
        allowance: The steps that this depth may spend.
        width: How many states are kept.
        children: The states found so far, by their remainder.
        cutoff: The cost that a new state must beat to be among the best `width`.
    """

    def __init__(
        self,
        search: BeamSearch,
        model: CostModel,
        states: list[_State],
        steps_each: int,
        terms_left: int,
    ) -> None:
        best = list(map(int, filter(None, states[0].remainder)))
        mean = sum(best) // len(best)
        self.costs = model(rarity(mean, len(best)))
        self.unique_costs = unique_entry_costs(model, rarity(mean, len(best)))
        largest = max(max(map(int, state.remainder)) for state in states)
        self.unit = max(mean, largest * AVERAGE_SIZE // LARGEST_SIZE + 1)
        self.crowding = self.costs.crowding * 16 // math.isqrt(256 * len(best) // len(search.lines))
        self.allowance = (
            max(search.steps, 0) * self.costs.pace // (100 * terms_left + self.costs.pace)
        )
        self.width = 5 * self.allowance // (4 * steps_each) + 1
        self.children: dict[Remainder, _State] = {}
        self._best_costs: list[int] = []  # The negated costs of the best `width` children.
        self.cutoff: float = math.inf

    def admit(self, child: _State) -> None:
        """Add a state, and lower the cutoff if the beam is full."""
        self.children[child.remainder] = child
        if len(self._best_costs) < self.width:
            heappush(self._best_costs, -child.cost)
        else:
            heappushpop(self._best_costs, -child.cost)
        if len(self._best_costs) == self.width:
            self.cutoff = -self._best_costs[0]


class _Expansion:
    """Generates the moves from one state, and holds the tallies that they share."""

    def __init__(self, search: BeamSearch, next_beam: _NextBeam, state: _State) -> None:
        self._search, self._next_beam, self._state = search, next_beam, state
        remainder, unit, costs = state.remainder, next_beam.unit, next_beam.costs
        # Each cell's value on the scale of the cost tables, and how many cells have each value.
        self._sizes = [x * AVERAGE_SIZE // unit for x in map(int, remainder)]
        self._counts = Counter(filter(None, remainder))
        self._size_of = dict(zip(remainder, self._sizes))
        # The number of nonzero entries in each row and in each column.
        self._in_row, self._in_column = [0] * len(search.lines), [0] * len(search.lines)
        self._cells = list(compress(range(len(remainder)), remainder))
        for cell in self._cells:
            self._in_row[search.rows[cell]] += 1
            self._in_column[search.columns[cell]] += 1
        self._cells.sort(key=remainder.__getitem__)  # The nonzero cells, lightest first.
        self._cost = (  # That of this remainder, on the scale of the next beam.
            sum(map(costs.mass.__getitem__, self._sizes))
            + sum(map(costs.distinct.__getitem__, map(self._size_of.__getitem__, self._counts)))
            + self._line_cost(self._in_row, self._in_column)
        )
        self._heavy_entries: list[list[_HeavyEntry]] = [[] for _ in search.lines]
        search.steps -= 2 * len(remainder) + 60

    def _line_cost(self, in_row: list[int], in_column: list[int]) -> int:
        """Return the cost of the number of entries, and of their uneven spread over the lines."""
        entries, next_beam = sum(in_row), self._next_beam
        squares = sum(map(mul, in_row, in_row)) + sum(map(mul, in_column, in_column))
        unevenness = squares - 2 * entries**2 // len(in_row)
        return next_beam.costs.entry * entries + next_beam.crowding * unevenness

    def expand(self, terms_left: int) -> _Move | None:
        """Offer moves to the next beam, heaviest first. Return a move only if it leaves nothing.

        A state is given up if some line has more entries than there are terms left.
        """
        if max(self._in_row) > terms_left or max(self._in_column) > terms_left:
            return None
        values = sorted(self._counts)
        weights = values[: bisect_right(values, self._bottleneck_weight())]
        heavy = weights[: -self._next_beam.costs.heavy_tries - 1 : -1]
        del weights[-len(heavy) :]
        for weight in heavy + sorted(self._promising_weights(weights, values), reverse=True):
            if last := self._try_weight(weight):
                return last
        return None

    def _bottleneck_weight(self) -> HashableWeight:
        """Return the largest weight that fits on some permutation."""
        search, values = self._search, list[Any](self._state.remainder)
        n, zero = len(search.lines), values[0] - values[0]
        matching = BottleneckMatching(n, search.rows, search.columns, values, zero)
        matching.complete()
        search.steps -= len(self._cells) // 2 + 10 * n
        weight: HashableWeight = matching.threshold
        return weight

    def _promising_weights(
        self, weights: list[HashableWeight], values: list[HashableWeight]
    ) -> list[HashableWeight]:
        """Choose the weights that equal many entries, or many differences of entries."""
        costs, counts, size_of = self._next_beam.costs, self._counts, self._size_of
        repeat = costs.repeat_score * AVERAGE_SIZE
        score = {w: repeat * counts[w] + costs.size_score * size_of[w] for w in reversed(weights)}
        best = sorted(score, key=score.__getitem__, reverse=True)[: costs.shortlist]
        self._search.steps -= len(weights) // 2
        for w in best if len(best) > costs.ranked_tries else ():
            larger = values[bisect_right(values, w) :]
            score[w] += (
                costs.difference_score * AVERAGE_SIZE * len([x for x in larger if x - w in counts])
            )
            self._search.steps -= len(larger) // 3 + 5
        return sorted(best, key=score.__getitem__, reverse=True)[: costs.ranked_tries]

    def _try_weight(self, weight: HashableWeight) -> _Move | None:
        """Find the best permutation for a weight, offer it, and return what `_offer` does.

        The weights must come in descending order, since entries move from `_cells` to
        `_heavy_entries` for good.
        """
        search, next_beam, remainder = self._search, self._next_beam, self._state.remainder
        rows, columns, n = search.rows, search.columns, len(search.lines)
        mass, distinct = next_beam.costs.mass, next_beam.costs.distinct
        cells, sizes, counts = self._cells, self._sizes, self._counts
        heavy_entries = self._heavy_entries
        stop = bisect_right(cells, weight, key=remainder.__getitem__)
        for cell in cells[stop:]:
            x, size = remainder[cell], sizes[cell]
            saving = mass[size] + distinct[size] if counts[x] == 1 else mass[size]
            heavy_entries[rows[cell]].append((columns[cell], x, size, saving))
        del cells[stop:]
        weight_size, unique_costs = self._size_of[weight], next_beam.unique_costs
        # By row and column, the change in cost if the permutation passes through that entry.
        changes = [
            {
                j: (mass if x - weight in counts else unique_costs)[size - weight_size] - saving
                for j, x, size, saving in row
            }
            for row in heavy_entries
        ]
        usual, repeats = 2 * sum(self._in_row) // n + 1, counts[weight]
        for cell in cells[-repeats:]:  # These equal the weight, and would be emptied.
            i, j = rows[cell], columns[cell]
            crowding = 2 * next_beam.crowding * (self._in_row[i] + self._in_column[j] - usual)
            saving = mass[weight_size] + distinct[weight_size] // repeats
            changes[i][j] = -(saving + next_beam.costs.entry + crowding)
        permutation, work = min_cost_assignment(changes, next_beam.cutoff - self._cost)
        search.steps -= sum(map(len, changes)) + work + 8 * n + 20
        return self._offer(permutation) if permutation else None

    def _offer(self, permutation: list[int]) -> _Move | None:
        """Subtract as much of the permutation as fits, and admit the result if it is good enough.

        Return the move if it leaves nothing, and otherwise `None`.
        """
        search, next_beam, remainder = self._search, self._next_beam, list(self._state.remainder)
        cells = [line[j] for line, j in zip(search.lines, permutation)]
        weight = min([remainder[cell] for cell in cells])
        weight_size, counts = self._size_of[weight], self._counts
        mass, distinct = next_beam.costs.mass, next_beam.costs.distinct
        in_row, in_column = self._in_row[:], self._in_column[:]
        cost = self._cost - self._line_cost(in_row, in_column)
        new_counts: dict[HashableWeight, int] = {}  # Only for the values whose count changes.
        for i, cell in enumerate(cells):
            x, size = remainder[cell], self._sizes[cell]
            remainder[cell] = rest = x - weight
            cost += mass[size - weight_size] - mass[size]
            new_counts[x] = count = new_counts.get(x, counts[x]) - 1
            cost -= 0 if count else distinct[size]
            if rest:
                new_counts[rest] = count = new_counts.get(rest, counts.get(rest, 0)) + 1
                cost += distinct[size - weight_size] if count == 1 else 0
            else:
                in_row[i] -= 1
                in_column[permutation[i]] -= 1
        search.steps -= 6 * len(cells) + len(remainder) // 6 + 30
        move = _Move(weight, tuple(permutation), self._state.last)
        if not any(in_row):
            return move
        cost += self._line_cost(in_row, in_column)
        if cost < next_beam.cutoff and (key := tuple(remainder)) not in next_beam.children:
            next_beam.admit(_State(cost, key, move))
        return None


def _terms_of(chain: _Move | None) -> WeightedPermutations:
    """List the terms of a chain of moves, from the last to the first."""
    terms = []
    while chain:
        weight, permutation, chain = chain
        terms.append((weight, permutation))
    return terms
