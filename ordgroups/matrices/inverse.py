"""The exact inverse of a sparse matrix, by Bareiss's fraction-free Gauss–Jordan elimination.

Every intermediate entry is a minor of the matrix, so each division on the way is exact in any
integral domain. Only the last one, by the determinant, can leave a ring such as that of the Hahn
series with finite support.
"""

from __future__ import annotations

from typing import Any

from ordgroups._reals import DivisionByZero
from ordgroups._support import limits
from ordgroups._support.text import short
from ordgroups.errors import InputError

Row = dict[int, Any]  # The nonzero entries of a row, by column.


def inverse(rows: list[Row], one: Any) -> list[Row]:
    """Invert a square matrix. `one` is the unit of its entries, whose `/` must be exact.

    Bareiss's step only rescales a row that has a zero in the pivot's column. That is put off until
    the row is next needed, so that a sparse matrix costs little.
    """
    n = len(rows)
    rows = [{**row, n + i: one} for i, row in enumerate(rows)]  # The identity stands on the right.
    scales = [one] * n  # For each row, the pivot of the last step that it took part in.
    rows_with: list[set[int]] = [set() for _ in range(2 * n)]  # By column. Some are out of date.
    for i, row in enumerate(rows):
        for j in row:
            rows_with[j].add(i)
    column_of: dict[int, int] = {}  # The column of each row that has held a pivot.
    pivot, steps = one, 0
    for column in range(n):
        holders = {i for i in rows_with[column] if column in rows[i]}
        if not (unused := [i for i in holders if i not in column_of]):
            raise DivisionByZero(
                "The matrix is singular, so it has no inverse. Pass an exponent of 0 or more."
            )
        k = min(unused, key=lambda i: (len(rows[i]), i))
        if scales[k] is not pivot:
            rows[k] = {j: x * pivot / scales[k] for j, x in rows[k].items()}
        pivot = scales[k] = rows[k][column]
        column_of[k] = column
        for i in holders - {k}:
            rows[i], scales[i] = _eliminate(rows[i], rows[k], column, scales[i]), pivot
            steps += len(rows[i])
        for j in rows[k]:
            rows_with[j] |= holders
        if steps > limits.ELIMINATION_STEPS:
            raise InputError(
                f"The inverse takes more than the limit of {limits.ELIMINATION_STEPS:,} steps. "
                "Invert a smaller block, or round with T.to_numpy(float)."
            )
    return [_right_half(rows[k], column, n) for k, column in column_of.items()]


def _eliminate(row: Row, pivot_row: Row, column: int, scale: Any) -> Row:
    """Clear one column of a row by cross-multiplying, and divide out its previous pivot."""
    pivot, factor = pivot_row[column], row[column]
    combined = {j: pivot * x for j, x in row.items() if j != column}
    for j, x in pivot_row.items():
        if j != column:
            combined[j] = combined[j] - factor * x if j in combined else -(factor * x)
    return {j: x / scale for j, x in combined.items() if x}


def _right_half(row: Row, column: int, n: int) -> Row:
    """Read a row of the inverse from a row whose left half has one entry, in `column`."""
    try:
        return {j - n: x / row[column] for j, x in row.items() if j != column}
    except InputError as error:
        raise InputError(
            f"The inverse needs a division by {short(row[column])}, which fails among these "
            "entries. Use entries from a field, such as RationalFunctions."
        ) from error
