"""A table under two nested families, as a circulation with one arc for each cell and each set.

Flow comes down through the sets of one family to the cells, and goes up through those of the
other. The total closes the loop. An arc carries `units` whole units and a `rest` below one unit.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, Generic

from ordgroups.decompositions.network import drain, exits_of
from ordgroups.decompositions.quotas.families import Quota, two_families
from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E
from ordgroups.groups.structure.division import QUOTIENT_BITS, divide
from ordgroups.inputs.table import Table


class Circulation(Generic[E]):
    """The first arcs are the cells of the table, in its order."""

    def __init__(self, table: Table[E], quotas: Sequence[Quota], unit: E, zero: E) -> None:
        self.unit, self.zero, self.cells = unit, zero, len(table.values)
        self.units: list[int] = []
        self.rests: list[E] = []
        for k, value in enumerate(table.values):
            if (found := (0, value) if value < unit else self._divide(value)) is None:
                raise InputError(
                    f"Entry {short(table.cell(k))} is more than 2**{QUOTIENT_BITS} units, "
                    "which is the "
                    "limit, or infinitely many. Pass a larger unit=."
                )
            self.units.append(found[0])
            self.rests.append(found[1])
        self._connect(_members(table, quotas), two_families(table, quotas))

    def _divide(self, value: E) -> tuple[int, E] | None:
        if type(value) is not int:
            return divide(value, self.unit)
        amount: Any = value
        units, rest = divmod(amount, self.unit)
        return (int(units), rest) if units.bit_length() <= QUOTIENT_BITS else None

    def _connect(self, members: list[list[int]], family: list[int]) -> None:
        """Nodes 0 and 1 top the two families. Larger sets come first, so they are parents."""
        owners = [0] * self.cells, [1] * self.cells
        tails, heads, self.size = [1], [0], 2
        self._add_sum(range(self.cells))
        for k in sorted(
            (k for k, cells in enumerate(members) if cells), key=lambda k: -len(members[k])
        ):
            owner, node = owners[family[k]], self.size
            parent = owner[members[k][0]]
            tails.append(node if family[k] else parent)
            heads.append(parent if family[k] else node)
            for cell in members[k]:
                owner[cell] = node
            self.size += 1
            self._add_sum(members[k])
        self.tails, self.heads = owners[0] + tails, owners[1] + heads

    def _add_sum(self, cells: Sequence[int]) -> None:
        total = sum(map(self.rests.__getitem__, cells), self.zero)
        if (found := self._divide(total)) is None:
            raise InputError(f"{short(self.unit)} is too long to be doubled. Pass a simpler unit=.")
        self.units.append(found[0] + sum(map(self.units.__getitem__, cells)))
        self.rests.append(found[1])

    def snap(self, for_cells: E, for_sums: E) -> bool:
        """Make whole the arcs within these distances of it, and let the others take up the change.

        If they cannot, nothing changes, and the answer is `False`.
        """
        unit, zero = self.unit, self.zero
        units, rests, excess = list(self.units), list(self.rests), [zero] * self.size
        for arc, rest in enumerate(self.rests):
            lack = unit - rest
            if rest > zero and min(rest, lack) <= (for_cells if arc < self.cells else for_sums):
                change = lack if lack < rest else -rest
                units[arc], rests[arc] = units[arc] + (lack < rest), zero
                excess[self.heads[arc]] = excess[self.heads[arc]] + change
                excess[self.tails[arc]] = excess[self.tails[arc]] - change
        room = [
            side
            for rest in rests
            for side in ((unit - rest, rest) if rest > zero else (zero, zero))
        ]
        if not drain(
            exits_of(self.size, self.tails, self.heads),
            room,
            [side > zero for side in room],
            excess,
            zero,
        ):
            return False
        is_full = [not rest < unit for rest in room[1::2]]
        self.units = list(map(operator.add, units, is_full))
        self.rests = [zero if full else rest for rest, full in zip(room[1::2], is_full)]
        return True


def _members(table: Table[E], quotas: Sequence[Quota]) -> list[list[int]]:
    """The cells that each quota, each row and each column holds."""
    rows: list[list[int]] = [[] for _ in table.rows]
    columns: list[list[int]] = [[] for _ in table.columns]
    for k, (i, j) in enumerate(zip(table.i, table.j)):
        rows[i].append(k)
        columns[j].append(k)
    cell_at = {place: k for k, place in enumerate(zip(table.i, table.j))} if quotas else {}
    return (
        [[cell_at[place] for place in quota.places if place in cell_at] for quota in quotas]
        + rows
        + columns
    )
