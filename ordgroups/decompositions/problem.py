"""A matrix made ready for a solver: checked, scaled to integers, and with its noise floor."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import compress, repeat
from operator import ne
from typing import Any, Generic

import gmpy2

from ordgroups.display.text import count, decimal, short
from ordgroups.errors import InputError, NegativeEntryError, UnbalancedError
from ordgroups.gmp import mpq
from ordgroups.groups.base import ambient
from ordgroups.groups.protocol import E, convert_at
from ordgroups.groups.rationals import Rationals
from ordgroups.groups.structure.inference import is_real
from ordgroups.inputs.table import Table
from ordgroups.matrices.balance import as_graph, is_square, sums_of
from ordgroups.matrices.matrix import Matrix, assemble, precision_of, table_of
from ordgroups.reals import scalar_at

_SCALE_BITS = 2048  # A larger common denominator would cost more than it saves.
_DEFAULT_TOLERANCES = ((53, mpq(1, 10**9)), (24, mpq(1, 10**5)), (0, mpq(1, 10**2)))


@dataclass
class Problem(Generic[E]):
    """Cell k of `table` is cell k of `matrix`. Entries at or below `floor` enter no term."""

    matrix: Matrix[E]
    table: Table[Any]
    zero: Any
    floor: Any
    denominator: int | None = None

    def restore(self, value: Any) -> Any:
        """The group element for a solver's value."""
        return value if self.denominator is None else mpq(value, self.denominator)

    def residual(self, values: list[Any]) -> Matrix[E]:
        """The matrix of what a solver has left in each cell."""
        given = table_of(self.matrix)
        rows, columns, i, j = given.rows, given.columns, given.i, given.j
        left = list(compress(range(len(i)), map(ne, values, repeat(self.zero))))
        restored = [self.restore(values[k]) for k in left]
        table = Table(rows, columns, [i[k] for k in left], [j[k] for k in left], restored)
        return assemble(table, self.matrix.group, None)


def lawless(weight: object) -> InputError:
    """A solver that went on from here would never end."""
    return InputError(
        f"{short(weight)} minus itself is not zero, so the entries form no ordered group. "
        "ordgroups.testing.check_laws names the law that fails."
    )


def circuit_problem(matrix: Matrix[E], tol: object, partial: bool) -> Problem[E]:
    """Check the hypotheses of the circuit theorem."""
    if not partial and not table_of(matrix).is_labelled:
        _require_square(table_of(matrix))
    problem = _scaled(matrix, as_graph(table_of(matrix)))
    outflows, inflows = sums_of(problem.table, problem.zero)
    allowed = _tolerance(problem, tol, outflows + inflows, outflows == inflows)
    if partial or outflows == inflows:
        return problem
    gaps = {k: max(a - b, b - a) for k, (a, b) in enumerate(zip(outflows, inflows)) if a != b}
    worst = sorted(gaps, key=gaps.__getitem__, reverse=True)
    k, nodes = worst[0], problem.table.rows
    if (gap := problem.restore(gaps[k])) > allowed:
        raise _unbalanced(
            f"{short(nodes[k])} has row sum {short(problem.restore(outflows[k]))} and column sum "
            f"{short(problem.restore(inflows[k]))}, the largest of {count(len(gaps), 'gap')}."
            f"{_lone_labels(matrix)}",
            tuple(nodes[k] for k in worst),
            gap,
        )
    return problem


