"""Check a lottery under quotas by adding it up. Nothing here is shared with the solver."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.decompositions.quotas.bihierarchy import CellPosition, Quota
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, GroupElement
from ordgroups.matrices.matrix import Matrix, table_of

V = TypeVar("V", bound=GroupElement)


class LotteryRules(NamedTuple):
    """What a lottery was asked to respect.

    Attributes:
        unit: The group element that counts as one.
        quotas: The sets of cells, besides rows and columns, whose sums are rounded down or up.
        tol: How near to a whole number a sum must be to count as whole.
        precision: The bits of the floats, if their rounding takes the place of `tol`, or `None`.
    """

    unit: Any
    quotas: Sequence[Quota]
    tol: Any
    precision: int | None = None


def check_lottery(
    matrix: Matrix[E],
    terms: Sequence[tuple[E, Matrix[int]]],
    residual: Matrix[E],
    rules: LotteryRules,
) -> None:
    """Raise unless each term keeps every quota, and the terms and the residual make the matrix."""
    zero, weights = matrix.group.zero, [weight for weight, _ in terms]
    if not all(weight > zero for weight in weights):
        raise VerificationError("A weight is not positive.")
    if sum(weights, zero) != rules.unit:
        raise VerificationError(f"The weights do not add up to {short(rules.unit)}.")
    for k, (_, counts) in enumerate(terms):
        if (counts.rows, counts.columns) != (matrix.rows, matrix.columns):
            raise VerificationError(f"Term {k} does not have the rows and columns of the matrix.")
        if not set(map(type, table_of(counts).values)) <= {int}:
            raise VerificationError(f"Term {k} has units in some cell that are not whole.")
    _check_sums(matrix, [counts for _, counts in terms], rules)
    _check_cells(matrix, terms, residual, rules)
    _check_residual(matrix, residual, rules)


def _is_rounding(n: int, target: E, rules: LotteryRules, zero: E, tol: E) -> bool:
    """Say whether n is the target rounded down or up, and to the nearer if that is within `tol`."""
    gap = multiple(n, rules.unit, zero) - target
    gap = max(gap, -gap)
    is_the_nearest = gap + gap <= rules.unit
    return bool(is_the_nearest or gap < rules.unit - tol)


def _sums(matrix: Matrix[V], quotas: Sequence[Quota], zero: V) -> list[V]:
    """List the sums of the rows, of the columns and of the quotas, and then the total."""
    table = table_of(matrix)
    rows, columns = [zero] * len(table.rows), [zero] * len(table.columns)
    for i, j, value in zip(table.i, table.j, table.values):
        rows[i] = rows[i] + value
        columns[j] = columns[j] + value
    at = dict(zip(zip(table.i, table.j), table.values)) if quotas else {}
    of_quotas = [sum((at[x] for x in quota.cells if x in at), zero) for quota in quotas]
    return [*rows, *columns, *of_quotas, sum(rows, zero)]


def _names(matrix: Matrix[E], quotas: Sequence[Quota]) -> Iterator[str]:
    """Yield a name for each of the `_sums`, for messages."""
    yield from (f"row {short(label)}" for label in matrix.rows)
    yield from (f"column {short(label)}" for label in matrix.columns)
    yield from (quota.name for quota in quotas)
    yield "the total"


def _check_sums(matrix: Matrix[E], outcomes: Sequence[Matrix[int]], rules: LotteryRules) -> None:
    """Check that each outcome has each sum of the matrix, in units, rounded down or up."""
    zero = matrix.group.zero
    targets = _sums(matrix, rules.quotas, zero)
    seen: set[tuple[int, int]] = set()  # The pairs (which sum, its value) that have passed.
    for k, counts in enumerate(outcomes):
        fresh = set(enumerate(_sums(counts, rules.quotas, 0))) - seen
        for position, n in sorted(fresh):
            if not _is_rounding(n, targets[position], rules, zero, rules.tol):
                name = list(_names(matrix, rules.quotas))[position]
                raise VerificationError(
                    f"Term {k} has {short(n)} units in {name}, "
                    f"where the matrix has {short(targets[position])}."
                )
        seen |= fresh


def _check_cells(
    matrix: Matrix[E],
    terms: Sequence[tuple[E, Matrix[int]]],
    residual: Matrix[E],
    rules: LotteryRules,
) -> None:
    """Check that every term rounds each cell down or up, and that its weighted mean is right."""
    zero = matrix.group.zero
    weights, denominator = _as_integers([weight for weight, _ in terms])
    # For each (row, column, count), the weights of the terms that have that count there.
    weights_by_count: defaultdict[tuple[int, int, int], list[Any]] = defaultdict(list)
    for weight, (_, counts) in zip(weights, terms):
        table = table_of(counts)
        for key in zip(table.i, table.j, table.values):
            weights_by_count[key].append(weight)
    given = table_of(matrix)
    found: dict[CellPosition, dict[int, list[Any]]] = {
        position: {} for position in zip(given.i, given.j)
    }
    for (i, j, n), held in weights_by_count.items():
        found.setdefault((i, j), {})[n] = held
    unseen_residual = dict(residual.entries)
    for (i, j), by_count in found.items():
        cell = matrix.rows[i], matrix.columns[j]
        entry, total = matrix.entries.get(cell, zero), unseen_residual.pop(cell, zero)
        is_ever_empty = sum(map(len, by_count.values())) < len(terms)
        for n in [*by_count, 0] if is_ever_empty else by_count:
            if not _is_rounding(n, entry, rules, zero, zero):
                raise VerificationError(
                    f"A term has {short(n)} units in {short(cell)}, where the matrix has "
                    f"{short(entry)}."
                )
        for n, held in by_count.items():
            chance: Any = mpq(sum(held), denominator) if denominator else sum(held, zero)
            total = total + multiple(n, chance, zero)
        if total != entry:
            raise VerificationError(
                f"The sum is wrong at {short(cell)}: the terms give {short(total)}, "
                f"and the matrix has {short(entry)}."
            )
    for cell in unseen_residual:
        raise VerificationError(f"The sum is wrong at {short(cell)}: only the residual is there.")


def _as_integers(weights: list[Any]) -> tuple[list[Any], int | None]:
    """Put rational weights over one denominator, so that adding them needs no gcd.

    Return the numerators and the denominator, or other weights unchanged and `None`.
    """
    if set(map(type, weights)) != {mpq}:
        return weights, None
    common = math.lcm(*(weight.denominator for weight in weights))
    return [x.numerator * (common // x.denominator) for x in weights], common


def _check_residual(matrix: Matrix[Any], residual: Matrix[Any], rules: LotteryRules) -> None:
    """Check that no cell was moved by more than `tol` or the rounding of floats allows."""
    zero, unit = matrix.group.zero, rules.unit
    arcs = len(matrix.entries) + sum(matrix.shape) + len(rules.quotas) + 1
    allowed = multiple(arcs, rules.tol, zero)  # Each cell and each sum may have moved by tol.
    for cell, moved in residual.entries.items():
        entry = matrix.entries[cell]
        most = allowed
        if rules.precision:
            # A cell may move by its own rounding, a thousandth of itself, and the noise of doubles.
            rounding = mpq(4, 2 ** (min(rules.precision, 46) - 1))
            most = entry * (rounding + mpq(1, 999)) + unit * mpq(1, 2**42)
        if max(moved, -moved) > most and not moved == entry < zero:
            raise VerificationError(
                f"The residual at {short(cell)} is more than the tolerance accounts for."
            )
