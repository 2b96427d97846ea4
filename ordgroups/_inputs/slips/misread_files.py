"""Recognise a file that pandas or Polars has loaded with the wrong settings, and name the cure.

The signs show at three stages of the reading: in the data frame, in the labels of its `Table`
(`check_labels`), and in an entry that does not convert (`explain_entry`).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.exact_numbers import UnknownType, is_missing
from ordgroups._inputs.frames import Frame
from ordgroups._inputs.labels import (
    Labels,
)
from ordgroups._inputs.slips.headers import is_generated, is_unnamed, is_written_number
from ordgroups._inputs.table import Table
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, announce_guess, warn

V = TypeVar("V")


_SEPARATORS = (";", "\t", "|", ",")
# Names of columns that are numbers, and yet are likely to be a true header.
YEARS = {str(year) for year in range(1900, 2101)}


def separator_in(texts: Iterable[object]) -> str | None:
    """Return a separator that all the nonblank texts hold, as unsplit lines do, or else `None`."""
    lines = [x for x in texts if not is_missing(x)]
    marks = (m for m in _SEPARATORS if all(isinstance(x, str) and m in x for x in lines))
    return next(marks, None) if lines else None


def unsplit_error(example: object, mark: str) -> InputError:
    """Return the error for a table whose lines, such as `example`, still hold the separator."""
    decimals = " If its numbers have decimal commas, add decimal=',' or decimal_comma=True."
    return InputError(
        f"The table was not split into columns: its lines, such as {short(example)}, hold "
        f"{mark!r}. Read it with sep={mark!r} in pandas, or separator={mark!r} in Polars."
        + (decimals if mark != "," else "")
    )


def refuse_unsplit_lines(frame: Frame) -> None:
    """Refuse a file that was read with the wrong separator, and so has only one column."""
    if len(frame.columns) != 1:
        return
    in_header = separator_in(frame.header)
    if isinstance(lines := frame.columns[0], list):
        mark = separator_in(lines)
        if mark and (mark != "," or in_header):  # "1,5" may be one number.
            raise unsplit_error(next(x for x in lines if not is_missing(x)), mark)
    if in_header not in (None, ",") and frame.labels:
        # pandas has split each line at its decimal commas, and made the start of it the index.
        starts = (x[0] if isinstance(x, tuple) else x for x in frame.labels)
        if in_header and separator_in(starts) == in_header:
            raise unsplit_error(frame.header[0], in_header)


def refuse_line_of_spaces(frame: Frame) -> None:
    """Refuse the row that Polars makes of a line of spaces: those spaces, and then nothing."""
    if len(frame.columns) < 2 or not all(isinstance(column, list) for column in frame.columns):
        return
    first, *rest = map(array_values, frame.columns)
    for k in (k for k, x in enumerate(rest[-1]) if x is None):
        if isinstance(first[k], str) and all(is_missing(column[k]) for column in (first, *rest)):
            raise InputError(
                f"Row {k} is blank: the file has a line of spaces there. Delete that line, or "
                "drop the row, as frame.filter(polars.first().str.strip_chars() != '') does."
            )


def refuse_empty_last_column(frame: Frame) -> None:
    """Refuse a last column without a name or a value, which trailing separators make."""
    if len(frame.columns) < 2 or not frame.height or not is_unnamed(frame.header[-1]):
        return
    if all(map(is_missing, array_values(frame.columns[-1]))):
        raise InputError(
            f"The last column, {short(frame.header[-1])}, is blank and has no name: each line of "
            "the file has a trailing separator. Drop that column, as frame.iloc[:, :-1] does in "
            "pandas, and frame[:, :-1] in Polars."
        )


def warn_of_unread_line_ends(frame: Frame) -> None:
    """Warn of a file that became one long header, because its line ends were not recognised."""
    if not frame.height and any(isinstance(name, str) and "\r" in name for name in frame.header):
        warn(
            "The table has no rows, and its header holds the line ends of the file. "
            "Read it with eol_char='\\r' in Polars."
        )


def warn_of_numeric_header(header: Labels, rows: Labels | None) -> None:
    """Warn if the names of the columns are all numbers in text, as a first line of data is.

    Ascending years, the numbering 0, 1, 2, … and the names of the rows are taken for a true header.
    """
    if not header or not all(map(is_written_number, header)):
        return
    are_years = set(header) <= YEARS and list(header) == sorted(map(str, header))
    if len(header) > 1 and (are_years or is_generated(header)):
        return
    if rows is not None and not isinstance(rows, range) and set(header) <= set(map(str, rows)):
        return
    announce_guess(
        doubt=f"The header is {short(tuple(header))}, so the file may have none, and its first "
        "row of data may be lost.",
        reading="These numbers are read as names.",
        cure="If they are data, read the file with header=None in pandas, or has_header=False in "
        "Polars. If they are names, put a letter before each, or pass .to_numpy().",
    )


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


def explain_entry(table: Table[V], k: int, error: InputError) -> InputError:
    """Return the error to show for cell k, whose conversion raised `error`.

    The usual causes are a blank cell, and labels or a header that were read as entries.
    """
    value, (row, column) = table.values[k], table.cell(k)
    place = short(table.cell(k))
    if is_missing(value):
        hint = ""
        if isinstance(column, str) and column.startswith("Unnamed: "):
            hint = (
                " Its column has no header: drop it if it is empty, or skip a title by skiprows=."
            )
        return InputError(
            f"Entry {place} is blank ({short(value)}). If blanks mean zero, fill them first: "
            f"frame.fillna(0) in pandas, frame.fill_null(0) in Polars.{hint}"
        )
    in_column = [x for j, x in zip(table.j, table.values) if j == table.j[k]]
    mostly_words = len(in_column) > 1 and 2 * sum(map(_is_word, in_column)) > len(in_column)
    if _is_word(value) and mostly_words:
        return InputError(
            f"Column {short(column)} holds text, such as {short(value)} at {place}, so it looks "
            "like labels. Make it the index (index_col= or set_index), put it first, or drop it. "
            "An edge list goes through Matrix.from_edges."
        )
    in_row = [x for i, x in zip(table.i, table.values) if i == table.i[k]]
    if len(in_row) > 1 and all(map(_is_word, in_row)):
        return InputError(
            f"Row {short(row)} holds text, such as {short(value)} at {place}, so it "
            "looks like a header. Read it as one (header= or skiprows=), or drop it."
        )
    return InputError(f"Entry {place}: {error}{_hint_for_value(value, error)}")


def _is_word(value: object) -> bool:
    return isinstance(value, str) and value.strip()[:1].isalpha()


def _hint_for_value(value: object, error: InputError) -> str:
    """Return the advice that suits this kind of value. It may be empty."""
    if is_expression(value) and value.free_symbols:
        return (
            " If it is an infinitesimal, pass group=RationalFunctions(symbol), or "
            "LeviCivita(symbol) for a root or an elementary function. If it stands for any value, "
            "make the matrix inside a function, and pass that to "
            "ordgroups.symbolic.cases."
        )
    if isinstance(value, Mapping) and "weight" in value:
        return " For the edges of a graph, ask for edges(data='weight')."
    return " Or pass the group that holds it, as group=." if isinstance(error, UnknownType) else ""
