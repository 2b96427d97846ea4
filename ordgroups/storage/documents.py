"""`to_json` and `from_json`, and the stored form of each kind of decomposition."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Any

from ordgroups._support.text import IN_DECIMALS, format_option, short
from ordgroups.decompositions.birkhoff.birkhoff_decomposition import BirkhoffDecomposition
from ordgroups.decompositions.circuits.circuit_decomposition import CircuitDecomposition
from ordgroups.decompositions.circuits.flow_decomposition import FlowDecomposition
from ordgroups.decompositions.float_tolerance import float_precision, read_tol
from ordgroups.decompositions.quotas.bihierarchy import Quota
from ordgroups.decompositions.quotas.lottery_verifier import LotteryRules
from ordgroups.decompositions.quotas.quota_decomposition import QuotaDecomposition, QuotaTerm
from ordgroups.decompositions.results import Decomposition, options_of
from ordgroups.decompositions.terms import BirkhoffTerm, Circuit, FlowPath, make_terms
from ordgroups.errors import InputError
from ordgroups.groups.base import ambient
from ordgroups.groups.conversion import is_group
from ordgroups.groups.numbers import RR, ZZ, is_real
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, is_decimal, matrix_from_table, table_of
from ordgroups.storage.stored_groups import read_element, read_group, write_element, write_group
from ordgroups.storage.stored_matrices import (
    Grid,
    read_matrix,
    write_cells,
    write_entries,
    write_matrix,
)
from ordgroups.storage.stored_numbers import read_integer, write_label
from ordgroups.storage.syntax import (
    Json,
    check_keys,
    check_length,
    each,
    expect,
    field,
    items,
    laid_out,
    parse,
)

FORMAT, VERSION = "ordgroups", 1
# The keys of each type of document, besides "format", "version", "type" and "group".
_KEYS = {
    "group": (),
    "matrix": ("matrix",),
    "circuit_decomposition": ("matrix", "terms", "potentials", "residual"),
    "birkhoff_decomposition": ("matrix", "terms", "partial", "residual"),
    "flow_decomposition": ("matrix", "paths", "circuits", "tol", "residual"),
    "quota_decomposition": ("matrix", "terms", "unit", "quotas", "tol", "residual"),
}


def to_json(x: OrderedAbelianGroup[Any] | Matrix[Any] | Decomposition[Any, Any]) -> str:
    """Write a group, a matrix or a decomposition as JSON, which every later release will read.

    The text is ASCII, and no number in it is rounded. A decomposition keeps all that `verify()`
    checks: its matrix, its residual, and any potentials or quotas.

    Args:
        x: A group of the library, or a `Matrix` or a decomposition over one.

    Raises:
        InputError: It holds a user's group, a series made from a Python function, or a label that
            is not text, an integer, a boolean, `None` or a tuple of those.

    >>> from ordgroups import birkhoff_decomposition
    >>> text = to_json(birkhoff_decomposition([[0.1, 0.9], [0.9, 0.1]]))
    >>> '{"weight": "0.9", "permutation": [1, 0]}' in text
    True
    """
    try:
        text = laid_out({"format": FORMAT, "version": VERSION, **_write(x)}) + "\n"
        check_length(text)
    except InputError as error:
        raise InputError(f"This cannot be stored. {error}") from None
    return text


def from_json(text: str | bytes) -> Any:
    """Read the group, the matrix or the decomposition that `to_json` wrote.

    Nothing in the text is evaluated or imported. Reading checks only the form, so call `verify()`
    on a decomposition. That goes by the `float_bits`, `tol` and `quotas` that the text states.

    Args:
        text: The JSON itself, and not the name of a file.

    Raises:
        InputError: The text is damaged, passes a limit, or comes from a later version.

    >>> from ordgroups import circuit_decomposition
    >>> d = from_json(to_json(circuit_decomposition({("a", "b"): 2, ("b", "a"): 2})))
    >>> d, d.verify()
    (2·(a b), True)
    """
    if not isinstance(text, str | bytes | bytearray):
        raise InputError(
            f"{short(text)} is no text. Pass path.read_bytes() for a file, or json.dumps(data) for "
            "what is parsed already."
        )
    try:
        data = parse(text)
        if type(data) is not dict or data.get("format") != FORMAT:
            raise InputError(f'It lacks "format": "{FORMAT}".')
        if (version := data.get("version")) is None or expect(version, int) < 1:
            raise InputError('It lacks a "version" from 1 up.')
        if version <= VERSION:
            return _read(data)
    except (InputError, RecursionError) as error:
        place = f" at {error.place[1:]}" if hasattr(error, "place") else ""
        fault = "It nests too deeply" if isinstance(error, RecursionError) else str(error)
        raise InputError(
            f"The JSON cannot be read{place}. {fault.rstrip('.')}. Pass the text as to_json "
            "wrote it."
        ) from None
    raise InputError(
        f"The JSON has version {short(version)} of the format, and this release reads up to "
        f"version {VERSION}. Upgrade ordgroups."
    )


def _write(x: Any) -> dict[str, Json]:
    if is_group(x):
        return {"type": "group", "group": write_group(x)}
    if not isinstance(x, Matrix | Decomposition):
        raise InputError(
            f"{short(x)} is no group, Matrix or decomposition. Put elements into a Matrix."
        )
    group, matrix = write_group(x.group), x if isinstance(x, Matrix) else x.matrix
    with format_option(IN_DECIMALS, is_decimal(matrix)):
        if isinstance(x, Matrix):
            return {"type": "matrix", "group": group, "matrix": write_matrix(x)}
        kind, own = _write_decomposition(x)
        values = [write_matrix(matrix), *own, write_matrix(x.residual)]
    return {"type": kind, "group": group, **dict(zip(_KEYS[kind], values, strict=True))}


def _write_decomposition(d: Decomposition[Any, Any]) -> tuple[str, list[Json]]:
    """Return the type of the document, and the values between its matrix and its residual."""

    def terms(pairs: Iterable[Any], key: str, write: Callable[[Any], Json]) -> Json:
        return [{"weight": write_element(w, d.group), key: write(x)} for w, x in pairs]

    def walk(nodes: Iterable[Hashable]) -> Json:
        return list(map(write_label, nodes))

    def tolerance(tol: Any) -> Json:
        return None if tol is None else write_element(tol, d.group)

    if isinstance(d, CircuitDecomposition):
        potentials = None
        if d.potentials is not None:
            potentials = [[write_label(x), str(p)] for x, p in d.potentials.items()]
        return "circuit_decomposition", [terms(d, "cycle", walk), potentials]
    if isinstance(d, BirkhoffDecomposition):
        return "birkhoff_decomposition", [terms(d, "permutation", list), bool(options_of(d))]
    if isinstance(d, FlowDecomposition):
        walks = [terms(d.paths, "nodes", walk), terms(d.circuits, "cycle", walk)]
        return "flow_decomposition", [*walks, tolerance(options_of(d))]
    unit, quotas, tol, precision = options_of(d)
    return "quota_decomposition", [
        terms(d, "counts", write_entries),
        write_element(unit, d.group),
        [{"name": name, "cells": write_cells(d.matrix, sorted(cells))} for name, cells in quotas],
        tolerance(None if precision else tol),
    ]


def _read(data: Json) -> Any:
    kind = data.get("type")
    if type(kind) is not str or kind not in _KEYS:
        raise InputError(f'{short(kind)} is no known "type".')
    check_keys(data, ["format", "version", "type", "group", *_KEYS[kind]])
    group = field(data, "group", read_group)
    if kind == "group":
        return group
    matrix = field(data, "matrix", read_matrix, group)
    if kind == "matrix":
        return matrix
    residual = field(data, "residual", read_matrix, group)
    grid = Grid(table_of(matrix).rows, table_of(matrix).columns)

    def terms(key: str, term: Any, pattern: str, read: Callable[[Json, Grid], object]) -> list[Any]:
        def read_pair(item: Json) -> tuple[object, object]:
            check_keys(item, ["weight", pattern])
            return field(item, "weight", read_element, group), field(item, pattern, read, grid)

        return make_terms(term, field(data, key, each, read_pair), matrix)

    if kind == "circuit_decomposition":
        potentials = field(data, "potentials", _read_potentials, grid)
        cycles = terms("terms", Circuit, "cycle", _read_walk)
        return CircuitDecomposition(matrix, cycles, residual, potentials)
    if kind == "birkhoff_decomposition":
        orders = terms("terms", BirkhoffTerm, "permutation", _read_permutation)
        return BirkhoffDecomposition(matrix, orders, residual, field(data, "partial", expect, bool))
    tol = field(data, "tol", _read_tolerance, group)
    if kind == "flow_decomposition":
        paths = terms("paths", FlowPath, "nodes", _read_walk)
        cycles = terms("circuits", Circuit, "cycle", _read_walk)
        return FlowDecomposition(matrix, paths, cycles, residual, tol)
    rules = LotteryRules(
        unit=field(data, "unit", read_element, group),
        quotas=field(data, "quotas", each, _read_quota, grid),
        tol=group.zero if tol is None else tol,
        precision=float_precision(matrix) if tol is None else None,
    )
    if not (outcomes := terms("terms", QuotaTerm, "counts", _read_counts)):
        raise InputError("A lottery has no term.")
    return QuotaDecomposition(matrix, outcomes, residual, rules)


def _read_walk(data: Json, grid: Grid) -> tuple[Hashable, ...]:
    return tuple(each(data, grid.read_node))


def _read_permutation(data: Json, grid: Grid) -> tuple[int | None, ...]:
    width = len(grid.columns)
    if any(j is not None and not 0 <= expect(j, int) < width for j in items(data, len(grid.rows))):
        raise InputError(f"{short(data)} should hold column positions below {width:,}, or null.")
    return tuple(data)


def _read_counts(data: Json, grid: Grid) -> Matrix[int]:
    return matrix_from_table(grid.read_entries(data, ZZ), ZZ, None)


def _read_potentials(data: Json, grid: Grid) -> dict[Hashable, int] | None:
    if data is None:
        return None
    found = {grid.read_node(node): read_integer(p) for node, p in each(data, items, 2)}
    if len(found) < len(data):
        raise InputError("A node is listed twice.")
    return found


def _read_tolerance(data: Json, group: Any) -> Any:
    if data is None:
        return None
    return read_tol(read_element(data, RR if is_real(group) else ambient(group)), group)


def _read_quota(data: Json, grid: Grid) -> Quota:
    check_keys(data, ["name", "cells"])
    cells = field(data, "cells", each, grid.read_cell)
    return Quota(field(data, "name", expect, str), frozenset(cells))
