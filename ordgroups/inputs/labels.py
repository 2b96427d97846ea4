"""Labels: their order, their positions and their spelling."""

from __future__ import annotations

import numbers
import operator
import unicodedata
from collections.abc import Hashable, Iterable, Sequence
from typing import SupportsIndex, TypeGuard

from ordgroups.display.text import short
from ordgroups.errors import InputError

Labels = Sequence[Hashable]


def positions(labels: Iterable[Hashable]) -> dict[Hashable, int]:
    return {label: k for k, label in enumerate(labels)}


def ordered_labels(mentioned: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """Ascending if all are integers, else in order of first appearance."""
    try:
        labels = list(dict.fromkeys(mentioned))
    except TypeError as error:
        raise InputError(f"A label is {error}. Use text, numbers or tuples.") from error
    if _are_whole(labels):
        return tuple(sorted(x if isinstance(x, int) else operator.index(x) for x in labels))
    return tuple(labels)


def union(first: Labels, second: Labels) -> Labels:
    """The first labels, and those of the second that are new."""
    if isinstance(first, range) and isinstance(second, range):
        return max(first, second, key=len)
    return first if set(second) <= set(first) else ordered_labels([*first, *second])


def _are_whole(labels: Sequence[object]) -> TypeGuard[Sequence[SupportsIndex]]:
    return all(issubclass(kind, numbers.Integral) for kind in set(map(type, labels)))


def spelling(label: Hashable) -> str:
    """A label without its case, its spacing and its Unicode form."""
    text = unicodedata.normalize("NFKC", label) if isinstance(label, str) else short(label)
    return " ".join("".join(c for c in text if unicodedata.category(c) != "Cf").split()).casefold()
