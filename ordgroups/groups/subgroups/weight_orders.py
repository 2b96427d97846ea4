"""Decide whether two lists of rows of weights put the same order on Z^n.

A row matters only on the vectors that the rows before it leave tied, and there only up to a
positive factor. Nothing else can change without changing the order. Reference: Robbiano (1985).
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ordgroups._linear.echelon import SparseVector
from ordgroups._linear.relations import (
    RationalVector,
    rational_gcd,
    rational_relations,
    sparse_combination,
)
from ordgroups._reals import Real, Scalar, rational_value, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.three_valued import holds_for_all
from ordgroups.errors import UndecidedError
from ordgroups.groups.components import component_coordinates

Row = Mapping[int, Scalar]  # The nonzero weights, by position.


class DecidingRow(NamedTuple):
    """A row of weights that breaks some tie left by the rows before it."""

    position: int  # Where it stands among all the rows.
    tied: list[SparseVector]  # A basis over Q of a space that holds every vector tied so far.
    values: list[Scalar]  # The row's weighted sum of each vector of that basis.
    direction: list[mpq] | None  # The values over their greatest common divisor, if rational.
    is_exact: bool  # Whether every vector of that space is proved to be tied.


def deciding_rows(dimension: int, rows: Sequence[Row]) -> list[DecidingRow]:
    """List the rows, but for those that are proved to break no tie.

    Each narrows the space of tied vectors to its own kernel. If that kernel is not known, the space
    is left as it was. Its basis depends only on the chain of spaces down to it.
    """
    tied = [{k: 1} for k in range(dimension)]
    found, is_exact = [], True
    for position, row in enumerate(rows):
        values = weighted_sums(row, tied)
        with suppress(UndecidedError):
            if holds_for_all(lambda x: x == 0, values):
                continue
        found.append(DecidingRow(position, tied, values, _direction(values), is_exact))
        vectors, independent = component_coordinates(values)
        is_exact = is_exact and independent
        tied = narrowed(tied, vectors) if independent else tied
    return found


def weighted_sums(row: Row, vectors: Sequence[SparseVector]) -> list[Scalar]:
    """Apply a row of weights to each vector."""
    return [sum([row[k] * n for k, n in vector.items() if k in row]) for vector in vectors]


def narrowed(tied: list[SparseVector], values: Sequence[RationalVector]) -> list[SparseVector]:
    """Find a basis of the combinations of the tied vectors on which their values cancel."""
    return [sparse_combination(relation, tied) for relation in rational_relations(values)]


def _direction(values: list[Scalar]) -> list[mpq] | None:
    """Scale values to coprime whole numbers, or return `None` unless they are plainly rational."""
    with suppress(UndecidedError):
        rationals = [q for x in values if (q := rational_value(x)) is not None]
        if len(rationals) == len(values) and (step := rational_gcd(rationals)):
            return [q / step for q in rationals]
    return None


def _normalized(values: list[Scalar]) -> list[Real]:
    """Divide by the size of the first value that is not zero."""
    size = abs(to_real(next(x for x in values if x != 0)))
    return [x / size for x in values]


def same_order(first: list[DecidingRow], second: list[DecidingRow]) -> bool:
    """Say whether two lists of deciding rows give one order, or raise `UndecidedError`."""
    for ours, theirs in zip(first, second):
        if ours.tied == theirs.tied and _agree(ours, theirs):
            continue
        if ours.is_exact and theirs.is_exact:
            return False
        raise UndecidedError(
            "Whether the two lattices have the same order hangs on a linear independence that "
            f"ordgroups cannot prove: rows {ours.position} and {theirs.position} differ on ties "
            "that may not exist. Build both from the same rows."
        )
    return True


def _agree(ours: DecidingRow, theirs: DecidingRow) -> bool:
    """Say whether the values of one row are a positive multiple of those of the other."""
    if ours.direction and theirs.direction:
        return ours.direction == theirs.direction
    first, second = ours.values, theirs.values
    a, b = next((x, y) for x, y in zip(first, second) if x != 0)
    if b == 0 or (a > 0) != (b > 0):
        return False
    return holds_for_all(lambda pair: pair[0] * b == pair[1] * a, zip(first, second))


def coset_forms(dimension: int, deciding: list[DecidingRow], depth: int) -> list[dict[int, Scalar]]:
    """List linear forms that vanish together just where the first `depth` deciding rows do.

    Lattices that are proved equal get the same forms, so that their cosets hash alike. The weights
    are whole numbers if the tied vectors are known.
    """
    if deciding[depth].is_exact:
        columns: list[dict[Hashable, int]] = [{} for _ in range(dimension)]
        for j, vector in enumerate(deciding[depth].tied):
            for k, n in vector.items():
                columns[k][j] = n
        return [dict(form) for form in rational_relations(columns)]
    forms: list[dict[int, Scalar]] = []
    for row in deciding[:depth]:
        # Each vector of the basis ends at a position where all the others are zero.
        ends = list(map(max, row.tied))
        forms.append({k: x / v[k] for k, v, x in zip(ends, row.tied, _normalized(row.values))})
    return forms
