"""pandas frames and columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ordgroups.inputs.arrays import array_values, read_array
from ordgroups.inputs.labels import Labels
from ordgroups.inputs.numbers import is_missing
from ordgroups.inputs.table import Table, check_dense
from ordgroups.lazy import is_instance, numpy


def series_values(series: Any) -> list[object]:
    """The items of a pandas column, without the widening that `tolist` does to float32."""
    if isinstance(series.dtype, numpy.dtype):
        return array_values(series.to_numpy())
    stored = getattr(series.dtype, "numpy_dtype", None)
    if stored is not None and stored.kind == "f":
        return [x if is_missing(x) else stored.type(x) for x in series.array]
    return list(series.array)


def index_labels(index: Any) -> Labels:
    """The labels of a pandas axis. The default index counts as no labels."""
    plain = is_instance(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    return range(len(index)) if plain else tuple(index.tolist())


def frame_records(frame: Any) -> Iterable[tuple[object, ...]]:
    """The rows of a frame, each column in its own type."""
    return zip(*(series_values(column) for _, column in frame.items()))


def read_frame(frame: Any, keep_zeros: bool) -> Table[object]:
    check_dense(*frame.shape)
    rows, columns = index_labels(frame.index), index_labels(frame.columns)
    dtypes = set(frame.dtypes)
    if len(dtypes) == 1 and isinstance(dtypes.pop(), numpy.dtype):
        return replace(read_array(frame.to_numpy(), keep_zeros), rows=rows, columns=columns)
    height, width = frame.shape
    i = [row for row in range(height) for _ in range(width)]
    values = [value for record in frame_records(frame) for value in record]
    return Table(rows, columns, i, list(range(width)) * height, values)
