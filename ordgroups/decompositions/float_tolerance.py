"""The tolerance of floats: every allowance that a decomposition makes for their rounding.

A float is read as an exact decimal, so floats that were meant to balance seldom do. Without `tol`,
the functions here say how much of that is put down to rounding. Throughout, `precision` is the
number of bits in the significand of the floats. One rule holds everywhere: no entry is left out
for being small.

The scale on which an error is judged depends on what the input promises.

- A balanced matrix shows its error, as the gap between sums that should be equal. That gives one
  *noise floor* for the whole matrix, the weight up to which a term may mean nothing.
- A flow need not balance, so it shows none. Each arc is judged by its own size.
- A lottery has sums that should be whole. Each is judged by the cells that it adds up.

The verifiers state their own limits, since they share no code with the solvers. An allowance that
grows here must stay within those.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from ordgroups._inputs.table import Table
from ordgroups._reals import Scalar, scalar_at
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import ambient
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.numbers import is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, precision_of


def float_precision(matrix: Matrix[E]) -> int | None:
    """Return the bits of the floats behind a matrix of numbers, or `None` for any other matrix."""
    return precision_of(matrix) if is_real(matrix.group) else None


def read_tol(tol: object, group: OrderedAbelianGroup[E]) -> Any:
    """Read the argument `tol` as a number or a group element, which may not be negative."""
    allowed: Any = (
        scalar_at(tol, "tol") if is_real(group) else convert_at(ambient(group), tol, "tol")
    )
    if allowed < group.zero:
        if type(tol) is int and tol == 0:  # Among ratios, say, 0 is less than the group's zero.
            return group.zero
        raise InputError(f"tol is {short(allowed)}. Pass zero or more.")
    return allowed


def is_rounded_zero(value: Scalar, line_sum: Scalar, precision: int) -> bool:
    """Say whether a negative entry may be a zero that has lost the last fifth of its bits."""
    return bool(-value <= line_sum * (2 ** (precision // 5) * _epsilon(precision)))


def _epsilon(precision: int) -> mpq:
    """Return the machine epsilon: the distance from 1 to the next float."""
    return mpq(2, 2**precision)


def _by_precision(precision: int, double: mpq, single: mpq, lower: mpq) -> mpq:
    return double if precision >= 53 else single if precision >= 24 else lower


# Balanced matrices: Theorems 1 and 2.

_NOISE_ROUNDINGS = 4  # The noise may be this many times the error that is seen, or the epsilon.
SEARCH_MARGIN = 256  # A search counts floats as equal within this many floors, as errors add up.
# Up to this share of a row sum, `sample` puts a residual down to the rounding of doubles, or to
# the last error of the iterative method that made the matrix, and does not warn of it.
NEGLIGIBLE_RESIDUAL = mpq(1, 10**9)


def default_tol(largest_sum: Scalar, precision: int) -> Scalar:
    """Return the gap that is accepted between two line sums that should be equal."""
    return largest_sum * _by_precision(precision, mpq(1, 10**9), mpq(1, 10**5), mpq(1, 10**2))


def noise_floor(gap: Scalar, largest_sum: Scalar, precision: int) -> Scalar:
    """Return the weight up to which a term may be rounding noise.

    It is a few times `gap`, the largest imbalance of the sums, but no more than rounding can
    explain in the largest line sum.
    """
    floor = _NOISE_ROUNDINGS * min(gap, largest_sum * _epsilon(precision))
    return int(floor) if isinstance(largest_sum, int) else floor


class NoiseFilter:
    """A filter that drops the terms that are only rounding noise.

    A term is left out only if it is negligible beside every entry that it lies on, and such terms
    add up, on any line, to no more than the noise floor.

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


# Flows.

_ARC_ROUNDINGS = 16  # An entry may be off by this many epsilons, and one for each at its ends.


def adds_exactly(largest_sum: int, precision: int) -> bool:
    """Say whether floats that are whole numbers add up to this sum without any rounding."""
    return bool(largest_sum < 2 ** (precision - 1))


def arc_errors(table: Table[Any], precision: int, tol: Any) -> tuple[list[Any], list[Any]]:
    """Return the error that each entry of a flow starts with, and the most that it may grow to.

    An entry may be a rounded sum of the entries at either end, so its error is in proportion to
    their number. No error exceeds `tol`, if that is given, or reaches beyond the last two thirds of
    the bits of its entry.
    """
    epsilon, largest_share = _epsilon(precision), mpq(1, 2 ** (precision // 3))
    degree = Counter(table.i) + Counter(table.j)
    errors, ceilings = [], []
    for i, j, value in zip(table.i, table.j, table.values):
        ceiling = value * largest_share if tol is None else min(value * largest_share, tol)
        errors.append(min(value * epsilon * (_ARC_ROUNDINGS + degree[i] + degree[j]), ceiling))
        ceilings.append(ceiling)
    return errors, ceilings


# Lotteries.

# Shares of a cell's distance from the nearest whole number.
_SOLVER_ERROR = mpq(1, 10**8)  # The error that an iterative method, such as Sinkhorn's, leaves.
_MOST_MOVED = mpq(1, 1000)  # How far a cell may move beyond its rounding error.
# Shares of the unit.
_NOISE_OF_DOUBLES = mpq(1, 2**43)  # What a computation in doubles leaves in place of a zero.
_WIDEST_GAP = mpq(1, 10)  # A sum that is farther from whole is never made whole.


class LotteryErrors:
    """Estimates of the error in the cells and sums of a table of chances that are floats.

    Cell k holds `units[k]` whole units and the fractional part `parts[k]`.
    """

    def __init__(self, units: list[int], parts: list[Any], unit: Any, precision: int) -> None:
        # These are 512, 4 and 2 times the machine epsilon of double, single and half precision.
        self._relative_error = _by_precision(precision, mpq(1, 2**43), mpq(1, 2**21), mpq(1, 2**9))
        # A value that is already whole is taken to be exact.
        self._values = [n * unit + part if part else 0 for n, part in zip(units, parts)]
        self._gaps = [min(part, unit - part) for part in parts]
        self._noise, self._widest_gap = _share(unit, _NOISE_OF_DOUBLES), _share(unit, _WIDEST_GAP)

    def of_sum(self, cells: Sequence[int]) -> Scalar:
        """Return the error that rounding and an iterative solver may leave in a sum of cells."""
        value = sum(map(self._values.__getitem__, cells))
        gap = sum(map(self._gaps.__getitem__, cells))
        return _share(value, self._relative_error) + _share(gap, _SOLVER_ERROR)

    def explain(self, gap: Scalar, cells: Sequence[int]) -> bool:
        """Say whether error explains the gap between a sum of cells and a whole number."""
        return gap <= self._widest_gap and gap <= self.of_sum(cells) + self._noise

    def extra_leeway(self, cell: int) -> Scalar:
        """Return how far a cell may move beyond its own error, to make some sum whole."""
        return _share(self._gaps[cell], _MOST_MOVED) + self._noise


def _share(amount: Scalar, share: mpq) -> Scalar:
    """Return that share of the amount, rounded down if the amount is an integer."""
    if isinstance(amount, int):
        return amount * int(share.numerator) // int(share.denominator)
    return amount * share
