"""An element of the Levi-Civita field as a tree of named operations, and the way back.

It extends the trees of real numbers by one constant, `epsilon`.
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

from ordgroups._reals import Tree, product_tree, sum_tree
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.series.levi_civita import functions
from ordgroups.groups.series.levi_civita.field import LeviCivita
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ONE,
    LazySum,
    Number,
    SeriesAtom,
    angle_of,
    atoms_of,
    collected,
)
from ordgroups.groups.series.levi_civita.number import LeviCivitaNumber

EPSILON = "epsilon"
_FUNCTIONS = {
    "exp": functions.exp,
    "log": functions.log,
    "sin": functions.sin,
    "cos": functions.cos,
    "atan": functions.atan,
}


def series_tree(x: LeviCivitaNumber) -> Tree:
    """Write a series as a tree whose leaves are real numbers and ε."""
    done: dict[SeriesAtom, tuple[Tree, Any]] = {ONE: (1, 0)}  # Each as a base and an exponent.

    def write(y: LazySum) -> Tree:
        terms = y.terms.items()
        return sum_tree([product_tree(c, [((EPSILON,), s), done[a]]) for (a, s), c in terms])

    for a in atoms_of(x._data):
        if a.kind == "sequence":
            raise InputError(
                "The series comes from a Python function, so it has no formula. Store its "
                ".truncate(order)."
            )
        if a.kind == "product":
            done[a] = ("mul", *map(write, a.arguments)), 1
        elif a.kind == "power":
            done[a] = write(a.arguments[0]), a.parameter
        elif a.kind in _FUNCTIONS:
            argument = angle_of(a) if a.kind in ("cos", "sin") else a.arguments[-1]
            done[a] = (a.kind, write(argument)), 1
    return write(x._data)


def series_operation(field: LeviCivita, name: str, operands: list[Any]) -> LeviCivitaNumber:
    """Apply an operation that `series_tree` names, to series and real numbers."""
    xs = [field(x)._data for x in operands]
    if name == "add":
        result = collected(term for x in xs for term in x.terms.items())
    elif name == "mul":
        result = reduce(mul, xs)
    elif name == "pow" and len(xs) == 2 and not isinstance(operands[1], LeviCivitaNumber):
        result = functions.power(xs[0], operands[1])
    elif name in _FUNCTIONS and len(xs) == 1:
        result = _FUNCTIONS[name](xs[0])
    else:
        raise InputError(f"No operation {short(name)} takes such series.")
    return LeviCivitaNumber(field, result)


def outer_coefficients(x: LeviCivitaNumber) -> list[Number]:
    """List the real numbers that multiply the summands of a series. Nothing is expanded."""
    return list(x._data.terms.values())
