"""A matrix as a solver sees it, with plain integers in place of its entries where possible.

A solver only adds, subtracts and compares, so it may run on any stand-ins that do so as the
entries do. Rationals become numerators over one denominator. Tuples, series and reals can be
packed into single integers by `groups/packing.py`. This comes before the checks of
`hypotheses.py`, so that their sums are fast too. Nothing here refuses a matrix.

Afterwards, `labelled_walks` and `residual_matrix` put the solver's answer back into the labels and
the group of the caller's matrix.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import wraps
from itertools import compress, repeat
from operator import itemgetter, ne
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from ordgroups._inputs.table import Table
from ordgroups._reals import Scalar
from ordgroups._support.gmp import mpq
from ordgroups.decompositions.algorithms.cycle_cancelling import Walk
from ordgroups.decompositions.float_tolerance import NoiseFilter
from ordgroups.groups.base import ambient
from ordgroups.groups.columns import over_one_denominator
from ordgroups.groups.numbers import Integers, Rationals, is_real
from ordgroups.groups.packing import FieldOverflow, PackedValues, pack
from ordgroups.groups.protocol import E
from ordgroups.matrices.balance import as_graph
from ordgroups.matrices.matrix import Matrix, is_decimal, matrix_from_table, precision_of, table_of

P = ParamSpec("P")
R = TypeVar("R")

LabelledWalks = Sequence[tuple[E, tuple[Hashable, ...]]]  # Weights, with the labels of the nodes.

# The bits by which a packed coordinate may grow, for each attempt in turn. If even the last is too
# few, nothing is packed. Sums of entries never outgrow the first, so only a solver can overflow.
_GROWTH_BITS = (96, 768)
_FEWEST_ENTRIES_TO_PACK = 30  # With fewer, packing costs more than it saves.


@dataclass(frozen=True)
class Problem(Generic[E]):
    """A matrix as a solver sees it: cells by position, which hold stand-ins for the entries.

    The last three fields record the rounding errors of float input. The checks in `hypotheses.py`
    find those, and return a copy of the problem with these fields set.

    Attributes:
        matrix: The caller's matrix.
        table: The stand-ins. Cell k of the table is cell k of the matrix.
        zero: The stand-in for zero.
        denominator: The common denominator if the stand-ins are numerators, or else `None`.
        unpack: Turns packed stand-ins back into elements. It is `None` if nothing is packed.
        floor: The size of the rounding noise, as a stand-in. It is `zero` for exact input.
        negative: By cell, the negative floats that are zero up to rounding. `table` has `zero` in
            their place.
        noise_filter: Holds back the terms that are only noise. It is `None` if there is no noise.
    """

    matrix: Matrix[E]
    table: Table[Any]
    zero: Any
    denominator: int | None = None
    unpack: Callable[[PackedValues], PackedValues] | None = None
    floor: Any = 0
    negative: dict[int, Scalar] = field(default_factory=dict)
    noise_filter: NoiseFilter | None = None

    def restore(self, value: Any) -> Any:
        """Return the group element that a solver's value stands for."""
        return self.restore_all([value])[0]

    def restore_all(self, values: Sequence[Any]) -> Sequence[Any]:
        """Return the group elements that a solver's values stand for.

        Raises:
            FieldOverflow: A packed value has outgrown its bits.
        """
        if self.denominator is not None:
            return list(map(mpq, values, repeat(self.denominator)))
        return self.unpack(values) if self.unpack else values


def prepare_matrix(matrix: Matrix[E], packed: bool = False) -> Problem[E]:
    """Prepare a matrix whose rows and columns are separate lines, as in Birkhoff's theorem.

    Pass `packed=True` only for a solver that is marked `retry_on_overflow`.
    """
    return _with_stand_ins(matrix, table_of(matrix), _GROWTH_BITS[0] if packed else 0)


def prepare_graph(matrix: Matrix[E], packed: bool = False) -> Problem[E]:
    """Prepare a matrix as a directed graph: a row and a column with one label are one node.

    Pass `packed=True` only for a solver that is marked `retry_on_overflow`.
    """
    return _with_stand_ins(matrix, as_graph(table_of(matrix)), _GROWTH_BITS[0] if packed else 0)


