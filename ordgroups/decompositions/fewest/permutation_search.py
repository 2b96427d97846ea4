"""Shorten a greedy Birkhoff decomposition, by sharing a budget of steps among the heuristics."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from operator import itemgetter
from typing import Any

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._inputs.table import Table
from ordgroups._support.gmp import mpq
from ordgroups._support.progress import Advance, progress_bar
from ordgroups.decompositions.algorithms.matchings import WeightedPermutations, greedy_permutations
from ordgroups.decompositions.fewest.cost_models import (
    CostModel,
    few_terms_model,
    large_dense_model,
    small_dense_model,
)
from ordgroups.decompositions.fewest.hashable_weights import HashableWeight, encode_weights
from ordgroups.decompositions.fewest.lower_bounds import term_count_lower_bound
from ordgroups.decompositions.fewest.permutation_beam import (
    BeamSearch,
    CellsByRow,
    Remainder,
    steps_per_state,
)
from ordgroups.decompositions.fewest.planted import planted_terms
from ordgroups.groups.protocol import E

STEPS = 9_000_000  # The budget at effort 1. A step is about one entry looked at.
_USUAL_ORDER = 16  # Above this order the budget grows, and planted terms are looked for.
_MOST_GROWTH = 10  # The budget grows with the order by at most this factor.
_SMALL_ORDER = 8  # Up to this order a dense matrix gets the cost model for small ones.


def shorten_permutations(
    terms: WeightedPermutations[E],
    zero: E,
    floor: E,
    identify: Callable[[tuple[int, ...]], Hashable],
    effort: float,
    progress: bool,
) -> WeightedPermutations[E]:
    """Return terms with the same sum, heaviest first, and fewer of them if the search succeeds.

    Args:
        terms: A decomposition, heaviest first.
        zero: The zero of the group.
        floor: The noise floor. An answer is rejected if it has a weight at or below this that is
            lighter than all the given ones.
        identify: Permutations to which this gives the same key are merged into one term.
        effort: A factor on the budget.
        progress: Show a bar on standard error.
    """
    if len(terms) < 3:
        return terms
    n = _order(terms)
    growth = mpq(min(max(n - _USUAL_ORDER, 0) + 9, 9 * _MOST_GROWTH), 9)
    steps = int(STEPS * to_rational(effort) * growth)
    if steps < 6 * n**2:  # Too few to expand even one state of a dense matrix.
        return terms
    stand_ins = encode_weights([weight for weight, _ in terms], zero)
    steps //= stand_ins.step_cost
    start = [(weight, order) for weight, (_, order) in zip(stand_ins.weights, terms)]
    with progress_bar(progress, "Search", "steps", steps) as advance:
        found = _search(start, stand_ins.zero, steps, advance)
    merged: dict[Hashable, tuple[E, tuple[int, ...]]] = {}
    for weight, permutation in found:
        earlier, _ = merged.get(key := identify(permutation), (zero, permutation))
        merged[key] = earlier + stand_ins.restore(weight), permutation
    lightest, _ = terms[-1]
    shorter = sorted(merged.values(), key=itemgetter(0), reverse=True)
    if len(shorter) < len(terms) and all(w > floor or w >= lightest for w, _ in shorter):
        return shorter
    return terms


def _as_table(lines: CellsByRow, values: Remainder) -> Table[Any]:
    """Convert a matrix from the form that the searches use to a `Table`."""
    rows = [row for row, line in enumerate(lines) for _ in line]
    columns = [column for line in lines for column in line]
    return Table(range(len(lines)), range(len(lines)), rows, columns, list(values))


def _recover_planted(
    terms: WeightedPermutations, zero: HashableWeight, steps: int
) -> tuple[WeightedPermutations, WeightedPermutations, int]:
    """Take out planted terms for as long as that shortens the decomposition.

    Return them, a greedy decomposition of what they leave, and the steps that are left.
    """
    kept: WeightedPermutations = []
    while terms and steps > 0:
        lines, values = _add_up(terms, zero)
        found, steps = planted_terms(lines, values, steps)
        table = _as_table(lines, values)
        for weight, permutation in found:
            for line, column in zip(lines, permutation):
                table.values[line[column]] -= weight
        if not found:
            break
        rest = list(greedy_permutations(table, table.values, zero))
        if len(found) + len(rest) >= len(terms):
            break
        kept, terms = kept + found, rest
    return kept, terms, steps


def _search(
    best: WeightedPermutations, zero: HashableWeight, steps: int, advance: Advance
) -> WeightedPermutations:
    """Run the heuristics in turn, and return the shortest decomposition known, at worst `best`."""
    lines, values = _add_up(best, zero)
    n, distinct = len(lines), len(set(values))
    # A large matrix with many repeated values may be a sum of few terms.
    if n > _USUAL_ORDER and 10 * distinct < 7 * len(values):
        kept, rest, left = _recover_planted(best, zero, steps // 2)
        steps -= steps // 2 - left
        if 2 * len(kept) > len(rest) or 4 * len(kept) > n:
            return kept + (_search(rest, zero, steps, advance) if len(rest) > 2 else rest)
    # The costlier lower bounds are tried only on a short decomposition.
    enough = len(best) if len(best) < 2 * n else 0
    least = term_count_lower_bound(_as_table(lines, values), meets_every_line=True, enough=enough)

    def attempt(model: CostModel, budget: int, kept: int, depth: int) -> bool:
        """Try to replace all but the first `kept` terms by fewer, and say whether that worked.

        The beam search gets `budget` steps, and looks for fewer than `depth` terms.
        """
        nonlocal best, steps
        if len(best) <= least or depth < 2:
            return False
        lines, start = _add_up(best[kept:], zero)
        beam = BeamSearch(lines, model, budget, advance)
        found = beam.run(start, min(len(best) - kept, depth))
        steps -= budget - beam.steps
        best = best[:kept] + found if found else best
        return bool(found)

    # Many repeated values suggest a sum of few terms. A narrow search shows whether that is so.
    depth_in_reach = steps // steps_per_state(lines)
    if 10 * distinct < 9 * len(values):
        narrow = min(max(steps // 12, 2 * least * steps // max(depth_in_reach, 1)), steps * 2 // 3)
        if attempt(few_terms_model, narrow, 0, 2 * least) or 3 * distinct < 2 * len(values):
            attempt(few_terms_model, steps // 2, 0, 2 * least)
    # Where the steps do not reach through the whole decomposition, they go to its lightest terms.
    depth_in_reach = steps // steps_per_state(lines)
    best = sorted(best, key=itemgetter(0), reverse=True)
    dense_model = small_dense_model if n <= _SMALL_ORDER else large_dense_model
    attempt(dense_model, steps, max(len(best) - depth_in_reach, 0), depth_in_reach)
    return best


def _order(terms: WeightedPermutations[E]) -> int:
    """Return the order n of the matrix that the terms add up to."""
    _, permutation = terms[0]
    return len(permutation)


def _add_up(terms: WeightedPermutations, zero: HashableWeight) -> tuple[CellsByRow, Remainder]:
    """Add the terms up to a matrix. Its cells are numbered alike whichever terms gave it."""
    totals: list[dict[int, HashableWeight]] = [{} for _ in range(_order(terms))]
    for weight, permutation in terms:
        for total, column in zip(totals, permutation):
            total[column] = total.get(column, zero) + weight
    lines: CellsByRow = []
    values: list[HashableWeight] = []
    for total in totals:
        columns = sorted(total)
        lines.append({column: len(values) + k for k, column in enumerate(columns)})
        values += map(total.__getitem__, columns)
    return lines, tuple(values)
