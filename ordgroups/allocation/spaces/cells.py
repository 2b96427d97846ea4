"""`Cells`: a space of divisible cells, such as a raster, on which f is a step function.

`Allocation.assignment` gives the treatments in the container that the values came in, which a
`Layout` remembers. pandas and xarray are optional, so their objects are typed `Any`.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from itertools import compress, pairwise
from typing import Any

from ordgroups._inputs.arrays import Array, is_sparse
from ordgroups._inputs.labels import Labels, RasterLabels
from ordgroups._inputs.readers.labelled_values import (
    Axis,
    LabelledValues,
    LabelSource,
    read_members,
    unmasked,
)
from ordgroups._inputs.readers.pairing import read_matching_values
from ordgroups._inputs.sequences import is_collection
from ordgroups._reals import Scalar, scalar_at, scalars
from ordgroups._support.frozen import FrozenDict
from ordgroups._support.lazy import is_instance, numpy, require
from ordgroups._support.text import clip, count, listing, short
from ordgroups.allocation.spaces.core.finite import AmountsBackend, ClassAmounts
from ordgroups.allocation.spaces.core.interface import Space
from ordgroups.allocation.spaces.core.responsiveness import Responsiveness
from ordgroups.allocation.treatments import Treatments
from ordgroups.errors import InputError
from ordgroups.groups.numbers import RR

# The rank of a cell that is masked or has no area. As an index, it picks the `None` that
# `_arranged` puts after the treatments.
_NO_RANK = -1
_SHOWN_ITEMS = 20  # The most items of a list that are printed.

_MISSING_CURE = "If it lies outside the field, mask it, as numpy.ma.masked_invalid(raster) does."
_NEGATIVE_CURE = (
    "If it marks a cell without data, mask it, as numpy.ma.masked_less(raster, 0) does. "
)


class Cells(Space[Mapping[Any, Any]]):
    """Divisible cells, each with one responsiveness f. A part is `{cell: area}`.

    Args:
        values: f on each cell: a list, a dict, a column or a 2-D raster. Masked cells lie outside.
        areas: One number, or one for each cell.
        density: One number, or one for each cell. A cell measures density × area.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.

    Raises:
        InputError: A value is missing or out of range, or the arguments do not match.

    >>> Cells([[3, 1], [2, 5]]).split(["3/2", "5/2"])
    [{(0, 1): 1, (1, 0): 1/2}, {(0, 0): 1, (1, 0): 1/2, (1, 1): 1}]
    """

    def __init__(
        self, values: object, areas: object = 1, density: object = 1, *, signed: bool = False
    ) -> None:
        data = read_members(values, "cells", raster=True)
        labels, given, inside = data.labels, data.values, unmasked(data.values)
        if inside:
            labels, given = tuple(compress(labels, inside)), list(compress(given, inside))

        def per_cell(numbers: object, what: str, may_be_zero: bool) -> Scalar | list[Scalar]:
            """Read the areas or the densities: one number, or a list for the unmasked cells."""
            if not is_collection(numbers):
                return _read_size(numbers, f"The {what}", may_be_zero)
            items = read_matching_values(numbers, data, f"{what} values")
            items = list(compress(items, inside)) if inside else items
            with suppress(InputError):  # The quick way. If it fails, the slow way names the cell.
                sizes = scalars(items)
                if (least := min(sizes, default=1)) > 0 or (may_be_zero and least == 0):
                    return sizes
            return [
                _read_size(x, f"The {what} of cell {short(c)}", may_be_zero)
                for c, x in zip(labels, items)
            ]

        cells = Responsiveness(labels, given, "cell", _MISSING_CURE, signed, _NEGATIVE_CURE)
        sizes, densities = per_cell(areas, "area", True), per_cell(density, "density", False)
        super().__init__(CellsBackend(cells, sizes, densities, _layout_of(values, data), inside))


class CellsBackend(AmountsBackend):
    """The backend of `Cells`. It adds their layout, and a fast path for cells of one measure.

    `values`, `sizes` and `densities` cover the unmasked cells alone. `inside` says which cells of
    the layout those are, and is `None` if there is no mask.
    """

    def __init__(
        self,
        values: Responsiveness,
        sizes: Scalar | list[Scalar],
        densities: Scalar | list[Scalar],
        layout: Layout,
        inside: list[bool] | None,
    ) -> None:
        super().__init__(RR, values, sizes, densities)
        self.layout, self._inside = layout, inside

    def split(self, quantities: Sequence[Scalar]) -> list[ClassAmounts]:
        if not self.sizes or not self.unit:
            return super().split(quantities)
        # With cells of one measure, a part is a run of sorted cells, whole but for its two ends.
        sums = self.split_summary(quantities)
        area, spans, parts = RR(self.sizes[0]), sums.spans(), []
        labels = tuple(self.values.labels)
        for span, (low, high), (cells, end_cells) in zip(
            spans, pairwise(sums.cuts), self.values.positions_by_span(spans)
        ):
            part: dict[Hashable, Scalar] = dict.fromkeys(map(labels.__getitem__, cells), area)
            for cell, place in zip(end_cells, (span.start, span.stop - 1)):
                part[labels[cell]] = area * (min(high, place + 1) - max(low, place))
            parts.append(part)
        return list(map(FrozenDict, parts))

    def assignment(self, treatments: Treatments) -> object:
        """Give the treatment with most of each cell in the sorted partition."""
        ranks = self.split_summary(treatments.quantities).majority_ranks()
        if not self.unit:
            ranks = [rank if size else _NO_RANK for rank, size in zip(ranks, self.sizes)]
        return self._arranged(ranks, treatments)

    def assignment_of(self, parts: Sequence[ClassAmounts], treatments: Treatments) -> object:
        """Give the treatment with most of each cell in these parts, which need not be sorted."""
        majority: dict[Hashable, int] = {}  # The rank with most of each cell so far.
        for rank, part in enumerate(parts):
            for cell, area in part.items():
                is_most = area > parts[majority[cell]][cell] if cell in majority else bool(area)
                if is_most:
                    majority[cell] = rank
        ranks = [majority.get(cell, _NO_RANK) for cell in self.values.labels]
        return self._arranged(ranks, treatments)

    def _arranged(self, ranks: list[int], treatments: Treatments) -> object:
        """Lay out the treatments of these ranks, one for each unmasked cell, as the values were."""
        if self._inside:
            remaining = iter(ranks)
            ranks = [next(remaining) if is_inside else _NO_RANK for is_inside in self._inside]
        names = [*treatments.ranked, None] if _NO_RANK in ranks else treatments.ranked
        return self.layout.arrange(names, ranks)

    def __repr__(self) -> str:
        return f"Cells({count(len(self.sizes), 'cell')} of measure {short(self.size())})"


def _read_size(value: object, place: str, may_be_zero: bool) -> Scalar:
    """Read one area or density. `place` names it in an error."""
    size = scalar_at(value, place)
    if size < 0 or (size == 0 and not may_be_zero):
        raise InputError(f"{place} is {short(size)}. Pass a positive number.")
    return size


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


class _PandasLayout(_ArrayLayout):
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


class _XarrayLayout(_ArrayLayout):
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


def _layout_of(given: object, data: LabelledValues) -> Layout:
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
