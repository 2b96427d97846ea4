"""Hypothesis strategies for the theorems' inputs: matrices, quotas and allocation problems.

Each value meets its theorem's hypotheses by construction, so none has to be filtered out for that.
"""

from __future__ import annotations

from functools import cache, partial
from itertools import pairwise, product
from typing import Any, NamedTuple

from hypothesis import strategies as st

from ordgroups._inputs.table import Table
from ordgroups._reals import Scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.core.interface import Space
from ordgroups.allocation.spaces.parcel import Parcel
from ordgroups.allocation.spaces.population import Population
from ordgroups.allocation.spaces.segment import Segment
from ordgroups.errors import InputError
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, matrix_from_table
from ordgroups.testing.element_strategies import Strategy, nonnegative_elements
from ordgroups.testing.element_strategies import elements as group_elements
from ordgroups.testing.integer_matrices import Family
from ordgroups.testing.search import skipping_overflow, try_first
from ordgroups.testing.small_matrices import trials, units

IndexPair = tuple[int, int]  # The row and the column of an entry.

_FAVOUR = {2: 2, 3: 10, 4: 12, 5: 7}  # How much more often a matrix has so many rows.
_SCALES = st.sampled_from([1, 1, 2, 2, 3, 5, 9, None, None])  # The largest weight. `None` is wide.
_TERM_COUNTS = st.sampled_from([2, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 12])
_LOOPS = st.sampled_from([True, False, False])
_MOST_TERMS = 100


def sum_symmetric_matrices(
    G: OrderedAbelianGroup[E],
    max_size: int = 6,
    *,
    min_size: int = 1,
    elements: Strategy[object] | None = None,
) -> Strategy[Matrix[E]]:
    """Draw nonnegative matrices in which each row has the sum of its column, as in Theorem 1.

    Each is a sum of drawn circuits. Most have three to five rows and small entries, with ties.

    Args:
        G: An ordered group.
        max_size: The most rows.
        min_size: The fewest rows.
        elements: For a group of your own, a strategy of values that it converts.

    Returns:
        A Hypothesis strategy of `Matrix` objects.

    Raises:
        InputError: `G` is no group or needs `elements`, or no size lies in the range.

    >>> from ordgroups import ZZ, is_sum_symmetric
    >>> from ordgroups.testing import counterexample
    >>> print(counterexample(is_sum_symmetric, sum_symmetric_matrices(ZZ, 3)))
    None
    """
    return _matrices("sum-symmetric", G, _size_range(min_size, max_size), elements)


def equal_line_sum_matrices(
    G: OrderedAbelianGroup[E],
    max_size: int = 6,
    *,
    min_size: int = 1,
    elements: Strategy[object] | None = None,
) -> Strategy[Matrix[E]]:
    """Draw nonnegative matrices whose rows and columns all have one sum, as in Theorem 2.

    Each is a sum of drawn permutations. Most have three to five rows and small entries, with ties.

    Args:
        G: An ordered group.
        max_size: The most rows.
        min_size: The fewest rows.
        elements: For a group of your own, a strategy of values that it converts.

    Returns:
        A Hypothesis strategy of `Matrix` objects.

    Raises:
        InputError: `G` is no group or needs `elements`, or no size lies in the range.

    >>> from ordgroups import ZZ, has_equal_line_sums
    >>> from ordgroups.testing import counterexample
    >>> print(counterexample(has_equal_line_sums, equal_line_sum_matrices(ZZ, 3)))
    None
    """
    return _matrices("equal line sums", G, _size_range(min_size, max_size), elements)


def nonnegative_matrices(
    G: OrderedAbelianGroup[E],
    max_size: int = 6,
    *,
    min_size: int = 1,
    elements: Strategy[object] | None = None,
) -> Strategy[Matrix[E]]:
    """Draw square nonnegative matrices with any row and column sums, for netting and for flows.

    Args:
        G: An ordered group.
        max_size: The most rows.
        min_size: The fewest rows.
        elements: For a group of your own, a strategy of values that it converts.

    Returns:
        A Hypothesis strategy of `Matrix` objects.

    Raises:
        InputError: `G` is no group or needs `elements`, or no size lies in the range.

    >>> from ordgroups import ZZ, is_sum_symmetric
    >>> from ordgroups.testing import counterexample
    >>> counterexample(is_sum_symmetric, nonnegative_matrices(ZZ, 3)).shape
    (2, 2)
    """
    return _matrices("nonnegative", G, _size_range(min_size, max_size), elements)


