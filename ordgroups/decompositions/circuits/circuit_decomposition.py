"""`circuit_decomposition`: Theorem 1, for any matrix that the library reads.

A nonnegative sum-symmetric matrix is a sum of nonnegative circuit matrices. The statement and its
proof are in `ordgroups.theorems.theorem_1_circuits`.
"""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, Literal, overload

from ordgroups._inputs.table import Table
from ordgroups._support.frozen import FrozenDict, is_pending
from ordgroups._support.progress import with_progress
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk, cancel_cycles
from ordgroups.decompositions.algorithms.max_circulation import least_residual
from ordgroups.decompositions.algorithms.short_cycles import cancel_short_cycles
from ordgroups.decompositions.fewest.cycle_search import shorten_flow, suggest_cycles
from ordgroups.decompositions.fewest.lower_bounds import walk_count_lower_bound
from ordgroups.decompositions.hypotheses import check_method, check_sum_symmetric
from ordgroups.decompositions.problem import (
    LabelledWalks,
    Problem,
    labelled_walks,
    prepare_graph,
    residual_matrix,
    retry_on_overflow,
)
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import Circuit, make_terms
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, in_notation_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@overload
def circuit_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: Literal["greedy", "largest", "fewest"] = "greedy",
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
    method: Literal["greedy", "largest", "fewest"] = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> CircuitDecomposition[E]: ...
def circuit_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    partial: bool = False,
    method: Literal["greedy", "largest", "fewest"] = "greedy",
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
            `.residual`, which has no cycle above rounding level. By default it is 0, or for floats
            a share of the largest line sum: 10⁻⁹ for float64.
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
    check_method(method, ("greedy", "largest", "fewest"), effort)

    # Read.
    matrix = Matrix(T, group)
    problem = prepare_graph(matrix, packed=method == "greedy")

    # Check.
    with in_notation_of(matrix):
        problem = check_sum_symmetric(problem, tol, partial)

    # Solve.
    potentials = None
    if method == "greedy":
        cycles, residual = _greedy_cycles(problem, progress)
    elif method == "fewest":
        cycles, residual = _fewest_cycles(problem, effort, progress)
    else:
        cycles, residual, potentials = _largest_circulation(problem, progress)

    # Report.
    return CircuitDecomposition(matrix, make_terms(Circuit, cycles, matrix), residual, potentials)


@retry_on_overflow
def _greedy_cycles(problem: Problem[E], progress: bool) -> tuple[LabelledWalks[E], Matrix[E]]:
    """Cancel cycles until none is left. Return them, and the residual."""
    remaining = list(problem.table.values)
    cycles = take_cycles(problem, remaining, progress)
    return labelled_walks(problem, cycles), residual_matrix(problem, remaining)


def _fewest_cycles(
    problem: Problem[E], effort: float, progress: bool
) -> tuple[LabelledWalks[E], Matrix[E]]:
    """Search for fewer cycles than the greedy ones. Return them, and the residual."""
    # A noise filter holds what was dropped beside one set of cycles, so another needs its own.
    second_try = replace(problem, noise_filter=deepcopy(problem.noise_filter))
    remaining = list(problem.table.values)
    cycles = take_cycles(problem, remaining, progress)
    if problem.floor > problem.zero:
        # The entries are floats with rounding errors, so other cycles leave another residual.
        suggested = suggest_cycles(cycles, problem.floor, effort, progress)
        rest = list(problem.table.values)
        fewer = _subtract_in_turn(problem.table, rest, suggested, problem.floor)
        fewer += take_cycles(second_try, rest, progress=False)
        if len(fewer) < len(cycles):
            problem, cycles, remaining = second_try, fewer, rest
    else:
        _, cycles = shorten_flow([], cycles, problem.zero, effort, progress)
    return labelled_walks(problem, cycles), residual_matrix(problem, remaining)


def _subtract_in_turn(
    table: Table[Any], remaining: list[Any], cycles: Iterable[tuple[int, ...]], floor: Any
) -> list[Walk]:
    """Subtract as much of each cycle as fits from `remaining`, unless that is within the floor."""
    cell_at = {step: cell for cell, step in enumerate(zip(table.i, table.j))}
    taken = []
    for nodes in cycles:
        cells = [cell_at[step] for step in pairwise((*nodes, nodes[0]))]
        weight = min(remaining[cell] for cell in cells)
        if weight > floor:
            for cell in cells:
                remaining[cell] -= weight
            taken.append((weight, nodes))
    return taken


