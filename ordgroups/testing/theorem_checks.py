"""Test the theorems on drawn problems, by running the library's solvers and verifying the results.

`check_theorems` tests Theorem 1 (circuits) and Theorem 2 (Birkhoff–von Neumann), with their numbers
of terms. It also tests three related results that are not in the paper: the maximum circulation,
the flow decomposition theorem, and the decomposition of a table under a bihierarchy of quotas.
`OrderedGroupTests` gives these and the group laws to pytest, one test for each.

`check_allocation` tests Theorem 3 (a sorted partition has the highest score), and two statements
that it rests on: the proposition that a sorted partition exists, and the rearrangement inequality.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Hashable, Sequence
from itertools import combinations, groupby, islice, pairwise
from operator import attrgetter, mul
from typing import Any, ClassVar, NamedTuple

from hypothesis import strategies as st

from ordgroups._reals import Scalar, ratio
from ordgroups._support.progress import progress_bar
from ordgroups.allocation import solve
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.population import Population
from ordgroups.decompositions.birkhoff import birkhoff_decomposition as birkhoff
from ordgroups.decompositions.circuits import circuit_decomposition as circuits
from ordgroups.decompositions.circuits.flow_decomposition import flow_decomposition
from ordgroups.decompositions.quotas.quota_decomposition import (
    QuotaDecomposition,
    quota_decomposition,
    random_rounding,
)
from ordgroups.decompositions.verifiers import verify_birkhoff, verify_circuits
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix
from ordgroups.testing.element_strategies import Strategy, elements
from ordgroups.testing.laws import COMPONENT_LAWS, LAWS, Law, check_some_laws
from ordgroups.testing.problem_strategies import (
    AllocationProblem,
    allocation_problems,
    equal_line_sum_matrices,
    nonnegative_matrices,
    sum_symmetric_matrices,
)
from ordgroups.testing.search import (
    DEFAULT_OPTIONS,
    Property,
    SearchOptions,
    check_properties,
    skipping_overflow,
)

_MAX_ROWS = 5  # Of a drawn matrix.
# A problem, and any partition with its quantities: a part of the space for each treatment.
_ProblemAndRival = tuple[AllocationProblem, list[object]]


class Theorem(NamedTuple):
    """One theorem about matrices, in a form that can be tested.

    Attributes:
        name: Its name in `LawViolation.law` and in `OrderedGroupTests`.
        statement: What is checked, to follow the name in messages.
        holds: Tests it on one matrix. A failure is a false result or an error.
        matrices: Makes the strategy of matrices that meet its hypothesis.
    """

    name: str
    statement: str
    holds: Callable[[Matrix], object]
    matrices: Callable[..., Strategy[object]]


def _check_terms(T: Matrix[E], terms: Sequence[tuple[E, object]], most: int) -> None:
    """Check that there are at most `most` terms, and that each has a positive weight."""
    if len(terms) > most:
        raise VerificationError(f"There are more than {most} terms.")
    if not all(weight > T.group.zero for weight, _ in terms):
        raise VerificationError("A weight is not positive.")


def _is_sum_of_circuits(T: Matrix[E]) -> bool:
    """Check Theorem 1 on a sum-symmetric matrix, with the bounds on the number of circuits."""
    n, terms = len(T.rows), list(circuits.circuit_decomposition(T))
    _check_terms(T, terms, min(len(T.entries), n * n - n + 1))
    return verify_circuits(T, terms)


def _is_sum_of_permutations(T: Matrix[E]) -> bool:
    """Check Theorem 2 on a matrix with equal line sums, with the number and order of the terms."""
    most = (len(T.rows) - 1) ** 2 + 1
    # Over a structure that is no ordered group the terms might never end, so count them lazily.
    _check_terms(T, list(islice(birkhoff.birkhoff_terms(T), most + 1)), most)
    terms = list(birkhoff.birkhoff_decomposition(T))
    _check_terms(T, terms, most)
    if any(first.weight < second.weight for first, second in pairwise(terms)):
        raise VerificationError("A lighter term comes before a heavier one.")
    return verify_birkhoff(T, terms)


def _has_maximum_circulation(T: Matrix[E]) -> bool:
    """Check that the largest circulation within T verifies, and leaves no more than the greedy."""
    largest = circuits.circuit_decomposition(T, partial=True, method="largest")
    greedy = circuits.circuit_decomposition(T, partial=True)
    zero = T.group.zero
    if not largest.verify():
        return False
    return sum(largest.residual.row_sums, zero) <= sum(greedy.residual.row_sums, zero)


def _is_sum_of_paths_and_circuits(T: Matrix[E]) -> bool:
    """Check the flow decomposition theorem, with its bound on the number of terms."""
    terms = flow_decomposition(T)
    _check_terms(T, terms, len(T.entries) + len(T.rows))
    return terms.verify()


def _is_lottery_under_quotas(T: Matrix[E]) -> bool:
    """Check that T is a lottery over tables of whole units, and check one random rounding of it.

    The largest entry is the unit, and each quota is the first few cells of the first column. Each
    row or column sum of the rounding must also occur in some table of the lottery.
    """
    if not T.entries:
        return True
    unit = max(T.entries.values())
    quotas = [[(i, 0) for i in range(k)] for k in range(len(T.rows))]
    lottery: QuotaDecomposition[E] = quota_decomposition(T, quotas=quotas, unit=unit)
    fractional_cells = sum(x != unit for x in T.entries.values())
    _check_terms(T, lottery, 1 + fractional_cells)
    drawn = random_rounding(T, random.Random(0), quotas=quotas, unit=unit)
    drawn_sums = drawn.row_sums + drawn.column_sums
    sums_of_terms = [counts.row_sums + counts.column_sums for _, counts in lottery]
    is_possible = all(total in possible for total, *possible in zip(drawn_sums, *sums_of_terms))
    return lottery.verify() and is_possible


THEOREMS = (
    Theorem(
        "sum_symmetric_matrix_is_a_sum_of_circuits",
        "Theorem 1, with at most n² − n + 1 circuits, and at most one for each nonzero entry",
        _is_sum_of_circuits,
        sum_symmetric_matrices,
    ),
    Theorem(
        "equal_line_sum_matrix_is_a_sum_of_permutations",
        "Theorem 2, with at most (n − 1)² + 1 permutations, heaviest first",
        _is_sum_of_permutations,
        equal_line_sum_matrices,
    ),
    Theorem(
        "largest_circulation_has_potentials",
        "integers on the nodes prove that no circulation clears more",
        _has_maximum_circulation,
        nonnegative_matrices,
    ),
    Theorem(
        "flow_is_a_sum_of_paths_and_circuits",
        "at most one for each nonzero entry and each node",
        _is_sum_of_paths_and_circuits,
        nonnegative_matrices,
    ),
    Theorem(
        "table_is_a_lottery_under_quotas",
        "at most one term more than there are fractional cells",
        _is_lottery_under_quotas,
        nonnegative_matrices,
    ),
)


def check_theorems(
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None = None,
    *,
    progress: bool = False,
    max_examples: int | None = None,
) -> None:
    """Test the decomposition theorems over `G`, with their bounds on the number of terms.

    They are Theorem 1 (circuits), Theorem 2 (permutations), the maximum circulation, the flow
    decomposition, and the lottery under quotas.

    Args:
        G: The group.
        elements: A strategy of values that `G` converts. The library's groups need none.
        progress: Show a bar on standard error.
        max_examples: How many matrices to draw for each theorem. The default is the profile's.

    Raises:
        LawViolation: At the first theorem that fails. Its `.witness` is a shrunk `Matrix`.
        InputError: `G` is no group, or needs `elements`.

    >>> from ordgroups import QQ
    >>> check_theorems(QQ, max_examples=5)
    """
    with progress_bar(progress, "Theorems", "examples") as advance:
        check_some_theorems(THEOREMS, G, elements, SearchOptions(max_examples, advance))


def check_some_theorems(
    theorems: Sequence[Theorem],
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None,
    options: SearchOptions = DEFAULT_OPTIONS,
) -> None:
    """Test these theorems over `G`. Neighbours with the same hypothesis share their matrices."""
    for matrices, alike in groupby(theorems, attrgetter("matrices")):
        properties = [Property(t.name, t.statement, skipping_overflow(t.holds)) for t in alike]
        check_properties(properties, matrices(G, _MAX_ROWS, elements=elements), options)


class OrderedGroupTests:
    """Tests of the group laws and of the decomposition theorems, Theorems 1 and 2 among them.

    This is a base class for pytest. Subclass it under a name that starts with `Test`, and set
    `group`. For a group of your own, also set `elements` to a strategy of values that it converts.

    >>> from ordgroups import QQ
    >>> class TestRationals(OrderedGroupTests):
    ...     group = QQ
    >>> TestRationals().test_order_is_total()
    """

    #: The ordered group to test.
    group: ClassVar[Any] = None
    #: A Hypothesis strategy of values that `group` converts. The library's groups need none.
    elements: ClassVar[Any] = None


def _add_test(check: Callable[..., None], *laws: Law | Theorem) -> None:
    """Give `OrderedGroupTests` a method that checks laws or theorems, named for the first."""

    def test(self: OrderedGroupTests) -> None:
        check(laws, self.group, self.elements)

    test.__name__, test.__doc__ = f"test_{laws[0].name}", laws[0].statement
    setattr(OrderedGroupTests, test.__name__, test)


for _law in LAWS:
    _add_test(check_some_laws, _law)
_add_test(check_some_laws, *COMPONENT_LAWS)
for _theorem in THEOREMS:
    _add_test(check_some_theorems, _theorem)


def check_allocation(
    G: OrderedAbelianGroup[E], *, progress: bool = False, max_examples: int | None = None
) -> None:
    """Test Theorem 3, the proposition on sorted partitions, and the rearrangement inequality.

    Args:
        G: `ZZ` or `RR`.
        progress: Show a bar on standard error.
        max_examples: How many problems to draw for each check. The default is the profile's.

    Raises:
        LawViolation: At the first check that fails, with a shrunk `.witness`.
        InputError: `G` is another group.

    >>> from ordgroups import ZZ
    >>> check_allocation(ZZ, max_examples=5)
    """
    problems = allocation_problems(G)
    pairs = st.lists(st.tuples(elements(G), elements(G)), max_size=5)
    checks: list[tuple[str, str, Callable[..., bool], st.SearchStrategy[object]]] = [
        (
            "parts_ascend_in_responsiveness",
            "the proposition: the parts have their quantities, and f ascends with the potency",
            _optimum_is_sorted,
            problems,
        ),
        (
            "no_rival_scores_more",
            "Theorem 3: the gains of the proof lead from the rival's score to the optimum",
            lambda drawn: _rival_scores_no_more(*drawn),
            problems.flatmap(_with_rival),
        ),
        (
            "rearrangement_inequality",
            "Σ s·u is greatest when s and u are sorted alike",
            _sorted_products_are_greatest,
            pairs,
        ),
    ]
    with progress_bar(progress, "Allocation", "examples") as advance:
        for name, statement, holds, strategy in checks:
            claim = Property(name, statement, holds)
            check_properties([claim], strategy, SearchOptions(max_examples, advance))


def _optimum_is_sorted(problem: AllocationProblem) -> bool:
    """Check the proposition: the parts have their quantities, and f ascends with the potency.

    In a finite space, f is compared member by member, or cell by cell. In a continuous one, only
    its means over the parts are compared.
    """
    space, potencies, quantities = problem
    parts = solve.allocate(*problem).parts
    potencies_and_means = []
    for t, quantity in enumerate(quantities):
        part = parts[t]
        if space.measure(part) != quantity:
            return False
        if isinstance(space, Population | Cells):
            # A part is a mapping from cells to areas, or a tuple of members.
            pieces = [{x: space.whole[x]} if hasattr(part, "items") else (x,) for x in part]
        else:
            pieces = [part] if quantity else []
        for piece in pieces:
            mean = ratio(space.mass(piece), space.measure(piece))
            potencies_and_means.append((potencies[t], mean))
    return all((s - t) * (u - v) >= 0 for (s, u), (t, v) in combinations(potencies_and_means, 2))


def _with_rival(problem: AllocationProblem) -> st.SearchStrategy[_ProblemAndRival]:
    """Make a strategy that pairs the problem with a rival partition of the same quantities."""
    if isinstance(problem.space, Population | Cells):
        return _with_shuffled_members(problem)
    return _with_shuffled_treatments(problem)


def _with_shuffled_treatments(problem: AllocationProblem) -> st.SearchStrategy[_ProblemAndRival]:
    """Draw rivals that cut the space in ascending order of f, for the treatments in any order."""
    space, _, quantities = problem

    def cut(order: list[int]) -> _ProblemAndRival:
        parts = dict(zip(order, space.split([quantities[t] for t in order])))
        return problem, [parts[t] for t in sorted(parts)]

    return st.permutations(range(len(quantities))).map(cut)


def _with_shuffled_members(problem: AllocationProblem) -> st.SearchStrategy[_ProblemAndRival]:
    """Draw rivals that fill one treatment after another from the members or cells in any order."""
    whole = problem.space.whole
    has_areas = hasattr(whole, "items")
    sizes = whole if has_areas else dict.fromkeys(whole, 1)

    def fill(order: list[Hashable]) -> _ProblemAndRival:
        unassigned = dict(sizes)
        parts: list[object] = []
        for needed in problem.quantities:
            part = {}
            for x in order:
                if amount := min(needed, unassigned[x]):
                    part[x] = amount
                    unassigned[x] = unassigned[x] - amount
                    needed = needed - amount
            parts.append(part if has_areas else tuple(part))
        return problem, parts

    return st.permutations(list(sizes)).map(fill)


def _rival_scores_no_more(problem: AllocationProblem, rival: list[object]) -> bool:
    """Check Theorem 3: the optimum leads the rival by the sum of the proof's gains, 0 or more."""
    best = solve.allocate(*problem)
    rival_score = sum(s * problem.space.mass(part) for s, part in zip(problem.potencies, rival))
    proof = best.prove(rival)
    return best.score - rival_score == sum(proof.gains) >= 0 and best.verify() and proof.verify()


def _sorted_products_are_greatest(pairs: list[tuple[Scalar, Scalar]]) -> bool:
    """Check the rearrangement inequality: Σ s·u does not fall when both s and u are sorted."""
    s, u = [a for a, _ in pairs], [b for _, b in pairs]
    return bool(sum(map(mul, s, u)) <= sum(map(mul, sorted(s), sorted(u))))
