"""Tell from a column's name what it holds: sources, targets, weights or identifiers.

The first half judges one name. The second, from `find_columns` on, picks the three columns of an
edge list.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from ordgroups._inputs.labels import Labels, normalized_text
from ordgroups._support.text import count, short
from ordgroups.errors import InputError, announce_guess

# The three parts of an edge. A role is an index into this tuple.
ROLES = ("source", "target", "weight")
SOURCE, TARGET, WEIGHT = range(3)

# For each role, the names that its column customarily has.
_CUSTOMARY = (
    "source src from origin orig debtor payer sender exporter row start",
    "target tgt to destination dest dst sink creditor payee receiver recipient importer col "
    "column end",
    "weight amount value val flow count volume quantity qty capacity cost total sum size",
)
_ROLE_OF = {word: role for role, words in enumerate(_CUSTOMARY) for word in words.split()}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")  # Splits snake_case and camelCase alike.
# A word with a prefix or a suffix that is not set apart, as in FROMNODE.
_AFFIXED_WORD = re.compile(r"(?:node|id)?(.+?)(?:node|vertex|id|name|code)?")
_VAGUE = {"col", "column", "row"}  # As a part of a name, these say nothing: think of "column_1".
_IDENTIFIERS = {"id", "idx", "index", "key", "code", "nr", "unnamed", "year", "date", "zip"}
# What pandas and Polars call a column whose header is blank.
_UNNAMED = re.compile(r"\s*|Unnamed: \d+|_duplicated_\d+")
# What libraries call the columns of a file without a header: a prefix and a count.
_GENERATED = re.compile(r"(|column_?|field_|f|V|X|_|_c)(\d+)")
# A number, perhaps with the suffix that pandas and Polars add to a name that repeats.
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|\.\d+)(e[+-]?\d+|/\d+)?(\.\d+|_duplicated_\d+)?", re.I)


def _words(name: str) -> set[str]:
    return {word.lower() for word in _WORD.findall(name)}


def _role_of_word(word: str) -> int | None:
    """Return the role that a word names, in the singular or the plural, or else `None`."""
    for singular in (word, word.removesuffix("s"), word.removesuffix("ies") + "y"):
        if singular in _ROLE_OF:
            return _ROLE_OF[singular]
    return None


def roles_of_whole_name(name: Hashable) -> set[int]:
    """Return the role for which this is a customary name, as a set of one role or none."""
    role = _role_of_word(normalized_text(name)) if isinstance(name, str) else None
    return set() if role is None else {role}


def roles_of_words(name: Hashable) -> set[int]:
    """Return the roles that the words in a name suggest, as in "payer_id" or "FROMNODE"."""
    if not isinstance(name, str):
        return set()
    words = _words(name)
    words |= {match[1] for word in words if (match := _AFFIXED_WORD.fullmatch(word))}
    roles = {role for word in words - _VAGUE if (role := _role_of_word(word)) is not None}
    return roles - {WEIGHT} if names_an_identifier(name) else roles  # "flow_id" is no amount.


def roles_of(name: Hashable) -> set[int]:
    """Return the roles that a name suggests, as a whole or else by its words."""
    return roles_of_whole_name(name) or roles_of_words(name)


def names_an_identifier(name: Hashable) -> bool:
    """Say whether numbers under this name are likely to name their rows, and measure nothing."""
    if not isinstance(name, str):
        return False
    if is_unnamed(name) or name in ("level_0", "rowid", "row_number"):
        return True
    return bool(_words(name) & _IDENTIFIERS)


def is_unnamed(name: Hashable) -> bool:
    """Say whether the file had no name for this column."""
    return isinstance(name, str) and bool(_UNNAMED.fullmatch(name))


def is_written_number(name: Hashable) -> bool:
    """Say whether a name is a number in text, as it is when a line of data became the header."""
    return isinstance(name, str) and bool(_NUMBER.fullmatch(name.strip()))


def is_generated(header: Labels) -> bool:
    """Say whether a library made these names up by counting: 0, 1, 2 or column_1, column_2."""
    matches = [_GENERATED.fullmatch(str(name)) for name in header]
    parts = [(match[1], int(match[2])) for match in matches if match]
    if not parts or len(parts) < len(header):
        return False
    prefix, first = parts[0]
    starts_right = first == 0 or (first == 1 and prefix != "")
    return starts_right and parts == [(prefix, first + k) for k in range(len(parts))]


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
