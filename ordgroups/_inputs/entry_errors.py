"""Add a likely cause to the error for an unreadable entry, judging by its row and column."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeVar

from ordgroups._inputs.exact_numbers import UnknownType, is_missing
from ordgroups._inputs.table import Table
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError

V = TypeVar("V")


def explain_entry(table: Table[V], k: int, error: InputError) -> InputError:
    """Return the error to show for cell k, whose conversion raised `error`.

    The usual causes are a blank cell, and labels or a header that were read as entries.
    """
    value, (row, column) = table.values[k], table.cell(k)
    place = short(table.cell(k))
    if is_missing(value):
        hint = ""
        if isinstance(column, str) and column.startswith("Unnamed: "):
            hint = (
                " Its column has no header: drop it if it is empty, or skip a title by skiprows=."
            )
        return InputError(
            f"Entry {place} is blank ({short(value)}). If blanks mean zero, fill them first: "
            f"frame.fillna(0) in pandas, frame.fill_null(0) in Polars.{hint}"
        )
    in_column = [x for j, x in zip(table.j, table.values) if j == table.j[k]]
    mostly_words = len(in_column) > 1 and 2 * sum(map(_is_word, in_column)) > len(in_column)
    if _is_word(value) and mostly_words:
        return InputError(
            f"Column {short(column)} holds text, such as {short(value)} at {place}, so it looks "
            "like labels. Make it the index (index_col= or set_index), put it first, or drop it. "
            "An edge list goes through Matrix.from_edges."
        )
    in_row = [x for i, x in zip(table.i, table.values) if i == table.i[k]]
    if len(in_row) > 1 and all(map(_is_word, in_row)):
        return InputError(
            f"Row {short(row)} holds text, such as {short(value)} at {place}, so it "
            "looks like a header. Read it as one (header= or skiprows=), or drop it."
        )
    return InputError(f"Entry {place}: {error}{_hint_for_value(value, error)}")


def _is_word(value: object) -> bool:
    return isinstance(value, str) and value.strip()[:1].isalpha()


def _hint_for_value(value: object, error: InputError) -> str:
    """Return the advice that suits this kind of value. It may be empty."""
    if is_expression(value) and value.free_symbols:
        return (
            " If it is an infinitesimal, pass group=RationalFunctions(symbol) or a Hahn group with "
            "that symbol. If it stands for "
            "any value, make the matrix inside a function, and pass that to "
            "ordgroups.symbolic.cases."
        )
    if isinstance(value, Mapping) and "weight" in value:
        return " For the edges of a graph, ask for edges(data='weight')."
    return " Or pass the group that holds it, as group=." if isinstance(error, UnknownType) else ""
