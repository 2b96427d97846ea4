"""Tell the row labels of a data frame from its entries, and warn where that is a guess."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from itertools import pairwise

from ordgroups._inputs.arrays import Values, array_values
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.frames import Frame
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.slips.headers import (
    SOURCE,
    TARGET,
    WEIGHT,
    is_generated,
    names_an_identifier,
    roles_of,
)
from ordgroups._inputs.slips.misread_files import (
    refuse_empty_last_column,
    refuse_line_of_spaces,
    refuse_unsplit_lines,
    warn_of_numeric_header,
    warn_of_unread_line_ends,
)
from ordgroups._support.text import short
from ordgroups.errors import announce_guess

# Text with digits and without letters, but for an exponent: "1/3", "$1,200" or "2e-5".
_NUMBER_LIKE = re.compile(r"[\W\d_]*\d[\W\d_]*(e[+-]?\d+)?", re.I)
_SAMPLE = 100  # Rows that are enough to show what a column looks like.


def with_row_labels(frame: Frame, is_entry: Callable[[object], bool] = lambda _: False) -> Frame:
    """Return a data frame with its row labels set apart, after refusing a misread file.

    Every frame that is read as a matrix or a raster comes here. One without an index of its own
    takes its labels from a leading text column. `is_entry` says whether a word is an element of the
    caller's group, and so no label.
    """
    warn_of_unread_line_ends(frame)
    refuse_unsplit_lines(frame)
    refuse_line_of_spaces(frame)
    refuse_empty_last_column(frame)
    if not _has_index(frame) and _leads_with_labels(frame, is_entry):
        labels = tuple(array_values(frame.columns[0]))
        frame = Frame(labels, tuple(frame.header[1:]), frame.columns[1:], frame.height)
    elif isinstance(frame.labels, range) and frame.labels != range(frame.height):
        frame = frame._replace(labels=tuple(frame.labels))
    warn_of_numeric_header(frame.header, frame.labels)
    return frame


def _has_index(frame: Frame) -> bool:
    """Say whether a frame has an index that does more than count its rows."""
    return not (frame.labels is None or isinstance(frame.labels, range))


def _leads_with_labels(frame: Frame, is_entry: Callable[[object], bool]) -> bool:
    """Say whether the first column names the rows. Text may also hold entries, such as "1/3".

    It does if it is text that repeats the header, or that is mostly words.
    """
    if len(frame.columns) < 2:
        return False
    (name, *header), (first, *rest) = frame.header, frame.columns
    leading = array_values(first)
    texts = [x for x in leading if isinstance(x, str)]
    words = [x for x in texts if not _NUMBER_LIKE.fullmatch(x)]
    if words and is_entry(words[0]):
        return False
    repeats_header = len(header) > 1 and set(map(str, leading)) == set(header)
    if not texts or not all(isinstance(x, str) or is_missing(x) for x in leading):
        if repeats_header:
            announce_guess(
                doubt=f"Column {short(name)} holds the names of the other columns.",
                reading="It counts as entries, since it is not text.",
                cure="If it labels the rows, convert it to text.",
            )
        return False
    if repeats_header or 2 * len(words) > len(texts):
        return True
    return _digits_are_labels(name, texts, rest, len(leading))


def _digits_are_labels(name: Hashable, texts: list[str], rest: list[Values], height: int) -> bool:
    """Say whether a first column of text, such as "01" and "02", names the rows.

    It does if it has distinct strings of digits, and the `rest` is a square of numbers. Such a
    column draws a warning either way, unless its name confirms that it has labels.
    """
    rest_has_text = any(isinstance(x, str) for c in rest if isinstance(c, list) for x in c)
    are_codes = all(map(str.isdigit, texts)) and len(set(texts)) == height
    if rest_has_text or not are_codes:
        return False
    rest_is_square = len(rest) == height
    if not (rest_is_square and names_an_identifier(name)):
        announce_guess(
            doubt=f"Column {short(name)} is text, but all of it is digits.",
            reading=f"They count as {'row labels' if rest_is_square else 'entries'}.",
            cure="If it labels the rows, make it the index of a pandas frame. If it holds "
            "entries, convert it to numbers.",
        )
    return rest_is_square


def warn_of_identifier_column(frame: Frame) -> None:
    """Warn of a column of whole numbers that seems to name the rows, by its header or its look."""
    if len(frame.columns) < 2 or not frame.height:
        return
    suspects = [k for k, name in enumerate(frame.header) if names_an_identifier(name)]
    has_own_header = isinstance(frame.header[0], str) and not is_generated(frame.header)
    if has_own_header and not _has_index(frame) and _looks_like_numbering(frame.columns):
        suspects.append(0)
    for k in suspects:
        name, values = frame.header[k], array_values(frame.columns[k])
        if all(map(_is_whole, values)) and name not in (frame.labels or ()):
            announce_guess(
                doubt=f"Column {short(name)}, with {short(values[:3])}, may number the rows.",
                reading="Its numbers count as entries.",
                cure="If it labels the rows, make it the index with set_index in pandas, or drop "
                "it. If it holds entries, pass frame.to_numpy().",
            )
            return


def _is_whole(value: object) -> bool:
    return type(value) is int or (type(value) is float and value.is_integer())


def _looks_like_numbering(columns: list[Values]) -> bool:
    """Say whether the first column has distinct integers that count up, or are unlike the rest."""
    first = array_values(columns[0])
    numbers = [x for x in first if type(x) is int]
    if len(numbers) < 2 or len(set(numbers)) < len(first):
        return False
    are_consecutive = all(b == a + 1 for a, b in pairwise(numbers))
    if are_consecutive and (len(numbers) > 4 or numbers[0] >= 100):
        return True
    return _are_unlike(numbers, columns[1:])


def _are_unlike(integers: list[int], columns: list[Values]) -> bool:
    """Say whether these integers are far larger than the columns' values, or the only integers."""
    others = [x for column in columns for x in array_values(column[:_SAMPLE])]
    sizes = [abs(x) for x in others if isinstance(x, int | float)]
    are_far_larger = bool(sizes) and min(integers) >= max(100, 10 * max(sizes))
    are_the_only_integers = not any(type(x) is int for x in others)
    return are_far_larger or (are_the_only_integers and len(integers) > 2)


