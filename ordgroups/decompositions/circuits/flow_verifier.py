"""Check that the residual of a flow holds no more than rounding and `tol` account for.

Like `verifiers.py`, this shares no code with the solvers.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from typing import Any

from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.decompositions.verifiers import ClaimedTerm, LabelledCell, has_cycle
from ordgroups.errors import VerificationError
from ordgroups.groups.numbers import is_real
from ordgroups.matrices.matrix import Matrix, precision_of


def check_flow_residual(
    matrix: Matrix[Any], residual: Matrix[Any], paths: list[ClaimedTerm[Any]], tol: Any
) -> None:
    """Check the size of the residual, given that it and the terms add up to the matrix.

    Without `tol`, each of its entries must be rounding. With `tol`, the others must hold neither a
    circuit nor a path from a source to a sink. Then all that they carry starts or ends at a node
    that balances within `tol`, so none exceeds the sum of those nodes' imbalances.
    """
    zero = matrix.group.zero
    rounding = _rounding_bounds(matrix, tol) if residual.entries else {}
    left = [cell for cell, x in residual.entries.items() if x > rounding.get(cell, zero)]
    if tol is None:
        if left:
            raise VerificationError(
                f"{short(residual.entries[left[0]])} is left over at {short(left[0])}, which "
                "rounding does not account for."
            )
        return
    if has_cycle(left):
        raise VerificationError("The residual holds a circuit that should be a term.")
    supply, demand = _unused_imbalances(matrix, paths, tol)
    slack: dict[Hashable, Any] = defaultdict(lambda: zero)
    for cell, bound in rounding.items():
        for node in cell:
            slack[node] = max(slack[node], bound)
    reached = _reachable([node for node, x in supply.items() if x > slack[node]], left)
    for node, x in demand.items():
        if x > slack[node] and node in reached:
            raise VerificationError(
                f"The residual holds a path to {short(node)} that should be a term."
            )


def _rounding_bounds(matrix: Matrix[Any], tol: Any) -> dict[LabelledCell, Any]:
    """Return the most that rounding may leave in each positive cell. Exact input has none.

    An entry may be off by 16 epsilons, and one more for each entry at its two ends. The largest
    such error may spread to any cell, but only to the last two thirds of its bits.
    """
    bits = precision_of(matrix)
    if not bits or not is_real(matrix.group):
        return {}
    entries = matrix.entries
    degree = Counter(node for cell in entries for node in cell)
    error = max(x * (16 + degree[i] + degree[j]) for (i, j), x in entries.items())
    error *= mpq(2, 2**bits)
    if tol is not None:
        error = min(error, tol)
    share = mpq(1, 2 ** (bits // 3))
    return {cell: min(error, x * share) for cell, x in entries.items() if x > 0}


def _unused_imbalances(
    matrix: Matrix[Any], paths: list[ClaimedTerm[Any]], tol: Any
) -> tuple[dict[Hashable, Any], dict[Hashable, Any]]:
    """Return what the paths leave of each source's surplus, and of each sink's deficit.

    Check that they start and end only where the imbalance exceeds `tol`, and take no more than it.
    """
    zero = matrix.group.zero
    surplus: dict[Hashable, Any] = defaultdict(lambda: zero)
    for (source, target), x in matrix.entries.items():
        if x > zero:
            surplus[source] = surplus[source] + x
            surplus[target] = surplus[target] - x
    supply = {node: x for node, x in surplus.items() if x > tol}
    demand = {node: zero - x for node, x in surplus.items() if zero - x > tol}
    for k, (weight, nodes) in enumerate(paths):
        for node, unused in ((nodes[0], supply), (nodes[-1], demand)):
            if node not in unused:
                raise VerificationError(
                    f"Path {k} has an end at {short(node)}, which is no source or sink beyond tol."
                )
            unused[node] = unused[node] - weight
            if unused[node] < zero:
                raise VerificationError(
                    f"The paths carry more than the imbalance of {short(node)}."
                )
    return supply, demand


def _reachable(starts: Iterable[Hashable], cells: Iterable[LabelledCell]) -> set[Hashable]:
    """Return the nodes to which the cells lead from any of `starts`."""
    targets = defaultdict(list)
    for source, target in cells:
        targets[source].append(target)
    stack = list(starts)
    reached = set(stack)
    while stack:
        new = set(targets[stack.pop()]) - reached
        reached |= new
        stack.extend(new)
    return reached
