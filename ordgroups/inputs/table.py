"""The form in which every container hands over its cells."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from ordgroups import limits
from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.inputs.labels import Labels, ordered_labels, positions
from ordgroups.lazy import numpy

V = TypeVar("V")
W = TypeVar("W")

_WORTH_AN_ARRAY = 2000


@dataclass(frozen=True)
class Table(Generic[V]):
    """Cell k lies in row `i[k]` and column `j[k]`. Unlabelled lines have a `range` for labels.

    As read, cells may repeat, be zero and come in any order. In a `Matrix` they are distinct,
    nonzero, and sorted by row and column.
    """

    rows: Labels
    columns: Labels
    i: list[int]
    j: list[int]
    values: list[V]

    def with_values(self, values: list[W]) -> Table[W]:
        """The same cells, holding other values."""
        return Table(self.rows, self.columns, self.i, self.j, values)

    def cell(self, k: int) -> tuple[Hashable, Hashable]:
        """The labels of cell k."""
        return self.rows[self.i[k]], self.columns[self.j[k]]

    @property
    def is_labelled(self) -> bool:
        return not (isinstance(self.rows, range) and isinstance(self.columns, range))


def by_labels(
    rows: Labels,
    columns: Labels,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    values: Iterable[V],
) -> Table[V]:
    """A table from the labels of each cell."""
    i = list(map(positions(rows).__getitem__, sources))
    return Table(rows, columns, i, list(map(positions(columns).__getitem__, targets)), list(values))


def check_lines(height: int, width: int) -> None:
    if max(height, width) > limits.LINES:
        raise InputError(
            f"The shape {short(height)} × {short(width)} is past the limit of {limits.LINES:,} "
            "lines. Pass a dict {(row, column): value}, which has only the lines that it names."
        )


def check_dense(height: int, width: int) -> None:
    check_lines(height, width)
    if height * width > limits.DENSE_CELLS:
        raise InputError(
            f"A dense {height:,} × {width:,} matrix is past the limit of {limits.DENSE_CELLS:,} "
            "cells. Use a sparse form: .entries on the way out, a dict or SciPy on the way in."
        )


def from_cells(sources: Labels, targets: Labels, values: Iterable[V]) -> Table[V]:
    """A table whose lines are those that the cells mention."""
    if len(sources) >= _WORTH_AN_ARRAY and "numpy" in sys.modules:
        values = list(values)
        if {*map(type, sources), *map(type, targets), *map(type, values)} == {int}:
            with suppress(OverflowError):
                return _from_integers(sources, targets, values)
    return by_labels(ordered_labels(sources), ordered_labels(targets), sources, targets, values)


def _from_integers(sources: Labels, targets: Labels, values: list[V]) -> Table[V]:
    """The cells are sorted and made anew, so that later passes read memory in order."""
    ends, amounts = (
        [numpy.array(x, numpy.int64) for x in (sources, targets)],
        numpy.array(values, numpy.int64),
    )
    (rows, i), (columns, j) = (numpy.unique(x, return_inverse=True) for x in ends)
    order = numpy.argsort(i * len(columns) + j)
    return Table(
        tuple(rows.tolist()), tuple(columns.tolist()), *(x[order].tolist() for x in (i, j, amounts))
    )


def check_size(items: int) -> None:
    if items > limits.DENSE_CELLS:
        raise InputError(
            f"There are {items:,} items, past the limit of {limits.DENSE_CELLS:,}. "
            "Use a sparse form: a dict of entries, or classes with counts."
        )
