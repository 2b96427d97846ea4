"""Matrices in JSON: the labels of the rows and the columns, and the nonzero entries by label."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.table import Table
from ordgroups._support import limits
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.matrices.canonical import sort_cells
from ordgroups.matrices.matrix import Matrix, is_decimal, matrix_from_table, precision_of, table_of
from ordgroups.storage.stored_groups import read_element, write_element
from ordgroups.storage.stored_numbers import read_label, write_label
from ordgroups.storage.syntax import Json, check_keys, each, expect, field, items


def write_matrix(matrix: Matrix[Any]) -> Json:
    table = table_of(matrix)
    return {
        "rows": _write_axis(table.rows),
        "columns": _write_axis(table.columns),
        "float_bits": precision_of(matrix),
        "decimal": is_decimal(matrix),
        "entries": write_entries(matrix),
    }


def read_matrix(data: Json, group: Any) -> Matrix[Any]:
    check_keys(data, ["rows", "columns", "float_bits", "decimal", "entries"])
    grid = Grid(field(data, "rows", _read_axis), field(data, "columns", _read_axis))
    table = field(data, "entries", grid.read_entries, group)
    precision = field(data, "float_bits", _read_precision)
    return matrix_from_table(table, group, precision, field(data, "decimal", expect, bool))


def _write_axis(labels: Labels) -> Json:
    return len(labels) if labels == range(len(labels)) else list(map(write_label, labels))


def _read_axis(data: Json) -> Labels:
    if type(data) is int:
        if not 0 <= data <= limits.LINES:
            raise InputError(f"{short(data)} should be from 0 to {limits.LINES:,}.")
        return range(data)
    labels = tuple(each(data, read_label))
    if len(set(labels)) < len(labels):
        raise InputError("A label is repeated.")
    return labels


def _read_precision(data: Json) -> int | None:
    if data is not None and not 0 < expect(data, int) <= limits.POWER_BITS:
        raise InputError(f"{short(data)} should be null, or from 1 to {limits.POWER_BITS:,}.")
    precision: int | None = data
    return precision


def write_cells(matrix: Matrix[Any], cells: Iterable[tuple[int, int]]) -> list[Json]:
    """Write some cells, which are given by position, as pairs of labels."""
    table = table_of(matrix)
    return [[write_label(table.rows[i]), write_label(table.columns[j])] for i, j in cells]


def write_entries(matrix: Matrix[Any]) -> Json:
    table, group = table_of(matrix), matrix.group
    cells = write_cells(matrix, zip(table.i, table.j))
    for cell, value in zip(cells, table.values):
        cell.append(write_element(value, group))
    return cells


class Grid:
    """The rows and the columns of a matrix, which read the cells and the nodes that name them."""

    def __init__(self, rows: Labels, columns: Labels) -> None:
        self.rows, self.columns = rows, columns
        # A numbered axis may be far longer than the text, so its labels are never listed.
        self._positions = [x if isinstance(x, range) else positions(x) for x in (rows, columns)]

    def _position(self, axis: int, label: Hashable) -> int | None:
        known = self._positions[axis]
        if isinstance(known, range):
            return int(label) if isinstance(label, int) and 0 <= label < len(known) else None
        return known.get(label)

    def read_node(self, data: Json) -> Hashable:
        label = read_label(data)
        if self._position(0, label) is None and self._position(1, label) is None:
            raise InputError(f"No row or column has the label {short(label)}.")
        return label

    def read_cell(self, data: Json) -> tuple[int, int]:
        row, column = map(read_label, items(data, 2))
        i, j = self._position(0, row), self._position(1, column)
        if i is None or j is None:
            raise InputError(f"The matrix has no cell {short((row, column))}.")
        return i, j

    def read_entries(self, data: Json, group: Any) -> Table[Any]:
        table: Table[Any] = Table(self.rows, self.columns, [], [], [])

        def read(entry: Json) -> None:
            *cell, value = items(entry, 3)
            i, j = self.read_cell(cell)
            table.i.append(i)
            table.j.append(j)
            table.values.append(read_element(value, group))

        each(data, read)
        if len((in_order := sort_cells(table)).values) < len(table.values):
            raise InputError("A cell is listed twice.")
        return in_order