def _matrices(
    family: Family, G: OrderedAbelianGroup[E], sizes: range, elements: Strategy[object] | None
) -> Strategy[Matrix[E]]:
    """Draw sums of terms, with one scale of weights and one number of terms for each matrix.

    What is drawn first does not depend on the size, and only the wide weights depend on the group.
    So both can shrink while the terms stay as they are.
    """
    wide = nonnegative_elements(G, elements)
    small = [] if elements is not None else units(G)
    rows = st.sampled_from([n for n in sizes for _ in range(_FAVOUR.get(n, 1))])
    term = st.tuples(st.integers(0, 60), _shapes(family, sizes[-1]))  # The code 0 drops a term.

    @st.composite
    @skipping_overflow
    def matrices(draw: st.DrawFn) -> Matrix[E]:
        n, scale, count, has_loops = draw(rows), draw(_SCALES), draw(_TERM_COUNTS), draw(_LOOPS)
        if count >= (6 if scale is None else 12):  # Other claims need large and dense matrices.
            n, has_loops = min(2 * n - 1, sizes[-1]), True
            count = min(n * n + 1, _MOST_TERMS)
        drawn = [draw(term) for _ in range(count)]
        palette = small if small or not scale else [draw(wide), draw(wide)]

        def weight(code: int) -> E:
            if scale is None:
                return draw(wide)
            k, unit = divmod(code - 1, len(palette))
            return multiple(1 + k % scale, palette[unit], G.zero)

        terms = [
            (weight(code), _cells(family, n, has_loops, shape)) for code, shape in drawn if code
        ]
        return _sum_of_terms(G, n, terms)

    strategy = matrices()
    if small:
        try_first(strategy, partial(trials, family, G, sizes))
    return strategy


def _shapes(family: Family, most: int) -> Strategy[Any]:
    """Draw a cell, a permutation, or a length and the order of a circuit, on the most nodes."""
    node, order = st.integers(0, most - 1), st.permutations(range(most))
    if family == "equal line sums":
        return order
    return st.tuples(node, node if family == "nonnegative" else order)


def _cells(family: Family, n: int, has_loops: bool, shape: Any) -> list[IndexPair]:
    """Cut a shape down to n nodes, and list its cells.

    A permutation loses its first nodes, since shrinking makes those its fixed points.
    """
    if family == "nonnegative":
        return [(shape[0] % n, shape[1] % n)]
    if family == "equal line sums":
        lost = len(shape) - n
        return list(enumerate(node - lost for node in shape if node >= lost))
    length, order = shape
    shortest = 1 if has_loops or n == 1 else 2
    cycle = [node for node in order if node < n][: shortest + length % (n - shortest + 1)]
    return list(pairwise([*cycle, cycle[0]]))


class QuotaProblem(NamedTuple):
    """The arguments of `quota_decomposition(matrix, quotas=quotas, unit=unit)`."""

    matrix: Matrix
    quotas: list[list[IndexPair]]
    unit: Any


def quota_problems(
    G: OrderedAbelianGroup[E],
    max_size: int = 6,
    *,
    min_size: int = 1,
    elements: Strategy[object] | None = None,
) -> Strategy[QuotaProblem]:
    """Draw named triples `(matrix, quotas, unit)` for `quota_decomposition`.

    Each cell holds at most three units. The quotas form a bihierarchy: some are nested parts of
    one column, and the others are nested sets of whole rows.

    Args:
        G: An ordered group.
        max_size: The most rows.
        min_size: The fewest rows.
        elements: For a group of your own, a strategy of values that it converts.

    Raises:
        InputError: `G` is no group or needs `elements`, or no size lies in the range.

    >>> from ordgroups import ZZ, quota_decomposition
    >>> from ordgroups.testing import counterexample
    >>> def has_a_lottery(problem):
    ...     matrix, quotas, unit = problem
    ...     return quota_decomposition(matrix, quotas=quotas, unit=unit).verify()
    >>> print(counterexample(has_a_lottery, quota_problems(ZZ, 3)))
    None
    """
    sizes = st.sampled_from(_size_range(min_size, max_size))
    weights = nonnegative_elements(G, elements)

    @st.composite
    @skipping_overflow
    def problems(draw: st.DrawFn) -> QuotaProblem:
        height, width = draw(sizes), draw(sizes)
        cells = list(product(range(height), range(width)))
        remainders = [draw(weights) for _ in cells]
        unit = max([*remainders, draw(weights.filter(lambda a: a > G.zero))])
        values = [
            remainder + multiple(draw(st.integers(0, 2)), unit, G.zero) for remainder in remainders
        ]
        table = Table(
            range(height), range(width), [i for i, _ in cells], [j for _, j in cells], values
        )
        order, column = draw(st.permutations(range(height))), draw(st.integers(0, width - 1))
        quotas = [[(i, column) for i in order[:k]] for k in draw(st.sets(st.integers(1, height)))]
        quotas += [
            [(i, j) for i in order[:k] for j in range(width)]
            for k in draw(st.sets(st.integers(1, height), max_size=2))
        ]
        return QuotaProblem(matrix_from_table(table, G, None), quotas, unit)

    return problems()


