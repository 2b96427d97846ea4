"""Read the tables and columns of pandas, Polars, Arrow and their kin, all through Narwhals."""

from __future__ import annotations

import re
from collections.abc import Hashable
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ordgroups._inputs.arrays import Values, array_values, flatten, is_array
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.table import check_item_count
from ordgroups._support.gmp import mpfr, standard_gmpy2
from ordgroups._support.lazy import is_instance, numpy, require
from ordgroups._support.text import clip, count
from ordgroups.errors import InputError, announce_guess

if TYPE_CHECKING:
    from narwhals.stable.v2 import Series

# The packages whose objects are offered to Narwhals.
_LIBRARIES = {
    "pandas",
    "polars",
    "pyarrow",
    "narwhals",
    "duckdb",
    "modin",
    "dask",
    "cudf",
    "ibis",
    "pyspark",
}
# An object of another package that has one of these attributes is a table that we cannot read.
_SIGNS_OF_A_TABLE = ("columns", "column_names", "colnames", "__dataframe__", "__arrow_c_stream__")
# The Narwhals types that a NumPy array holds as they are.
_MACHINE_NUMBERS = re.compile(r"U?Int(8|16|32|64)|Float(32|64)")
_NARROW_BITS = {"Float16": 11, "Float32": 24}  # The precision of floats narrower than Python's.


class Frame(NamedTuple):
    """A data frame of any library, as plain columns.

    Attributes:
        labels: The index. It is `None` if there is none, and a `range` if it only counts the rows.
        header: The names of the columns.
        columns: The values of each column.
        height: The number of rows.
        index_names: The names of the levels of the index.
    """

    labels: Labels | None
    header: Labels
    columns: list[Values]
    height: int
    index_names: Labels = ()


class Column(NamedTuple):
    """A Series of any library. `labels` is its index, as in `Frame`, and `name` may be `None`."""

    labels: Labels | None
    values: Values
    name: Hashable = None


def is_tabular(data: object) -> bool:
    """Say whether an object comes from a library of data frames, without reading it."""
    kind: type = type(data)
    return _is_of_a_table_library(kind)


@lru_cache(maxsize=256)
def _is_of_a_table_library(kind: type) -> bool:
    return any(str(base.__module__).partition(".")[0] in _LIBRARIES for base in kind.__mro__)


def read_tabular(data: object) -> Frame | Column | None:
    """Read a data frame, a Series or a structured array. Return `None` for anything else.

    A lazy table is collected.
    """
    if is_array(data) and data.ndim == 1 and (names := data.dtype.names):
        return Frame(None, names, [flatten(data[name]) for name in names], len(data))
    return _read_with_narwhals(data) if is_tabular(data) else None


def _read_with_narwhals(data: Any) -> Frame | Column | None:
    """Read an object of a table library, or return `None` if it is no table and no column."""
    narwhals, header = require("narwhals.stable.v2"), None
    if is_instance(data, "pandas.api.extensions", "ExtensionArray"):
        series = narwhals.from_native(require("pandas").Series(data), series_only=True)
        return Column(None, _values(series))
    data = _as_known_container(data)
    if is_instance(data, "pandas", "DataFrame"):  # Its names may repeat, and need not be text.
        header = _labels(data.columns)
        data = data.set_axis(list(map(str, range(len(header)))), axis=1)
    try:
        wrapped = narwhals.from_native(data, pass_through=True, allow_series=True)
    except narwhals.exceptions.DuplicateError as error:
        raise InputError(f"A column's name repeats. Rename it. {clip(str(error), 200)}") from error
    if isinstance(wrapped, narwhals.LazyFrame):
        wrapped = wrapped.collect()
    if not isinstance(wrapped, narwhals.DataFrame | narwhals.Series):
        return None
    stored = narwhals.maybe_get_index(wrapped)
    index = None if stored is None else _labels(stored)
    if isinstance(wrapped, narwhals.Series):
        check_item_count(len(wrapped))
        return Column(index, _values(wrapped), wrapped.name)
    check_item_count(len(wrapped) * len(wrapped.columns))
    columns = [_values(column) for column in wrapped.iter_columns()]
    header = tuple(wrapped.columns) if header is None else header
    frame = Frame(index, header, columns, len(wrapped), tuple(getattr(stored, "names", ())))
    native = wrapped.to_native()
    return _with_stored_header(_with_stored_index(frame, native), native)


def _as_known_container(data: Any) -> object:
    """Wrap an Arrow array or batch in a column or a table, since Narwhals knows only those."""
    if is_instance(data, "pyarrow", "Array"):
        return require("pyarrow").chunked_array([data])
    if is_instance(data, "pyarrow", "RecordBatch", "RecordBatchReader"):
        return require("pyarrow").table(data)
    return data


def _with_stored_index(frame: Frame, native: object) -> Frame:
    """Restore the index of an Arrow table that was made from a pandas frame.

    Arrow keeps that index in extra columns, or as a range in its metadata.
    """
    if not is_instance(native, "pyarrow", "Table"):
        return frame
    notes = getattr(getattr(native, "schema", None), "pandas_metadata", None) or {}
    stored = notes.get("index_columns", ())
    if len(stored) == 1 and isinstance(stored[0], dict):
        return _with_range_index(
            frame, range(stored[0]["start"], stored[0]["stop"], stored[0]["step"])
        )
    names = [x for x in stored if x in frame.header]
    if not names:
        return frame
    rest = dict(zip(frame.header, frame.columns))
    levels = [array_values(rest.pop(name)) for name in names]
    index = tuple(levels[0] if len(levels) == 1 else zip(*levels))
    return Frame(index, tuple(rest), list(rest.values()), frame.height, names)


