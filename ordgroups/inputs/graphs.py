"""NetworkX graphs, and the way here from other libraries' graphs."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Protocol, TypeGuard

from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.inputs.table import Table, by_labels
from ordgroups.lazy import is_instance

Edge = tuple[Hashable, Hashable, Mapping[str, object]]


_CONVERSIONS = {
    "igraph.Graph": "Matrix(graph.to_networkx())",
    "rustworkx.PyDiGraph": "Matrix.from_edges(graph.weighted_edge_list())",
    "rustworkx.PyGraph": "Matrix.from_edges(graph.to_directed().weighted_edge_list())",
}


class Graph(Protocol):
    def __iter__(self) -> Iterator[Hashable]: ...
    def edges(self, data: bool) -> Iterable[Edge]: ...
    def is_directed(self) -> bool: ...


def is_graph(data: object) -> TypeGuard[Graph]:
    return is_instance(data, "networkx", "Graph")


def read_graph(graph: Graph) -> Table[object]:
    edges = list(graph.edges(data=True))
    if not any("weight" in attributes for _, _, attributes in edges):
        _refuse_unnamed_weights(edges)
    if not graph.is_directed():
        edges += [(v, u, attributes) for u, v, attributes in edges if u != v]
    nodes = tuple(graph)
    weights = (attributes.get("weight", 1) for _, _, attributes in edges)
    return by_labels(nodes, nodes, (u for u, _, _ in edges), (v for _, v, _ in edges), weights)


def _refuse_unnamed_weights(edges: list[Edge]) -> None:
    for u, v, attributes in edges:
        for name, value in attributes.items():
            if isinstance(value, numbers.Number):
                raise InputError(
                    f"No edge has a 'weight', but {short((u, v))} has {short(name)}. Copy it to "
                    "'weight', or pass "
                    f"Matrix.from_edges(graph.to_directed().edges(data={short(name)}, default=0))."
                )


def refuse_foreign_graph(data: object) -> None:
    for name, conversion in _CONVERSIONS.items():
        if is_instance(data, *name.split(".")):
            raise InputError(
                f"Of graphs, only NetworkX's are read. For this {name}, pass {conversion}."
            )
