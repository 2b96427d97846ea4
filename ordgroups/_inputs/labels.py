"""Labels: their order, their union, and near-duplicates such as 'Farm' and 'farm '."""

from __future__ import annotations

import numbers
import operator
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import count, product
from typing import Any, SupportsIndex, TypeGuard, overload

from ordgroups._support.text import short
from ordgroups.errors import InputError, warn

Labels = Sequence[Hashable]  # The labels along one axis. A `range` means that it is only numbered.


class RasterLabels(Sequence[Hashable]):
    """The labels (row, column) of a raster, row by row. They are made when they are asked for."""

    def __init__(self, rows: Labels, columns: Labels) -> None:
        self._rows, self._columns = rows, columns

    def __len__(self) -> int:
        return len(self._rows) * len(self._columns)

    def __iter__(self) -> Iterator[Hashable]:
        return product(self._rows, self._columns)

    @overload
    def __getitem__(self, k: int) -> Hashable: ...
    @overload
    def __getitem__(self, k: slice) -> Labels: ...
    def __getitem__(self, k: int | slice) -> Hashable | Labels:
        if isinstance(k, slice):
            return tuple(map(self.__getitem__, range(len(self))[k]))
        i, j = divmod(range(len(self))[k], len(self._columns))
        return self._rows[i], self._columns[j]


def positions(labels: Iterable[Hashable]) -> dict[Hashable, int]:
    """Map each label to its position."""
    return {label: k for k, label in enumerate(labels)}


def ordered_labels(mentioned: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """Return the distinct labels: ascending if all are integers, else as they first appear."""
    try:
        labels = list(dict.fromkeys(mentioned))
    except TypeError as error:
        raise _unhashable_error(error) from error
    if _are_integers(labels):
        return tuple(sorted(x if isinstance(x, int) else operator.index(x) for x in labels))
    return tuple(labels)


def factorize(mentioned: Labels) -> tuple[Labels, list[int]]:
    """Return the `ordered_labels`, and the position of each mention among them.

    Each mention is looked up only once, since that is the main cost of reading a long column.
    """
    seen: dict[Hashable, int] = defaultdict(count().__next__)  # A new label gets the next number.
    try:
        codes = list(map(seen.__getitem__, mentioned))
    except TypeError as error:
        raise _unhashable_error(error) from error
    labels = ordered_labels(seen)
    if labels != tuple(seen):  # Integers have been sorted.
        moved = list(map(positions(labels).__getitem__, seen))
        codes = list(map(moved.__getitem__, codes))
    return labels, codes


def _unhashable_error(error: TypeError) -> InputError:
    return InputError(f"A label is {error}. Use text, numbers or tuples.")


def union(first: Labels, second: Labels) -> Labels:
    """Return the first labels and the new ones of the second, in the order of `ordered_labels`.

    If the second adds nothing, the first are returned as they are.
    """
    if isinstance(first, range) and isinstance(second, range):
        return max(first, second, key=len)
    return first if set(second) <= set(first) else ordered_labels([*first, *second])


def _are_integers(labels: Sequence[object]) -> TypeGuard[Sequence[SupportsIndex]]:
    """Say whether all are integers.

    NumPy calls a duration integral, but gives it no `__index__`.
    """
    kinds = set(map(type, labels))
    return all(issubclass(kind, numbers.Integral) and hasattr(kind, "__index__") for kind in kinds)


def normalized_text(label: Hashable) -> str:
    """Write a label as text, without its case, its extra spaces and its Unicode variants."""
    text = label if isinstance(label, str) else short(label)
    if not (text.isascii() and text.isprintable()):
        visible = (c for c in text if c.isspace() or unicodedata.category(c) not in ("Cf", "Cc"))
        text = unicodedata.normalize("NFKC", "".join(visible))
    return " ".join(text.split()).casefold()


def normalized_texts(labels: Collection[Any]) -> Iterator[str]:
    """Give the `normalized_text` of each label. It is quick if all are printable ASCII text."""
    if (
        set(map(type, labels)) == {str}
        and (text := "".join(labels)).isascii()
        and text.isprintable()
    ):
        return map(str.casefold, map(" ".join, map(str.split, labels)) if " " in text else labels)
    return map(normalized_text, labels)


def look_like_one_name(first: Hashable, second: Hashable) -> bool:
    """Say whether two labels with the same `normalized_text` were probably meant to be one.

    "Farm" and "farm " were, and so were 1 and "1". A single letter in two cases, as in "a" and "A",
    is taken for two names.
    """
    if not (isinstance(first, str) and isinstance(second, str)):
        return True
    return first.casefold() != second.casefold() or sum(map(str.isalpha, first)) > 1


def warn_of_two_spellings(labels: Iterable[Hashable]) -> None:
    """Warn of the first two labels that differ only in spaces, case, Unicode form or type."""
    if isinstance(labels, range):
        return
    labels = dict.fromkeys(labels)
    if not any(issubclass(kind, str) for kind in set(map(type, labels))):
        return
    seen: dict[str, Hashable] = {}
    names = [label for label in labels if isinstance(label, (str, int))]
    for label, text in zip(names, normalized_texts(names)):
        first = seen.setdefault(text, label)
        if first != label and look_like_one_name(first, label):
            warn(
                f"The labels {short(first)} and {short(label)} differ only in spaces, letter "
                "case, Unicode form or type, and count as two. If they are one, spell them alike."
            )
            return