def _with_stored_header(frame: Frame, native: Any) -> Frame:
    """Restore the names of an Arrow table's columns, if pandas had numbers or dates for them.

    Arrow writes every name as text, and notes its type for pandas to read back.
    """
    notes = native.schema.pandas_metadata if is_instance(native, "pyarrow", "Table") else None
    if notes and any(x["pandas_type"] != "unicode" for x in notes.get("column_indexes", ())):
        with suppress(ImportError, ValueError, TypeError):  # A column was added or renamed since.
            header = _labels(native.schema.empty_table().to_pandas().columns)
            if len(header) == len(frame.header):
                is_counting = header == tuple(range(len(header)))
                return frame._replace(header=range(len(header)) if is_counting else header)
    return frame


def _with_range_index(frame: Frame, index: range) -> Frame:
    """Label the rows by the range that Arrow has stored, or warn if it no longer fits.

    Arrow leaves that range as it was when it adds or removes rows.
    """
    if index == range(len(index)):
        return frame
    if len(index) == frame.height:
        return frame._replace(labels=index)
    announce_guess(
        doubt=f"The Arrow table has {count(frame.height, 'row')}, but its stored index is {index}.",
        reading="That index is not used.",
        cure="To keep it, make the table with preserve_index=True. To drop it, call "
        "replace_schema_metadata().",
    )
    return frame


def _labels(axis: Any) -> Labels:
    """Return the labels in a pandas index: a `range` if it only counts from 0."""
    start, step = getattr(axis, "start", None), getattr(axis, "step", None)
    return range(len(axis)) if (start, step) == (0, 1) else tuple(axis.tolist())


def _has_numpy() -> bool:
    try:
        return bool(require("numpy"))
    except ImportError:
        return False


def _values(series: Series[Any]) -> Values:
    """Return the values of a column as they are stored.

    A long integer beside a null is not rounded to a float, and a narrow float is not widened.
    """
    kind, has_numpy = str(series.dtype), _has_numpy()
    if has_numpy and _MACHINE_NUMBERS.fullmatch(kind) and not series.null_count():
        return flatten(series.to_numpy())
    values = series.to_list()
    if series.implementation.is_polars() and (kind == "Time" or "time_unit='ns'" in kind):
        return _with_nanoseconds(series.to_native(), values)
    if kind in ("Float64", "String") or not any(type(x) is float and x == x for x in values):
        return values
    return _with_stored_precision(series, values)


def _with_stored_precision(series: Series[Any], values: list[object]) -> list[object]:
    """Narrow the floats again that `series.to_list()` has widened to Python's."""
    if not _has_numpy():
        bits = _NARROW_BITS.get(str(series.dtype), 53)
        with standard_gmpy2():
            return [mpfr(x, bits) if type(x) is float else x for x in values]
    stored = series.drop_nulls().to_numpy().dtype
    if stored.kind != "f" or stored == numpy.float64:
        return values
    return [stored.type(x) if type(x) is float else x for x in values]


def _with_nanoseconds(polars_series: Any, times: list[object]) -> list[object]:
    """Replace each time that is finer than a microsecond by NumPy's form of it.

    Python's times end at microseconds, so two such labels could otherwise become one.
    """
    is_finer = (polars_series.to_physical() % 1000 != 0).fill_null(False)
    if not is_finer.any():
        return times
    if not _has_numpy() or str(polars_series.dtype) == "Time":
        raise InputError(
            f"Column {clip(repr(polars_series.name), 60)} has times that are finer than a "
            "microsecond, which Python cannot hold. Convert it to text, with .dt.to_string()."
        )
    exact = polars_series.to_numpy()
    return [exact[k] if finer else times[k] for k, finer in enumerate(is_finer)]


def refuse_unknown_table(data: object) -> None:
    """Refuse a table of a library that we do not know.

    Some tables iterate by rows, some by columns and some by names, and a guess could be wrong.
    """
    if any(hasattr(type(data), x) or x in getattr(data, "__dict__", ()) for x in _SIGNS_OF_A_TABLE):
        raise InputError(
            f"The layout of a {type(data).__name__} is unknown to ordgroups. Convert it to a "
            "pandas, Polars or Arrow table, to a NumPy array, or to a list of rows."
        )


def records(frame: Frame) -> list[tuple[object, ...]]:
    """List the rows of a table. Each value keeps the type of its column."""
    return list(zip(*map(array_values, frame.columns)))


def values_by_row(frame: Frame) -> Values:
    """Return all the values, row by row. They are in one array if the columns have one type."""
    kinds = {None if isinstance(column, list) else column.dtype for column in frame.columns}
    if len(kinds) == 1 and None not in kinds:
        return flatten(numpy.column_stack(frame.columns))
    return [value for record in records(frame) for value in record]
