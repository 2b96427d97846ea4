"""Read values with their labels from a sequence, dict, array, Series or raster."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from itertools import product
from typing import Any, NamedTuple

from ordgroups import limits
from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.inputs.arrays import Array, array_values, is_array, is_sympy_matrix, mask_of
from ordgroups.inputs.frames import frame_records, index_labels, series_values
from ordgroups.inputs.labels import Labels
from ordgroups.inputs.sequences import as_items, is_collection
from ordgroups.lazy import is_instance, numpy


class Labelled(NamedTuple):
    """`values` is a list, or a private numeric array. A raster also has its rows and columns."""

    labels: Labels
    values: list[object] | Array
    axes: tuple[Labels, Labels] | None = None

    def as_lists(self) -> tuple[Labels, list[object]]:
        values = self.values
        return self.labels, values if isinstance(values, list) else array_values(values)


def read_labelled(data: Any, what: str, raster: bool = False) -> Labelled:
    """With `raster`, two dimensions are allowed, and give the labels (row, column)."""
    if isinstance(data, Mapping):
        return Labelled(tuple(data), list(data.values()))
    if is_instance(data, "pandas", "Series"):
        plain = isinstance(data.dtype, numpy.dtype)
        values = _flat(data.to_numpy()) if plain else series_values(data)
        return Labelled(_distinct(index_labels(data.index), what), values)
    if is_instance(data, "pandas", "DataFrame"):
        if not raster:
            raise InputError(f"The {what} are a DataFrame. Pass one column, as frame['name'].")
        rows, columns = (_distinct(index_labels(axis), what) for axis in data.axes)
        return _raster(rows, columns, [x for record in frame_records(data) for x in record])
    if is_array(data):
        if data.ndim not in (1, 1 + raster) or data.size > limits.DENSE_CELLS:
            raise InputError(
                f"The {what} have shape {data.shape}. Pass one dimension, or two to Cells, "
                f"with at most {limits.DENSE_CELLS:,} items."
            )
        if data.ndim == 1:
            return Labelled(range(len(data)), _flat(data))
        return _raster(range(data.shape[0]), range(data.shape[1]), _flat(data))
    if is_sympy_matrix(data) and raster:
        data = data.tolist()
    items = as_items(data, f"a sequence or dict of {what}")
    if not (raster and items and is_collection(items[0])):
        return Labelled(range(len(items)), list(items))
    lines = [as_items(line, "a row of the raster") for line in items]
    for k, line in enumerate(lines):
        if len(line) != len(lines[0]):
            raise InputError(
                f"Row {k} of the {what} has {count(len(line), 'cell')}, and row 0 has "
                f"{len(lines[0])}. Fill out the raster, and mask the cells that lie outside."
            )
    return _raster(range(len(lines)), range(len(lines[0])), [x for line in lines for x in line])


def read_parallel(data: object, like: Labelled, what: str) -> list[object]:
    """One value for each label of `like`: by label where `data` has labels, else by position."""
    if not is_collection(data):
        return [data] * len(like.labels)
    other = read_labelled(data, what, raster=like.axes is not None)
    labels, values = other.as_lists()
    unlabelled = all(isinstance(axis, range) for axis in other.axes or [labels])
    if unlabelled and _shape(other) == _shape(like):
        return values
    found, wanted = dict(zip(labels, values)), set(like.labels)
    for label in (*like.labels, *labels):
        if label not in found or label not in wanted:
            raise InputError(
                f"The {what} and the values differ at {short(label)}: only one of them has it. "
                "Give both the same shape, or the same keys."
            )
    return [found[label] for label in like.labels]


def _shape(data: Labelled) -> list[int]:
    return [len(axis) for axis in data.axes or [data.labels]]


def _raster(rows: Labels, columns: Labels, values: list[object] | Array) -> Labelled:
    return Labelled(tuple(product(rows, columns)), values, (rows, columns))


def unmasked(data: Labelled) -> list[bool]:
    """For each value, whether it lies outside every mask."""
    return [type(value).__name__ != "MaskedConstant" for value in data.as_lists()[1]]


def _flat(array: Array) -> list[object] | Array:
    flat: Array = numpy.array(array).ravel()
    if (mask := mask_of(array)) is not None:
        pairs = zip(array_values(flat), mask.ravel().tolist())
        return [numpy.ma.masked if hidden else x for x, hidden in pairs]
    return flat if flat.dtype.kind in "iuf" else array_values(flat)


def _distinct(labels: Labels, what: str) -> Labels:
    if not isinstance(labels, range) and len(set(labels)) < len(labels):
        label: Hashable = Counter(labels).most_common(1)[0][0]
        raise InputError(
            f"The label {short(label)} repeats among the {what}. Make the labels distinct, "
            "as reset_index(drop=True) does."
        )
    return labels
