"""Read a matrix from any container: pick the reader for it, or read nested lists and dicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from dataclasses import replace
from itertools import compress
from typing import Any

from ordgroups._inputs.arrays import (
    dimensions_of,
    is_sparse,
    is_sympy_matrix,
    read_array,
    read_sparse,
    read_sympy_matrix,
    to_array,
    warn_of_dropped_labels,
)
from ordgroups._inputs.frames import Frame, read_tabular, refuse_unknown_table, values_by_row
from ordgroups._inputs.labels import ordered_labels
from ordgroups._inputs.readers.graphs import is_graph, read_graph
from ordgroups._inputs.sequences import SingleValue, align_rows, as_items, is_collection, length
from ordgroups._inputs.slips.index_column import (
    warn_of_edge_list,
    warn_of_identifier_column,
    with_row_labels,
)
from ordgroups._inputs.table import (
    Table,
    are_pairs,
    check_dense_size,
    check_item_count,
    from_cells,
    from_integers,
    table_from_labels,
)
from ordgroups._support.text import count, short
from ordgroups.errors import InputError


def read_matrix(
    data: object, keep_zeros: bool, is_entry: Callable[[object], bool]
) -> Table[object]:
    """Read the cells of any container, with their values as given.

    Args:
        data: The container.
        keep_zeros: Keep the cells that hold 0. Otherwise a reader may skip them.
        is_entry: Says whether a dict or a word is an element of the caller's group. If not, a
            dict is a row, and a word in a table's first column is a label.
    """
    if type(data) is list and set(map(type, data)) <= {list}:
        return _read_rows(data, keep_zeros)
    if is_sparse(data):
        return read_sparse(data)
    if is_sympy_matrix(data):
        return read_sympy_matrix(data)
    if isinstance(tabular := read_tabular(data), Frame):
        frame = with_row_labels(tabular, is_entry)
        warn_of_edge_list(frame)
        warn_of_identifier_column(frame)
        return _read_frame(frame, keep_zeros)
    if tabular is not None:
        raise InputError(
            "One column is no matrix. Pass a table. If it is a Series with pairs for an index, "
            "pass series.unstack(fill_value=0)."
        )
    if (array := to_array(data)) is not None:
        table = read_array(array, keep_zeros)
        warn_of_dropped_labels((labels for _, labels in dimensions_of(data)), "rows and columns")
        return table
    if is_graph(data):
        return read_graph(data)
    if isinstance(data, Mapping):
        return _read_mapping(data, is_entry)
    return _read_rows(_list_rows(data), keep_zeros)


def _list_rows(data: object) -> Sequence[object]:
    """List the rows of a container that no other reader knows, or refuse it."""
    refuse_unknown_table(data)
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise InputError(
            f"{short(data)} is not a matrix. Pass a list of rows, a dict {{(row, column): value}}, "
            "an array, a table or a NetworkX graph. To load a file, use pandas, Polars or NumPy."
        )
    lines = as_items(data, "a list of rows")
    if lines and not is_collection(lines[0]) and hasattr(data, "tolist"):
        raise InputError(f"A {type(data).__name__} does not give its rows. Pass its .tolist().")
    if lines and (fields := getattr(lines[0], "_fields", None)):
        warn_of_edge_list(Frame(None, fields, [[x] for x in as_items(lines[0], "a row")], 1))
    return align_rows(lines)


def _read_frame(frame: Frame, keep_zeros: bool) -> Table[object]:
    """Read a data frame whose row labels have been set apart."""
    height, width = frame.height, len(frame.header)
    check_dense_size(height, width)
    rows, values = range(height) if frame.labels is None else frame.labels, values_by_row(frame)
    if not isinstance(values, list):
        table = read_array(values.reshape(height, width), keep_zeros)
        return replace(table, rows=rows, columns=frame.header)
    i = [row for row in range(height) for _ in range(width)]
    return Table(rows, frame.header, i, list(range(width)) * height, values)


def _read_rows(lines: Sequence[object], keep_zeros: bool) -> Table[object]:
    """Read a sequence of rows, which must all have one length."""
    width = length(lines[0]) if lines and isinstance(lines[0], Sized) else 0
    check_dense_size(len(lines), width)
    table: Table[object] = Table((), (), [], [], [])
    for i, line in enumerate(lines):
        if isinstance(line, SingleValue | str | Mapping) or not is_collection(line):
            raise InputError(
                f"Row {i} is {short(line)}, not a row. Pass a list of lists. If each item is an "
                "edge, with a source, a target and a weight, pass Matrix.from_edges(items)."
            )
        row = as_items(line, "a row")
        if i == 0:  # A row may be an iterator, whose length is known only now.
            width = len(row)
            check_dense_size(len(lines), width)
        if len(row) != width:
            raise InputError(
                f"Row {i} has {count(len(row), 'entry', 'entries')}, and row 0 has {width}. "
                "Fill the short rows with zeros."
            )
        skips_zeros = not keep_zeros and set(map(type, row)) <= {int, float}
        kept = list(compress(range(width), row) if skips_zeros else range(width))
        table.i.extend([i] * len(kept))
        table.j.extend(kept)
        table.values.extend(map(row.__getitem__, kept))
    return replace(table, rows=range(len(lines)), columns=range(width))


def _read_mapping(data: Mapping[Any, Any], is_entry: Callable[[object], bool]) -> Table[object]:
    """Read `{(row, column): value}` or `{row: {column: value}}`."""
    if table := from_integers(data, data.values()):
        return table
    keys_are_pairs = are_pairs(data)
    values_are_dicts = all(isinstance(value, Mapping) for value in data.values())
    # A dict under a key (row, column) is one entry if the group takes it, as a Hahn group does.
    if values_are_dicts and not (keys_are_pairs and any(x and is_entry(x) for x in data.values())):
        return _read_dict_of_rows(data)
    if not keys_are_pairs:
        key = next(k for k in data if not (isinstance(k, tuple) and len(k) == 2))
        raise InputError(
            f"The key {short(key)} is no (row, column) pair, and not every value is a dict. "
            "Pass {(row, column): value} or {row: {column: value}}."
        )
    return from_cells([row for row, _ in data], [column for _, column in data], data.values())


def _read_dict_of_rows(data: Mapping[Any, Mapping[Any, object]]) -> Table[object]:
    check_item_count(sum(map(len, data.values())))
    sources = [row for row, line in data.items() for _ in line]
    targets = [column for line in data.values() for column in line]
    values = [value for line in data.values() for value in line.values()]
    return table_from_labels(
        ordered_labels(data), ordered_labels(targets), sources, targets, values
    )
