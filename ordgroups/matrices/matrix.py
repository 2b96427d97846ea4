"""An immutable sparse matrix over an ordered group, with labels."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from contextlib import AbstractContextManager, suppress
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

from ordgroups._display.latex import Typeset
from ordgroups._inputs.arrays import Dimension
from ordgroups._inputs.labels import positions
from ordgroups._inputs.operands import is_number
from ordgroups._inputs.readers.graphs import read_edges
from ordgroups._inputs.table import Table
from ordgroups._reals import DivisionByZero, Real
from ordgroups._support.frozen import Frozen, FrozenDict
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import IN_DECIMALS, Printer, format_option, short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.base import ambient, common_group, note_foreign_operand
from ordgroups.groups.conversion import require_group
from ordgroups.groups.elements import Element, divided, is_scalar, scaled
from ordgroups.groups.inference import group_of_results, product_group
from ordgroups.groups.numbers import QQ, integer_at, is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.rational_functions import RationalFunctions
from ordgroups.matrices import algebra, exports
from ordgroups.matrices.canonical import canonical_form
from ordgroups.matrices.construction import MatrixContents, contents_of, into_group, read_cells
from ordgroups.matrices.powers import power

D = TypeVar("D")  # A type that entries are converted to.

# The attributes that a pickle keeps. The others are caches.
_PICKLED = ("_table", "_group", "_precision", "_is_decimal")


class Matrix(Frozen, Typeset, Generic[E]):
    """An immutable sparse matrix over an ordered group, with labels.

    `T[row, column]` is an entry. Indexing, `==`, `+`, `-` and the product `T @ U` go by label, and
    a missing line counts as zero. `q * T` and `T / q` for a scalar q, and `T ** n` for an integer
    n, are exact. `numpy.asarray(T)` gives a dense array. Only the nonzero entries take memory.

    Args:
        data: Nested sequences, a dict, an array, a table or a NetworkX graph. For a list of edges,
            use `Matrix.from_edges`.
        group: The group of the entries. By default it is the smallest that holds them.

    Raises:
        InputError: An entry is blank or outside the group, or the table is misshapen.

    >>> T = Matrix({("a", "b"): "1/2", ("b", "a"): 0.5})
    >>> T.group, T.rows, T["a", "b"] == T["b", "a"]
    (QQ, ('a', 'b'), True)
    """

    _table: Table[E]
    _group: OrderedAbelianGroup[E]
    _precision: int | None  # The bits of the floats that it came from. `None` if it is exact.
    _is_decimal = False  # Whether it was written in decimals, and is shown in them.
    __array_priority__ = 1000  # A NumPy number on the left leaves the product to us.

    def __init__(self, data: object, group: OrderedAbelianGroup[E] | None = None) -> None:
        if group is not None:
            require_group(group, "group=")
        if not isinstance(data, Matrix):
            self._store(contents_of(read_cells(data, group), group, are_edges=False))
            return
        self._table, self._group, self._precision = data._table, data._group, data._precision
        self._is_decimal = data._is_decimal
        if group is not None and not (
            type(group) is type(data._group) and provably_equal(group, data._group)
        ):
            table, self._group = into_group(data._table, group)
            self._table = canonical_form(table, group.zero)

    def _store(self, contents: MatrixContents) -> None:
        self._table, self._group, self._precision, self._is_decimal = contents

    @staticmethod
    def from_edges(
        edges: object,
        group: OrderedAbelianGroup[E] | None = None,
        *,
        source: Hashable = None,
        target: Hashable = None,
        weight: Hashable = None,
    ) -> Matrix[E]:
        """Build the matrix of a list of weighted edges. Parallel edges add up.

        If `source`, `target` and `weight` are not given, customary headers decide which column is
        which, such as from, to and amount, or debtor, creditor and value. They may be in any case,
        or part of a longer name such as `payer_id`. Failing that the position decides, and if the
        table has a header, an `InputWarning` states the reading.

        Args:
            edges: Triples `(source, target, weight)`, records such as dicts, or a table of them.
            group: The group of the entries. By default it is the smallest that holds them.
            source: The name of the column that says where an edge starts.
            target: The name of the column that says where it ends.
            weight: The name of the column that holds its weight.

        >>> Matrix.from_edges([{"amount": 5, "to": "mill", "from": "farm"}])
        Matrix({('farm', 'mill'): 5}, ZZ)
        """
        if group is not None:
            require_group(group, "group=")
        table = read_edges(edges, (source, target, weight))
        matrix: Matrix[E] = Matrix.__new__(Matrix)
        matrix._store(contents_of(table, group, are_edges=True))
        return matrix

    @property
    def group(self) -> OrderedAbelianGroup[E]:
        """The group of the entries."""
        return self._group

    @cached_property
    def rows(self) -> tuple[Any, ...]:
        """The row labels. A dict's come as first mentioned, or ascend if all are integers."""
        return tuple(self._table.rows)

    @cached_property
    def columns(self) -> tuple[Any, ...]:
        """The column labels."""
        return tuple(self._table.columns)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return len(self._table.rows), len(self._table.columns)

    @property
    def T(self) -> Matrix[E]:
        """The transpose."""
        table = self._table
        flipped = Table(table.columns, table.rows, table.j, table.i, table.values)
        return derived_matrix(flipped, self._group, self)

    @cached_property
    def entries(self) -> Mapping[tuple[Any, Any], E]:
        """The nonzero entries, as a mapping from `(row, column)` to the value."""
        table = self._table
        cells = zip(map(table.rows.__getitem__, table.i), map(table.columns.__getitem__, table.j))
        return FrozenDict(zip(cells, table.values))

    @cached_property
    def row_sums(self) -> tuple[E, ...]:
        """The sum of each row, as a tuple in the order of `rows`."""
        table = self._table
        return tuple(algebra.line_sums(table.i, table.values, len(table.rows), self._group.zero))

    @cached_property
    def column_sums(self) -> tuple[E, ...]:
        """The sum of each column, as a tuple in the order of `columns`."""
        table = self._table
        return tuple(algebra.line_sums(table.j, table.values, len(table.columns), self._group.zero))

    @cached_property
    def _positions(self) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
        """The position of each label, for the rows and for the columns."""
        return positions(self._table.rows), positions(self._table.columns)

    def __getitem__(self, cell: tuple[Hashable, Hashable]) -> E:
        if not isinstance(cell, tuple) or len(cell) != 2:
            raise TypeError(f"{short(cell)} is no cell. Write T[row, column].")
        for label, own, other in zip(cell, self._positions, reversed(self._positions)):
            if label not in own and not (self._table.is_labelled and label in other):
                raise KeyError(f"No line has the label {short(label)}. See .rows and .columns.")
        return self.entries.get(cell, self._group.zero)

    __iter__ = None  # Or Python would iterate by T[0], T[1], …

    def reverse_negative(self) -> Matrix[E]:
        """Move each negative entry to the transposed cell as a positive one.

        A negative flow is a flow the other way, so sum-symmetry is kept.
        """
        table = algebra.reverse_negative(self._table, self._group.zero)
        return derived_matrix(table, self._group, self)

    def __add__(self, other: Matrix[E]) -> Matrix[E]:
        if not isinstance(other, Matrix):
            return NotImplemented
        group = common_group(self._group, other._group)
        if group is None:
            raise TypeError(
                f"Matrices over {short(self._group)} and {short(other._group)} do not mix. "
                "Convert one with Matrix(T, group)."
            )
        table = algebra.add(Matrix(self, group)._table, Matrix(other, group)._table)
        return derived_matrix(table, group, self, other)

    def __radd__(self, other: int) -> Matrix[E]:
        return self if isinstance(other, int) and other == 0 else NotImplemented

    def __neg__(self) -> Matrix[E]:
        table = self._table.with_values([-x for x in self._table.values])
        return derived_matrix(table, self._group, self)

    def __sub__(self, other: Matrix[E]) -> Matrix[E]:
        return self + -other if isinstance(other, Matrix) else NotImplemented

    def __mul__(self, factor: object) -> Matrix[Any]:
        if isinstance(factor, Matrix):
            raise TypeError("Matrices do not multiply with *. For their product, write T @ U.")
        if (scalar := self._as_one_by_one(factor)) is None:
            return NotImplemented
        if scalar.group is QQ and product_group(self._group, QQ) is None:
            return self._within_group(scaled, scalar)
        group, times = algebra.multiplication(self._group, scalar.group)
        x = scalar[0, 0]
        table = self._table.with_values([times(a, x) for a in self._table.values])
        return self._with_results(table, group, scalar)

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> Matrix[Any]:
        if (scalar := self._as_one_by_one(divisor)) is None:
            return NotImplemented
        if isinstance(ambient(self._group), Hahn) and is_real(scalar.group):
            with suppress(InputError):  # Series stay in their own group wherever they can.
                return self._within_group(divided, scalar)
        group = common_group(QQ, ambient(scalar.group))
        if group is None or (group := common_group(self._group, group)) is None:
            # No field holds both the entries and the divisor, so divide within the group.
            return self._within_group(divided, scalar)
        if not (x := group(scalar[0, 0])):
            raise DivisionByZero("The matrix is divided by zero. Pass another divisor.")
        table = self._table.with_values([group(a) / x for a in self._table.values])
        return self._with_results(table, group, scalar)

    def _with_results(self, table: Table[Any], group: Any, other: Matrix[Any]) -> Matrix[Any]:
        """Make the matrix of some products or quotients, which may have left the expected group."""
        group = group_of_results(group, table.values)
        return derived_matrix(into_group(table, group)[0], group, self, other)

    def _within_group(self, operation: Callable[..., E], scalar: Matrix[Any]) -> Matrix[E]:
        """Apply `scaled` or `divided` to each entry, with the number in a 1 × 1 matrix."""
        group, x = self._group, scalar[0, 0]
        table = algebra.scale_entries(self._table, lambda a: operation(group, a, x), group.zero)
        return derived_matrix(table, group, self)

    def _as_one_by_one(self, value: object) -> Matrix[Any] | None:
        """Return a scalar as a 1 × 1 matrix, which knows its group and its precision.

        Return `None` for a value that is no number and no group element.
        """
        if is_expression(value) and isinstance(ambient(self._group), RationalFunctions):
            return Matrix([[value]], ambient(self._group))
        if is_number(value) or is_expression(value) or isinstance(value, Element | Real):
            return Matrix({(0, 0): value})
        return None

    def __matmul__(self, other: Matrix[Any]) -> Matrix[Any]:
        if not isinstance(other, Matrix):
            raise TypeError(f"{short(other)} is no Matrix. Write T @ Matrix(U).")
        group, times = algebra.multiplication(self._group, other._group)
        table = algebra.product(self._table, other._table, times)
        return self._with_results(table, group, other)

    def __pow__(self, exponent: object) -> Matrix[Any]:
        """Raise a square matrix to a whole power, as `@` multiplies: by label, and exactly.

        The power 0 is the identity. A negative power of a matrix over `ZZ` lies over `QQ`, and
        one over Hahn series may lie over `LeviCivita`.

        >>> Matrix([[1, 1], [1, 0]]) ** 10
        Matrix([[89, 55], [55, 34]], ZZ)
        """
        if not is_scalar(exponent):
            return NotImplemented
        table, group = power(self._table, self._group, integer_at(exponent, "The exponent"))
        return derived_matrix(table, group, self)

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("A Matrix is sparse, so an array of it is always a copy.")
        return exports.as_array(self._table, self._group.zero, dtype)

    def _dimensions_(self) -> list[Dimension]:
        """Return the labels that `__array__` drops, so that our readers can warn of their loss."""
        return [Dimension(None, self._table.rows), Dimension(None, self._table.columns)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if common_group(self._group, other._group) is None:
            note_foreign_operand(self._group, other)
            note_foreign_operand(other._group, self)
            return False
        return self.entries == other.entries

    def __hash__(self) -> int:
        return hash(frozenset(self.entries))

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name in _PICKLED}

    @overload
    def tolist(self, dtype: None = None) -> list[list[E]]: ...
    @overload
    def tolist(self, dtype: type[D]) -> list[list[D]]: ...
    def tolist(self, dtype: type[Any] | None = None) -> list[list[Any]]:
        """Return the entries as a list of rows, zeros included.

        Args:
            dtype: `Fraction`, `Decimal`, `int`, `str` or `float`. Only `float` rounds. By default
                the entries stay elements of the group.

        Raises:
            InputError: An entry has no exact value of that type, as a third has no `Decimal`.

        >>> from decimal import Decimal
        >>> Matrix([["12.35", 0]]).tolist(dtype=Decimal)
        [[Decimal('12.35'), Decimal('0')]]
        """
        with in_notation_of(self):
            return exports.to_lists(self._table, self._group.zero, dtype)

    def to_numpy(self, dtype: Any = object) -> Any:
        """Return the entries as a dense NumPy array.

        Args:
            dtype: As for `tolist`, or one of NumPy's floats. Any other than a float gives an array
                of objects, so that no integer wraps around.
        """
        with in_notation_of(self):
            return exports.to_numpy(self._table, self._group.zero, dtype)

    def to_pandas(self, dtype: Any = object) -> Any:
        """Return the entries as a pandas DataFrame, with the labels of the matrix.

        Args:
            dtype: As for `to_numpy`.
        """
        with in_notation_of(self):
            return exports.to_pandas(self._table, self._group.zero, dtype)

    def to_sympy(self) -> Any:
        """A sympy matrix, for numbers and rational functions."""
        return exports.to_sympy(self._table)

    def to_networkx(self) -> Any:
        """A `DiGraph` with an edge and its `weight` for each nonzero entry."""
        return exports.to_networkx(self._table)

    def __repr__(self) -> str:
        with in_notation_of(self):
            return exports.to_text(self._table, self._group)

    def _repr_pretty_(self, printer: Printer, cycle: bool) -> None:
        """Print for IPython or Hypothesis. A failing example is written in full, to paste back."""
        is_example = type(printer).__module__.startswith("hypothesis")
        printer.text(exports.to_source(self._table, self._group) if is_example else repr(self))

    def _typeset_(self) -> str:
        with in_notation_of(self):
            return exports.to_latex(self._table)


