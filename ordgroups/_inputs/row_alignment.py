"""Line up the rows of a list, where those rows are Series or arrays with labels of their own."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from ordgroups._inputs.arrays import dimensions_of
from ordgroups._inputs.frames import Column, is_tabular, read_tabular
from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.sequences import as_items
from ordgroups._inputs.table import check_item_count
from ordgroups._support.text import short
from ordgroups.errors import announce_guess


def align_rows(rows: Sequence[object]) -> Sequence[object]:
    """Put the items of each labelled row in the order of the first such row.

    If two rows have different labels, warn, and leave all the rows as they are.
    """
    if set(map(type, rows)) <= {list, tuple} or not (first := _first_labels(rows)):
        return rows
    check_item_count(len(rows) * len(first))
    aligned, wanted = list(rows), set(first)
    for k, row in enumerate(rows):
        labels = _labels_of(row)
        if not labels or labels == first or len(labels) != len(first):
            continue
        place = positions(labels)
        if place.keys() != wanted or len(place) < len(labels):
            announce_guess(
                doubt=f"Row {k} has the labels {short(labels)}, and an earlier one {short(first)}.",
                reading="The rows are read by position.",
                cure="To go by label, pass pandas.DataFrame(rows). To go by position, pass "
                "[list(row) for row in rows].",
            )
            return rows
        values = as_items(row, "a row")
        aligned[k] = [values[place[label]] for label in first]
    _warn_of_row_order(
        [None if isinstance(x, tuple) else getattr(x, "name", None) for x in rows], first
    )
    return aligned


def _first_labels(rows: Sequence[object]) -> Labels:
    """Return the labels of the first row that has any. They are empty if none has."""
    return next(filter(None, map(_labels_of, rows)), ())


def _labels_of(row: object) -> Labels:
    """Return the index of a Series, the coordinates of an xarray, or a named tuple's fields."""
    if is_tabular(row):
        column = read_tabular(row)
        return tuple(column.labels or ()) if isinstance(column, Column) else ()
    if len(dimensions := dimensions_of(row)) == 1:
        return dimensions[0].labels
    return tuple(getattr(row, "_fields", ()))


def _warn_of_row_order(names: Sequence[Hashable], columns: Labels) -> None:
    """Warn if the rows are named as the columns are, but come in another order."""
    if set(names) == set(columns) and tuple(names) != tuple(columns):
        announce_guess(
            doubt=f"The rows are named {short(tuple(names))}, with the labels {short(columns)}.",
            reading="Both are numbered by position, so row 0 and column 0 are different things.",
            cure="To go by label, pass pandas.DataFrame(rows).",
        )
