"""A beam search over residuals. A move subtracts the permutation that leaves the simplest one.

Simplicity is a sum over the entries: a concave function of the size, which rewards taking much
mass and nearly emptying entries; a charge for each nonzero entry; and a charge for each distinct
value, because repeated values betray a hidden weight. For a given weight the best permutation is
then an assignment problem.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from math import isqrt
from operator import itemgetter
from typing import NamedTuple

from ordgroups.decompositions.birkhoff.fewest.assignment import cheapest
from ordgroups.decompositions.birkhoff.fewest.numerals import Numeral
from ordgroups.decompositions.birkhoff.greedy import Terms
from ordgroups.display.progress import Advance

Residual = tuple[Numeral, ...]  # The value of each cell.
Entry = tuple[Numeral, int, int]  # A value, its column, and what removing it would save.
Lines = list[dict[int, int]]  # For each row, its cells by column.

_UNIT = 4096  # What an entry of average size costs.
_RANKED = 24  # How many weights are ranked for the values that they would match.


class Style(NamedTuple):
    """What simplicity means, and how many weights a residual tries."""

    by_size: bool
    per_entry: int
    per_value: int
    heaviest: int
    matching: int


BY_REPEATS = Style(False, _UNIT, _UNIT, heaviest=1, matching=4)
BY_MASS = Style(True, _UNIT // 2, _UNIT // 2, heaviest=3, matching=1)


class _Link(NamedTuple):
    weight: Numeral
    permutation: tuple[int, ...]
    earlier: _Link | None


class _Node(NamedTuple):
    cost: int
    residual: Residual
    last: _Link | None


class _Costs(dict[Numeral, int]):
    """The cost of an entry by its value, for one level of the search."""

    def __init__(self, style: Style, zero: Numeral, residual: Residual) -> None:
        super().__init__({zero: 0})
        self._style = style
        self.mean = sum(map(int, residual)) // (len(residual) - residual.count(zero)) + 1

    def __missing__(self, value: Numeral) -> int:
        scaled = (int(value) << 16) // self.mean if self._style.by_size else 0
        self[value] = cost = isqrt(scaled * isqrt(scaled)) + self._style.per_entry
        return cost


def move_cost(lines: Lines) -> int:
    """The steps that one move is expected to take."""
    return 2 * sum(map(len, lines)) + len(lines) ** 2 // 2 + 10 * len(lines) + 20


class Beam:
    """One search. Its width follows from the steps that are left for the levels that are left."""

    def __init__(
        self, lines: Lines, zero: Numeral, style: Style, steps: int, advance: Advance
    ) -> None:
        self._lines, self._zero, self._style, self._advance = lines, zero, style, advance
        self.steps = steps

    def search(self, start: Residual, fewer_than: int) -> Terms | None:
        """A decomposition with fewer terms than that, if one turns up within the steps."""
        nodes = [_Node(0, start, None)]
        for left in range(fewer_than - 1, 0, -1):
            costs = _Costs(self._style, self._zero, nodes[0].residual)
            before = self.steps
            children: dict[Residual, _Node] = {}
            for node in nodes:
                if self.steps <= 0 or (children and (before - self.steps) * left > before):
                    break
                for child in self._children(node, costs, left):
                    if child.residual.count(self._zero) == len(start):
                        return _unlink(child.last)
                    children[child.residual] = child
            self._advance(before - self.steps)
            nodes = sorted(children.values(), key=itemgetter(0))
            if not nodes:
                break
        return None

    def _children(self, node: _Node, costs: _Costs, left: int) -> list[_Node]:
        residual, zero, style = node.residual, self._zero, self._style
        counts = Counter(residual)
        counts[zero] += 2
        rows = self._entries(residual, costs, counts)
        self.steps -= 3 * len(residual) + 30
        if max(map(len, rows)) > left:
            return []
        tops = {j: x for x, j, _ in sorted(entry for row in rows for entry in row)}
        values = sorted(counts)[1:]
        weights = values[: bisect_right(values, min(*tops.values(), *(row[0][0] for row in rows)))]
        children: list[_Node] = []
        while weights and len(children) < style.heaviest and self.steps > 0:
            if child := self._move(node, rows, weights.pop(), costs, counts):
                children.append(child)
            elif not children:  # Feasibility is monotone in the weight, so skip well down.
                del weights[self._feasible(rows, weights) :]
        for weight in self._rank(weights, values, costs, counts):
            if child := self._move(node, rows, weight, costs, counts):
                children.append(child)
        return children

    def _entries(
        self, residual: Residual, costs: _Costs, counts: Counter[Numeral]
    ) -> list[list[Entry]]:
        """Each row's nonzero entries, heaviest first."""
        zero, lone = self._zero, self._style.per_value
        return [
            sorted(
                [
                    (x, j, costs[x] + (lone if counts[x] == 1 else 0))
                    for j, cell in line.items()
                    if (x := residual[cell]) != zero
                ],
                reverse=True,
            )
            for line in self._lines
        ]

    def _feasible(self, rows: list[list[Entry]], weights: list[Numeral]) -> int:
        """How many of the ascending weights fit on some permutation."""
        low, high, stride = 0, len(weights), 1
        while low < high:
            k = max(high - stride, (low + high) // 2)
            allowed = [{j: 0 for x, j, _ in row if weights[k] <= x} for row in rows]
            self.steps -= sum(map(len, rows)) + 10 * len(rows)
            low, high, stride = (
                (low, k, 2 * stride) if cheapest(allowed) is None else (k + 1, high, 1)
            )
        return low

    def _rank(
        self, weights: list[Numeral], values: list[Numeral], costs: _Costs, counts: Counter[Numeral]
    ) -> list[Numeral]:
        """The weights that equal many entries, or many differences of entries."""
        style = self._style
        repeat = style.per_entry + style.per_value
        mass = len(self._lines) * _UNIT // 2 if style.by_size else 0
        score = {w: repeat * counts[w] + mass * int(w) // costs.mean for w in reversed(weights)}
        best = sorted(score, key=score.__getitem__, reverse=True)
        best = best[: 4 if style.by_size else _RANKED]
        for w in best:
            larger = values[bisect_right(values, w) :]
            score[w] += style.per_value * len([x for x in larger if x - w in counts]) // 3
            self.steps -= len(larger) // 3 + 5
        return sorted(best, key=score.__getitem__, reverse=True)[: style.matching]

    def _move(
        self,
        node: _Node,
        rows: list[list[Entry]],
        weight: Numeral,
        costs: _Costs,
        counts: Counter[Numeral],
    ) -> _Node | None:
        new_value = self._style.per_value
        changes = []
        for row in rows:
            change = {}
            for x, j, saving in row:
                if x < weight:
                    break
                rest = x - weight
                change[j] = costs[rest] - saving + (0 if rest in counts else new_value)
            changes.append(change)
        n = len(rows)
        self.steps -= sum(map(len, changes)) * (2 + n // 8) + len(node.residual) // 2 + 10 * n
        permutation = cheapest(changes)
        if permutation is None:
            return None
        residual = list(node.residual)
        cells = [line[j] for line, j in zip(self._lines, permutation)]
        weight = min([residual[cell] for cell in cells])
        for cell in cells:
            residual[cell] -= weight
        cost = sum(map(costs.__getitem__, residual)) + new_value * len(set(residual))
        return _Node(cost, tuple(residual), _Link(weight, tuple(permutation), node.last))


def _unlink(chain: _Link | None) -> Terms:
    terms = []
    while chain:
        weight, permutation, chain = chain
        terms.append((weight, permutation))
    return terms