def listed_latex(matrix: Matrix[E]) -> str:
    """Write the nonzero entries as a LaTeX table, with a line for each of the first few."""
    with in_notation_of(matrix):
        return exports.to_latex_list(matrix._table)


def is_decimal(matrix: Matrix[E]) -> bool:
    """Say whether a matrix was written in decimals, and so is shown in them."""
    return matrix._is_decimal


def in_notation_of(matrix: Matrix[E]) -> AbstractContextManager[None]:
    """Return a context in which numbers are shown in decimals if the matrix was given in them."""
    return format_option(IN_DECIMALS, matrix._is_decimal or IN_DECIMALS.get())


def derived_matrix(
    table: Table[E], group: OrderedAbelianGroup[E], *sources: Matrix[E]
) -> Matrix[E]:
    """Make a matrix that was computed from others.

    It has the precision of the coarsest of them, and is shown in decimals if any of them is.
    """
    precision = min(filter(None, (source._precision for source in sources)), default=None)
    return matrix_from_table(table, group, precision, any(source._is_decimal for source in sources))


def table_of(matrix: Matrix[E]) -> Table[E]:
    """Return the cells of a matrix by position. They are shared, and must not be changed."""
    return matrix._table


def precision_of(matrix: Matrix[E]) -> int | None:
    """Return the bits of the floats that a matrix came from, or `None` if it is exact."""
    return matrix._precision


def matrix_from_table(
    table: Table[E], group: OrderedAbelianGroup[E], precision: int | None, in_decimals: bool = False
) -> Matrix[E]:
    """Make a matrix from cells that are elements of the group already. Nothing is checked.

    `precision` and `in_decimals` become what `precision_of` and `is_decimal` return.
    """
    matrix: Matrix[E] = Matrix.__new__(Matrix)
    matrix._store(MatrixContents(canonical_form(table, group.zero), group, precision, in_decimals))
    return matrix
