"""Read nested sequences, dicts and edge lists, and pass other containers to their adapters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sized
from itertools import compress
from typing import Any

from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.inputs import adapters
from ordgroups.inputs.sequences import Indivisible, as_items
from ordgroups.inputs.table import Table, by_labels, check_dense, ordered_labels
from ordgroups.lazy import is_instance


def read(data: Any, keep_zeros: bool, is_entry: Callable[[object], bool]) -> Table:
    """The cells of any container. The values are as given.

    With `keep_zeros`, a 0 is a value like any other. `is_entry` tells an entry that is written as
    a dict from a row.
    """
    if (table := adapters.read(data, keep_zeros)) is not None:
        return table
    if isinstance(data, Mapping):
        return _read_mapping(data, is_entry)
    if isinstance(data, str | bytes) or not isinstance(data, Iterable):
        raise InputError(
            f"{short(data)} is not a matrix. Pass a list of rows, a dict {{(row, column): value}}, "
            "an array, a DataFrame or a graph. To load a file, use pandas or NumPy."
        )
    return _read_rows(as_items(data, "a list of rows"), keep_zeros)


def read_edges(edges: Iterable[Any]) -> Table:
    """The cells of an edge list."""
    if is_instance(edges, "pandas", "DataFrame"):
        edges = adapters.frame_records(edges)
    if not isinstance(edges, Iterable):
        raise InputError(f"{short(edges)} is no edge list. Pass [(source, target, weight), …].")
    triples = []
    for k, edge in enumerate(edges):
        triples.append(edge if type(edge) is tuple else as_items(edge, "an edge"))
        if len(triples[-1]) != 3:
            raise InputError(f"Edge {k} is {short(edge)}. Give (source, target, weight).")
    return _from_cells(*([edge[k] for edge in triples] for k in range(3)))


def _read_rows(lines: tuple[Any, ...], keep_zeros: bool) -> Table:
    width = len(lines[0]) if lines and isinstance(lines[0], Sized) else 0
    check_dense(len(lines), width)
    table = Table((), (), [], [], [])
    for i, line in enumerate(lines):
        if isinstance(line, Indivisible | str | Mapping) or not isinstance(line, Iterable):
            raise InputError(f"Row {i} is {short(line)}, not a row. Pass a list of lists.")
        row = as_items(line, "a row")
        width = width if i else len(row)
        if len(row) != width:
            raise InputError(
                f"Row {i} has {count(len(row), 'entry', 'entries')}, and row 0 has {width}. "
                "Fill the short rows with zeros."
            )
        plain = not keep_zeros and set(map(type, row)) <= {int, float}
        kept = list(compress(range(width), row) if plain else range(width))
        table.i.extend([i] * len(kept))
        table.j.extend(kept)
        table.values.extend(map(row.__getitem__, kept))
    return table._replace(rows=range(len(lines)), columns=range(width))


def _read_mapping(data: Mapping[Any, Any], is_entry: Callable[[object], bool]) -> Table:
    pairs = all(issubclass(k, tuple) for k in set(map(type, data))) and set(map(len, data)) <= {2}
    nested = all(isinstance(value, Mapping) for value in data.values())
    # Under pairs, a dict is an entry if the group takes it, as a Hahn group does.
    if nested and not (pairs and any(x and is_entry(x) for x in data.values())):
        sources = [row for row, line in data.items() for _ in line]
        targets = [column for line in data.values() for column in line]
        values = [value for line in data.values() for value in line.values()]
        return by_labels(ordered_labels(data), ordered_labels(targets), sources, targets, values)
    if not pairs:
        key = next(k for k in data if not (isinstance(k, tuple) and len(k) == 2))
        raise InputError(
            f"The key {short(key)} is no (row, column) pair, and not every value is a dict. "
            "Pass {(row, column): value} or {row: {column: value}}."
        )
    return _from_cells([key[0] for key in data], [key[1] for key in data], list(data.values()))


def _from_cells(sources: list[Any], targets: list[Any], values: list[Any]) -> Table:
    return by_labels(ordered_labels(sources), ordered_labels(targets), sources, targets, values)
