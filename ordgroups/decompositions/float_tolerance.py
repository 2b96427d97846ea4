"""Rounding noise in float input: how large it can be, and which terms consist of nothing else.

Floats that were meant to balance seldom do so exactly, and an exact decomposition of them has tiny
terms that mean nothing. The *noise floor* is the weight up to which a term may be such noise.
Throughout, `precision` is the number of bits in the significand of the floats.

No entry is left out for being small. A term is left out only if it is negligible beside every entry
that it lies on, and such terms add up, on any line, to no more than the floor.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from ordgroups._inputs.table import Table
from ordgroups._reals import Scalar
from ordgroups._support.gmp import mpq

_ROUNDINGS = 4  # The noise may be this many times the error that is seen, or the machine epsilon.


def rounding_level(precision: int) -> mpq:
    """Return the relative error of a line sum that rounding may account for."""
    return mpq(_ROUNDINGS, 2 ** (precision - 1))


def noise_floor(gap: Scalar, largest: Scalar, precision: int) -> Scalar:
    """Return the weight up to which a term may be rounding noise.

    It is a few times `gap`, the largest imbalance of the sums, but no more than rounding can
    explain in `largest`, the largest line sum.
    """
    floor = min(_ROUNDINGS * gap, largest * rounding_level(precision))
    return int(floor) if isinstance(largest, int) else floor


def rounded_zero(precision: int) -> mpq:
    """Return the largest value that a computation on numbers near 1 may leave in place of zero.

    This allows for the loss of the last fifth of the bits.
    """
    return mpq(1 << precision // 5, 1 << precision - 1)


def is_rounded_zero(value: Scalar, scale: Scalar, precision: int) -> bool:
    """Say whether a negative entry may be a rounded zero, on lines whose sums are `scale`."""
    return -value <= scale * rounded_zero(precision)


class NoiseFilter:
    """A filter that drops the terms that are only rounding noise.

    `dropped` has the total weight that was dropped on each cell, by the cell's index in the
    table. It belongs in the residual.
    """

    def __init__(self, table: Table[Scalar], floor: Scalar, precision: int) -> None:
        self._table, self._floor, self._margin = table, floor, 2 ** (precision // 2)
        self._dropped_by_row: dict[int, Scalar] = {}
        self.dropped: dict[int, Scalar] = {}

    @cached_property
    def _cell_at(self) -> dict[tuple[int, int], int]:
        """The index in the table of the cell at each (row, column)."""
        return {step: k for k, step in enumerate(zip(self._table.i, self._table.j))}

    def passes(self, weight: Scalar, steps: Iterable[tuple[int, int | None]]) -> bool:
        """Return `True` to keep a term, or record it in `dropped` and return `False`.

        `steps` are its cells as (row, column), with the column `None` for an unmatched row. A term
        is dropped if it is at most the floor, lies in the lower half of the bits of each of its
        entries, and leaves the total that is dropped from each row within the floor.
        """
        if weight > self._floor:
            return True
        table, dropped = self._table, self._dropped_by_row
        cells = [self._cell_at[i, j] for i, j in steps if j is not None]
        magnified, row_allowance = weight * self._margin, self._floor - weight
        if any(
            magnified > table.values[k] or dropped.get(table.i[k], 0) > row_allowance for k in cells
        ):
            return True
        for k in cells:
            dropped[table.i[k]] = dropped.get(table.i[k], 0) + weight
            self.dropped[k] = self.dropped.get(k, 0) + weight
        return False
