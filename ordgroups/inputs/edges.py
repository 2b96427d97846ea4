"""Edge lists."""

from __future__ import annotations

from collections.abc import Iterable

from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.inputs.frames import frame_records
from ordgroups.inputs.sequences import as_items
from ordgroups.inputs.table import Table, from_cells
from ordgroups.lazy import is_instance


def read_edges(edges: object) -> Table[object]:
    """The cells of an edge list."""
    if is_instance(edges, "pandas", "DataFrame"):
        edges = frame_records(edges)
    if not isinstance(edges, Iterable):
        raise InputError(f"{short(edges)} is no edge list. Pass [(source, target, weight), …].")
    triples = []
    for k, edge in enumerate(edges):
        triples.append(edge if type(edge) is tuple else as_items(edge, "an edge"))
        if len(triples[-1]) != 3:
            raise InputError(f"Edge {k} is {short(edge)}. Give (source, target, weight).")
    return from_cells(*([edge[k] for edge in triples] for k in range(3)))
