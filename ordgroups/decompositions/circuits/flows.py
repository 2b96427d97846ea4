"""`flow_decomposition`: a nonnegative square matrix as paths and circuits."""

from __future__ import annotations

import operator
from typing import Any, overload

from ordgroups._support.progress import with_progress
from ordgroups._support.text import short
from ordgroups.decompositions.circuits.cycle_cancelling import WeightedCycle
from ordgroups.decompositions.circuits.decompose import take_cycles
from ordgroups.decompositions.circuits.fewest import shorten_float_flow, shorten_flow
from ordgroups.decompositions.circuits.flow_paths import WeightedPath, surpluses, take_paths
from ordgroups.decompositions.circuits.flow_remainder import FlowRemainder, RoundedFlowRemainder
from ordgroups.decompositions.circuits.flow_result import FlowDecomposition
from ordgroups.decompositions.circuits.flow_rounding import (
    drop_rounding,
    precision_of_sums,
    subtract_true_cycles,
    with_small_paths,
)
from ordgroups.decompositions.effort import check_effort
from ordgroups.decompositions.group_law import group_law_error
from ordgroups.decompositions.hypotheses import allowed_gap, check_flow
from ordgroups.decompositions.problem import Problem, prepare_graph
from ordgroups.decompositions.reporting import labelled_walks, residual_matrix
from ordgroups.decompositions.terms import Circuit, FlowPath, attach_context, context_of
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.balance import row_and_column_sums
from ordgroups.matrices.matrix import Matrix


@overload
def flow_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> FlowDecomposition[E]: ...
@overload
def flow_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> FlowDecomposition[E]: ...
def flow_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> FlowDecomposition[E]:
    """Write a nonnegative square matrix as weighted paths and circuits.

    This is the flow decomposition theorem, which extends Theorem 1 to a matrix that need not
    balance. The circuits are cancelled first, as in `circuit_decomposition`, whose plain version is
    `ordgroups.theorems.circuits`. What remains has no cycle, and is split into paths that follow
    the heaviest exit of each node, unless another fits exactly.

    There is at most one term for each nonzero entry and each node. The work is proportional to the
    entries plus the length of the output, times a logarithm. What the rounding of floats or `tol`
    leaves is in `.residual`, which is otherwise zero.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.
        tol: A node whose inflow and outflow differ by no more than this is no source or sink. By
            default only the rounding of floats is allowed for. With 0, floats count as exact.
        method: `"greedy"`, or `"fewest"` for a bounded search for fewer paths and circuits, counted
            together. It never returns more than `"greedy"`.
        effort: A factor on the budget of that search.
        progress: Show a bar on standard error.

    Returns:
        A `FlowDecomposition`, with its `.paths` and `.circuits`.

    Raises:
        NegativeEntryError: An entry is negative.
        InputError: `T` cannot be read, or is not square, or an option is invalid.

    >>> flow_decomposition({("s", "a"): 3, ("a", "t"): 2, ("a", "b"): 1, ("b", "t"): 1})
    2·(s → a → t) + 1·(s → a → b → t)
    """
    if method not in ("greedy", "fewest"):
        raise InputError(f"method is {short(method)}. Pass 'greedy' or 'fewest'.")
    check_effort(effort)
    matrix = Matrix(T, group)  # Read.

    # Check.
    problem = check_flow(prepare_graph(matrix))
    allowed = None if tol is None else allowed_gap(problem, tol)

    # Solve.
    if method == "greedy":
        paths, cycles, remainder = _greedy_terms(problem, allowed, progress)
        remaining = remainder.cell_values()
    else:
        paths, cycles, remaining = _fewest_terms(problem, allowed, effort, progress)

    # Report.
    context = context_of(matrix)
    return FlowDecomposition(
        matrix,
        attach_context(map(FlowPath, labelled_walks(problem, paths)), context),
        attach_context(map(Circuit, labelled_walks(problem, cycles)), context),
        residual_matrix(problem, remaining),
        allowed,
    )


def _greedy_terms(
    problem: Problem[E], tol: Any, progress: bool
) -> tuple[list[WeightedPath], list[WeightedCycle[Any]], FlowRemainder]:
    """Return the paths, the cycles, and what they leave."""
    table = problem.table
    if tol is not None and problem.denominator is not None:
        tol = tol * problem.denominator
    acyclic = list(table.values)
    cycles = take_cycles(problem, acyclic, progress)

    remainder: FlowRemainder
    if precision := precision_of_sums(problem):
        remainder = RoundedFlowRemainder(table, precision, tol)
        cycles = subtract_true_cycles(remainder, cycles)
    else:
        remainder = FlowRemainder(table.with_values(acyclic), problem.zero)

    surplus = surpluses(remainder) if tol is None else _surpluses_beyond(problem, tol)
    paths = list(with_progress(take_paths(remainder, surplus), progress, "Paths", "paths"))
    if tol is None:  # Then all flow belongs in some term.
        if isinstance(remainder, RoundedFlowRemainder):
            paths = with_small_paths(remainder, paths)
        elif stranded := remainder.cells_with_flow():
            raise group_law_error(remainder.values[stranded[0]])
    return paths, cycles, remainder


def _fewest_terms(
    problem: Problem[E], tol: Any, effort: float, progress: bool
) -> tuple[list[WeightedPath], list[WeightedCycle[Any]], list[Any]]:
    """Search for fewer terms than the greedy ones. Return them, and what they leave in each cell.

    For floats, a first search counts nearly equal values as equal. Failing that, an exact one
    rearranges what the greedy terms add up to.
    """
    paths, cycles, remainder = _greedy_terms(problem, tol, progress)
    precision = precision_of_sums(problem) if tol is None else None
    if precision and (
        found := shorten_float_flow(problem, precision, paths, cycles, effort, progress)
    ):
        return found
    lightest = min((weight for weight, _ in paths + cycles), default=problem.zero)
    paths, cycles = shorten_flow(problem, paths, cycles, effort, progress)
    if isinstance(remainder, RoundedFlowRemainder):
        paths, cycles = drop_rounding(remainder, paths, cycles, lightest)
    return paths, cycles, remainder.cell_values()


def _surpluses_beyond(problem: Problem[E], tol: Any) -> list[Any]:
    """Return what each node sends less what it receives, or zero where that is within `tol`."""
    zero = problem.zero
    surplus = map(operator.sub, *row_and_column_sums(problem.table, zero))
    return [x if x > tol or zero - x > tol else zero for x in surplus]
