"""Decide which columns of an edge list hold the sources, the targets and the weights."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ordgroups._inputs.header_words import (
    ROLES,
    WEIGHT,
    is_generated,
    is_unnamed,
    is_written_number,
    names_an_identifier,
    roles_of_whole_name,
    roles_of_words,
)
from ordgroups._inputs.labels import Labels
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, announce_guess


class EdgeColumns(NamedTuple):
    """The columns of an edge list that have the three roles: source, target and weight.

    Attributes:
        positions: The position of the column for each role.
        guessed: The roles that went by position although the columns have names.
    """

    positions: list[int]
    guessed: list[int]


def find_columns(header: Labels, named: Sequence[Hashable | None]) -> EdgeColumns:
    """Give each role a column: by the caller's names, by customary headers, and then in order.

    `named` has the caller's `source=`, `target=` and `weight=`, each `None` if it was not given.
    """
    found = _named_columns(header, named)
    caller_chose = bool(found)
    for roles_of in (roles_of_whole_name, roles_of_words):
        found |= _customary_columns(header, found, roles_of)
    missing = [role for role in range(3) if role not in found]
    if len(header) != 3 and (missing or not caller_chose):
        raise _wrong_width_error(header, found)
    unused = [k for k in range(3) if k not in found.values()]
    found.update(zip(missing, unused))
    guessed = [] if is_generated(header) else missing
    return EdgeColumns([found[role] for role in range(3)], guessed)


def _named_columns(header: Labels, named: Sequence[Hashable | None]) -> dict[int, int]:
    """Return, by role, the positions of the columns that the caller has named."""
    found = {
        role: _position(header, name, ROLES[role])
        for role, name in enumerate(named)
        if name is not None
    }
    if len(set(found.values())) < len(found):
        raise InputError("source=, target= and weight= name one column twice. Name three columns.")
    return found


def _customary_columns(
    header: Labels, taken: dict[int, int], roles_of: Callable[[Hashable], set[int]]
) -> dict[int, int]:
    """Give each role not yet `taken` the free column that suggests it alone, if just one does."""
    free = {k: roles_of(name) for k, name in enumerate(header) if k not in taken.values()}
    found = {}
    for role in range(3):
        fitting = [k for k, roles in free.items() if roles == {role}]
        if role not in taken and len(fitting) == 1:
            found[role] = fitting[0]
    return found


def announce_guessed_columns(header: Labels, columns: EdgeColumns) -> None:
    """Warn how the edges are read, if a column got its role from its position alone."""
    if not columns.guessed:
        return
    source, target, weight = (short(header[k]) for k in columns.positions)
    cure = f"If that is meant, pass source={source}, target={target}, weight={weight}."
    weight_name = header[columns.positions[WEIGHT]]
    if is_written_number(weight_name):
        cure += (
            " If the first edge was taken for a header, read the file with header=None in pandas, "
            "or has_header=False in Polars."
        )
    elif names_an_identifier(weight_name):
        cure += " If the edges have no weights, put a column of ones in the place of that one."
    unsure = " or the ".join(ROLES[role] for role in columns.guessed)
    announce_guess(
        doubt=f"No header says which column is the {unsure}.",
        reading=f"Each edge is read as going from {source} to {target}, with the weight {weight}.",
        cure=cure,
    )


def _position(header: Labels, name: Hashable, role: str) -> int:
    """Return the position of the one column with this name, which was passed as `role`=.

    Where no column has the name, it may be the text of one, or a position among names of text.
    """
    if name not in header and (texts := [str(x) for x in header]).count(str(name)) == 1:
        return texts.index(str(name))
    if type(name) is int and 0 <= name < len(header) and all(type(x) is str for x in header):
        return name
    if list(header).count(name) != 1:
        raise InputError(
            f"{role}={short(name)} does not name one column. Pass one of {short(tuple(header))}."
        )
    return header.index(name)


def _wrong_width_error(header: Labels, found: dict[int, int]) -> InputError:
    """Return the error for an edge list with too few columns, or too many to choose from."""
    arguments = ", ".join(
        f"{role}={short(header[found[k]]) if k in found else '…'}" for k, role in enumerate(ROLES)
    )
    cure = f"Name the columns to use: from_edges(table, {arguments})."
    if len(header) < 3:
        cure = (
            "It needs a source, a target and a weight. Add a column of ones if there are no "
            "weights, call reset_index() if the nodes are in the index, or skip a title line."
        )
    elif is_unnamed(header[-1]):
        cure = f"The last has no name, as after a trailing separator in each line. {cure}"
    return InputError(
        f"The edge list has {count(len(header), 'column')}, {short(tuple(header))}. {cure}"
    )
