"""The number of terms on the QOBLIB instances."""

import time

from ordgroups import birkhoff_decomposition
from tests.benchmarks.measure import head, row, seconds
from tests.data import FOLDER, qoblib

SIZES = range(3, 17)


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
