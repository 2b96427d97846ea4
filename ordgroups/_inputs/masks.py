"""Read a boolean mask, which picks cells of a table, from an array, lists, a frame or a Series."""

from __future__ import annotations

from ordgroups._inputs.arrays import array_values, is_sparse, to_array
from ordgroups._inputs.frames import Frame, read_tabular
from ordgroups._inputs.labelled_values import Axis, LabelSource, read_labelled
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.pairing import match_axes
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError


def is_mask(data: object, depth: int = 2) -> bool:
    """Say whether this is a list, an array or a table that holds truth values and nothing else.

    Lists may be nested `depth` deep.
    """
    if isinstance(data, list | tuple):
        rows_are_masks = depth > 1 and all(is_mask(row, depth - 1) for row in data)
        return bool(data) and (all(map(_is_truth_value, data)) or rows_are_masks)
    if (tabular := read_tabular(data)) is not None:
        columns = tabular.columns if isinstance(tabular, Frame) else [tabular.values]
        return is_mask([array_values(column) for column in columns])
    array = data if is_sparse(data) else to_array(data)
    return getattr(getattr(array, "dtype", None), "kind", "") == "b"


def _is_truth_value(value: object) -> bool:
    return isinstance(value, bool) or is_instance(value, "numpy", "bool_")


def read_mask(data: object, rows: Labels, columns: Labels, name: str) -> list[tuple[int, int]]:
    """Return the positions (i, j) of the true cells, in a table with these rows and columns.

    A mask with labels is matched with the table by them. A flat mask serves for a table of one
    column. `name` names the mask's quota in a message.
    """
    mask = read_labelled(data, f"values of {name}", raster=True)
    shape = tuple(len(axis.labels) for axis in mask.axes)
    if (*shape, 1)[:2] != (len(rows), len(columns)):
        raise InputError(
            f"The mask of {name} has the shape {short(shape)}, and the table "
            f"{(len(rows), len(columns))}. Pass quotas=[mask, …], each with the table's shape."
        )
    both = f"the table and the mask of {name}"
    mask_rows = match_axes(Axis(rows, LabelSource.INDEX), mask.axes[0], both)
    mask_columns = (
        match_axes(Axis(columns, LabelSource.INDEX), mask.axes[1], both)
        if len(columns) > 1
        else [0]
    )
    values = array_values(mask.values)
    return [
        (i, j)
        for i, row in enumerate(mask_rows)
        for j, column in enumerate(mask_columns)
        if values[row * len(columns) + column]
    ]
