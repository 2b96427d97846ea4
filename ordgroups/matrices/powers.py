"""Whole powers of a square matrix, by repeated squaring."""

from __future__ import annotations

from typing import Any

import gmpy2

from ordgroups._inputs.label_checks import check_label_match
from ordgroups._inputs.labels import positions, union
from ordgroups._inputs.table import Table
from ordgroups._reals import Real, coefficients
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.coercion import product_group
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.matrices.inverse import Row, inverse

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
    rows = []
    for row in first:
        totals: Row = {}
        for k, a in row.items():
            for j, b in second[k].items():
                totals[j] = totals[j] + a * b if j in totals else a * b
        rows.append({j: x for j, x in totals.items() if x})
    return rows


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