def warn_of_edge_list(frame: Frame) -> None:
    """Warn of a table that is read as a matrix, though it seems to have one edge in each row."""
    if any(isinstance(x, str) for c in frame.columns if isinstance(c, list) for x in c[:1]):
        return  # Names among the entries are refused, with the same advice.
    rows = frame.labels if frame.labels is not None and _has_index(frame) else ()
    if not set(frame.header).isdisjoint(rows):
        return
    if _name_both_ends(frame.header) and len(frame.header) > 2:
        call = "Matrix.from_edges(frame)"
    elif _index_holds_edges(frame, rows):
        call = "Matrix.from_edges(frame.reset_index())"
    else:
        return
    announce_guess(
        doubt="The table looks like an edge list, with one edge in each row.",
        reading=f"It is read as a matrix with the columns {short(tuple(frame.header))}.",
        cure=f"For the edges, pass {call}. For the matrix, pass frame.to_numpy().",
    )


def _name_both_ends(names: Labels) -> bool:
    """Say whether one of the names suggests a source, and another a target."""
    roles = list(map(roles_of, names))
    return {SOURCE} in roles and {TARGET} in roles


def _index_holds_edges(frame: Frame, rows: Labels) -> bool:
    """Say whether the index has pairs of nodes, as it has after groupby(["from", "to"]).sum()."""
    if _name_both_ends([*frame.index_names, *frame.header]) and frame.index_names:
        return bool(rows) and any(map(roles_of, frame.index_names))
    pairs = [x for x in rows if isinstance(x, tuple) and len(x) == 2]
    if len(frame.header) != 1 or not pairs or len(pairs) < len(rows):
        return False
    share_nodes = not {a for a, _ in pairs}.isdisjoint(b for _, b in pairs)
    return share_nodes or roles_of(frame.header[0]) == {WEIGHT}
