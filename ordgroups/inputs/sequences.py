"""Ordered collections, told apart from text, sets, dicts and single values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sized

from ordgroups import limits
from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.inputs.arrays import is_array, is_sympy_matrix

_NOT_SEQUENCES = (str, bytes, bytearray, set, frozenset, Mapping)


def as_items(value: object, what: str) -> tuple[object, ...]:
    """The items of an ordered collection. Text, sets and dicts are none."""
    if is_sympy_matrix(value):
        return tuple(value) if 1 in value.shape else tuple(value.tolist())
    flat = is_array(value) and value.ndim == 0
    if flat or not isinstance(value, Iterable) or isinstance(value, _NOT_SEQUENCES):
        raise InputError(f"{short(value)} is not {what}. Pass a tuple or a list.")
    if isinstance(value, Sized) and len(value) > limits.DENSE_CELLS:
        raise InputError(
            f"{short(value)} has {len(value):,} items, past the limit of {limits.DENSE_CELLS:,}. "
            "Use a sparse form: a dict of entries, or classes with counts."
        )
    return tuple(value)


def is_collection(data: object) -> bool:
    flat = is_array(data) and data.ndim == 0
    return isinstance(data, Iterable) and not isinstance(data, str) and not flat


class Indivisible:
    """One value, though it may be iterated, as an element of `Lex` can."""

    __slots__ = ()
