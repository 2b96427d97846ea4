"""Test Theorem 3 (a sorted partition has the highest score) on drawn allocation problems.

Two statements that it rests on are tested too: the proposition that a sorted partition exists,
and the rearrangement inequality.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from itertools import combinations
from operator import mul

from hypothesis import strategies as st

from ordgroups._reals import Scalar, ratio
from ordgroups._support.progress import progress_bar
from ordgroups.allocation import solve
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.population import Population
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.testing.problems import AllocationProblem, allocation_problems
from ordgroups.testing.search import Property, SearchOptions, check_properties
from ordgroups.testing.values import elements

# A problem, and any partition with its quantities: a part of the space for each treatment.
_ProblemAndRival = tuple[AllocationProblem, list[object]]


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
