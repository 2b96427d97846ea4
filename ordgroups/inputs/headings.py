"""What the header and the first column of a table say about how it was meant."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable
from itertools import islice

from ordgroups.display.text import short
from ordgroups.errors import InputError, warn
from ordgroups.inputs.arrays import Values, array_values
from ordgroups.inputs.frames import Frame
from ordgroups.inputs.labels import Labels
from ordgroups.inputs.numbers import is_missing

_SEPARATORS = (";", "\t", "|", ",")
_NUMBER_LIKE = re.compile(r"[\W\d_]*\d[\W\d_]*(e[+-]?\d+)?", re.I)


def with_row_labels(frame: Frame, is_entry: Callable[[object], bool] = lambda _: False) -> Frame:
    """A table without an index of its own takes its row labels from a leading text column.

    `is_entry` says which words are elements of the caller's group, and so no labels.
    """
    question_line_ends(frame)
    if not frame.columns or not (frame.labels is None or isinstance(frame.labels, range)):
        return frame
    (name, *header), (first, *rest) = frame.header, frame.columns
    if not rest:
        refuse_unsplit(frame)
        return frame
    leading = array_values(first)
    words = (x for x in leading if isinstance(x, str) and not looks_like_number(x))
    if not any(map(is_entry, islice(words, 1))) and _holds_labels(name, leading, header, rest):
        return Frame(tuple(leading), tuple(header), rest, frame.height)
    return frame


def _holds_labels(
    name: Hashable, leading: list[object], header: Labels, rest: list[Values]
) -> bool:
    """Text may also hold entries, such as "1/3", and whole numbers may also be labels."""
    texts = [x for x in leading if isinstance(x, str)]
    echoes_header = len(header) > 1 and set(map(str, leading)) == set(header)
    if not texts or not all(isinstance(x, str) or is_missing(x) for x in leading):
        if echoes_header:
            warn(
                f"Column {short(name)} holds the names of the other columns, yet counts as "
                "entries, since it is not text. If it labels the rows, convert it to text."
            )
        return False
    if echoes_header or 2 * sum(not _NUMBER_LIKE.fullmatch(x) for x in texts) > len(texts):
        return True
    among_numbers = not any(isinstance(x, str) for c in rest if isinstance(c, list) for x in c)
    if among_numbers and all(map(str.isdigit, texts)) and len(set(texts)) == len(leading):
        if len(rest) == len(leading):
            return True
        warn(
            f"Column {short(name)} is text, and its digits count as entries. If it labels the "
            "rows, make it the index of a pandas frame. If not, convert it to numbers."
        )
    return False


def separator_in(texts: Iterable[object]) -> str | None:
    """A mark that every one of the texts holds, as lines do that were never split."""
    lines = [x for x in texts if not is_missing(x)]
    marks = (m for m in _SEPARATORS if all(isinstance(x, str) and m in x for x in lines))
    return next(marks, None) if lines else None


def unsplit_error(example: object, mark: str) -> InputError:
    return InputError(
        f"The table was not split into columns: its lines, such as {short(example)}, hold "
        f"{mark!r}. Read it with sep={mark!r} in pandas, or separator={mark!r} in Polars."
    )


def refuse_unsplit(frame: Frame) -> None:
    """A file that was read with the wrong separator has one column, and the mark in each line."""
    if len(frame.columns) != 1 or not isinstance(lines := frame.columns[0], list):
        return
    mark = separator_in(lines)
    if mark and (mark != "," or separator_in(frame.header)):  # "1,5" may be one number.
        raise unsplit_error(next(x for x in lines if not is_missing(x)), mark)


def looks_like_number(name: Hashable) -> bool:
    return isinstance(name, str) and bool(_NUMBER_LIKE.fullmatch(name))


def question_line_ends(frame: Frame) -> None:
    if not frame.height and any(isinstance(name, str) and "\r" in name for name in frame.header):
        warn(
            "The table has no rows, and its header holds the line ends of the file. "
            "Read it with eol_char='\\r' in Polars."
        )
