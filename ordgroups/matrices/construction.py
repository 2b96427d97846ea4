"""The steps from a caller's container to the contents of a `Matrix`.

1. `read_cells` gives a `Table` of the values as they were written.
2. `contents_of` checks its labels, converts its values into one group and sorts its cells. It then
   looks for rows and columns of totals, which takes the converted values.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from operator import lt
from typing import Any, NamedTuple, TypeVar

from ordgroups._inputs.exact_numbers import float_precision, has_decimals
from ordgroups._inputs.readers.any_matrix import read_matrix
from ordgroups._inputs.slips.misread_files import check_labels, explain_entry
from ordgroups._inputs.slips.totals import check_totals
from ordgroups._inputs.table import Table, warn_of_suspect_labels
from ordgroups._reals import Real, is_real_number, scalars
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert, warn_of_sympy_conversions
from ordgroups.groups.elements import Element, share_a_group
from ordgroups.groups.inference import infer_group, parse_entry
from ordgroups.groups.numbers import QQ, RR, ZZ, is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.series.hahn import Hahn
from ordgroups.matrices.canonical import canonical_form, convert_floats

V = TypeVar("V")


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


def into_group(table: Table[Any], group: Any) -> tuple[Table[E], OrderedAbelianGroup[E]]:
    """Convert the values of a table into elements of a group, and return both.

    If `group` is `None`, it is the smallest that holds the values. An error names the first cell
    that does not convert.
    """
    values: list[Any] = table.values
    kinds = set(map(type, values))
    # Three fast paths: all integers, all floats, and all elements already.
    if (group is None or group is ZZ) and kinds <= {int}:
        group = ZZ
        return table, group
    if (group is None or group is QQ) and kinds == {float}:
        with suppress(InputError):  # The general path below finds the cell at fault.
            values = scalars(values)
            group = group or infer_group(values)
            return table.with_values(list(map(group, values))), group
    if _are_elements(values, kinds, group):
        return table, values[0].group if group is None else group
    if group is None:
        values = _convert_each(parse_entry, values, table)
        group = infer_group(values)
    converted = _convert_each(partial(convert, group), values, table)
    warn_of_sympy_conversions(group, values, converted)
    if isinstance(group, Hahn) and group.index is None:
        _check_constants(values, converted, table)
    return table.with_values(converted), group


def _check_constants(given: list[object], series: list[Any], table: Table[Any]) -> None:
    """Refuse a nonzero number among series whose indices, such as words, do not compare with 0."""
    numbers = (k for k, x in enumerate(given) if is_real_number(x) and series[k])
    if (position := next(numbers, None)) is None:
        return
    for h in filter(None, series):
        try:
            lt(h.leading_index, 0)
        except TypeError:
            error = InputError(
                f"{short(given[position])} is a series with the index 0, which does not compare "
                f"with the indices of {short(h)}. Pass {{index: coefficient}}."
            )
            raise explain_entry(table, position, error) from None


def _are_elements(values: list[object], kinds: set[type], group: object) -> bool:
    """Say whether all the values are elements of one group already: of `group`, if it is given.

    `kinds` is the set of their types.
    """
    if (group is RR and kinds == {Real}) or (group is QQ and kinds == {mpq}):
        return True
    if len(kinds) != 1 or not isinstance(first := values[0], Element):
        return False
    return (group is None or provably_equal(group, first.group)) and share_a_group(
        values, first.group
    )


def _convert_each(
    function: Callable[[object], V], values: list[object], table: Table[Any]
) -> list[V]:
    """Convert one value for each cell of `table`. An error names the cell that fails."""
    converted: list[V] = []
    try:
        for value in values:
            converted.append(function(value))
    except InputError as error:
        raise explain_entry(table, len(converted), error) from error
    return converted


def coarsest_precision(values: list[object]) -> int | None:
    """Return the fewest bits among the floats, or `None` if every value is exact."""
    kinds = set(map(type, values))
    if all(kind in (int, float, str, mpq, Real) or issubclass(kind, Element) for kind in kinds):
        return 53 if float in kinds else None
    if len(kinds) == 1 and is_instance(values[0], "numpy", "floating"):
        return float_precision(values[0])
    return min(filter(None, map(float_precision, values)), default=None)
