"""The steps from a caller's container to the contents of a `Matrix`.

1. `read_cells` gives a `Table` of the values as they were written.
2. `contents_of` checks its labels, converts its values and sorts its cells. It then looks for
   rows and columns of totals, which takes the converted values.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ordgroups._inputs.entry_errors import explain_entry
from ordgroups._inputs.exact_numbers import has_decimals
from ordgroups._inputs.label_checks import check_labels, warn_of_suspect_labels
from ordgroups._inputs.matrices import read_matrix
from ordgroups._inputs.table import Table
from ordgroups._inputs.totals import check_totals
from ordgroups._reals import Real
from ordgroups.groups.coercion import is_real
from ordgroups.groups.conversion import convert
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.entries import (
    EntryConversionError,
    canonical_form,
    coarsest_precision,
    convert_entries,
)
from ordgroups.matrices.float_tables import convert_floats


class MatrixContents(NamedTuple):
    """All that a `Matrix` stores.

    Attributes:
        table: The cells, which are sorted, distinct and nonzero.
        group: The group of their values.
        precision: The bits of the coarsest float among the input, or `None` if it was exact.
        is_decimal: Whether the input was written in decimals, and so is shown in them.
    """

    table: Table[Any]
    group: OrderedAbelianGroup[Any]
    precision: int | None
    is_decimal: bool


def read_cells(data: object, group: OrderedAbelianGroup[E] | None) -> Table[object]:
    """Read any container as a table of unconverted values.

    The group settles two things that the container leaves open: whether a 0 may be skipped, and
    whether a word or a dict is an entry, or else a label or a row.
    """
    if group is None:
        return read_matrix(data, keep_zeros=False, is_entry=lambda _: False)
    return read_matrix(data, keep_zeros=not _takes_0_as_zero(group), is_entry=group.__contains__)


def _takes_0_as_zero(group: OrderedAbelianGroup[E]) -> bool:
    """Say whether the number 0 converts to the group's zero. In a user's group it need not."""
    try:
        return bool(convert(group, 0) == group.zero)
    except Exception:  # The user never passed this 0, so their group may refuse it in any way.
        return False


def contents_of(
    given: Table[object], group: OrderedAbelianGroup[E] | None, are_edges: bool
) -> MatrixContents:
    """Turn a table as it was read into the contents of a matrix, or say what is wrong with it.

    With `are_edges`, the labels of the rows and of the columns name one set of nodes.
    """
    check_labels(given)
    if found := convert_floats(given, group):
        table, group, is_spread_out = found
    else:
        converted, group = into_group(given, group)
        table, is_spread_out = canonical_form(converted, group.zero), False
    warn_of_suspect_labels(given, are_edges)
    if is_real(group):
        check_totals(table, rational=not isinstance(group.zero, Real), is_spread_out=is_spread_out)
    precision, is_decimal = coarsest_precision(given.values), has_decimals(given.values)
    return MatrixContents(table, group, precision, is_decimal)


def into_group(
    table: Table[Any], group: OrderedAbelianGroup[E] | None
) -> tuple[Table[E], OrderedAbelianGroup[E]]:
    """Do `convert_entries`, and turn a failure into an error that names the cell and the cure."""
    try:
        return convert_entries(table, group)
    except EntryConversionError as failure:
        raise explain_entry(table, failure.position, failure.error) from failure.error
