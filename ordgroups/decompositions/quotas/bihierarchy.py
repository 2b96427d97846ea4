"""Read the quotas, and split them with the rows and columns into two laminar families of sets.

Two sets *cross* if they overlap and neither contains the other. A family is *laminar* if no two of
its sets cross. So a *bihierarchy*, a pair of such families, is a two-colouring of the graph of
crossings. Throughout, the sets are numbered in this order: the quotas, the rows, the columns.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.labels import positions
from ordgroups._inputs.readers.pairing import is_mask, read_mask
from ordgroups._inputs.sequences import as_items, as_members, is_collection
from ordgroups._inputs.table import Table
from ordgroups._support.text import listing, short
from ordgroups.errors import InputError, announce_guess
from ordgroups.groups.protocol import E

CellPosition = tuple[int, int]  # The positions of a row and a column, as opposed to their labels.


class Quota(NamedTuple):
    """A set of cells whose sum is to be rounded down or up. Messages call it by its name."""

    name: str
    cells: frozenset[CellPosition]


def read_quotas(quotas: object, table: Table[E]) -> list[Quota]:
    """Read a sequence of quotas, or a dict of them by name. Each lists cells, or is a mask."""
    named = (
        quotas.items()
        if isinstance(quotas, Mapping)
        else enumerate(as_members(quotas, "a list of quotas"))
    )
    rows, columns = positions(table.rows), positions(table.columns)
    # Where the labels themselves are True and False, a list of such pairs names cells.
    has_truth_labels = all(type(label) is bool for label in (*rows, *columns))
    found = []
    for key, given in named:
        name = f"quota {short(key)}"
        if is_mask(given) and not (has_truth_labels and isinstance(given, list)):
            chosen = read_mask(given, table.rows, table.columns, name)
        else:
            cells = list(as_members(given, f"a collection of cells, as {name} must be"))
            chosen = [_position_of(cell, rows, columns, name) for cell in cells]
            _warn_of_ambiguous_cells(given, cells, chosen, table, name)
        found.append(Quota(name, frozenset(chosen)))
    return found


def _position_of(
    cell: object, rows: dict[Hashable, int], columns: dict[Hashable, int], name: str
) -> CellPosition:
    """Find a cell of the quota `name` from its labels. `rows` and `columns` map them to positions.

    In a table of one column, the label of the row is enough.
    """
    if len(columns) == 1 < len(rows) and not is_collection(cell) and cell in rows:
        return rows[cell], 0
    pair = as_items(cell, "a cell") if is_collection(cell) else ()
    if len(pair) != 2:
        raise InputError(
            f"{short(cell)} in {name} is no cell. Pass quotas=[[(row, column), …], …], or "
            "quotas=[mask, …] with boolean masks of the table's shape."
        )
    for axis, known, label in zip(("row", "column"), (rows, columns), pair):
        if not isinstance(label, Hashable) or label not in known:
            raise InputError(
                f"The cell {short(cell)} of {name} names the {axis} {short(label)}, which the "
                f"matrix lacks. Its {axis}s are {short(tuple(islice(known, 9)))}."
            )
    return rows[pair[0]], columns[pair[1]]


def _warn_of_ambiguous_cells(
    given: object, items: list[object], chosen: Sequence[CellPosition], table: Table[E], name: str
) -> None:
    """Warn of cells that may be what `numpy.nonzero` returns, or a mask of zeros and ones."""
    width = 2 if any(map(is_collection, items)) else 1
    if isinstance(given, tuple) and len(given) == 2 and all(map(is_array, given)):
        doubt = "is a pair of arrays, as numpy.nonzero gives the rows and the columns of cells"
    elif (
        (len(chosen), width) == (len(table.rows), len(table.columns))
        and all(table.rows[i] in (0, 1) for i, _ in chosen)
        and (is_array(given) or len(set(chosen)) < len(chosen))
    ):
        doubt = "has the shape of the table, and may be a mask of zeros and ones"
    else:
        return
    cells = [(table.rows[i], table.columns[j]) for i, j in chosen]
    announce_guess(
        doubt=f"The {name} {doubt}.",
        reading=f"It is read as the cells {short(cells)}.",
        cure="Pass a mask of booleans, or a list of distinct (row, column) tuples.",
    )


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
