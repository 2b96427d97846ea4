"""Theorem 1: a nonnegative sum-symmetric matrix is a sum of nonnegative circuit matrices."""

from __future__ import annotations

from operator import itemgetter
from typing import Any, overload

from ordgroups.decompositions.circuits.result import CircuitDecomposition
from ordgroups.decompositions.circuits.walk import Found, cancel_cycles
from ordgroups.decompositions.problem import Problem, circuit_problem
from ordgroups.decompositions.terms import Circuit
from ordgroups.display.progress import counted
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix
from ordgroups.memory import collector_paused


@overload
def circuit_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    partial: bool = False,
    progress: bool = False,
) -> CircuitDecomposition[E]: ...
@overload
def circuit_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    progress: bool = False,
) -> CircuitDecomposition[E]: ...
def circuit_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    progress: bool = False,
) -> CircuitDecomposition[E]:
    """Write a nonnegative sum-symmetric matrix as a sum of weighted cycles, heaviest first.

    Each circuit empties an entry, so there is at most one for each nonzero entry, and at most
    n² − n + 1 in all. The work is proportional to the entries plus the length of the output.

    `tol` is the largest gap accepted between a row's sum and its column's. `partial=True` accepts
    any gap. Either way the rest stays in `.residual`, which has no cycle above rounding level.

    >>> circuit_decomposition([[1, 2, 0], [0, 0, 2], [2, 0, 0]])
    2·(0 1 2) + 1·(0)
    """
    with collector_paused():
        return _greedy(circuit_problem(Matrix(T, group), tol, partial), partial, progress)


def _greedy(problem: Problem[E], partial: bool, progress: bool) -> CircuitDecomposition[E]:
    table = problem.table
    values = list(table.values)
    found: list[tuple[E, tuple[Any, ...]]] = list(
        counted(_cycles(problem, values), progress, "Circuits", "circuits")
    )
    found.sort(key=itemgetter(0), reverse=True)
    if problem.denominator is not None:
        found = [(problem.restore(weight), cycle) for weight, cycle in found]
    if not isinstance(table.rows, range):
        found = [(weight, tuple([table.rows[k] for k in cycle])) for weight, cycle in found]
    terms = map(Circuit, found)
    return CircuitDecomposition(problem.matrix, terms, problem.residual(values), partial)


def _cycles(problem: Problem[E], values: list[Any]) -> Found[E]:
    """Crumbs of rounding wait until last, so that they do not nibble at the true weights."""
    yield from cancel_cycles(problem.table, values, problem.floor)
    if problem.sieve and problem.floor:
        for weight, cycle in cancel_cycles(problem.table, values, problem.zero):
            if problem.sieve.passes(weight, zip(cycle, cycle[1:] + cycle[:1])):
                yield weight, cycle
