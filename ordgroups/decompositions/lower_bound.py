"""A proven least number of terms, from the lines of a matrix."""

from __future__ import annotations

from itertools import combinations

from ordgroups.groups.protocol import E
from ordgroups.inputs.table import Table

_COMPARED_LINES = 32


def least_terms(table: Table[E], full: bool) -> int:
    """A lower bound for terms that meet each line at most once; with `full`, exactly once."""
    lines: dict[tuple[int, int], list[E]] = {}
    for i, j, value in zip(table.i, table.j, table.values):
        lines.setdefault((0, i), []).append(value)
        lines.setdefault((1, j), []).append(value)
    longest = [sorted(x) for x in sorted(lines.values(), key=len, reverse=True)[:_COMPARED_LINES]]
    bound = len(longest[0]) if longest else 0
    # With only as many terms as a line has entries, those entries are the weights.
    if any(len(line) == bound and line != longest[0] for line in longest):
        bound += 1
    if full:
        bound = max([bound, *(_joining_terms(a, b) for a, b in combinations(longest, 2))])
    return bound


def _joining_terms(first: list[E], second: list[E]) -> int:
    """Each term joins an entry of one line to an entry of the other, which makes a graph.

    It has at least (vertices − components) edges. A component has equal sums on its two sides,
    so it is a pair of equal entries, or has three vertices or more.
    """
    pairs = i = j = 0
    while i < len(first) and j < len(second):
        a, b = first[i], second[j]
        pairs, i, j = pairs + (a == b), i + (a <= b), j + (b <= a)
    vertices = len(first) + len(second)
    return vertices - pairs - (vertices - 2 * pairs) // 3
