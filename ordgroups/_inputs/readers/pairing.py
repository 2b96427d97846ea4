"""Align two inputs: by label if both have labels, and otherwise by position.

`match_axes` has the rule. It pairs values with their areas or weights, and the cells of a table
with a boolean mask that picks some of them.
"""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._inputs.arrays import array_values, is_sparse, to_array
from ordgroups._inputs.frames import Frame, read_tabular
from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.readers.labelled_values import (
    Axis,
    LabelledValues,
    LabelSource,
    read_labelled,
)
from ordgroups._inputs.sequences import is_collection
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess


def match_axes(first: Axis, second: Axis, what: str, lenient: bool = True) -> Sequence[int]:
    """Return, for each place of the first axis, its place in the second. `what` names the two.

    With `lenient`, a second axis that is only numbered may follow the first one's order when their
    labels differ.
    """
    in_order = range(len(first.labels))
    if (by_coordinates := _match_coordinates(first, second, what)) is not None:
        return by_coordinates
    namings = {first.naming, second.naming}
    by_position = LabelSource.POSITIONS in namings and LabelSource.KEYS not in namings
    if len(first.labels) == len(second.labels):
        if by_position or first.labels == second.labels:
            return in_order
        place = positions(second.labels)
        if all(label in place for label in first.labels):
            return [place[label] for label in first.labels]
        if lenient and isinstance(second.labels, range):
            if second.naming is LabelSource.INDEX:
                _announce_match_by_position(what)
            return in_order
    if by_position:
        raise InputError(
            f"The lengths of {what} differ at {min(len(first.labels), len(second.labels)):,}: they "
            f"are {len(first.labels):,} and {len(second.labels):,}. Give both the same length."
        )
    shared = set(first.labels) & set(second.labels)
    unmatched = next(x for x in (*first.labels, *second.labels) if x not in shared)
    raise InputError(
        f"The labels of {what} differ at {short(unmatched)}: only one of them has it. "
        "Give both the same keys."
    )


def _match_coordinates(first: Axis, second: Axis, what: str) -> list[int] | None:
    """Match the coordinates of an array with the labels of the other axis, where both have some.

    Return `None` if they do not settle the order.
    """
    if not (first.coordinates or second.coordinates):
        return None
    mine, theirs = (
        axis.coordinates if axis.naming is LabelSource.POSITIONS else axis.labels
        for axis in (first, second)
    )
    if not mine or len(mine) != len(theirs):
        return None
    if tuple(mine) == tuple(theirs):
        return list(range(len(mine)))
    place = positions(theirs)
    if len(place) == len(theirs) and place.keys() == set(mine):
        return [place[label] for label in mine]
    _announce_match_by_position(what)
    return None


def _announce_match_by_position(what: str) -> None:
    announce_guess(
        doubt=f"The labels of {what} differ.",
        reading="They are matched by position.",
        cure="Give both the same labels, or pass one as .to_numpy() if their order is right.",
    )


def read_matching_values(data: object, like: LabelledValues, what: str) -> list[object]:
    """Read one value for each of those in `like`, in its order. A single number serves for all."""
    if not is_collection(data):
        return [data] * len(like.values)
    other = read_labelled(data, what, raster=len(like.axes) == 2)
    both = f"the values and the {what}"
    values = array_values(other.values)
    names, other_names = ([axis.name for axis in x.axes] for x in (like, other))
    if names != other_names and names == other_names[::-1]:  # One array is transposed.
        width = len(other.axes[1].labels)
        values = [value for j in range(width) for value in values[j::width]]
        other = other._replace(axes=other.axes[::-1])
    elif names != other_names and None not in (*names, *other_names):
        announce_guess(
            doubt=f"The dimensions of {both} are named {short(names)} and {short(other_names)}.",
            reading="They are paired in that order.",
            cure="Give both the same names, or pass one as .to_numpy().",
        )
    if len(like.axes) != len(other.axes):
        flat = Axis(like.labels, LabelSource.KEYS), Axis(other.labels, LabelSource.KEYS)
        return [values[k] for k in match_axes(*flat, both, lenient=False)]
    rows, *columns = (match_axes(mine, theirs, both) for mine, theirs in zip(like.axes, other.axes))
    if not columns:
        return [values[k] for k in rows]
    return [values[i * len(columns[0]) + j] for i in rows for j in columns[0]]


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
