"""Read NumPy arrays, SciPy sparse matrices and sympy matrices.

No integer wraps around and no float changes its width. A library is imported only once the caller
has passed something that needs it.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeGuard

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._inputs.labels import Labels
from ordgroups._inputs.look_alikes import warn_of_look_alike
from ordgroups._inputs.table import Table, check_dense_size, check_line_count
from ordgroups._support.lazy import is_instance, numpy, sympy
from ordgroups._support.text import clip, short
from ordgroups.errors import InputError, announce_guess

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = Any  # NumPy is optional, and is not imported for the sake of a type.

Values = list[object] | Array  # One column: a list, or a flat array of numbers.


def is_array(data: object) -> TypeGuard[Array]:
    return is_instance(data, "numpy", "ndarray")


def is_sparse(data: object) -> TypeGuard[Any]:
    """Say whether this is a sparse matrix or array of SciPy, which ships no types."""
    return is_instance(data, "scipy.sparse", "spmatrix", "sparray")


def is_sympy_matrix(data: object) -> TypeGuard[sympy.MatrixBase]:
    return is_instance(data, "sympy", "MatrixBase")


def to_array(data: object) -> Array | None:
    """Return anything that offers `__array__` as a NumPy array, and `None` for the rest.

    A NumPy scalar counts as a number, not as an array.
    """
    if not hasattr(type(data), "__array__") or is_instance(data, "numpy", "generic"):
        return None
    if type(data).__module__.partition(".")[0] == "mpmath":  # Its array is rounded to doubles.
        return None
    warn_of_look_alike(data)
    try:
        array: Array = numpy.asanyarray(data)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(
            f"The {type(data).__name__} gives no array ({clip(str(error), 200)}). "
            "Convert it to a NumPy array or a list yourself."
        ) from error
    return array


class Dimension(NamedTuple):
    """The name and the labels of one axis of an array, which `numpy.asarray` would drop.

    `name` is `None` if the axis has none, and `labels` is empty if it has none.
    """

    name: Hashable
    labels: Labels


def dimensions_of(data: object) -> list[Dimension]:
    """Return the dimensions of an xarray or of a `Matrix`. For other arrays the list is empty."""
    if hasattr(data, "_dimensions_"):
        return list(data._dimensions_())
    names, indexes = getattr(data, "dims", None), getattr(data, "indexes", {})
    if not (isinstance(names, tuple) and isinstance(indexes, Mapping)):
        return []
    return [Dimension(name, tuple(indexes.get(name, ()))) for name in names]


def warn_of_dropped_labels(axes: Iterable[Labels], what: str) -> None:
    """Warn if an array has labels other than 0, 1, 2, …, since the result will not carry them.

    `what` names the things that are numbered in their place, such as "rows and columns".
    """
    for labels in axes:
        if any(label != k for k, label in enumerate(labels)):
            announce_guess(
                doubt=f"The array has labels, such as {short(tuple(labels[:3]))}.",
                reading=f"They are not used: its {what} are numbered from 0, by position.",
                cure="To go by label, pass its .to_pandas(). To go by position, pass its "
                ".to_numpy().",
            )
            return


def array_values(array: Values) -> list[object]:
    """List the items of a flat array, as Python objects wherever that loses nothing.

    A float of another width than Python's keeps its NumPy type, on which its decimal depends.
    """
    if isinstance(array, list):
        return array
    is_lossless = array.dtype.kind in "biuOUT" or array.dtype == numpy.float64
    return array.tolist() if is_lossless else list(array)


def flatten(array: Array) -> Values:
    """Copy an array into one dimension, row by row.

    Integers and floats stay in an array. Anything else becomes a list, as does an array with masked
    items, which appear in it as `numpy.ma.masked`.
    """
    flat: Array = numpy.array(array).ravel()
    if (mask := mask_of(array)) is not None:
        pairs = zip(array_values(flat), mask.ravel().tolist())
        return [numpy.ma.masked if is_masked else x for x, is_masked in pairs]
    return flat if flat.dtype.kind in "iuf" else array_values(flat)


def mask_of(array: Array) -> Array | None:
    """Return a boolean array that marks the masked items, or `None` if no item is masked."""
    masked = is_instance(array, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(array)
    return numpy.ma.getmaskarray(array) if masked else None


def _require_two_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"The array has shape {shape}. Pass one with two dimensions.")


def read_array(data: Array, keep_zeros: bool) -> Table[object]:
    """Read an array of two dimensions. Numeric zeros are skipped, unless `keep_zeros` is set."""
    if data.shape == (0,):
        data = data.reshape(0, 0)
    _require_two_dimensions(data.shape)
    check_dense_size(*data.shape)
    if (mask := mask_of(data)) is not None:
        cell = tuple(numpy.argwhere(mask)[0].tolist())
        raise InputError(f"Entry {cell} is masked. If masked means zero, pass array.filled(0).")
    array = numpy.asarray(data)
    numeric = array.dtype.kind in "biufc" and not keep_zeros
    i, j = numpy.nonzero(array != 0 if numeric else numpy.ones(array.shape, bool))
    rows, columns = map(range, array.shape)
    return Table(rows, columns, i.tolist(), j.tolist(), array_values(array[i, j]))


def read_sparse(data: Any) -> Table[object]:
    """Read the stored cells of a SciPy sparse matrix."""
    _require_two_dimensions(data.shape)
    check_line_count(*data.shape)
    cells = data.tocoo(copy=True)  # Duplicates stay apart here, and add up exactly later.
    rows, columns = map(range, data.shape)
    return Table(rows, columns, cells.row.tolist(), cells.col.tolist(), array_values(cells.data))


def densify(data: Any) -> Array:
    """Return a SciPy sparse matrix as a dense array. Cells that repeat add up exactly."""
    cells = data.tocoo(copy=True)
    places = (cells.row * numpy.int64(data.shape[-1]) + cells.col).tolist()
    if len(set(places)) == len(places):
        plain: Array = cells.toarray()
        return plain
    dense = numpy.zeros(math.prod(data.shape), object)
    for place, value in zip(places, array_values(cells.data)):
        dense[place] += to_rational(value)
    array: Array = dense.reshape(data.shape)
    return array


def read_sympy_matrix(data: sympy.MatrixBase) -> Table[object]:
    """Read the nonzero cells of a sympy matrix."""
    check_line_count(*data.shape)
    cells = data.todok()
    rows, columns = map(range, data.shape)
    return Table(rows, columns, [i for i, _ in cells], [j for _, j in cells], [*cells.values()])
