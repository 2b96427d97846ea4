"""`Table`, the plain sparse matrix that every reader returns.

With it come the limits on its size, and the checks that its rows and its columns can be matched by
label.
"""

from __future__ import annotations

import sys
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import Generic, TypeVar

from ordgroups._inputs.labels import (
    Labels,
    factorize,
    look_like_one_name,
    normalized_text,
    positions,
    warn_of_two_spellings,
)
from ordgroups._support import limits
from ordgroups._support.lazy import numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, warn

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


def are_pairs(keys: Collection[Sequence[object]]) -> bool:
    """Say whether every key is a tuple of two, as a (row, column) is."""
    kinds = set(map(type, keys))
    return all(issubclass(kind, tuple) for kind in kinds) and set(map(len, keys)) <= {2}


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


def check_item_count(items: int) -> None:
    """Refuse a collection with too many items to be read."""
    if items > limits.DENSE_CELLS:
        raise InputError(
            f"There are {short(items)} items, past the limit of {limits.DENSE_CELLS:,}. "
            "Use a sparse form: a dict of entries, or classes with counts."
        )


def check_label_match(table: Table[V]) -> None:
    """Check that the rows and the columns can be matched by label, as the nodes of a graph are."""
    if table.rows == table.columns:
        return
    rows, columns = set(table.rows), set(table.columns)
    _refuse_two_spellings(table, rows, columns)
    if rows.isdisjoint(columns):
        _refuse_extra_level("columns", table.columns, rows)
        _refuse_extra_level("rows", table.rows, columns)
    if isinstance(table.rows, range) != isinstance(table.columns, range):
        _check_half_labelled(table, rows, columns)


def _refuse_two_spellings(table: Table[V], rows: set[Hashable], columns: set[Hashable]) -> None:
    """Refuse an unmatched row and an unmatched column that differ only in their spelling."""
    unmatched = {normalized_text(label): label for label in table.columns if label not in rows}
    if not unmatched:
        return
    for row in table.rows:
        if (
            row not in columns
            and (name := normalized_text(row)) in unmatched
            and look_like_one_name(row, unmatched[name])
        ):
            raise InputError(
                f"Row {short(row)} and column {short(unmatched[name])} differ only in spaces, "
                "letter case, Unicode form or type, so they name two nodes. Spell them alike, or "
                "if they do differ, rename one."
            )


def _check_half_labelled(table: Table[V], rows: set[Hashable], columns: set[Hashable]) -> None:
    """Where one axis is only numbered, refuse labels that match no number, and warn if some do."""
    if rows and columns and rows.isdisjoint(columns):
        raise InputError(
            f"The rows {short(tuple(table.rows))} share no label with the columns "
            f"{short(tuple(table.columns))}. Label both alike: with index_col=0 in pandas, "
            "or with a leading text column."
        )
    if len(rows) == len(columns) and rows != columns:
        announce_guess(
            doubt=f"The rows are {short(tuple(table.rows))}, and the columns "
            f"{short(tuple(table.columns))}.",
            reading="They are matched by label, so some nodes have only a row or only a column.",
            cure="Label both alike, or pass frame.to_numpy() to match them by position.",
        )


def _refuse_extra_level(axis: str, labels: Labels, nodes: set[Hashable]) -> None:
    """Refuse labels (heading, node), as a pivot table writes them, opposite plain `nodes`."""
    pairs = [x for x in labels if isinstance(x, tuple) and len(x) == 2]
    headings = {heading for heading, _ in pairs}
    if (
        len(pairs) == len(labels)
        and headings.isdisjoint(nodes)
        and any(x in nodes for _, x in pairs)
    ):
        raise InputError(
            f"The {axis} have labels such as {short(labels[0])}, which name no node on the other "
            "axis. Pass values= to pivot or pivot_table, or remove that level with droplevel."
        )


def warn_of_suspect_labels(table: Table[V], are_nodes: bool) -> None:
    """Warn of an empty label, and of two labels that were probably meant to be one.

    With `are_nodes`, the labels of the rows are compared with those of the columns too.
    """
    axes: list[Labels]
    if are_nodes:
        axes = [(*table.rows, *table.columns)]
    else:
        axes = [table.rows] if table.rows == table.columns else [table.rows, table.columns]
    for labels in axes:
        warn_of_two_spellings(labels)
        if not isinstance(labels, range) and "" in labels:
            warn(
                "One label is empty text, and counts as a name. Drop the blank lines, or name them."
            )