def birkhoff_problem(matrix: Matrix[E], tol: object, partial: bool) -> Problem[E]:
    """Check the hypotheses of Birkhoff's theorem."""
    if not partial:
        _require_square(table_of(matrix))
    problem = _scaled(matrix, table_of(matrix))
    row_sums, column_sums = sums_of(problem.table, problem.zero)
    totals = row_sums + column_sums
    low, high = min(totals, default=problem.zero), max(totals, default=problem.zero)
    allowed = _tolerance(problem, tol, totals, low == high)
    if partial or low == high or (gap := problem.restore(high - low)) <= allowed:
        return problem
    labels = [*table_of(matrix).rows, *table_of(matrix).columns]

    def line(total: object) -> str:
        k = totals.index(total)
        axis = "row" if k < len(row_sums) else "column"
        return f"{axis} {short(labels[k])} has sum {short(problem.restore(total))}"

    usual = sorted(totals)[(len(totals) - 1) // 2]
    gaps = {k: max(x - usual, usual - x) for k, x in enumerate(totals) if x != usual}
    worst = sorted(gaps, key=gaps.__getitem__, reverse=True)
    raise _unbalanced(
        f"The line sums differ: {line(high)}, and {line(low)}.",
        tuple(dict.fromkeys(labels[k] for k in worst)),
        gap,
    )


def _require_square(table: Table[E]) -> None:
    if not is_square(table):
        hint = " An edge list goes through Matrix.from_edges." * (len(table.columns) == 3)
        raise InputError(
            f"The matrix has {count(len(table.rows), 'row')} and "
            f"{count(len(table.columns), 'column')}, so it is not square. Pass partial=True, or "
            f"correct its shape.{hint} Its columns are {short(tuple(table.columns[:9]))}."
        )


def _scaled(matrix: Matrix[E], table: Table[Any]) -> Problem[E]:
    """Refuse negative entries, and put rationals over one denominator."""
    zero, values = matrix.group.zero, table.values
    if values and min(values) < zero:
        k = next(k for k, value in enumerate(values) if value < zero)
        raise NegativeEntryError(
            f"Entry {short(table.cell(k))} is {short(values[k])}, which is negative. Correct it, "
            "or if it is a flow the other way, use Matrix(T).reverse_negative().",
            table.cell(k),
        )
    if isinstance(ambient(matrix.group), Rationals):
        common = 1
        for denominator in {value.denominator for value in values}:
            common = gmpy2.lcm(common, denominator)
            if common.bit_length() > _SCALE_BITS:
                break
        else:
            whole = table.with_values([int(value * common) for value in values])
            return Problem(matrix, whole, 0, 0, common)
    return Problem(matrix, table, zero, zero)


def _tolerance(problem: Problem[E], tol: object, totals: list[Any], balanced: bool) -> Any:
    """The imbalance to accept. For floats that do not balance, also set the noise floor."""
    group, precision = problem.matrix.group, precision_of(problem.matrix)
    allowed: Any = group.zero
    if precision and is_real(group) and not balanced:
        largest = max(totals)
        lines = max(len(problem.table.rows), len(problem.table.columns))
        # Narrow floats in a large matrix would reach the size of the data itself.
        noise = min(mpq(lines, 2 ** (precision - 1)), mpq(1, 2 ** (precision // 2)))
        problem.floor = int(largest * noise) if isinstance(largest, int) else largest * noise
        relative = next(share for bits, share in _DEFAULT_TOLERANCES if precision >= bits)
        allowed = relative * problem.restore(largest)
    if tol is not None:
        allowed = (
            scalar_at(tol, "tol") if is_real(group) else convert_at(ambient(group), tol, "tol")
        )
        if allowed < group.zero:
            raise InputError(f"tol is {short(allowed)}. Pass zero or more.")
    return allowed


def _lone_labels(matrix: Matrix[E]) -> str:
    rows, columns = set(matrix.rows), set(matrix.columns)
    lone = [x for x in (*matrix.rows, *matrix.columns) if x not in rows or x not in columns]
    return f" The labels {short(lone)} name only a row or only a column." if lone else ""


def _unbalanced(fact: str, lines: tuple[Hashable, ...], gap: object) -> UnbalancedError:
    return UnbalancedError(
        f"{fact} Pass tol={_as_argument(gap)} to leave the difference in .residual, "
        "or partial=True to decompose what balances.",
        lines,
        gap,
    )


def _as_argument(gap: object) -> str:
    """Text that, pasted as `tol=`, is at least the gap."""
    if not isinstance(gap, int | mpq):
        return short(gap)
    magnitude = len(str(gmpy2.mpz(gap.numerator))) - len(str(gmpy2.mpz(gap.denominator)))
    step = mpq(10) ** (magnitude - 7)
    written = decimal(-(-mpq(gap) // step) * step)
    return f"{written}" if abs(magnitude) < 300 else f"'{written}'"
