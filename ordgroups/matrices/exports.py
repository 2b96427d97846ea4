"""Write a table as another library's container, as text or in LaTeX.

Entries stay exact unless a dtype is asked for.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ordgroups._display import latex
from ordgroups._inputs.exact_numbers import to_sympy_rational
from ordgroups._inputs.table import Table, check_dense_size
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import require, sympy
from ordgroups._support.text import clip, count, listing, short
from ordgroups.errors import InputError
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.source_text import source
from ordgroups.matrices.plain_numbers import converter, is_plain_type

_SHOWN_CELLS = 36  # An unlabelled matrix that fits a square of so many prints as a list of rows.
_TYPESET_CELLS = 10**4  # A sparse matrix with more is typeset as a list of its entries.


def _converted(table: Table[E], dtype: object) -> list[Any]:
    """Convert the values of a table to `dtype`. An error names the cell."""
    if dtype is None or dtype is object:
        return table.values
    convert, found = converter(dtype), []
    try:
        for value in table.values:
            found.append(convert(value))
    except InputError as error:
        raise InputError(f"Entry {short(table.cell(len(found)))}: {error}") from None
    return found


def to_lists(table: Table[E], zero: E, dtype: object = None) -> list[list[Any]]:
    """Write a table as a list of rows, with its zeros."""
    check_dense_size(len(table.rows), len(table.columns))
    values, blank = _converted(table, dtype), converter(dtype)(zero)
    lines = [[blank] * len(table.columns) for _ in table.rows]
    for i, j, value in zip(table.i, table.j, values):
        lines[i][j] = value
    return lines


def to_numpy(table: Table[E], zero: E, dtype: object) -> Any:
    """Write a table as a dense array of floats, or else of objects, which never wrap around."""
    check_dense_size(len(table.rows), len(table.columns))
    held, plain = numpy_types(dtype)
    array = require("numpy").empty((len(table.rows), len(table.columns)), dtype=held)
    values = _converted(table, plain)
    array.fill(converter(plain)(zero))
    for i, j, value in zip(table.i, table.j, values):
        array[i, j] = value
    return array


def numpy_types(dtype: Any) -> tuple[Any, Any]:
    """Read `dtype` as the type of an array, and the Python type to convert its items to."""
    if is_plain_type(dtype):
        return float if dtype is float else object, dtype
    try:
        held = require("numpy").dtype(dtype)
    except (TypeError, ValueError):
        return object, dtype  # `converter` refuses it.
    if held.kind in "fc":
        return held, float
    if held.kind != "O":
        raise InputError(f"dtype={held} could wrap or truncate. Pass int, str, object or float.")
    return object, dtype if isinstance(dtype, type) and dtype is not held.type else object


def as_array(table: Table[E], zero: E, dtype: object) -> object:
    """Write a table for `numpy.asarray`, which may also ask for integers that hold every entry."""
    numpy = require("numpy")
    if dtype is None or numpy.dtype(dtype).kind not in "iu":
        return to_numpy(table, zero, object if dtype is None else dtype)
    bounds = numpy.iinfo(dtype)
    for k, value in enumerate(table.values):
        if value not in ZZ or not bounds.min <= ZZ(value) <= bounds.max:
            raise InputError(
                f"Entry {short(table.cell(k))} is {short(value)}, which {bounds.dtype} does not "
                "hold. Use dtype=object, or float."
            )
    return to_numpy(table.with_values(list(map(ZZ, table.values))), 0, object).astype(dtype)


def frame_of(columns: Mapping[str, Iterable[object]], index: Sequence[Hashable], name: str) -> Any:
    """Make a pandas DataFrame whose values stay the objects that they are.

    `name` is the name of its index.
    """
    pandas, data = require("pandas"), {}
    labels = pandas.Index(index, tupleize_cols=False, name=name)
    for heading, values in columns.items():
        array = require("numpy").empty(len(index), dtype=object)
        for k, value in enumerate(values):
            array[k] = value
        data[heading] = pandas.Series(array, index=labels, dtype=object)
    return pandas.DataFrame(data)


def to_pandas(table: Table[E], zero: E, dtype: object) -> Any:
    """Write a table as a DataFrame with its labels."""
    array = to_numpy(table, zero, dtype)
    pandas = require("pandas")
    index, columns = (
        pandas.Index(labels, tupleize_cols=False) for labels in (table.rows, table.columns)
    )
    return pandas.DataFrame(array, index=index, columns=columns, dtype=array.dtype)


def to_sympy(table: Table[E]) -> Any:
    """Write a table as a sympy matrix, which has no labels."""
    check_dense_size(len(table.rows), len(table.columns))
    matrix = sympy.zeros(len(table.rows), len(table.columns))
    for i, j, value in zip(table.i, table.j, table.values):
        if isinstance(value, int | mpq):
            matrix[i, j] = to_sympy_rational(value)
        elif hasattr(value, "_sympy_"):
            matrix[i, j] = sympy.sympify(value, strict=True)
        else:
            raise InputError(f"The entry {short(value)} has no sympy form. Use .tolist().")
    return matrix


def to_networkx(table: Table[E]) -> Any:
    """Write a table as a `DiGraph`, with a weighted edge for each cell."""
    graph = require("networkx").DiGraph()
    graph.add_nodes_from([*table.rows, *table.columns])
    graph.add_weighted_edges_from((*table.cell(k), x) for k, x in enumerate(table.values))
    return graph


def to_text(table: Table[E], group: OrderedAbelianGroup[E]) -> str:
    """Write the `repr` of a matrix: its rows if it is small, and else its first entries."""
    height, width = len(table.rows), len(table.columns)
    if not table.is_labelled and max(height, width) ** 2 <= _SHOWN_CELLS:
        return f"Matrix({clip(short(to_lists(table, group.zero)), 300)}, {short(group)})"
    body = listing(
        range(len(table.values)), lambda k: f"{short(table.cell(k))}: {short(table.values[k])}"
    )
    size = f"{height:,} × {width:,}, {count(len(table.values), 'entry', 'entries')}"
    note = f" [{size}]" if body.endswith("…") or not table.is_labelled else ""
    return f"Matrix({{{clip(body, 300)}}}, {short(group)}){note}"


def to_source(table: Table[E], group: OrderedAbelianGroup[E]) -> str:
    """Write the source text of a call of `Matrix` that gives these cells, labels and group."""
    rows = to_lists(table, group.zero)
    if not table.is_labelled:
        return f"Matrix({source(rows)}, {source(group)})"
    written_rows = []
    for label, row in zip(table.rows, rows):
        cells = (f"{source(column)}: {source(x)}" for column, x in zip(table.columns, row))
        written_rows.append(f"{source(label)}: {{{', '.join(cells)}}}")
    return f"Matrix({{{', '.join(written_rows)}}}, {source(group)})"


def to_latex(table: Table[E]) -> str:
    """Write a sorted table in LaTeX: as a grid, or as a list if it is large and sparse."""
    if len(table.rows) * len(table.columns) > max(_TYPESET_CELLS, 10 * len(table.values)):
        return to_latex_list(table)

    def cell(row: int, column: int) -> str:
        start, stop = bisect_left(table.i, row), bisect_right(table.i, row)
        k = bisect_left(table.j, column, start, stop)
        return latex.number(table.values[k]) if k < stop and table.j[k] == column else "0"

    return latex.matrix(table.rows, table.columns, cell, heads=table.is_labelled)


def to_latex_list(table: Table[E]) -> str:
    """Write the first few cells in LaTeX, with a line for each."""
    rows = ([*map(latex.label, table.cell(k)), latex.number(x)] for k, x in enumerate(table.values))
    return latex.table(("row", "column", "entry"), rows, limit=10)
