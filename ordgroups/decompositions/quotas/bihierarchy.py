"""Split the quotas, rows and columns into a bihierarchy: two laminar families of sets.

Two sets *cross* if they overlap and neither contains the other. A family is *laminar* if no two of
its sets cross. So a bihierarchy is a two-colouring of the graph of crossings. Throughout, the sets
are numbered in this order: the quotas, the rows, the columns.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ordgroups._inputs.table import Table
from ordgroups._support.text import listing, short
from ordgroups.decompositions.quotas.quota_sets import CellPosition, Quota
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E


def two_families(table: Table[E], quotas: Sequence[Quota]) -> list[int]:
    """Give each set the family 0 or 1, so that sets that cross are in different families.

    The colouring is by breadth-first search. If there is none, the `InputError` names an odd cycle.
    """
    crossing = _crossing_graph(len(table.rows), len(table.columns), quotas)
    family, parent = [-1] * len(crossing), list(range(len(crossing)))
    for root in range(len(crossing)):
        if family[root] >= 0:
            continue
        family[root], queue = 0, [root]
        for k in queue:
            for other in crossing[k]:
                if family[other] < 0:
                    family[other], parent[other] = 1 - family[k], k
                    queue.append(other)
                elif family[other] == family[k]:
                    names = [*(q.name for q in quotas), *(f"row {short(x)}" for x in table.rows)]
                    names += (f"column {short(x)}" for x in table.columns)
                    raise _no_bihierarchy_error([names[j] for j in _odd_cycle(parent, k, other)])
    return family


def _crossing_graph(height: int, width: int, quotas: Sequence[Quota]) -> list[list[int]]:
    """List for each set the sets that cross it, leaving out pairs that the colouring implies."""
    first_row, first_column = len(quotas), len(quotas) + height
    sizes = [*(len(quota.cells) for quota in quotas), *[width] * height, *[height] * width]
    crossing: list[list[int]] = [[] for _ in sizes]
    pairs: list[tuple[int, int]] = []
    holders: dict[CellPosition, list[int]] = {}  # The quotas so far that hold each cell.
    for k, quota in enumerate(quotas):
        shared: Counter[int] = Counter()  # How many cells this quota shares with each other set.
        for i, j in sorted(quota.cells):
            shared.update((first_row + i, first_column + j, *holders.setdefault((i, j), [])))
            holders[i, j].append(k)
        pairs += ((k, other) for other, n in shared.items() if n < min(sizes[k], sizes[other]))
    if height > 1 and width > 1:  # Every row crosses every column. These pairs imply the rest.
        pairs += ((first_row + i, first_column) for i in range(height))
        pairs += ((first_row, first_column + j) for j in range(width))
    for a, b in pairs:
        crossing[a].append(b)
        crossing[b].append(a)
    return crossing


def _odd_cycle(parent: list[int], a: int, b: int) -> list[int]:
    """Return the cycle that an edge between a and b, at equal depth, closes in a search tree."""
    left, right = [a], [b]
    while left[-1] != right[-1]:
        left.append(parent[left[-1]])
        right.append(parent[right[-1]])
    return left[::-1] + right[:-1]


def _no_bihierarchy_error(names: Sequence[str]) -> InputError:
    return InputError(
        f"The quotas form no bihierarchy: in the ring {listing(names, str, 15)} each set crosses "
        "the next, and their number is odd. So no lottery need keep them all. Drop one of these "
        "quotas, or change it so that it lies inside or apart from a neighbour."
    )
