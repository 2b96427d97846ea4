"""Numbers and labels in JSON. A rational is text, and any other number is a tree of operations."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import gmpy2

from ordgroups._reals import Real, Tree, coefficients, real_operation, real_tree
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import full_rational, short
from ordgroups.errors import InputError
from ordgroups.groups.series.levi_civita.field import LeviCivita
from ordgroups.groups.series.levi_civita.number import LeviCivitaNumber
from ordgroups.groups.series.levi_civita.trees import (
    EPSILON,
    outer_coefficients,
    series_operation,
    series_tree,
)
from ordgroups.storage.syntax import Json, check_keys, expect

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*)|\.([0-9]+))?")
_EXACT_IN_ANY_READER = 2**53  # JavaScript rounds a JSON number from here on.
_NODE_BITS = 64  # What a node or a term counts for, besides the bits of its numbers.
_GROWTH = 64  # A value may be this many times as large as its formula, and no more.


def write_rational(q: int | mpq) -> str:
    text = full_rational(q)
    _check_digits(text)
    return text


def read_rational(data: Json) -> int | mpq:
    _check_digits(expect(data, str))
    if not (match := _RATIONAL.fullmatch(data)):
        raise InputError(f'{short(data)} should be a number such as "-3", "1/3" or "0.25".')
    whole, denominator, decimals = match.groups("")
    # gmpy2 reads the digits, because Python's `int` has a limit that the user may set.
    q = mpq(gmpy2.mpz(whole + decimals, 10), gmpy2.mpz(denominator or 10 ** len(decimals)))
    return int(q) if q.denominator == 1 else q


def read_integer(data: Json) -> int:
    if not isinstance(n := read_rational(data), int):
        raise InputError(f"{short(data)} should be a whole number.")
    return n


def _check_digits(text: str) -> None:
    if len(text) > limits.TEXT_LENGTH:
        raise InputError(f"A number passes the limit of {limits.TEXT_LENGTH:,} characters.")


def write_number(x: int | mpq | Real | LeviCivitaNumber) -> Json:
    """Write a real number, or an element of the Levi-Civita field."""
    if isinstance(x, int | mpq):
        return write_rational(x)
    is_series = isinstance(x, LeviCivitaNumber)
    data = _Formula(None).write(series_tree(x) if isinstance(x, LeviCivitaNumber) else x)
    read_number(data, LeviCivita() if is_series else None)  # What is stored must open again.
    return data


def read_number(data: Json, field: LeviCivita | None = None) -> Any:
    """Read a real number. If a field is given, the formula may hold its ε."""
    return _Formula(field).read(data) if type(data) is list else read_rational(data)


class _Formula:
    """Writes or reads the tree of one number, and keeps it within the limits."""

    def __init__(self, field: LeviCivita | None) -> None:
        self._field = field
        self._nodes = self._bits = 0

    def _count_node(self, depth: int) -> None:
        self._nodes += 1
        if depth > limits.TREE_DEPTH or self._nodes > limits.TREE_NODES:
            raise InputError(
                f"The formula of a number passes the limit of {limits.TREE_DEPTH} levels or "
                f"{limits.TREE_NODES:,} parts."
            )

    def write(self, tree: Tree, depth: int = 0) -> Json:
        self._count_node(depth)
        if isinstance(tree, Real):
            tree = real_tree(tree)
        if not isinstance(tree, tuple):
            return write_rational(tree)
        return [tree[0], *[self.write(operand, depth + 1) for operand in tree[1:]]]

    def read(self, data: Json, depth: int = 0) -> Any:
        self._count_node(depth)
        if type(data) is not list or not data:
            q = read_rational(data)
            self._bits += _size(q)
            return q
        name = expect(data[0], str)
        value = self._apply(name, [self.read(operand, depth + 1) for operand in data[1:]])
        # A short formula such as 9^(9^7) must not fill the memory. We never write one.
        if _size(value) > _GROWTH * (self._bits + _NODE_BITS * self._nodes):
            raise InputError(f"The value of {short(data)} is far longer than its formula.")
        return value

    def _apply(self, name: str, operands: list[Any]) -> Any:
        if self._field is not None and name == EPSILON and not operands:
            return self._field.gen
        if self._field is not None and any(isinstance(x, LeviCivitaNumber) for x in operands):
            return series_operation(self._field, name, operands)
        return real_operation(name, operands)


def _size(x: int | mpq | Real | LeviCivitaNumber) -> int:
    """Count roughly the bits in the outermost sum of a number."""
    if isinstance(x, int | mpq):
        return _NODE_BITS + x.numerator.bit_length() + x.denominator.bit_length()
    parts = coefficients(x).values() if isinstance(x, Real) else outer_coefficients(x)
    return sum(map(_size, parts))


def write_label(label: Any, depth: int = 0) -> Json:
    kind = type(label)
    if kind is str or kind is bool or label is None:
        return label
    if kind is int:
        return label if abs(label) < _EXACT_IN_ANY_READER else {"integer": write_rational(label)}
    if kind is tuple and depth < limits.NESTING:
        return [write_label(part, depth + 1) for part in label]
    if is_instance(label, "numpy", "generic") and label.dtype.kind in "iubU":
        return write_label(label.item())
    raise InputError(
        f"The label {short(label)} is a {kind.__name__}. Use text, integers, booleans, None or "
        "plain tuples of those."
    )


def read_label(data: Json, depth: int = 0) -> Hashable:
    kind = type(data)
    if kind is str or kind is int or kind is bool or data is None:
        label: Hashable = data
        return label
    if kind is list and depth < limits.NESTING:
        return tuple(read_label(part, depth + 1) for part in data)
    if kind is not dict:
        raise InputError(f"{short(data)} is no label.")
    check_keys(data, ["integer"])
    return read_integer(data["integer"])
