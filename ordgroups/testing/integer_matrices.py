"""Enumerate small square matrices of natural numbers, by ascending total.

They are found as contingency tables: for each choice of the row and column sums, row by row. To
*relabel* a matrix is to permute its rows and its columns alike. If only the line sums matter, the
rows and the columns may be permuted independently.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, groupby, pairwise, permutations, product
from operator import sub
from typing import Literal

Line = tuple[int, ...]
Rows = tuple[Line, ...]
Family = Literal["equal line sums", "sum-symmetric", "nonnegative"]


def all_matrices(family: Family, n: int, level: int) -> Iterator[Rows]:
    """List the matrices of a family at one level. That is their line sum, or else their total."""
    if family == "equal line sums":
        yield from _tables((level,) * n, (level,) * n)
        return
    for down in _vectors(level, (level,) * n):
        for across in [down] if family == "sum-symmetric" else _vectors(level, (level,) * n):
            yield from _tables(down, across)


def unlabelled_matrices(family: Family, n: int, level: int, loops: bool) -> Iterator[Rows]:
    """List one matrix of each relabelling at a level, with or without entries on the diagonal."""
    if family == "equal line sums":
        found = _tables((level,) * n, (level,) * n, is_sorted=True)
    else:
        sums = list(_vectors(level, (level,) * n))
        found = chain.from_iterable(
            _tables(down, across, loops=loops)
            for down in sums
            for across in ([down] if family == "sum-symmetric" else sums)
            if _is_descending(nodes := list(zip(down, across))) and any(nodes[-1])
        )
    seen = set()
    for rows in found:
        if (form := _canonical_form(rows, family)) not in seen:
            seen.add(form)
            yield rows


def _vectors(total: int, most: Line) -> Iterator[Line]:
    """List the vectors with a sum and below a bound, in descending lexicographic order."""
    if not most:
        yield from [] if total else [()]
        return
    for first in range(min(total, most[0]), max(0, total - sum(most[1:])) - 1, -1):
        for rest in _vectors(total - first, most[1:]):
            yield first, *rest


def _tables(
    down: Line, across: Line, above: Rows = (), *, loops: bool = True, is_sorted: bool = False
) -> Iterator[Rows]:
    """Complete the rows `above` to tables with the row sums `down`. `across` is left to fill.

    If `is_sorted`, both the rows and the columns must descend lexicographically. Permuting them
    brings every matrix into such a form.
    """
    if (i := len(above)) == len(down):
        yield above
        return
    for row in _vectors(down[i], across if loops else (*across[:i], 0, *across[i + 1 :])):
        rows = (*above, row)
        if not is_sorted or (_is_descending(rows[-2:]) and _is_descending(list(zip(*rows)))):
            left = tuple(map(sub, across, row))
            yield from _tables(down, left, rows, loops=loops, is_sorted=is_sorted)


def _is_descending(lines: Sequence[Line]) -> bool:
    return all(u >= v for u, v in pairwise(lines))


def _canonical_form(rows: Rows, family: Family) -> Rows:
    """Return the least relabelling among those that order the rows by a property of each."""
    columns, is_free = list(zip(*rows)), family == "equal line sums"

    def look(i: int) -> tuple[list[int], list[int]]:
        return sorted(rows[i]), [] if is_free else [rows[i][i], *sorted(columns[i])]

    def relabelled(order: list[int]) -> Rows:
        if is_free:
            return tuple(sorted(zip(*(rows[i] for i in order))))
        return tuple([tuple([rows[i][j] for j in order]) for i in order])

    ties = [permutations(tie) for _, tie in groupby(sorted(range(len(rows)), key=look), key=look)]
    return min(relabelled([*chain(*parts)]) for parts in product(*ties))
