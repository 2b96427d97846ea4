"""The form in which every container hands over its cells."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from ordgroups import limits
from ordgroups.display.text import short
from ordgroups.errors import InputError

Labels = Sequence[Hashable]


class Table(NamedTuple):
    """Cell k lies in row `i[k]` and column `j[k]`. Unlabelled lines have a `range` for labels.

    As read, cells may repeat, be zero and come in any order. In a `Matrix` they are distinct,
    nonzero, and sorted by row and column.
    """

    rows: Labels
    columns: Labels
    i: list[int]
    j: list[int]
    values: list[Any]

    def cell(self, k: int) -> tuple[Hashable, Hashable]:
        """The labels of cell k."""
        return self.rows[self.i[k]], self.columns[self.j[k]]

    @property
    def is_labelled(self) -> bool:
        return not (isinstance(self.rows, range) and isinstance(self.columns, range))


def positions(labels: Iterable[Hashable]) -> dict[Hashable, int]:
    return {label: k for k, label in enumerate(labels)}


def ordered_labels(mentioned: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """Ascending if all are integers, else in order of first appearance."""
    try:
        labels: list[Any] = list(dict.fromkeys(mentioned))
    except TypeError as error:
        raise InputError(f"A label is {error}. Use text, numbers or tuples.") from error
    if all(issubclass(kind, numbers.Integral) for kind in set(map(type, labels))):
        return tuple(sorted(x if isinstance(x, int) else int(x) for x in labels))
    return tuple(labels)


def union(first: Labels, second: Labels) -> Labels:
    """The first labels, and those of the second that are new."""
    if isinstance(first, range) and isinstance(second, range):
        return max(first, second, key=len)
    return first if set(second) <= set(first) else ordered_labels([*first, *second])


def by_labels(
    rows: Labels,
    columns: Labels,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    values: Iterable[Any],
) -> Table:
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
