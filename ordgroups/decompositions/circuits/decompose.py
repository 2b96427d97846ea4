"""`circuit_decomposition`: Theorem 1, for any matrix that the library reads.

A nonnegative sum-symmetric matrix is a sum of nonnegative circuit matrices. The statement and its
proof are in `ordgroups.theorems.theorem_1_circuits`.
"""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any, overload

from ordgroups._support.progress import with_progress
from ordgroups._support.text import short
from ordgroups.decompositions.circuits.cycle_cancelling import WeightedCycle, cancel_cycles
from ordgroups.decompositions.circuits.fewest import shorten_flow, subtract_in_turn, suggest_cycles
from ordgroups.decompositions.circuits.max_circulation import largest_circulation
from ordgroups.decompositions.circuits.result import CircuitDecomposition
from ordgroups.decompositions.effort import check_effort
from ordgroups.decompositions.hypotheses import check_sum_symmetric
from ordgroups.decompositions.problem import Problem, prepare_graph, retry_on_overflow
from ordgroups.decompositions.reporting import labelled_walks, residual_matrix
from ordgroups.decompositions.terms import Circuit, attach_context, context_of
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, in_notation_of


@overload
def circuit_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> CircuitDecomposition[E]: ...
@overload
def circuit_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> CircuitDecomposition[E]: ...
def circuit_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: str = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> CircuitDecomposition[E]:
    """Write a nonnegative sum-symmetric matrix as a sum of weighted cycles, heaviest first.

    This is Theorem 1, by cycle cancelling. Each circuit empties an entry, so there is at most one
    for each nonzero entry, and at most n² − n + 1 in all. The work is proportional to the entries
    plus the length of the output.

    The plain version is `ordgroups.theorems.circuits`. This one stores only the nonzero entries,
    computes with integers where it can, and allows for the rounding of floats. It also resumes its
    walk after each cycle instead of starting afresh, and prefers short cycles, so the two may give
    different terms.

    Args:
        T: A `Matrix`, or anything that `Matrix` reads.
        group: The group of the entries. By default it is the smallest that holds them.
        tol: The largest gap accepted between a row's sum and its column's. The rest stays in
            `.residual`, which has no cycle above rounding level.
        partial: Accept any gap.
        method: `"greedy"`, or `"largest"` to make the sum of the residual as small as it can be,
            which `.potentials` then prove. That is a minimum-cost flow. It takes at most n rounds
            of a push–relabel maximum flow, and in practice about ten. Or `"fewest"`, to look for
            fewer circuits by a beam search. It never returns more than `"greedy"`.
        effort: Scales the steps of that search. At 1 it takes several seconds at most, besides work
            in proportion to the length of the greedy answer.
        progress: Show a bar on standard error.

    Returns:
        A `CircuitDecomposition`, whose terms unpack as `(weight, cycle)`.

    Raises:
        NegativeEntryError: An entry is negative.
        UnbalancedError: A row and its column differ by more than `tol`.
        InputError: `T` cannot be read, or is not square.

    >>> circuit_decomposition([[1, 2, 0], [0, 0, 2], [2, 0, 0]])
    2·(0 1 2) + 1·(0)
    """
    if method not in ("greedy", "largest", "fewest"):
        raise InputError(f"method is {short(method)}. Pass 'greedy', 'largest' or 'fewest'.")
    check_effort(effort)
    matrix = Matrix(T, group)  # Read.

    def decompose(growth_bits: int) -> CircuitDecomposition[E]:
        # Check.
        problem = check_sum_symmetric(prepare_graph(matrix, growth_bits), tol, partial)

        # Solve.
        if method == "greedy":
            remaining, potentials = list(problem.table.values), None
            cycles = take_cycles(problem, remaining, progress)
        elif method == "fewest":
            potentials = None
            problem, cycles, remaining = _fewest_cycles(problem, effort, progress)
        else:
            cycles, remaining, potentials = largest_circulation(problem, progress)

        # Report.
        terms = attach_context(map(Circuit, labelled_walks(problem, cycles)), context_of(matrix))
        residual = residual_matrix(problem, remaining)
        return CircuitDecomposition(matrix, terms, residual, partial, potentials)

    with in_notation_of(matrix):
        return retry_on_overflow(decompose) if method == "greedy" else decompose(growth_bits=0)


def _fewest_cycles(
    problem: Problem[E], effort: float, progress: bool
) -> tuple[Problem[E], list[WeightedCycle[Any]], list[Any]]:
    """Search for few cycles, and return a problem, the cycles, and what they leave in each cell.

    That problem's noise filter holds what was dropped as rounding beside these very cycles.
    """
    second_try = replace(problem, noise_filter=deepcopy(problem.noise_filter))
    remaining = list(problem.table.values)
    cycles = take_cycles(problem, remaining, progress)
    if not problem.floor > problem.zero:
        _, cycles = shorten_flow(problem, [], cycles, effort, progress)
        return problem, cycles, remaining

    # The entries are floats with rounding errors, so other cycles leave another residual.
    suggested = suggest_cycles(cycles, problem.floor, effort, progress)
    rest = list(problem.table.values)
    fewer = subtract_in_turn(problem.table, rest, suggested, problem.floor)
    fewer += take_cycles(second_try, rest, progress=False)
    return (second_try, fewer, rest) if len(fewer) < len(cycles) else (problem, cycles, remaining)


def take_cycles(
    problem: Problem[E], remaining: list[Any], progress: bool
) -> list[WeightedCycle[Any]]:
    """Subtract cycles from `remaining` in place until it has none, and list them."""
    cycles = _cancel_noise_last(problem, remaining)
    return list(with_progress(cycles, progress, "Circuits", "circuits"))


def _cancel_noise_last(problem: Problem[E], remaining: list[Any]) -> Iterator[WeightedCycle[Any]]:
    """Cancel the cycles above the noise floor first, and then the rest.

    A cycle through an entry that is only rounding error would shave that error off a true weight.
    Of the later cycles, those that are only noise are subtracted but not yielded.
    """
    yield from cancel_cycles(problem.table, remaining, problem.floor)
    if problem.floor > problem.zero:
        for weight, cycle in cancel_cycles(problem.table, remaining, problem.zero):
            steps = zip(cycle, cycle[1:] + cycle[:1])
            if not problem.noise_filter or problem.noise_filter.passes(weight, steps):
                yield weight, cycle
