"""Check the hypotheses of a decomposition: the shape, then the signs, then the balance.

There is one `check_` function for each decomposition. It takes a prepared `Problem`, and raises if
a hypothesis fails. Floats may miss a hypothesis by their rounding, so it returns the problem with
a record of what it has let pass.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import gmpy2

from ordgroups._inputs.table import Table, check_label_match
from ordgroups._reals import Real, Scalar, enclosure
from ordgroups._support.gmp import mpq
from ordgroups._support.text import count, decimal, short
from ordgroups.decompositions.float_tolerance import (
    NoiseFilter,
    default_tol,
    float_precision,
    is_rounded_zero,
    noise_floor,
    read_tol,
)
from ordgroups.decompositions.problem import Problem
from ordgroups.errors import InputError, NegativeEntryError, UnbalancedError, UndecidedError
from ordgroups.groups.protocol import E
from ordgroups.matrices.algebra import NET_FLUX_CURE, is_net_flux
from ordgroups.matrices.balance import is_square, row_and_column_sums
from ordgroups.matrices.matrix import Matrix, table_of


def check_method(method: object, known: Sequence[str], effort: object) -> None:
    """Raise `InputError` unless the method is known, and the effort is positive and finite."""
    if method not in known:
        *others, last = map(repr, known)
        raise InputError(f"method is {short(method)}. Pass {', '.join(others)} or {last}.")
    if not isinstance(effort, numbers.Real) or effort <= 0 or not effort < math.inf:
        raise InputError(f"effort is {short(effort)}. Pass a positive number; the default is 1.")


def check_sum_symmetric(problem: Problem[E], tol: object, partial: bool) -> Problem[E]:
    """Check the hypotheses of Theorem 1: square, nonnegative, each row summing as its column does.

    The problem comes from `prepare_graph`. With `partial`, any shape and any sums will do.
    """
    given = table_of(problem.matrix)
    if not partial and not given.is_labelled:
        _require_square(given, "Pass partial=True, or correct its shape.")
    check_label_match(given)
    problem = check_nonnegative(problem, cure=None)

    outflows, inflows = _given_sums(problem)
    allowed = _allowed_gap(problem, tol, outflows + inflows)
    gaps = {k: max(a - b, b - a) for k, (a, b) in enumerate(zip(outflows, inflows)) if a != b}
    largest_gap = max(gaps.values(), default=0)
    if not partial and gaps and problem.restore(largest_gap) > allowed:
        raise _not_sum_symmetric_error(problem, outflows, inflows, gaps)
    return _with_noise_floor(problem, largest_gap, outflows + inflows)


def check_equal_line_sums(problem: Problem[E], tol: object, partial: bool) -> Problem[E]:
    """Check the hypotheses of Theorem 2: square, nonnegative, all rows and columns with one sum.

    The problem comes from `prepare_matrix`. With `partial`, any shape and any sums will do.
    """
    if not partial:
        _require_square(
            table_of(problem.matrix),
            "For a lottery that places every row, use quota_decomposition. Or pass "
            "partial=True, which may leave rows out.",
        )
    problem = check_nonnegative(
        problem, "Correct it, or add one constant to every entry, which keeps equal sums equal."
    )

    row_sums, column_sums = _given_sums(problem)
    sums = row_sums + column_sums
    low, high = min(sums, default=problem.zero), max(sums, default=problem.zero)
    allowed = _allowed_gap(problem, tol, sums)
    if not partial and low != high and problem.restore(high - low) > allowed:
        raise _unequal_line_sums_error(problem, sums)
    return _with_noise_floor(problem, high - low, sums)


def check_flow(problem: Problem[E]) -> Problem[E]:
    """Check that a problem from `prepare_graph` is square and nonnegative. It need not balance."""
    given = table_of(problem.matrix)
    if not given.is_labelled:
        _require_square(given, "Correct its shape.")
    check_label_match(given)
    return check_nonnegative(problem, cure=None)


def check_nonnegative(problem: Problem[E], cure: str | None) -> Problem[E]:
    """Refuse negative entries, except floats that are zero up to rounding, which are set aside.

    `cure` ends the error's message. `None` asks for the advice that suits the flows of a graph.
    """
    table, zero = problem.table, problem.zero
    if not table.values or not min(table.values) < zero:
        return problem
    negative = {k: x for k, x in enumerate(table.values) if x < zero}
    positive_part = table.with_values([max(x, zero) for x in table.values])
    row_sums, column_sums = row_and_column_sums(positive_part, zero)
    precision = float_precision(problem.matrix)
    for k, value in negative.items():
        line_sum = max(row_sums[table.i[k]], column_sums[table.j[k]])
        if not (precision and is_rounded_zero(value, line_sum, precision)):
            entry = table_of(problem.matrix).values[k]
            raise NegativeEntryError(
                f"Entry {short(table.cell(k))} is {short(entry)}, which is negative. "
                f"{cure or _negative_flow_cure(problem.matrix)}",
                table.cell(k),
            )
    return replace(problem, table=positive_part, negative=negative)


def _allowed_gap(problem: Problem[E], tol: object, sums: Sequence[Scalar]) -> Any:
    """Return the largest imbalance to accept, as a group element. The `sums` are stand-ins."""
    if tol is not None:
        return read_tol(tol, problem.matrix.group)
    if sums and (precision := float_precision(problem.matrix)):
        return default_tol(problem.restore(max(sums)), precision)
    return problem.matrix.group.zero


def _require_square(table: Table[E], cure: str) -> None:
    if not is_square(table):
        hint = " An edge list goes through Matrix.from_edges." if len(table.columns) == 3 else ""
        raise InputError(
            f"The matrix has {count(len(table.rows), 'row')} and "
            f"{count(len(table.columns), 'column')}, so it is not square. {cure}"
            f"{hint} Its columns are {short(tuple(table.columns[:9]))}."
        )


def _negative_flow_cure(matrix: Matrix[E]) -> str:
    if is_net_flux(table_of(matrix), matrix.group.zero):
        return NET_FLUX_CURE
    return "Correct it, or if it is a flow the other way, use Matrix(T).reverse_negative()."


def _given_sums(problem: Problem[E]) -> tuple[list[Any], list[Any]]:
    """Return the sums of the rows and of the columns, with the negative floats put back."""
    table = problem.table
    row_sums, column_sums = row_and_column_sums(table, problem.zero)
    for k, value in problem.negative.items():
        row_sums[table.i[k]] += value
        column_sums[table.j[k]] += value
    return row_sums, column_sums


def _with_noise_floor(problem: Problem[E], gap: Scalar, sums: Sequence[Scalar]) -> Problem[E]:
    """Record the size of the rounding noise, if the matrix came from floats and shows any.

    Noise shows as a `gap` between sums that should be equal, and as negative entries.
    """
    if not (precision := float_precision(problem.matrix)):
        return problem
    rounding_error = gap - min(problem.negative.values(), default=0)
    if not rounding_error:
        return problem
    floor = noise_floor(rounding_error, max(sums), precision)
    return replace(problem, floor=floor, noise_filter=NoiseFilter(problem.table, floor, precision))


def _not_sum_symmetric_error(
    problem: Problem[E], outflows: list[Any], inflows: list[Any], gaps: dict[int, Any]
) -> UnbalancedError:
    """Describe the node with the largest gap. `gaps` has each node that is out of balance."""
    worst_first = sorted(gaps, key=gaps.__getitem__, reverse=True)
    worst, nodes = worst_first[0], problem.table.rows
    outflow, inflow = problem.restore(outflows[worst]), problem.restore(inflows[worst])
    return _unbalanced_error(
        fact=f"{short(nodes[worst])} has row sum {short(outflow)} and column sum {short(inflow)}, "
        f"the largest of {count(len(gaps), 'gap')}.{_note_on_unmatched_labels(problem.matrix)}",
        lines=tuple(nodes[k] for k in worst_first),
        gap=problem.restore(gaps[worst]),
        use_of_partial="decompose what balances",
    )


def _note_on_unmatched_labels(matrix: Matrix[E]) -> str:
    rows, columns = set(matrix.rows), set(matrix.columns)
    unmatched = [x for x in (*matrix.rows, *matrix.columns) if x not in rows or x not in columns]
    return f" The labels {short(unmatched)} name only a row or only a column." if unmatched else ""


def _unequal_line_sums_error(problem: Problem[E], sums: list[Any]) -> UnbalancedError:
    """Describe the two extreme lines. `sums` has those of the rows, then those of the columns."""
    table = problem.table
    labels = [*table.rows, *table.columns]

    def line_with(total: object) -> str:
        k = sums.index(total)
        axis = "row" if k < len(table.rows) else "column"
        return f"{axis} {short(labels[k])} has sum {short(problem.restore(total))}"

    low, high, median = min(sums), max(sums), sorted(sums)[(len(sums) - 1) // 2]
    gaps = {k: max(x - median, median - x) for k, x in enumerate(sums) if x != median}
    worst_first = sorted(gaps, key=gaps.__getitem__, reverse=True)
    return _unbalanced_error(
        fact=f"The line sums differ: {line_with(high)}, and {line_with(low)}.",
        lines=tuple(dict.fromkeys(labels[k] for k in worst_first)),
        gap=problem.restore(high - low),
        use_of_partial="allow permutations that leave some rows out. For capacities, use "
        "quota_decomposition",
    )


def _unbalanced_error(
    fact: str, lines: tuple[Hashable, ...], gap: object, use_of_partial: str
) -> UnbalancedError:
    return UnbalancedError(
        f"{fact} Pass {_tol_argument(gap)} to leave the difference in .residual, "
        f"or partial=True to {use_of_partial}.",
        lines,
        gap,
    )


def _tol_argument(gap: object) -> str:
    """Write an argument `tol=` that can be pasted: the gap, rounded up to about eight digits."""
    if isinstance(gap, Real):
        with suppress(UndecidedError):
            gap = mpq(enclosure(gap, 256)[1])
    if not isinstance(gap, int | mpq):
        return f"this error's .tol, which is {short(gap)}, as tol="
    magnitude = len(str(gmpy2.mpz(gap.numerator))) - len(str(gmpy2.mpz(gap.denominator)))
    last_digit = mpq(10) ** (magnitude - 7)
    rounded_up = decimal(-(-mpq(gap) // last_digit) * last_digit)
    fits_a_float = abs(magnitude) < 300
    return f"tol={rounded_up}" if fits_a_float else f"tol='{rounded_up}'"
