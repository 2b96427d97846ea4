"""Groups and their elements in JSON. A group is stored as the arguments that build it."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Rational
from typing import Any

from ordgroups._reals import Real, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import ambient, arguments_of
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.reversed import Reversed
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.levi_civita.field import LeviCivita
from ordgroups.groups.series.rational_functions import (
    RationalFunctions,
    fraction_terms,
    from_fraction_terms,
)
from ordgroups.groups.subgroups.lattice import OrderedLattice, WeightOrderedVectors
from ordgroups.groups.subgroups.levi import Presentation, levi_order
from ordgroups.groups.subgroups.quotient import Quotient
from ordgroups.groups.subgroups.subgroup import ConvexSubgroup, Subgroup
from ordgroups.storage.stored_numbers import (
    read_integer,
    read_label,
    read_number,
    write_label,
    write_number,
)
from ordgroups.storage.syntax import Json, check_keys, each, expect, field, items

_NUMBERS = {"ZZ": ZZ, "QQ": QQ, "RR": RR}
# For each class, the name that it is stored under, and the keys of its arguments.
_FORMS: dict[type, tuple[str, ...]] = {
    Lex: ("Lex", "factors"),
    Reversed: ("Reversed", "base"),
    Hahn: ("Hahn", "coefficients", "index", "symbol"),
    RationalFunctions: ("RationalFunctions", "symbol"),
    LeviCivita: ("LeviCivita", "symbol"),
    OrderedLattice: ("OrderedLattice", "rows"),
    Presentation: ("levi_order", "relations", "positive", "dimension", "rows"),
    Subgroup: ("Subgroup", "parent", "generators"),
    ConvexSubgroup: ("ConvexSubgroup", "parent", "element"),
    Quotient: ("Quotient", "parent", "subgroup"),
}
_CLASSES = {name: kind for kind, (name, *_) in _FORMS.items()}
_ASSUMPTIONS = ("positive", "nonnegative", "nonzero", "real")
_SIDES = ("numerator", "denominator")


def write_group(G: Any) -> Json:
    if any(G is known for known in _NUMBERS.values()):
        return repr(G)
    if (kind := type(G)) not in _FORMS:
        raise InputError(
            f"{short(G)} is no group of the library, and code is never stored. Use pickle, or "
            "store plain values from .tolist()."
        )
    given = arguments_of(G)
    values: list[Json]
    if kind is Lex:
        values = [list(map(write_group, given))]
    elif kind is Reversed or kind is Quotient:
        values = list(map(write_group, given))
    elif kind is Hahn:
        index = None if G.index is None else write_group(G.index)
        values = [write_group(G.coefficients), index, _write_symbol(given[2])]
    elif kind is RationalFunctions or kind is LeviCivita:
        values = [_write_symbol(given[0])]
    elif kind is OrderedLattice:
        values = [_write_rows(G.rows)]
    elif kind is Presentation:
        values = [_write_rows(given[1]), _write_rows(given[2]), G.dimension, _write_rows(G.rows)]
    elif kind is Subgroup:
        values = [write_group(given[0]), [write_element(a, given[0]) for a in given[1]]]
    else:
        values = [write_group(given[0]), write_element(given[1], given[0])]
    name, *keys = _FORMS[kind]
    return {"name": name, **dict(zip(keys, values))}


def read_group(data: Json, depth: int = 0) -> Any:
    if type(data) is str and data in _NUMBERS:
        return _NUMBERS[data]
    name = data.get("name") if type(data) is dict else None
    if type(name) is not str or name not in _CLASSES:
        raise InputError(f"{short(data)} is no known group.")
    if depth > limits.NESTING:
        raise InputError(f"Groups nest past the limit of {limits.NESTING}.")
    kind = _CLASSES[name]
    check_keys(data, ["name", *_FORMS[kind][1:]])

    def inner(key: str) -> Any:
        return field(data, key, read_group, depth + 1)

    if kind is Lex:
        return Lex(*field(data, "factors", each, read_group, depth + 1))
    if kind is Reversed:
        return Reversed(inner("base"))
    if kind is Quotient:
        return Quotient(inner("parent"), inner("subgroup"))
    if kind is Hahn:
        index = None if data["index"] is None else inner("index")
        return Hahn(inner("coefficients"), index, symbol=field(data, "symbol", _read_symbol))
    if kind is RationalFunctions or kind is LeviCivita:
        return kind(field(data, "symbol", _read_symbol))
    if kind is OrderedLattice:
        return OrderedLattice(field(data, "rows", each, each, read_number))
    if kind is Presentation:
        return _read_levi_order(data)
    parent = inner("parent")
    if kind is Subgroup:
        return Subgroup(parent, field(data, "generators", each, read_element, parent))
    return ConvexSubgroup(parent, field(data, "element", read_element, parent))


def _write_rows(rows: Iterable[Iterable[Any]]) -> Json:
    return [list(map(write_number, row)) for row in rows]


def _read_levi_order(data: Json) -> Presentation:
    """Read the arguments, and check that of the many orders that they allow we chose the same."""
    relations, positive, rows = (
        field(data, key, each, each, read_number) for key in ("relations", "positive", "rows")
    )
    n = field(data, "dimension", expect, int)
    if len(rows) + len(relations) >= n and all(len(row) == n for row in rows):
        G = levi_order(n, relations, positive=positive)
        if list(map(list, G.rows)) == rows:
            return G
    raise InputError("The rows are not those of this levi_order.")


def _write_symbol(symbol: Any) -> Json:
    """Write the name of a symbol, with the one assumption that sympy has about it, if any."""
    if isinstance(symbol, str) or symbol == sympy.Symbol(symbol.name):
        return str(getattr(symbol, "name", symbol))
    for assumption in _ASSUMPTIONS:
        if symbol == sympy.Symbol(symbol.name, **{assumption: True}):
            return [symbol.name, assumption]
    raise InputError(
        f"The symbol {symbol} is more than a name. Build the group on a name, or on a Symbol that "
        "is only positive or real."
    )


def _read_symbol(data: Json) -> object:
    if type(data) is str:
        return data if data.isalpha() else sympy.Symbol(data)
    name, assumption = items(data, 2)
    if assumption not in _ASSUMPTIONS:
        raise InputError(f"{short(assumption)} is no known assumption.")
    return sympy.Symbol(expect(name, str), **{assumption: True})


def write_element(a: Any, group: Any) -> Json:
    if isinstance(a, int | mpq | Real):
        return write_number(a)
    G = ambient(group)
    if isinstance(G, Lex):
        return [write_element(x, factor) for x, factor in zip(a, G.factors)]
    if isinstance(G, Reversed | Quotient):
        return write_element(a.value, arguments_of(G)[0])
    if isinstance(G, WeightOrderedVectors):
        return list(map(write_number, a))
    if isinstance(G, Hahn):
        return [[_write_index(i, G), write_element(c, G.coefficients)] for i, c in a.items()]
    if isinstance(G, RationalFunctions):
        return {key: _write_rows(terms.items()) for key, terms in zip(_SIDES, fraction_terms(a))}
    return write_number(a)


def read_element(data: Json, group: Any) -> Any:
    if group is ZZ:
        return read_integer(data)
    G = ambient(group)
    value: object
    if isinstance(G, Lex):
        value = tuple(map(read_element, items(data, len(G.factors)), G.factors))
    elif isinstance(G, Reversed | Quotient):
        value = read_element(data, arguments_of(G)[0])
    elif isinstance(G, WeightOrderedVectors):
        value = tuple(map(read_integer, items(data, G.dimension)))
    elif isinstance(G, Hahn):
        value = each(data, _read_term, G)
    elif isinstance(G, RationalFunctions):
        check_keys(data, _SIDES)
        value = from_fraction_terms(G, [field(data, key, _read_polynomial) for key in _SIDES])
    else:
        value = read_number(data, G if isinstance(G, LeviCivita) else None)
    return group(value)


def _write_index(index: Any, G: Hahn) -> Json:
    """Write an index of a series. Where there is no group of indices, it may be a label."""
    if G.index is not None:
        return write_element(index, G.index)
    if isinstance(index, Rational | Real) or is_expression(index):
        return write_number(to_scalar(index))
    try:
        return {"label": write_label(index)}
    except InputError:
        raise InputError(
            f"The index {short(index)} is no exact number or label. Pass its group to Hahn as "
            "index=."
        ) from None


def _read_term(data: Json, G: Hahn) -> tuple[Any, Any]:
    index, coefficient = items(data, 2)
    if G.index is not None:
        index = read_element(index, G.index)
    elif type(index) is dict:
        check_keys(index, ["label"])
        index = read_label(index["label"])
    else:
        index = read_number(index)
    return index, read_element(coefficient, G.coefficients)


def _read_polynomial(data: Json) -> dict[int, int]:
    pairs = [(k, c) for k, c in each(data, lambda pair: each(items(pair, 2), read_integer))]
    if len(terms := dict(pairs)) < len(pairs) or 0 in terms.values():
        raise InputError("A power is repeated, or has the coefficient zero.")
    return terms
