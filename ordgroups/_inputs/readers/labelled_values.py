"""Read a column or a raster of values, with their labels, from any container.

A raster is a grid of values, such as the yields of the plots in a field. Where a matrix is wanted
and a column will do, `as_column_if_flat` makes the one of the other.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence, Sized
from enum import Enum
from typing import NamedTuple

from ordgroups._inputs.arrays import (
    Dimension,
    Values,
    array_values,
    densify,
    dimensions_of,
    flatten,
    is_sparse,
    is_sympy_matrix,
    to_array,
    warn_of_dropped_labels,
)
from ordgroups._inputs.frames import Frame, is_tabular, read_tabular, values_by_row
from ordgroups._inputs.labels import Labels, RasterLabels
from ordgroups._inputs.sequences import SingleValue, align_rows, as_items, is_collection
from ordgroups._inputs.slips.index_column import warn_of_identifier_column, with_row_labels
from ordgroups._inputs.slips.misread_files import YEARS, warn_of_numeric_header
from ordgroups._inputs.slips.totals import warn_of_totals_line
from ordgroups._inputs.table import check_item_count
from ordgroups._support import limits
from ordgroups._support.lazy import numpy
from ordgroups._support.text import count, short
from ordgroups.errors import InputError


class LabelSource(Enum):
    """Where the labels along an axis come from."""

    POSITIONS = "positions"  # A list or an array has no labels, so they are 0, 1, 2, …
    INDEX = "index"  # The index or the header of a Series or a table.
    KEYS = "keys"  # The keys of a dict, which are never matched with a list by position alone.


class Axis(NamedTuple):
    """One axis of a column or a raster.

    Attributes:
        labels: The label of each place along the axis.
        naming: Where those labels come from.
        coordinates: The labels that an array such as an xarray has of its own, if any. They serve
            only to match it with other input, and `labels` still numbers its places.
        name: The name of such an array's dimension, or `None`.
    """

    labels: Labels
    naming: LabelSource = LabelSource.POSITIONS
    coordinates: Labels = ()
    name: Hashable = None


class LabelledValues(NamedTuple):
    """Values along one axis, or row by row along two.

    `values` is never the caller's own list or array, so later changes to that do not reach it.
    """

    axes: tuple[Axis, ...]
    values: Values

    @property
    def labels(self) -> Labels:
        """The label of each value. For a raster, they are the pairs (row, column)."""
        first, *rest = (axis.labels for axis in self.axes)
        return RasterLabels(first, *rest) if rest else first


def read_labelled(data: object, what: str, raster: bool = False) -> LabelledValues:
    """Read a dict, a Series, a table, an array or a sequence as values with their labels.

    Two dimensions are allowed only with `raster`.
    """
    if isinstance(data, Mapping):
        return LabelledValues((Axis(tuple(data), LabelSource.KEYS),), list(data.values()))
    if isinstance(tabular := read_tabular(data), Frame):
        return _read_frame(with_row_labels(tabular), what, raster)
    if tabular is not None:
        if tabular.name not in YEARS:
            warn_of_numeric_header([tabular.name], None)
        return LabelledValues((_axis(tabular.labels, len(tabular.values), what),), tabular.values)
    if is_sparse(data):
        _check_shape(data.shape, what, raster)
        data = densify(data)
    if is_sympy_matrix(data):
        check_item_count(math.prod(data.shape))
        data = data.tolist() if raster else data
    elif (array := to_array(data)) is not None:
        _check_shape(array.shape, what, raster)
        dimensions = dimensions_of(data) or [Dimension(None, ())] * array.ndim
        axes = tuple(
            Axis(range(n), LabelSource.POSITIONS, dimension.labels, dimension.name)
            for n, dimension in zip(array.shape, dimensions)
        )
        return LabelledValues(axes, flatten(array))
    items = as_items(data, f"a sequence or dict of {what}", limits.DENSE_CELLS)
    if not (raster and items and is_collection(items[0])):
        return LabelledValues((Axis(range(len(items))),), list(items))
    return _read_rows(items, what)


def read_members(data: object, what: str, raster: bool = False) -> LabelledValues:
    """Do `read_labelled` for input whose labels will appear in the result.

    So it also warns of labels that are dropped, and of a total among the values. `what` names the
    things that are labelled, such as "cells".
    """
    found = read_labelled(data, "values", raster)
    warn_of_dropped_labels((axis.coordinates for axis in found.axes), what)
    warn_of_totals_line([axis.labels for axis in found.axes], found.values)
    return found


def _read_rows(given: Sequence[object], what: str) -> LabelledValues:
    """Read a raster that is given as a sequence of rows."""
    first = as_items(given[0], "a row of the raster")
    check_item_count(len(given) * len(first))
    rows = align_rows([given[0] if isinstance(given[0], Sized) else first, *given[1:]])
    values: list[object] = []
    for k, row in enumerate(rows):
        line = as_items(row, "a row of the raster")
        if len(line) != len(first):
            raise InputError(
                f"Row {k} of the {what} has {count(len(line), 'cell')}, and row 0 has "
                f"{len(first)}. Fill out the raster, and mask the cells that lie outside."
            )
        values += line
    return LabelledValues((Axis(range(len(rows))), Axis(range(len(first)))), values)


def _read_frame(frame: Frame, what: str, raster: bool) -> LabelledValues:
    """Read a table as a raster, or else as its only column."""
    rows = _axis(frame.labels, frame.height, what)
    if raster:
        warn_of_identifier_column(frame)
        return LabelledValues(
            (rows, _axis(frame.header, len(frame.header), what)), values_by_row(frame)
        )
    if len(frame.columns) != 1:
        raise InputError(
            f"The {what} are a table with the columns {short(tuple(frame.header))}. "
            "Pass one column, as frame['name']."
        )
    return LabelledValues((rows,), frame.columns[0])


def _check_shape(shape: tuple[int, ...], what: str, raster: bool) -> None:
    """Refuse an array that is too large, or that has the wrong number of dimensions."""
    check_item_count(math.prod(shape))
    if len(shape) in (1, 1 + raster):
        return
    cure = "Pass one dimension, or two to Cells."
    if sum(n != 1 for n in shape) <= 1:
        cure = "Pass array.ravel()."
    elif raster and sum(n != 1 for n in shape) == 2:
        cure = "Pass array.squeeze()."
    raise InputError(f"The {what} have shape {shape}. {cure}")


def _axis(index: Labels | None, length: int, what: str) -> Axis:
    """Make the axis for an index, whose labels must be distinct. `None` gives a numbered axis."""
    if index is None:
        return Axis(range(length))
    if not isinstance(index, range) and len(set(index)) < len(index):
        label, _ = Counter(index).most_common(1)[0]
        raise InputError(
            f"The label {short(label)} repeats among the {what}. Make the labels distinct, "
            "as reset_index(drop=True) does."
        )
    return Axis(index, LabelSource.INDEX)


def unmasked(values: Values) -> list[bool] | None:
    """Say of each value whether it is not masked. Return `None` if no value is masked."""
    if not isinstance(values, list):
        return None
    if not any(kind.__name__ == "MaskedConstant" for kind in set(map(type, values))):
        return None
    return [value is not numpy.ma.masked for value in values]


def as_mapping(data: object, what: str) -> Mapping[Hashable, object] | None:
    """Return a dict as it is, a Series or a table's only column as a dict, and else `None`."""
    if isinstance(data, Mapping):
        return data
    if not is_tabular(data):
        return None
    found = read_labelled(data, what)
    return dict(zip(found.labels, array_values(found.values)))


