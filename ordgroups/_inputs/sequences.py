"""List the items of an ordered collection or an iterator, and tell one from a single value.

Where the items are rows with labels of their own, as Series are, `align_rows` lines them up.
"""

from __future__ import annotations

import itertools
import numbers
import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set, Sized
from itertools import chain
from typing import TypeVar

from ordgroups._inputs.arrays import (
    array_values,
    dimensions_of,
    is_sparse,
    is_sympy_matrix,
    to_array,
)
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.frames import (
    Column,
    Frame,
    is_tabular,
    read_tabular,
    records,
    refuse_unknown_table,
)
from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.look_alikes import is_sympy_permutation, warn_of_function_as_list
from ordgroups._inputs.table import check_item_count
from ordgroups._support import limits
from ordgroups._support.lazy import is_instance, numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess

T = TypeVar("T")


_NOT_SEQUENCES = (str, bytes, bytearray, set, frozenset, Mapping)
_BLOCK = 100_000  # Numbers that are read between two looks at the limit.


class SingleValue:
    """A base class that marks an iterable as one value and not a row, as an element of `Lex` is."""

    __slots__ = ()


def as_items(value: object, what: str, most: int = limits.LINES) -> tuple[object, ...]:
    """Return the items of an ordered collection. Those of a table are its rows.

    Text, sets and dicts are refused, and so is an iterator that goes on past `most` items.
    """
    if type(value) is tuple or type(value) is list:
        if value and type(value[0]) in (list, tuple):
            # The list may be small in memory and yet huge, if its rows are all one object.
            check_item_count(len(value) * len(value[0]))
        return tuple(value)
    if is_sympy_matrix(value):
        rows = value.tolist()
        return tuple(chain.from_iterable(rows)) if 1 in value.shape else tuple(rows)
    if (tabular := read_tabular(value)) is not None:
        return tuple(
            records(tabular) if isinstance(tabular, Frame) else array_values(tabular.values)
        )
    iterable = _as_ordered_iterable(value, what)
    if not isinstance(iterable, Sized):
        return read_iterator(iterable, what, most)
    check_item_count(length(iterable))
    if is_instance(iterable, "numpy", "matrix"):  # Its rows are matrices again.
        return tuple(numpy.asarray(iterable))
    return tuple(iterable)


def _as_ordered_iterable(value: object, what: str) -> Iterable[object]:
    """Return the value, or its NumPy array, if iterating over that gives its items in order."""
    if (array := to_array(value)) is not None:
        value = array if array.ndim else None
    elif not isinstance(value, tuple):
        refuse_unknown_table(value)
    if not isinstance(value, Iterable) or isinstance(value, _NOT_SEQUENCES):
        raise InputError(
            f"{short(value if array is None else array)} is not {what}. Pass a tuple or a list."
        )
    if is_sparse(value):
        raise InputError(f"A sparse matrix is not {what}. Pass its .toarray().")
    warn_of_function_as_list(value)
    return value


def as_cycle(value: object) -> tuple[object, ...]:
    """Return the nodes of a cycle in order. A sympy `Permutation` must be one cycle."""
    if not is_sympy_permutation(value):
        return as_items(value, "a cycle")
    cycles = value.cyclic_form or value.full_cyclic_form
    if len(cycles) != 1:
        raise InputError(
            f"The permutation {short(cycles)} is not one cycle. Pass each of its cycles by itself."
        )
    return tuple(cycles[0])


def length(collection: Sized) -> int:
    """Return `len(collection)`, even for a range that is too long for `len`."""
    if isinstance(collection, range) and collection:
        return (collection[-1] - collection[0]) // collection.step + 1
    return len(collection)


def as_members(value: object, what: str) -> Iterable[object]:
    """Return the items of a collection whose order does not matter, so that it may be a set."""
    return value if isinstance(value, Set) else as_items(value, what)


