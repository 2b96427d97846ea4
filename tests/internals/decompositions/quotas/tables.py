"""Small tables of integers for the tests of the two quota solvers, and an oracle for them."""

import random

from ordgroups import Matrix
from ordgroups.decompositions.quotas.lottery_problem import LotteryProblem


def random_table(seed, height, width, top):
    """Return rows of integers from 1 to `top`."""
    rng = random.Random(seed)
    return [[rng.randint(1, top) for _ in range(width)] for _ in range(height)]


def circulation(rows, unit, quotas=()):
    """Return the network of a table. Its first arcs are the cells, row by row."""
    return LotteryProblem(Matrix(rows), None, quotas, unit, None).flow


def broken_quotas(rows, unit, counts, quotas=()):
    """List the cells, lines, quotas and total that `counts`, row by row, miss by a unit or more."""
    height, width = len(rows), len(rows[0])
    cells = [(i, j) for i in range(height) for j in range(width)]
    gap = {(i, j): n * unit - rows[i][j] for (i, j), n in zip(cells, counts, strict=True)}
    sets = [cells, *quotas, *([cell] for cell in cells)]
    sets += [[(i, j) for j in range(width)] for i in range(height)]
    sets += [[(i, j) for i in range(height)] for j in range(width)]
    return [s for s in sets if abs(sum(gap[cell] for cell in s)) >= unit]