def as_column_if_flat(data: object) -> object:
    """Turn flat data into a matrix with the one column 0, and return other data as it is.

    The labels of a dict or a Series become those of the rows. An iterator comes back as its items.
    """
    if isinstance(data, Iterator) and not is_tabular(data):
        data = as_items(data, "a list of chances or of rows")
    if not _is_flat(data):
        return data
    found = read_members(data, "rows")
    values = array_values(found.values)
    if found.axes[0].naming is LabelSource.POSITIONS or isinstance(found.labels, range):
        return [[value] for value in values]
    return {(label, 0): value for label, value in zip(found.labels, values)}


def _is_flat(data: object) -> bool:
    """Say whether this is one column of values. Of a sequence, only the first item is looked at."""
    if isinstance(data, list | tuple | range):
        return bool(data) and _is_one_value(data[0])
    if isinstance(data, Mapping):
        has_pairs = any(isinstance(key, tuple) for key in data)
        return bool(data) and not has_pairs and all(map(_is_one_value, data.values()))
    if is_tabular(data):
        # Only a column has one dtype. A table is not read here, since a stream can be read once.
        return any(hasattr(type(data), name) for name in ("dtype", "type"))
    if getattr(data, "ndim", None) != 1 or (array := to_array(data)) is None:
        return False
    return bool(len(array)) and not array.dtype.names and _is_one_value(array[0])


def _is_one_value(value: object) -> bool:
    return isinstance(value, SingleValue) or not is_collection(value)
