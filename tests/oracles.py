"""Brute force and plain sums. Nothing here imports the library."""

import os
import subprocess
import sys
from fractions import Fraction
from itertools import permutations

from tests.data import ROOT


def fraction(q):
    return Fraction(int(q.numerator), int(q.denominator))


def add_up(cells_by_weight, zero=0):
    totals = {}
    for weight, cells in cells_by_weight:
        for cell in cells:
            totals[cell] = totals.get(cell, zero) + weight
    return {cell: total for cell, total in totals.items() if total != zero}


def sum_of_circuits(terms, zero=0):
    return add_up(((w, zip(c, c[1:] + c[:1])) for w, c in terms), zero)


def sum_of_permutations(terms, zero=0):
    cells = ((w, [(i, j) for i, j in enumerate(p) if j is not None]) for w, p in terms)
    return add_up(cells, zero)


def nonzero(rows):
    return {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if x != 0}


def random_permutation_sum(rng, n, terms, largest):
    rows = [[0] * n for _ in range(n)]
    for _ in range(terms):
        weight = rng.randint(1, largest)
        for i, j in enumerate(rng.sample(range(n), n)):
            rows[i][j] += weight
    return rows


def bottleneck(rows):
    """The weight of the heaviest permutation that fits."""
    orders = permutations(range(len(rows)))
    return max(min(row[j] for row, j in zip(rows, order)) for order in orders)


def best_assignments(values, potencies, quantities):
    """The highest score, and how many assignments reach it."""
    doses = [t for t, q in enumerate(quantities) for _ in range(q)]
    scores = [sum(potencies[t] * f for t, f in zip(p, values)) for p in set(permutations(doses))]
    return max(scores), scores.count(max(scores))


def run_python(*arguments, env=None, encoding="utf-8"):
    """What a fresh interpreter prints."""
    env = (env or os.environ) | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(
        [sys.executable, *arguments], capture_output=True, encoding=encoding, cwd=ROOT, env=env
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


class Bare:
    """An integer with only +, − and comparisons. It has no hash and no truth value."""

    __hash__ = None

    def __init__(self, n):
        self.n = n

    def __add__(self, other):
        return Bare(self.n + other.n)

    def __sub__(self, other):
        return Bare(self.n - other.n)

    def __neg__(self):
        return Bare(-self.n)

    def __eq__(self, other):
        return self.n == other.n

    def __lt__(self, other):
        return self.n < other.n

    def __le__(self, other):
        return self.n <= other.n

    def __bool__(self):
        raise TypeError("Bare has no truth value")


class BareGroup:
    zero = Bare(0)

    def __call__(self, value):
        if not isinstance(value, Bare | int):
            raise TypeError("no integer")
        return value if isinstance(value, Bare) else Bare(value)

    def __contains__(self, value):
        return isinstance(value, Bare | int)
