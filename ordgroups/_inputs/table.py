"""`Table`, the plain sparse matrix that every reader returns, and the limits on its size."""

from __future__ import annotations

import sys
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Generic, TypeVar

from ordgroups._inputs.labels import Labels, factorize, positions
from ordgroups._support import limits
from ordgroups._support.lazy import numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError

V = TypeVar("V")
W = TypeVar("W")

_BLOCK = 2000  # The cells that `from_integers` reads at a time. Fewer are not worth an array.


@dataclass(frozen=True)
class Table(Generic[V]):
    """A sparse matrix in coordinate (COO) form, with labels.

    Cell k lies in row `i[k]` and column `j[k]`, and holds `values[k]`. `rows` and `columns` are the
    labels, and an axis that is only numbered has a `range` for them.

    As read, cells may repeat, be zero and come in any order. In a `Matrix` they are distinct,
    nonzero, and sorted by row and column.
    """

    rows: Labels
    columns: Labels
    i: list[int]
    j: list[int]
    values: list[V]

    def with_values(self, values: list[W]) -> Table[W]:
        """Return a table with the same cells, holding other values."""
        return Table(self.rows, self.columns, self.i, self.j, values)

    def cell(self, k: int) -> tuple[Hashable, Hashable]:
        """Return the labels (row, column) of cell k."""
        return self.rows[self.i[k]], self.columns[self.j[k]]

    @property
    def is_labelled(self) -> bool:
        """Whether the rows or the columns have labels, and are not only numbered."""
        return not (isinstance(self.rows, range) and isinstance(self.columns, range))


def table_from_labels(
    rows: Labels,
    columns: Labels,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    values: Iterable[V],
) -> Table[V]:
    """Make a table with these rows and columns, whose cells are given by their labels.

    Cell k lies in the row labelled `sources[k]` and the column labelled `targets[k]`.
    """
    i = list(map(positions(rows).__getitem__, sources))
    return Table(rows, columns, i, list(map(positions(columns).__getitem__, targets)), list(values))


def check_line_count(height: int, width: int) -> None:
    """Refuse a shape with too many rows or too many columns."""
    if max(height, width) > limits.LINES:
        raise InputError(
            f"The shape {short(height)} × {short(width)} is past the limit of {limits.LINES:,} "
            "lines. Pass a dict {(row, column): value}, which has only the lines that it names."
        )


def check_dense_size(height: int, width: int) -> None:
    """Refuse a shape whose cells are too many to be written out in full."""
    check_line_count(height, width)
    if height * width > limits.DENSE_CELLS:
        raise InputError(
            f"A dense {height:,} × {width:,} matrix is past the limit of {limits.DENSE_CELLS:,} "
            "cells. Use a sparse form: .entries on the way out, a dict or SciPy on the way in."
        )


def are_pairs(keys: Collection[Sequence[object]]) -> bool:
    """Say whether every key is a tuple of two, as a (row, column) is."""
    kinds = set(map(type, keys))
    return all(issubclass(kind, tuple) for kind in kinds) and set(map(len, keys)) <= {2}


def from_cells(sources: Labels, targets: Labels, values: Iterable[V]) -> Table[V]:
    """Make a table whose rows and columns are those that the cells mention."""
    (rows, i), (columns, j) = factorize(sources), factorize(targets)
    return Table(rows, columns, i, j, list(values))


def from_integers(cells: Iterable[Sequence[object]], values: Collection[V]) -> Table[V] | None:
    """Do `from_cells` faster, for many cells whose labels and values are all machine integers.

    Return `None` for other cells, or if NumPy is not loaded. The caller's objects lie scattered in
    memory, so each block is read whole while it is in the cache. The cells are then sorted and made
    anew, so that later passes read memory in order.
    """
    if len(values) < _BLOCK or "numpy" not in sys.modules:
        return None
    endpoints, amounts = (
        numpy.empty(2 * len(values), numpy.int64),
        numpy.empty(len(values), numpy.int64),
    )
    cells, rest = iter(cells), iter(values)
    for start in range(0, len(values), _BLOCK):
        pairs, block = list(islice(cells, _BLOCK)), list(islice(rest, _BLOCK))
        if not are_pairs(pairs):
            return None
        labels = list(chain.from_iterable(pairs))
        if {*map(type, labels), *map(type, block)} != {int}:
            return None
        try:
            endpoints[2 * start : 2 * (start + _BLOCK)], amounts[start : start + _BLOCK] = (
                labels,
                block,
            )
        except OverflowError:
            return None
    (rows, i), (columns, j) = (numpy.unique(endpoints[k::2], return_inverse=True) for k in (0, 1))
    order = numpy.argsort(i * len(columns) + j)
    places = numpy.arange(max(len(rows), len(columns))).astype(object)  # One object for a line.
    lists = (x.tolist() for x in (places[i[order]], places[j[order]], amounts[order]))
    return Table(tuple(rows.tolist()), tuple(columns.tolist()), *lists)


def check_item_count(items: int) -> None:
    """Refuse a collection with too many items to be read."""
    if items > limits.DENSE_CELLS:
        raise InputError(
            f"There are {short(items)} items, past the limit of {limits.DENSE_CELLS:,}. "
            "Use a sparse form: a dict of entries, or classes with counts."
        )