def _largest_circulation(
    problem: Problem[E], progress: bool
) -> tuple[LabelledWalks[E], Matrix[E], dict[Hashable, int]]:
    """Return the cycles of the largest circulation, the residual, and the potentials by label.

    Cycles above the noise floor are taken first. None is dropped as noise, since the residual would
    then not be the least.
    """
    table = problem.table
    remaining, potentials = least_residual(table, problem.zero)
    circulation = list(map(operator.sub, table.values, remaining))
    floors = [problem.floor, problem.zero] if problem.floor > problem.zero else [problem.zero]
    found = chain.from_iterable(cancel_short_cycles(table, circulation, floor) for floor in floors)
    cycles = list(with_progress(found, progress, "Circuits", "circuits"))
    by_label = dict(zip(table.rows, potentials))
    return labelled_walks(problem, cycles), residual_matrix(problem, remaining), by_label


def take_cycles(problem: Problem[E], remaining: list[Any], progress: bool) -> list[Walk]:
    """Subtract cycles from `remaining` in place until it has none, and list them."""
    cycles = _cancel_noise_last(problem, remaining)
    return list(with_progress(cycles, progress, "Circuits", "circuits"))


def _cancel_noise_last(problem: Problem[E], remaining: list[Any]) -> Iterator[Walk]:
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


class CircuitDecomposition(Decomposition[Circuit[E], E]):
    """The result of `circuit_decomposition`: a sequence of `Circuit`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import circuit_decomposition
    >>> d = circuit_decomposition([[0, 5], [4, 0]], partial=True)
    >>> d.weights, d[0].cycle, d.residual, d.verify()
    ((4,), (0, 1), Matrix([[0, 1], [0, 0]], ZZ), True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        terms: Iterable[Circuit[E]],
        residual: Matrix[E],
        potentials: Mapping[Hashable, int] | None = None,
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._potentials = None if potentials is None else FrozenDict(potentials)

    @property
    def potentials(self) -> Mapping[Any, int] | None:
        """For `method="largest"`, an integer for each node that proves the residual least.

        An entry leaves something in the residual only if the potential falls by at least 1 from its
        row to its column. It lies wholly in the residual if the potential falls by 2 or more. For
        other methods this is `None`.
        """
        return self._potentials

    @cached_property
    def lower_bound(self) -> int:
        """No decomposition of `matrix - residual` into such terms is shorter than this."""
        return self._prove_lower_bound()

    def _prove_lower_bound(self) -> int:
        problem = prepare_graph(self._decomposed())
        return walk_count_lower_bound(problem.table, problem.zero, len(self))

    def verify(self) -> bool:
        """Check every field. Return `True`, or raise `VerificationError`.

        The terms and the residual add up to the matrix, the terms descend, and the residual holds
        no further term above the rounding of floats.
        """
        matrix, residual = self.matrix, self.residual
        pairs = verifiers.read_terms(matrix, self, widen=True)
        placed = verifiers.circuit_cells(matrix, pairs)
        verifiers.check_terms_and_residual(matrix, pairs, placed, residual)
        if verifiers.has_cycle(verifiers.cells_above_rounding(matrix, residual)):
            raise VerificationError("The residual holds a circuit that should be a term.")
        if (self.potentials is None) != (self._potentials is None):
            raise VerificationError("The potentials are not those of this method.")
        if self.potentials is not None:
            verifiers.check_potentials(matrix, residual, self.potentials)
        verifiers.check_descending(pairs)
        self._check_group()
        if not is_pending(self, "lower_bound"):
            verifiers.check_lower_bound(self.lower_bound, self._prove_lower_bound(), len(self))
        return True

    def sample(self, rng: object) -> Circuit[E]:
        """Draw a term exactly in proportion to its weight.

        Args:
            rng: An integer seed, a `random.Random` or a NumPy generator. One seed always gives the
                same term, so pass a generator to draw many.
        """
        return self._draw_term(rng)

    def _table_columns(self) -> dict[str, Iterable[object]]:
        return {"cycle": (term.cycle for term in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest circuits and any residual, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        return self._plot_graph(ax, self._terms, "circuit")
