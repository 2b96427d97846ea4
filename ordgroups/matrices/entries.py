"""Convert the values of a table into elements of one group, and sort its cells."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import compress
from operator import lt
from typing import Any, TypeVar

from ordgroups._inputs.exact_numbers import float_precision
from ordgroups._inputs.table import Table
from ordgroups._reals import Real, is_real_number, scalars
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.coercion import infer_group, parse_entry
from ordgroups.groups.conversion import convert, warn_of_sympy_conversions
from ordgroups.groups.elements import Element, contains_zero, share_a_group
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.series.hahn import Hahn
from ordgroups.matrices.sorting import sort_cells

V = TypeVar("V")


class EntryConversionError(Exception):
    """The value in cell `position` is no element of the group, for the reason in `error`."""

    def __init__(self, position: int, error: InputError) -> None:
        super().__init__(position, error)
        self.position, self.error = position, error


def convert_entries(table: Table[Any], group: Any) -> tuple[Table[E], OrderedAbelianGroup[E]]:
    """Convert the values of a table into elements of a group, and return both.

    If `group` is `None`, it is the smallest that holds the values.

    Raises:
        EntryConversionError: A value does not convert.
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
        values = _convert_each(parse_entry, values)
        group = infer_group(values)
    converted = _convert_each(partial(convert, group), values)
    warn_of_sympy_conversions(group, values, converted)
    if isinstance(group, Hahn) and group.index is None:
        _check_constants(values, converted)
    return table.with_values(converted), group


def _check_constants(given: list[object], series: list[Any]) -> None:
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
            raise EntryConversionError(position, error) from None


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


def _convert_each(function: Callable[[object], V], values: list[object]) -> list[V]:
    """Apply a conversion to each value, and note the position of the first that fails."""
    converted: list[V] = []
    try:
        for value in values:
            converted.append(function(value))
    except InputError as error:
        raise EntryConversionError(len(converted), error) from error
    return converted


def coarsest_precision(values: list[object]) -> int | None:
    """Return the fewest bits among the floats, or `None` if every value is exact."""
    kinds = set(map(type, values))
    if all(kind in (int, float, str, mpq, Real) or issubclass(kind, Element) for kind in kinds):
        return 53 if float in kinds else None
    if len(kinds) == 1 and is_instance(values[0], "numpy", "floating"):
        return float_precision(values[0])
    return min(filter(None, map(float_precision, values)), default=None)


def canonical_form(table: Table[E], zero: E) -> Table[E]:
    """Sort the cells by row and column, add up those that repeat, and drop zeros."""
    return without_zeros(sort_cells(table), zero)


def without_zeros(table: Table[E], zero: E) -> Table[E]:
    """Drop the cells that hold zero."""
    if not contains_zero(table.values, zero):
        return table
    kept = [value != zero for value in table.values]
    i, j = list(compress(table.i, kept)), list(compress(table.j, kept))
    return Table(table.rows, table.columns, i, j, list(compress(table.values, kept)))
