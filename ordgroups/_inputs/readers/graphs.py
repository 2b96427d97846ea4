"""Read a weighted graph as a `Table`, from an edge list or from NetworkX.

An edge list is a table, a collection of records with named fields, or one of triples
(source, target, weight).
"""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import Any, TypeGuard

from ordgroups._inputs.arrays import Values, array_values
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._inputs.frames import Frame, read_tabular
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.sequences import as_items
from ordgroups._inputs.slips.headers import (
    WEIGHT,
    announce_guessed_columns,
    find_columns,
    is_written_number,
    roles_of,
    roles_of_words,
)
from ordgroups._inputs.slips.misread_files import (
    refuse_line_of_spaces,
    refuse_unsplit_lines,
    warn_of_unread_line_ends,
)
from ordgroups._inputs.slips.totals import is_sum_of_the_others, names_a_total
from ordgroups._inputs.table import Table, from_cells, from_integers, table_from_labels
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, warn

Edge = tuple[Hashable, Hashable, Mapping[str, object]]  # The source, the target and the attributes.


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


def is_graph(data: object) -> TypeGuard[Any]:
    """Say whether this is a graph of NetworkX, which ships no types."""
    return is_instance(data, "networkx", "Graph")


def read_graph(graph: Any) -> Table[object]:
    """Read a NetworkX graph. An edge without a weight has the weight 1.

    An undirected edge fills both (u, v) and (v, u). A loop fills its one cell once.
    """
    edges = list(graph.edges(data=True))
    if not any("weight" in attributes for _, _, attributes in edges):
        _refuse_unnamed_weights(edges)
    _warn_of_default_weights(edges)
    if not graph.is_directed():
        edges += [(v, u, attributes) for u, v, attributes in edges if u != v]
    nodes = tuple(graph)
    weights = (attributes.get("weight", 1) for _, _, attributes in edges)
    return table_from_labels(
        nodes, nodes, (u for u, _, _ in edges), (v for _, v, _ in edges), weights
    )


def _refuse_unnamed_weights(edges: list[Edge]) -> None:
    """Refuse edges without a 'weight' that carry a number under another name."""
    for u, v, attributes in edges:
        for name, value in attributes.items():
            if isinstance(value, numbers.Number):
                raise InputError(
                    f"No edge has a 'weight', but {short((u, v))} has {short(name)}. Copy it to "
                    "'weight', or pass "
                    f"Matrix.from_edges(graph.to_directed().edges(data={short(name)}, default=0))."
                )


def _warn_of_default_weights(edges: list[Edge]) -> None:
    """Warn if an edge counts as 1, though others have a weight or it seems to have one itself."""
    unweighted = [edge for edge in edges if "weight" not in edge[2]]
    for u, v, attributes in unweighted:
        likely = [name for name, value in attributes.items() if _may_be_weight(name, value)]
        if likely or len(unweighted) < len(edges):
            name = likely[0] if likely else "weight"
            announce_guess(
                doubt=f"The edge {short((u, v))} has no 'weight', but "
                + (f"it has {short(name)}." if likely else "other edges have one."),
                reading="An edge without one counts as 1.",
                cure="Give every edge a 'weight', or pass "
                f"Matrix.from_edges(graph.to_directed().edges(data={short(name)}, default=0)).",
            )
            return


def _may_be_weight(name: Hashable, value: object) -> bool:
    """Say whether an attribute of an edge could be its weight, by its name or by its value."""
    if WEIGHT in roles_of(name) or is_written_number(value if isinstance(value, str) else None):
        return True
    return not (value is None or isinstance(value, str | bool))


def warn_of_edge_view(edges: object) -> None:
    """Warn of a view of NetworkX edges whose triples do not mean what they mean in an edge list."""
    views = "networkx.classes.reportviews"
    has_keys = is_instance(edges, views, "OutMultiEdgeView") or (
        is_instance(edges, views, "OutMultiEdgeDataView") and getattr(edges, "keys", False)
    )
    if has_keys:
        announce_guess(
            doubt="The edges of a multigraph come as (source, target, key).",
            reading="The keys are read as the weights.",
            cure="Pass graph.edges(data='weight'), naming your attribute, or use Matrix(graph).",
        )
    elif is_instance(edges, views, "EdgeDataView", "MultiEdgeDataView"):
        announce_guess(
            doubt="These edges are of an undirected graph, which lists each in one direction.",
            reading="Each is read in that direction alone.",
            cure="For both directions, pass the edges of graph.to_directed(). To keep this "
            "reading, pass list(edges).",
        )
