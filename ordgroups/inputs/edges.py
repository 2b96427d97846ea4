"""Edge lists: tables and records, read by their header, and plain triples."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain

from ordgroups.display.text import count, short
from ordgroups.errors import InputError, warn
from ordgroups.inputs.arrays import array_values
from ordgroups.inputs.frames import Frame, read_tabular
from ordgroups.inputs.graphs import is_graph, refuse_foreign_graph
from ordgroups.inputs.headings import looks_like_number, question_line_ends, refuse_unsplit
from ordgroups.inputs.labels import Labels, spelling
from ordgroups.inputs.numbers import is_missing
from ordgroups.inputs.sequences import as_items
from ordgroups.inputs.table import Table, from_cells, from_integers

_ROLES = ("source", "target", "weight")
_CUSTOMARY = (
    "source src from origin orig debtor payer sender exporter row start",
    "target tgt to destination dest dst sink creditor payee receiver recipient importer col "
    "column end",
    "weight amount value val flow count volume quantity qty capacity cost total sum size",
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_VAGUE = {"col", "column", "row"}  # Readers make up names such as "column_1".


def read_edges(edges: object, named: Sequence[Hashable | None]) -> Table[object]:
    """The cells of an edge list. `named` has the caller's column for each role, or `None`."""
    frame = read_tabular(edges)
    if not isinstance(frame, Frame):
        frame = _frame_of_records(edges, any(name is not None for name in named))
    question_line_ends(frame)
    if not frame.height:
        return from_cells([], [], [])
    refuse_unsplit(frame)
    places = _find_columns(frame.header, named)
    sources, targets, weights = (array_values(frame.columns[k]) for k in places)
    _check_edges(sources, targets, weights)
    if all(name is None for name in named):
        _question_columns(frame.header[places[2]], (sources, targets), weights)
    return from_integers(zip(sources, targets), weights) or from_cells(sources, targets, weights)


def _frame_of_records(edges: object, is_named: bool) -> Frame:
    if is_graph(edges) or (isinstance(edges, Mapping) and not _are_triples(edges)):
        raise InputError("A dict or a graph is no edge list. Pass it to Matrix(…) instead.")
    refuse_foreign_graph(edges)
    if not isinstance(edges, Iterable) or isinstance(edges, str):
        raise InputError(f"{short(edges)} is no edge list. Pass [(source, target, weight), …].")
    given = list(edges) if isinstance(edges, Set | Mapping) else as_items(edges, "an edge list")
    header = _fields(given[0]) if given else None
    rows = [
        edge if type(edge) is tuple else _record(k, edge, header) for k, edge in enumerate(given)
    ]
    width = len(header or rows[0]) if header or (rows and is_named) else 3
    for k, row in enumerate(rows):
        if len(row) != width:
            extra = " Or name their positions, as source=0, target=1, weight=2." * (len(row) > 3)
            raise InputError(f"Edge {k} is {short(row)}. Give (source, target, weight).{extra}")
    return Frame(
        None, header or range(width), [[row[k] for row in rows] for k in range(width)], len(rows)
    )


def _are_triples(keys: Iterable[object]) -> bool:
    return all(isinstance(key, tuple) and len(key) == 3 for key in keys)


def _fields(record: object) -> Labels | None:
    """The names in a dict, a named tuple or a row of a database."""
    keys = getattr(record, "keys", None)
    return tuple(keys()) if callable(keys) else getattr(record, "_fields", None)


def _record(k: int, edge: object, header: Labels | None) -> tuple[object, ...]:
    own = _fields(edge)
    values = tuple(edge.values()) if isinstance(edge, Mapping) else as_items(edge, "an edge")
    if own is None or header is None or own == header:
        return values
    if set(own) == set(header):
        return tuple(values[own.index(name)] for name in header)
    if isinstance(edge, Mapping):
        raise InputError(
            f"Edge {k} has the keys {short(own)}, and edge 0 {short(header)}. Give all the same."
        )
    return values


