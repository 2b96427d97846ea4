"""`flow_decomposition`: a nonnegative square matrix as paths and circuits."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, overload

from ordgroups._support.frozen import is_pending
from ordgroups._support.progress import with_progress
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.algorithms import group_law_error
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk
from ordgroups.decompositions.circuits.circuit_decomposition import take_cycles
from ordgroups.decompositions.circuits.float_flows import (
    RoundedFlowRemainder,
    drop_rounding,
    precision_of_sums,
    shorten_float_flow,
    subtract_true_cycles,
    with_small_paths,
)
from ordgroups.decompositions.circuits.flow_paths import FlowRemainder, surpluses, take_paths
from ordgroups.decompositions.circuits.flow_verifier import check_flow_residual
from ordgroups.decompositions.fewest.cycle_search import shorten_flow
from ordgroups.decompositions.fewest.lower_bounds import walk_count_lower_bound
from ordgroups.decompositions.float_tolerance import read_tol
from ordgroups.decompositions.hypotheses import check_flow, check_method
from ordgroups.decompositions.problem import Problem, labelled_walks, prepare_graph, residual_matrix
from ordgroups.decompositions.results import Decomposition
from ordgroups.decompositions.terms import Circuit, FlowPath, make_terms
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.balance import row_and_column_sums
from ordgroups.matrices.matrix import Matrix

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@overload
def flow_decomposition(
    T: Matrix[E],
    group: None = None,
    *,
    tol: object = None,
    method: Literal["greedy", "fewest"] = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> FlowDecomposition[E]: ...
@overload
def flow_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    method: Literal["greedy", "fewest"] = "greedy",
    effort: float = 1,
    progress: bool = False,
) -> FlowDecomposition[E]: ...
def flow_decomposition(
    T: object,
    group: OrderedAbelianGroup[E] | None = None,
    *,
    tol: object = None,
    method: Literal["greedy", "fewest"] = "greedy",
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
    check_method(method, ("greedy", "fewest"), effort)

    # Read.
    matrix = Matrix(T, group)
    problem = prepare_graph(matrix)

    # Check.
    problem = check_flow(problem)
    allowed = None if tol is None else read_tol(tol, matrix.group)

    # Solve.
    if method == "greedy":
        paths, cycles, remainder = _greedy_terms(problem, allowed, progress)
        remaining = remainder.cell_values()
    else:
        paths, cycles, remaining = _fewest_terms(problem, allowed, effort, progress)

    # Report.
    return FlowDecomposition(
        matrix,
        make_terms(FlowPath, labelled_walks(problem, paths), matrix),
        make_terms(Circuit, labelled_walks(problem, cycles), matrix),
        residual_matrix(problem, remaining),
        allowed,
    )


def _greedy_terms(
    problem: Problem[E], tol: Any, progress: bool
) -> tuple[list[Walk], list[Walk], FlowRemainder]:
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
) -> tuple[list[Walk], list[Walk], list[Any]]:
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
    paths, cycles = shorten_flow(paths, cycles, problem.zero, effort, progress)
    if isinstance(remainder, RoundedFlowRemainder):
        paths, cycles = drop_rounding(remainder, paths, cycles, lightest)
    return paths, cycles, remainder.cell_values()


def _surpluses_beyond(problem: Problem[E], tol: Any) -> list[Any]:
    """Return what each node sends less what it receives, or zero where that is within `tol`."""
    zero = problem.zero
    surplus = map(operator.sub, *row_and_column_sums(problem.table, zero))
    return [x if x > tol or zero - x > tol else zero for x in surplus]


class FlowDecomposition(Decomposition["FlowPath[E] | Circuit[E]", E]):
    """The result of `flow_decomposition`: a sequence of its paths and then its circuits.

    Each path is a `FlowPath`, and each circuit a `Circuit`.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import flow_decomposition
    >>> d = flow_decomposition({("a", "b"): 3, ("b", "a"): 1})
    >>> d.paths, d.circuits, d.verify()
    ((2·(a → b),), (1·(a b),), True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        paths: Iterable[FlowPath[E]],
        circuits: Iterable[Circuit[E]],
        residual: Matrix[E],
        tol: object = None,
    ) -> None:
        self._tol = tol
        self._paths, self._circuits = tuple(paths), tuple(circuits)
        super().__init__(matrix, [*self._paths, *self._circuits], residual)

    @property
    def paths(self) -> tuple[FlowPath[E], ...]:
        """The paths, heaviest first. Each leads from a node with a surplus to one in deficit."""
        return self._paths

    @property
    def circuits(self) -> tuple[Circuit[E], ...]:
        """The circuits, heaviest first."""
        return self._circuits

    @cached_property
    def lower_bound(self) -> int:
        """No decomposition of `matrix - residual` into such terms is shorter than this."""
        return self._prove_lower_bound()

    def _prove_lower_bound(self) -> int:
        problem = prepare_graph(self._decomposed())
        return walk_count_lower_bound(problem.table, problem.zero, len(self))

    def verify(self) -> bool:
        """Check every field. Return `True`, or raise `VerificationError`.

        The terms and the residual add up to the matrix, each path leads from a source to a sink,
        and the residual holds no more than the rounding of floats and `tol` account for.
        """
        matrix, residual = self.matrix, self.residual
        paths, circuits = (
            verifiers.read_terms(matrix, terms, widen=True) for terms in (self.paths, self.circuits)
        )
        placed = chain(
            verifiers.path_cells(matrix - residual, paths),
            verifiers.circuit_cells(matrix, circuits),
        )
        verifiers.check_terms_and_residual(matrix, paths + circuits, placed, residual)
        check_flow_residual(matrix, residual, paths, self._tol)
        if paths + circuits != list(self):
            raise VerificationError("A term is left over that is neither a path nor a circuit.")
        verifiers.check_descending(paths)
        verifiers.check_descending(circuits)
        self._check_group()
        if not is_pending(self, "lower_bound"):
            verifiers.check_lower_bound(self.lower_bound, self._prove_lower_bound(), len(self))
        return True

    def _options(self) -> object:
        return self._tol

    def _table_columns(self) -> dict[str, Iterable[object]]:
        kinds = ["path"] * len(self._paths) + ["circuit"] * len(self._circuits)
        return {"kind": kinds, "nodes": (nodes for _, nodes in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest paths and circuits, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        terms = sorted(self._terms, key=operator.itemgetter(0), reverse=True)
        return self._plot_graph(ax, terms, "term")
