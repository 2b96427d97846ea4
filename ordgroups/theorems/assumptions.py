"""Checks of what the theorems assume. Each raises a `ValueError` that says what fails."""

from collections.abc import Sequence
from itertools import pairwise
from numbers import Integral

from ordgroups.groups.protocol import E
from ordgroups.theorems.arithmetic import total

NOT_A_GROUP = (
    "The sums agreed at first and differ after a subtraction, so the entries do not form a group. "
    "If they are floats, which round, pass Fractions."
)


def require_ordered(values: Sequence[E], name: str) -> None:
    """Refuse a value that has no place in a linear order, such as NaN."""
    for k, value in enumerate(values):
        if not value <= value:
            raise ValueError(f"{name}[{k}] is {value}, which has no place in the order.")


def require_nonnegative(rows: Sequence[Sequence[E]], zero: E) -> None:
    """Check that the rows form a square matrix with no negative entry."""
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise ValueError(f"Row {i} has length {len(row)}. A square matrix needs {len(rows)}.")
        for j, entry in enumerate(row):
            if not entry >= zero:
                raise ValueError(f"The entry ({i}, {j}) is {entry}. It must be zero or positive.")


def require_sum_symmetric(rows: Sequence[Sequence[E]]) -> None:
    """Check that each row of a square matrix has the sum of its column."""
    for i, (row, column) in enumerate(zip(rows, zip(*rows))):
        if total(row) != total(column):
            raise ValueError(
                f"Row {i} adds up to {total(row)} and column {i} to {total(column)}. "
                "In a sum-symmetric matrix they agree."
            )


def require_equal_line_sums(rows: Sequence[Sequence[E]]) -> None:
    """Check that all rows and columns of a square matrix have one sum."""
    for kind, lines in (("row", rows), ("column", list(zip(*rows)))):
        for i, line in enumerate(lines):
            if total(line) != total(rows[0]):
                raise ValueError(
                    f"Row 0 adds up to {total(rows[0])} and {kind} {i} to {total(line)}. "
                    "All rows and columns must have one sum."
                )


def require_quantities(quantities: Sequence[int], size: int) -> None:
    """Check that the quantities are nonnegative integers that add up to `size`."""
    for i, quantity in enumerate(quantities):
        if not isinstance(quantity, Integral) or quantity < 0:
            raise ValueError(f"quantities[{i}] is {quantity!r}. It must be a nonnegative integer.")
    if sum(quantities) != size:
        raise ValueError(
            f"The quantities add up to {sum(quantities)}. They must add up to the number of "
            f"values, which is {size}."
        )


def require_ascending(potencies: Sequence[E]) -> None:
    """Check that no potency exceeds the next."""
    require_ordered(potencies, "potencies")
    for i, (weaker, stronger) in enumerate(pairwise(potencies)):
        if weaker > stronger:
            raise ValueError(f"potencies[{i}] exceeds potencies[{i + 1}]. They must ascend.")


def require_partition(parts: Sequence[Sequence[int]], size: int, name: str) -> None:
    """Check that the parts hold each of 0, …, size − 1 exactly once."""
    members = [x for part in parts for x in part]
    if len(members) != size or set(members) != set(range(size)):
        raise ValueError(f"{name} is no partition. It must hold each index below {size} once.")


def require_sorted_partition(best: Sequence[Sequence[int]], f: Sequence[E], count: int) -> None:
    """Check that `best` has `count` parts, and that f ascends from each part to the next."""
    if len(best) != count:
        raise ValueError(f"best has {len(best)} parts. It needs one for each potency: {count}.")
    require_partition(best, len(f), "best")
    require_ordered(f, "values")
    for lower, upper in pairwise(part for part in best if len(part) > 0):
        x, y = max(lower, key=lambda x: f[x]), min(upper, key=lambda y: f[y])
        if f[x] > f[y]:
            raise ValueError(
                f"best is not sorted: member {x} has a greater value than member {y}, and lies in "
                "an earlier part. Take best from sorted_partition."
            )


def require_rival(rival: Sequence[Sequence[int]], best: Sequence[Sequence[int]]) -> None:
    """Check that `rival` is a partition with the same sizes as `best`."""
    sizes, wanted = [len(part) for part in rival], [len(part) for part in best]
    if sizes != wanted:
        raise ValueError(f"The parts of rival have sizes {sizes}. They must be {wanted}, as best.")
    require_partition(rival, sum(wanted), "rival")
