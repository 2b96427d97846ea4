"""Whole powers of a square matrix: by repeated squaring, after inverting it if need be.

The inverse comes from Bareiss's fraction-free Gauss–Jordan elimination. Every intermediate entry is
a minor of the matrix, so each division on the way is exact in any integral domain. Only the last
one, by the determinant, can leave a ring such as that of the Hahn series with finite support.
"""

from __future__ import annotations

from typing import Any

import gmpy2

from ordgroups._inputs.labels import positions, union
from ordgroups._inputs.table import Table, check_label_match
from ordgroups._reals import DivisionByZero, Real, coefficients
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.inference import group_of_results, product_group
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.matrices.algebra import Row, row_times_matrix

_TREND_BITS = 1024  # Below this length, the growth of the entries is not extrapolated.


def power(
    table: Table[Any], group: OrderedAbelianGroup[Any], n: int
) -> tuple[Table[Any], OrderedAbelianGroup[Any]]:
    """Raise a table to the power n, and return it with the group of its entries."""
    _require_square(table)
    if (ring := product_group(group, group)) is None:
        raise InputError(
            f"Elements of {short(group)} do not multiply, so the matrix has no powers. Use "
            "numbers, RationalFunctions or a Hahn ring."
        )
    ring = QQ if ring is ZZ and n < 0 else ring
    nodes = union(table.rows, table.columns)
    place = positions(nodes)
    enter = gmpy2.mpz if ring is ZZ else ring  # GMP multiplies long integers much faster.
    rows: list[Row] = [{} for _ in nodes]
    for i, j, x in zip(table.i, table.j, table.values):
        rows[place[table.rows[i]]][place[table.columns[j]]] = enter(x)
    if n == 0:
        rows = [{i: ring(1)} for i in range(len(nodes))]
    else:
        rows = _positive_power(rows if n > 0 else inverse(rows, ring(1)), abs(n))
        ring = group_of_results(ring, (x for row in rows for x in row.values()))

    # The labels stay as they are, unless the identity needs a line that the table lacks.
    down, across = (
        nodes if n == 0 and len(labels) < len(nodes) else labels
        for labels in (table.rows, table.columns)
    )
    row_at, column_at = positions(down), positions(across)
    leave = int if ring is ZZ else ring
    return Table(
        down,
        across,
        [row_at[nodes[i]] for i, row in enumerate(rows) for _ in row],
        [column_at[nodes[j]] for row in rows for j in row],
        [leave(x) for row in rows for x in row.values()],
    ), ring


def _require_square(table: Table[Any]) -> None:
    """Check that the rows and the columns stand for the same nodes.

    A labelled matrix may name a node on one axis only. Its line on the other axis is then zero.
    """
    height, width = len(table.rows), len(table.columns)
    if not table.is_labelled and height != width:
        raise InputError(
            f"The matrix is {height:,} × {width:,}, and only a square one has powers. "
            "Perhaps you mean (T @ T.T) ** n."
        )
    check_label_match(table)
    if table.values and set(table.rows).isdisjoint(table.columns):
        raise InputError(
            "No label is both a row and a column, and ** goes by label. Give both axes the same "
            "labels, or drop them with Matrix(T.tolist(), T.group)."
        )


def _positive_power(rows: list[Row], n: int) -> list[Row]:
    """Square and multiply, from the leading binary digit of n down."""
    result, reached, longest = rows, 1, _longest_entry(rows)
    for digit in f"{n:b}"[1:]:
        result, reached = _product(result, result), 2 * reached
        if digit == "1":
            result, reached = _product(result, rows), reached + 1
        bits = _longest_entry(result)
        # Well past the size of the matrix, nilpotent parts have died out. Entries that still
        # double in length then grow exponentially, so a hopeless power can be refused early.
        is_exponential = reached >= 4 * len(rows) and 10 * bits > 19 * max(longest, _TREND_BITS)
        if (bits * n // reached if is_exponential else bits) > limits.POWER_BITS:
            raise InputError(
                f"The entries of this power grow past the limit of {limits.POWER_BITS:,} bits. "
                "Pass a smaller exponent, or round with T.to_numpy(float)."
            )
        longest = max(longest, bits)
    return result


def _product(first: list[Row], second: list[Row]) -> list[Row]:
    """Multiply two sparse matrices, and drop the entries that cancel."""
    return [{j: x for j, x in row_times_matrix(row, second).items() if x} for row in first]


def _longest_entry(rows: list[Row]) -> int:
    return max((_bits(x) for row in rows for x in row.values()), default=0)


def _bits(x: Any) -> int:
    """Count the bits of the longest integer in a number. For a series, add up its coefficients'.

    A rational function counts as 0, since its own arithmetic limits its size.
    """
    if isinstance(x, int | gmpy2.mpz | mpq):
        return int(max(x.numerator.bit_length(), x.denominator.bit_length()))
    if isinstance(x, Real):
        return max(map(_bits, coefficients(x).values()), default=0)
    terms = x.items() if hasattr(x, "items") else ()
    return sum(_bits(c) for _, c in terms)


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
