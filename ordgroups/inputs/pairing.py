"""Match two inputs: by label where both have labels, and by position beside a plain sequence."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups.display.text import short
from ordgroups.errors import InputError, warn
from ordgroups.inputs.arrays import array_values
from ordgroups.inputs.columns import Axis, Labelled, Naming, read_labelled
from ordgroups.inputs.frames import Column, is_tabular, read_tabular
from ordgroups.inputs.labels import positions
from ordgroups.inputs.sequences import is_collection


def pair(first: Axis, second: Axis, what: str, lenient: bool = True) -> Sequence[int]:
    """For each place of the first axis, its place in the second. `what` names the two.

    With `lenient`, a second axis that is only numbered may follow the first one's order.
    """
    in_order = range(len(first.labels))
    namings = {first.naming, second.naming}
    by_position = Naming.POSITIONS in namings and Naming.KEYS not in namings
    if len(first.labels) == len(second.labels):
        if by_position or first.labels == second.labels:
            return in_order
        place = positions(second.labels)
        if all(label in place for label in first.labels):
            return [place[label] for label in first.labels]
        if lenient and isinstance(second.labels, range):
            if second.naming is Naming.INDEX:
                warn(
                    f"The labels of {what} differ, so they are matched by position. Give both "
                    "the same index, or pass one as .to_numpy() if their order is right."
                )
            return in_order
    if by_position:
        raise InputError(
            f"The lengths of {what} differ at {min(len(first.labels), len(second.labels)):,}: they "
            f"are {len(first.labels):,} and {len(second.labels):,}. Give both the same length."
        )
    shared = set(first.labels) & set(second.labels)
    lone = next(x for x in (*first.labels, *second.labels) if x not in shared)
    raise InputError(
        f"The labels of {what} differ at {short(lone)}: only one of them has it. "
        "Give both the same keys."
    )


def read_parallel(data: object, like: Labelled, what: str) -> list[object]:
    """One value for each of `like`. A single number serves for all."""
    if not is_collection(data):
        return [data] * len(like.values)
    other, both = (
        read_labelled(data, what, raster=len(like.axes) == 2),
        f"the values and the {what}",
    )
    values = array_values(other.values)
    if like.coordinates and other.coordinates and like.coordinates != other.coordinates:
        warn(
            f"The axes or the coordinates of {both} differ, and arrays are matched by position. "
            "Align them first, or pass each as its .to_pandas()."
        )
    if len(like.axes) != len(other.axes):
        flat = Axis(like.labels, Naming.KEYS), Axis(other.labels, Naming.KEYS)
        return [values[k] for k in pair(*flat, both, lenient=False)]
    rows, *columns = (pair(mine, theirs, both) for mine, theirs in zip(like.axes, other.axes))
    if not columns:
        return [values[k] for k in rows]
    return [values[i * len(columns[0]) + j] for i in rows for j in columns[0]]


def align_rows(lines: Sequence[object]) -> Sequence[object]:
    """Rows that all have one set of labels are put in the first one's order."""
    if not lines or not all(is_tabular(line) for line in lines):
        return lines
    columns = [read_tabular(line) for line in lines]
    indexed = [c for c in columns if isinstance(c, Column) and c.labels is not None]
    places = [positions(column.labels or ()) for column in indexed]
    if len(indexed) < len(lines) or any(
        place.keys() != places[0].keys() or len(place) < len(column.values)
        for place, column in zip(places, indexed)
    ):
        return lines
    rows = (array_values(column.values) for column in indexed)
    return [[row[place[label]] for label in places[0]] for row, place in zip(rows, places)]
