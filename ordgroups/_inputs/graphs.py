"""Read a NetworkX graph as its matrix of weights, and refuse other libraries' graphs."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Mapping
from typing import Any, TypeGuard

from ordgroups._inputs.header_words import WEIGHT, is_written_number, roles_of
from ordgroups._inputs.table import Table, table_from_labels
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess

Edge = tuple[Hashable, Hashable, Mapping[str, object]]  # The source, the target and the attributes.

# For the graph classes that we do not read, the call that converts one.
_CONVERSIONS = {
    "igraph.Graph": "Matrix(graph.to_networkx())",
    "rustworkx.PyDiGraph": "Matrix.from_edges(graph.weighted_edge_list())",
    "rustworkx.PyGraph": (
        "Matrix.from_edges([(a, b, w) for u, v, w in graph.weighted_edge_list() "
        "for a, b in dict.fromkeys([(u, v), (v, u)])])"  # Both ways, but a loop only once.
    ),
}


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


def refuse_other_graph_library(data: object) -> None:
    """Refuse a graph of igraph or rustworkx, and name the call that converts it."""
    for name, conversion in _CONVERSIONS.items():
        if is_instance(data, *name.split(".")):
            raise InputError(
                f"Of graphs, only NetworkX's are read. For this {name}, pass {conversion}."
            )
