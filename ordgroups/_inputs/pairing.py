"""Align two inputs: by label if both have labels, and otherwise by position."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.labelled_values import Axis, LabelledValues, LabelSource, read_labelled
from ordgroups._inputs.labels import positions
from ordgroups._inputs.sequences import is_collection
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess


def match_axes(first: Axis, second: Axis, what: str, lenient: bool = True) -> Sequence[int]:
    """Return, for each place of the first axis, its place in the second. `what` names the two.

    With `lenient`, a second axis that is only numbered may follow the first one's order when their
    labels differ.
    """
    in_order = range(len(first.labels))
    if (by_coordinates := _match_coordinates(first, second, what)) is not None:
        return by_coordinates
    namings = {first.naming, second.naming}
    by_position = LabelSource.POSITIONS in namings and LabelSource.KEYS not in namings
    if len(first.labels) == len(second.labels):
        if by_position or first.labels == second.labels:
            return in_order
        place = positions(second.labels)
        if all(label in place for label in first.labels):
            return [place[label] for label in first.labels]
        if lenient and isinstance(second.labels, range):
            if second.naming is LabelSource.INDEX:
                _announce_match_by_position(what)
            return in_order
    if by_position:
        raise InputError(
            f"The lengths of {what} differ at {min(len(first.labels), len(second.labels)):,}: they "
            f"are {len(first.labels):,} and {len(second.labels):,}. Give both the same length."
        )
    shared = set(first.labels) & set(second.labels)
    unmatched = next(x for x in (*first.labels, *second.labels) if x not in shared)
    raise InputError(
        f"The labels of {what} differ at {short(unmatched)}: only one of them has it. "
        "Give both the same keys."
    )


def _match_coordinates(first: Axis, second: Axis, what: str) -> list[int] | None:
    """Match the coordinates of an array with the labels of the other axis, where both have some.

    Return `None` if they do not settle the order.
    """
    if not (first.coordinates or second.coordinates):
        return None
    mine, theirs = (
        axis.coordinates if axis.naming is LabelSource.POSITIONS else axis.labels
        for axis in (first, second)
    )
    if not mine or len(mine) != len(theirs):
        return None
    if tuple(mine) == tuple(theirs):
        return list(range(len(mine)))
    place = positions(theirs)
    if len(place) == len(theirs) and place.keys() == set(mine):
        return [place[label] for label in mine]
    _announce_match_by_position(what)
    return None


def _announce_match_by_position(what: str) -> None:
    announce_guess(
        doubt=f"The labels of {what} differ.",
        reading="They are matched by position.",
        cure="Give both the same labels, or pass one as .to_numpy() if their order is right.",
    )


def read_matching_values(data: object, like: LabelledValues, what: str) -> list[object]:
    """Read one value for each of those in `like`, in its order. A single number serves for all."""
    if not is_collection(data):
        return [data] * len(like.values)
    other = read_labelled(data, what, raster=len(like.axes) == 2)
    both = f"the values and the {what}"
    values = array_values(other.values)
    names, other_names = ([axis.name for axis in x.axes] for x in (like, other))
    if names != other_names and names == other_names[::-1]:  # One array is transposed.
        width = len(other.axes[1].labels)
        values = [value for j in range(width) for value in values[j::width]]
        other = other._replace(axes=other.axes[::-1])
    elif names != other_names and None not in (*names, *other_names):
        announce_guess(
            doubt=f"The dimensions of {both} are named {short(names)} and {short(other_names)}.",
            reading="They are paired in that order.",
            cure="Give both the same names, or pass one as .to_numpy().",
        )
    if len(like.axes) != len(other.axes):
        flat = Axis(like.labels, LabelSource.KEYS), Axis(other.labels, LabelSource.KEYS)
        return [values[k] for k in match_axes(*flat, both, lenient=False)]
    rows, *columns = (match_axes(mine, theirs, both) for mine, theirs in zip(like.axes, other.axes))
    if not columns:
        return [values[k] for k in rows]
    return [values[i * len(columns[0]) + j] for i in rows for j in columns[0]]
