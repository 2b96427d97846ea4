"""Arithmetic on tables: line sums, sums, multiples and products, all by label.

The cells of a result may repeat, be zero and come in any order, until `canonical_form` has them.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

from ordgroups._inputs.labels import union
from ordgroups._inputs.table import Table, check_label_match, table_from_labels
from ordgroups._support.squaring import multiple
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, warn
from ordgroups.groups.base import Group
from ordgroups.groups.inference import product_group
from ordgroups.groups.protocol import E, OrderedAbelianGroup

Times = Callable[[Any, Any], Any]  # Multiplies an entry of one factor by one of the other.
Row = dict[int, Any]  # The nonzero entries of a row, by column.

# The advice for a matrix of which `is_net_flux` holds.
NET_FLUX_CURE = (
    "For a net flux, keep the positive entries: "
    "{cell: x for cell, x in Matrix(T).entries.items() if x > 0}."
)


def line_sums(lines: list[int], values: list[E], n: int, zero: E) -> list[E]:
    """Add up the values on each of n rows or columns. `values[k]` lies on the line `lines[k]`."""
    totals = [zero] * n
    for line, value in zip(lines, values):
        totals[line] = totals[line] + value
    return totals


def add(first: Table[E], second: Table[E]) -> Table[E]:
    """Add two tables over one group, by listing the cells of both."""
    return table_from_labels(
        union(first.rows, second.rows),
        union(first.columns, second.columns),
        sources=(table.rows[i] for table in (first, second) for i in table.i),
        targets=(table.columns[j] for table in (first, second) for j in table.j),
        values=first.values + second.values,
    )


def reverse_negative(table: Table[E], zero: E) -> Table[E]:
    """Move each negative entry to the transposed cell, as a positive one."""
    check_label_match(table)
    if is_net_flux(table, zero):
        warn(
            "Each negative entry mirrors a positive one, so reversing it doubles the flow. "
            f"{NET_FLUX_CURE}"
        )
    cells = [table.cell(k)[::-1] if x < zero else table.cell(k) for k, x in enumerate(table.values)]
    values = [-x if x < zero else x for x in table.values]
    rows, columns = table.rows, table.columns
    if not table.is_labelled and any(x < zero for x in table.values):
        rows = columns = union(rows, columns)
    sources, targets = [row for row, _ in cells], [column for _, column in cells]
    return table_from_labels(
        union(rows, sources), union(columns, targets), sources, targets, values
    )


def is_net_flux(table: Table[E], zero: E) -> bool:
    """Say whether there are negative entries, and each has its opposite across the diagonal.

    Such a table lists each net flow twice: as x from i to j, and as −x from j to i.
    """
    negative = {table.cell(k)[::-1]: -x for k, x in enumerate(table.values) if x < zero}
    mirrored = sum(
        negative.get(table.cell(k), zero) == x for k, x in enumerate(table.values) if x > zero
    )
    return 0 < mirrored == len(negative)


def multiplication(first: OrderedAbelianGroup[Any], second: Any) -> tuple[Any, Times]:
    """Return the group that holds products from two groups, and the function that forms one.

    A user's group has no `*`, so its multiples by integers are formed by addition.
    """
    if (group := product_group(first, second)) is None:
        raise InputError(
            f"Elements of {short(first)} and of {short(second)} do not multiply. Make one factor "
            "whole numbers, or use numbers, RationalFunctions or a Hahn ring for both."
        )
    if isinstance(group, Group):
        return group, operator.mul
    zero = group.zero
    if group is first:
        return group, lambda a, n: multiple(n, a, zero)
    return group, lambda n, a: multiple(n, a, zero)


def scale_entries(table: Table[E], scale: Callable[[E], E], zero: E) -> Table[E]:
    """Multiply or divide each entry within its group. An error names the entry that fails."""
    scale(zero)  # Refuses a bad number, even if there is no entry.
    found: list[E] = []
    try:
        for value in table.values:
            found.append(scale(value))
    except InputError as error:
        raise InputError(f"Entry {short(table.cell(len(found)))}: {error}") from error
    return table.with_values(found)


def product(first: Table[E], second: Table[E], times: Times) -> Table[E]:
    """Multiply two tables. The columns of the first meet the rows of the second by label."""
    _check_inner_labels(first, second)
    left: dict[int, dict[Hashable, E]] = defaultdict(dict)
    for i, k, a in zip(first.i, first.j, first.values):
        left[i][first.columns[k]] = a
    right: dict[Hashable, Row] = defaultdict(dict)
    for k, j, b in zip(second.i, second.j, second.values):
        right[second.rows[k]][j] = b
    table: Table[E] = Table(first.rows, second.columns, [], [], [])
    for i, row in left.items():
        totals = row_times_matrix(row, right, times)
        table.i.extend([i] * len(totals))
        table.j.extend(totals)
        table.values.extend(totals.values())
    return table


def row_times_matrix(
    row: Mapping[Any, Any], rows: Mapping[Any, Row] | Sequence[Row], times: Times = operator.mul
) -> Row:
    """Return the sum of `row[k]` times `rows[k]`. Entries that cancel stay in it, as zeros.

    This is one step of Gustavson's sparse product, which goes row by row.
    """
    totals: Row = {}
    for k, a in row.items():
        for j, b in rows[k].items():
            totals[j] = totals[j] + times(a, b) if j in totals else times(a, b)
    return totals


def _check_inner_labels(first: Table[E], second: Table[E]) -> None:
    """Check that the columns of the left factor match the rows of the right one.

    A labelled matrix may name a node on one axis only. Its line on the other axis is then zero.
    """
    if not first.is_labelled and not second.is_labelled:
        if len(first.columns) != len(second.rows):
            raise InputError(
                f"The left matrix has {count(len(first.columns), 'column')}, and the right one "
                f"{count(len(second.rows), 'row')}. Make them agree, perhaps with .T."
            )
        return
    left = {*first.columns, *(first.rows if first.is_labelled else ())}
    right = {*second.rows, *(second.columns if second.is_labelled else ())}
    for labels, known, fact in (
        (first.columns, right, "a column of the left matrix, and no row of the right one"),
        (second.rows, left, "a row of the right matrix, and no column of the left one"),
    ):
        if unmatched := [x for x in labels if x not in known]:
            raise InputError(
                f"{short(unmatched[0])} is {fact}. @ goes by label: spell them alike, give the "
                "missing line an entry of zero, or transpose with .T."
            )
    if first.values and second.values and set(first.columns).isdisjoint(second.rows):
        raise InputError(
            f"The columns {short(tuple(first.columns[:9]))} of the left matrix meet none of the "
            "rows of the right one. @ goes by label: transpose one with .T."
        )
