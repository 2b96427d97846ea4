"""The canonical form of a table: its cells are sorted by row and column, distinct and nonzero.

Many cells are sorted by NumPy, if it is loaded. It handles only their positions: the values are
added by their own `+`, in the order in which they were given.

`convert_floats` is a fast path for a large table of floats, which it also makes exact. The floats
are sorted before they are converted, so that the rationals lie in memory in the order of their
cells. That speeds up every later pass over them.
"""

from __future__ import annotations

import sys
from itertools import compress, islice
from operator import lt
from typing import TYPE_CHECKING, Any, NamedTuple

from ordgroups._inputs.float_arrays import exact_values
from ordgroups._inputs.table import Table
from ordgroups._support.lazy import numpy
from ordgroups.groups.elements import contains_zero
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import E, OrderedAbelianGroup

_BULK_CELLS = 2000  # Fewer cells are not worth an array.


def canonical_form(table: Table[E], zero: E) -> Table[E]:
    """Sort the cells by row and column, add up those that repeat, and drop zeros."""
    return without_zeros(sort_cells(table), zero)


def without_zeros(table: Table[E], zero: E) -> Table[E]:
    """Drop the cells that hold zero."""
    if not contains_zero(table.values, zero):
        return table
    kept = [value != zero for value in table.values]
    i, j = list(compress(table.i, kept)), list(compress(table.j, kept))
    return Table(table.rows, table.columns, i, j, list(compress(table.values, kept)))


def is_worth_arrays(table: Table[Any]) -> bool:
    """Say whether a table has many cells, and NumPy is loaded."""
    return len(table.values) >= _BULK_CELLS and "numpy" in sys.modules


def sort_cells(table: Table[E]) -> Table[E]:
    """Return a table whose cells are distinct and sorted. Zeros are kept."""
    i, j = table.i, table.j
    if all(map(lt, zip(i, j), zip(islice(i, 1, None), islice(j, 1, None)))):
        return table
    if not is_worth_arrays(table):
        return _sort_with_dict(table)
    order = CellOrder(table)
    return order.add_up(list(map(table.values.__getitem__, order.permutation.tolist())))


def _sort_with_dict(table: Table[E]) -> Table[E]:
    width = len(table.columns)
    keys = [a * width + b for a, b in zip(table.i, table.j)]
    totals = dict(zip(keys, table.values))
    if len(totals) < len(keys):
        totals = {}
        for key, value in zip(keys, table.values):
            totals[key] = totals[key] + value if key in totals else value
    keys = sorted(totals)
    i, j = [key // width for key in keys], [key % width for key in keys]
    return Table(table.rows, table.columns, i, j, list(map(totals.__getitem__, keys)))


class CellOrder:
    """The order of a table's cells by row and column, found with NumPy.

    Attributes:
        i, j: The row and the column of each cell as it was given, in arrays.
        permutation: An array of the cells' positions, in that order. The sort is stable.
    """

    def __init__(self, table: Table[Any]) -> None:
        self._rows, self._columns = table.rows, table.columns
        self.i = numpy.fromiter(table.i, numpy.int64, len(table.i))
        self.j = numpy.fromiter(table.j, numpy.int64, len(table.j))
        keys = self.i * len(table.columns) + self.j
        self.permutation = numpy.argsort(keys, kind="stable")
        self._keys = keys[self.permutation]

    def add_up(self, values: list[E]) -> Table[E]:
        """Make the sorted table, from values that are in the order of `permutation`."""
        is_first = numpy.diff(self._keys, prepend=-1) != 0
        totals = list(compress(values, is_first.tolist()))
        repeats = numpy.flatnonzero(~is_first)
        cells = numpy.cumsum(is_first)[repeats] - 1
        for k, cell in zip(repeats.tolist(), cells.tolist()):
            totals[cell] = totals[cell] + values[k]
        i, j = numpy.divmod(self._keys[is_first], len(self._columns))
        return Table(self._rows, self._columns, i.tolist(), j.tolist(), totals)


if TYPE_CHECKING:
    from numpy.typing import NDArray


class ConvertedFloats(NamedTuple):
    """A table of floats, made exact.

    Attributes:
        table: The cells, which are sorted, distinct and nonzero.
        group: ZZ or QQ.
        is_spread_out: Whether it is certain that no row or column has a third of the whole sum.
    """

    table: Table[Any]
    group: OrderedAbelianGroup[Any]
    is_spread_out: bool


def convert_floats(table: Table[Any], group: object) -> ConvertedFloats | None:
    """Convert and sort many finite floats of one type, if `group` is `None` or QQ.

    Return `None` for anything else. The plain path reads that, or names the cell at fault.
    """
    if not (group is None or group is QQ) or not is_worth_arrays(table):
        return None
    kinds = set(map(type, table.values))
    if kinds not in ({float}, {numpy.float32}):
        return None
    floats = numpy.fromiter(table.values, kinds.pop(), len(table.values))
    if not numpy.isfinite(floats).all():
        return None
    order = CellOrder(table)
    values: list[Any] = exact_values(floats[order.permutation])
    found: OrderedAbelianGroup[Any] = QQ
    if group is None and all(q.denominator == 1 for q in values):
        values, found = list(map(int, values)), ZZ
    exact = without_zeros(order.add_up(values), found.zero)
    return ConvertedFloats(exact, found, _is_spread_out(order, floats))


def _is_spread_out(order: CellOrder, floats: NDArray[Any]) -> bool:
    """Say whether it is certain that every line sum is below a third of the whole sum, in size.

    `error` bounds how far any sum in floats is from the exact sum of the decimals. It allows for
    the gap between a float32 and its decimal, for the rounding of 10⁹ additions, and for underflow.
    Where it leaves doubt, or a sum overflows, the answer is no, and exact sums decide.
    """
    with numpy.errstate(all="ignore"):
        x = floats.astype(float)
        error = numpy.abs(x).sum() / 10**6 + len(x) * float(numpy.finfo(floats.dtype).tiny)
        largest = max(numpy.abs(numpy.bincount(lines, x)).max() for lines in (order.i, order.j))
        return bool(3 * (largest + error) < abs(x.sum()) - error)
