"""`Allocation.assignment` for `Cells`: the treatments, in the container that the values came in.

pandas and xarray are optional, so their objects are typed `Any`.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ordgroups._inputs.arrays import Array, is_sparse
from ordgroups._inputs.labels import Labels, RasterLabels
from ordgroups._inputs.readers.labelled_values import Axis, LabelledValues, LabelSource
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.lazy import is_instance, numpy, require
from ordgroups._support.text import clip, listing, short

_SHOWN_ITEMS = 20  # The most items of a list that are printed.


class FrozenList(tuple[Any, ...]):
    """A read-only list: a tuple that equals, and prints as, the list of its items.

    One whose items are rows can also be indexed as `[i, j]`.
    """

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            row, column = key
            if isinstance(row, slice):
                return FrozenList(line[column] for line in tuple(self)[row])
            return self[row][column]
        if isinstance(key, slice):
            return FrozenList(super().__getitem__(key))
        return super().__getitem__(key)

    def __eq__(self, other: object) -> bool:
        return super().__eq__(tuple(other) if isinstance(other, list) else other)

    def __ne__(self, other: object) -> bool:
        return super().__ne__(tuple(other) if isinstance(other, list) else other)

    def __hash__(self) -> int:
        return super().__hash__()

    def __repr__(self) -> str:
        def show(item: object) -> str:
            return repr(item) if isinstance(item, FrozenList) else short(item)

        return clip(f"[{listing(self, show, _SHOWN_ITEMS)}]", 1500)


class Layout:
    """The shape and labels of the values of `Cells`, in which other items can be arranged.

    This base class serves plain Python data: numbered cells go in lists, and labelled ones in a
    dict.
    """

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = axes
        self.shape = tuple(len(axis.labels) for axis in axes)

    def arrange(self, names: Sequence[Hashable], choices: Sequence[int]) -> object:
        """Lay out `names[k]` for each k of the choices, which go row by row."""
        items = list(map(names.__getitem__, choices))
        if any(axis.naming is not LabelSource.POSITIONS for axis in self.axes):
            first, *rest = (axis.labels for axis in self.axes)
            return FrozenDict(zip(RasterLabels(first, *rest) if rest else first, items))
        if len(self.shape) == 1:
            return FrozenList(items)
        height, width = self.shape
        return FrozenList(FrozenList(items[i * width : (i + 1) * width]) for i in range(height))

    def are_equal(self, ours: object, other: object) -> bool:
        """Say whether something has the shape, labels and items of what `arrange` made."""
        return isinstance(other, Mapping | Sequence) and bool(ours == other)


class _ArrayLayout(Layout):
    """The layout of a NumPy array or a sparse matrix. It arranges items in a read-only array."""

    def arrange(self, names: Sequence[Hashable], choices: Sequence[int]) -> object:
        return self._array(names, choices)

    def _array(self, names: Sequence[Hashable], choices: Sequence[int]) -> Array:
        """Make an array of `names[k]` for each choice k. It holds integers, or else objects."""
        are_numbered = all(type(name) is int and abs(name) < 2**63 for name in names)
        table = numpy.empty(len(names), dtype=numpy.int64 if are_numbered else object)
        for k, name in enumerate(names):  # One by one, or NumPy would unpack a tuple.
            table[k] = name
        return _read_only(table[numpy.array(choices, dtype=int)].reshape(self.shape))

    def are_equal(self, ours: object, other: object) -> bool:
        return type(other) is type(ours) and bool(numpy.array_equal(ours, other))


class _LabelledLayout(_ArrayLayout):
    """The base for pandas and xarray, whose containers compare by `equals`."""

    def are_equal(self, ours: Any, other: object) -> bool:
        return bool(ours.equals(other)) and type(other) is type(ours)


class _PandasLayout(_LabelledLayout):
    """The layout of a `Series` or a `DataFrame`."""

    def __init__(self, axes: Sequence[Axis], given: Any) -> None:
        super().__init__(axes)
        self._indexes = [index.copy() for index in given.axes]

    def arrange(self, names: Sequence[Hashable], choices: Sequence[int]) -> object:
        pandas, array = require("pandas"), self._array(names, choices)

        def index(given: Any, labels: Labels) -> object:
            """Keep the caller's index, with its names and levels, unless a column held labels."""
            is_kept = list(given) == list(labels)
            return given if is_kept else pandas.Index(labels, tupleize_cols=False)

        indexes = map(index, self._indexes, (axis.labels for axis in self.axes))
        kind = pandas.Series if array.ndim == 1 else pandas.DataFrame
        return kind(array, *indexes, dtype=array.dtype)


class _XarrayLayout(_LabelledLayout):
    """The layout of a `DataArray`, with its dimensions and coordinates."""

    def __init__(self, axes: Sequence[Axis], given: Any) -> None:
        super().__init__(axes)
        self._dims, self._coordinates = given.dims, given.coords.to_dataset().copy(deep=True)

    def arrange(self, names: Sequence[Hashable], choices: Sequence[int]) -> object:
        array = self._array(names, choices)
        blank = numpy.zeros(self.shape, dtype=bool)  # xarray would convert names given at once.
        return (
            require("xarray")
            .DataArray(blank, self._coordinates.coords, self._dims)
            .copy(data=array)
        )


def layout_of(given: object, data: LabelledValues) -> Layout:
    """Find the layout of the values that the caller gave, which were read as `data`."""
    if is_instance(given, "pandas", "Series", "DataFrame"):
        return _PandasLayout(data.axes, given)
    if is_instance(given, "xarray", "DataArray"):
        return _XarrayLayout(data.axes, given)
    if is_instance(given, "numpy", "ndarray") or is_sparse(given):
        return _ArrayLayout(data.axes)
    return Layout(data.axes)


def protected(assignment: Any) -> Any:
    """Return a view or a copy of an assignment, through which the original cannot be changed."""
    if is_instance(assignment, "numpy", "ndarray"):
        return _read_only(assignment)
    if is_instance(assignment, "xarray", "DataArray"):
        return assignment.copy(deep=False, data=_read_only(assignment.data))
    if is_instance(assignment, "pandas", "Series", "DataFrame"):
        copies_on_write = int(require("pandas").__version__.partition(".")[0]) >= 3
        return assignment.copy(deep=not copies_on_write)
    return assignment


def _read_only(array: Array) -> Array:
    """Lock an array against writing, and return a view of it."""
    numpy.asarray(array).flags.writeable = False
    view: Array = numpy.asarray(array).view()
    return view