def _size_range(min_size: int, max_size: int) -> range:
    """Check the bounds on the number of rows."""
    for name, size in (("max_size", max_size), ("min_size", min_size)):
        if not isinstance(size, int) or size < 1:
            raise InputError(f"{name} is {short(size)}. Pass an int of 1 or more.")
    if min_size > max_size:
        raise InputError(f"min_size is {min_size}, above max_size={max_size}. Raise max_size too.")
    return range(min_size, max_size + 1)


def _sum_of_terms(
    G: OrderedAbelianGroup[E], n: int, terms: list[tuple[E, list[IndexPair]]]
) -> Matrix[E]:
    """Add up an n × n matrix. Each term puts its weight on each of its cells."""
    rows = [i for _, cells in terms for i, _ in cells]
    columns = [j for _, cells in terms for _, j in cells]
    values = [weight for weight, cells in terms for _ in cells]
    return matrix_from_table(Table(range(n), range(n), rows, columns, values), G, None)


class AllocationProblem(NamedTuple):
    """The arguments of `allocate`, so that `allocate(*problem)` works."""

    space: Any
    potencies: list[Any]
    quantities: list[Any]


def _formula_spaces() -> Strategy[Space[Any]]:
    """Draw one of the example spaces. They are built at the first draw, which loads sympy."""
    return st.integers(0, len(_example_spaces()) - 1).map(lambda k: _example_spaces()[k])


@cache
def _example_spaces() -> list[Space[Any]]:
    """Build continuous spaces, each with a difficulty of its own."""
    x, y = sympy.symbols("x y")
    rings = [[(0, 0), (4, 0), (4, 3), (0, 3)], [(1, 1), (2, 1), (2, 2), (1, 2)]]
    return [
        Segment(1 - x, (x, 0, 1), 2 * x),  # A density.
        Segment(x, (x, -1, 2), signed=True),  # A change of sign.
        Segment(1 / sympy.sqrt(x), (x, 0, 1)),  # A singularity at one end.
        Segment(x, (x, 0, sympy.oo), sympy.exp(-x)),  # An infinite interval.
        Parcel(y, (x, y), [(0, 0), (2, 0), (2, 2), (1, 1), (0, 2)]),  # A nonconvex polygon.
        Parcel(x - 1, (x, y), {"type": "Polygon", "coordinates": rings}, signed=True),  # A hole.
    ]


def allocation_problems(G: OrderedAbelianGroup[Any]) -> Strategy[AllocationProblem]:
    """Draw named triples `(space, potencies, quantities)` for Theorem 3, with an exact answer.

    Args:
        G: `ZZ` for a `Population`, or `RR` for `Cells`, a `Segment` or a `Parcel`.

    Raises:
        InputError: `G` is another group.

    >>> from ordgroups import ZZ, allocate
    >>> from ordgroups.testing import counterexample
    >>> print(counterexample(lambda problem: allocate(*problem).verify(), allocation_problems(ZZ)))
    None
    """
    if G is not ZZ and G is not RR:
        raise InputError(f"The allocation theorem holds for ZZ and RR. Pass one, not {short(G)}.")

    @st.composite
    def problems(draw: st.DrawFn) -> AllocationProblem:
        values = draw(st.lists(nonnegative_elements(QQ), min_size=1, max_size=7))
        potencies = draw(st.lists(group_elements(QQ), min_size=1, max_size=4))
        space: Space[Any] = Population(values)
        cut_points: Strategy[Scalar] = st.integers(0, len(values))
        if G is RR:
            areas = [draw(st.builds(mpq, st.integers(1, 4), st.integers(1, 3))) for _ in values]
            space = draw(st.just(Cells(values, areas)) | _formula_spaces())
            size = space.measure(space.whole)
            shares = st.sampled_from([*(mpq(k, 6) for k in range(7)), RR(2) ** mpq(-1, 2)])
            cut_points = shares.map(lambda share: share * size)
        # The quantities are the gaps between cuts of [0, total measure], so they add up to it.
        cuts = sorted(draw(cut_points) for _ in potencies[1:])
        ends = [G.zero, *cuts, space.measure(space.whole)]
        return AllocationProblem(space, potencies, [b - a for a, b in pairwise(ends)])

    return problems()