def is_collection(data: object) -> bool:
    """Say whether this holds several values, unlike text, a number or a blank cell."""
    if type(data) is list:
        return True
    if (
        isinstance(data, str | numbers.Number)
        or is_instance(data, "pyarrow", "Scalar")
        or is_missing(data)
        or getattr(data, "ndim", None) == 0
    ):
        return False
    return isinstance(data, Iterable) or is_tabular(data) or hasattr(type(data), "__array__")


def read_iterator(iterable: Iterable[T], what: str, most: int) -> tuple[T, ...]:
    """Return all the items of an iterable, or raise `InputError` if there are more than `most`.

    Items that are rows or records themselves are also held to the limits on lines and on cells.
    """
    iterator = iter(iterable)
    if _is_endless(iterator):
        raise InputError(f"An endless iterator is not {what}. Cut it off with itertools.islice.")
    items = list(itertools.islice(iterator, 1))
    width = 1
    if items and isinstance(items[0], Iterable) and not isinstance(items[0], str):
        width = max(1, operator.length_hint(items[0]) if isinstance(items[0], Sized) else 1)
        most = min(most, limits.LINES, limits.DENSE_CELLS // width)
    step = max(1, min(_BLOCK // width, most))
    try:
        while len(items) <= most and (block := list(itertools.islice(iterator, step))):
            items += block
        if len(items) <= most:
            return tuple(items)
        fault = f"passes the limit of {most:,} items" + f" of length {width:,}" * (width > 1)
    except MemoryError:
        fault = "fills the memory"
    items.clear()
    raise InputError(
        f"The iterator for {what} {fault}. If it is endless, cut it off with itertools.islice. "
        "If not, pass a list, or a sparse form of a matrix."
    )


def _is_endless(iterator: object) -> bool:
    """Recognise `itertools.count`, and `itertools.repeat` without a count."""
    if isinstance(iterator, itertools.repeat):
        return operator.length_hint(iterator, -1) < 0
    return isinstance(iterator, itertools.count)


def align_rows(rows: Sequence[object]) -> Sequence[object]:
    """Put the items of each labelled row in the order of the first such row.

    If two rows have different labels, warn, and leave all the rows as they are.
    """
    if set(map(type, rows)) <= {list, tuple} or not (first := _first_labels(rows)):
        return rows
    check_item_count(len(rows) * len(first))
    aligned, wanted = list(rows), set(first)
    for k, row in enumerate(rows):
        labels = _labels_of(row)
        if not labels or labels == first or len(labels) != len(first):
            continue
        place = positions(labels)
        if place.keys() != wanted or len(place) < len(labels):
            announce_guess(
                doubt=f"Row {k} has the labels {short(labels)}, and an earlier one {short(first)}.",
                reading="The rows are read by position.",
                cure="To go by label, pass pandas.DataFrame(rows). To go by position, pass "
                "[list(row) for row in rows].",
            )
            return rows
        values = as_items(row, "a row")
        aligned[k] = [values[place[label]] for label in first]
    _warn_of_row_order(
        [None if isinstance(x, tuple) else getattr(x, "name", None) for x in rows], first
    )
    return aligned


def _first_labels(rows: Sequence[object]) -> Labels:
    """Return the labels of the first row that has any. They are empty if none has."""
    return next(filter(None, map(_labels_of, rows)), ())


def _labels_of(row: object) -> Labels:
    """Return the index of a Series, the coordinates of an xarray, or a named tuple's fields."""
    if is_tabular(row):
        column = read_tabular(row)
        return tuple(column.labels or ()) if isinstance(column, Column) else ()
    if len(dimensions := dimensions_of(row)) == 1:
        return dimensions[0].labels
    return tuple(getattr(row, "_fields", ()))


def _warn_of_row_order(names: Sequence[Hashable], columns: Labels) -> None:
    """Warn if the rows are named as the columns are, but come in another order."""
    if set(names) == set(columns) and tuple(names) != tuple(columns):
        announce_guess(
            doubt=f"The rows are named {short(tuple(names))}, with the labels {short(columns)}.",
            reading="Both are numbered by position, so row 0 and column 0 are different things.",
            cure="To go by label, pass pandas.DataFrame(rows).",
        )
