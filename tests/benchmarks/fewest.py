"""The number of terms on the QOBLIB instances."""

import random
import time
from functools import partial
from itertools import pairwise

from ordgroups import birkhoff_decomposition
from tests.benchmarks.measure import best_times, head, row, seconds
from tests.data import FOLDER, qoblib
from tests.oracles import sum_of_permutations

SIZES = range(3, 17)


def planted(n, terms, seed):
    """A total is cut at random into weights, and each gets a random permutation."""
    rng, total = random.Random(seed), 10 ** (2 + len(str(n * n)))
    cuts = [0, *sorted(rng.sample(range(1, total), terms - 1)), total]
    return sum_of_permutations((b - a, rng.sample(range(n), n)) for a, b in pairwise(cuts))


def larger_instances():
    head("n", "Planted terms", "Greedy", "Effort 1", "Slowest")
    for n, terms, count in (
        (48, 48, 5),
        (64, 64, 5),
        (100, 100, 5),
        (32, 32**2, 2),
        (100, 100**2, 2),
    ):
        matrices = [planted(n, terms, seed) for seed in range(count)]
        jobs = (partial(birkhoff_decomposition, T, method="fewest") for T in matrices)
        times, found = zip(*best_times(*jobs, rounds=1))
        assert all(d.verify() for d in found)
        greedy = [len(birkhoff_decomposition(T)) for T in matrices]
        row(n, terms, greedy, list(map(len, found)), seconds(max(times)))


def term_counts(effort):
    if not (FOLDER / "qoblib").exists():
        print("\nThe QOBLIB instances are absent. Set ORDGROUPS_DATA to the folder above them.")
        return
    head("Instances", "Greedy", f"Effort {effort:g}", "Lower bound", "Slowest", "By n")
    for kind in ("sparse", "dense"):
        greedy, bound, slowest, totals = 0, 0, 0, dict.fromkeys(SIZES, 0)
        for n in SIZES:
            for T in qoblib(n, kind):
                start = time.perf_counter()
                d = birkhoff_decomposition(T, method="fewest", effort=effort)
                slowest = max(slowest, time.perf_counter() - start)
                assert d.verify()
                totals[n] += len(d)
                greedy, bound = greedy + len(birkhoff_decomposition(T)), bound + d.lower_bound
        row(kind, greedy, sum(totals.values()), bound, seconds(slowest), [*totals.values()])
