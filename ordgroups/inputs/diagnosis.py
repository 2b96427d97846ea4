"""Name what is wrong with a table as a spreadsheet or `pandas.read_csv` hands it over."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any, TypeVar

from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.inputs.labels import Labels, spelling
from ordgroups.inputs.numbers import is_missing
from ordgroups.inputs.table import Table

V = TypeVar("V")

_TOTAL = re.compile(r".*total.*|(row|col|column)?[ _]?sums?|all|margins?|summe|gesamt|σ|∑", re.S)
_TOTALS_SLACK = 20  # Totals may miss their margins by one part in this many.
_SEPARATORS = (";", "\t", "|")


def check_labels(table: Table[V]) -> None:
    """Refuse blank and repeated labels, and a header that was never split."""
    if table.rows and not table.columns:
        _refuse_unsplit(table)
    for axis, labels in (("row", table.rows), ("column", table.columns)):
        if isinstance(labels, range) or (set(map(type, labels)) <= {int} and _distinct(labels)):
            continue
        for k, label in enumerate(labels):
            if not isinstance(label, str) and is_missing(label):
                raise InputError(
                    f"The label of {axis} {k} is blank. Drop empty lines with "
                    "frame.dropna(how='all') before fillna(0). If the file has a title, a line "
                    "of units or an empty first column, read it with skiprows= or index_col=."
                )
        if not _distinct(labels):
            label, times = Counter(labels).most_common(1)[0]
            raise InputError(
                f"The label {short(label)} names {count(times, axis)}. Rename them, or add them "
                "up, as frame.groupby(level=0).sum() does for rows."
            )


def _distinct(labels: Labels) -> bool:
    return len(set(labels)) == len(labels)


def _refuse_unsplit(table: Table[V]) -> None:
    for mark in _SEPARATORS:
        if all(mark in str(label) for label in table.rows):
            raise InputError(
                f"The table has no columns, and its labels, such as {short(table.rows[0])}, hold "
                f"{mark!r}. Read it with sep={mark!r}."
            )


def explain_entry(table: Table[V], k: int, error: InputError) -> InputError:
    """The error for cell k, which did not convert, in the light of its whole column."""
    value, (_, column) = table.values[k], table.cell(k)
    place = short(table.cell(k))
    if is_missing(value):
        hint = ""
        if isinstance(column, str) and column.startswith("Unnamed: "):
            hint = (
                " Its column has no header: drop it if it is empty, or skip a title by skiprows=."
            )
        return InputError(
            f"Entry {place} is blank ({short(value)}). If blanks mean zero, fill them first: "
            f"frame.fillna(0) in pandas.{hint}"
        )
    neighbours = [x for j, x in zip(table.j, table.values) if j == table.j[k]]
    if (
        _is_word(value)
        and len(neighbours) > 1
        and 2 * sum(map(_is_word, neighbours)) > len(neighbours)
    ):
        return InputError(
            f"Column {short(column)} holds text, such as {short(value)} at {place}, so it looks "
            "like labels. Make it the index (index_col= or set_index), or drop it."
        )
    line = [x for i, x in zip(table.i, table.values) if i == table.i[k]]
    if len(line) > 1 and all(map(_is_word, line)):
        return InputError(
            f"Row {short(table.cell(k)[0])} holds text, such as {short(value)} at {place}, so it "
            "looks like a header. Read it as one (header= or skiprows=), or drop it."
        )
    return InputError(f"Entry {place}: {error}")


def _is_word(value: object) -> bool:
    return isinstance(value, str) and value.strip()[:1].isalpha()


def check_totals(table: Table[Any]) -> None:
    """Refuse a line that is labelled as a total and nearly equals the sum of the others.

    A table with its totals is still sum-symmetric, so nothing later would notice.
    """
    rows, columns = _total_lines(table.rows), _total_lines(table.columns)
    found = [
        f"{axis} {short(labels[line])}"
        for axis, labels, lines, along, across, skipped in (
            ("row", table.rows, rows, table.i, table.j, columns),
            ("column", table.columns, columns, table.j, table.i, rows),
        )
        for line in lines
        if any(
            _is_margin(line, along, across, table.values, ignored, corner)
            for ignored, corner in (([line], []), ([line], skipped), (lines, skipped))
        )
    ]
    if found:
        raise InputError(
            f"The table includes its totals: {' and '.join(found)}. Drop them, as in "
            "frame.drop(index=…, columns=…), or rename a line that is no total."
        )


def _total_lines(labels: Labels) -> list[int]:
    if isinstance(labels, range):
        return []
    names = ((k, x[0] if isinstance(x, tuple) and x else x) for k, x in enumerate(labels))
    found = [k for k, x in names if isinstance(x, str) and _TOTAL.fullmatch(spelling(x))]
    return found[-4:]  # Each costs a pass over the table, and grand totals come last.


def _is_margin(
    line: int,
    along: list[int],
    across: list[int],
    values: list[Any],
    ignored: list[int],
    corner: list[int],
) -> bool:
    gaps: dict[int, int] = {}
    size = 0
    for a, b, value in zip(along, across, values):
        if b not in corner and (a == line or a not in ignored):
            gaps[b] = gaps.get(b, 0) + (value if a == line else -value)
            size += abs(value) if a == line else 0
    rounding = len(gaps) if all(isinstance(x, int) for x in values) and size > 4 * len(gaps) else 0
    miss = sum(map(abs, gaps.values()))
    return bool(size > 0 and (_TOTALS_SLACK * miss <= size or miss <= rounding))


def check_label_match(table: Table[V]) -> None:
    """Where labels name nodes, refuse a row and a column that differ only in their spelling."""
    rows, columns = set(table.rows), set(table.columns)
    lone_columns = {spelling(label): label for label in table.columns if label not in rows}
    for row in table.rows if lone_columns else ():
        if row not in columns and (name := spelling(row)) in lone_columns:
            raise InputError(
                f"Row {short(row)} and column {short(lone_columns[name])} differ only in spaces, "
                "letter case, Unicode form or type, so they name two nodes. Spell them alike, or "
                "if they do differ, give one of them a zero entry with itself."
            )
    half_labelled = isinstance(table.rows, range) != isinstance(table.columns, range)
    if half_labelled and rows and columns and rows.isdisjoint(columns):
        raise InputError(
            f"The rows {short(tuple(table.rows))} share no label with the columns "
            f"{short(tuple(table.columns))}. Label both alike, as with index_col=0."
        )
