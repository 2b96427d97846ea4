"""Read NumPy, SciPy, sympy, pandas and NetworkX objects. Nothing wraps, rounds or is imported."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.inputs.numbers import is_missing
from ordgroups.inputs.table import Labels, Table, by_labels, check_dense, check_lines
from ordgroups.lazy import is_instance, numpy


def read(data: Any, keep_zeros: bool) -> Table | None:
    """The cells of another library's matrix, or `None` if `data` is none."""
    if is_instance(data, "numpy", "ndarray"):
        return _read_array(data, keep_zeros)
    if is_instance(data, "scipy.sparse", "spmatrix", "sparray"):
        return _read_sparse(data)
    if is_instance(data, "sympy", "MatrixBase"):
        check_lines(*data.shape)
        cells = data.todok()
        rows, columns = map(range, data.shape)
        return Table(rows, columns, [i for i, _ in cells], [j for _, j in cells], [*cells.values()])
    if is_instance(data, "pandas", "DataFrame"):
        return _read_frame(data, keep_zeros)
    if is_instance(data, "pandas", "Series"):
        raise InputError("A Series is no matrix. Pass series.unstack(fill_value=0).")
    if is_instance(data, "networkx", "Graph"):
        return _read_graph(data)
    return None


def array_values(array: Any) -> list[Any]:
    """The items of a flat array. Floats of other widths than Python's keep their type."""
    native = array.dtype.kind in "biuOUT" or array.dtype == numpy.float64
    return list(array.tolist() if native else array)


def series_values(series: Any) -> list[Any]:
    """The items of a pandas column, without the widening that `tolist` does to float32."""
    if isinstance(series.dtype, numpy.dtype):
        return array_values(series.to_numpy())
    stored = getattr(series.dtype, "numpy_dtype", None)
    if stored is not None and stored.kind == "f":
        return [x if is_missing(x) else stored.type(x) for x in series.array]
    return list(series.array)


def index_labels(index: Any) -> Labels:
    """The labels of a pandas axis. The default index counts as no labels."""
    plain = is_instance(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    return range(len(index)) if plain else tuple(index.tolist())


def frame_records(frame: Any) -> Iterable[tuple[Any, ...]]:
    """The rows of a frame, each column in its own type."""
    return zip(*(series_values(column) for _, column in frame.items()))


def _require_two_dimensions(data: Any) -> None:
    if data.ndim != 2:
        raise InputError(f"The array has shape {data.shape}. Pass one with two dimensions.")


def _read_array(data: Any, keep_zeros: bool) -> Table:
    if data.shape == (0,):
        data = data.reshape(0, 0)
    _require_two_dimensions(data)
    check_dense(*data.shape)
    if is_instance(data, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(data):
        cell = tuple(numpy.argwhere(data.mask)[0].tolist())
        raise InputError(f"Entry {cell} is masked. If masked means zero, pass array.filled(0).")
    array = numpy.asarray(data)
    numeric = array.dtype.kind in "biufc" and not keep_zeros
    i, j = numpy.nonzero(array != 0 if numeric else numpy.ones(array.shape, bool))
    rows, columns = map(range, array.shape)
    return Table(rows, columns, i.tolist(), j.tolist(), array_values(array[i, j]))


def _read_sparse(data: Any) -> Table:
    _require_two_dimensions(data)
    check_lines(*data.shape)
    cells = data.tocoo(copy=True)  # Duplicates stay apart here, and add up exactly later.
    rows, columns = map(range, data.shape)
    return Table(rows, columns, cells.row.tolist(), cells.col.tolist(), array_values(cells.data))


def _read_frame(frame: Any, keep_zeros: bool) -> Table:
    check_dense(*frame.shape)
    rows, columns = index_labels(frame.index), index_labels(frame.columns)
    dtypes = set(frame.dtypes)
    if len(dtypes) == 1 and isinstance(dtypes.pop(), numpy.dtype):
        return _read_array(frame.to_numpy(), keep_zeros)._replace(rows=rows, columns=columns)
    height, width = frame.shape
    i = [row for row in range(height) for _ in range(width)]
    values = [value for record in frame_records(frame) for value in record]
    return Table(rows, columns, i, list(range(width)) * height, values)


def _read_graph(graph: Any) -> Table:
    edges = list(graph.edges(data=True))
    if not any("weight" in attributes for _, _, attributes in edges):
        _refuse_unnamed_weights(edges)
    if not graph.is_directed():
        edges += [(v, u, attributes) for u, v, attributes in edges if u != v]
    nodes = tuple(graph)
    weights = (attributes.get("weight", 1) for _, _, attributes in edges)
    return by_labels(nodes, nodes, (edge[0] for edge in edges), (e[1] for e in edges), weights)


def _refuse_unnamed_weights(edges: list[Any]) -> None:
    for u, v, attributes in edges:
        for name, value in attributes.items():
            if isinstance(value, numbers.Number):
                raise InputError(
                    f"No edge has a 'weight', but {short((u, v))} has {short(name)}. Copy it to "
                    f"'weight', or pass Matrix.from_edges(graph.edges(data={short(name)}))."
                )