def _find_columns(header: Labels, named: Sequence[Hashable | None]) -> list[int]:
    """The caller's names decide, then customary ones, and then the position."""
    found: dict[int, int] = {}
    for role, name in enumerate(named):
        if name is not None:
            found[role] = _position(header, name, _ROLES[role])
    if len(set(found.values())) < len(found):
        raise InputError("source=, target= and weight= name one column twice. Name three columns.")
    chosen = bool(found)
    for exactly in (True, False):
        free = [k for k in range(len(header)) if k not in found.values()]
        roles = {k: _roles(header[k], exactly) for k in free}
        for role in range(3):
            fitting = [k for k in free if roles[k] == {role}]
            if role not in found and len(fitting) == 1:
                found[role] = fitting[0]
    if len(header) == 3:
        rest = (k for k in range(3) if k not in found.values())
        return [found[role] if role in found else next(rest) for role in range(3)]
    if chosen and len(found) == 3:
        return [found[role] for role in range(3)]
    guess = ", ".join(
        f"{x}={short(header[found[k]]) if k in found else '…'}" for k, x in enumerate(_ROLES)
    )
    cure = f"Name the columns to use: from_edges(table, {guess})."
    if len(header) < 3:
        cure = (
            "It needs a source, a target and a weight. Add a column of ones if there are no "
            "weights, call reset_index() if the nodes are in the index, or skip a title line."
        )
    raise InputError(
        f"The edge list has {count(len(header), 'column')}, {short(tuple(header))}. {cure}"
    )


def _position(header: Labels, name: Hashable, role: str) -> int:
    if list(header).count(name) != 1:
        raise InputError(
            f"{role}={short(name)} does not name one column. Pass one of {short(tuple(header))}."
        )
    return header.index(name)


def _roles(name: Hashable, exactly: bool) -> set[int]:
    """The roles that a name suggests, as a whole or by a word in it, as "payer_id" does."""
    if not isinstance(name, str):
        return set()
    words = {spelling(name)} if exactly else {w.lower() for w in _WORD.findall(name)} - _VAGUE
    return {role for role, customary in enumerate(_CUSTOMARY) if words & set(customary.split())}


def _check_edges(sources: list[object], targets: list[object], weights: list[object]) -> None:
    for role, nodes in (("source", sources), ("target", targets)):
        if set(map(type, nodes)) <= {int, str}:
            continue
        for k, node in enumerate(nodes):
            if not isinstance(node, str) and is_missing(node):
                raise InputError(
                    f"The {role} of edge {k} is blank. Drop empty lines with dropna() in pandas or "
                    "drop_nulls() in Polars, and skip any title. If a node is called NA or None, "
                    "pass keep_default_na=False to pandas.read_csv."
                )
    first = (sources[0], targets[0], weights[0])
    if all(isinstance(x, str) for x in first) and _roles(first[2], False) and len(weights) > 1:
        raise InputError(
            f"Edge 0 is {short(first)}, which looks like a header. Read it as one (skiprows= in "
            "pandas, skip_rows= in Polars), or drop it."
        )


def _question_columns(name: Hashable, sides: Sequence[list[object]], weights: list[object]) -> None:
    if any(all(isinstance(x, str) and x[:1] == " " for x in side) for side in sides):
        warn(
            "Every node in one column starts with a space. Strip them, as skipinitialspace=True "
            "does in pandas."
        )
    if looks_like_number(name) and name != "2":
        warn(
            f"The column of weights is named {short(name)}, so the first edge may have been taken "
            "for a header. If so, read with header=None in pandas, or has_header=False in Polars."
        )
    if set(map(type, weights)) == {int} and any(type(x) is float and x % 1 for x in chain(*sides)):
        warn(
            "Some nodes are fractions and no weight is, so the columns may be in another order. "
            "Name them with source=, target= and weight=."
        )
