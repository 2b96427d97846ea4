"""Decide whether two lists of rows of weights put the same order on Z^n.

A row matters only on the vectors that the rows before it leave tied, and there only up to a
positive factor. Nothing else can change without changing the order. Reference: Robbiano (1985).
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from operator import mul
from typing import NamedTuple

from ordgroups._linear import relations as linear
from ordgroups._reals import Real, Scalar, coordinates, rational_value, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups._support.three_valued import holds_for_all
from ordgroups.errors import UndecidedError

Rows = Sequence[Sequence[Scalar]]


class DecidingRow(NamedTuple):
    """A row of weights that breaks some tie left by the rows before it."""

    position: int  # Where it stands among all the rows.
    tied: list[list[int]]  # A basis over Q of a space that holds every vector tied so far.
    values: list[Real]  # The row's weighted sum of each vector of that basis.
    direction: list[mpq] | None  # The values over their greatest common divisor, if rational.
    is_exact: bool  # Whether every vector of that space is proved to be tied.


def deciding_rows(rows: Rows) -> list[DecidingRow]:
    """List the rows, but for those that are proved to break no tie.

    Each narrows the space of tied vectors to its own kernel. If no known theorem gives that kernel,
    the space is left as it was. Its basis depends only on the chain of spaces down to it.
    """
    n = len(rows[0])
    tied = [[int(i == j) for j in range(n)] for i in range(n)]
    found, is_exact = [], True
    for position, row in enumerate(rows):
        values = [to_real(sum(x * k for x, k in zip(row, v) if k)) for v in tied]
        with suppress(UndecidedError):
            if holds_for_all(lambda x: x == 0, values):
                continue
        found.append(DecidingRow(position, tied, values, _direction(values), is_exact))
        if (relations := _proved_relations(values)) is None:
            is_exact = False
        else:
            columns = list(zip(*tied))
            tied = [[sum(map(mul, r, column)) for column in columns] for r in relations]
    return found


def _direction(values: list[Real]) -> list[mpq] | None:
    """Scale values to coprime whole numbers, or return `None` unless they are plainly rational."""
    with suppress(UndecidedError):
        rationals = [q for x in values if (q := rational_value(x)) is not None]
        if len(rationals) == len(values) and (step := linear.rational_gcd(rationals)):
            return [q / step for q in rationals]
    return None


def _proved_relations(values: list[Real]) -> list[list[int]] | None:
    """Find a basis of the rational relations among reals, or `None` if there may be more."""
    vectors, independent = coordinates(values)
    if not independent:
        with suppress(UndecidedError):  # A common factor may be all that hides it, as in (π, π·e).
            vectors, independent = coordinates(_normalized(values))
    return linear.relations(vectors) if independent else None


def _normalized(values: list[Real]) -> list[Real]:
    """Divide by the size of the first value that is not zero."""
    size = abs(next(x for x in values if x != 0))
    return [x / size for x in values]


def same_order(first: list[DecidingRow], second: list[DecidingRow]) -> bool:
    """Say whether two lists of deciding rows give one order, or raise `UndecidedError`."""
    for ours, theirs in zip(first, second):
        if ours.tied == theirs.tied and _agree(ours, theirs):
            continue
        if ours.is_exact and theirs.is_exact:
            return False
        raise UndecidedError(
            "Whether the two lattices have the same order hangs on a linear independence that no "
            f"known theorem gives: rows {short(ours.position)} and {short(theirs.position)} differ "
            "on ties that may not exist. Build both from the same rows."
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


def coset_forms(deciding: list[DecidingRow], depth: int) -> list[dict[int, Scalar]]:
    """List linear forms that vanish together just where the first `depth` deciding rows do.

    Lattices that are proved equal get the same forms, so that their cosets hash alike. The weights
    are whole numbers if the tied vectors are known.
    """
    if deciding[depth].is_exact:
        columns: list[linear.RationalVector] = [
            dict(enumerate(map(mpq, column))) for column in zip(*deciding[depth].tied)
        ]
        return [dict(enumerate(form)) for form in linear.relations(columns)]
    forms: list[dict[int, Scalar]] = []
    for row in deciding[:depth]:
        # Each vector of the basis ends at a position where all the others are zero.
        ends = [max(k for k, n in enumerate(v) if n) for v in row.tied]
        forms.append({k: x / v[k] for k, v, x in zip(ends, row.tied, _normalized(row.values))})
    return forms
