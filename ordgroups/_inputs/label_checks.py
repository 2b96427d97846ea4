"""Check the labels of a matrix for blanks, repeats, and two spellings of one name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from typing import TypeVar

from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.labels import (
    Labels,
    look_like_one_name,
    normalized_text,
    warn_of_two_spellings,
)
from ordgroups._inputs.misread_files import separator_in, unsplit_error
from ordgroups._inputs.table import Table
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, announce_guess, warn

V = TypeVar("V")


def check_labels(table: Table[V]) -> None:
    """Refuse blank and repeated labels, and a header that was never split."""
    if not table.columns and (mark := separator_in(table.rows)):
        raise unsplit_error(table.rows[0], mark)
    for axis, labels in (("row", table.rows), ("column", table.columns)):
        if isinstance(labels, range) or (set(map(type, labels)) <= {int} and _distinct(labels)):
            continue
        for k, label in enumerate(labels):
            if not isinstance(label, str) and is_missing(label):
                raise InputError(
                    f"The label of {axis} {k} is blank. Drop empty lines with "
                    "frame.dropna(how='all') before fillna(0), or in Polars with drop_nulls() "
                    "on that column. If the file has a title, a line of units or an empty first "
                    "column, read it with skiprows= or index_col=."
                )
        if not _distinct(labels):
            label, times = Counter(labels).most_common(1)[0]
            raise InputError(
                f"The label {short(label)} names {count(times, axis)}. Rename them, or add them "
                "up, as frame.groupby(level=0).sum() does for rows. An edge list goes through "
                "Matrix.from_edges."
            )


def _distinct(labels: Labels) -> bool:
    return len(set(labels)) == len(labels)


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
