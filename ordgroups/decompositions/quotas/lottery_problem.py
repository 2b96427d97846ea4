"""The input of a lottery: a table of chances, read, checked and turned into a circulation."""

from __future__ import annotations

import math
from typing import Any, Generic

import gmpy2

from ordgroups._inputs.randomness import shuffled
from ordgroups._inputs.readers.labelled_values import as_column_if_flat
from ordgroups._inputs.table import Table
from ordgroups._reals import scalar_at, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups._support.text import decimal, short
from ordgroups.decompositions.float_tolerance import float_precision, read_tol
from ordgroups.decompositions.hypotheses import check_nonnegative
from ordgroups.decompositions.problem import prepare_matrix
from ordgroups.decompositions.quotas.bihierarchy import read_quotas
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.decompositions.quotas.lottery_verifier import LotteryRules
from ordgroups.decompositions.quotas.whole_sums import (
    make_whole_within_rounding,
    make_whole_within_tol,
)
from ordgroups.errors import InputError, announce_guess, warn
from ordgroups.groups.base import common_group
from ordgroups.groups.conversion import convert
from ordgroups.groups.numbers import ZZ, is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, is_decimal, matrix_from_table, table_of


class LotteryProblem(Generic[E]):
    """The arguments of `quota_decomposition` or `random_rounding`, made ready for a solver.

    With `rng`, the rows and the columns are taken in a uniformly random order. Whatever is then
    computed from `flow` has the same law in whichever order the caller gave them.

    Attributes:
        matrix: The table as it was given, over a group that holds the unit too.
        table: Its cells as the solver sees them. Rationals are scaled to integers if possible.
        rules: The unit, the quotas and the tolerance, for the verifier.
        flow: The circulation, after the sums that count as whole have been made so.
    """

    def __init__(
        self,
        T: object,
        group: OrderedAbelianGroup[E] | None,
        quotas: object,
        unit: object,
        tol: object,
        rng: object = None,
    ) -> None:
        given = Matrix(as_column_if_flat(T), group)
        self.matrix, step = _with_unit(given, unit, widen=group is None)
        problem = check_nonnegative(prepare_matrix(self.matrix), cure="Correct it.")
        self.table, self._scale = problem.table, problem.denominator
        if self._scale is not None:  # Scale further, so that the unit is an integer too.
            extra = int((step * self._scale).denominator)
            self.table = self.table.with_values([x * extra for x in self.table.values])
            self._scale *= extra
        if rng is not None:
            self.table = _in_random_order(self.table, rng)
        allowed = self.matrix.group.zero if tol is None else read_tol(tol, self.matrix.group)
        precision = float_precision(self.matrix) if tol is None else None
        self.rules = LotteryRules(step, read_quotas(quotas, self.table), allowed, precision)
        self.flow = Circulation(self.table, self.rules.quotas, self._scaled(step), problem.zero)
        self._make_sums_whole()
        if tol is None and is_decimal(self.matrix) and problem.denominator is not None:
            self._warn_of_rounded_decimals(problem.denominator)

    def _make_sums_whole(self) -> None:
        """Make whole the sums that are so up to `tol`, or up to the rounding of floats."""
        flow, rules = self.flow, self.rules
        if rules.precision:
            rows = range(len(rules.quotas), len(rules.quotas) + len(self.table.rows))
            make_whole_within_rounding(
                flow, rules.precision, {flow.arc_of.get(k, -1) for k in rows}
            )
        elif rules.tol > self.matrix.group.zero:
            if not (factor := make_whole_within_tol(flow, self._scaled(rules.tol))):
                raise InputError(
                    f"The sums within {short(rules.tol)} of a whole number cannot all be made "
                    "whole at once. Pass a smaller tol=."
                )
            if factor > 1:
                warn(
                    f"To make the sums whole, some chance moves by more than tol, and by up to "
                    f"{factor} times as much. Scale each line to its true sum, or raise tol."
                )

    def _warn_of_rounded_decimals(self, denominator: int) -> None:
        """Warn if a sum misses a whole number by no more than its written decimals explain."""
        other_factors, twos = gmpy2.remove(denominator, 2)
        other_factors, fives = gmpy2.remove(other_factors, 5)
        places = max(twos, fives)
        if other_factors != 1 or not places or not (gaps := self._explained_gaps(places)):
            return
        worst = min(gaps, key=lambda k: (-gaps[k], k))
        tol = decimal(self.restore(gaps[worst]))
        cure = f"If they were rounded, pass tol={tol} to make such sums whole."
        if not make_whole_within_tol(self.flow, gaps[worst], apply=False):
            cure = (
                f"Even tol={tol} cannot make all such sums whole, since their gaps add up. If they "
                "were rounded, scale each line to its true sum."
            )
        elif any(0 < x <= gaps[worst] for x in self.table.values):
            cure += f" That also takes away each chance of {tol} or less."
        announce_guess(
            doubt=f"The sum of {self._name_of_set(worst)} misses a whole number by {tol}, which "
            f"rounding to {places} decimal places explains.",
            reading="The chances are taken as written, so now and then it gets one place more or "
            "fewer than was meant.",
            cure=f"{cure} If they are exact, pass tol=0.",
        )

    def _explained_gaps(self, places: int) -> dict[int, int]:
        """Find the sets whose sums miss a whole number by what rounding to `places` explains.

        Return each gap by the number of its set, as in `Circulation.arc_of`.
        """
        flow, gaps = self.flow, {}
        half_digit = mpq(self._scaled(1), 2 * 10**places)
        for k, arc in flow.arc_of.items():
            gap = min(flow.fractional_parts[arc], flow.unit - flow.fractional_parts[arc])
            most = half_digit * len(flow.summands[arc - flow.cell_count])
            # On a long line rounding explains every gap, and only a small one is a sign of it.
            if 0 < gap <= most and (2 * most < flow.unit or 50 * gap <= flow.unit):
                gaps[k] = gap
        return gaps

    def _name_of_set(self, k: int) -> str:
        """Name a quota, row or column for a message, from its number."""
        quotas, rows = self.rules.quotas, self.table.rows
        if k < len(quotas):
            return quotas[k].name
        if k < len(quotas) + len(rows):
            return f"row {short(rows[k - len(quotas)])}"
        return f"column {short(self.table.columns[k - len(quotas) - len(rows)])}"

    def _scaled(self, value: Any) -> Any:
        """Convert a group element to the scale of `flow`, rounding down."""
        return value if self._scale is None else math.floor(to_real(value) * self._scale)

    def restore(self, value: Any) -> Any:
        """Convert a value of `flow` back to a group element."""
        return value if self._scale is None else mpq(value, self._scale)

    def as_matrix(self, counts: list[int]) -> Matrix[int]:
        """Build the matrix with these whole numbers in the cells of `table`."""
        return matrix_from_table(self.table.with_values(counts), ZZ, None)

    def residual(self) -> Matrix[E]:
        """Return what was moved to make sums whole. This needs a problem made without `rng`."""
        flow, given = self.flow, table_of(self.matrix)
        kept = (
            multiple(n, flow.unit, flow.zero) + part
            for n, part in zip(flow.units, flow.fractional_parts)
        )
        moved = [x - self.restore(y) for x, y in zip(given.values, kept)]
        return matrix_from_table(
            given.with_values(moved), self.matrix.group, None, is_decimal(self.matrix)
        )