def _with_stand_ins(matrix: Matrix[E], table: Table[Any], growth_bits: int) -> Problem[E]:
    """Choose the fastest stand-ins for the values. The last resort is the entries themselves.

    Values are packed only if `growth_bits` is not zero.
    """
    group, values = ambient(matrix.group), table.values
    if isinstance(group, Rationals):
        if found := over_one_denominator(values):
            numerators, denominator = found
            return Problem(matrix, table.with_values(numerators), 0, denominator)
    elif growth_bits and _is_worth_packing(matrix) and (packed := pack(group, values, growth_bits)):
        table = table.with_values(packed.values)
        return Problem(matrix, table, packed.zero, unpack=packed.unpack, floor=packed.zero)
    return Problem(matrix, table, group.zero, floor=group.zero)


def _is_worth_packing(matrix: Matrix[E]) -> bool:
    """Say whether to try packing the entries.

    Real floats are never packed: measuring their noise takes more than sums and comparisons.
    """
    group = ambient(matrix.group)
    if isinstance(group, Integers) or len(table_of(matrix).values) < _FEWEST_ENTRIES_TO_PACK:
        return False
    return not (is_real(group) and precision_of(matrix))


def ever_wider(problem: Problem[E]) -> Iterator[Problem[E]]:
    """Yield the problem, then the same with wider packed fields, and last with nothing packed.

    The checks need not be repeated. They record only the rounding of floats, which are not packed.
    """
    yield problem
    entries = problem.table.with_values(table_of(problem.matrix).values)
    for growth_bits in (*_GROWTH_BITS[1:], 0):
        yield _with_stand_ins(problem.matrix, entries, growth_bits)


def retry_on_overflow(
    solve: Callable[Concatenate[Problem[Any], P], R],
) -> Callable[Concatenate[Problem[Any], P], R]:
    """Make a solver start again, with wider fields, whenever a packed value overflows.

    An overflow shows when a value is restored, so the solver must restore all that it returns.
    """

    @wraps(solve)
    def retrying(problem: Problem[Any], /, *args: P.args, **kwargs: P.kwargs) -> R:
        for attempt in ever_wider(problem):
            with suppress(FieldOverflow):
                return solve(attempt, *args, **kwargs)
        raise AssertionError("The last attempt packs nothing, so it cannot overflow.")

    return retrying


def labelled_walks(problem: Problem[E], walks: Sequence[Walk]) -> LabelledWalks[E]:
    """Turn a solver's cycles or paths into (group element, labels of the nodes), heaviest first."""
    labelled: LabelledWalks[Any] = walks
    if not isinstance(labels := problem.table.rows, range):
        # This is faster before the sort, while the walks lie in memory in the order of the list.
        labelled = [
            (weight, itemgetter(*nodes)(labels) if len(nodes) > 1 else (labels[nodes[0]],))
            for weight, nodes in walks
        ]
    labelled = sorted(labelled, key=itemgetter(0), reverse=True)
    if problem.denominator is None and problem.unpack is None:
        return labelled
    weights = problem.restore_all([weight for weight, _ in labelled])
    return list(zip(weights, map(itemgetter(1), labelled)))


def residual_matrix(problem: Problem[E], remaining: Sequence[Any]) -> Matrix[E]:
    """Return the part of the matrix that is in no term.

    `remaining[k]` is what the solver has left in cell k. To that are added the negative floats,
    which it never saw, and the terms that were held back as noise.
    """
    matrix, given = problem.matrix, table_of(problem.matrix)
    nonzero = list(compress(range(len(given.i)), map(ne, remaining, repeat(problem.zero))))
    set_aside = problem.negative | (problem.noise_filter.dropped if problem.noise_filter else {})
    cells = [*nonzero, *set_aside]
    values = problem.restore_all([*map(remaining.__getitem__, nonzero), *set_aside.values()])
    i, j = [given.i[k] for k in cells], [given.j[k] for k in cells]
    table = Table(given.rows, given.columns, i, j, list(values))
    return matrix_from_table(table, matrix.group, None, is_decimal(matrix))
