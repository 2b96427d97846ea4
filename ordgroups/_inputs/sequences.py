"""List the items of an ordered collection, and tell one from text, a set or a single value."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Set, Sized
from itertools import chain

from ordgroups._display.text import short
from ordgroups._inputs.arrays import array_values, is_sparse, is_sympy_matrix, to_array
from ordgroups._inputs.frames import Frame, is_tabular, read_tabular, records, refuse_unknown_table
from ordgroups._inputs.iterators import read_iterator
from ordgroups._inputs.look_alikes import is_sympy_permutation, warn_of_function_as_list
from ordgroups._inputs.numbers import is_missing
from ordgroups._inputs.table import check_item_count
from ordgroups._support import limits
from ordgroups._support.lazy import is_instance, numpy
from ordgroups.errors import InputError

_NOT_SEQUENCES = (str, bytes, bytearray, set, frozenset, Mapping)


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
