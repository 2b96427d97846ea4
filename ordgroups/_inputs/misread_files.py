"""Recognise a file that pandas or Polars has loaded with the wrong settings, and name the cure."""

from __future__ import annotations

from collections.abc import Iterable

from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.frames import Frame
from ordgroups._inputs.header_words import is_generated, is_unnamed, is_written_number
from ordgroups._inputs.labels import Labels
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, warn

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
