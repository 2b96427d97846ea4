"""Read an edge list: a table, records with named fields, or (source, target, weight) triples."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain

from ordgroups._inputs.arrays import Values, array_values
from ordgroups._inputs.edge_columns import announce_guessed_columns, find_columns
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.frames import Frame, read_tabular
from ordgroups._inputs.graphs import is_graph, refuse_other_graph_library, warn_of_edge_view
from ordgroups._inputs.header_words import roles_of_words
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.misread_files import (
    refuse_line_of_spaces,
    refuse_unsplit_lines,
    warn_of_unread_line_ends,
)
from ordgroups._inputs.sequences import as_items
from ordgroups._inputs.table import Table, from_cells, from_integers
from ordgroups._inputs.totals import is_sum_of_the_others, names_a_total
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, warn


def read_edges(edges: object, named: Sequence[Hashable | None]) -> Table[object]:
    """Read an edge list as a table with one cell for each edge.

    `named` has the caller's `source=`, `target=` and `weight=`, each `None` if it was not given.
    """
    is_named = any(name is not None for name in named)
    frame = read_tabular(edges)
    if not isinstance(frame, Frame):
        frame = _frame_of_records(edges, is_named)
    warn_of_unread_line_ends(frame)
    if not frame.height:
        return from_cells([], [], [])
    refuse_unsplit_lines(frame)
    refuse_line_of_spaces(frame)
    columns = find_columns(frame.header, named)
    sources, targets, weights = (array_values(frame.columns[k]) for k in columns.positions)
    _refuse_blank_nodes(sources, targets, weights)
    _refuse_header_among_edges(sources, targets, weights)
    announce_guessed_columns(frame.header, columns)
    _warn_of_totals_row(sources, targets, weights)
    if not is_named:
        warn_of_edge_view(edges)
        _warn_of_suspect_nodes((sources, targets), weights)
    return from_integers(zip(sources, targets), weights) or from_cells(sources, targets, weights)


def _frame_of_records(edges: object, is_named: bool) -> Frame:
    """Put a collection of triples or records into columns. The first record gives the header.

    Plain tuples must have three items, unless the caller has named the columns to use.
    """
    names = _columns_of_cursor(edges)
    given = _list_edges(edges)
    header = (_fields(given[0]) or names) if given else None
    rows = [
        edge if type(edge) is tuple else _record(k, edge, header) for k, edge in enumerate(given)
    ]
    _warn_of_mixed_records(given)
    width = 3
    if header:
        width = len(header)
    elif rows and is_named:
        width = len(rows[0])
    _require_width(rows, width)
    columns: list[Values] = [[row[k] for row in rows] for k in range(width)]
    return Frame(None, header or range(width), columns, len(rows))


def _columns_of_cursor(edges: object) -> Labels | None:
    """Return the names of the columns of a database cursor, by the DB-API, and else `None`."""
    description = getattr(edges, "description", None) if hasattr(edges, "fetchall") else None
    return tuple(column[0] for column in description) if description else None


def _list_edges(edges: object) -> Sequence[object]:
    """List the items of an edge list. A dict keyed by triples gives its keys."""
    if is_graph(edges) or (isinstance(edges, Mapping) and not _are_triples(edges)):
        raise InputError("A dict or a graph is no edge list. Pass it to Matrix(…) instead.")
    refuse_other_graph_library(edges)
    if not isinstance(edges, Iterable) or isinstance(edges, str):
        raise InputError(f"{short(edges)} is no edge list. Pass [(source, target, weight), …].")
    return list(edges) if isinstance(edges, Set | Mapping) else as_items(edges, "an edge list")


def _require_width(rows: list[tuple[object, ...]], width: int) -> None:
    for k, row in enumerate(rows):
        if len(row) != width:
            extra = " Or name their positions, as source=0, target=1, weight=2." * (len(row) > 3)
            raise InputError(f"Edge {k} is {short(row)}. Give (source, target, weight).{extra}")


def _are_triples(keys: Iterable[object]) -> bool:
    return all(isinstance(key, tuple) and len(key) == 3 for key in keys)


def _fields(record: object) -> Labels | None:
    """Return the field names of a dict, a named tuple or a database row, and else `None`."""
    keys = getattr(record, "keys", None)
    return tuple(keys()) if callable(keys) else getattr(record, "_fields", None)


def _record(k: int, edge: object, header: Labels | None) -> tuple[object, ...]:
    """Return the values of edge k, in the order of the header if it has the same names."""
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


def _warn_of_mixed_records(records: Sequence[object]) -> None:
    """Warn if some records have names for their fields that the others lack."""
    one_of_each_type = {type(record): record for record in records}.values()
    names = {frozenset(_fields(record) or ()) for record in one_of_each_type}
    if len(names) > 1:
        announce_guess(
            doubt="The edges are records of different kinds, whose fields have different names.",
            reading="The fields of each are read by position, as those of edge 0.",
            cure="Give all the same names, or make all of them plain tuples.",
        )


def _refuse_blank_nodes(
    sources: list[object], targets: list[object], weights: list[object]
) -> None:
    """Refuse an edge whose source or target is a missing value. Empty text counts as a name."""
    for role, nodes in (("source", sources), ("target", targets)):
        if set(map(type, nodes)) <= {int, str}:
            continue
        for k, node in enumerate(nodes):
            if isinstance(node, str) or not is_missing(node):
                continue
            cure = (
                "Drop empty lines with dropna() in pandas or drop_nulls() in Polars, and skip any "
                "title. If a node is called NA or None, pass keep_default_na=False to "
                "pandas.read_csv."
            )
            is_named_total = names_a_total(sources[k]) or names_a_total(targets[k])
            if is_named_total or (len(weights) > 2 and is_sum_of_the_others(weights, k)):
                cure = "It looks like a row of totals. Drop it, as dropna() or drop_nulls() does."
            raise InputError(f"The {role} of edge {k} is blank. {cure}")


def _refuse_header_among_edges(
    sources: list[object], targets: list[object], weights: list[object]
) -> None:
    """Refuse a first edge such as ("from", "to", "amount")."""
    first = (sources[0], targets[0], weights[0])
    if all(isinstance(x, str) for x in first) and roles_of_words(first[2]) and len(weights) > 1:
        raise InputError(
            f"Edge 0 is {short(first)}, which looks like a header. Read it as one (skiprows= in "
            "pandas, skip_rows= in Polars), or drop it."
        )


def _warn_of_totals_row(
    sources: list[object], targets: list[object], weights: list[object]
) -> None:
    """Warn if the first or the last edge is called a total, and adds up the others."""
    for k in (0, len(weights) - 1) if len(weights) > 2 else ():
        is_named_total = names_a_total(sources[k]) or names_a_total(targets[k])
        if is_named_total and is_sum_of_the_others(weights, k):
            announce_guess(
                doubt=f"Edge {k}, {short((sources[k], targets[k]))}, looks like a row of totals.",
                reading="It counts as one more edge.",
                cure="Drop it if it is a total, and rename the node if not.",
            )


def _warn_of_suspect_nodes(sides: Sequence[list[object]], weights: list[object]) -> None:
    """Warn of nodes that all start with a space, or that look more like weights than nodes.

    `sides` has the sources and the targets.
    """
    if any(all(isinstance(x, str) and x[:1] == " " for x in side) for side in sides):
        warn(
            "Every node in one column starts with a space. Strip them, as skipinitialspace=True "
            "does in pandas."
        )
    if set(map(type, weights)) == {int} and any(type(x) is float and x % 1 for x in chain(*sides)):
        announce_guess(
            doubt="Some nodes are fractions and no weight is, so the columns may be mixed up.",
            reading="The fractions count as nodes.",
            cure="Name the columns with source=, target= and weight=.",
        )
