"""`Population`: finitely many members under the counting measure, one by one or in classes."""

from __future__ import annotations

from typing import Any

from ordgroups._inputs.labels import warn_of_two_spellings
from ordgroups._inputs.readers.labelled_values import LabelledValues, read_members
from ordgroups._inputs.readers.pairing import read_matching_values
from ordgroups._reals import Scalar
from ordgroups._support.text import short
from ordgroups.allocation.spaces.amounts import AmountsBackend
from ordgroups.allocation.spaces.base import Space
from ordgroups.allocation.spaces.members import MembersBackend
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.errors import InputError
from ordgroups.groups.numbers import ZZ, integer_at

_MISSING_CURE = "Fill it in, or leave it out, as dropna() does."
_FRACTION_CURE = "For weights that are no counts, use Cells(values, areas=weights)."


class Population(Space[Any]):
    """Members, each with a responsiveness f. A part is a tuple of members.

    Args:
        values: f for each member: a sequence, a dict, an array or a column. Values may be tuples,
            or elements of any library group. The potencies must then be integers, and the score
            lies in that group.
        counts: With these, each value stands for a class of that many equal members, and a part is
            `{class: count}`. No cost depends on the counts.
        signed: Allow f to be negative. Otherwise that is taken for a mistake.

    Raises:
        InputError: A value is missing or out of range, or the counts do not match.

    >>> Population({"young": 3, "old": 1}, counts={"young": 10**9, "old": 5}).split([7, 10**9 - 2])
    [{'young': 2, 'old': 5}, {'young': 999999998}]
    """

    def __init__(self, values: object, counts: object = None, *, signed: bool = False) -> None:
        data = read_members(values, "members")
        warn_of_two_spellings(data.labels)
        sizes = None if counts is None else _read_counts(counts, data)
        noun = "member" if sizes is None else "class"
        f = Responsiveness(data.labels, data.values, noun, _MISSING_CURE, signed, any_group=True)
        if sizes is None:
            super().__init__(MembersBackend(f))
        else:
            super().__init__(AmountsBackend(ZZ, f, sizes, [1] * len(sizes)))


def _read_counts(counts: object, classes: LabelledValues) -> list[Scalar]:
    """Read a nonnegative integer for each class, in the order of the classes."""
    sizes: list[Scalar] = []
    for label, given in zip(classes.labels, read_matching_values(counts, classes, "counts")):
        sizes.append(
            given
            if type(given) is int
            else integer_at(given, f"The count of class {short(label)}", _FRACTION_CURE)
        )
        if sizes[-1] < 0:
            raise InputError(f"The count of class {short(label)} is negative. Pass zero or more.")
    return sizes
