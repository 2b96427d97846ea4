"""A table under a bihierarchy, modelled as a circulation with an arc for each cell and each set.

Each laminar family is a tree under inclusion. Flow comes down the tree of one family to the cells,
and goes up the tree of the other. An arc for the total closes the loop. So the arc of a set carries
the sum of its cells, and to round the table within its quotas is to round each arc so that the flow
still balances.
"""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any, Generic

from ordgroups._inputs.table import Table
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.decompositions.quotas.bihierarchy import Quota, two_families
from ordgroups.errors import InputError
from ordgroups.groups.euclid import QUOTIENT_BITS, divide
from ordgroups.groups.protocol import E


class Circulation(Generic[E]):
    """The network of a table and its quotas, with the flow on each arc.

    The first arcs are the cells of the table, in its order. The arcs of the sums follow. The
    network depends on the order of the cells, but not on how the rows and columns are numbered.

    Attributes:
        unit: The group element that counts as one.
        zero: The zero of the group.
        cell_count: The number of cells.
        node_count: The number of nodes.
        tails: The node that each arc leaves.
        heads: The node that each arc enters.
        units: The number of whole units that each arc carries.
        fractional_parts: What each arc carries besides, which is at least zero and below `unit`.
        summands: The cells of each sum. Those of arc a are at index a − `cell_count`.
        arc_of: The arc of each set that has a cell. The sets are numbered in this order: the
            quotas, the rows, the columns.
    """

    def __init__(self, table: Table[E], quotas: Sequence[Quota], unit: E, zero: E) -> None:
        self.unit, self.zero = unit, zero
        self.cell_count = len(table.values)
        self.units: list[int] = []
        self.fractional_parts: list[E] = []
        self.summands: list[Sequence[int]] = []
        self.arc_of: dict[int, int] = {}
        for k, value in enumerate(table.values):
            found = (0, value) if value < unit else self._divide(value)
            if found is None:
                raise InputError(
                    f"Entry {short(table.cell(k))} is more than 2**{QUOTIENT_BITS} units, which is "
                    "the limit, or infinitely many. Pass a larger unit=."
                )
            self.units.append(found[0])
            self.fractional_parts.append(found[1])
        self._add_sets(_cells_of_sets(table, quotas), two_families(table, quotas))

    def with_fractional_parts(self, fractional_parts: list[Any], unit: Any) -> Circulation[Any]:
        """Copy the network and its whole units, with other fractional parts of another unit."""
        other: Circulation[Any] = copy.copy(self)
        other.fractional_parts, other.unit, other.zero = fractional_parts, unit, unit - unit
        return other

    def _divide(self, value: E) -> tuple[int, E] | None:
        """Split a value into whole units and a remainder. Return `None` if there are too many."""
        if type(value) not in (int, mpq):
            return divide(value, self.unit)
        amount: Any = value
        units, rest = divmod(amount, self.unit)
        return (int(units), rest) if units.bit_length() <= QUOTIENT_BITS else None

    def _add_sets(self, members: list[list[int]], family: list[int]) -> None:
        """Give each nonempty set a node and an arc to or from its parent, and connect the cells.

        Nodes 0 and 1 are the roots of the two families. Larger sets are added first, so that each
        finds its parent already there.
        """
        # In each family, the node of the least set so far that holds each cell.
        innermost = [0] * self.cell_count, [1] * self.cell_count
        self.node_count = 2
        tails, heads = [1], [0]  # The arc of the total.
        self._add_sum(range(self.cell_count))
        filled = (k for k, cells in enumerate(members) if cells)
        for k in sorted(filled, key=lambda k: (-len(members[k]), members[k][0])):
            node_of, node = innermost[family[k]], self.node_count
            parent = node_of[members[k][0]]
            tails.append(node if family[k] else parent)
            heads.append(parent if family[k] else node)
            for cell in members[k]:
                node_of[cell] = node
            self.node_count += 1
            self.arc_of[k] = len(self.fractional_parts)
            self._add_sum(members[k])
        self.tails, self.heads = innermost[0] + tails, innermost[1] + heads

    def _add_sum(self, cells: Sequence[int]) -> None:
        """Append the flow of an arc that carries the sum of these cells."""
        total = _pairwise_sum(list(map(self.fractional_parts.__getitem__, cells)), self.zero)
        if (found := self._divide(total)) is None:
            raise InputError(f"{short(self.unit)} is too long to be doubled. Pass a simpler unit=.")
        self.summands.append(cells)
        self.units.append(found[0] + sum(map(self.units.__getitem__, cells)))
        self.fractional_parts.append(found[1])


def _pairwise_sum(values: list[E], zero: E) -> E:
    """Add by halves, so that fractions with unrelated denominators stay short until the end."""
    if len(values) <= 32:
        return sum(values, zero)
    middle = len(values) // 2
    return _pairwise_sum(values[:middle], zero) + _pairwise_sum(values[middle:], zero)


def _cells_of_sets(table: Table[E], quotas: Sequence[Quota]) -> list[list[int]]:
    """List the cells that each quota, each row and each column holds, in ascending order."""
    rows: list[list[int]] = [[] for _ in table.rows]
    columns: list[list[int]] = [[] for _ in table.columns]
    for k, (i, j) in enumerate(zip(table.i, table.j)):
        rows[i].append(k)
        columns[j].append(k)
    cell_at = {place: k for k, place in enumerate(zip(table.i, table.j))} if quotas else {}
    of_quotas = [sorted(cell_at[x] for x in quota.cells if x in cell_at) for quota in quotas]
    return of_quotas + rows + columns
