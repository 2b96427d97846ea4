"""A fast path for a large table of floats, which are sorted and converted in NumPy arrays.

The result is that of `convert_entries` and `canonical_form`. The floats are sorted before they are
converted, so that the rationals lie in memory in the order of their cells. That speeds up every
later pass over them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from ordgroups._inputs.float_arrays import exact_values
from ordgroups._inputs.table import Table
from ordgroups._support.lazy import numpy
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.matrices.entries import without_zeros
from ordgroups.matrices.sorting import CellOrder, is_worth_arrays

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
