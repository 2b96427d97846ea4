"""Small matrices, in the form that the solvers' inner loops take."""

import random

from ordgroups._inputs.table import Table
from tests.oracles import nonzero


def table_of(rows):
    """The nonzero cells of a list of rows, row by row."""
    entries = nonzero(rows)
    i, j = [i for i, _ in entries], [j for _, j in entries]
    return Table(range(len(rows)), range(len(rows[0]) if rows else 0), i, j, [*entries.values()])


def rows_of(table, values):
    """The list of rows that has these values in the cells of the table."""
    rows = [[0] * len(table.columns) for _ in table.rows]
    for i, j, value in zip(table.i, table.j, values, strict=True):
        rows[i][j] += value
    return rows


def random_rows(seed, m, n, entries):
    rng = random.Random(seed)
    return [rng.choices(entries, k=n) for _ in range(m)]


def is_acyclic(arcs):
    """Decide by deleting, again and again, the arcs into nodes that no arc leaves."""
    arcs = set(arcs)
    while arcs:
        tails = {tail for tail, _ in arcs}
        dead_ends = {(tail, head) for tail, head in arcs if head not in tails}
        if not dead_ends:
            return False
        arcs -= dead_ends
    return True


class Undiminished(int):
    """A broken integer, which stays as it is whatever is subtracted from it."""

    def __sub__(self, other):
        return self