def _in_random_order(table: Table[E], rng: object) -> Table[E]:
    """Return the same cells, listed row by row after a shuffle of the rows and of the columns."""
    down, across = shuffled(len(table.rows), rng), shuffled(len(table.columns), rng)
    ranks = [down[i] * len(across) + across[j] for i, j in zip(table.i, table.j)]
    order = sorted(range(len(ranks)), key=ranks.__getitem__)
    i, j = [table.i[k] for k in order], [table.j[k] for k in order]
    return Table(table.rows, table.columns, i, j, [table.values[k] for k in order])


def _with_unit(matrix: Matrix[E], unit: object, widen: bool) -> tuple[Matrix[E], Any]:
    """Return the matrix and the unit, both in one group.

    With `widen`, a matrix of numbers moves to a larger group if the unit needs one.
    """
    if widen and is_real(matrix.group):
        own = Matrix([[scalar_at(unit, "unit")]])
        if unit not in matrix.group:
            matrix = Matrix(matrix, common_group(matrix.group, own.group))
    try:
        step = convert(matrix.group, unit)
    except InputError as error:
        raise InputError(
            f"unit: {error} Pass as unit= the element of the group that counts as one."
        ) from error
    if not step > matrix.group.zero:
        raise InputError(f"unit is {short(step)}. Pass a positive one.")
    return matrix, step
