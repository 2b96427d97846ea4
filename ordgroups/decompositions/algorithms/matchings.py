"""Perfect matchings of rows to columns: the bottleneck matching, and the one of least cost.

`BottleneckMatching` makes the least matched entry as large as possible, in any ordered group, and
`greedy_permutations` subtracts one such matching after another. `min_cost_assignment` solves the
assignment problem in integers.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import compress
from math import isqrt
from typing import Generic

from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.groups.protocol import E

# Pairs of a weight and a permutation, which gives the column of each row.
WeightedPermutations = list[tuple[E, tuple[int, ...]]]


def greedy_permutations(
    table: Table[E], values: list[E], floor: E, adjust: Callable[[list[int]], None] | None = None
) -> Iterator[tuple[E, tuple[int, ...]]]:
    """Subtract permutations from `values` in place, and yield `(weight, permutation)` for each.

    They come heaviest first, until no permutation fits on the entries above `floor`. `adjust` may
    change each permutation in place, to another on which the same weight fits.
    """
    matching = BottleneckMatching(len(table.rows), table.i, table.j, values, floor)
    while len(table.rows) and matching.complete():
        if adjust:
            adjust(matching.column_of)
        if matching.threshold - matching.threshold > floor:
            raise group_law_error(matching.threshold)
        yield matching.threshold, tuple(matching.column_of)
        matching.subtract()


class BottleneckMatching(Generic[E]):
    """A bottleneck matching of n rows to n columns, kept up as terms are subtracted.

    This is the threshold method, with one breadth-first search for an augmenting path per unmatched
    row. The bipartite graph holds the entries at or above a threshold. The threshold falls only
    when an unmatched row has no augmenting path, which by Hall's theorem shows that no perfect
    matching lies above it. So the least entry of the matching is the threshold, and is the largest
    possible. When a term is subtracted, the matching is repaired and not built again.

    A row tries its newest edges first. They are its lightest, so a term nearly empties them and
    leaves the heavy entries whole for later terms, which makes the decomposition much shorter.

    Cell k lies at (`rows[k]`, `columns[k]`) and holds `values[k]`. Cells at or below `floor` are
    ignored. Call `complete` and `subtract` in turn. The second changes `values` in place.

    Attributes:
        column_of: The column of each row, once `complete` has succeeded.
        threshold: The least matched entry, at the same time.
    """

    def __init__(
        self, n: int, rows: list[int], columns: list[int], values: list[E], floor: E
    ) -> None:
        self._rows, self._columns, self._values, self._floor = rows, columns, values, floor
        self._below_threshold = BatchedQueue(
            [k for k, x in enumerate(values) if x > floor], values, n
        )
        # The cells at or above the threshold, by row and then column, in the order of arrival.
        self._graph: list[dict[int, int]] = [{} for _ in range(n)]
        self._unmatched = list(range(n))
        self._row_of = [-1] * n
        self.column_of = [-1] * n
        self.threshold = floor
        if n:
            self._lower_threshold({0: -1})  # Until row 0 has an edge.

    def complete(self) -> bool:
        """Match every row. Return `False` if no perfect matching lies above the floor."""
        graph, row_of, column_of = self._graph, self._row_of, self.column_of
        waiting = []
        for row in self._unmatched:
            for column in reversed(graph[row]):
                if row_of[column] < 0:
                    row_of[column], column_of[row] = row, column
                    break
            else:
                waiting.append(row)
        self._unmatched = []
        free = {column for column, row in enumerate(row_of) if row < 0} if waiting else set()
        return all(self._augment(row, free) for row in waiting)

    def _augment(self, root: int, free: set[int]) -> bool:
        """Match the row `root` by an augmenting path to one of the `free` columns.

        The search is breadth first, and lowers the threshold whenever it is stuck. It returns
        `False` if the threshold can fall no further.
        """
        graph, row_of, has_no_free_column = self._graph, self._row_of, free.isdisjoint
        parent = {root: -1}  # For each row that is reached, the row that wants its column.
        queue = [root]
        while queue:
            for row in queue:
                if not has_no_free_column(graph[row]):
                    return self._flip_path(row, free, parent)
            for row in queue:
                for column in reversed(graph[row]):
                    owner = row_of[column]
                    if owner not in parent:
                        parent[owner] = row
                        if not has_no_free_column(graph[owner]):
                            return self._flip_path(owner, free, parent)
                        queue.append(owner)
            queue = self._lower_threshold(parent)
        return False

    def _flip_path(self, row: int, free: set[int], parent: dict[int, int]) -> bool:
        """Give the row a free column, and pass each old column on along the path to the root."""
        row_of, column_of = self._row_of, self.column_of
        column = next(filter(free.__contains__, reversed(self._graph[row])))
        free.remove(column)
        while row >= 0:
            row_of[column] = row
            column_of[row], column = column, column_of[row]
            row = parent[row]
        return True

    def _lower_threshold(self, reached: dict[int, int]) -> list[int]:
        """Lower the threshold until some reached rows gain an edge, and return those rows."""
        graph, rows, columns, values = self._graph, self._rows, self._columns, self._values
        heaviest = self._below_threshold.heaviest
        gained: list[int] = []
        while not gained and (heaviest or self._below_threshold.refill()):
            self.threshold = level = values[heaviest[-1]]
            if len(heaviest) > 1 and values[heaviest[-2]] == level:
                cut = bisect_left(heaviest, level, key=values.__getitem__)
                cells, heaviest[cut:] = heaviest[cut:], []
            else:
                cells = [heaviest.pop()]
            for cell in cells:
                row = rows[cell]
                graph[row][columns[cell]] = cell
                if row in reached:
                    gained.append(row)
        return gained

    def subtract(self) -> None:
        """Lower the matched entries by the threshold, and unmatch those that fall below it.

        The caller may first have changed `column_of` to another perfect matching of the graph.
        """
        graph, values, weight, floor = self._graph, self._values, self.threshold, self._floor
        kept: list[int] = []
        fallen: list[int] = []
        for cell in map(dict.pop, graph, self.column_of):
            values[cell] = rest = values[cell] - weight
            if rest > floor:
                (fallen if rest < weight else kept).append(cell)
        self._below_threshold.push_all(fallen)
        self._row_of = [-1] * len(graph)
        unmatched = [True] * len(graph)
        for cell in kept:
            row, column = self._rows[cell], self._columns[cell]
            graph[row][column], self._row_of[column], unmatched[row] = cell, row, False
        self._unmatched = list(compress(range(len(graph)), unmatched))


class BatchedQueue(Generic[E]):
    """A queue of the cells of an n × n matrix, heaviest first, using only `<` on their values.

    Sorting in batches is quicker here than a heap. The list `heaviest` holds the cells from a
    cutoff up, in ascending order, and the caller pops them off its end. The lighter cells wait
    unsorted until it is empty and the caller asks for a `refill`.
    """

    _cutoff: E  # The least value that belongs in `heaviest`. The first `refill` sets it.

    def __init__(self, cells: list[int], values: list[E], n: int) -> None:
        self._values = values
        self._lighter = cells
        self._batch_size = 2 * isqrt(n * len(cells)) + 1
        self.heaviest: list[int] = []

    def refill(self) -> bool:
        """Move the next batch into the empty `heaviest`. Return `False` if no cell is left."""
        lighter, value = self._lighter, self._values.__getitem__
        if not lighter:
            return False
        lighter.sort(key=value)
        self._cutoff = value(lighter[max(len(lighter) - self._batch_size, 0)])
        cut = bisect_left(lighter, self._cutoff, key=value)
        self.heaviest += lighter[cut:]
        del lighter[cut:]
        return True

    def push_all(self, cells: list[int]) -> None:
        """Add cells to the queue. `refill` must have been called before."""
        values, cutoff, before = self._values, self._cutoff, len(self.heaviest)
        for cell in cells:
            (self._lighter if values[cell] < cutoff else self.heaviest).append(cell)
        if len(self.heaviest) > before:
            self.heaviest.sort(key=values.__getitem__)


def min_cost_assignment(
    costs: list[dict[int, int]], limit: float = math.inf
) -> tuple[list[int] | None, int]:
    """Find a perfect matching of least cost, and count the steps that this takes.

    This is the Hungarian method (Kuhn, 1955), with shortest augmenting paths. SciPy's solver is not
    used, because SciPy is optional and would round the costs.

    `costs[row]` maps each allowed column to its cost. The matching is returned as the column of
    each row, or as `None` if none costs `limit` or less. The prices of the columns are the dual
    variables, which keep the reduced costs nonnegative.
    """
    n = len(costs)
    price, row_of, column_of = [0] * n, [-1] * n, [-1] * n
    lower_bound, work = 0, 0  # No matching costs less than `lower_bound`.

    # Give each row its cheapest column, if that is still free.
    waiting = []
    for row, line in enumerate(costs):
        if not line:
            return None, work
        column = min(line, key=line.__getitem__)
        lower_bound += line[column]
        if row_of[column] < 0:
            row_of[column], column_of[row] = row, column
        else:
            waiting.append((row, line[column]))
    if lower_bound > limit:
        return None, work

    # Match each other row by Dijkstra's algorithm over the columns. This is the inner loop of the
    # beam search, so it stays in one function.
    for root, already_counted in waiting:
        frontier = {j: cost - price[j] for j, cost in costs[root].items()}
        parent = dict.fromkeys(frontier, root)
        settled: dict[int, int] = {}
        while True:
            if not frontier:
                return None, work
            column = min(frontier, key=frontier.__getitem__)
            nearest = frontier.pop(column)
            if lower_bound + nearest - already_counted > limit:
                return None, work
            row = row_of[column]
            if row < 0:
                break
            settled[column] = nearest
            work += len(costs[row]) + len(frontier) // 3 + 6
            offset = nearest - costs[row][column] + price[column]
            for j, cost in costs[row].items():
                if j not in settled:
                    distance = offset + cost - price[j]
                    if j not in frontier or distance < frontier[j]:
                        frontier[j], parent[j] = distance, row
        lower_bound += nearest - already_counted
        work += len(costs[root]) + 15
        for j, distance in settled.items():
            price[j] += distance - nearest
        while column >= 0:  # Flip the augmenting path.
            row = row_of[column] = parent[column]
            column_of[row], column = column, column_of[row]
    return column_of, work
