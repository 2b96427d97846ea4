"""Find a row or a column of totals that was read as part of the data.

A balanced table still balances with its totals, so no later check would notice them.

A *line* is a row or a column. One function serves both: `along[k]` is the line of cell k, and
`across[k]` is the line that crosses it there.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any, NamedTuple

from ordgroups._inputs.arrays import Values, array_values
from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._inputs.labels import Labels, normalized_text, normalized_texts
from ordgroups._inputs.table import Table
from ordgroups._support.text import short
from ordgroups.errors import InputError, announce_guess, warn

# A label that names a total, once it has been through `normalized_text`.
_TOTAL = re.compile(r".*total.*|(row|col|column)?[ _]?sums?|all|margins?|summe|gesamt|σ|∑", re.S)
_NAMED_PARTS = 20  # A line that is called a total may miss the true sums by one part in this many.
_UNNAMED_PARTS = 1000  # The same, for a line with another name.


def check_totals(table: Table[Any], rational: bool, is_spread_out: bool = False) -> None:
    """Refuse a line that is labelled as a total and nearly equals the sum of the others.

    If the entries are `rational`, also warn of such a line that has another name. The search for
    one is skipped if the table `is_spread_out`, which means that no line has a third of its sum.
    """
    named_rows, named_columns = _named_totals(table.rows), _named_totals(table.columns)
    rows = _true_totals(named_rows, named_columns, table.i, table.j, table.values)
    columns = _true_totals(named_columns, named_rows, table.j, table.i, table.values)
    found = [f"row {short(table.rows[k])}" for k in rows]
    found += [f"column {short(table.columns[k])}" for k in columns]
    if found:
        raise InputError(
            f"The table includes its totals: {' and '.join(found)}. Drop them, as in "
            "frame.drop(index=…, columns=…), or rename a line that is no total."
        )
    if rational:
        _warn_of_unnamed_totals(table, is_spread_out)


def names_a_total(label: object) -> bool:
    """Say whether a label, or its first level, is a word such as "Total" or "sum"."""
    name = label[0] if isinstance(label, tuple) and label else label
    return isinstance(name, str) and bool(_TOTAL.fullmatch(normalized_text(name)))


def _named_totals(labels: Labels) -> list[int]:
    """Return the positions of the lines whose labels name a total: the last four at most."""
    if isinstance(labels, range):
        return []
    are_text = set(map(type, labels)) == {str}
    hits = (
        map(_TOTAL.fullmatch, normalized_texts(labels)) if are_text else map(names_a_total, labels)
    )
    found = list(compress(range(len(labels)), hits))
    return found[-4:]  # Each costs a pass over the table, and grand totals come last.


def _true_totals(
    named: list[int], crossing: list[int], along: list[int], across: list[int], values: list[Any]
) -> list[int]:
    """Of the lines that are `named` as totals, return those that add up the lines beside them.

    `crossing` has the named totals of the other axis. A line is tried as it stands, then without
    its cells in those, and then also without the other named lines, which may be subtotals.
    """
    return [
        line
        for line in named
        if _adds_up(line, along, across, values, [], [])
        or _adds_up(line, along, across, values, [], crossing)
        or _adds_up(line, along, across, values, named, crossing)
    ]


def _adds_up(
    line: int,
    along: list[int],
    across: list[int],
    values: list[Any],
    skipped_lines: list[int],
    skipped_crossing: list[int],
    parts: int = _NAMED_PARTS,
) -> bool:
    """Say whether a line is the sum of the others beside it, to within one part in `parts`.

    The skipped lines are no part of that sum, and cells in the skipped crossing lines are ignored.
    """
    gaps: dict[int, Any] = {}
    size = 0
    for a, b, value in zip(along, across, values):
        if b not in skipped_crossing and (a == line or a not in skipped_lines):
            gaps[b] = gaps.get(b, 0) + (value if a == line else -value)
            size += abs(value) if a == line else 0
    # Integers may have been rounded one by one. Unless they are tiny, each sum may then miss by 1.
    may_be_rounded = all(isinstance(x, int) for x in values) and 5 * size > parts * len(gaps)
    rounding = len(gaps) if may_be_rounded else 0
    miss = sum(map(abs, gaps.values()))
    return bool(size > 0 and (parts * miss <= size or miss <= rounding))


def _warn_of_unnamed_totals(table: Table[Any], is_spread_out: bool) -> None:
    """Warn of a line that adds up the others, whatever its label.

    In a tiny table that may be chance. So there must be both a row and a column of totals, or one
    line with two true sums or more.
    """
    row = column = None
    if not is_spread_out:
        row = _find_totals_line(table.rows, table.i, table.j, table.values)
        column = _find_totals_line(table.columns, table.j, table.i, table.values)
    found = [
        f"{axis} {short(line.label)}"
        for axis, line in (("row", row), ("column", column))
        if line and ((row and column) or line.true_sums > 1)
    ]
    if not found and table.rows[-1:] == table.columns[-1:] == ("All",):
        # These are the margins of a pandas pivot table, which may hold means and not sums.
        found = ["row 'All'", "column 'All'"]
    if found:
        warn(
            "The table seems to include its totals, which count as entries: "
            f"{' and '.join(found)}. "
            "If so, drop them, as in frame.drop(index=…, columns=…)."
        )


class _TotalsLine(NamedTuple):
    """A line that adds up the others."""

    label: Hashable
    true_sums: int  # How many of its cells add up two entries or more.


def _find_totals_line(
    labels: Labels, along: list[int], across: list[int], values: list[Any]
) -> _TotalsLine | None:
    """Return the line that adds up the others, or `None`. Some label must be text.

    A line of totals holds half of the whole, so only the line with the largest sum can be one.
    """
    if isinstance(labels, range) or len(labels) < 3 or str not in set(map(type, labels)):
        return None
    sums = [0] * len(labels)
    for a, value in zip(along, values):
        sums[a] += value
    line = max(range(len(sums)), key=lambda k: abs(sums[k]))
    holds_half = _NAMED_PARTS * abs(sum(sums) - 2 * sums[line]) <= abs(sums[line])
    if not holds_half or sum(map(bool, sums)) < 3:
        return None
    if not _adds_up(line, along, across, values, [], [], _UNNAMED_PARTS):
        return None
    summands = Counter(b for a, b in zip(along, across) if a != line)
    return _TotalsLine(labels[line], sum(n > 1 for n in summands.values()))


def is_sum_of_the_others(values: Sequence[object], k: int) -> bool:
    """Say whether value k is not zero, and is close to the sum of the other values."""
    try:
        numbers = list(map(to_rational, values))
    except InputError:
        return False
    gap = sum(numbers) - 2 * numbers[k]
    return bool(numbers[k]) and _NAMED_PARTS * abs(gap) <= abs(numbers[k])


def warn_of_totals_line(axes: Sequence[Labels], values: Values) -> None:
    """Warn if the first or last line of a column or a raster is called a total, and is one.

    A raster has two axes, and its values come row by row.
    """
    width = len(axes[1]) if len(axes) == 2 else 1
    for axis, labels in enumerate(axes):
        for k in (0, len(labels) - 1) if len(labels) > 2 else ():
            if not names_a_total(labels[k]):
                continue
            cells = array_values(values)
            if axis == 0:
                lines = [cells[j::width] for j in range(width)]
            else:
                lines = [cells[start : start + width] for start in range(0, len(cells), width)]
            if 2 * sum(is_sum_of_the_others(line, k) for line in lines) > len(lines):
                announce_guess(
                    doubt=f"{short(labels[k])} is the sum of the other values.",
                    reading="It counts as data like the others.",
                    cure="Drop it if it is a total, and rename it if not.",
                )
